from pathlib import Path

import pytest

from netcore.errors import AmbiguousError
from netcore.io.exposures.importer import Sources, read_dataset
from netcore.io.reading import Reading
from netcore.units import parse_unit
from netcore.words import amount

CASES = Path(__file__).parents[2] / "cases"
LINKS = "Lender,Borrower,Amount (EUR m)\nA,B,100\nB,A,50\n"


def case(name, **choices):
    path = CASES / name
    files = tuple(sorted(path.glob("*.csv"))) if path.is_dir() else (path,)
    return read_dataset(Sources(files), Reading(**choices)).dataset


def written(folder, banks, links=LINKS, **choices):
    (folder / "links.csv").write_text(links, encoding="utf-8")
    (folder / "banks.csv").write_text(banks, encoding="utf-8")
    return case(folder, **choices)


@pytest.mark.parametrize(
    ("text", "unit"),
    [
        ("Forderungen in TEUR", "EUR k"),
        ("Encours (M€)", "EUR m"),
        ("£'000", "GBP k"),
        ("miles de millones de euros", "EUR bn"),
        ("Bank M", ""),
    ],
)
def test_units(text, unit):
    assert str(parse_unit(text)) == unit


def test_amount_in_a_sentence():
    assert amount(1363, "USD millions") == "USD 1,363 m"


@pytest.mark.parametrize(
    ("name", "capital"), [("percent", [160, 80, 60]), ("derived-equity", [80, 40, 60])]
)
def test_capital_of_cases(name, capital):
    assert list(case(f"exposures/{name}").network().capital) == pytest.approx(capital)


def test_amounts_of_cases():
    assert sorted(case("exposures/percent/pct-exposure.xlsx").exposures["amount"]) == [50, 100]
    sums = case("exposures/units/quarters.xlsx").exposures.groupby("period")["amount"].sum()
    assert sums.iloc[0] == pytest.approx(sums.iloc[1])


@pytest.mark.parametrize("name", ["exposures/capital/only-cet1.xlsx", "quarters/to-2026Q2.xlsx"])
def test_cet1_serves(name):
    dataset = case(name)
    assert (dataset.network().capital > 0).all()
    assert not [f for f in dataset.findings if "doubt" in vars(f).values()]


def test_currencies_need_rates():
    with pytest.raises(AmbiguousError, match="JPY"):
        case("exposures/currencies")
    dataset = case("exposures/currencies", rate=("USD=0.9 EUR", "JPY=0.01 EUR"))
    assert sorted(dataset.exposures["amount"]) == pytest.approx([16, 27, 70])


@pytest.mark.parametrize(
    ("banks", "choices"),
    [
        ("Bank,Total own funds (EUR bn)\nA,0.2\nB,0.1", {}),
        ("Bank,Total own funds (EUR bn)\nA,0.2\nB,0.1", {"node_scale": 1000}),
        ("Bank,Capital\nA,0.2\nB,0.1", {"unit_of": ("Capital=EUR bn",)}),
        ("Institut;Eigenmittel in TEUR\nA;200000\nB;100000", {}),
        ("Bank,Capital\nA,€0.2bn\nB,100 EUR m", {}),
        ("Bank,Capital,Unit\nA,0.2,EUR bn\nB,100,EUR m", {}),
        ("Bank,CET1 ratio,RWA (EUR bn)\nA,20%,1\nB,10%,1", {}),
        ("Bank,Capital,RWA\nA,20%,1000\nB,10%,1000", {}),
        ("Bank,CET1,AT1,Tier 2\nA,150,20,30\nB,90,,10", {}),
        ("Bank,Capital,CET1\nA,300,200\nB,300,100", {"capital_is": "cet1"}),
        ("Bank;Total assets;Total liabilities\nA;900,5;700,5\nB;500;400", {}),
    ],
)
def test_capital_however_written(tmp_path, banks, choices):
    dataset = written(tmp_path, banks, **choices)
    assert list(dataset.network().capital) == pytest.approx([200, 100])
    assert dataset.unit == "EUR m"


def test_exposures_in_percent(tmp_path):
    links = 'Lender,Borrower,"Exposure, % of Tier 1"\nA,B,10\nB,A,50\n'
    dataset = written(tmp_path, "Bank,Tier 1\nA,200\nB,100", links)
    assert list(dataset.exposures["amount"]) == pytest.approx([20, 50])
    with pytest.raises(AmbiguousError, match="not money"):
        written(tmp_path, "Bank,RWA\nA,200\nB,100", links)
