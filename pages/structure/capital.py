"""Capital against interbank lending: the lowest of each ratio, and its warning level."""

import numpy as np
from dash.development.base_component import Component

from components import colours
from components.answers import caveats, picture
from components.figures.base import bars, rule
from components.grids import grid
from components.notices import undefined
from components.view import View
from netcore.analyses.answer import Answer
from netcore.structure.measures import WARNING_LEVELS


def draw(view: View, answer: Answer[None]) -> list[Component]:
    charts = [_lowest(answer, ratio, level) for ratio, level in WARNING_LEVELS.items()]
    return [*charts, grid(answer, "ratios"), caveats(answer)]


def _lowest(answer: Answer[None], ratio: str, level: float) -> Component:
    words = answer.pictures[ratio]
    if words.rows.empty:
        return undefined(words.title, words.says, width=4)
    values = words.rows[ratio]
    shades = np.where(values < level, colours.ALERT, colours.MAIN).tolist()
    figure = bars(words.rows["name"].tolist(), {ratio: values}, words.axis, shades=[shades])
    figure["layout"]["shapes"] = [rule(x=level) | {"layer": "below"}]
    figure["data"][0] |= {"textposition": "auto", "insidetextanchor": "start"}
    return picture(answer, ratio, figure, width=4)
