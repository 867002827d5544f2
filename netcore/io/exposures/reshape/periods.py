"""Periods that stand outside a table's rows, and one name for each date in all files."""

import re
from collections.abc import Sequence
from dataclasses import replace
from datetime import date

import pandas as pd

from netcore.days import read_day
from netcore.io import headings
from netcore.io.cells.dates import is_period, period_in
from netcore.io.cells.sheet import Sheet
from netcore.io.exposures.ids import Tables
from netcore.io.exposures.layout import Layout
from netcore.io.exposures.reshape.edit import only_columns, with_cells
from netcore.io.reading import Reading

_YEARS = "year jahr annee an ano anno jaar ar rok"
_MONTHS = "month monat mois mes mese maand manad"
_QUARTERS = "quarter qtr q quartal trimestre kwartaal kvartal"
_NOT_THE_PERIOD = re.compile(
    r"(?i)print|creat|generat|updat|extract|prepar|submit|version|regulation|erstellt|gedruckt"
    r"|imprim|[ée]dit[ée]|stampa|aggiorn|actualiz|matur|\brates?\b"
    r"|publi|issued|source|quelle|fuente|fonte|deadline|\bdue\b|\bsince\b|revis|\bnotes?\b"
    r"|export(ed|iert|é|ado| date)|download|retriev|accessed|\bsaved\b|\brun (on|at|date)\b"
    r"|abgerufen|téléchargé|descargad|scaricat|esportat"
)


def named_period(table: Sheet) -> str:
    """From the sheet's name, else the file's, else the titles."""
    file = re.sub(r"\.\w+$", "", table.file)
    return period_in(table.name) or period_in(file) or titled_period(table)


def titled_period(table: Sheet) -> str:
    return period_of(table.titles)


def period_of(titles: Sequence[str]) -> str:
    """The one period that the titles name, as written."""
    pairs = zip(("", *titles), titles, strict=False)
    found = {
        period_in(title)
        for before, title in pairs
        if not _NOT_THE_PERIOD.search(title if period_in(title) != title else before)
    } - {""}
    return found.pop() if len(found) == 1 else ""


def dated_by_content(layout: Layout, reading: Reading) -> Layout:
    """Where a bank has several rows, the one column of dates that tells them apart dates them."""
    if layout.kind != "nodes" or layout.across or "period" in {*layout.columns, *reading.mapping}:
        return layout
    table = layout.sheet
    columns = dict(layout.columns)
    free = [i for i in table.cells.columns if i not in columns.values()]
    if columns["id"] == 0 and 1 in free and _holds_dates(table, 0) and "id" not in reading.mapping:
        columns["id"] = 1  # the first column was only taken for the banks for want of a heading
        free[0] = 0
    ids = table.cells[columns["id"]]
    ids = ids[ids != ""]
    if not ids.duplicated().any():
        return layout

    def tells_apart(column: int) -> bool:
        dates = table.cells[column].mask(table.cells[column] == "").ffill()
        return (
            pd.concat([ids, dates[ids.index]], axis=1).duplicated().sum() < ids.duplicated().sum()
        )

    dated = [i for i in free if _holds_dates(table, i) and tells_apart(i)]
    dated = [i for i in dated if not _NOT_THE_PERIOD.search(table.headings[i])]
    return replace(layout, columns=columns | {"period": dated[0]}) if len(dated) == 1 else layout


def _holds_dates(table: Sheet, column: int) -> bool:
    """Five digits could be one of Excel's days, but are more often an amount or a code."""
    cells = [cell for cell in table.cells[column].head(50) if cell]
    dates = [cell for cell in cells if is_period(cell) and not re.fullmatch(r"\d{5}(\.0)?", cell)]
    return len(dates) > 0.8 * len(cells)


def with_year(layout: Layout) -> Layout:
    """A column of years and one of months or quarters are one period."""
    table = layout.sheet
    words = [headings.plain(heading) for heading in table.headings]
    year, month, quarter = (
        next((i for i, word in enumerate(words) if word in names.split()), None)
        for names in (_YEARS, _MONTHS, _QUARTERS)
    )
    part = quarter if month is None else month
    if (
        year is None
        or part is None
        or layout.columns.get("period", year) not in (year, month, quarter)
    ):
        return layout
    years, parts = (
        table.cells[i].mask(table.cells[i] == "").ffill().fillna("") for i in (year, part)
    )
    if parts.str.contains(r"\d{4}").any():
        periods = parts
    elif month is None:
        roman = {"I": "1", "II": "2", "III": "3", "IV": "4"}
        periods = years + "Q" + parts.replace(roman).str.extract("([1-4])")[0].fillna(parts)
    else:
        periods = (years + "-" + parts).where(parts.str.fullmatch(r"[Mm]?\d+"), parts + " " + years)
    kept = [i for i in table.cells.columns if i == part or i not in (year, month, quarter)]
    columns = {r: kept.index(i) for r, i in layout.columns.items() if i in kept}
    return replace(
        layout,
        sheet=only_columns(with_cells(table, part, periods), kept),
        columns=columns | {"period": kept.index(part)},
        across=[kept.index(i) for i in layout.across if i in kept],
    )


def on_one_calendar(parts: list[Tables]) -> list[Tables]:
    """31 December is 2024Q4 among quarters and 2024-12 among months. The exposures decide."""
    labels: dict[str, set[str]] = {}
    for name, table in (item for part in parts for item in part.items()):
        if "period" in table:
            labels.setdefault(name, set()).update(table["period"].dropna().unique())
    ends = {label: end for found in labels.values() for label in found if (end := _end(label))}
    own = [label for label in labels.get("exposures", ()) if label in ends]
    if not own:
        return parts
    length = max(len(label) for label in own)  # a year has 4, a quarter 6, a month 7, a day 10
    names = {label: _written(end, length) or label for label, end in ends.items()}
    names = {old: new for old, new in names.items() if old != new}

    def dated(table: pd.DataFrame) -> pd.DataFrame:
        return table.assign(period=table["period"].replace(names)) if "period" in table else table

    return [{name: dated(t) for name, t in part.items()} for part in parts] if names else parts


def _end(label: str) -> date | None:
    if re.fullmatch(r"\d{4}(Q[1-4])?", label):
        return read_day(f"{label[:4]}-{3 * int(label[5:] or 4)}", True)
    return read_day(label, True) if re.fullmatch(r"\d{4}(-\d\d){1,2}", label) else None


def _written(end: date, length: int) -> str:
    """Empty if no period of that length ends on the day."""
    forms = {4: f"{end.year}", 6: f"{end.year}Q{(end.month + 2) // 3}"}
    label = forms.get(length, end.isoformat()[:length])
    return label if _end(label) == end else ""
