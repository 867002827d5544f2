"""Further ways to keep the system of `test_book_layouts`, and their look-alikes."""

import pytest

from netcore.contagion.model import capital_notes
from netcore.errors import InputError
from netcore.io.cells.dates import one_period, period_in
from netcore.io.exposures.importer import Sources, read_dataset
from netcore.io.headings import plain
from netcore.io.reading import Reading
from netcore.units import parse_unit
from tests.netcore.io.test_book_layouts import (
    CAPITAL,
    CLAIMS,
    LINKS,
    ROWS,
    claims,
    doubts,
    read,
    saved,
)


@pytest.fixture
def book(tmp_path):
    return lambda **sheets: read(saved(tmp_path / "book.xlsx", sheets)).dataset


def capital(dataset):
    network = dataset.network()
    return dict(zip(network.ids, network.capital, strict=True))


def said(dataset):
    return " ".join(f"{finding.message} {finding.action}" for finding in dataset.findings)


@pytest.mark.parametrize(
    ("links", "banks"),
    [
        ("Lender;Borrower;Amount|007;0012;100|0012;007;50", "Bank;Capital|7;80|12;40"),
        ("Lender;Borrower;Amount|7;12;100|12;7;50", "No;Code;Capital|12;007;80|7;0012;40"),
        ("Lender / Borrower;007;0012|7;0;100|12;50;0", "Bank;Capital|7;80|12;40"),
    ],
)
def test_codes_meet_with_and_without_their_zeros(book, links, banks):
    dataset = book(Claims=links, Banks=banks)
    assert capital(dataset) == {"007": 80, "0012": 40}
    assert claims(dataset) == {("Bank 007", "Bank 0012"): 100, ("Bank 0012", "Bank 007"): 50}


def test_codes_that_one_table_tells_apart_stay_apart(book):
    links = "Lender;Borrower;Amount|007;12;100|7;12;50"
    both = book(Claims=links, Banks="Bank;Capital|007;80|7;30|12;40")
    assert (capital(both), doubts(both)) == ({"007": 80, "7": 30, "12": 40}, [])
    one = book(Claims=links, Banks="Bank;Capital|007;80|12;40")
    assert "differ only in their zeros" in " ".join(doubts(one))


