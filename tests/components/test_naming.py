from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from components import network_view
from components.contagion.stages import in_stages
from components.figures.base import bars, over_time
from components.naming import name_banks
from components.panels import chart
from netcore.analyses.cascade.spread import failures_by_round

FULL = {"h": "Harbour & Merchants Trust Company Ltd", "p": "Pacific Rim + Islands Banking Corp"}
NAMED = SimpleNamespace(labels=FULL)
VIEW = SimpleNamespace(dataset=NAMED, whole=NAMED, short_names={"h": "H<M", "p": "Pacific"})


def named(figure):
    panel = chart("name", "Title", figure, read="")
    name_banks(VIEW, [panel])
    return panel.children[1].children.figure


def test_an_axis_has_short_names_as_text_and_the_hover_full_ones():
    labels = [FULL["h"], f"{FULL['p']} + {FULL['h']}", "No trigger"]
    figure = named(bars(labels, {"Loss": [3, 2, 1]}, "Loss"))
    assert figure["layout"]["yaxis"]["ticktext"] == ["H&lt;M", "Pacific + H&lt;M", "No trigger"]
    assert figure["data"][0]["y"][0] == "Harbour &amp; Merchants Trust Company Ltd"


def test_a_legend_has_short_names():
    (line,) = named(over_time(pd.DataFrame({FULL["p"]: [1]}, index=["2026Q1"]), "Loss"))["data"]
    assert (line["name"], line["meta"]) == ("Pacific", FULL["p"])


def test_a_node_leads_to_its_bank_or_to_its_members():
    nodes = network_view.nodes("hx", np.zeros((2, 2)), np.ones(2), ["", ""])
    nodes += network_view.nodes("h", np.zeros((1, 2)), np.ones(1), [""], members=[["p"]])
    name_banks(VIEW, [network_view.network_view("map", nodes, "A map")])
    links = [[{"id": "h", "name": FULL["h"]}], None, [{"id": "p", "name": FULL["p"]}]]
    assert [node["data"].get("banks") for node in nodes] == links


def outcome(rounds):
    """Round -1 fails anyway, round 0 is a trigger, and None survives."""
    rounds = np.array(rounds, dtype=float)
    columns = {
        "failed_round": rounds.clip(0),
        "fails_anyway": rounds < 0,
        "is_trigger": rounds == 0,
        "capital": np.arange(len(rounds), 0, -1),
        "added_loss_pct": 5.0,
    }
    return pd.DataFrame(columns, index=[str(i) for i in range(len(rounds))])


@given(st.lists(st.none() | st.integers(-1, 12), min_size=25, max_size=25))
def test_among_25_banks_every_failure_is_drawn(rounds):
    stages = in_stages(outcome(rounds), "24")
    assert {i for i, at in enumerate(rounds) if at is not None} | {24} <= set(stages.rows)
    assert len(np.unique(stages.places, axis=0)) == len(stages.rows)
    assert stages.column_width >= 94


@pytest.mark.parametrize(
    ("rounds", "titles"),
    [
        ([-1, 0, 1, None], ["Fail anyway", "Trigger", "Round 1", "Survive"]),
        ([0, *[1] * 300, 2], ["Trigger", "Round 1\n35 of 300", "Round 2"]),
        (range(9), ["Trigger", *(f"Round {i}" for i in range(1, 6)), "Rounds 6–8"]),
        ([None], ["Survive"]),
    ],
)
def test_a_column_says_when_its_banks_fail_and_how_many_it_leaves_out(rounds, titles):
    assert list(in_stages(outcome(rounds), "0").titles) == titles


def test_among_hundreds_a_small_bank_is_drawn_if_the_sentence_names_it():
    table = outcome([0, *[1] * 300])
    assert 300 not in in_stages(table, "0").rows
    assert {299, 300} <= set(in_stages(table, "299", ["300"]).rows)


def test_those_that_have_no_room_are_listed():
    table = outcome([0, *[1] * 1002, None])
    columns = {name: values.to_numpy() for name, values in table.items()}
    _, (trigger, (stage, names)) = failures_by_round(columns, {i: f"B{i}" for i in table.index})
    assert (trigger, stage) == (("Trigger", "B0"), "Round 1")
    assert names.startswith("B1; B2; ") and names.endswith("B1000; and 2 smaller ones")
