"""/stress: do the answers hold under richer models?"""

from dash.development.base_component import Component

from components.answers import caveats
from components.contagion import saving
from components.contagion.panels import impairment_panels, ranking_charts
from components.contagion.spread import SPREAD_PARAMETERS
from components.page import Page, showing
from components.view import View
from netcore.analyses.answer import Answer
from netcore.analyses.cascade.sentences import nobody_left
from netcore.analyses.scenarios import SavedScenario
from netcore.analyses.scenarios.capturing import captured
from netcore.analyses.stress import ABOUT
from netcore.analyses.stress.agreement import AGREEMENT
from netcore.analyses.stress.causes import CAUSES
from netcore.analyses.stress.cost import FUNDING_COST, SPREADS
from netcore.analyses.stress.rankings import RANKINGS
from netcore.analyses.stress.runs import (
    BALANCE_SHEET,
    MODEL,
    blame_of_model,
    chosen_model,
    triggers_of,
)
from netcore.analyses.stress.spread import SPREAD
from netcore.contagion.result import Contagion
from pages.stress import agreement, causes, cost, side, spread
from pages.stress.ways_on import ways_on


def _rankings(view: View, answer: Answer[Contagion]) -> list[Component]:
    ways = ways_on(blame_of_model(view))
    # Where all have failed already, every bar would be zero, which looks like safety.
    charts = [] if nobody_left(answer.detail) else ranking_charts(answer)
    return [*ways, *charts, caveats(answer), *impairment_panels(answer, answer.detail)]


def _scenario(view: View) -> SavedScenario | None:
    tab = view.values["tab"]
    if tab in ("models", "cost"):
        return None
    view.answer(PAGE.tabs[tab].analysis or SPREAD)  # what the model refuses is not saved
    model = BALANCE_SHEET if tab == "causes" else chosen_model(view)
    return captured(view, model, triggers_of(view) if tab == "spread" else None)


PAGE: Page = Page(
    "/stress",
    "Stress",
    "Do the answers hold under richer models?",
    {
        "spread": showing("Who follows", SPREAD, spread.draw, side.with_trigger),
        "rankings": showing("Systemic and vulnerable", RANKINGS, _rankings, side.any_model),
        "causes": showing("Causes", CAUSES, causes.draw, side.balance_sheet),
        "models": showing("Models side by side", AGREEMENT, agreement.draw, side.any_model),
        "cost": showing("Fit the funding cost", FUNDING_COST, cost.draw, cost.side),
    },
    about=ABOUT,
    parameters=(*SPREAD_PARAMETERS, *saving.PARAMETERS),
    always=(MODEL,),
    lasting=(SPREADS,),
    actions=saving.actions(_scenario),
    beside_tabs=saving.tools(_scenario),
)
