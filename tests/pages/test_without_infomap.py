"""Infomap has no wheel for some machines. All else works there, and says what is left out."""

import sys

import pytest

import netcore
from netcore.analyses.question import Question
from netcore.analyses.structure.patterns import AGAINST_CHANCE
from netcore.modules.search import has_infomap
from netcore.store import writing
from pages.modules import PAGE
from server import cache
from tests.contract.data import FULL
from tests.replies import words

WAY_ON = "python -m pip install"


@pytest.fixture(autouse=True)
def without_infomap(home, monkeypatch):
    writing.save_dataset(FULL.changed(name="mine"))
    monkeypatch.setitem(sys.modules, "infomap", None)
    has_infomap.cache_clear()
    cache.forget()
    yield
    has_infomap.cache_clear()
    cache.forget()


@pytest.mark.parametrize(
    ("path", "state", "says"),
    [
        ("/", {}, "Largest borrowers"),
        ("/bank", {"id": "A"}, "Unknown, as Infomap is not installed."),
        ("/bank", {"id": "A", "tab": "history"}, "Infomap is not installed."),
    ],
)
def test_a_page_goes_on_without_modules(client, path, state, says):
    said = words(client.settled(path, data="mine", **state))
    assert says in said and said.count(WAY_ON) == 1
    assert "cannot be computed" not in said and "Largest module" not in said


def test_the_modules_page_says_at_once_how_to_get_it(client):
    for tab in PAGE.tabs:
        reply = client.ask("/modules", data="mine", tab=tab)
        assert WAY_ON in words(reply) and not reply["waiting"]


def test_commands_and_the_briefing_say_so_too(knockon, tmp_path):
    refused = knockon("modules", "mine")
    assert refused.exit_code == 2 and WAY_ON in refused.stderr
    changes = knockon("changes", "mine")
    assert changes.exit_code == 0 and WAY_ON in changes.stderr
    assert "largest_module" not in changes.stdout
    assert knockon("report", "mine", "--output", tmp_path / "b.html").exit_code == 0
    assert "Modules are left out" in (tmp_path / "b.html").read_text("utf-8")
    with pytest.raises(netcore.KnockonError, match="needs the Infomap library"):
        netcore.module_map(FULL.network())


def test_no_verdict_on_code_length_is_made_up():
    network = FULL.changed(exposures=FULL.exposures.head(8), nodes=None)
    answer = Question({}, {"data": network}).answer(AGAINST_CHANCE)
    assert answer.tables["chance"].rows.loc["codelength", "verdict"] == "Needs Infomap"
    assert answer.sentence.endswith("judged by modularity alone.") and WAY_ON in answer.caveats[0]