PIVOT = "Alpha;120|Beta;100|Gamma;20|Beta;50|Gamma;50|Gamma;30|Alpha;30"
BANDS = "Alpha;Beta;50;50;|Alpha;Gamma;;5;15|Beta;Gamma;10;20;20|Gamma;Alpha;30;-;"
SAME = {
    "pair once, instruments": "Lender;Borrower;Instrument;Amount|Alpha;Beta;Loan;50|;;Repo;50"
    "|Alpha;Gamma;Loan;20|Beta;Gamma;Loan;50|Gamma;Alpha;Loan;10|;;Bond;20",
    "pair once, lender once, a bare total": "Gläubiger;Schuldner;Laufzeit;Betrag"
    "|Alpha;Beta;1 Monat;20|;;3 Monate;30|;;1 Jahr;50|;Gamma;1 Monat;20|Beta;Gamma;1 Jahr;50"
    "|Gamma;Alpha;1 Jahr;30|;;;200",
    "pair once, a total with a currency": "Lender;Borrower;Days;Currency;Amount"
    "|Alpha;Beta;30;EUR;60|;;90;EUR;40|Alpha;Gamma;7;EUR;20|Beta;Gamma;7;EUR;50"
    "|Gamma;Alpha;7;EUR;30|;;;EUR;200",
    "pair once, its total": "Lender;Borrower;Instrument;Amount|Alpha;Beta;Loan;60|;;Repo;40"
    "|;;Total;100|Alpha;Gamma;Loan;20|Beta;Gamma;Loan;50|Gamma;Alpha;Loan;30|;;Total;200",
    "bands": f"Lender;Borrower;O/N;< 1m;> 1y|{BANDS}",
    "bands in German": f"Gläubiger;Schuldner;täglich fällig;bis 3 Monate;über 1 Jahr|{BANDS}",
    "bands in French": f"Prêteur;Emprunteur;À vue;1 à 3 mois;Plus d'un an|{BANDS}",
    "bands with units": f"Lender;Borrower;Overnight (EUR);1-3 m (EUR);3-12 m (EUR)|{BANDS}",
    "bands under a banner": f";;Residual maturity;;|Lender;Borrower;1W;1M;3M|{BANDS}",
    "bands and a total": "Lender;Borrower;O/N;1-3 months;> 1y;Total|Alpha;Beta;50;50;;100"
    "|Alpha;Gamma;;5;15;20|Beta;Gamma;10;20;20;50|Gamma;Alpha;30;;;30|Total;;90;75;35;200",
    "short and long": "Lender;Borrower;Short term;Long term|Alpha;Beta;60;40|Alpha;Gamma;5;15"
    "|Beta;Gamma;50;0|Gamma;Alpha;10;20",
    "compact pivot": f"Lender / Borrower;Sum of Amount|{PIVOT}|Grand Total;200",
    "compact pivot of counterparties": f"Interbank||Counterparty;Amount|{PIVOT}||Source: returns",
    "compact pivot of claims": f"Institut;Forderungen|{PIVOT}|Gesamtergebnis;200",
    "compact pivot, debtors first": "Borrower / Lender;Amount|Beta;100|Alpha;100|Gamma;70"
    "|Alpha;20|Beta;50|Alpha;30|Gamma;30",
    "compact pivot, subtotals below": "Bank;Claims|Alpha|Beta;100|Gamma;20|Alpha Total;120|Beta"
    "|Gamma;50|Beta Total;50|Gamma|Alpha;30|Gamma Total;30|Grand Total;200",
    "compact pivot by quarter": "Sum of Amount;Column Labels|Row Labels;2024Q3;2024Q4"
    "|Alpha;100;120|Beta;90;100|Gamma;10;20|Beta;40;50|Gamma;40;50|Gamma;25;30|Alpha;25;30",
    "compact pivot of debts": "Row Labels;Sum of Liabilities|Beta;100|Alpha;100|Gamma;70"
    "|Alpha;20|Beta;50|Alpha;30|Gamma;30",
    "pivot by instrument": "Sum of Amount;Column Labels|Bank / Counterparty;Loans;Repos;Total"
    "|Alpha;70;50;120|Beta;60;40;100|Gamma;10;10;20|Beta;50;;50|Gamma;50;;50|Gamma;;30;30"
    "|Alpha;;30;30|Grand Total;120;80;200",
    "bands of days": f"Lender;Borrower;0-7;8-30 days;Over 1 year|{BANDS}",
    "outline pivot": "Lender;Borrower;Sum of Amount|Alpha;;120|;Beta;100|;Gamma;20|Beta;;50"
    "|;Gamma;50|Gamma;;30|;Alpha;30|Grand Total;;200",
    "outline pivot, other headings": "House;Opposite;Claims|Alpha|;Beta;100|;Gamma;20"
    "|Alpha Total;;120|Beta|;Gamma;50|Beta Total;;50|Gamma|;Alpha;30|Gamma Total;;30",
}


@pytest.mark.parametrize("name", SAME)
def test_each_habit_gives_the_same_claims(book, name):
    dataset = book(Sheet1=SAME[name], Banks=CAPITAL)
    assert claims(dataset) == CLAIMS
    assert doubts(dataset) == []


@pytest.mark.parametrize(
    "text",
    [
        "Lender;Borrower;Amount|Alpha;Beta;100|Alpha;Gamma;20|;;120|Beta;Gamma;50",
        "Lender;Borrower;Currency;Amount|Alpha;Beta;EUR;100|Alpha;Gamma;EUR;20|;;EUR;120"
        "|Beta;Gamma;EUR;50",
        "Lender;Borrower;Type;Amount|Alpha;Beta;Loan;9|Alpha;Beta;Repo;2|;;Bond;5|Beta;Alpha;Loan;7",
        "Lender;Borrower;Up to 1 month;Up to 1 year|Alpha;Beta;60;100|Beta;Gamma;50;50",
    ],
)
def test_what_may_count_twice_stops(book, text):
    with pytest.raises(InputError, match=r"it is empty|holds the amounts"):
        book(Sheet1=text)


def test_a_total_that_its_bands_miss_is_doubted(book):
    dataset = book(Claims="Lender;Borrower;O/N;> 1y;Total|Alpha;Beta;50;20;100|Beta;Alpha;1;2;3")
    assert "add up to 70" in " ".join(doubts(dataset))


