"""What changed, for the briefing: the tables in words, and a small chart of each measure."""

from dataclasses import dataclass

import pandas as pd

from netcore.analyses.answer import Table
from netcore.analyses.overview.changes import Changed

_WIDTH = 120
_HEIGHT = 26


@dataclass(frozen=True)
class Trend:
    """In the chart's own coordinates. A period whose figure is unknown breaks the line."""

    path: str
    marks: list[tuple[float, float]]


def trends_of(changed: Changed) -> tuple[str, dict[str, Trend]]:
    """The span of the charts in words, and a chart for each measure."""
    if changed.is_large:
        return "", {}
    answer = changed.trends()
    periods = answer.tables["trends"].rows.index
    if len(periods) < 2:
        return "", {}
    compared = changed.answer.detail.periods
    charts = {name: _trend(p.rows.iloc[:, 0], compared) for name, p in answer.pictures.items()}
    return f"{periods[0]} to {periods[-1]}", charts


def in_words(changed: Changed) -> dict[str, Table]:
    """The tables that stand among the findings, and so are not repeated after them."""
    return {name: table for name, table in changed.tables().items() if name != "entries"}


def _trend(values: pd.Series, compared: tuple[str, str]) -> Trend:
    """From zero, so that a small change looks small."""
    top = values.max() if values.max() > 0 else 1
    steps = []
    marks = []
    pen = "M"
    for place, (period, value) in enumerate(values.items()):
        if pd.isna(value):
            pen = "M"
            continue
        x = round(_WIDTH * place / (len(values) - 1), 1)
        y = round(_HEIGHT * (1 - value / top), 1)
        steps.append(f"{pen}{x} {y}")
        pen = "L"
        if period in compared:
            marks.append((x, y))
    return Trend(" ".join(steps), marks)
