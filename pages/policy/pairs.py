"""The pairs of triggers that do the most damage together."""

from dataclasses import replace

from dash.development.base_component import Component

from components import colours
from components.answers import bar_figure, caveats, picture
from components.grids import grid
from components.network_view import short_label
from components.view import View
from netcore.analyses.answer import Answer, Picture

_SHADES = {"failed_capital_pct": colours.ALERT, "only_together": colours.MAIN}
_LONGEST_NAME = 10


def draw(view: View, answer: Answer[None]) -> list[Component]:
    charts = []
    for name, shade in _SHADES.items():
        figure = bar_figure(_with_short_names(view, answer.pictures[name]), shades=[shade])
        charts.append(picture(answer, name, figure, width=6, height=400))
    return [*charts, caveats(answer), grid(answer, "pairs")]


def _with_short_names(view: View, words: Picture) -> Picture:
    """Two full names would leave no room for the bar."""
    labels = view.network.labels
    names = [
        " + ".join(short_label(node, labels[node], _LONGEST_NAME) for node in pair)
        for pair in words.rows.index
    ]
    return replace(words, source=words.rows.assign(name=names))
