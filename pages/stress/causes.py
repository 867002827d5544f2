"""Why banks fail: assets destroyed, and failures by round and cause, by name and by group."""

import numpy as np
from dash.development.base_component import Component

from components import colours
from components.answers import bar_figure, caveats, picture
from components.figures.base import Figure, heatmap
from components.grids import grid
from components.notices import undefined
from components.view import View
from netcore.analyses.answer import Answer, Picture
from netcore.analyses.stress.assumptions import blame
from netcore.analyses.stress.casualties import CAUSE_LABELS
from pages.stress.ways_on import ways_on

_SHADES = (colours.NEUTRAL, *colours.SERIES[:2])
_OF_GROUPS = colours.SERIES[2:]


def draw(view: View, answer: Answer[object]) -> list[Component]:
    drawn = bar_figure(answer.pictures["assets"], shades=_SHADES, stacked=True)
    return [
        *ways_on(blame(view)),
        picture(answer, "assets", drawn, height=420),
        caveats(answer),
        *_by_name(answer),
        *_by_group(answer),
        grid(answer, "causes"),
        grid(answer, "assets-table"),
    ]


def _by_name(answer: Answer[object]) -> list[Component]:
    words = answer.pictures["who-fails"]
    if words.rows.empty:
        return []
    keys = list(zip(_SHADES, CAUSE_LABELS.values(), strict=True))
    height = 170 + 20 * words.rows["trigger"].nunique()
    chart = picture(answer, "who-fails", _rounds(words), height=height, keys=keys)
    return [chart, grid(answer, "failures")]


def _rounds(words: Picture) -> Figure:
    rows = words.rows
    shade = rows["cause"].map({cause: i for i, cause in enumerate(CAUSE_LABELS)})
    triggers = dict(zip(rows["trigger"], rows["trigger_name"], strict=True))
    banks = dict(zip(rows["id"], rows["name"], strict=True))
    often_first = rows["id"].value_counts().index
    cells = rows.assign(shade=shade).set_index(["trigger", "id"])
    shades, rounds = (
        cells[column].unstack().reindex(index=list(triggers), columns=often_first)
        for column in ("shade", "round")
    )
    return heatmap(
        shades.rename(index=triggers, columns=banks),
        "",
        "Fails",
        "Trigger",
        hover="%{y}: %{x} fails in round %{text}",
        colorscale=colours.scale(_SHADES),
        zmin=0,
        zmax=len(_SHADES) - 1,
        showscale=False,
        text=np.where(rounds.isna(), "", rounds.fillna(0).astype(int).astype(str)).tolist(),
        texttemplate="%{text}",
    )


def _by_group(answer: Answer[object]) -> list[Component]:
    if "by-group" not in answer.pictures:
        return []
    words = answer.pictures["by-group"]
    if words.rows.empty:
        chart = undefined(words.title, words.says)
    else:
        drawn = bar_figure(words, shades=_OF_GROUPS, stacked=True)
        chart = picture(answer, "by-group", drawn, height=140 + 18 * len(words.rows))
    return [chart, grid(answer, "groups"), grid(answer, "group-assets")]
