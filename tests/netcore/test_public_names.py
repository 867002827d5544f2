"""What a user's editor, type checker and notebook make of `netcore`."""

import ast
import inspect
import re
import subprocess
import sys
from operator import attrgetter
from pathlib import Path

import pandas as pd
import pytest

import netcore
from netcore.notebook import html_summary
from netcore.provenance import Provenance

PACKAGE = Path(netcore.__file__).parent
MARKUP = "<script>x</script>"
METHODS = [
    "Dataset.network",
    "Network.from_matrix",
    "Network.links",
    "Network.with_nodes",
    "Network.with_claims",
    "Network.assume_capital",
]
WITHOUT_A_PAPER = {"Dataset", "Network", "KnockonError", "Reading", "load", "load_series"}


def test_type_checkers_are_shown_the_names_that_load():
    tree = ast.parse((PACKAGE / "__init__.py").read_text(encoding="utf-8"))
    block = next(node for node in tree.body if isinstance(node, ast.If))
    shown = {name.asname: line.module for line in block.body for name in line.names}
    assert shown == {name: f"netcore.{home}" for name, home in netcore._HOMES.items()}


def test_importing_the_package_loads_no_calculation():
    script = "import netcore, sys; assert 'numpy' not in sys.modules; netcore.cascde"
    run = subprocess.run([sys.executable, "-c", script], cwd=PACKAGE.parent, capture_output=True)
    assert b"AttributeError: module 'netcore' has no attribute 'cascde'" in run.stderr


def test_mypy_accepts_the_public_names_and_rejects_a_misspelt_one(tmp_path, monkeypatch):
    names = [*netcore.__all__, "cascde", "load(5)"]
    script = tmp_path / "mine.py"
    script.write_text("import netcore\n" + "".join(f"netcore.{name}\n" for name in names))
    monkeypatch.setenv("MYPYPATH", str(PACKAGE.parent))
    # Other packages' types are left unread, since they take most of a minute.
    flags = ["--no-site-packages", "--ignore-missing-imports", "--follow-imports=silent"]
    command = [sys.executable, "-m", "mypy", *flags, "--no-error-summary", script.name]
    said = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True).stdout
    misspelt, mistyped = said.splitlines()
    assert 'no attribute "cascde"' in misspelt
    assert 'incompatible type "int"' in mistyped


def test_a_summary_escapes_every_text():
    table = pd.DataFrame({MARKUP: [MARKUP], "x": [1234.56], "y": [999.44]}, [MARKUP])
    table = table.rename_axis(index=MARKUP, columns=MARKUP)
    html = html_summary(MARKUP, Provenance(MARKUP, unit=MARKUP), table, [MARKUP])
    assert "<script" not in html
    assert html.count("&lt;script&gt;") == 9
    assert "<td>1,235</td>" in html
    assert "<td>999.4</td>" in html


def test_a_long_table_is_cut_to_its_ends():
    html = html_summary("", Provenance(), pd.DataFrame(0, range(20), range(20)))
    assert html.count("<td>0</td>") == 12 * 12
    assert "20 rows" in html


@pytest.mark.parametrize(
    ("opened", "words"),
    [
        (lambda: netcore.load("imf-2007"), "2007Q4"),
        (lambda: netcore.load("imf-2007").network().assume_capital(5), "Belgium"),
        (lambda: netcore.load_series("synthetic-returns"), "A01"),
        (lambda: netcore.load_panel("synthetic-panel"), "Country 01"),
    ],
)
def test_data_show_their_figures_and_their_quality_in_a_notebook(opened, words):
    data = opened()
    assert words in data._repr_html_()
    assert f"{data.provenance.quality} data" in data._repr_html_()


@pytest.mark.parametrize("name", [*netcore._HOMES, *METHODS])
def test_every_public_name_explains_itself(name):
    public = attrgetter(name)(netcore)
    text = inspect.cleandoc(public.__doc__)
    sections = set(re.findall(r"^(\w+)\n-{3,}$", text, re.MULTILINE))
    assert "Examples" in sections
    assert ">>> " in text
    if name not in WITHOUT_A_PAPER and name not in METHODS:
        assert "References" in sections
    if name in ("KnockonError", "Network"):  # nobody calls these to make one
        return
    if not inspect.isclass(public):
        assert "Returns" in sections
    arguments = [
        argument for argument in inspect.signature(public).parameters if argument != "self"
    ]
    if arguments:
        assert {"Parameters", "Raises"} <= sections
    for argument in arguments:
        assert re.search(rf"^(\w+, )*\**{argument}\b", text, re.MULTILINE), argument