def test_a_pivot_beside_its_source_counts_once(book):
    assert claims(book(Data=LINKS, Sheet2=f"Bank;Claims|{PIVOT}")) == CLAIMS


def test_banks_under_instruments_are_no_pivot_of_links(book):
    summary = "Kind;Claims|Loans;150|Alpha;100|Beta;50|Repos;50|Alpha;20|Gamma;30"
    assert claims(book(Data=LINKS, Sheet2=summary)) == CLAIMS


def test_a_pivot_that_does_not_say_who_lends_is_doubted(book):
    dataset = book(Sheet1=f"Name;Sum|{PIVOT}")
    assert claims(dataset) == CLAIMS
    assert "does not say who lends" in " ".join(doubts(dataset))


@pytest.mark.parametrize(
    "banks",
    [
        "Bank;Snapshot;Capital|Alpha;2024-09-30;70|Alpha;2024-12-31;80|Beta;2024-12-31;40",
        "Obs;Firm;Capital|Q3 2024;Alpha;70|Q4 2024;Alpha;80|Q4 2024;Beta;40",
        "Bank;Capital;Tilanne;Updated|Alpha;80;end-2024;2025-02-01|Alpha;70;end-2023;2024-02-01"
        "|Beta;40;end-2024;2025-02-01",
    ],
)
def test_the_banks_dates_are_known_by_content(book, banks):
    links = "Period;Lender;Borrower;Amount|2024Q4;Alpha;Beta;100"
    assert capital(book(Claims=links, Banks=banks)) == {"Alpha": 80, "Beta": 40}


@pytest.mark.parametrize(
    "names",
    [("Loans", "Repos"), ("Kredite", "Derivate"), ("1. Interbank loans", "2. FX swaps (EUR m)")],
)
def test_sheets_named_for_instruments_are_layers(book, names):
    dataset = book(**dict.fromkeys(names, LINKS))
    assert list(dataset.exposures.groupby("layer")["amount"].sum()) == [200, 200]
    assert ("Read as layers" in said(dataset), doubts(dataset)) == (True, [])


def test_a_sheet_of_the_instruments_total_is_left_out(book):
    total = "Lender;Borrower;Amount|Alpha;Beta;200|Alpha;Gamma;40|Beta;Gamma;100|Gamma;Alpha;60"
    assert book(Loans=LINKS, Repos=LINKS, Total=total).exposures["amount"].sum() == 400


@pytest.mark.parametrize(
    "names",
    [
        "Draft;Final",
        "v1;v2",
        "Loans;Loans (2)",
        "Loans old;Loans new",
        "Loans;Secured loans",
        "Loans;Repos;Total",
        "Loans;Repos;Copy",
        "Loans;Interbank loans",
    ],
)
def test_sheets_that_may_be_versions_stop(book, names):
    with pytest.raises(InputError, match="hold the same links"):
        book(**dict.fromkeys(names.split(";"), LINKS))


UNITS = {
    "TRY m": "TRY m",
    "NGN bn": "NGN bn",
    "ZAR '000": "ZAR k",
    "(ALL mln)": "ALL m",
    "in millions of GEL": "GEL m",
    "en milliers de MAD": "MAD k",
    "KZTbn": "KZT bn",
    "MXOF": "XOF m",
    "(PEN)": "PEN",
    "VND": "VND",
    "in TOP": "TOP",
    "kRON": "RON k",
    "try_m": "TRY m",
}


@pytest.mark.parametrize("text", UNITS)
def test_any_currency_in_a_heading(text):
    assert str(parse_unit(f"Amount {text}")) == UNITS[text]
    assert plain(f"Amount {text}") == "amount"


@pytest.mark.parametrize(
    "text",
    [
        "ALL BANKS",
        "ALL",
        "TOP 10",
        "Amount (all)",
        "IN MILLIONS, ALL BANKS",
        "Second try",
        "MALL",
        "MAYBANK BHD",
        "31 mars 2025",
        "Bron: DNB",
        "IRR",
        "Bob",
        "CHE",
        "claims in all",
    ],
)
def test_words_are_no_currencies(text):
    assert parse_unit(text).currency == ""


