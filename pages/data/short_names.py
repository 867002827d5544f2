"""Each bank's short name, and the form that changes it."""

from dash.development.base_component import Component

from components import controls, short_name
from components.grids import grid
from components.panels import panel
from components.view import View
from netcore.analyses.answer import Answer
from netcore.analyses.data.short_names import WHOSE

PARAMETERS = (WHOSE, *short_name.PARAMETERS)


def draw(view: View, answer: Answer[None]) -> list[Component]:
    if not view.is_editor:
        return [grid(answer, "short-names", visible=15)]
    labels = view.dataset.labels
    node = view.choose(WHOSE, list(labels), next(iter(labels)))
    form = [controls.select(view, WHOSE, labels), *short_name.form(view, node)]
    return [
        grid(answer, "short-names", width=8, visible=15, sets=WHOSE),
        panel("Choose your own", *form, width=4, name="short-name"),
    ]
