"""Headings in the user's own words: the usual thing is found, and another thing never is."""

import pytest

import netcore
from netcore.io.exposures.importer import Sources, read_dataset
from netcore.io.exposures.sums.speech import rows_owe
from netcore.io.headings import candidates
from netcore.units import parse_unit

ROWS = "Alpha,Beta,100\nBeta,Gamma,50\nGamma,Alpha,30\n"
RING = {("Alpha", "Beta"): 100, ("Beta", "Gamma"): 50, ("Gamma", "Alpha"): 30}
TURNED = {(borrower, lender): x for (lender, borrower), x in RING.items()}


def claims(dataset):
    return dataset.exposures.groupby(["lender", "borrower"])["amount"].sum().to_dict()


def capital(dataset):
    return dataset.network().nodes["capital"].to_dict()


def doubts(dataset):
    return [finding for finding in dataset.findings if finding.weight == "doubt"]


@pytest.mark.parametrize(
    ("parties", "right"),
    [
        ("Reporting firm,Counterparty", RING),
        ("Name of lending bank,Name of borrowing bank", RING),
        ("Entidad acreedora,Entidad deudora", RING),
        ("Instituição credora,Instituição devedora", RING),
        ("Bank wierzyciel,Bank dłużnik", RING),
        ("Provider of funds,Recipient of funds", RING),
        ("Exposure holder,Exposure to", RING),
        ("Bank,Heeft een vordering op", RING),
        ("Placing house,Has claims on", RING),
        ("Établissement emprunteur,Établissement prêteur", TURNED),
        ("Bank,Owes to", TURNED),
        ("Banca debitrice,Banca creditrice", TURNED),
        ("Our member,Creditor institution", TURNED),
    ],
)
def test_the_parties_are_found_in_any_wording(loaded, parties, right):
    rows = ROWS.replace("\n", ",\n")
    dataset = loaded(f"{parties},Gross amount outstanding,Remark\n{rows}")
    assert claims(dataset) == right
    assert not doubts(dataset)


def test_two_columns_of_the_same_names_are_links_whose_direction_is_in_doubt(loaded):
    dataset = loaded("Eins,Zwei,Drei,Remark\n" + ROWS.replace("\n", ",\n"))
    assert claims(dataset) == RING
    assert [finding.kind for finding in doubts(dataset)] == ["direction"]


def test_banks_and_their_parents_are_no_links(written):

    banks = written("Bank,Owner,Capital\nAlpha,Beta,80\nBeta,Gamma,40\nGamma,Beta,60\n", "b.csv")
    files = (written(f"lender,borrower,amount\n{ROWS}"), banks)
    dataset = read_dataset(Sources(files), netcore.Reading()).dataset
    assert claims(dataset) == RING
    assert capital(dataset) == {"Alpha": 80, "Beta": 40, "Gamma": 60}


@pytest.mark.parametrize(
    "heading",
    [
        "Eligible total capital (S$ million)",
        "Qualifying capital and reserve funds",
        "Capital funds",
        "Total regulatory own funds",
        "Anrechenbare Eigenmittel",
        "Fondos propios computables",
    ],
)
def test_capital_in_more_words(heading):
    assert candidates("capital", ["Bank", heading]) == [1]


@pytest.mark.parametrize(
    "heading",
    [
        "Required capital",
        "Capital shortfall",
        "Minimum own funds",
        "Total capital ratio",
        "Tier 2 capital",
        "Change in equity",
        "Equity Bank",
        "Total reserve buffer",
    ],
)
def test_another_figure_is_never_capital(heading):
    assert candidates("capital", ["Bank", heading]) == []


def test_a_usual_heading_comes_before_one_that_only_holds_it():
    assert candidates("capital", ["Eligible own funds", "Kapital"]) == [1, 0]


