"""Several tables on one sheet, side by side or one under another."""

import re
from collections.abc import Callable
from itertools import pairwise

import numpy as np

from netcore.io.cells.dates import is_period
from netcore.io.cells.sheet import Sheet
from netcore.io.exposures.content import is_figure
from netcore.io.exposures.layout import Layout
from netcore.io.exposures.reshape.banks import table_of
from netcore.io.exposures.reshape.edit import has_figures, is_return, number_of, only_columns
from netcore.io.headings import LINK_ROLES, NODE_ROLES, assign

Find = Callable[[Sheet], list[Layout]]
_MOST_BLOCKS = 500


def side_by_side(sheet: Sheet, find: Find) -> list[Sheet]:
    """Blank columns part tables only if what stands on each side is a table by itself."""
    width = sheet.cells.shape[1]
    numbers = [number_of(sheet.letter(i)) for i in range(width)]
    cuts = [0, *(i for i in range(1, width) if numbers[i] > numbers[i - 1] + 1), width]
    spans = [range(a, b) for a, b in pairwise(cuts) if b - a > 1]
    if len(spans) < 2:
        return [sheet]
    pieces = [only_columns(sheet, span) for span in spans]
    pieces = [piece.rows((piece.cells != "").any(axis=1)) for piece in pieces]
    return pieces if all(_stands_alone(find(piece)) for piece in pieces) else [sheet]


def _stands_alone(layouts: list[Layout]) -> bool:
    if not layouts:
        return False
    layout = layouts[0]
    if layout.kind == "nodes":
        ids = layout.sheet.cells[layout.columns["id"]].head(20)
        return not all(map(is_figure, ids))
    return bool(layout.across) or "amount" in layout.columns


def stacked(sheet: Sheet, find: Find) -> list[Sheet]:
    """A table begins at a row of headings that follows figures, and takes the titles above it."""
    cells = sheet.cells
    has_digit = np.zeros(len(cells), dtype=bool)
    for i in reversed(cells.columns):
        has_digit[~has_digit] = cells[i][~has_digit].str.fullmatch(_FIGURE).to_numpy(bool)
    after_gap = np.diff(cells.index, prepend=0) > 1
    after_figures = ~has_digit & np.r_[False, has_digit[:-1]]
    possible = np.flatnonzero((after_gap | after_figures) & (np.cumsum(has_digit) > has_digit))
    cuts = [0]
    for start in possible[:_MOST_BLOCKS]:
        piece = _piece(sheet, start, start + 60)
        before = _piece(sheet, cuts[-1], start)
        begins = _begins_table(piece, find) and any(map(has_figures, before.top)) and find(before)
        if begins or (after_gap[start] and _lists_their_banks(piece, before, find)):
            cuts.append(int(start))
    if len(cuts) == 1:
        return [sheet]
    return [_piece(sheet, a, b, trim=True) for a, b in pairwise([*cuts, len(cells)])]


_FIGURE = r"[-+(€$£ ]*[0-9][0-9.,' ]*(?:[eE][-+]?[0-9]+)?[)%]?(?: ?[A-Z€$£]{3}.{0,4}| ?[€$£])?"


def _piece(sheet: Sheet, start: int, stop: int, trim: bool = False) -> Sheet:
    kept = np.zeros(len(sheet.cells), dtype=bool)
    kept[start:stop] = True
    piece = sheet.rows(kept)
    if not trim:
        return piece
    return only_columns(piece, np.flatnonzero((piece.cells != "").any()).tolist())


def _begins_table(piece: Sheet, find: Find) -> bool:
    if has_figures(piece.top[0]):
        return False
    first_row = piece.top[0]
    if first_row[0] and sum(map(bool, first_row)) > 1 and not first_row[-1]:
        words = [word for cell in first_row[:20] for word in re.split(r"[\\/|:]", cell)]
        if not assign((*LINK_ROLES, *NODE_ROLES), words, {}) and not is_period(first_row[0]):
            return False  # a link whose amount is blank
    layouts = find(_piece(piece, 0, 60, trim=True))
    if not layouts or layouts[0].sheet.cells.empty:
        return False
    if layouts[0].guessed and not is_return(layouts[0]):
        return False
    first = layouts[0].sheet.cells.index[0]
    above = piece.cells[piece.cells.index < first].to_numpy().tolist()
    return not any(map(has_figures, above))


def _lists_their_banks(piece: Sheet, before: Sheet, find: Find) -> bool:
    """A narrower table of the same banks, with headings of its own, under the exposures."""
    if has_figures(piece.top[0]):
        return False
    piece = _piece(piece, 0, 60, trim=True)
    if piece.cells.shape[1] >= before.cells.shape[1]:
        return False
    rows = filter(has_figures, before.top)
    names = {cell for row in rows for cell in row[:4] if not is_figure(cell)}
    banks = table_of(piece, names)
    if banks is None or has_figures(banks.sheet.titles):
        return False
    return any(x.kind in ("links", "matrix") and not x.guessed for x in find(before))
