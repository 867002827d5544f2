"""Numbers, dates, encodings and files, each with the answer that a person would read off."""

import io
import math
import zipfile
from datetime import date

import openpyxl
import pandas as pd
import pytest

from netcore import KnockonError, Reading
from netcore.io import sheets
from netcore.io.cells import dates, files, grid, text
from netcore.io.cells.numbers import read_numbers
from netcore.io.report import Report


def numbers(cells, separator, percent=0, **choices):
    report = Report()
    table = pd.DataFrame({0: cells.split("|")}, dtype="str").rename(lambda row: row + 1)
    sheet = grid.Sheet("f", "", table, separator=separator)
    values = read_numbers(sheet, [0], Reading(**choices), report, percent)[:, 0]
    return [None if math.isnan(v) else v for v in values], [f.action for f in report.findings]


@pytest.mark.parametrize(
    ("cells", "separator", "expected", "said"),
    [
        ("1.5||-2", ",", [1.5, None, -2], ""),
        ("(1.5)|2-|−3|$ 4|1'234'567|+5|n/a", ",", [-1.5, -2, -3, 4, 1234567, 5, None], ""),
        ("1.234|2,5", ";", [1234, 2.5], ""),
        ("1,234|2.5", ";", [1234, 2.5], ""),
        ("1.234|1,234", ",", [1.234, 1234], "Read as 1234,"),
        ("1.234|..", ",", [1.234, None], ""),
        ("1,234", ";", [1.234], "Read as 1.234,"),
        ("7", "\t", [7], ""),
    ],
)
def test_numbers(cells, separator, expected, said):
    values, actions = numbers(cells, separator)
    assert values == expected
    assert [action[: len(said)] for action in actions] == ([said] if said else [])


def test_a_chosen_decimal_mark_and_percent_signs():
    assert numbers("1.234", ",", decimal="comma")[0] == [1234]
    assert numbers("50%|2", ",", percent=0.01)[0] == [0.5, 2]


@pytest.mark.parametrize(
    ("cells", "separator", "words"),
    [
        ("1|5%", ",", "row 2, column 1: '5%' is not a number"),
        ("2|1.234|5.678", ";", "row 2.*could be in thousands"),
        ("1.5|2.5|3,5", ";", "row 3.*does not fit the decimal point"),
        ("1,5|2,5|3.5", ";", "row 3.*does not fit the decimal comma"),
        ("1|1e999", ",", "row 2.*too large"),
        ("x" * 50, ",", "'x{40}' is not"),
    ],
)
def test_numbers_that_cannot_be_read(cells, separator, words):
    with pytest.raises(KnockonError, match=words):
        numbers(cells, separator)


def refuse(label, problem):
    return KnockonError(f"{label} {problem}")


@pytest.mark.parametrize(
    ("labels", "expected"),
    [
        ("4Q07|07Q1|2008.0|2009 [YR2009]", "2007Q4|2007Q1|2008|2009"),
        ("2020-03-31|2020-06-30", "2020Q1|2020Q2"),
        ("2020-03-31|2020-04-30", "2020-03|2020-04"),
        ("2020-03-30|2020-06-30", "2020-03-30|2020-06-30"),
        ("01/02/2020|01/13/2020", "2020-01-02|2020-01-13"),
        ("before|after", "before|after"),
    ],
)
def test_periods(labels, expected):
    found = dates.read_periods(labels.split("|"), Reading(), refuse)
    assert list(found.values()) == expected.split("|")


def test_the_order_of_day_and_month():
    for order, day in (("day-first", date(2020, 2, 1)), ("month-first", date(2020, 1, 2))):
        assert dates.read_days(["01/02/2020"], Reading(dates=order), refuse) == {"01/02/2020": day}
    with pytest.raises(KnockonError, match=r"^01/02/2020 could have"):
        dates.read_days(["03/03/2020", "01/02/2020"], Reading(), refuse)
    with pytest.raises(KnockonError, match=r"^soon is not a date"):
        dates.read_days(["01/13/2020", "soon"], Reading(), refuse)
    names = ["banks_2020Q1_v2", "2020", "39355", "2020-13-45 x", "data"]
    assert list(map(dates.period_in, names)) == ["2020Q1", "2020", "", "", ""]


@pytest.mark.parametrize(
    ("words", "encoding", "reported"),
    [
        ("Société Générale,Crédit", "cp1252", True),
        ("Société Générale,Zürich", "mac_roman", True),
        ("Łódź,Śląski,Spółdzielczy", "cp1250", True),
        ("Сбербанк России,Московский кредитный банк,Открытие", "cp1251", True),
        ("Société", "utf-8", False),
        ("lender,é", "utf-16-le", False),
        ("lender,é", "utf-16-be", False),
        ("lender,é", "utf-32", False),
    ],
)
def test_encodings(words, encoding, reported):
    report = Report()
    assert text.decode(words.encode(encoding), "f", "", report) == words
    assert bool(report.findings) == reported


def test_a_chosen_encoding_and_separator():
    assert text.decode("é".encode("cp850"), "f", "cp850", Report()) == "é"
    with pytest.raises(KnockonError, match="not an encoding"):
        text.decode(b"a", "f", "klingon", Report())
    assert text.separator_of("sep=;\na,b\nc,d") == ";"
    assert text.separator_of("a;b,c\nd;e,f") == ";"
    assert text.separator_of("a,b\nc,d\ne") == ","


