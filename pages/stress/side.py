"""The controls of the richer models."""

from collections.abc import Sequence
from dataclasses import replace

from dash.development.base_component import Component

from components import controls
from components.contagion.controls import capital_control, trigger_control
from components.contagion.scenario import scenario_controls
from components.view import View
from netcore.analyses.scenario_settings import idle_regulatory_minimum
from netcore.analyses.stress.runs import ALONE, MODEL, MODELS, chosen_model, triggers_of
from netcore.contagion import sheet_parameters as sheet
from netcore.contagion.balance_sheet import BalanceSheet
from netcore.contagion.books import ASSET_SHOCK, CAPITAL_TO_ASSETS, COMMON_LOSS
from netcore.parameters import Parameter

_FUNDING = (sheet.NORMAL_CAP, sheet.COST, sheet.LIQUID_DISCOUNT, sheet.ILLIQUID_DISCOUNT)
_COMMON = (COMMON_LOSS, ASSET_SHOCK)
_FOR_GAPS = (*sheet.FOR_GAPS, CAPITAL_TO_ASSETS)


def any_model(view: View) -> list[Component]:
    model = MODELS[chosen_model(view)]
    # Side by side, the cascade and the balance sheets run whichever model is chosen.
    takes_minimum = model is BalanceSheet or view.values["tab"] == "models"
    scenario = scenario_controls(view, takes_minimum)
    return [controls.segments(view, MODEL), scenario, *_settings(view, model.declared())]


def with_trigger(view: View) -> list[Component]:
    model, *settings = any_model(view)
    return [model, trigger_control(view, triggers_of), controls.switch(view, ALONE), *settings]


def balance_sheet(view: View) -> list[Component]:
    # The link still names the model of the other tabs.
    chosen_model(view)
    return [scenario_controls(view), *_settings(view, BalanceSheet.declared())]


def _settings(view: View, declared: Sequence[Parameter]) -> list[Component]:
    main = [p for p in declared if p not in (*_FUNDING, *_COMMON, *_FOR_GAPS)]
    funding = controls.each(view, *(p for p in _FUNDING if p in declared))
    for_gaps = controls.each(view, *(p for p in _FOR_GAPS if p in declared))
    if idle := idle_regulatory_minimum(view):
        main = [replace(p, help=idle) if p == sheet.MINIMUM else p for p in main]
    parts = controls.each(view, *main)
    if funding:
        parts.append(controls.folded("Funding", *funding))
    parts.append(controls.folded("A shock to all", *controls.each(view, *_COMMON)))
    parts.append(controls.folded("Where figures are missing", *for_gaps, capital_control(view)))
    return parts
