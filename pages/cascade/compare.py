"""A pinned scenario beside the current one, or the paper's simulations beside each other."""

from dataclasses import astuple

from dash.development.base_component import Component

from components import controls
from components.answers import caveats
from components.contagion.panels import comparison_panels
from components.notices import message
from components.panels import facts, panel
from components.view import View
from netcore.analyses.answer import Answer
from netcore.analyses.cascade.comparison import (
    BESIDE,
    HOW_TO_PIN,
    PINS,
    Described,
    is_pinned,
    pinning,
)
from pages.cascade import simulations
from server.jobs import Unfinished


def pin_button(view: View, look: str = "") -> Component:
    label = "Pin this one instead" if is_pinned(view) else "Pin this scenario"
    try:
        pins = pinning(view)
    except Unfinished:  # a job is still choosing the trigger
        return controls.button(label, look=look, disabled=True)
    return controls.button(label, pins | {"tab": "compare", BESIDE.name: BESIDE.default}, look=look)


def draw(view: View, answer: Answer[tuple[Described, ...]]) -> list[Component]:
    if view[BESIDE] == "simulations":
        return simulations.draw(answer)
    if not answer.detail:
        invitation = message("Nothing is pinned yet", HOW_TO_PIN, pin_button(view, "primary"))
        return [invitation, caveats(answer)]
    unpin = controls.button("Unpin", {pin.name: "" for pin in PINS.values()}, look="quiet")
    head = panel(
        "The two scenarios",
        facts(map(astuple, answer.detail), look="words"),
        tools=[pin_button(view, "quiet"), unpin],
        name="pins",
    )
    return [head, caveats(answer), *comparison_panels(answer)]
