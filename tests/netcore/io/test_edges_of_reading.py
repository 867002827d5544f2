"""The smallest and the least usual form of several layouts."""

import numpy as np
import pandas as pd
import pytest

from netcore.io.exposures.checks.places import cell
from netcore.io.exposures.sums.arithmetic import _sums_of_neighbours


def claims(dataset):
    return dataset.exposures.groupby(["lender", "borrower"])["amount"].sum().to_dict()


def test_a_bare_matrix_of_two_banks(loaded):
    assert claims(loaded("0,7|3,0")) == {("1", "2"): 7, ("2", "1"): 3}


def test_two_rows_of_headings_over_a_row_that_heads_a_group(loaded):
    top = "Lender,Borrower,2024Q1,,2024Q2,|,,Loans,Bonds,Loans,Bonds"
    dataset = loaded(f"{top}|Large banks|A,B,1,2,3,4|B,A,5,6,7,8")
    assert dataset.exposures.groupby("period")["amount"].sum().to_dict() == {
        "2024Q1": 14,
        "2024Q2": 22,
    }


def test_external_assets_are_total_assets_only_if_she_says_so(loaded):
    files = ("lender,borrower,amount|A,B,10", "id,capital,External assets|A,8,100|B,4,50")
    assert loaded(*files).nodes["total_assets"].isna().all()
    chosen = loaded(*files, column=("total_assets=External assets",))
    assert chosen.nodes["total_assets"].tolist() == [100, 50]


def test_a_figure_with_no_column_of_its_own_is_placed_by_its_row():
    for letter, place in (
        ("C", "a.csv, cell C4"),
        ("", "a.csv, row 4"),
        (float("nan"), "a.csv, row 4"),
    ):
        assert cell(pd.Series({"place": "a.csv", "letter": letter, "row": 4})) == place


@pytest.mark.parametrize(
    ("rows", "is_total"),
    [
        ([[12, 25, 37]], False),
        ([[10, 20, 30], [20, 30, 50]], False),
        ([[12, 25, 37], [21, 33, 54]], True),
        ([[10, 20, 30], [20, 30, 50], [40, 30, 70]], True),
    ],
)
def test_a_few_round_sums_may_fit_by_chance(rows, is_total):
    assert (2 in _sums_of_neighbours(np.array(rows, dtype=float), 1)) == is_total
