"""/cascade: if this one fails, who follows, and why?"""

from dash.development.base_component import Component

from components import controls
from components.answers import caveats
from components.contagion import saving
from components.contagion.controls import (
    SHOCK_PARAMETERS,
    prepare_shock,
    shock_controls,
    trigger_control,
)
from components.contagion.panels import hazard_grid, impairment_panels, ranking_charts
from components.contagion.scenario import EDITOR_TAB
from components.contagion.spread import SPREAD_PARAMETERS
from components.page import Page, Tab, showing
from components.view import View
from netcore.analyses.answer import Answer
from netcore.analyses.cascade import ABOUT
from netcore.analyses.cascade.comparison import BESIDE, COMPARISON, PINS
from netcore.analyses.cascade.history import HISTORY
from netcore.analyses.cascade.impairment import IMPAIRMENT
from netcore.analyses.cascade.rankings import RANKINGS
from netcore.analyses.cascade.runs import SPELT_OUT, triggers_of
from netcore.analyses.cascade.spread import SPREAD
from netcore.analyses.scenarios import SavedScenario
from netcore.analyses.scenarios.capturing import captured
from netcore.contagion.result import Contagion
from pages.cascade import compare, draft, editor, history, simulations, spread
from pages.cascade.editor import routes

__all__ = ["PAGE", "routes"]
_OF_EACH_IN_TURN = ("rankings", "history")


def _controls(view: View) -> list[Component]:
    if view.values["tab"] == EDITOR_TAB:
        return []
    if view.values["tab"] in _OF_EACH_IN_TURN:
        return shock_controls(view)
    which = [controls.segments(view, BESIDE)] if view.values["tab"] == "compare" else []
    if _shows_simulations(view):
        return [*which, *simulations.side(view)]
    return [*which, trigger_control(view, triggers_of), *shock_controls(view)]


def _shows_simulations(view: View) -> bool:
    return view.values["tab"] == "compare" and view[BESIDE] == "simulations"


def _prepare(view: View) -> None:
    if view.values["tab"] == EDITOR_TAB:
        view.rests_on(view.reported.provenance)
    else:
        prepare_shock(view)


def _scenario(view: View) -> SavedScenario | None:
    if view.values["tab"] == EDITOR_TAB or _shows_simulations(view):
        return None
    view.network.require("capital")
    if view.values["tab"] in _OF_EACH_IN_TURN:
        return captured(view)
    return captured(view, triggers=triggers_of(view))


def _rankings(view: View, answer: Answer[Contagion]) -> list[Component]:
    panels = [*ranking_charts(answer), caveats(answer), hazard_grid(answer)]
    if "outside" in answer.tables:
        panels.append(hazard_grid(answer, "outside"))
    return panels


def _impairment(view: View, answer: Answer[Contagion]) -> list[Component]:
    chart, table = impairment_panels(answer, answer.detail)
    return [chart, caveats(answer), table]


PAGE = Page(
    "/cascade",
    "Cascade",
    "If this one fails, who follows, and why?",
    {
        "spread": showing("Who follows", SPREAD, spread.draw, spread.side),
        "rankings": showing("Systemic and vulnerable", RANKINGS, _rankings),
        "impairment": showing("Impairment", IMPAIRMENT, _impairment),
        "compare": showing("Compare", COMPARISON, compare.draw),
        "history": showing("Over time", HISTORY, history.draw, history.side),
        EDITOR_TAB: Tab("Your losses", editor.draw, editor.side, editor.lead),
    },
    about=ABOUT,
    parameters=(*SHOCK_PARAMETERS, *SPREAD_PARAMETERS, *draft.PARAMETERS, *saving.PARAMETERS),
    controls=_controls,
    prepare=_prepare,
    always=SPELT_OUT,
    lasting=tuple(PINS.values()),
    briefed=True,
    actions={
        "save_losses": editor.save,
        "delete_losses": editor.delete,
        **saving.actions(_scenario),
    },
    beside_tabs=saving.tools(_scenario),
)