ENDS = {
    "end-2025": "2025Q4",
    "end-June 2026": "2026Q2",
    "Year-end 2025": "2025Q4",
    "YE2025": "2025Q4",
    "End of Q1 2026": "2026Q1",
    "Ende 2025": "2025Q4",
    "fin juin 2026": "2026Q2",
    "2025 year-end": "2025Q4",
    "end-Feb. 2026": "2026-02",
    "finales de 2025": "2025Q4",
}


@pytest.mark.parametrize("label", ENDS)
def test_the_end_of_a_period(label):
    assert one_period(label, Reading(), "") == ENDS[label]
    assert one_period(period_in(f"Claims, {label} (EUR m)"), Reading(), "") == ENDS[label]


def test_a_version_is_no_end_of_a_year():
    assert [period_in(name) for name in ("Claims 2025 final", "Final 2025", "Trend 2025")] == [
        ""
    ] * 3


def test_the_report_says_nothing_untrue(book, written):
    tiers = "Bank;CET1;AT1;Tier 2|Alpha;60;10;10|Beta;30;5;5|Gamma;50;5;5"
    assert "Not used" not in said(book(Claims=LINKS, Banks=tiers))
    assert book(Claims=f"Lender;Borrower;Claims (% of GDP)|{ROWS}").unit == "% of GDP"
    assert read(written("lender,borrower,amount|A,B Corp.,5")).sentence.endswith("by B Corp.")
    bare = read(written("0,4,5|3,0,6|7,8,0")).dataset
    assert [x.where for x in bare.findings if x.weight == "doubt"] == ["links.csv"]


def test_the_outside_node_is_no_lender(written):
    path = written(
        "period,id,capital,interbank_assets,interbank_liabilities|2023,A,9,10,8|2023,B,9,10,8"
        "|2024,A,9,8,10|2024,B,9,8,10"
    )
    dataset = read_dataset(Sources((path,)), Reading(reconstruct="max-entropy")).dataset
    assert "Outside the sample" in dataset.network().ids
    assert "number of lenders" not in said(dataset)
    assert capital_notes(dataset.network()) == ()


def test_another_numbering_does_not_capture_unpadded_codes(book):
    banks = "Code;Old id;Capital|007;12;80|0012;7;40"
    dataset = book(Claims="Lender;Borrower;Amount|7;12;100", Banks=banks)
    assert claims(dataset) == {("Bank 007", "Bank 0012"): 100}


def test_two_names_on_a_diagonal_are_doubted(book):
    matrix = "Lender;Alpha;Beta;Gamma|First National;{};100;20|Beta;0;0;50|Gamma;30;0;0"
    assert "stands down the side" in " ".join(doubts(book(Claims=matrix.format(0))))
    assert doubts(book(Claims=matrix.format(7))) == []


def test_markup_around_a_name_makes_no_new_bank(book):
    links = LINKS.replace("Alpha;Beta", "<b>Alpha</b>;Beta")
    assert claims(book(Claims=links, Banks=CAPITAL)) == CLAIMS


def test_bis_headings_written_as_words(written):
    path = written("L Rep Cty,L Cp Country,Cbs Basis,2025 Q4|AT,BE,F,12|AT,BE,U,9|BE,DK,F,22")
    assert claims(read(path).dataset) == {("Austria", "Belgium"): 12, ("Belgium", "Denmark"): 22}


def test_groups_under_a_lenders_heading_are_doubted_until_she_says(tmp_path):
    text = "Lender;Amount|Alpha|Beta;100|Gamma;20|Beta|Gamma;50|Gamma|Alpha;30"
    path = saved(tmp_path / "book.xlsx", {"Sheet1": text})
    assert "both the groups and their members" in " ".join(doubts(read(path).dataset))
    dataset = read_dataset(Sources((path,)), Reading(direction="first-owes")).dataset
    assert (claims(dataset), doubts(dataset)) == (CLAIMS, [])


def test_returns_with_bands(book):
    head = "Counterparty;O/N;> 1y"
    dataset = book(
        Alpha=f"{head}|Beta;50;50|Gamma;;20", Beta=f"{head}|Gamma;10;40", Gamma=f"{head}|Alpha;25;5"
    )
    assert claims(dataset) == CLAIMS
