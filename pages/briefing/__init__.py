"""/briefing: which scenarios have we saved, and what do we tell the committee?"""

from dash.development.base_component import Component

from components.answers import caveats
from components.grids import grid
from components.page import Page, showing
from components.view import View
from netcore.analyses.answer import Answer
from netcore.analyses.briefing.report import BRIEFING, Briefing
from pages.briefing import choosing, making, preview, scenarios
from pages.briefing.making import routes

__all__ = ["PAGE", "routes"]


def _draw(view: View, answer: Answer[Briefing]) -> list[Component]:
    parts = [*making.panels(view, answer), preview.panel(view, answer), caveats(answer)]
    return parts + [grid(answer, name) for name in answer.tables]


def _prepare(view: View) -> None:
    if view[PAGE.tab] == "briefing":
        choosing.prepare(view)
    view.rests_on(view.reported.provenance)


PAGE = Page(
    "/briefing",
    "Briefing",
    "What do we tell the committee?",
    {"briefing": showing("Briefing", BRIEFING, _draw, choosing.side), "scenarios": scenarios.TAB},
    parameters=(*choosing.PARAMETERS, making.MAKE, preview.PART, *scenarios.PARAMETERS),
    prepare=_prepare,
    actions={
        "keep_choice": making.keep_choice,
        "remove_template": choosing.remove_template,
        **scenarios.ACTIONS,
    },
)
