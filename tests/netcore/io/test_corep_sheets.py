"""COREP templates saved as sheets. The figures are those of the invented bank Alpha's filings."""

import csv
import datetime
from pathlib import Path

import pandas as pd
import pytest
import xlsxwriter

from netcore.io.corep.packages import filings_in, is_corep
from netcore.io.exposures.importer import Sources, read_dataset
from netcore.io.reading import Reading

CASES = Path(__file__).parents[2] / "cases" / "corep"
ALPHA = "TEST00ALPHA000000074"
BETA = "TEST00BETA0000000019"
STATE = "TEST00STATE000000029"
TITLES = [
    ["Institution:", "Alpha Euro Bank"],
    ["LEI", ALPHA, None, "Printed on", "30.06.2026"],
    ["Reference date", datetime.date(2026, 3, 31)],
    ["Consolidated", "Amounts in EUR thousands"],
]


def templates():
    """In thousands of euros."""
    return {
        "C 27.00": [
            ["Code", "Type of code", "Name", "Residence", "Sector of the counterparty"],
            ["011", "015", "021", "040", "050"],
            [BETA, "LEI code type", "Beta Group", None, None],
            [STATE, "[eba_qCO:qx2000] LEI", "Treasury", "Germany", "eba_CT:x1"],
            ["0012345", "National code", "Müller, Söhne & Co", "DE", "Non-financial corporations"],
        ],
        "C 28.00": [
            ["Code", "Group or individual", "Original", "Before", "(-) Exempt", "After", "% of T1"],
            ["010", "020", "040", "210", "320", "330", "350"],
            [BETA, 2, 400_000, 390_000, -100_000, 200_000, "20%"],
            [STATE, "Individual", 2_050_000, 2_050_000, -2_050_000, 0, 0],
            ["0012345", 1, 170_000, 170_000, None, 120_000, 0.12],
            ["Total", None, 2_620_000, 2_610_000, -2_150_000, 320_000, None],
            ["Checked by the second line."],
        ],
        "C 29.00": [
            ["010", "020", "050", "330", "340"],
            [BETA, BETA, 260_000, -100_000, 150_000],
        ],
        "C 01.00": [
            ["Rows", "ID", "Item", "Amount"],
            ["0010", "1", "OWN FUNDS", 1_200_000],
            ["0015", "1.1", "TIER 1 CAPITAL", 1_000_000],
            ["0020", "1.1.1", "COMMON EQUITY TIER 1 CAPITAL", 900_000],
            ["0030", "1.1.1.1", "Capital instruments", 500_000],
        ],
        "C 02.00": [
            [None, None, "TREA", "Output floor"],
            [None, None, "0010", "0020"],
            ["TOTAL RISK EXPOSURE AMOUNT", "0010", 7_000_000, 8_000_000],
        ],
        "C 03.00": [
            ["0010", "CET1 capital ratio", 0.1286],
            ["0130", "Total SREP capital requirement ratio (TSCR)", 0.095],
            ["0140", "TSCR: to be made up of CET1 capital", "5.34%"],
            ["0150", "TSCR: to be made up of Tier 1 capital", 7.125],
        ],
    }


def book(path, sheets, titles=TITLES):
    with xlsxwriter.Workbook(path, {"default_date_format": "dd/mm/yyyy"}) as workbook:
        for name, rows in sheets.items():
            sheet = workbook.add_worksheet(name)
            for number, row in enumerate([*titles, [], *rows]):
                sheet.write_row(number, 1, row)
    return path


def assert_is_alpha(large, funds):
    (filed,) = filings_in(CASES.glob(f"invented_4.2/csv/{ALPHA}*COREPLE*"))
    pd.testing.assert_frame_equal(large.c27, filed.c27)
    columns = [10, 20, 40, 210, 320, 330, 350]
    pd.testing.assert_frame_equal(large.c28[columns], filed.c28[columns])
    assert large.c29[[10, 20, 340]].to_numpy().tolist() == [[BETA, BETA, 150e6]]
    assert (funds.c01, funds.c02) == ({10: 1.2e9, 15: 1e9, 20: 9e8}, {10: 7e9})
    assert funds.c03 == {130: 0.095, 140: 0.0534, 150: 0.07125}
    for filing in (large, funds):
        about = (filing.lei, filing.date, filing.scope, filing.currency, filing.doubts)
        assert about == (ALPHA, "2026-03-31", "CON", "EUR", ())


