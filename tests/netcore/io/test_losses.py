"""Reading each bank's loss from a file."""

from pathlib import Path

import pandas as pd
import pytest
import xlsxwriter

import netcore
from netcore.errors import AmbiguousError, InputError
from netcore.io.choices import mended
from netcore.io.losses.read import read_losses
from netcore.io.report import of_weight

QUARTERS = Path(__file__).parents[2] / "cases" / "quarters"
BANKS = netcore.Dataset(
    pd.DataFrame({"lender": ["001", "002"], "borrower": ["002", "003"], "amount": 10}),
    pd.DataFrame(
        {
            "id": ["001", "002", "003"],
            "name": ["Alpha Bank", "Crédit Beta", "Gamma plc"],
            "capital": [100, 50, 20],
            "rwa": [1000, 400, 100],
            "total_assets": [2000, 1000, 200],
        }
    ),
    unit="EUR m",
)
USUAL = [30, 10, 2]
NAN = float("nan")
ROWS = "1,30|2,10|3,2"


def amounts(losses):
    return losses.amounts(BANKS.network()).tolist()


def doubts(findings):
    return " ".join(f"{f.message} {f.action}" for f in of_weight(findings, "doubt"))


@pytest.fixture
def read(written):
    def run(text, reading=None, dataset=BANKS):
        return read_losses(written(text, "file.csv"), dataset, None, "adverse", reading)

    return run


def by_way(way):
    return mended(netcore.Reading(), (way.choice, way.value))


@pytest.mark.parametrize(
    "text",
    [
        "id,loss|001,30|002,10|003,2",
        "loss,id|30,1|10,2|2,3",
        ROWS,
        "Bank,Loss|ALPHA BANK,30|Credit Beta*,10|003 - Gamma plc,2",
        "No.,LEI,Name,Loss|1,X1,Gamma plc,2|2,X2,Alpha Bank,30|3,X3,Crédit Beta,10",
        "id,Loss (EUR bn)|1,0.03|2,0.01|3,0.002",
        "id,Loss|,EUR k|1,30000|2,10000|3,2000",
        "id,loss|1,EUR 0.03 bn|2,€10m|3,2000 k",
        "Institut;Verlust in TEUR|1;30.000,0|2;10.000,0|3;2.000,0|Summe;42.000,0",
        "Stress test 2026|EUR thousands||Bank,Loss|Total,42000|1,30000|2,10000|3,2000|Source: us",
        f"id,loss|{ROWS}|,42",
        f"id,loss|Large banks,|{ROWS}|Average,14|1) Provisional,",
        "id,Capital,Loss,Capital after loss|1,100,30,70|2,50,10,40|3,20,2,18",
        "id,Loss (% of capital)|1,30|2,20|3,10",
        "id,loss_pct_of_capital|1,30|2,20|3,10",
        "Losses in % of CET1|id,Adverse|1,30%|2,20%|3,10%",
        "id,Loss / RWA|1,3%|2,2.5%|3,2%",
        "id,Loss in % of risk-weighted assets|1,3|2,2.5|3,2",
        "id,CET1 ratio depletion (pp)|1,3|2,2.5|3,2",
        "Depletion in percentage points|id,2027|1,3|2,2.5|3,2",
        "id,Impact (bps)|1,300|2,250|3,200",
        "id,Loss (% of total assets)|1,1.5|2,1|3,1",
        "Bank,Alpha Bank,Crédit Beta,Gamma plc|Loss (EUR m),30,10,2",
        "id,Loss as share of capital|1,0.3|2,0.2|3,0.1",
        "id,Loss / RWA|1,0.03|2,0.025|3,0.02",
        "id,Profit or loss|1,-30|2,-10|3,-2",
        f"id,Loss net of profit|{ROWS}",
    ],
)
def test_the_same_losses_however_they_are_written(read, text):
    losses, findings = read(text)
    assert amounts(losses) == pytest.approx(USUAL)
    assert not doubts(findings)


@pytest.mark.parametrize(
    ("text", "answers"),
    [
        ("id,Baseline,Adverse|1,3,30|2,1,10|3,1,2", [[3, 1, 1], USUAL]),
        ("Bank,2026,2027|1,3,30|2,1,10|3,1,2", [[3, 1, 1], USUAL]),
        ("id,Loss,Loss|1,3,30|2,1,10|3,1,2", [[3, 1, 1], USUAL]),
        (",Baseline,Adverse|Bank,2027,2027|1,3,30|2,1,10|3,1,2", [[3, 1, 1], USUAL]),
        ("id,Scenario,Loss|1,a,3|2,a,1|3,a,1|1,b,30|2,b,10|3,b,2", [[3, 1, 1], USUAL]),
        (
            "id,Year,Loss|1,2026,3|2,2026,1|1,2027,5|2,2027,2",
            [[3, 1, NAN], [5, 2, NAN], [8, 3, NAN]],
        ),
        ("id,Loss / capital|1,3|2,2.5|3,2", [[3, 1.25, 0.4], USUAL]),
        ("id,Loss (%)|1,3|2,2.5|3,2", [[3, 1.25, 0.4], USUAL]),
        ("id,Loss|1,3%|2,2.5%|3,2%", [[3, 1.25, 0.4], USUAL]),
        ("1,3%|2,2.5%|3,2%", [[3, 1.25, 0.4], USUAL]),
        (f"id,Stressed capital|{ROWS}", [USUAL]),
    ],
)
def test_what_is_open_is_asked_and_each_answer_settles_it(read, text, answers):
    with pytest.raises(AmbiguousError) as raised:
        read(text)
    found = [amounts(read(text, by_way(way))[0]) for way in raised.value.ways]
    assert found == [pytest.approx(answer, nan_ok=True) for answer in answers]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (f"id,Loss (USD m)|{ROWS}", "is in USD m, and the dataset in EUR m"),
        ("id,loss|X,1|Y,2", "names none of this dataset's banks"),
        (f"id,loss|{ROWS}|Alpha Bank,30", "Alpha Bank is listed more than once.*A2 and A5"),
        ("id,loss|1,30|2,tbd|3,2", "row 3.*'tbd' is not a number"),
        ("id,loss|1,30|2,#REF!|3,2", "cell B3 holds the error"),
        ("id,loss|1,30|2,5%|3,2", "both amounts and percentages"),
        ("id,loss|1,|2,", "no loss for any known bank"),
        ("id|1|2", "no column of figures"),
        ("id,name,loss|1,Gamma plc,3", "are different banks"),
    ],
)
def test_refusals_name_the_cause(read, text, words):
    with pytest.raises(InputError, match=words):
        read(text)


