"""Her scenario on the pages: the controls, the pictures and the editor of losses."""

import json
from pathlib import Path

import pytest

from benchmarks.processes import walk
from netcore.contagion.losses import Losses
from netcore.io.folder import dataset_files
from netcore.store import losses as store
from netcore.store import writing
from tests.netcore.contagion.scenario import worked_dataset
from tests.replies import words
from tests.web import Client

QUARTERS = Path(__file__).parents[1] / "cases" / "quarters"
ADVERSE = {"A": 0, "B": 2, "C": 2, "D": 1, "E": 3}
HERS = {"data": "worked", "losses": "adverse", "fails_below": "8"}
EDITOR = {"data": "worked", "tab": "losses"}


@pytest.fixture(autouse=True)
def worked():
    writing.save("worked", dataset_files(worked_dataset(liquidity=True)))
    store.save("worked", Losses("adverse", ADVERSE))


def props_of(reply, kind):
    return [node["props"] for node in walk(reply["tree"]) if node["type"] == kind]


def controls_of(reply):
    return {props.get("data-control") for props in props_of(reply, "Div")}


def looks(reply):
    (network,) = props_of(reply, "Cytoscape")
    nodes = [element["data"] for element in network["elements"] if "position" in element]
    return {node["key"]: (node["shape"], node["label"]) for node in nodes if "banks" in node}


def save(client, cells, replaces="", **state):
    action = {"name": "save_losses", "cells": cells, "replaces": replaces}
    return client.ask("/cascade", action, **EDITOR | state)


def uploaded(client, text):
    return client.upload("Severe 2026.csv", text.encode()).json["batch"]


@pytest.mark.parametrize("path", ["/", "/cascade", "/policy", "/stress"])
def test_the_scenario_is_in_the_link_and_is_carried(client, path):
    reply = client.settled(path, **HERS, loss_scale="1.5")
    scenario = {"losses", "losses_version", "loss_scale", "fails_below"}
    assert scenario <= set(reply["state"]) and scenario <= set(reply["carried"])
    assert words(reply).count("Applies: the losses “adverse” ×1.5") == 1


@pytest.mark.parametrize("path", ["/network", "/modules", "/structure", "/data"])
def test_a_page_without_contagion_ignores_it(client, path):
    assert client.settled(path, **HERS, plain="on") == client.settled(path, data="worked")


def test_the_overview_hands_the_scenario_on(client):
    links = [props["href"] for props in props_of(client.settled("/", **HERS), "Link")]
    onward = [link for link in links if link.startswith("/cascade") and "losses=" in link]
    assert onward and all("fails_below=8" in x and "losses_version=" in x for x in onward)


def test_a_control_with_no_effect_says_why(client):
    bare = client.ask("/cascade")
    assert "plain" not in controls_of(bare)
    assert "No effect until losses are chosen" in words(bare)
    assert "It needs RWA" in words(bare)
    hers = client.ask("/cascade", **HERS)
    assert "plain" in controls_of(hers) and "No effect until" not in words(hers)
    assert "No effect in the plain model" in words(client.ask("/cascade", **HERS, plain="on"))
    assert "takes only losses" in words(client.settled("/stress", **HERS, model="debtrank"))
    assert "gives each its minimum" in words(client.settled("/stress", **HERS))
    assert "gives each its minimum" not in words(client.settled("/stress", data="worked"))


@pytest.mark.parametrize("path", ["/cascade", "/policy"])
def test_a_minimum_that_is_refused_can_be_taken_back(client, path):
    reply = client.settled(path, fails_below="8")
    assert "unknown for every system" in words(reply) and "fails_below" in controls_of(reply)
    assert {"fails_below": ""} in [
        json.loads(x.get("data-set", "0")) for x in props_of(reply, "Button")
    ]


def test_the_picture_tells_the_kinds_of_failure_apart(client):
    reply = client.ask("/cascade", **HERS, trigger="A", rho="0.5", delta="0.25", node="C")
    assert looks(reply) == {
        "A": ("diamond", "A"),
        "B": ("round-rectangle", "B\nround 1"),
        "C": ("triangle", "C\nround 1, illiquid"),
        "D": ("round-rectangle", "D\nround 2"),
        "E": ("polygon", "E\nfails anyway"),
    }
    assert "Assets to sell 15 Saleable assets 10" in words(reply)


def test_a_survivor_shows_only_what_the_trigger_adds_and_a_failure_its_steps(client):
    reply = client.ask("/cascade", **HERS, trigger="A", node="B")
    assert looks(reply)["C"] == ("ellipse", "C\n+10%")  # 3 of 30, without the scenario's 2
    steps = "loss −2 −2.00% Credit loss on A −12 −12.00% Capital left 6 6.00% Minimum 8 8.00%"
    assert steps in words(reply)


def test_the_impairment_picture_greys_out_those_that_fail_anyway(client):
    (graph,) = props_of(client.ask("/cascade", **HERS, tab="impairment"), "Graph")
    cells, grey = graph["figure"]["data"]
    assert cells["z"][0] == [None, 100, 10, 100, None]
    assert grey["z"][0] == [None, None, None, None, 1] and grey["z"][4] == [1] * 5


def test_the_impairment_picture_marks_the_illiquid(client):
    reply = client.ask("/cascade", **HERS, tab="impairment", rho="0.5", delta="0.25")
    (graph,) = props_of(reply, "Graph")
    assert graph["figure"]["data"][0]["text"][0] == ["", "×", "▲", "×", ""]


