"""The model that a view of /stress asks for, its controls, and its runs."""

from dataclasses import replace
from typing import Any

import numpy as np

from components import controls
from components.contagion.controls import capital_control, trigger_control
from components.view import View, compute
from netcore.contagion import sheet_parameters as sheet
from netcore.contagion import stress as models
from netcore.contagion.books import ASSET_SHOCK, CAPITAL_TO_ASSETS, COMMON_LOSS, Settings
from netcore.contagion.findings import most_surprising
from netcore.contagion.result import Contagion
from netcore.contagion.shock import TRIGGER
from netcore.errors import KnockonError
from netcore.parameters import Flag

MODEL = replace(models.MODEL, default="")
"""Left open, it is the balance sheet where the dataset allows, and otherwise DebtRank."""
ALONE = Flag("no_trigger", "No trigger", False, "Run the common shock alone.")
_OF_BALANCE_SHEETS = ("causes", "cost")
_FUNDING = (sheet.NORMAL_CAP, sheet.COST, sheet.LIQUID_DISCOUNT, sheet.ILLIQUID_DISCOUNT)


def has_ratios(view: View) -> bool:
    return bool(view[sheet.ASSUME_RATIO]) or not np.isnan(view.network.column("rwa")).all()


def settings_of(view: View) -> Settings:
    view[MODEL] = view[MODEL] or ("balance-sheet" if has_ratios(view) else "debtrank")
    name = "balance-sheet" if view.values["tab"] in _OF_BALANCE_SHEETS else view[MODEL]
    return models.MODELS[name].from_values(view.values)


def prepare(view: View) -> None:
    view.rests_on(view.network.provenance)
    if view.values["tab"] != "cost":
        view.network.require("capital")
        view.provenance = view.once(untriggered).provenance


def is_slow(view: View) -> bool:
    return len(view.network) > 300


def untriggered(view: View) -> Contagion:
    return models.stress(view.network, settings_of(view), ())


def every_trigger(view: View) -> Contagion:
    return compute(models.stress_all, view.network, settings_of(view), slow=is_slow(view))


def triggers_of(view: View) -> tuple[str, ...]:
    """The default is chosen at the model's own defaults, so that no slider can change it."""
    if view[ALONE] or view.nodes(TRIGGER):
        return () if view[ALONE] else view[TRIGGER]
    plain = type(settings_of(view)).from_values({"assume_ratio": view[sheet.ASSUME_RATIO]})
    return (most_surprising(compute(models.stress_all, view.network, plain, slow=is_slow(view))),)


def scenario(view: View) -> Contagion:
    return models.stress(view.network, settings_of(view), triggers_of(view))


def side(view: View) -> list[Any]:
    if view.values["tab"] == "cost":
        return controls.each(view, sheet.MINIMUM, sheet.NORMAL_CAP)
    declared = settings_of(view).declared()
    common, gaps = (
        (COMMON_LOSS, ASSET_SHOCK),
        [p for p in (*sheet.FOR_GAPS, CAPITAL_TO_ASSETS) if p in declared],
    )
    funding = [p for p in _FUNDING if p in declared]
    main = [p for p in declared if p not in (*common, *gaps, *funding)]
    tab = view.values["tab"]
    return [
        *([] if tab in _OF_BALANCE_SHEETS else [controls.segments(view, MODEL)]),
        *(_trigger_controls(view) if tab == "spread" else []),
        *controls.each(view, *main),
        *([controls.folded("Funding", *controls.each(view, *funding))] if funding else []),
        controls.folded("A shock to all", *controls.each(view, *common)),
        controls.folded(
            "Where figures are missing", *controls.each(view, *gaps), capital_control(view)
        ),
    ]


def _trigger_controls(view: View) -> list[Any]:
    """They stay in sight even if the model cannot run on this dataset."""
    try:
        box = trigger_control(view, triggers_of)
    except KnockonError:
        box = controls.node_select(view, TRIGGER, "Choose")
    return [box, controls.switch(view, ALONE)]
