"""Footnote marks that were typed into a cell. Beta¹ is Beta, unless the files tell them apart."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

import pandas as pd

from netcore.errors import listed
from netcore.io.cells.numbers import looks_numeric
from netcore.io.cells.sheet import Sheet
from netcore.io.headings import candidates
from netcore.io.reading import KEEP, Reading, ask
from netcore.io.report import Report

_RAISED = "[⁰¹²³⁴⁵⁶⁷⁸⁹ᵃᵇᶜᵈᵉᶠ]"
_SIGN = rf"[*∗†‡]+|⁽?{_RAISED}+(?:[,˒] ?{_RAISED}+)*[⁾)]?"
# "(m)" and "(k)" are units, and "(2024)" is a year.
_BRACKETED = r"\((?:[1-9][0-9]?|[a-h])\)"
_MARK = rf"{_SIGN}|\((?:{_SIGN})\)|{_BRACKETED}|\[(?:[1-9][0-9]?|[a-h]|[Nn]ote [0-9]+)\]"
_SPACED = r"[1-9][0-9]?/|[1-9a-h]\)"
_MARKS = rf"(?: ?(?:{_MARK})| (?:{_SPACED}))+"
# A heading's unit may follow its mark.
_UNIT = r"(?: \([^()]*\))?"
_MARKED = re.compile(rf"(.+?)({_MARKS}|(?<=[^\W\d])[1-9]\))({_UNIT})")
_MAY_BE_MARKED = rf".(?:{_MARK}|[1-9]\)| (?:{_SPACED})){_UNIT}$"
_LEGEND = re.compile(rf"(?:{_MARK}|{_SPACED}|[1-9](?=[. ]+[^\W\d]))")
_LONGEST = 150


@dataclass(frozen=True)
class _Marked:
    bare: str
    mark: str

    @property
    def may_be_a_name(self) -> bool:
        """Brackets also number banks of one name."""
        return bool(re.fullmatch(r"[(\[]\w+[)\]]", self.mark))


def without_marks(sheets: Sequence[Sheet], reading: Reading, report: Report) -> list[Sheet]:
    """All of an import's sheets at once, so that a name is read alike in each."""
    marked = _marked(sheets)
    for text in _chosen(reading) & set(marked):
        del marked[text]
    if not marked:
        return list(sheets)
    signs = {_sign(found.mark) for found in marked.values()}
    legends = [_legend(sheet, signs) for sheet in sheets]
    explained = {_sign(text) for legend in legends for text in legend.values()}
    bare = _safe_to_drop(marked, sheets, explained)
    return [
        _rewritten(_with_notes(sheet, legend), bare, report)
        for sheet, legend in zip(sheets, legends, strict=True)
    ]


def _marked(sheets: Iterable[Sheet]) -> dict[str, _Marked]:
    marked = {}
    for values in (values for sheet in sheets for _, values in sheet.cells.items()):
        texts = pd.Series(values.unique(), dtype="str")
        for text in texts[texts.str.contains(_MAY_BE_MARKED)]:
            if found := _split(text):
                marked[text] = found
    return marked


def _split(text: str) -> _Marked | None:
    if len(text) > _LONGEST or not (parts := _MARKED.fullmatch(text)):
        return None
    name, mark, unit = parts.groups()
    if name.count("(") > name.count(")") or re.search(r"[*∗†‡/+=]$", name):
        return None  # "Fund (class 1)", or a formula such as "(a)/(b)"
    if re.search(r"\b10$", name) and mark in ("³", "⁶", "⁹") and text != f"10{mark}":
        return None  # "EUR 10⁶"
    return _Marked(name.strip() + unit, mark.strip())


def _chosen(reading: Reading) -> set[str]:
    """Whatever the user has named in a choice stays as she wrote it."""
    pairs = (*reading.column, *reading.same, *reading.where, *reading.unit_of)
    sides = {side.strip() for pair in pairs for side in pair.split("=")}
    return sides | {*reading.keep, *reading.leave_out, *reading.add_up}


def _sign(text: str) -> str:
    """The mark that a text starts with, without its brackets."""
    found = _LEGEND.match(text)
    return found[0].strip("()[]/⁽⁾") if found else ""


def _legend(sheet: Sheet, signs: set[str]) -> dict[int, str]:
    """The last rows, where they explain a mark: "1) Provisional", in one cell or two."""
    legend = {}
    last = sheet.cells.iloc[1:].tail(30)
    for row, cells in zip(last.index[::-1], last.to_numpy()[::-1], strict=True):
        texts = [cell for cell in cells if cell]
        if len(texts) > 2 or any(map(looks_numeric, texts[1:])):
            break
        if texts and _sign(texts[0]) in signs and " " in " ".join(texts):
            legend[row] = " ".join(texts)
    return legend


