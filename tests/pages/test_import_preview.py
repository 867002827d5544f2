"""Correcting a reading on /data, and the choices that are kept for the next file."""

import shlex

import pytest

import netcore
from netcore.errors import Way
from netcore.io.choices import as_flag
from netcore.store.catalogue import folders
from tests.bis import stand_in
from tests.netcore.io.test_cases import CASES
from tests.pages.importing import Preview

QUARTER = "Period,Lender,Borrower,Basis,{1}\n{0},Alpha,Beta,Gross,100\n{0},Alpha,Beta,Net,70\n"
NET = ("--where", "Basis=Net")


@pytest.fixture
def quarter(tmp_path):
    def write(period, heading="Amount"):
        (tmp_path / f"{period}.csv").write_text(QUARTER.format(period, heading))
        return tmp_path / f"{period}.csv"

    return write


@pytest.fixture
def imported(knockon):
    def run(*words):
        result = knockon("import", *words, "--name", "mine")
        assert result.exit_code == 0, result.stderr
        return result

    return run


def amounts():
    return netcore.load("mine").exposures.set_index("period")["amount"].to_dict()


def test_rates_are_typed_beside_the_question(client):
    page = Preview(client, *(CASES / "exposures/currencies" / x for x in ("links.csv", "cap.csv")))
    assert "JPY" in page.coloured("")  # the sheet in question is the one in sight
    page.set(typed_0="0.00625", typed_1="0.9")
    page.press("Read again")
    assert "EUR 107" in page.words


def test_what_is_struck_out_is_shown_so_and_can_be_kept(client):
    page = Preview(client, CASES / "cells/struck-out.xlsx")
    assert page.coloured("out") == ["Alpha", "Gamma", "500"]
    page.press("Keep them")
    assert "Alpha is owed 500 by Gamma" in page.words
    assert page.coloured("out") == []


@pytest.mark.parametrize(
    "file", ["cells/struck-out.xlsx", "exposures/totals/matrix-subtotals.xlsx"]
)
def test_the_lenders_column_can_be_called_the_borrowers(client, file):
    page = Preview(client, CASES / file)
    page.press("Lender ▾")
    page.press("Borrower")
    assert "Beta is owed 100 by Alpha" in page.words
    page.press("Borrower ▾")
    page.press("Lender")
    assert "Alpha is owed 100 by Beta" in page.words


def test_prices_dropped_as_exposures_are_one_click_from_being_read(client):
    page = Preview(client, CASES / "prices/hundredfold.csv")
    page.press("They are share prices or returns")
    assert "Read as prices: 6 series over 160 days" in page.words


def test_the_next_quarter_needs_no_choice_by_command(imported, quarter):
    imported(quarter("2026Q1"), *NET, "--unit", "EUR m")
    for period in ("2026Q2", "2026Q3"):
        assert "is owed EUR 70 m" in imported(quarter(period), "--extend", "--strict").stdout
    assert amounts() == {"2026Q1": 70, "2026Q2": 70, "2026Q3": 70}
    imported(quarter("2026Q4"), "--replace")
    assert (amounts(), netcore.load("mine").unit) == ({"2026Q4": 70}, "EUR m")
    imported(quarter("2026Q4"), "--replace", "--where", "Basis=Gross", "--unit", "USD k")
    imported(quarter("2027Q1"), "--replace")
    assert (amounts(), netcore.load("mine").unit) == ({"2027Q1": 100}, "USD k")


@pytest.mark.parametrize(("mode", "periods"), [("extend", 2), ("replace", 1)])
def test_the_next_quarter_needs_no_choice_on_the_page(client, quarter, mode, periods):
    page = Preview(client, quarter("2026Q1"), name="mine", unit="EUR m")
    page.press("Keep only Net")
    page.store()
    page = Preview(client, quarter("2026Q2"), data="mine")
    page.set(mode=mode)
    assert "Alpha is owed EUR 70 m by Beta" in page.words
    page.store()
    assert (list(amounts().values()), netcore.load("mine").unit) == ([70] * periods, "EUR m")


def test_a_kept_unit_never_overrules_the_files(knockon, imported, quarter):
    imported(quarter("2026Q1"), *NET, "--unit", "EUR m")
    thousands = quarter("2026Q2", "Amount (EUR thousands)")
    refusal = knockon("import", thousands, "--name", "mine", "--extend", "--strict")
    assert refusal.exit_code == 2
    assert "given as EUR m at the last import, and these files say EUR k" in refusal.stderr
    imported(thousands, "--extend")
    assert amounts() == pytest.approx({"2026Q1": 70, "2026Q2": 0.07})


def test_prices_or_returns_is_kept(client, imported):
    prices = CASES / "prices/aligned.csv"
    imported(prices, "--kind", "series", "--values", "returns")
    assert "Read as returns" in imported(prices, "--kind", "series", "--replace").stdout
    page = Preview(client, prices, kind="series", mode="replace", target="mine")
    assert "Read as returns" in page.words
    page.set(mode="new")
    assert "Read as prices" in page.words
    again = imported(prices, "--kind", "series", "--replace", "--values", "auto")
    assert "Read as prices" in again.stdout


def test_a_fetch_uses_the_kept_choices_and_drops_none(knockon, imported, quarter, monkeypatch):
    imported(quarter("2026Q1"), *NET)
    fetch = ("fetch", "bis-cbs", "--name", "mine", "--replace", "--start", 2023, "--end", 2023)
    with stand_in(200) as (address, _):
        monkeypatch.setenv("KNOCKON_BIS_URL", address)
        assert "USD 300 m" in knockon(*fetch, "--sector", "banks").stdout
        assert "USD 300 m" in knockon(*fetch).stdout
    imported(quarter("2026Q2"), "--replace")
    assert amounts() == {"2026Q2": 70}


@pytest.mark.parametrize("kind", ["series", "panel"])
def test_strict_stores_no_prices_or_panel_in_doubt(knockon, tmp_path, kind):
    if kind == "series":  # from the twentieth day on, one bank is in pence
        days = [
            f"2021-01-{d:02},{(50 + d % 3) * (100 if d > 19 else 1)},{30 + d % 4}"
            for d in range(1, 31)
        ]
        text = "\n".join(["Date,Alpha,Beta", *days])
        clean = CASES / "prices/aligned.csv"
    else:
        text = "country,year,crisis,credit\nAT,2000,mild,1.5\nAT,2001,grave,2.5\nBE,2000,calm,3.5"
        clean = CASES / "panels/words.csv"
    (tmp_path / "file.csv").write_text(text)
    words = ("--kind", kind, "--name", "mine", "--strict")
    result = knockon("import", tmp_path / "file.csv", *words)
    assert result.exit_code == 2
    assert "because of 1 doubt" in result.stderr
    assert "mine" not in folders()
    assert knockon("import", clean, *words).exit_code == 0


@pytest.mark.parametrize(
    "value",
    ["Indicator=Assets, Total", "Bank=St. Brendan's", "Capital=% of RWA", "Unit=US$ m", "A&B=(c)"],
)
def test_a_remedy_is_in_the_double_quotes_that_sh_and_cmd_share(value):
    flag = as_flag(Way("", "where", value))
    assert flag == f'--where "{value}"'
    assert shlex.split(flag) == ["--where", value]
