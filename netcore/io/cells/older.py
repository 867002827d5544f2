"""What .xls and .ods workbooks show that their values do not."""

import io
import re
import struct
import zipfile
from collections import defaultdict

import numpy as np

from netcore.io.cells.formats import format_of
from netcore.io.cells.seen import Looks


def xls_looks(data: bytes) -> dict[str, Looks]:
    """By sheet. Empty if the formats cannot be read."""
    import xlrd

    try:
        book = xlrd.open_workbook(
            file_contents=data, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
        )
    except (xlrd.XLRDError, xlrd.compdoc.CompDocError, struct.error, LookupError, AssertionError):
        return {}
    # Built-in currency formats are listed with a dollar sign that the file does not state.
    codes = {k: f.format_str for k, f in book.format_map.items() if k in (9, 10) or k > 49}
    forms = [format_of(codes.get(style.format_key) or "") for style in book.xf_list]
    found = {}
    for sheet in book.sheets():
        looks = found[sheet.name] = Looks()
        formatted = defaultdict(list)
        struck = []
        for row in range(sheet.nrows):
            for column, cell in enumerate(sheet.row(row)):
                style = sheet.cell_xf_index(row, column)
                if cell.ctype == xlrd.XL_CELL_ERROR:
                    error = xlrd.error_text_from_code.get(cell.value, "#VALUE!")
                    if error != "#N/A":
                        looks.broken[row, column] = error
                if form := forms[style]:
                    formatted[form].append((row, column))
                if book.font_list[book.xf_list[style].font_index].struck_out:
                    struck.append((row, column))
        looks.formats = {form: np.array(cells) for form, cells in formatted.items()}
        looks.struck = np.array(struck, dtype=int).reshape(-1, 2)
        looks.hidden_rows = {i for i, row in sheet.rowinfo_map.items() if row.hidden}
        looks.hidden_columns = {i for i, column in sheet.colinfo_map.items() if column.hidden}
        looks.merged = [
            (top, left, end - 1, right - 1) for top, end, left, right in sheet.merged_cells
        ]
    return found


def ods_as_shown(data: bytes) -> bytes:
    """The workbook with its errors and percentages turned into the text that they show."""

    def shown(cell: re.Match[bytes]) -> bytes:
        value = re.search(rb'office:value="([-+.\deE]+)"', cell[1])
        if b'value-type="error"' in cell[1]:
            error = re.search(rb">(#[^<]+)<", cell[2])
            text = error[1] if error else b"#VALUE!"
        elif value:
            text = b"%.15g" % (float(value[1]) * 100)
            text += b"0%" if re.fullmatch(rb"-?\d+\.\d{3}", text) else b"%"
        else:
            return cell[0]
        spans = b"".join(re.findall(rb' table:number-[\w-]+="\d+"', cell[1]))
        start = b'<table:table-cell%b office:value-type="string">' % spans
        return start + b"<text:p>%b</text:p></table:table-cell>" % text

    stream = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as source, zipfile.ZipFile(stream, "w") as archive:
        for name in source.namelist():
            part = source.read(name)
            if name == "content.xml":
                part = re.sub(
                    rb'(?s)<table:table-cell( [^>]*value-type="(?:error|percentage)"[^>]*?)'
                    rb"(/>|>.*?</table:table-cell>)",
                    shown,
                    part,
                )
            archive.writestr(name, part)
    return stream.getvalue()