def _with_notes(sheet: Sheet, legend: dict[int, str]) -> Sheet:
    """A legend is called a note, lest it be taken for a bank of which nothing is known."""
    if not legend:
        return sheet
    cells = sheet.cells.copy()
    cells.loc[list(legend)] = ""
    cells.loc[list(legend), 0] = [f"Note: {text}" for text in legend.values()]
    return replace(sheet, cells=cells)


def _safe_to_drop(
    marked: dict[str, _Marked], sheets: Sequence[Sheet], explained: set[str]
) -> dict[str, str]:
    """Each text whose mark is a footnote's, and what is left of it."""
    stem = {text: found.bare for text, found in marked.items()}
    stem |= {bare: bare for bare in stem.values() if bare not in stem}
    spellings = defaultdict(set)
    apart: set[str] = set()
    headings: set[str] = set()
    for sheet in sheets:
        found = _occurrences(sheet, stem)
        for text in found["text"].unique():
            spellings[stem[text]].add(text)
        apart.update(_told_apart(sheet, found))
        headings.update(_heading_row(sheet))
    bare = {}
    for text, one in marked.items():
        if one.bare in apart:
            continue
        if one.may_be_a_name and _sign(one.mark) not in explained:
            others = spellings[one.bare] - {text}
            is_no_name = one.bare in headings or looks_numeric(one.bare)
            if others != {one.bare} and (others or not is_no_name):
                continue
        bare[text] = one.bare
    return bare


def _occurrences(sheet: Sheet, stem: dict[str, str]) -> pd.DataFrame:
    parts = [
        values[values.isin(list(stem))].rename("text").to_frame().assign(column=column)
        for column, values in sheet.cells.items()
    ]
    found = pd.concat(parts).rename_axis("row").reset_index()
    return found.assign(stem=found["text"].map(stem))


def _told_apart(sheet: Sheet, found: pd.DataFrame) -> Iterator[str]:
    """Two spellings are two things if they share a row, or each has a row in a table of banks."""
    found = found[found.groupby("stem")["text"].transform("nunique") > 1]
    if found.empty:
        return
    head = _heading_row(sheet)
    has_parties = candidates("lender", head) and candidates("borrower", head)
    names = found[~found["stem"].isin([s for s in found["stem"].unique() if looks_numeric(s)])]
    in_a_row = names.groupby(["row", "stem"])["text"].nunique()
    yield from in_a_row[in_a_row > 1].index.get_level_values("stem")
    if has_parties or not candidates("capital", head):
        return
    found = pd.concat([names, found[found["column"] == 0]]).drop_duplicates()
    period = candidates("period", head)
    found["period"] = sheet.cells[period[0]][found["row"]].to_numpy() if period else ""
    in_a_column = found.groupby(["column", "period", "stem"])["text"].nunique()
    yield from in_a_column[in_a_column > 1].index.get_level_values("stem")


def _heading_row(sheet: Sheet) -> list[str]:
    """The first row that names a party, an amount or capital."""
    for row in sheet.top[:20]:
        bare = [found.bare if (found := _split(cell)) else cell for cell in row]
        if sum(map(bool, row)) > 1 and any(
            candidates(role, bare) for role in ("borrower", "amount", "capital")
        ):
            return bare
    return []


def _rewritten(sheet: Sheet, bare: dict[str, str], report: Report) -> Sheet:
    hit = sheet.cells.isin(list(bare))
    rows, columns = hit.to_numpy(dtype=bool).nonzero()
    if not len(rows):
        return sheet
    cells = sheet.cells.copy()
    for column in cells.columns[hit.any()]:
        cells[column] = cells[column].mask(hit[column], cells[column][hit[column]].map(bare))
    texts = dict.fromkeys(sheet.cells.iat[at] for at in zip(rows[:50], columns, strict=False))
    report.add(
        "footnote marks",
        f"{sheet.place} has footnote marks.",
        f"Read {listed([f'“{text}” as “{bare[text]}”' for text in texts], 4)}. If a mark is part "
        f"of a name, choose {ask(KEEP, 'NAME')}.",
        len(rows),
        sheet.where(sheet.cells.index[rows[0]], columns[0]),
    )
    return replace(sheet, cells=cells)
