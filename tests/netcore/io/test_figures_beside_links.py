"""Capital on each row of a list of links, and Stata's labels."""

import pandas as pd
import pytest

import netcore
from netcore.errors import InputError

ROWS = "|A,B,10,200|A,C,20,200|B,C,30,100|C,A,40,300"


@pytest.mark.parametrize(
    ("heading", "column"),
    [("Lender capital", ()), ("Own funds of the creditor", ()), ("cap_l", ("capital=cap_l",))],
)
def test_the_lenders_capital_is_read(loaded, heading, column):
    found = loaded(f"Lender,Borrower,Amount,{heading}{ROWS}", column=column)
    assert found.network().capital.tolist() == [200, 100, 300]
    assert found.exposures["amount"].sum() == 100


def test_both_parties_may_have_capital(loaded):
    found = loaded("Lender,Borrower,Amount,Lender capital,Borrower capital|A,B,1,5,6|B,C,2,6,7")
    assert found.network().capital.tolist() == [5, 6, 7]


def test_a_figure_that_is_neither_partys_is_refused(loaded):
    with pytest.raises(InputError, match="not one figure for each lender"):
        loaded(f"Lender,Borrower,Amount,x{ROWS}|A,D,5,7", column=("capital=x",))


def test_a_choice_of_column_that_is_not_used_is_refused(loaded):
    with pytest.raises(InputError, match="'x' cannot be read as “Region”"):
        loaded(f"Lender,Borrower,Amount,x{ROWS}", column=("region=x",))


@pytest.mark.parametrize("column", [(), ("capital=cap_l", "amount=v3")])
@pytest.mark.parametrize(("form", "period"), [("tq", "2026Q2"), ("tm", "2026-04")])
def test_stata_labels_give_roles_and_units(tmp_path, column, form, period):
    table = pd.DataFrame({"v1": [*"AAB"], "v2": [*"BCA"], "v3": [10, 20, 30], "cap_l": [2, 2, 1]})
    labels = {"v1": "Borrower", "v2": "Lender", "v3": "Exposure, EUR millions", "t": "Quarter"}
    labels["cap_l"] = "Tier 1 capital of borrower, EUR billions"
    table["t"] = pd.Timestamp("2026-04-01")
    path = tmp_path / "s.dta"
    table.to_stata(path, write_index=False, variable_labels=labels, convert_dates={"t": form})
    found = netcore.load(path, reading=netcore.Reading(column=column))
    assert (found.unit, list(found.periods)) == ("EUR m", [period])
    assert found.network().capital.tolist()[:2] == [2000, 1000]
    assert found.exposures.set_index("lender").at["C", "amount"] == 20
