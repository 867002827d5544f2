"""The smallest and the least usual form of several layouts."""

import pandas as pd

from netcore.io.exposures.checks.places import cell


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


def test_one_sum_that_fits_by_chance_makes_no_total(loaded):
    dataset = loaded("Lender / Borrower,A,B,C,D|A,,12,25,37|B,0,,0,0|C,5,0,,0|D,9,0,0,")
    assert claims(dataset)["A", "D"] == 37
    assert not [finding for finding in dataset.findings if finding.weight == "doubt"]
