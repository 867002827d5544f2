"""Finding a template on a sheet, by the codes of its columns or of its rows."""

import re
from dataclasses import dataclass

from netcore.io.cells.numbers import looks_numeric
from netcore.io.cells.sheet import Sheet
from netcore.io.corep import codes
from netcore.io.corep.filing import Unreadable

_NAMED = re.compile(r"(?<![A-Za-z0-9])C[ _]?(\d\d)(?:[._ ]?(\d\d))?(?!\d)", re.IGNORECASE)
_ALIASES = {"CA1": 1, "CA2": 2, "CA3": 3, "LE1": 27, "LE2": 28, "LE3": 29}
_ALONE = re.compile(r"[(\[{]?[cr]? ?0{0,2}(\d{2,3})(\.0)?[)\]}]?", re.IGNORECASE)
_BESIDE_LABEL = re.compile(r"^[(\[]?c?(\d{3,4})[)\]:]? |[ (\[]c?(\d{3,4})[)\]]?$", re.IGNORECASE)
_OF_C27 = {11, 15, 21, 35, 40, 50, 60, 70}
ROWS = {1: (10, 15, 20), 2: (10,), 3: (130, 140, 150, 160, 170, 180)}
_FIRST_LABEL = {1: "own funds", 2: "total risk exposure amount", 3: "total srep"}


@dataclass(frozen=True)
class Template:
    """`sheet` holds the rows of figures, and `above` the rows over them.

    For C 27 to C 29, `positions` gives the column of each code. For C 01 to C 03 it gives the
    position of each code's row, and `amounts` is their column.
    """

    number: int
    sheet: Sheet
    above: list[list[str]]
    positions: dict[int, int]
    amounts: int = 0


def code_in(cell: str) -> int:
    """0330, 330, c0330 and "Total (0330)" are all 330. Anything else is 0."""
    if found := _ALONE.fullmatch(cell):
        return int(found[1])
    if not looks_numeric(cell) and (found := _BESIDE_LABEL.search(cell)):
        return int(found[1] or found[2])
    return 0


def number_in(text: str) -> int | None:
    """The template that a name or a title names, or 0 for one that is not read."""
    if found := _NAMED.search(text):
        number = int(found[1])
        return number if number in (*ROWS, *codes.KEYS) and found[2] in (None, "00") else 0
    return next((n for alias, n in _ALIASES.items() if re.search(rf"\b{alias}\b", text)), None)


def template_on(sheet: Sheet) -> Template | None:
    titles = [cell for row in sheet.top[:8] for cell in row if re.search(r"\d\d\.\d\d|\(", cell)]
    numbers = map(number_in, (sheet.label, *titles))
    named = next((number for number in numbers if number is not None), None)
    if named == 0:
        return None
    if found := _by_columns(sheet, named):
        return found
    for number in ROWS:
        if named in (number, None) and (found := _by_rows(sheet, number, named is not None)):
            return found
    return None


def _by_columns(sheet: Sheet, named: int | None) -> Template | None:
    for position, cells in enumerate(sheet.top):
        found = [(code, column) for column, code in enumerate(map(code_in, cells)) if code]
        columns = dict(found)
        if {11, 21} <= set(columns) <= _OF_C27:
            number = 27
        elif 10 in columns and {330, 340} & set(columns) and _are_of_amounts(set(columns)):
            number = _claims_or_details(sheet, set(columns), named)
        else:
            continue
        body = sheet.below(position)
        first = min(columns)
        # Banks numbered 10, 20, 30 head a matrix in the same way.
        is_plain = named is None and cells[columns[first]] == str(first)
        if is_plain and not body.cells[columns[first]].str.fullmatch(codes.LEI.pattern).any():
            return None
        if len(columns) < len(found):
            raise Unreadable(f"has a column's code twice in '{sheet.label}'")
        return Template(number, body, sheet.top[: position + 1], columns)
    return None


def _are_of_amounts(found: set[int]) -> bool:
    return all(code % 10 == 0 and code <= 360 for code in found)


def _claims_or_details(sheet: Sheet, found: set[int], named: int | None) -> int:
    """Column 330 is the claim in C 28, and what is exempt in C 29."""
    if 360 in found:
        return 29
    if named in (28, 29):
        return named
    if 40 in found or 340 not in found:
        return 28
    raise Unreadable(f"does not say whether '{sheet.label}' is C 28.00 or C 29.00. Name it so")


def _by_rows(sheet: Sheet, number: int, is_named: bool) -> Template | None:
    """The codes are in the first column that has them. Many templates have a row 0010."""
    for column in range(min(sheet.cells.shape[1], 6)):
        found = [code_in(cells[column]) for cells in sheet.top]
        rows = {code: found.index(code) for code in ROWS[number] if code in found}
        if ROWS[number][0] not in rows or (number == 1 and len(rows) < 2):
            continue
        first = [cell.casefold() for cell in sheet.top[rows[ROWS[number][0]]]]
        if not is_named and not any(cell.startswith(_FIRST_LABEL[number]) for cell in first):
            continue
        if any(found.count(code) > 1 for code in rows):
            raise Unreadable(f"has a row's code twice in '{sheet.label}'. Give each bank a file")
        above = sheet.top[: next(i for i, code in enumerate(found) if code)]
        return Template(number, sheet, above, rows, _amounts(sheet, above, rows, column))
    return None


def _amounts(sheet: Sheet, above: list[list[str]], rows: dict[int, int], of_codes: int) -> int:
    """The column that is coded 0010, or else the only one with figures."""
    after = range(of_codes + 1, sheet.cells.shape[1])
    found = [column for column in after if any(code_in(row[column]) == 10 for row in above[-3:])]
    if not found:
        lines = [sheet.top[position] for position in rows.values()]
        labels = [i for i in after if any(re.search(r"[^\W\d]{4}", line[i]) for line in lines)]
        found = [i for i in after if i not in labels and any(line[i] for line in lines)]
        # The items' numbers, such as 1.1, stand before their labels.
        found = [column for column in found if column > min(labels, default=0)] or found
    if len(found) != 1:
        raise Unreadable(f"needs one column of amounts in '{sheet.label}', under the code 0010")
    return found[0]
