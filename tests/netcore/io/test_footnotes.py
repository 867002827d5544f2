import pandas as pd
import pytest

import netcore
from netcore.io.export import exported

HEAD = "lender,borrower,amount|"
RING = HEAD + "Alder,{0},100|{1},Cedar,50|Cedar,Alder,30"
BANKS = "bank,capital|Alder,400|Cedar,300|"
MARKS = ["¹", " ²", "¹⁾", "¹)", "¹,²", "ᵃ", "*", " **", "†", " (*)", " 1)", "1)", " a)", " (1)"]
MARKS += [" (a)", " [a]", "[2]", " 2/", " 1/ 2/"]


def ids(dataset):
    return sorted(dataset.network().ids)


def kinds(dataset):
    return [found.kind for found in dataset.findings]


@pytest.mark.parametrize("mark", MARKS)
def test_marks_on_names_headings_and_amounts_are_dropped_and_reported(loaded, mark):
    links = f'lender,"borrower{mark}",amount|Alder,"Beta{mark}",100|Beta,Cedar,50|Cedar,Alder,30'
    if mark != "1)":
        links = links.replace(",50", f',"50{mark}"')
    dataset = loaded(links, f'bank,"capital{mark} (EUR m)"|Alder,400|Beta,200|Cedar,300')
    assert ids(dataset) == ["Alder", "Beta", "Cedar"]
    assert dataset.network().claims.sum() == 180
    assert dataset.network().capital.sum() == 900
    assert any(f"“Beta{mark}” as “Beta”" in found.action for found in dataset.findings)


@pytest.mark.parametrize(
    "name", ["Bank 1", "Bank (1)", "Bank (UK)", "Fund (class 1)", "Nord A/S", "B*Bank", "1/2"]
)
def test_real_names_are_whole(loaded, name):
    dataset = loaded(RING.format(name, name))
    assert name in ids(dataset)
    assert "footnote marks" not in kinds(dataset)


@pytest.mark.parametrize("pair", [("X (1)", "X (2)"), ("X", "X (1)"), ("X", "X*"), ("X¹", "X²")])
def test_banks_with_their_own_capital_or_a_link_between_them_stay_apart(loaded, pair):
    listed = loaded(RING.format(*pair), BANKS + "{},70|{},80".format(*pair))
    linked = loaded(RING.format(*pair) + "|{},{},5".format(*pair))
    assert ids(listed) == ids(linked) == sorted(["Alder", "Cedar", *pair])


def test_numbered_banks_stay_apart(loaded):
    assert len(ids(loaded(RING.format("X (1)", "X (2)")))) == 4


def test_a_mark_in_one_quarter_makes_no_new_bank(loaded):
    banks = "bank,period,capital|Beta,2024Q1,70|Beta*,2024Q2,80"
    assert ids(loaded(RING.format("Beta", "Beta"), banks)) == ["Alder", "Beta", "Cedar"]


@pytest.mark.parametrize("legend", ["(1) Merged", "1) Merged", "(1),Merged"])
def test_a_legend_explains_a_mark_and_is_no_bank(loaded, legend):
    dataset = loaded(f",Alder,Beta (1)|Alder,0,5|Beta (1),7,0|{legend}")
    assert ids(dataset) == ["Alder", "Beta"]


def test_a_workbook_is_read_alike(tmp_path):
    links = {"Lender": ["Alder¹", "Beta"], "Borrower": ["Beta 2/", "Alder"], "Amount*": [5, "7*"]}
    pd.DataFrame(links).to_excel(tmp_path / "a.xlsx", index=False)
    assert netcore.load(tmp_path / "a.xlsx").network().claims.toarray().tolist() == [[0, 5], [7, 0]]


@pytest.mark.parametrize("ending", ["csv", "xlsx", "zip"])
def test_a_kept_mark_survives_an_export(loaded, tmp_path, ending):
    dataset = loaded(RING.format("Beta*", "Beta*"), keep=("Beta*",))
    (tmp_path / f"out.{ending}").write_bytes(exported(dataset, ending))
    assert ids(netcore.load(tmp_path / f"out.{ending}")) == ["Alder", "Beta*", "Cedar"]


def test_two_marks_on_one_figure_are_reported(loaded):
    dataset = loaded(HEAD + "Alder,Beta,50 (a)|Beta,Alder,50 (b)")
    assert dataset.network().claims.sum() == 100
    assert "footnote marks" in kinds(dataset)


@pytest.mark.parametrize("nothing", ["nil", "Nil", "-", "–", "—"])
def test_nil_and_dashes_in_a_matrix_are_no_claim(loaded, nothing):
    matrix = ",Alder,Beta,Cedar|Alder,0,5,0|Beta,0,0,6|Cedar,7,0,0"
    dataset = loaded(matrix.replace("0", nothing))
    assert dataset.network().claims.sum() == 18
    assert kinds(dataset) == kinds(loaded(matrix))
