"""Spreadsheet errors where names should be."""

import re
from dataclasses import replace

from netcore.errors import InputError
from netcore.io.cells.numbers import without_broken_names
from netcore.io.exposures.layout import Layout
from netcore.io.reading import Reading
from netcore.io.report import Report

_NAMING = ("lender", "borrower", "id", "buyer", "seller", "reference", "layer", "period")


def with_sound_names(layout: Layout, reading: Reading, report: Report) -> Layout:
    sheet = layout.sheet
    for i in layout.across:
        if re.fullmatch(r"#[A-Z/0]+[!?]", sheet.headings[i]):
            raise InputError(
                f"{sheet.place} has the error {sheet.headings[i]} as the heading of column "
                f"{sheet.letter(i)}. Mend it."
            )
    columns = [i for role, i in layout.columns.items() if role in _NAMING]
    return replace(layout, sheet=without_broken_names(sheet, columns, reading, report))