def test_a_percentage_of_rwa_needs_rwa(read):
    without = BANKS.changed(nodes=BANKS.nodes.drop(columns="rwa"))
    with pytest.raises(InputError, match="does not give for Alpha Bank"):
        read(f"id,Loss (% of RWA)|{ROWS}", dataset=without)


def test_unknown_and_missing_banks_are_named_with_the_remedy(read):
    text = "Bank,Loss|Alpha Bnak,30|Crédit Beta,10|Gamma plc,n/a|Omega,4"
    losses, findings = read(text)
    assert losses.values == {"002": 10}
    assert "Did you mean Alpha Bank?" in doubts(findings)
    assert "'Omega' is not a bank" in doubts(findings)
    assert "No loss is given for Alpha Bank and Gamma plc" in doubts(findings)
    way = next(f for f in findings if "Bnak" in f.message).ways[0]
    assert read(text, by_way(way))[0].values == {"001": 30, "002": 10}


def test_a_subsidiary_is_not_its_parent(read):
    assert read("Bank,Loss|Alpha Bank (UK),30|Gamma plc,2")[0].values == {"003": 2}


def test_negative_losses_are_a_doubt_with_both_answers(read):
    text = "id,Impact|1,-30|2,(10)|3,-2"
    losses, findings = read(text)
    assert amounts(losses) == USUAL
    [doubt] = of_weight(findings, "doubt")
    answers = [read(text, by_way(way)) for way in doubt.ways]
    assert [amounts(losses) for losses, _ in answers] == [USUAL, [-30, -10, -2]]
    assert not any(doubts(findings) for _, findings in answers)
    for reading in (None, by_way(doubt.ways[0])):  # the choice may be meant for the exposures
        assert amounts(read("id,loss|1,30|2,10|3,-2", reading)[0]) == [30, 10, -2]


@pytest.mark.parametrize("rows", ["1,30000|2,10000|3,2000", "1,0.03|2,0.01|3,0.002"])
def test_losses_of_an_unlikely_size_are_a_doubt_that_offers_the_unit(read, rows):
    [doubt] = of_weight(read(f"id,loss|{rows}")[1], "doubt")
    assert amounts(read(f"id,loss|{rows}", by_way(doubt.ways[0]))[0]) == pytest.approx(USUAL)


def test_one_slip_and_an_unknown_heading_are_doubts(read):
    assert "3 times capital for Gamma plc" in doubts(read("id,loss|1,30|2,10|3,200")[1])
    assert "says that 'Score' holds losses" in doubts(read(f"id,Score|{ROWS}")[1])


@pytest.mark.parametrize("heading", ["Profit or loss", "Change in capital", "Jahresergebnis"])
def test_a_profit_is_no_loss_even_where_most_banks_make_one(read, heading):
    assert amounts(read(f"id,{heading}|1,4|2,2|3,-5")[0]) == [-4, -2, 5]
    assert "is a profit" in doubts(read(f"id,{heading}|{ROWS}")[1])


def test_banks_along_the_top_need_a_word_for_their_figures(read):
    with pytest.raises(InputError, match="along the top"):
        read("Alpha Bank,Crédit Beta,Gamma plc|30,10,2")


def test_a_workbook_with_a_cover_and_a_format_of_percent(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "test.xlsx") as book:
        book.add_worksheet("Cover").write(0, 0, "Stress test")
        sheet = book.add_worksheet("Results")
        sheet.write_row(2, 1, ["Bank", "Loss as a share of capital"])
        sheet.write_column(3, 1, [1, 2, 3])
        sheet.write_column(3, 2, [0.3, 0.2, 0.1], book.add_format({"num_format": "0%"}))
    losses, _ = read_losses(tmp_path / "test.xlsx", BANKS)
    assert (losses.basis, losses.values) == ("capital", {"001": 30, "002": 20, "003": 10})


def test_countries_by_name_in_the_datasets_own_percentage(read):
    text = "Country,Loss (% of combined capital)|Italy,1.5|Germany,2"
    losses, _ = read(text, dataset=netcore.load("imf-2007"))
    assert (losses.basis, losses.values) == ("amount", {"IT": 1.5, "DE": 2})


def test_the_quarterly_case_needs_no_option():
    losses, findings = read_losses(
        QUARTERS / "losses.xlsx", netcore.load(QUARTERS / "to-2026Q2.xlsx")
    )
    given = pd.read_excel(QUARTERS / "losses.xlsx", engine="calamine").to_numpy().tolist()
    assert losses.values == dict(given)
    assert not findings
