"""Nothing is counted twice, and nothing backwards."""

from pathlib import Path

import pytest

from netcore.errors import AmbiguousError
from netcore.io.exposures.importer import Sources, read_dataset
from netcore.io.reading import Reading

CASES = Path(__file__).parents[2] / "cases" / "exposures"
LIST = "Lender,Borrower,Amount;"
GRID = ",A,B,C;A,0,0,30;B,100,0,0;C,0,50,0"
OWED = {"AB": 100, "BC": 50, "CA": 30}
LENT = {"BA": 100, "CB": 50, "AC": 30}


def read(*paths, **choices):
    dataset = read_dataset(Sources(paths), Reading(**choices)).dataset
    links = dataset.exposures.groupby(["lender", "borrower"], observed=True)["amount"].sum()
    kinds = ("totals", "direction", "sides", "duplicates")
    doubts = {f.kind for f in dataset.findings if f.weight == "doubt" and f.kind in kinds}
    return {a + b: amount for (a, b), amount in links.items()}, doubts


def saved(folder, text, name="m"):
    path = folder / f"{name}.csv"
    path.write_text(text.replace(";", "\n"), encoding="utf-8")
    return path


@pytest.mark.parametrize(
    ("name", "total"),
    [
        ("totals/m.csv", 120),
        ("totals/sub.csv", 90),
        ("totals/matrix-subtotals.xlsx", 180),
        ("totals/world.csv", 75),
        ("parts/links.csv", 50),
        ("parts/side.csv", 100),
        ("parts/instr-columns.xlsx", 150),
    ],
)
def test_each_claim_is_counted_once(name, total):
    links, doubts = read(CASES / name)
    assert (sum(links.values()), doubts) == (total, set())


def test_indicators_stop_until_one_is_chosen():
    path = CASES / "parts/indicators.csv"
    with pytest.raises(AmbiguousError, match="Indicator Name") as stop:
        read(path)
    assert max(read(path, where=(stop.value.ways[0].value,))[0].values()) == 30


@pytest.mark.parametrize("swap", [False, True])
def test_liabilities_are_turned_once(swap):
    links, doubts = read(CASES / "owes/liabilities.csv", CASES / "owes/banks.csv", swap=swap)
    assert (links["AlphaBeta"], doubts) == (100, set())


@pytest.mark.parametrize(
    ("text", "links", "doubt"),
    [
        (GRID, LENT, "direction"),
        ("Rows owe columns,,,;" + GRID, OWED, ""),
        ("Claims of the column bank on the row bank,,,;" + GRID, OWED, ""),
        ("Amounts owed to the row bank,,,;" + GRID, LENT, ""),
        ("Verbindlichkeiten gegenüber Banken,,,;" + GRID, OWED, ""),
        ("Debitore / Creditore" + GRID, OWED, ""),
        ("Bank,Owes to,Amount;B,A,100", {"AB": 100}, ""),
        (
            "Bank,Counterparty,Claims on,Liabilities to;A,B,100,7;B,A,7,80",
            {"AB": 100, "BA": 7},
            "sides",
        ),
        (LIST + "A,B,5.1;A,C,4.2;A,Summe,9.4", {"AB": 5.1, "AC": 4.2}, ""),
        (LIST + "A,B,50;A,C,40;Total,,120", {"AB": 50, "AC": 40}, "totals"),
        (LIST + "A,B,10;A,C,20;A,D,30", {"AB": 10, "AC": 20, "AD": 30}, ""),
        (LIST + "A,B,10;A,Total Bank,7", {"AB": 10, "ATotal Bank": 7}, "totals"),
        (
            LIST + "A,B,11;A,C,23;A,X,34;D,B,5;D,C,7;D,X,12",
            {"AB": 11, "AC": 23, "DB": 5, "DC": 7},
            "totals",
        ),
        (LIST + "A,B,5;A,Euro area,9", {"AB": 5, "AEuro area": 9}, ""),
        (LIST + "A,B,5;A,B,5", {"AB": 10}, "duplicates"),
        ("Deal no,Lender,Borrower,Amount,Maturity;1,A,B,5,1M;2,A,B,5,3M", {"AB": 10}, ""),
        ("Lender,Borrower,Amount,Maturity;A,B,5,1M;A,B,6,3M;A,B,11,Total", {"AB": 11}, ""),
        ("Lender,Borrower,Kredite,Wertpapiere;A,B,5,6;B,A,,2", {"AB": 11, "BA": 2}, ""),
        ("Lender,Borrower,Amount,Limit;A,B,5,60", {"AB": 5}, ""),
    ],
)
def test_tables_as_people_write_them(tmp_path, text, links, doubt):
    assert read(saved(tmp_path, text)) == (links, {doubt} - {""})


def test_banks_totals_settle_a_silent_matrix(tmp_path):
    banks = "id,interbank_assets,interbank_liabilities;A,100,30;B,50,100;C,30,50"
    assert read(saved(tmp_path, GRID), saved(tmp_path, banks, "n")) == (OWED, set())


def test_sheets_of_claims_and_liabilities_give_one_claim(tmp_path):
    claims = saved(tmp_path, "Bank,Counterparty,Amount;A,B,100", "claims")
    debts = saved(tmp_path, "Bank,Counterparty,Amount;B,A,99;A,C,30", "liabilities")
    assert read(claims, debts) == ({"AB": 100, "CA": 30}, set())


def test_unknown_column_is_added_only_when_asked(tmp_path):
    path = saved(tmp_path, "Lender,Borrower,Amount,Book;A,B,5,x;A,B,6,y")
    with pytest.raises(AmbiguousError, match="Book"):
        read(path)
    assert read(path, add_up=("Book",)) == ({"AB": 11}, set())