@pytest.mark.parametrize("minimum", ["", "6", "8"])
def test_every_bank_in_the_picture_is_named_though_names_are_long(client, knockon, minimum):
    knockon("import", QUARTERS / "to-2026Q2.xlsx", "--name", "quarters")
    drawn = looks(client.ask("/cascade", data="quarters", fails_below=minimum))
    assert len(drawn) >= 15 and all(label for _, label in drawn.values())
    small = "Continental Mortgage and Covered Bond Bank"
    assert small in looks(client.ask("/cascade", data="quarters", fails_below=minimum, node=small))


def test_a_ranking_by_losses_keeps_its_decimals(client):
    reply = client.ask("/cascade", data="worked", tab="rankings", **{"lambda": "0.1"})
    bars = [graph["figure"]["data"][0] for graph in props_of(reply, "Graph")]
    assert [trace["texttemplate"] for trace in bars] == ["%{x:,.2f}"] * 2


def test_typed_losses_are_saved_and_run(client):
    cells = {"A": "1,5", "B": " 2 ", "C": "1.234,5", "D": ""}
    reply = save(client, cells, losses_name="typed", loss_scale="3")
    assert store.load("worked", "typed") == Losses("typed", {"A": 1.5, "B": 2, "C": 1234.5})
    assert reply["state"]["losses"] == "typed"
    assert not {"tab", "loss_scale", "losses_name"} & set(reply["state"])
    assert "Applies: the losses “typed”" in words(reply)


def test_percentages_may_carry_their_sign_and_a_gain_is_pointed_out(client):
    reply = save(client, {"A": "5%", "B": "-1"}, losses_name="rates", losses_in="rwa")
    assert store.load("worked", "rates") == Losses("rates", {"A": 5, "B": -1}, "rwa")
    assert "adds to the capital of B" in words(reply)


@pytest.mark.parametrize(
    ("cells", "name", "cause"),
    [
        ({"A": "1", "C": "abc"}, "new", "The loss of C: 'abc' is not a number"),
        ({"B": "1,234"}, "new", "The loss of B: '1,234' could be in thousands"),
        ({"B": "5%"}, "new", "The loss of B: '5%'"),
        ({"B": "1" * 70 + "x"}, "new", "The loss of B"),
        ({"B": "#REF!"}, "new", "The loss of B"),
        ({"Z": "1"}, "new", "Unknown id 'Z'"),
        ({}, "new", "No bank has a loss"),
        ({"A": "1"}, "", "Give the losses a name"),
        ({"A": "1"}, "adverse", "already losses named “adverse”"),
    ],
)
def test_what_cannot_be_saved_is_named_and_the_editor_stays(client, cells, name, cause):
    reply = save(client, cells, losses_name=name)
    assert cause in words(reply) and reply["state"]["tab"] == "losses"
    assert store.names("worked") == ["adverse"]
    assert store.load("worked", "adverse").values == ADVERSE


def test_the_decimal_mark_can_be_given(client):
    save(client, {"B": "1,234"}, losses_name="new", typed_decimal="comma")
    assert store.load("worked", "new").values == {"B": 1.234}


def test_an_edit_changes_only_its_cells_and_an_earlier_link_keeps_its_figures(client):
    earlier = client.ask("/cascade", **HERS, trigger="A")
    later = save(client, {"E": "0"}, "adverse", **earlier["state"])
    assert store.load("worked", "adverse").values == ADVERSE | {"E": 0}
    assert looks(later)["E"][0] == "ellipse"
    assert looks(client.ask("/cascade", **earlier["state"])) == looks(earlier)


def test_a_question_about_a_file_is_settled_in_one_click(client):
    text = "id,Loss 2026,Loss 2027\nA,9,1\nB,9,2\nC,9,3\nD,9,1\nZebra,9,4\n"
    state = EDITOR | {"upload": uploaded(client, text)}
    reply = client.ask("/cascade", **state)
    assert "cannot be read yet" in words(reply)
    (way,) = [x for x in props_of(reply, "Button") if x["children"] == "Use Loss 2027"]
    state |= json.loads(way["data-set"])
    read = words(client.ask("/cascade", **state))
    assert "read as amounts, for 4 of the 5 banks" in read
    assert "Zebra" in read and "No loss is given for E" in read
    saved = save(client, {"E": "7"}, **state)
    assert store.load("worked", "severe-2026").values == {"A": 1, "B": 2, "C": 3, "D": 1, "E": 7}
    assert not {"upload", "read_as"} & set(saved["state"])


@pytest.mark.parametrize("basis", ["amount", "capital", "rwa"])
def test_the_template_is_read_back_as_it_was_meant(client, basis):
    file = client.http.get("/download/losses", query_string=HERS | {"losses_in": basis})
    save(client, {}, upload=client.upload("again.xlsx", file.data).json["batch"])
    assert store.load("worked", "again") == Losses("again", ADVERSE, basis)


def test_deleting_must_be_confirmed(client):
    delete = {"name": "delete_losses"}
    client.ask("/cascade", delete, **EDITOR, losses="adverse")
    assert store.names("worked") == ["adverse"]
    reply = client.ask("/cascade", delete, **EDITOR, losses="adverse", deleting="adverse")
    assert store.names("worked") == [] and "losses" not in reply["state"]


def test_a_viewer_sees_the_losses_and_cannot_change_them(make_server):
    viewer = Client(make_server(public="1"))
    state = EDITOR | {"losses": "adverse", "deleting": "adverse"}
    reply = viewer.ask("/cascade", **state)
    (grid,) = props_of(reply, "AgGrid")
    assert not any(column.get("editable") for column in grid["columnDefs"])
    assert "and run" not in words(reply)
    for name in ("save_losses", "delete_losses"):
        action = {"name": name, "cells": {"A": "9"}, "replaces": "adverse"}
        assert viewer.post("/cascade", state, action).status_code == 403
    assert store.load("worked", "adverse").values == ADVERSE
