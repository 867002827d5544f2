"""What if: before and after a remedy."""

from typing import Any

from components import controls
from components.contagion.controls import shock_of
from components.contagion.tables import comparison_panels
from components.panels import figures
from components.view import View, compute
from netcore.contagion.cascade import cascade
from netcore.contagion.result import Contagion
from netcore.errors import listed
from netcore.policy.remedy import (
    ADD_ONS,
    CAP,
    EXTRA_CAPITAL,
    GUARANTEE,
    STRENGTHEN,
    Remedy,
    what_if,
)
from netcore.words import number

_USUAL_CAP = 25


def _remedy(view: View) -> Remedy:
    """With nothing chosen, the page opens on the usual limit on large exposures."""
    chosen = Remedy.from_values(
        view.values | {p.name: view.nodes(p) for p in (STRENGTHEN, GUARANTEE)}
    )
    return chosen if chosen.measures(view.network) else Remedy(cap=_USUAL_CAP)


def _results(view: View) -> tuple[Contagion, Contagion]:
    after = compute(what_if, view.network, _remedy(view), shock_of(view))
    view.provenance = after.provenance
    return compute(cascade, view.network, shock_of(view)), after


def side(view: View) -> list[Any]:
    preset = controls.button(
        f"Cap at {_USUAL_CAP}% of capital",
        {CAP.name: "" if view[CAP] == _USUAL_CAP else _USUAL_CAP},
        pressed=view[CAP] == _USUAL_CAP,
    )
    return [
        controls.node_select(view, STRENGTHEN, "Nobody"),
        *([controls.slider(view, EXTRA_CAPITAL)] if view[STRENGTHEN] else []),
        controls.switch(view, ADD_ONS),
        controls.number(view, CAP, "None" if _remedy(view).cap is None else f"{_USUAL_CAP}"),
        controls.buttons(preset),
        controls.node_select(view, GUARANTEE, "Nobody"),
    ]


def lead(view: View) -> str:
    before, after = (result.summary["induced_failures"].sum() for result in view.once(_results))
    example = (
        ""
        if Remedy.from_values(view.values).measures(view.network)
        else " This is an example: choose your own remedy."
    )
    return (
        f"With {listed(_remedy(view).measures(view.network))}, induced failures over all triggers "
        "go from "
        f"{before:,} to {after:,}.{example}"
    )


def draw(view: View) -> list[Any]:
    before, after = view.once(_results)
    spreading = [(result.summary["induced_failures"] > 0).sum() for result in (before, after)]
    unit = f", {unit}" if (unit := view.network.provenance.unit) else ""
    costs = figures(
        (f"{spreading[0]:,} → {spreading[1]:,}", "Triggers that spread"),
        (
            number((after.network.nodes["capital"] - before.network.nodes["capital"]).sum()),
            f"Capital added{unit}",
        ),
        (number((before.network.claims - after.network.claims).sum()), f"Claims cut{unit}"),
    )
    return [costs, *comparison_panels(view, before, after, ("Before", "After"))]
