"""A briefing, whatever its format. It holds every word, so a writer only lays it out."""

from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass, field
from typing import Literal, TypeAlias

import pandas as pd

from netcore.analyses.briefing.drawings import Drawing


@dataclass(frozen=True)
class Words:
    """A paragraph. "own" is the supervisor's text, whose line breaks are kept."""

    text: str
    kind: Literal["plain", "caveat", "own", "command"] = "plain"


@dataclass(frozen=True, eq=False)
class Listing:
    """A table. `cells` are what a reader is shown: a few columns, and perhaps not every row.

    `figures` marks the columns that are set to the right. `whole` has every row and column
    unrounded, under its headings, for a workbook. `note` says what `cells` leave out.
    """

    title: str
    headings: tuple[str, ...]
    cells: tuple[tuple[str, ...], ...]
    figures: tuple[bool, ...]
    _: KW_ONLY
    whole: pd.DataFrame | None = None
    note: str = ""


Block: TypeAlias = Words | Listing | Drawing


@dataclass(frozen=True, eq=False)
class Point:
    """One finding, and so one slide, whose title is the `claim`: a single sentence.

    `subject` heads it in a document. `more` is what follows the claim. A claim that
    `is_conditional` holds only in the scenario that is its subject, so its slide's title has both.
    """

    subject: str
    claim: str
    _: KW_ONLY
    more: str = ""
    caveat: str = ""
    is_conditional: bool = False
    blocks: tuple[Block, ...] = ()


@dataclass(frozen=True, eq=False)
class Section:
    title: str
    points: tuple[Point, ...] = ()
    blocks: tuple[Block, ...] = ()


@dataclass(frozen=True, eq=False)
class Document:
    """`summary` is the first page, which stands alone, and whose points have no blocks.

    `marking` goes on every page and slide, and so does `basis`, which says whether the data are
    reported, estimated or synthetic. `foreword` is the supervisor's own text. `record` holds what
    is needed to get the same figures again, and closes the annex. `labels` are the few words that
    a layout needs of its own.
    """

    title: str
    subtitle: str
    _: KW_ONLY
    marking: str = ""
    basis: str = ""
    foreword: str = ""
    summary: tuple[Point, ...] = ()
    sections: tuple[Section, ...] = ()
    annex: tuple[Section, ...] = ()
    record: tuple[tuple[str, str], ...] = ()
    labels: Mapping[str, str] = field(default_factory=lambda: LABELS)


LABELS: Mapping[str, str] = {
    "summary": "Main findings",
    "foreword": "From the supervisor",
    "annex": "Annex",
    "record": "Data and settings",
    "figure": "Figure",
    "table": "Table",
    "caveat": "Caveat",
    "continued": "continued",
}
