"""How does this scenario differ from a pinned one, which may be of another dataset or period?"""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from netcore.analyses.answer import Answer, Column, Picture, Table
from netcore.analyses.cascade.in_turn import in_turn, ranked
from netcore.analyses.cascade.rankings import (
    ADDED_COLUMNS,
    COUNTS,
    HAZARD_COLUMNS,
    IN_PLACE_OF,
)
from netcore.analyses.cascade.runs import SPELT_OUT, every_trigger, shock_of, triggers_of
from netcore.analyses.cascade.scenario import SCENARIO
from netcore.analyses.cascade.sentences import joined, scenario_sentence
from netcore.analyses.cascade.simulations import SIMULATIONS
from netcore.analyses.editions import SHOWING_LATEST, VERSION, newer_data
from netcore.analyses.inputs import INPUTS
from netcore.analyses.question import DATA, SHARED, Analysis, Question
from netcore.analyses.scenario_words import inputs_line, scenario_caveats
from netcore.analyses.unjudged import is_unjudged
from netcore.contagion.cascade import cascade
from netcore.contagion.result import Contagion
from netcore.contagion.shock import TRIGGER, Shock
from netcore.errors import InputError
from netcore.parameters import Choice, Parameter
from netcore.provenance import Provenance
from netcore.store import versions
from netcore.words import count

_PINNABLE = (*SHARED, VERSION, *Shock.declared(), *INPUTS, TRIGGER)
PINS: dict[str, Parameter] = {
    p.name: replace(p, name=f"pin_{p.name}", label=f"Pinned {p.label.lower()}") for p in _PINNABLE
}
PINS[DATA.name] = replace(PINS[DATA.name], default="")
BESIDE = Choice(
    "beside",
    "Side by side",
    "pinned",
    options={"pinned": "Two scenarios", "simulations": "Four simulations"},
)
HOW_TO_PIN = (
    "Pin the current scenario. Then move a slider, or choose another period or dataset, to see "
    "the two side by side."
)
_MOST_BARS = 14
Names = tuple[str, str]


@dataclass(frozen=True)
class Described:
    """One of the two scenarios, in words."""

    name: str
    settings: str
    sentence: str


def _work(question: Question) -> Answer[tuple[Described, ...]]:
    if question[BESIDE] == "simulations":
        simulated: Answer[Any] = question.answer(SIMULATIONS)
        return replace(simulated, detail=())
    current = question.answer(SCENARIO)
    if not is_pinned(question):
        return Answer(
            current.sentence, current.provenance, (), caveats=current.caveats, inputs=current.inputs
        )
    earlier = _pinned(question)
    network = earlier.network
    network.require("capital")
    shock = Shock.from_values(earlier.values).within(network)
    triggers = tuple(node for node in question[PINS[TRIGGER.name]] if node in network.ids)
    before = in_turn(question, network, shock).result
    after = every_trigger(question)
    pinned = scenario_sentence(cascade(network, shock, triggers), triggers) if triggers else ""
    pinned_inputs = inputs_line(earlier, before)
    described = (
        Described("Pinned", joined(_settings(before.provenance, shock), pinned_inputs), pinned),
        Described(
            "Current",
            joined(_settings(after.provenance, shock_of(question)), current.inputs),
            current.sentence,
        ),
    )
    pictures, table = compared(before, after, ("Pinned", "Current"))
    only_pinned = [
        f"Pinned: {note}"
        for note in scenario_caveats(earlier, before)
        if note not in current.caveats
    ]
    if earlier.dataset.content_hash != question.dataset.content_hash:
        only_pinned += [f"Pinned: {note}" for note in [newer_data(earlier.dataset)] if note]
    return Answer(
        joined(_totals(before, after), _baselines(before, after)),
        after.provenance,
        described,
        tables={"comparison": table},
        pictures=pictures,
        caveats=(*current.caveats, *only_pinned),
        inputs=_both_inputs(current.inputs, pinned_inputs),
    )


COMPARISON = Analysis(
    "comparison", _work, (*SCENARIO.parameters, *PINS.values(), BESIDE), needs=("capital",)
)


def _pinned(question: Question) -> Question:
    """On the version that was pinned, under whatever name the dataset now has."""
    values = {name: question[pin] for name, pin in PINS.items()}
    name = values[DATA.name] = versions.follow(values[DATA.name], values[VERSION.name])
    if values[VERSION.name] and versions.kept(name):
        try:
            versions.find(name, values[VERSION.name])
        except InputError as error:
            question.reject(InputError(f"Pinned: {error}"), SHOWING_LATEST)
            values[VERSION.name] = question[PINS[VERSION.name]] = ""
    return Question(values)


def is_pinned(question: Question) -> bool:
    return bool(question[PINS[DATA.name]])


