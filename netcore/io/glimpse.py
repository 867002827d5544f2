"""The cells of a sheet that are worth a look, each with how it was understood."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from netcore.io.cells.numbers import looks_numeric
from netcore.io.cells.sheet import Sheet
from netcore.io.exposures.importer import Understood
from netcore.io.report import Mark

_ROWS = 10
_COLUMNS = 10
_WHOLE = (30, 14)
"""A sheet with no more rows, or columns, than this shows them all."""
_MOST_MARKED = 6
_MOST_DOUBTED = 12
_LONGEST = 80
Address = tuple[int, str]
"""A row, and a column's letter or, for the whole row, nothing."""


@dataclass(frozen=True)
class Cell:
    """`meaning` is a column's role, a mark such as "total", "heading", or nothing."""

    text: str
    meaning: str
    doubted: bool


@dataclass(frozen=True)
class Line:
    """`skipped` counts the filled rows between this one and the last that is shown."""

    number: int
    cells: tuple[Cell, ...]
    mark: str
    skipped: int


@dataclass(frozen=True)
class Glimpse:
    """`roles` and `headings` go by letter. `size` is that of the whole sheet."""

    place: str
    label: str
    kinds: tuple[str, ...]
    letters: tuple[str, ...]
    roles: dict[str, str]
    headings: dict[str, str]
    lines: tuple[Line, ...]
    size: tuple[int, int]

    @property
    def is_doubted(self) -> bool:
        return any(cell.doubted for line in self.lines for cell in line.cells)


def glimpse(
    sheet: Sheet, tables: Sequence[Understood], marks: Sequence[Mark], doubts: Iterable[str]
) -> Glimpse:
    """`doubts` are texts that may name cells of this sheet."""
    tables = [table for table in tables if table.place == sheet.place]
    marks = [mark for mark in marks if mark.place == sheet.place]
    doubted = [address for text in doubts for address in _named(text, sheet)][:_MOST_DOUBTED]
    roles = {letter: role for table in tables[::-1] for letter, role in table.letters.items()}
    for mark in marks:
        if not mark.rows and mark.meaning != "doubt":
            roles |= dict.fromkeys(mark.letters, mark.meaning)
    letters = {sheet.letter(i): i for i in _columns(sheet, roles, marks, doubted)}
    marked = [(mark, frozenset(mark.rows)) for mark in marks]
    lines = []
    last = -1
    for position in _rows(sheet, tables, marks, doubted):
        row = int(sheet.cells.index[position])
        texts = sheet.cells.iloc[position].tolist()
        here = [mark for mark, rows in marked if not rows or row in rows]
        cells = tuple(
            _cell(texts[i], (row, letter), tables, here, doubted) for letter, i in letters.items()
        )
        whole = [m.meaning for m in here if m.rows and not m.letters and m.meaning != "doubt"]
        lines.append(Line(row, cells, whole[-1] if whole else "", position - last - 1))
        last = position
    return Glimpse(
        sheet.place,
        sheet.name or sheet.file,
        tuple(dict.fromkeys(table.kind for table in tables)),
        tuple(letters),
        roles,
        {letter: _heading(sheet, i, tables) for letter, i in letters.items()},
        tuple(lines),
        sheet.cells.shape,
    )


def wordiest_row(sheet: Sheet) -> list[str]:
    """The likeliest headings of a sheet that was not understood."""

    def words(row: list[str]) -> int:
        return sum(not looks_numeric(cell) for cell in row if cell)

    return max(sheet.top[:20], key=words)


def _named(text: str, sheet: Sheet) -> list[Address]:
    place = r"(?<![\w-])" + re.escape(sheet.place)
    cells = re.findall(place + r",? cells? ([A-Z]{1,3})(\d+)", text)
    rows = re.findall(place + r",? rows? (\d[\d,]*)", text)
    return [(int(row), letter) for letter, row in cells] + [
        (int(row.replace(",", "")), "") for row in rows
    ]


def _rows(
    sheet: Sheet, tables: list[Understood], marks: list[Mark], doubted: list[Address]
) -> list[int]:
    index = sheet.cells.index
    if len(index) <= _WHOLE[0]:
        return list(range(len(index)))
    shown = {*range(_ROWS), len(index) - 1}
    starts = [table.rows[0] for table in tables[:_MOST_MARKED]]
    for position in index.get_indexer([*starts, *(row for row, _ in doubted)]):
        if position >= 0:
            shown |= {position - 1, position, position + 1}
    for mark in marks[:_MOST_DOUBTED]:
        shown |= set(index.get_indexer(list(mark.rows[:_MOST_MARKED])))
    return sorted(int(position) for position in shown if 0 <= position < len(index))


def _columns(
    sheet: Sheet, roles: dict[str, str], marks: list[Mark], doubted: list[Address]
) -> list[int]:
    width = sheet.cells.shape[1]
    if width <= _WHOLE[1]:
        return list(range(width))
    wanted = {letter for _, letter in doubted}
    wanted |= {letter for mark in marks[:_MOST_DOUBTED] for letter in mark.letters[:_MOST_MARKED]}
    wanted |= set({role: letter for letter, role in roles.items()}.values())
    return [i for i in range(width) if i < _COLUMNS or i == width - 1 or sheet.letter(i) in wanted]


def _cell(
    text: str, address: Address, tables: list[Understood], marks: list[Mark], doubted: list[Address]
) -> Cell:
    row, letter = address
    meaning = _role(text, address, tables)
    is_doubted = address in doubted or (row, "") in doubted
    for mark in marks:
        if mark.letters and letter not in mark.letters:
            continue
        if mark.meaning == "doubt":
            is_doubted = True
        elif text:
            meaning = mark.meaning
    return Cell(text if len(text) <= _LONGEST else text[:_LONGEST] + "…", meaning, is_doubted)


def _role(text: str, address: Address, tables: list[Understood]) -> str:
    row, letter = address
    for table in tables:
        if table.rows[0] <= row <= table.rows[1] and letter in table.letters:
            return table.letters[letter]
    for table in tables:
        if row < table.rows[0] and text in table.headings:
            if table.kind == "matrix" and table.letters.get(letter) == "amount":
                return "lender" if "borrower" in table.letters.values() else "borrower"
            return "heading"
    return ""


def _heading(sheet: Sheet, column: int, tables: list[Understood]) -> str:
    if sheet.labels:  # Stata's names, whose labels may have served as the headings
        return sheet.top[0][column]
    if not tables:
        return wordiest_row(sheet)[column]
    known = {heading for table in tables for heading in table.headings}
    above = sheet.top[: sheet.cells.index.searchsorted(max(table.rows[0] for table in tables))]
    return next((row[column] for row in above if row[column] in known), "")
