"""A table of an answer as a file, the same whether it is downloaded or written by a command."""

from collections.abc import Iterable
from dataclasses import replace
from typing import BinaryIO

import pandas as pd

from netcore.analyses.answer import Answer, Detail
from netcore.io.sheets import write_workbook

Settings = Iterable[tuple[str, str]]


def with_basis(answer: Answer[object], name: str) -> pd.DataFrame:
    """A CSV has nowhere but a column to say that its figures are estimated or assumed."""
    rows = answer.tables[name].in_full().copy(deep=False)
    if provenance := answer.provenance_of(name):
        rows.insert(rows.shape[1], "basis", provenance.basis, allow_duplicates=True)
    return rows


def with_notes(answer: Answer[Detail], notes: Iterable[str]) -> Answer[Detail]:
    """A file is read apart from the page or the command that said them."""
    return replace(answer, caveats=(*notes, *answer.caveats))


def caveats_of(answer: Answer[object], name: str) -> list[str]:
    """The answer's inputs and caveats, and the table's note unless it is about a part not filed."""
    table = answer.tables[name]
    caveats = [*filter(None, [answer.inputs]), *answer.caveats, *table.file_caveats]
    if table.note and table.whole is None and table.note not in caveats:
        caveats.append(table.note)
    return caveats


def write_table_workbook(
    file: BinaryIO,
    answer: Answer[object],
    name: str,
    sheet: dict[str, pd.DataFrame],
    settings: Settings,
) -> None:
    """The sheet, and beside it the finding, what it rests on, the settings and the caveats."""
    write_workbook(file, sheet, about_table(answer, name, settings))


def about_table(answer: Answer[object], name: str, settings: Settings) -> list[tuple[str, str]]:
    provenance = answer.provenance_of(name)
    about = provenance.rows() if provenance else []
    about += settings
    if answer.sentence:
        about.append(("Finding", answer.sentence))
    about += [("Note", caveat) for caveat in caveats_of(answer, name)]
    return about
