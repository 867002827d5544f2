"""Derived variables, and the join of a panel to a network."""

import numpy as np
import pandas as pd
import pytest

from netcore import KnockonError
from netcore.crises.names import label_of, variable_name
from netcore.crises.panel import Panel, with_centrality, year_ranges
from tests.panels import chain, to_join

NAN = np.nan


@pytest.mark.parametrize(
    ("name", "values"),
    [
        ("gdp_lag", [NAN, 0, 0.5, 1, NAN]),
        ("gdp_lag_lag", [NAN, NAN, 0, 0.5, NAN]),
        ("GDP growth", [NAN, NAN, 100, -25, NAN]),
        ("crisis_onset", [0, 1, NAN, 0, 1]),
        ("advanced", [1, 1, 1, 1, 0]),
    ],
)
def test_variables_are_derived_within_each_country(name, values):
    rows = {
        "country": ["DE"] * 4 + ["BR"],
        "year": range(2000, 2005),
        "gdp": [0, 0.5, 1, 0.75, 9],
        "crisis": [0, 1, 1, 0, 1],
    }
    np.testing.assert_array_equal(Panel(rows=pd.DataFrame(rows)).column(name), values)


def test_a_panel_offers_only_the_variables_that_it_can_give():
    rows = pd.DataFrame({"country": "BR", "year": [2000, 2001], "exchange_rate": 2, "gap": NAN})
    panel = Panel(rows=rows)
    assert panel.variables == ["exchange_rate", "gap", "depreciation"]
    for name in ("country", "advanced", "gap_lag", "exchange_rate_lead"):
        with pytest.raises(KnockonError, match=f"'{name}'.* from year, exchange_rate and gap"):
            panel.column(name)


@pytest.mark.parametrize("years", [[2000, 2000], [2000, NAN]])
def test_a_lag_needs_one_row_a_year(years):
    with pytest.raises(KnockonError, match="one row for each country and year"):
        Panel(rows=pd.DataFrame({"country": "BR", "year": years, "x": 1})).column("x_lag")


def test_a_join_takes_centrality_at_the_years_end_and_lists_what_it_lost():
    joined = with_centrality(to_join(), chain(quality="estimated"))
    rows = joined.rows.query("year == 2007").set_index("country").loc[["DE", "FR", "IT"]]
    # The one chain of two loans has 20% and 60% of all claims. Italy lends nothing.
    np.testing.assert_allclose(rows[["upstream", "downstream"]].T, [[0, 0, 12], [12, 0, NAN]])
    assert joined.lost.to_numpy().tolist() == [
        ["Japan", "2007", 1, "In the network, but not a country of the panel"],
        [
            "France",
            "2007",
            1,
            "In the network, but the panel does not say whether there was a crisis",
        ],
        ["Spain", "2007", 1, "In the panel, but not in the network of that year"],
        ["All countries", "2006", 2, "The network has no end of these years"],
    ]
    assert joined.provenance.line == "macro, with centrality from chain: estimated data"


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"period": "2007Q1"}, "no period that ends a year"),
        ({"period": "one day"}, "no period that ends a year"),
        ({"amount": 0}, "no period that ends a year"),
        ({"lender": list("ABC"), "borrower": "D"}, "such as A, B and C, is a country"),
        ({"lender": ["DE", "FR", "Germany"]}, "two nodes for Germany"),
    ],
)
def test_a_join_that_cannot_be_made_names_the_cause(changes, words):
    dataset = chain(["2007Q4"])
    with pytest.raises(KnockonError, match=words):
        with_centrality(to_join(), dataset.changed(exposures=dataset.exposures.assign(**changes)))


def test_years_are_written_as_ranges():
    assert year_ranges(pd.Series([7, 1, 2, 4, NAN, 6, 8, 2])) == "1–2, 4, 6–8"
    assert year_ranges(pd.Series([NAN])) == ""


def test_headings_get_our_names_and_names_get_labels():
    assert variable_name("Anything at all [FR.INR.RINR]") == "real_rate"
    assert variable_name("House prices (%)") == "house_prices"
    assert label_of("house_prices_lag") == "House prices, lagged"
