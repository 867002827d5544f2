import tracemalloc
import zipfile
from pathlib import Path

import openpyxl
import pytest
import xlwt
from openpyxl.styles import Font

from netcore.errors import AmbiguousError
from netcore.io.cells.grid import sheets_in
from netcore.io.cells.numbers import read_numbers
from netcore.io.exposures.importer import Sources, read_dataset
from netcore.io.reading import Reading
from netcore.io.report import Report

CASES = Path(__file__).parents[2] / "cases"
LINKS = [["Lender", "Borrower", "Amount"], ["Alpha", "Beta", 100], ["Beta", "Gamma", 50]]


def read(*paths, **choices):
    return read_dataset(Sources(paths), Reading(**choices)).dataset


def saved(folder, values=(), formats=(), struck=(), merged=()):
    book = openpyxl.Workbook()
    for row in LINKS:
        book.active.append(row)
    for cell, value in dict(values).items():
        book.active[cell] = value
    for cell, code in dict(formats).items():
        book.active[cell].number_format = code
    for cell in struck:
        book.active[cell].font = Font(strike=True)
    for cells in merged:
        book.active.merge_cells(cells)
    book.save(folder / "a.xlsx")
    return folder / "a.xlsx"


def test_a_far_space_costs_no_memory():
    tracemalloc.start()
    sheet = sheets_in([CASES / "exposures/stray/far.xlsx"], Reading(), Report())[0]
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert sheet.cells.shape == (3, 3)
    assert peak < 30e6


@pytest.mark.parametrize("cell", ["XFD1048576", "A1048576", "XFD900"])
def test_a_far_cell_keeps_its_address(tmp_path, cell):
    path = saved(tmp_path, {cell: 0.5}, {cell: "0%"})
    sheet = sheets_in([path], Reading(), Report())[0]
    column = sheet.top[-1].index("50%")
    assert sheet.cell(sheet.cells.index[-1], column) == cell


def test_merged_ranges_follow_the_columns_kept(tmp_path):
    path = saved(tmp_path, {"F1": "Note"}, merged=["F1:G2"])
    assert sheets_in([path], Reading(), Report())[0].merged == ((1, 3, 2, 3),)


def test_an_error_among_names_stops_only_if_they_are_used(tmp_path):
    path = saved(tmp_path, {"B3": "#REF!"})
    with pytest.raises(AmbiguousError, match="cell B3"):
        read(path)
    assert read(path, skip_errors=True).network().claims.sum() == 100
    path = saved(tmp_path, {"D1": "Comment", "D2": "fine", "D3": "#REF!"})
    assert read(path).network().claims.sum() == 150


def test_a_struck_amount_is_left_out(tmp_path):
    dataset = read(saved(tmp_path, struck=["C3"]))
    assert dataset.network().claims.sum() == 100
    assert "struck-out cells, the first at C3" in str(dataset.findings)


@pytest.mark.parametrize(
    ("code", "unit"), [("€#,##0", "EUR"), ("#,##0 [$SEK]", "SEK"), ('0 "EUR m"', "EUR m")]
)
def test_a_format_gives_the_unit_of_exposures_and_leaves_prices_alone(tmp_path, code, unit):
    path = saved(tmp_path, formats={"C2": code, "C3": code})
    assert read(path).unit == unit
    sheet = sheets_in([path], Reading(), Report())[0].below(0)
    assert read_numbers(sheet, [2], Reading(), Report()).sum() == 150


def test_formats_in_several_currencies_stop():
    with pytest.raises(AmbiguousError, match="EUR"):
        read(CASES / "exposures/currencies/currencies-symbols.xlsx")


def test_amounts_and_ratios_are_those_shown():
    assert read(CASES / "cells/shown-in-millions.xlsx").network().claims.sum() == 180
    nodes = read(CASES / "exposures/percent/pct-normal-ratio.xlsx").nodes
    assert (nodes.select_dtypes("number") == 14).any(axis=None)


def test_xls_errors_formats_and_hidden_sheets(tmp_path):
    book = xlwt.Workbook()
    sheet = book.add_sheet("Links")
    sheet.write(0, 0, 0.14, xlwt.easyxf(num_format_str="0%"))
    sheet.row(0).set_cell_error(1, "#REF!")
    sheet.write(0, 2, 7, xlwt.easyxf("font: struck_out on"))
    sheet.write(0, 3, 5)
    old = book.add_sheet("Old")
    old.write(0, 0, 1)
    old.visibility = 1
    book.save(tmp_path / "a.xls")
    sheets = sheets_in([tmp_path / "a.xls"], Reading(), Report())
    assert [sheet.top for sheet in sheets] == [[["14%", "#REF!", "5"]]]


def test_ods_errors_percentages_and_hidden_sheets(tmp_path):
    content = (
        '<office:document-content><office:automatic-styles><style:style style:name="h" '
        'style:family="table"><style:table-properties table:display="false"/></style:style>'
        "</office:automatic-styles><office:body><office:spreadsheet>"
        '<table:table table:name="Links"><table:table-row>'
        '<table:table-cell office:value-type="percentage" office:value="0.14"/>'
        '<table:table-cell office:value-type="string" office:string-value="" '
        'calcext:value-type="error"><text:p>#REF!</text:p></table:table-cell>'
        '</table:table-row></table:table><table:table table:name="Old" table:style-name="h">'
        '<table:table-row><table:table-cell office:value-type="float" office:value="1"/>'
        "</table:table-row></table:table></office:spreadsheet></office:body>"
        "</office:document-content>"
    )
    with zipfile.ZipFile(tmp_path / "a.ods", "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr("content.xml", content)
    report = Report()
    sheets = sheets_in([tmp_path / "a.ods"], Reading(), report)
    assert [sheet.top for sheet in sheets] == [[["14%", "#REF!"]]]
    assert "cannot be seen" in str(report.findings)
