"""What holds for the package as a whole."""

import ast
import shlex
from html import unescape
from pathlib import Path

import numpy as np
import pytest

import netcore
from netcore.cli import COMMANDS
from netcore.synthetic.banks import roster, synthetic_banks
from netcore.synthetic.panel import synthetic_panel
from netcore.synthetic.returns import synthetic_returns

WEB = ("dash", "flask", "plotly", "werkzeug", "app", "pages", "components", "server")


def test_netcore_imports_nothing_of_the_dashboard():
    for path in Path(netcore.__file__).parent.rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            names = (
                [a.name for a in node.names]
                if isinstance(node, ast.Import)
                else [node.module]
                if isinstance(node, ast.ImportFrom)
                else []
            )
            assert not [name for name in names if name.split(".")[0].split("_")[0] in WEB], path


def test_every_public_name_exists_and_is_documented():
    manual = (Path(netcore.__file__).parent.parent / "docs/commands.md").read_text(encoding="utf-8")
    for name in set(netcore.__all__) - {"__version__"}:
        assert callable(getattr(netcore, name))
        assert f"`{name}" in manual


@pytest.mark.parametrize("command", COMMANDS)
def test_every_command_has_help(knockon, command):
    assert f"{command} [OPTIONS]" in knockon(command, "--help").stdout


def test_the_bundled_synthetic_data_is_what_the_generators_give():
    np.testing.assert_allclose(
        netcore.load("synthetic-banks").exposures["amount"],
        synthetic_banks().exposures["amount"],
        atol=0.11,
    )
    np.testing.assert_allclose(
        netcore.load_series("synthetic-returns").values, synthetic_returns().values, atol=0.011
    )
    np.testing.assert_allclose(
        netcore.load_panel("synthetic-panel").rows.iloc[:, 1:],
        synthetic_panel().rows.iloc[:, 1:],
        atol=0.0011,
    )


def test_in_the_synthetic_banks_some_triggers_spread_and_the_core_is_the_planted_one():
    network = netcore.load("synthetic-banks").network()
    assert 0.05 < (netcore.cascade(network).summary["induced_failures"] > 0).mean() < 0.3
    assert set(netcore.structure_measures(network).nodes.query("core == 1").index) == set(
        roster().query("core")["id"]
    )


def test_a_briefing_can_be_reproduced_from_its_own_record(knockon, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    knockon(
        "report",
        "imf-2007",
        "--rho",
        0.35,
        "--hedged",
        0.1,
        "--trigger",
        "IT",
        "--output",
        "first.html",
    )
    first = Path("first.html").read_text(encoding="utf-8")
    for words in (
        netcore.load("imf-2007").content_hash,
        netcore.__version__,
        "hedges on 10%",
        "Recovered",
    ):
        assert words in first
    knockon(*shlex.split(unescape(first.split("<td>knockon ")[1].split("</td>")[0])))
    assert Path("briefing.html").read_text(encoding="utf-8") == first


def test_a_briefing_on_files_records_how_they_were_read(knockon, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("x.csv").write_text("a,b,amount\nA,B,1\n")
    knockon(
        "report", "x.csv", "--lender", "a", "--column", "borrower=b", "--swap", "--output", "r.html"
    )
    command = Path("r.html").read_text(encoding="utf-8").split("<td>knockon ")[1].split("</td>")[0]
    knockon(*shlex.split(command))
    assert Path("briefing.html").read_bytes() == Path("r.html").read_bytes()
