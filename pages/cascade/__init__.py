"""/cascade: if this one fails, who follows, and why?"""

from typing import Any

from components import controls
from components.contagion import tables
from components.contagion.controls import (
    SHOCK_PARAMETERS,
    SPELT_OUT,
    prepare_shock,
    shock_controls,
    shock_of,
    trigger_control,
)
from components.contagion.spread import NODE, SPREAD_PARAMETERS, spread_panel
from components.notices import remarks
from components.page import Page, Tab
from components.view import View
from netcore.contagion import findings
from netcore.contagion.cascade import model_of
from netcore.contagion.shock import TRIGGER
from pages.cascade import compare, history
from pages.cascade.explain import explanation
from pages.cascade.scenario import every_trigger, scenario, triggers_of


def _lead(view: View) -> str:
    return findings.scenario_sentence(view.once(scenario), triggers_of(view))


def _controls(view: View) -> list[Any]:
    of_one = view.values["tab"] not in ("rankings", "history")
    return [*[trigger_control(view, triggers_of)] * of_one, *shock_controls(view)]


def _spread(view: View) -> list[Any]:
    result = view.once(scenario)
    return [
        spread_panel(view, result, model_of(view.network, shock_of(view)).hits.matrix),
        explanation(view, result),
        remarks(result.notes),
        tables.hazard_table(view, view.once(every_trigger)),
    ]


def _spread_controls(view: View) -> list[Any]:
    return [
        controls.group(
            "This view",
            controls.node_select(view, NODE, "The first to fail"),
            controls.buttons(compare.pin_button(view)),
        )
    ]


def _rankings(view: View) -> list[Any]:
    result = view.once(every_trigger)
    return [
        *tables.ranking_charts(result),
        remarks(result.notes),
        tables.hazard_table(view, result),
    ]


def _rankings_lead(view: View) -> str:
    result = view.once(every_trigger)
    return f"{findings.systemic_sentence(result)} {findings.vulnerable_sentence(result)}"


PAGE = Page(
    "/cascade",
    _lead,
    {
        "spread": Tab("Who follows", _spread, _spread_controls),
        "rankings": Tab("Systemic and vulnerable", _rankings, lead=_rankings_lead),
        "impairment": Tab(
            "Impairment", lambda view: tables.impairment_panels(view, view.once(every_trigger))
        ),
        "compare": Tab("Compare", compare.draw, lead=compare.lead),
        "history": Tab("Over time", history.draw, history.side, history.lead),
    },
    parameters=(
        TRIGGER,
        *SHOCK_PARAMETERS,
        *SPREAD_PARAMETERS,
        history.FOLLOW,
        *compare.PINS.values(),
    ),
    controls=_controls,
    prepare=prepare_shock,
    always=SPELT_OUT,
    lasting=tuple(compare.PINS.values()),
)