def pinning(question: Question) -> dict[str, object]:
    """The values that pin the scenario which the question asks for."""
    # Reading the losses settles their version, so the pin keeps them when they are saved again.
    _ = question.inputs
    values: dict[str, object] = {PINS[p.name].name: p.text(question[p]) for p in _PINNABLE}
    values[PINS[TRIGGER.name].name] = list(triggers_of(question))
    return values


def _totals(before: Contagion, after: Contagion) -> str:
    then, now = (
        int(run.summary["induced_failures"][~run.network.is_outside].sum())
        for run in (before, after)
    )
    is_unknown = any(is_unjudged(run.network).any() for run in (before, after))
    known = " among those whose capital is known" if is_unknown else ""
    if not (then or now):
        return f"In neither scenario does a trigger induce a failure{known}."
    pinned = "as does the pinned one" if then == now else f"against {then:,} in the pinned one"
    induced = count(now, "failure")
    return f"Over all triggers, the current scenario induces {induced}{known}, {pinned}."


def _baselines(before: Contagion, after: Contagion) -> str:
    """A harsher scenario can induce fewer failures, by leaving fewer banks standing."""
    if not (before.fails_anyway or after.fails_anyway):
        return ""
    return (
        f"Failures that need no trigger are not counted: {len(after.fails_anyway):,} in the "
        f"current scenario, and {len(before.fails_anyway):,} in the pinned one."
    )


def _both_inputs(current: str, pinned: str) -> str:
    if current == pinned:
        return current
    none = "No losses, minimum, liquidity or collateral."
    return f"Current — {current or none} Pinned — {pinned or none}"


def _settings(provenance: Provenance, shock: Shock) -> str:
    values = shock.values()
    settings = ", ".join(f"{p.symbol or p.name} {p.text(values[p.name])}" for p in SPELT_OUT)
    return f"{provenance.line}. {settings}."


def compared(before: Contagion, after: Contagion, names: Names) -> tuple[dict[str, Picture], Table]:
    """Two runs of every trigger in turn, as paired bars and as one table."""
    rows = side_by_side(before, after)
    pictures = {
        "compare-induced_failures": _paired_bars(rows, "induced_failures", names),
        "compare-absolute_hazard": _paired_bars(rows, "absolute_hazard", names),
    }
    columns = {"name": Column("Name")}
    for measure in (
        "induced_failures",
        "failed_capital_pct",
        "absolute_hazard",
        "capital_lost_pct",
    ):
        for side, name in zip(("before", "after"), names, strict=True):
            column = HAZARD_COLUMNS[measure]
            columns[f"{measure}_{side}"] = Column(f"{column.label}, {name.lower()}", column.unit)
    both = after.provenance
    if before.provenance != after.provenance:
        both = both.assuming(f"for “{names[0].lower()}”, {before.provenance.line}")
    read = (
        "Each node as the only trigger in both runs, those that changed most first. A dash marks "
        "a node that one run lacks."
    )
    return pictures, Table("Side by side", rows, columns, read=read, provenance=both)


def _paired_bars(rows: pd.DataFrame, measure: str, names: Names) -> Picture:
    title = COUNTS[measure]
    loss, axis = IN_PLACE_OF[measure]
    has_failures, has_losses = (
        (rows.filter(like=name) > 0).any(axis=None) for name in (measure, loss)
    )
    if has_losses and not has_failures:
        measure = loss
        title = axis
    series = {f"{measure}_before": names[0], f"{measure}_after": names[1]}
    highest = rows[list(series)].max(axis=1).nlargest(_MOST_BARS).index
    return Picture(
        title,
        rows.loc[highest, ["name", *series]].rename(columns=series),
        read=f"The {len(highest)} highest in either run. In each pair, the upper bar is "
        f"“{names[0]}”.",
    )


def side_by_side(before: Contagion, after: Contagion) -> pd.DataFrame:
    """Two runs of every trigger in turn, which may be of different networks; most changed first."""
    first = ranked(before)[list(HAZARD_COLUMNS)]
    second = ranked(after)[list(HAZARD_COLUMNS)]
    names = second.pop("name").combine_first(first.pop("name"))
    rows = first.add_suffix("_before").join(second.add_suffix("_after"), how="outer")
    rows.insert(0, "name", names)
    rows["change"] = rows["induced_failures_after"] - rows["induced_failures_before"]
    losses = [f"{name}_{side}" for name in ADDED_COLUMNS for side in ("before", "after")]
    change_in_loss = (rows["capital_lost_pct_after"] - rows["capital_lost_pct_before"]).round(9)
    keys = (change_in_loss.abs(), rows["induced_failures_after"], rows["change"].abs())
    order = np.lexsort([-key.fillna(0) for key in keys])
    return rows[[*rows.columns.drop(losses), *losses]].iloc[order]
