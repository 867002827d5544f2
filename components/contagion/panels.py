"""The charts and tables of a run of every trigger in turn, under any model."""

import numpy as np
from dash.development.base_component import Component

from components import colours
from components.answers import bar_chart, picture
from components.figures.base import Trace, heatmap
from components.grids import grid
from netcore.analyses.answer import Answer, Picture
from netcore.contagion.result import Contagion
from netcore.contagion.shock import TRIGGER

# The last sliver of the scale, which only a loss of 100% reaches, marks a failure.
_IMPAIRMENT_SCALE = [
    *((stop * 0.99999, colour) for stop, colour in colours.scale(colours.BLUES)),
    (0.999999, colours.ROUNDS[2]),
    (1, colours.ROUNDS[2]),
]


def hazard_grid(answer: Answer[object], table: str = "hazard") -> Component:
    return grid(answer, table, sets=TRIGGER)


def ranking_charts(answer: Answer[object]) -> list[Component]:
    shades = {"induced_failures": colours.ALERT, "absolute_hazard": colours.MAIN}
    return [
        bar_chart(
            answer,
            name,
            shades=[shades[name]],
            digits=_digits(words),
            width=6,
            height=440,
            sets=TRIGGER,
        )
        for name, words in answer.pictures.items()
        if name in shades
    ]


def _digits(words: Picture) -> str:
    """A ranking counts failures or, where there are none, gives shares of capital."""
    values = words.rows.drop(columns="name").fillna(0).to_numpy(dtype=float)
    return ",d" if (values == values.round()).all() else ",.2f"


def impairment_panels(answer: Answer[object], result: Contagion) -> list[Component]:
    words = answer.pictures["impairment"]
    percent = words.rows
    labels = result.network.labels
    fates = answer.pictures["impairment-fates"].rows.to_numpy()
    failed = fates != ""
    in_rows = percent.index.isin(result.fails_anyway)
    anyway = in_rows[:, None] | percent.columns.isin(result.fails_anyway)
    illiquid = fates == "illiquid"
    figure = heatmap(
        percent.mask(anyway).rename(index=labels, columns=labels),
        words.axis,
        "Who loses",
        "Trigger",
        hover="If %{y} fails, %{x} loses %{z:.1f}% of its capital",
        colorscale=_IMPAIRMENT_SCALE,
        zmin=0,
        zmax=100,
        text=np.where(failed, np.where(illiquid, "▲", "×"), "").tolist(),
        texttemplate="%{text}",
    )
    keys = [("cross", "Insolvent"), ("triangle", "Illiquid")] if illiquid.any() else []
    if anyway.any():
        keys.append((colours.NEUTRAL, "Fails with no trigger (–)"))
        figure["data"].append(_greyed(figure["data"][0], anyway))
    return [
        picture(answer, "impairment", figure, height=450 if keys else 470, keys=keys),
        grid(answer, "impairment-table", sets=TRIGGER, visible=18),
    ]


def _greyed(cells: Trace, anyway: np.ndarray) -> Trace:
    """A node that fails anyway adds nothing and loses nothing more, which is not being safe."""
    return {
        **{key: cells[key] for key in ("type", "x", "y", "xgap", "ygap", "hoverongaps")},
        "z": np.where(anyway, 1, np.nan).tolist(),
        "colorscale": [(0, colours.NEUTRAL), (1, colours.NEUTRAL)],
        "showscale": False,
        "text": np.where(anyway, "–", "").tolist(),
        "texttemplate": "%{text}",
        "hoverinfo": "skip",
    }


def comparison_panels(answer: Answer[object]) -> list[Component]:
    shades = [colours.NEUTRAL, colours.MAIN]
    charts = [
        bar_chart(
            answer, name, shades=shades, digits=_digits(answer.pictures[name]), width=6, height=390
        )
        for name in ("compare-induced_failures", "compare-absolute_hazard")
    ]
    return [*charts, grid(answer, "comparison")]
