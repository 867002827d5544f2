"""The pairs of triggers that do the most damage together."""

from dash.development.base_component import Component

from components import colours
from components.answers import bar_figure, caveats, picture
from components.grids import grid
from components.view import View
from netcore.analyses.answer import Answer

_SHADES = {"failed_capital_pct": colours.ALERT, "only_together": colours.MAIN}
_LONGEST_LINE = 40


def draw(view: View, answer: Answer[None]) -> list[Component]:
    labels = view.network.labels
    charts = []
    for name, shade in _SHADES.items():
        words = answer.pictures[name]
        if words.rows.empty:
            continue
        figure = bar_figure(words, shades=[shade])
        if words.rows["name"].str.len().max() > _LONGEST_LINE:
            # Side by side, two long names would leave no room for the bar.
            lines = [f"{labels[first]}\n+ {labels[second]}" for first, second in words.rows.index]
            figure["layout"]["yaxis"] |= {"ticktext": lines, "tickfont": {"size": 10}}
        else:
            figure["layout"]["yaxis"]["ticktext"] = words.rows["name"].tolist()
        charts.append(picture(answer, name, figure, width=6, height=440))
    return [*charts, caveats(answer), grid(answer, "pairs")]
