"""The four shapes of BIS file, a few megabytes at a time, as tables with codes for headings."""

import re
from collections.abc import Iterator

import pandas as pd

from netcore.io.cells import text
from netcore.io.cells.batches import text_batches
from netcore.io.cells.dates import is_period
from netcore.io.cells.files import File
from netcore.io.cells.sheet import Sheet
from netcore.io.reading import Reading
from netcore.io.report import Report

Source = File | Sheet
_BLOCK_BYTES = 4 * 2**20
_KEPT = re.compile(
    "L_.*|CBS_.*|REM_MATURITY|CURR_TYPE_BOOK|SERIES|KEY|TIME_PERIOD|OBS_(VALUE|STATUS|CONF)"
    "|UNIT_MULT"
)
_SYNONYMS = {"UNIT MULTIPLIER": "UNIT_MULT", "SERIES": "KEY"}


def codes_of(cells: list[str]) -> list[str]:
    """`L_REP_CTY:Reporting country` is `L_REP_CTY`."""
    codes = [
        cell.strip().upper() if is_period(cell.strip()) else cell.split(":")[0].strip().upper()
        for cell in cells
    ]
    if "L REP CTY" in codes:  # as some tools show L_REP_CTY
        codes = [x if is_period(x) or x in _SYNONYMS else x.replace(" ", "_") for x in codes]
    return [_SYNONYMS.get(code, code) for code in codes]


def header_of(source: Source) -> tuple[int, list[str]] | None:
    """The position and the codes of the row of headings, if the source is from the BIS."""
    rows = source.top if isinstance(source, Sheet) else _first_rows(source, Reading(), Report())[2]
    for position, cells in enumerate(rows):
        if not any(
            cell.strip().upper().startswith(("FREQ", "L_REP_CTY", "L REP CTY")) for cell in cells
        ):
            continue
        codes = codes_of(cells)
        is_long = "OBS_VALUE" in codes
        is_keyed = "KEY" in codes and is_period(codes[-1])
        is_wide = "L_REP_CTY" in codes and any(map(is_period, codes))
        if {"FREQ", "L_REP_CTY"} & set(codes) and (is_long or is_keyed or is_wide):
            return position, codes
    return None


def chunks(source: Source, reading: Reading, report: Report) -> Iterator[tuple[Sheet, float]]:
    """Parts of the table, each with the share of the file that has been read."""
    position, codes = header_of(source) or (0, [])
    kept = [
        i
        for i, code in enumerate(codes)
        if (_KEPT.fullmatch(code) or is_period(code)) and code not in codes[:i]
    ]
    names = tuple(codes[i] for i in kept)
    if isinstance(source, Sheet):
        cells = source.below(position).cells[kept].set_axis(range(len(kept)), axis=1)
        typed = None if source.typed is None else source.typed[kept].set_axis(cells.columns, axis=1)
        yield Sheet(source.file, source.name, cells, typed, source.separator, names), 1.0
        return
    encoding, separator, _ = _first_rows(source, reading, report)
    row = position + 2
    for table, done in _batches(source, encoding, separator, position + 1, len(codes), kept):
        cells = table.set_axis(range(len(kept)), axis=1).set_axis(range(row, row + len(table)))
        row += len(table)
        yield Sheet(source.name, "", cells, None, separator, names), done


def _first_rows(file: File, reading: Reading, report: Report) -> tuple[str, str, list[list[str]]]:
    head = file.head()
    encoding = text.encoding_of(head, file.name, reading.encoding, report)
    start = head.decode(encoding, "ignore")
    separator = text.separator_of(start)
    return encoding, separator, text.first_rows(start, separator, 60)


def _batches(
    file: File, encoding: str, separator: str, skipped: int, width: int, kept: list[int]
) -> Iterator[tuple[pd.DataFrame, float]]:
    # Only codes and figures are kept, so any one-byte code page can pass for UTF-8.
    if "16" not in encoding and "32" not in encoding:
        encoding = "utf8" if "utf" in encoding else "latin-1"
    batches = text_batches(
        file,
        encoding=encoding,
        separator=separator,
        skipped=skipped,
        width=width,
        kept=kept,
        block_bytes=_BLOCK_BYTES,
        is_harmless=_is_note,
    )
    for batch, done in batches:
        yield batch.to_pandas(), done


def _is_note(row: str, cells: int) -> bool:
    return cells <= 2 and not re.match(r'"?(Q|dataflow|BIS)\W', row)
