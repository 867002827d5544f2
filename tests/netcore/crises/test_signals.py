"""The search for thresholds, on a panel with a planted rule."""

import numpy as np
import pandas as pd
import pytest

from netcore import KnockonError
from netcore.crises.panel import Panel
from netcore.crises.signals import Bands, best_rule, errors_of, search_signals
from tests.panels import signalled


def test_the_planted_rule_comes_first_and_is_tested_on_the_last_quarter_of_the_years():
    found = search_signals(signalled(), "crisis", ["c", "a", "b"], 2, None)
    assert found.hold_out == 2006
    assert found.errors["variables"].tolist() == [2, 3, 2, 2]
    assert found.errors.iloc[0, :8].tolist() == [2, 0, 0, 0, 75, 25, 1, 75]
    assert [(b.variable, b.spans) for b in found.rules[0]] == [
        ("a", [(0, np.inf)]),
        ("b", [(0, np.inf)]),
    ]
    # Half of the years with a = 1 hold three of the six crises, and three of the 18 calm years.
    np.testing.assert_allclose(found.errors.iloc[2, 1:4], [50, 100 / 6, 1 / 3])


def test_at_least_one_year_is_held_out():
    panel = Panel(rows=signalled().rows.head(12))
    assert search_signals(panel, "crisis", ["a", "b"], 2, None).hold_out == 2002


@pytest.mark.parametrize(("order", "missed"), [(["x", "flat"], 0), (["flat", "x"], 50)])
def test_only_the_first_variable_may_have_three_thresholds(order, missed):
    rows = {"country": "DE", "year": range(8), "x": range(8), "flat": 1}
    panel = Panel(rows=pd.DataFrame(rows | {"crisis": [1, 0, 0, 0, 1, 0, 0, 0]}))
    assert search_signals(panel, "crisis", order, 8, 2000).errors["missed_pct"][0] == missed


def test_no_variable_may_have_four_thresholds():
    rows = {"country": "DE", "year": range(8), "x": range(8), "flat": 1}
    panel = Panel(rows=pd.DataFrame(rows | {"crisis": [0, 1, 0, 0, 1, 0, 0, 0]}))
    assert search_signals(panel, "crisis", ["x", "flat"], 8, 2000).errors["missed_pct"][0] == 50


def test_of_rules_that_catch_as_many_the_quieter_wins():
    rows = pd.DataFrame({"x": [0, 0, 1, 1, 1, 1, 1, 1, 1, 2], "is_crisis": 0.0})
    rows.loc[[0, 2, 9], "is_crisis"] = [1, 0, 1]
    assert best_rule(rows, {"x": 2}, 10)[0].spans == [(1, np.inf)]


def test_a_band_includes_its_upper_end_and_not_its_lower():
    bands = Bands("x", np.array([1, 2, 3]), np.array([True, False, True, False]))
    assert bands.spans == [(-np.inf, 1), (2, 3)]
    rows = pd.DataFrame({"x": [1, 2, 3, 4], "is_crisis": [0, 1, 0, 0]})
    assert bands.flags(rows).tolist() == [True, False, True, False]
    np.testing.assert_allclose(list(errors_of([bands], rows).values()), [100, 200 / 3, np.nan])


@pytest.mark.parametrize(
    ("variables", "hold_out", "words"),
    [
        ("a", None, "from 2 to 8 variables"),
        ("abcabcabc", None, "from 2 to 8 variables"),
        ("ab", 2000, "The rows before 2000"),
        ("ac", 2001, "The rows before 2001"),
        ("ad", None, "No row has"),
    ],
)
def test_a_search_that_cannot_be_made_names_the_cause(variables, hold_out, words):
    rows = signalled().rows.assign(d=np.nan)
    rows.loc[0, "c"] = np.nan
    with pytest.raises(KnockonError, match=words):
        search_signals(Panel(rows=rows), "crisis", list(variables), 2, hold_out)