def test_a_workbook_gives_what_the_package_gives(tmp_path):
    other = {"C 04.00": [["0010", "Deferred tax assets", 5], ["0015", "x", 1], ["0020", "y", 2]]}
    path = book(tmp_path / "returns.xlsx", templates() | other)
    assert_is_alpha(*filings_in([path]))
    network = read_dataset(Sources((path,)), Reading()).dataset.network()
    assert network.labels[ALPHA] == "Alpha Euro Bank"
    assert sorted(network.links()["amount"]) == [120e6, 300e6, 2050e6]


def test_unnamed_sheets_with_numbers_for_codes_and_a_cover(tmp_path):
    def as_numbers(rows):
        return [[int(x) if str(x).isdigit() else x for x in row] for row in rows]

    sheets = templates()
    sheets["C 29.00"][0].append("360")
    sheets["C 27.00"][1] = [f"c0{code}" for code in sheets["C 27.00"][1]]
    plain = {f"Sheet{i}": as_numbers(rows) for i, rows in enumerate(sheets.values())}
    plain["Sheet0"] = sheets["C 27.00"]  # so only here has the firm's code kept its zeros
    cover = [["Entity", f"{ALPHA}.CON"], ["Period", "Q1 2026"], ["Currency", "EUR"], ["Unit", 1000]]
    path = book(tmp_path / "returns.xlsx", {"Cover": cover} | plain, titles=[])
    assert is_corep(path)
    assert_is_alpha(*filings_in([path]))


def test_a_file_for_each_template_named_for_its_bank(tmp_path):
    for name, rows in templates().items():
        with (tmp_path / f"{ALPHA}.CON_20260331_{name}.csv").open("w", encoding="cp1252") as file:
            lines = [["(in thousands of euros)"], *rows]
            lines = [[str(x).replace(".", ",") if x is not None else "" for x in y] for y in lines]
            csv.writer(file, delimiter=";").writerows(row + [""] * (7 - len(row)) for row in lines)
    assert is_corep(tmp_path)
    assert_is_alpha(*sorted(filings_in([tmp_path]), key=lambda filing: filing.module))


def claims(tmp_path, change=lambda rows: None, titles=TITLES, reading=None):
    rows = templates()["C 28.00"]
    change(rows)
    path = book(tmp_path / "le.xlsx", {"C 28.00": rows}, titles)
    (found,) = filings_in([path], reading=reading)
    return found


def test_exemptions_without_their_minus_are_still_deductions(tmp_path):
    def change(rows):
        rows[2][4] *= -1
        rows[3][4] *= -1

    filing = claims(tmp_path, change)
    assert filing.c28[320].sum() == -2150e6
    assert "has no minus" in filing.doubts[0]


def test_small_amounts_with_no_unit_are_doubted_until_it_is_given(tmp_path):
    def change(rows):
        del rows[3]

    assert "are small for that" in claims(tmp_path, change, TITLES[:3]).doubts[0]
    filing = claims(tmp_path, change, TITLES[:3], Reading(unit_of=("le.xlsx=SEK thousands",)))
    assert (filing.c28[330].sum(), filing.currency) == (320e6, "SEK")
    assert not any("small" in doubt for doubt in filing.doubts)


@pytest.mark.parametrize(
    ("change", "titles", "words"),
    [
        (lambda rows: None, TITLES[2:], "does not give the bank's LEI"),
        (lambda rows: None, TITLES[:2], "does not give the reference date"),
        (lambda rows: None, [*TITLES, [BETA]], "more than one bank's LEI"),
        (lambda rows: None, [*TITLES, ["in millions"]], "more than one unit"),
        (lambda rows: rows.insert(3, [None, 1, 5, 5, 0, 5]), TITLES, "for a code in 'C 28.00'"),
        (lambda rows: rows.insert(3, ["X", 1, 5, 5, 0, "five"]), TITLES, "'five' is not a number"),
        (lambda rows: rows.pop(1), TITLES, "has no codes of C 28.00"),
        (lambda rows: rows.extend(templates()["C 29.00"]), TITLES, "a second template"),
    ],
)
def test_a_sheet_that_could_be_misread_is_refused(tmp_path, change, titles, words):
    problem = claims(tmp_path, change, titles)
    assert problem.message.startswith("le.xlsx")
    assert words in problem.message


def test_a_matrix_of_banks_numbered_in_tens_is_no_template(tmp_path):
    ids = list(range(10, 350, 10))
    rows = [[None, *ids], *([i, *(int(i != j) for j in ids)] for i in ids)]
    assert not is_corep(book(tmp_path / "matrix.xlsx", {"Claims": rows}, titles=[]))