def test_figures_that_may_be_capital_are_offered(loaded):
    banks = "Bank,RWA,Cushion\nAlpha,800,80\nBeta,400,40\nGamma,600,60\n"
    (doubt,) = doubts(loaded(f"lender,borrower,amount\n{ROWS}", banks))
    assert [way.value for way in doubt.ways] == ["capital=Cushion", "capital=none"]
    chosen = loaded(f"lender,borrower,amount\n{ROWS}", banks, column=("capital=Cushion",))
    assert capital(chosen)["Beta"] == 40
    assert not doubts(loaded(f"lender,borrower,amount\n{ROWS}", banks, column=("capital=none",)))


def test_two_sources_for_the_amount_are_a_doubt(loaded):
    links = "lender,borrower,Exposure (register),Exposure (survey)\nAlpha,Beta,100,70\n"
    (doubt,) = doubts(loaded(links))
    assert doubt.ways[1].value == "amount=Exposure (survey)"
    chosen = loaded(links, column=(doubt.ways[1].value,))
    assert claims(chosen) == {("Alpha", "Beta"): 70}
    assert not doubts(chosen)


@pytest.mark.parametrize("heading", ["Valores de deuda", "Titoli di debito", "Debt instruments"])
def test_debt_securities_are_claims(loaded, heading):
    dataset = loaded(f"lender,borrower,Loans,{heading},Total\nAlpha,Beta,60,40,100\n")
    assert claims(dataset) == {("Alpha", "Beta"): 100}


@pytest.mark.parametrize(
    ("title", "owes"),
    [
        ("in riga la banca creditrice, in colonna la banca debitrice", False),
        ("Rows: placing house; columns: debtors", False),
        ("Rows: taking house; columns: creditors", True),
    ],
)
def test_a_role_goes_with_the_axis_in_its_own_clause(title, owes):
    assert rows_owe(title) is owes


def test_instruments_under_any_heading_are_layers_without_their_total(loaded):
    rows = ["Loans,60", "of which: overnight,20", "Reverse repos,40", "Total claims,100"]
    dataset = loaded("lender,borrower,Item,Amount\n" + "".join(f"A,B,{row}\n" for row in rows))
    assert claims(dataset) == {("A", "B"): 100}
    assert set(dataset.layers) == {"Loans", "Reverse repos"}


def test_a_subtotal_that_bears_the_name_of_its_group(loaded):
    rows = "Alpha,Beta,60\n,Gamma,40\nSous-total Alpha,,100\nBeta,Gamma,50\nSous-total Beta,,50\n"
    dataset = loaded(f"Prêteur,Emprunteur,Encours\n{rows}Total général,,150\n")
    assert sum(claims(dataset).values()) == 150
    assert not doubts(dataset)


def test_columns_beyond_the_total_of_a_matrix_are_no_banks(loaded):
    top = "Lender / Borrower,Alpha,Beta,Total,Own funds,Score\n"
    dataset = loaded(f"{top}Alpha,／,100,100,80,3\nBeta,50,／,50,40,2\n")
    assert claims(dataset) == {("Alpha", "Beta"): 100, ("Beta", "Alpha"): 50}
    assert capital(dataset) == {"Alpha": 80, "Beta": 40}


def test_a_row_that_numbers_the_columns_may_hold_their_formula(loaded):
    assert claims(loaded(f"lender,borrower,amount\n(1),(2),(3) = (4) + (5)\n{ROWS}")) == RING


def test_a_unit_of_one_million_is_no_threshold(loaded):
    assert loaded(f"Bedragen x € 1 miljoen\nlender,borrower,amount\n{ROWS}").unit == "EUR m"
    assert str(parse_unit("Millioner kroner (NOK)")) == "NOK m"
    assert str(parse_unit("S$ million")) == "SGD m"


def test_local_signs_for_a_currency():
    units = [str(parse_unit(text)) for text in ("KShs '000", "R million", "R$ million")]
    assert units == ["KES k", "ZAR m", "BRL m"]
