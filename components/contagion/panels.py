"""The charts and tables of a run of every trigger in turn, under any model."""

import numpy as np
from dash.development.base_component import Component

from components import colours
from components.answers import bar_chart, picture
from components.figures.base import heatmap
from components.grids import grid
from netcore.analyses.answer import Answer
from netcore.contagion.result import Contagion
from netcore.contagion.shock import TRIGGER

# The last sliver of the scale, which only a loss of 100% reaches, marks a failure.
_IMPAIRMENT_SCALE = [
    *((stop * 0.99999, colour) for stop, colour in colours.scale(colours.BLUES)),
    (0.999999, colours.ROUNDS[2]),
    (1, colours.ROUNDS[2]),
]


def hazard_grid(answer: Answer[object]) -> Component:
    return grid(answer, "hazard", sets=TRIGGER)


def ranking_charts(answer: Answer[object]) -> list[Component]:
    shades = {"induced_failures": colours.ALERT, "absolute_hazard": colours.MAIN}
    return [
        bar_chart(answer, name, shades=[shade], digits=",d", width=6, height=440, sets=TRIGGER)
        for name, shade in shades.items()
    ]


def impairment_panels(answer: Answer[object], result: Contagion) -> list[Component]:
    words = answer.pictures["impairment"]
    percent = words.rows
    labels = result.network.labels
    failed = result.rounds_of(percent.index.tolist())[percent.columns] > 0
    figure = heatmap(
        percent.rename(index=labels, columns=labels),
        words.axis,
        "Who loses",
        "Trigger",
        hover="If %{y} fails, %{x} loses %{z:.1f}% of its capital",
        colorscale=_IMPAIRMENT_SCALE,
        zmin=0,
        zmax=100,
        text=np.where(failed, "×", "").tolist(),
        texttemplate="%{text}",
    )
    return [
        picture(answer, "impairment", figure, height=470),
        grid(answer, "impairment-table", sets=TRIGGER, visible=18),
    ]


def comparison_panels(answer: Answer[object]) -> list[Component]:
    shades = [colours.NEUTRAL, colours.MAIN]
    charts = [
        bar_chart(answer, name, shades=shades, digits=",d", width=6, height=390)
        for name in ("compare-induced_failures", "compare-absolute_hazard")
    ]
    return [*charts, grid(answer, "comparison")]
