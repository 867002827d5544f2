"""A workbook's values, changed in place to what its reader sees."""

from collections import defaultdict

from netcore.errors import Way
from netcore.io.cells.sheet import letter_of
from netcore.io.cells.xlsx import Package
from netcore.io.reading import Reading
from netcore.io.report import Report


def as_seen(
    rows: list[list], package: Package, title: str, place: str, reading: Reading, report: Report
) -> None:
    def filled(row: int, column: int) -> bool:
        return 0 <= row < len(rows) and column < len(rows[row]) and rows[row][column] != ""

    def tell(kind: str, cells: list[tuple[int, int]], action: str, *ways: Way) -> None:
        if cells:
            first = f"{letter_of(cells[0][1])}{cells[0][0] + 1}"
            message = f"{place} has {kind}, the first at {first}."
            report.add(kind, message, action, len(cells), f"{place}, cell {first}", ways)

    broken = defaultdict(list)
    for (row, column), text in package.broken(title).items():
        if row < len(rows) and column < len(rows[row]):
            broken[column].append((row, text))
    for column, errors in broken.items():
        words = sum(isinstance(r[column], str) and r[column][:1].isalpha() for r in rows)
        figures = sum(isinstance(r[column], int | float) for r in rows)
        # Among names an error stays blank, or it would become a bank.
        if not figures and words > len(errors):
            tell("broken cells", [(row, column) for row, _ in errors], "Read as blank.")
            continue
        for row, text in errors:
            rows[row][column] = text

    for (row, column), style in package.styled(title, list(package.formats)):
        if filled(row, column) and type(rows[row][column]) in (int, float):
            rows[row][column] = package.formats[style].show(rows[row][column])

    gone = []
    if reading.struck_out != "keep":
        gone = [cell for cell, _ in package.styled(title, package.struck) if filled(*cell)]
        tell("struck-out cells", gone, "Left out.", Way("Keep them", "struck_out", "keep"))
    hidden_rows, hidden_columns = package.hidden(title)
    width = len(rows[0]) if rows else 0
    cells = {(r, c) for r in hidden_rows if r < len(rows) for c in range(width)}
    cells |= {(r, c) for c in hidden_columns if c < width for r in range(len(rows))}
    hidden = sorted(cell for cell in cells if filled(*cell))
    if reading.hidden_rows == "drop":
        tell("hidden rows or columns", hidden, "Left out, as asked.")
        gone += hidden
    else:
        way = Way("Leave them out", "hidden_rows", "drop")
        tell("hidden rows or columns", hidden, "Kept, as a filter may hide them.", way)
    for row, column in gone:
        rows[row][column] = ""
