"""Saving a scenario from each page, and finding it again on /briefing."""

from urllib.parse import parse_qs, urlsplit

import pytest

from benchmarks.processes import walk
from netcore.analyses.question import Question
from netcore.analyses.scenarios import SavedScenario, keeping, rerun, saved
from tests.replies import actions, words
from tests.web import Client

SAVE = {"name": "save_scenario"}
LIST = {"tab": "scenarios"}


def names():
    return [scenario.name for scenario in saved(Question({}))]


def links_to_open(reply):
    links = [node["props"] for node in walk(reply["tree"]) if node["type"] == "Link"]
    return [urlsplit(link["href"]) for link in links if link.get("children") == "Open →"]


@pytest.mark.parametrize(
    ("path", "state"),
    [
        ("/cascade", {"rho": "0.35"}),
        ("/cascade", {"tab": "rankings", "trigger": "IT", "lambda": "0.6"}),
        ("/stress", {"model": "clearing", "trigger": "IT"}),
        ("/policy", {"tab": "what-if", "trigger": "IT", "guarantee": "FR"}),
    ],
)
def test_one_click_saves_what_is_in_sight_and_it_opens_again(client, path, state):
    reply = client.ask(path, SAVE, **state)
    client.ask(path, SAVE, **state)
    (scenario,) = saved(Question({}))
    sentence = rerun(Question({}), scenario).sentence
    assert sentence in words(reply)
    (link,) = links_to_open(client.ask("/briefing", **LIST))
    opened = words(client.ask(link.path, **parse_qs(link.query)))
    assert sentence in opened and f"Saved as “{scenario.name}”" in opened


def test_she_names_it_replaces_another_only_on_purpose_and_deletes_it(client):
    keeping.keep(Question({}), SavedScenario("Board", values={"trigger": ["XX"]}))
    assert not links_to_open(client.ask("/briefing", **LIST))
    state = client.ask("/cascade", SAVE, trigger="IT")["state"] | {"scenario_name": "board"}
    refused = client.ask("/cascade", {"name": "name_scenario"}, **state)
    assert "There is already a scenario" in words(refused) and names() == ["Board", "Italy fails"]
    client.ask("/cascade", actions(refused)["name_scenario"], **state)
    assert names() == ["board"]
    client.ask("/briefing", {"name": "delete_scenario"}, **LIST)
    assert names() == ["board"]
    client.ask("/briefing", {"name": "delete_scenario"}, **LIST, deleting="board")
    assert names() == []


def test_a_viewer_sees_them_and_cannot_change_them(make_server):
    keeping.keep(Question({}), SavedScenario("Board", values={"trigger": ["IT"]}), who="ed1tor")
    viewer = Client(make_server(public="1"))
    state = LIST | {"deleting": "Board", "naming": "Board", "scenario_name": "Mine"}
    reply = viewer.ask("/briefing", **state)
    assert "Board" in words(reply) and "ed1tor" not in words(reply) and not actions(reply)
    assert not actions(viewer.ask("/cascade"))
    assert viewer.post("/cascade", {}, SAVE).status_code == 403
    for name in ("name_scenario", "delete_scenario", "renew_scenario"):
        assert viewer.post("/briefing", state, {"name": name}).status_code == 403
    assert names() == ["Board"]
