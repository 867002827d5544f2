"""Buttons that ease whichever of the model's own assumptions fails banks before any trigger."""

from dash.development.base_component import Component

from components import controls
from components.notices import offer
from netcore.analyses.stress.assumptions import TITLE, Blame


def ways_on(found: Blame) -> list[Component]:
    if not found.offers:
        return []
    parts: list[str | Component] = [f"{TITLE}."]
    for way in found.offers:
        parts += [" ", controls.button(way.label, way.values)]
    return [offer(*parts)]
