"""The pairs of triggers that do the most damage together."""

from dash.development.base_component import Component

from components import colours
from components.answers import bar_figure, caveats, picture
from components.grids import grid
from components.view import View
from netcore.analyses.answer import Answer

_SHADES = {"failed_capital_pct": colours.ALERT, "only_together": colours.MAIN}


def draw(view: View, answer: Answer[None]) -> list[Component]:
    charts = []
    for name, shade in _SHADES.items():
        words = answer.pictures[name]
        if words.rows.empty:
            continue
        figure = bar_figure(words, shades=[shade])
        figure["layout"]["yaxis"]["ticktext"] = words.rows["name"].tolist()  # never cut
        charts.append(picture(answer, name, figure, width=6, height=440))
    return [*charts, caveats(answer), grid(answer, "pairs")]
