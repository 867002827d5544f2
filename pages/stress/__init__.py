"""/stress: do the answers hold under richer models?"""

from typing import Any

from components.contagion import tables
from components.contagion.spread import SPREAD_PARAMETERS, spread_panel
from components.notices import remarks
from components.page import Page, Tab
from components.view import View
from netcore.contagion import findings
from netcore.contagion.balance_sheet import BalanceSheet
from netcore.contagion.cascade import direct_hits
from netcore.contagion.shock import TRIGGER, Shock
from netcore.contagion.stress import MODEL_PARAMETERS, without_trigger
from pages.stress import agreement, causes, cost, runs


def _lead(view: View) -> str:
    sentence = findings.scenario_sentence(view.once(runs.scenario), runs.triggers_of(view))
    return f"{runs.MODEL.options[view[runs.MODEL]]}: {sentence}"


def _notes(view: View) -> Any:
    return remarks(
        [*without_trigger(view.once(runs.untriggered)), *view.once(runs.untriggered).notes]
    )


def _spread(view: View) -> list[Any]:
    result, has_ratios = view.once(runs.scenario), isinstance(runs.settings_of(view), BalanceSheet)
    hits = direct_hits(view.network, Shock(funding_shortfall=0.25 * has_ratios))
    beside = causes.waterfall(view, result) if has_ratios else causes.hardest_hit(result)
    return [
        _notes(view),
        spread_panel(view, result, hits),
        beside,
        causes.beside_no_trigger(view, result),
        tables.hazard_table(view, view.once(runs.every_trigger)),
    ]


def _rankings(view: View) -> list[Any]:
    result = view.once(runs.every_trigger)
    return [*tables.ranking_charts(result), _notes(view), *tables.impairment_panels(view, result)]


def _rankings_lead(view: View) -> str:
    result = view.once(runs.every_trigger)
    return f"{findings.systemic_sentence(result)} {findings.vulnerable_sentence(result)}"


PAGE = Page(
    "/stress",
    "Stress",
    "Do the answers hold under richer models?",
    about="Sun and Chan-Lau's balance-sheet model (2017), DebtRank, and Eisenberg and Noe's "
    "clearing.",
    lead=_lead,
    tabs={
        "spread": Tab("Who follows", _spread),
        "rankings": Tab("Systemic and vulnerable", _rankings, lead=_rankings_lead),
        "causes": Tab("Causes", causes.draw, lead=causes.lead),
        "models": Tab("Models side by side", agreement.draw, lead=agreement.lead),
        "cost": Tab("Fit the funding cost", cost.draw, lead=cost.lead),
    },
    parameters=(
        runs.MODEL,
        TRIGGER,
        runs.ALONE,
        *MODEL_PARAMETERS,
        *SPREAD_PARAMETERS,
        cost.SPREADS,
    ),
    controls=runs.side,
    prepare=runs.prepare,
    always=(runs.MODEL,),
    lasting=(cost.SPREADS,),
)
