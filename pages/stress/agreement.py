"""The models side by side: each node's rank under each, dark where it is among the highest."""

import numpy as np
from dash.development.base_component import Component

from components import colours, controls
from components.answers import picture
from components.figures.base import heatmap
from components.grids import grid
from components.notices import offer, remarks
from components.view import View
from netcore.analyses.answer import Answer
from netcore.analyses.refusals import ASSUME_USUAL_RATIO
from netcore.analyses.stress.agreement import LEFT_OUT, Agreement
from netcore.analyses.stress.assumptions import blame
from pages.stress.ways_on import ways_on


def draw(view: View, answer: Answer[Agreement]) -> list[Component]:
    parts = []
    if LEFT_OUT in answer.caveats:
        assume = controls.button(ASSUME_USUAL_RATIO.label, ASSUME_USUAL_RATIO.values, look="link")
        parts.append(offer(f"{LEFT_OUT} ", assume))
    else:
        parts += ways_on(blame(view))
    parts += [_ranks_chart(answer, kind) for kind in answer.pictures]
    parts.append(remarks(caveat for caveat in answer.caveats if caveat != LEFT_OUT))
    return parts + [grid(answer, name, visible=8) for name in answer.tables]


def _ranks_chart(answer: Answer[Agreement], kind: str) -> Component:
    ranks = answer.pictures[kind].rows
    texts = ranks.map(lambda rank: "–" if np.isnan(rank) else f"{rank:.0f}")
    drawn = heatmap(
        (ranks <= answer.detail.top).astype(int),
        "",
        text=texts.to_numpy().tolist(),
        texttemplate="%{text}",
        hover="%{y}, %{x}: rank %{text}",
        showscale=False,
        zmin=0,
        zmax=1,
        colorscale=[(0, colours.BLUES[0]), (1, colours.BLUES[4])],
    )
    drawn["layout"]["xaxis"] |= {
        "side": "top",
        "tickangle": 0,
        "tickvals": list(range(len(ranks.columns))),
        "ticktext": [model.replace(", ", ",\n") for model in ranks.columns],
    }
    return picture(answer, kind, drawn, width=6, height=400)
