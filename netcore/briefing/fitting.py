"""How much room text takes, in points. The reader's fonts are unknown, so these err on the wide."""

import re
import unicodedata
from collections.abc import Callable, Sequence
from functools import lru_cache

import numpy as np

from netcore.analyses.briefing.document import Listing

_TALL_LEADING = 1.5
_LEADING = 1.22
"""The height of a line, as a multiple of the font's size."""
CELL_MARGIN = 4.0
BOLD = 1.07
"""How much wider bold text is."""
_INDENT = 10.0


def width_of(text: str, size: float) -> float:
    return size * sum(map(_em, text))


@lru_cache(maxsize=4096)
def _em(letter: str) -> float:
    """Close to Arial's widths, which is among the wider of the usual office fonts."""
    if unicodedata.east_asian_width(letter) in "WF" or letter in "MW@%—…":
        return 1.0
    if letter in " iljtfI.,:;'’!|/":
        return 0.28
    if letter in "r-()":
        return 0.34
    if letter in "mw":
        return 0.8
    return 0.7 if letter.isupper() or letter == "&" else 0.56


def leading_of(text: str) -> float:
    """Chinese, Japanese and Korean fonts have taller lines."""
    is_tall = not text.isascii() and any(unicodedata.east_asian_width(x) in "WF" for x in text)
    return _TALL_LEADING if is_tall else _LEADING


def words_of(text: str) -> list[str]:
    """The pieces between which a line may break, each with the spaces after it."""
    return re.findall(r"[^ -]*-+ *|[^ -]+ *", text)


def wrapped(text: str, room: float, measure: Callable[[str], float]) -> list[str]:
    """Lines no wider than `room`. A word that is too long, as in Chinese, breaks anywhere."""
    lines = []
    for paragraph in text.split("\n"):
        line = ""
        for word in words_of(paragraph):
            pieces = [word] if measure(word.rstrip()) <= room else list(word)
            for piece in pieces:
                if line and measure((line + piece).rstrip()) > room:
                    lines.append(line.rstrip())
                    line = ""
                line += piece
        lines.append(line.rstrip())
    return lines


def lines_of(text: str, room: float, size: float) -> list[str]:
    return wrapped(text, room, lambda line: width_of(line, size))


def parted(text: str, first_lines: list[str]) -> tuple[str, str]:
    """The text as far as these lines of it go, and the rest."""
    end = 0
    for line in first_lines:
        end = text.index(line, end) + len(line)
    return text[:end], text[end:].lstrip()


def height_of(text: str, room: float, size: float) -> float:
    return len(lines_of(text, room, size)) * size * leading_of(text) if text else 0.0


def indents_of(figures: Sequence[bool]) -> list[float]:
    """Text that follows a column of figures is moved away from them."""
    before = (False, *figures)
    return [_INDENT if a and not b else 0 for a, b in zip(before, figures, strict=False)]


def columns_of(listing: Listing, room: float, sizes: Sequence[float]) -> tuple[float, list[float]]:
    """The largest of the `sizes` at which no word or figure breaks, and the columns' widths."""
    needs = np.array([_needs(listing, column) for column in range(len(listing.headings))])
    margins = 2 * CELL_MARGIN + 1 + np.array(indents_of(listing.figures))
    inner = room - margins.sum()
    size = next((size for size in sizes if needs[:, 0].sum() * size <= inner), sizes[-1])
    # Every column's first need is met before any column's second, and so on.
    widths = np.array([np.interp(inner / size, needs.sum(axis=0), need) for need in needs])
    return size, (widths * inner / widths.sum() + margins).tolist()


def _needs(listing: Listing, column: int) -> list[float]:
    """At a size of 1: for whole words, for cells on one line, and for the heading on one too."""
    heading = listing.headings[column]
    cells = [row[column] for row in listing.cells]
    words = [word for cell in cells for word in cell.split()]
    widest_cell = max((width_of(cell, 1) for cell in cells), default=0)
    widest_word = max((width_of(word, 1) for word in words), default=0)
    in_heading = BOLD * max((width_of(word, 1) for word in heading.split()), default=1)
    in_cells = widest_cell if listing.figures[column] else max(widest_word, widest_cell / 3)
    least = max(in_heading, min(in_cells, 11))
    name, bracket, unit = heading.partition(" (")
    halves = max(width_of(name, 1), width_of(bracket + unit, 1))
    if not bracket:
        halves /= 1.7
    enough = max(least, min(widest_cell, 45), BOLD * halves)
    return [least, enough, max(enough, BOLD * width_of(heading, 1))]