def zipped(**members):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        for name, content in members.items():
            archive.writestr(name.replace("_", "."), content)
    return file.getvalue()


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"%PDF-1.4", "not a table"),
        (b" <HTML>", "not a table"),
        (b"a,b\nc\x00d,eeeeeeeeeeeeeeeeee", "not a text file"),
        (b"\n,\n", "is empty"),
        (b'a,b\n"c,d\n', "row 2, opens a quotation mark"),
        (b"a,b\n" * 300 + b"a,b,c,d,e\n", "row 301, has more cells"),
        (b"PAR1 and no more", "damaged"),
        (zipped(a_csv="a,b")[:40], "damaged"),
        (zipped(a_doc="x"), "from 1 to 1,000"),
    ],
    ids=range(9),
)
def test_files_that_hold_no_table(tmp_path, content, words):
    (tmp_path / "f").write_bytes(content)
    with pytest.raises(KnockonError, match=words):
        grid.sheets_in([tmp_path / "f"], Reading(), Report())


@pytest.mark.parametrize(
    ("module", "limit", "fits", "words"),
    [
        (grid, "_MOST_ROWS", 2, "has 2 rows. The limit"),
        (grid, "MOST_CELLS", 6, "2 rows of 3 cells"),
        (grid, "MOST_TEXT_BYTES", 12, "over 1 GB"),
        (files, "MOST_ZIP_BYTES", 12, "over 32 GB"),
        (files, "_MOST_MEMBERS", 1, "must hold"),
    ],
)
def test_each_limit_admits_what_just_fits(tmp_path, monkeypatch, module, limit, fits, words):
    (tmp_path / "f").write_bytes(zipped(a_csv="a,b,c\nd,e,f\n"))
    monkeypatch.setattr(module, limit, fits)
    assert grid.sheets_in([tmp_path / "f"], Reading(), Report())
    monkeypatch.setattr(module, limit, fits - 1)
    with pytest.raises(KnockonError, match=words):
        grid.sheets_in([tmp_path / "f"], Reading(), Report())


def test_the_limits_are_those_of_the_manual():
    assert (grid.MOST_TEXT_BYTES, files.MOST_ZIP_BYTES) == (1e9, 32e9)
    assert (grid.MOST_WORKBOOK_BYTES, grid.MOST_CELLS, grid._MOST_ROWS) == (5e8, 4e7, 5_001_000)
    assert sheets.MOST_SHEET_ROWS == 2**20 - 1


def test_cells_are_tidied_and_keep_their_row_numbers():
    cells = grid.sheet_from_text("f", '\n,a\u00a0 b,,"=""007"""\n\n,\u200bc,,\'=1\n').cells
    assert cells.to_dict("index") == {2: {0: "a b", 1: "007"}, 4: {0: "c", 1: "=1"}}


def test_typed_numbers_need_no_decimal_mark_and_sheets_can_be_chosen(tmp_path):
    table = pd.DataFrame({"x": [1.234, 2]}, pd.Index(["a", "b"], name="id"))
    table.to_parquet(tmp_path / "f")
    sheets.write_workbook(tmp_path / "g", {"One": table.head(1), "Two": table.reset_index()})
    paths = [tmp_path / "f", tmp_path / "g"]
    found = grid.sheets_in(paths, Reading(sheet=("two",)), Report())
    assert [sheet.place for sheet in found] == ["f", "g, sheet 'Two'"]
    for sheet in found:
        assert sheet.top == [["id", "x"], ["a", "1.234"], ["b", "2"]]
        assert read_numbers(sheet.below(0), [1], Reading(), Report()).tolist() == [[1.234], [2]]
    with pytest.raises(KnockonError, match="Unknown sheet"):
        grid.sheets_in(paths, Reading(sheet=("three",)), Report())


def test_a_workbook_is_laid_out_for_reading():
    table = pd.DataFrame(
        {"id": [("A", "B"), "x" * 200], "big": [1000.0, 0], "mid": [0.1, None], "small": [0.09, 0]}
    )
    file = io.BytesIO()
    sheets.write_workbook(file, {"a/b": table, "A b": table, "w" * 40: table}, [("Unit", "m")])
    book = openpyxl.load_workbook(file)
    assert book.sheetnames == ["a b", "A b 2", "w" * 31, "About"]
    sheet = book["a b"]
    assert [cell.value for cell in sheet[2]] == ["A B", 1000, 0.1, 0.09]
    assert [cell.number_format for cell in sheet[2][1:]] == ["#,##0", "#,##0.00", "General"]
    assert (sheet.freeze_panes, sheet.auto_filter.ref, sheet["C3"].value) == ("B2", "A1:D3", None)
    assert [int(sheet.column_dimensions[c].width) for c in "AB"] == [90, 14]
    assert [int(book["About"].column_dimensions[c].width) for c in "AB"] == [17, 9]
    assert sheets.csv_bytes(pd.DataFrame({"=é": [-1]})) == "'=é\n-1\n".encode("utf-8-sig")
