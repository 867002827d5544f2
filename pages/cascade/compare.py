"""A pinned scenario beside the current one. The pin may be on another dataset or period."""

from dataclasses import replace
from typing import Any

from components import controls
from components.contagion.controls import SPELT_OUT, shock_of
from components.contagion.tables import comparison_panels
from components.notices import message
from components.panels import facts, panel
from components.view import DATA, SHARED, View, compute
from netcore.contagion.cascade import cascade
from netcore.contagion.findings import scenario_sentence
from netcore.contagion.result import Contagion
from netcore.contagion.shock import TRIGGER, Shock
from netcore.store.catalogue import load_named
from pages.cascade.scenario import every_trigger, scenario, triggers_of

_PINNABLE = (*SHARED, *Shock.declared(), TRIGGER)
PINS = {
    p.name: replace(p, name=f"pin_{p.name}", label=f"Pinned {p.label.lower()}") for p in _PINNABLE
}
PINS[DATA.name] = replace(PINS[DATA.name], default="")


def pin_button(view: View, look: str = "") -> Any:
    values = {PINS[p.name].name: p.text(view[p]) for p in _PINNABLE}
    values[PINS[TRIGGER.name].name] = list(triggers_of(view))
    label = "Pin this one instead" if view[PINS["data"]] else "Pin this scenario"
    return controls.button(label, values | {"tab": "compare"}, look=look)


def lead(view: View) -> str:
    if not view[PINS["data"]]:
        return scenario_sentence(view.once(scenario), triggers_of(view))
    before, after = (
        r.summary["induced_failures"].sum() for r in (view.once(_pinned), view.once(every_trigger))
    )
    return (
        f"Over all triggers, the current scenario induces {after:,} failures, against {before:,} "
        "in the pinned one."
    )


def draw(view: View) -> list[Any]:
    if not view[PINS["data"]]:
        words = (
            "Pin the current scenario. Then move a slider, or choose another period or dataset, "
            "to see the two side by side."
        )
        return [message("Nothing is pinned yet", words, pin_button(view, "primary"))]
    before, after = view.once(_pinned), view.once(every_trigger)
    shock, triggers = (
        _pinned_shock(view),
        [t for t in view[PINS["trigger"]] if t in before.network.ids],
    )
    rows = [
        _described(
            "Pinned",
            cascade(before.network, shock.within(before.network), triggers),
            shock,
            tuple(triggers),
        ),
        _described("Current", view.once(scenario), shock_of(view), triggers_of(view)),
    ]
    unpin = controls.button("Unpin", {pin.name: "" for pin in PINS.values()}, look="quiet")
    head = panel(
        "The two scenarios",
        facts(rows, look="words"),
        tools=[pin_button(view, "quiet"), unpin],
        name="pins",
    )
    return [head, *comparison_panels(view, before, after, ("Pinned", "Current"))]


def _pinned_shock(view: View) -> Shock:
    return Shock.from_values({name: view[pin] for name, pin in PINS.items()})


def _pinned(view: View) -> Contagion:
    data, period, layer, capital = (view[PINS[p.name]] for p in SHARED)
    network = load_named(data).network(period, layer).assume_capital(capital)
    network.require("capital")
    return compute(cascade, network, _pinned_shock(view).within(network))


def _described(
    name: str, result: Contagion, shock: Shock, triggers: tuple[str, ...]
) -> tuple[str, ...]:
    settings = ", ".join(
        f"{p.symbol or p.name} {p.text(shock.values()[p.name])}" for p in SPELT_OUT
    )
    return (
        name,
        f"{result.provenance.line}. {settings}.",
        scenario_sentence(result, triggers) if triggers else "",
    )
