"""Bonacich's measures on amounts, and four centralities of one node over time."""

import pandas as pd
import pytest

from netcore import Dataset, Network, structure_measures
from netcore.analyses.structure.centralities import CENTRALITIES
from tests.panels import asking, chain


def lending(amounts):
    """A lends B each amount in turn, and B lends A 20."""
    rows = [(f"{2000 + i}Q4", "A", "B", amount) for i, amount in enumerate(amounts)]
    rows += [(period, "B", "A", 20) for period, *_ in rows]
    return Dataset(pd.DataFrame(rows, columns=["period", "lender", "borrower", "amount"]), name="d")


@pytest.mark.parametrize("unit", [1, 1e9])
def test_bonacich_on_amounts_tells_apart_what_links_cannot(unit):
    # The radius is √(80 × 20) = 40, so βS has 1 and ¼: a = 80 + b, and b = 20 + a / 4.
    nodes = structure_measures(Network.from_matrix([[0, 80 * unit], [20 * unit, 0]])).nodes
    assert nodes["bonacich_beta"].tolist() == pytest.approx([2, 2])
    assert nodes["bonacich_beta_weighted"].tolist() == pytest.approx([400 / 3, 160 / 3])
    assert nodes["bonacich_alpha_weighted"].tolist() == pytest.approx([5 / 3, 8 / 3])


def test_all_four_are_downstream_and_drawn_from_0_to_1():
    answer = asking(dataset=lending([20, 30, 40, 60, 80])).answer(CENTRALITIES)
    last = answer.tables["centralities"].rows.iloc[-1]
    assert last.tolist() == pytest.approx([80, 16, 8 / 3, 400 / 3])
    drawn = answer.pictures["centralities"].rows
    assert drawn.min().tolist() == [0] * 4 and drawn.max().tolist() == [1] * 4
    # Alter-based centrality falls as A's share rises above a half.
    assert "four centralities of A is −" in answer.sentence


@pytest.mark.parametrize(
    ("dataset", "words", "drawn"),
    [
        (lending([7, 7]), "None of the four", 0),
        (chain(), "None of", 0),
        (lending([7, 9]), "Too", 4),
    ],
)
def test_no_story_is_told_of_what_stands_still_or_is_too_short(dataset, words, drawn):
    answer = asking(dataset=dataset).answer(CENTRALITIES)
    assert answer.sentence.startswith(words)
    assert len(answer.pictures["centralities"].rows.columns) == drawn
