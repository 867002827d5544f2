"""What the analyses of the simulation say."""

import numpy as np
import pandas as pd
import pytest

from netcore import Simulation
from netcore.analyses.crises import simulation
from tests.panels import asking, chain


@pytest.mark.parametrize(
    ("failures", "words"),
    [
        ([0, 0, 0], "this shock fails no node, at any link probability."),
        ([1, 1, 1], "a shock fails 1 of 20, at every link probability. That counts the shocked"),
        ([1, 1.001, 1], "a shock fails 1 of 20, at every link probability."),
        (
            [3, 7.5, 1],
            "probability of 0.2, where it fails 7.5 of 20 on average. With every link present, it",
        ),
        ([20, 20, 2], "most harm at link probabilities of 0.1 and 0.2, where it fails 20 of 20"),
    ],
)
def test_the_simulations_sentence_is_true_with_no_effect_and_with_a_tie(
    monkeypatch, failures, words
):
    rows = pd.DataFrame({"mean_failures": failures}, [0.1, 0.2, 1])
    monkeypatch.setattr(simulation, "simulate", lambda *_, **__: rows)
    answer = asking(nodes=20, draws=1000).answer(simulation.FAILURES)
    assert words in answer.sentence and answer.caveats == ()
    assert answer.provenance.basis == "synthetic data"


def test_the_page_compares_levels_of_net_worth_and_marks_the_datasets_density():
    values = {"nodes": 5, "draws": 1, "net_worth": 0.06, "net_worth_2": 0}
    answer = asking(dataset=chain(), **values).answer(simulation.NET_WORTHS)
    frequency = answer.pictures["frequency"]
    # In the complete network a creditor loses 5% of its assets.
    complete = frequency.rows.xs(1, level="link_probability")["median_failures"]
    assert list(complete.items()) == [(0.06, 20), (0.04, 100)]
    assert answer.sentence.endswith("present, it fails 1. That counts the shocked node.")
    assert "with net worth of 6%" in answer.sentence
    assert answer.detail == 3 / 12 and frequency.note.endswith("the density of chain, 0.25.")
    assert answer.caveats == (
        "From 1 random network at each link probability; the paper draws 1,000. With so few, "
        "another seed may move the peak.",
    )
    assert answer.pictures["centrality"].note.endswith("at a link probability of 0.05.")
    columns = answer.tables["simulation"].columns
    assert columns["net_worth"].digits == columns["link_probability"].digits == 3


def test_by_default_the_page_draws_three_levels_and_an_empty_network_lies_at_the_edge():
    empty = chain().changed(exposures=chain().exposures.assign(amount=0))
    answer = asking(dataset=empty, nodes=5).answer(simulation.NET_WORTHS)
    assert answer.tables["simulation"].rows["net_worth"].unique().tolist() == [0.01, 0.02, 0.04]
    assert answer.caveats[0].startswith("From 10 random networks")
    assert answer.detail == 0.005
    assert answer.pictures["frequency"].note.endswith(", 0, at the edge of the axis.")


def test_progress_runs_once_over_all_the_levels():
    shares = []
    settings = Simulation(nodes=5, draws=1)
    simulation.at_levels(settings, (0.01, 0.02), progress=lambda done, _: shares.append(done))
    np.testing.assert_allclose(shares, np.arange(1, 41) / 40)


@pytest.mark.parametrize(
    ("nodes", "draws", "slow"), [(100, 20, False), (100, 25, True), (5, 90, False), (5, 110, True)]
)
def test_large_simulations_become_jobs(nodes, draws, slow):
    assert simulation.is_slow(Simulation(nodes=nodes, draws=draws)) == slow
