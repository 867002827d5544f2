"""One scenario as a network, beside one bank's waterfall or the hardest hit."""

import numpy as np
from dash.development.base_component import Component

from components import colours
from components.answers import caveats, picture
from components.contagion.panels import hazard_grid
from components.contagion.spread import spread_panel
from components.figures.base import bars, categories, figure, rule
from components.grids import grid
from components.notices import message
from components.view import View
from netcore.analyses.answer import Answer
from netcore.analyses.stress.runs import blame_of_model, triggers_of
from netcore.analyses.stress.spread import Spread
from pages.stress.ways_on import ways_on


def draw(view: View, answer: Answer[Spread]) -> list[Component]:
    return [
        *ways_on(blame_of_model(view)),
        caveats(answer),
        spread_panel(
            view, answer.detail.result, answer.detail.hits, triggers_of(view), answer.sentence
        ),
        _waterfall(answer) if "waterfall" in answer.pictures else _hardest_hit(answer),
        grid(answer, "scenario"),
        hazard_grid(answer),
    ]


def _waterfall(answer: Answer[Spread]) -> Component:
    words = answer.pictures["waterfall"]
    if words.rows.empty:
        return message(words.title, words.says, look="w4")
    labels = words.rows["name"].str.replace(" ", "\n").tolist()
    values = words.rows["points"].tolist()
    trace = {
        "type": "waterfall",
        "x": labels,
        "y": values,
        "measure": ["absolute", *("relative" for _ in values[1:-1]), "total"],
        "text": [f"{value:.2f}".replace("-", "−") for value in values],
        "textposition": "outside",
        "cliponaxis": False,
        "decreasing": {"marker": {"color": colours.ALERT}},
        "totals": {"marker": {"color": colours.MAIN}},
        "connector": {"line": {"color": colours.NEUTRAL, "width": 1}},
        "hoverinfo": "skip",
    }
    drawn = figure(
        [trace],
        categories(labels, tickangle=0, tickfont={"size": 10}),
        words.axis,
        shapes=[rule(y=answer.detail.threshold)],
        margin={"l": 10, "r": 6, "t": 20, "b": 10},
    )
    return picture(answer, "waterfall", drawn, width=4, height=390)


def _hardest_hit(answer: Answer[Spread]) -> Component:
    words = answer.pictures["hardest-hit"]
    rows = words.rows
    failed = answer.detail.result.outcome().loc[rows.index, "failed_round"].notna()
    shades = np.where(failed, colours.ALERT, colours.MAIN).tolist()
    drawn = bars(
        rows["name"].tolist(), {"Lost": rows["Lost"]}, words.axis, shades=[shades], digits=".0f"
    )
    return picture(answer, "hardest-hit", drawn, width=4, height=390)
