"""Modules through all the periods: a chart of their streams, and lines."""

from dash.development.base_component import Component

from components.answers import caveats, picture
from components.figures.alluvial import alluvial
from components.figures.base import over_time
from components.view import View
from netcore.analyses.answer import Answer
from netcore.analyses.modules.over_time import Timeline
from pages.modules.atlas import atlas_of


def draw(view: View, answer: Answer[Timeline]) -> list[Component]:
    timeline = answer.detail
    history = timeline.history
    palette = atlas_of(view, history).palette
    streams = alluvial(history.table, history.streams, palette, timeline.names, timeline.marks)
    charts = [picture(answer, "alluvial", streams, height=420)]
    for name, words in answer.pictures.items():
        if name != "alluvial":
            lines = over_time(words.rows, words.axis, list(timeline.marks))
            charts.append(picture(answer, name, lines, width=6, height=300))
    return [*charts, caveats(answer)]
