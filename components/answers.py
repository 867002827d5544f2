"""The parts of an answer, laid out: its tables, bars, headlines and caveats."""

from collections.abc import Sequence

from dash.development.base_component import Component

from components import colours
from components.figures.base import Figure, bars
from components.grids import grid
from components.notices import remarks
from components.panels import chart, figures
from components.view import View
from netcore.analyses.answer import Answer, Picture
from netcore.parameters import Parameter


def everything(view: View, answer: Answer[object]) -> list[Component]:
    """The plainest page: headlines, every picture as bars, the caveats, and every table."""
    parts = [headlines(answer)] if answer.headlines else []
    parts += [bar_chart(answer, name) for name in answer.pictures]
    parts.append(caveats(answer))
    return parts + [grid(answer, name) for name in answer.tables]


def headlines(answer: Answer[object]) -> Component:
    return figures(*answer.headlines)


def caveats(answer: Answer[object]) -> Component:
    return remarks(answer.caveats)


def picture(
    answer: Answer[object],
    name: str,
    figure: Figure,
    *,
    width: int = 12,
    height: int = 380,
    sets: Parameter | None = None,
    tools: Sequence[Component] = (),
    keys: Sequence[tuple[str, str]] = (),
) -> Component:
    """A figure, with the words that the answer has for it. A click puts an id in `sets`."""
    words = answer.pictures[name]
    return chart(
        name,
        words.title,
        figure,
        read=words.read,
        says=words.says,
        note=words.note,
        width=width,
        height=height,
        sets=sets,
        tools=tools,
        keys=keys,
    )


def bar_figure(
    words: Picture,
    *,
    shades: Sequence[str] = colours.SERIES,
    digits: str = "",
    stacked: bool = False,
    clickable: bool = False,
) -> Figure:
    rows = words.rows
    return bars(
        rows["name"].tolist(),
        {str(series): rows[series] for series in rows.columns.drop("name")},
        words.axis,
        ids=rows.index.tolist() if clickable else (),
        stacked=stacked,
        shades=shades,
        digits=digits,
    )


def bar_chart(
    answer: Answer[object],
    name: str,
    *,
    shades: Sequence[str] = colours.SERIES,
    digits: str = "",
    width: int = 12,
    height: int = 380,
    sets: Parameter | None = None,
) -> Component:
    figure = bar_figure(answer.pictures[name], shades=shades, digits=digits, clickable=bool(sets))
    return picture(answer, name, figure, width=width, height=height, sets=sets)
