"""How does this scenario differ from a pinned one, which may be of another dataset or period?"""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from netcore.analyses.answer import Answer, Column, Picture, Table
from netcore.analyses.cascade.rankings import BRING_IT_DOWN, BROUGHT_DOWN, SUMMARY_COLUMNS, ranked
from netcore.analyses.cascade.runs import SPELT_OUT, every_trigger, shock_of, triggers_of
from netcore.analyses.cascade.scenario import SCENARIO, scenario_sentence
from netcore.analyses.question import DATA, LAYER, PERIOD, SHARED, Analysis, Question
from netcore.contagion.cascade import cascade
from netcore.contagion.result import Contagion
from netcore.contagion.shock import TRIGGER, Shock
from netcore.network import ASSUME_CAPITAL, Network
from netcore.parameters import Parameter
from netcore.provenance import Provenance
from netcore.store.catalogue import load_named
from netcore.words import count

_PINNABLE = (*SHARED, *Shock.declared(), TRIGGER)
PINS: dict[str, Parameter] = {
    p.name: replace(p, name=f"pin_{p.name}", label=f"Pinned {p.label.lower()}") for p in _PINNABLE
}
PINS[DATA.name] = replace(PINS[DATA.name], default="")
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
    current = question.answer(SCENARIO)
    if not is_pinned(question):
        return Answer(current.sentence, current.provenance, (), caveats=current.caveats)
    network = _pinned_network(question)
    shock = Shock.from_values({name: question[pin] for name, pin in PINS.items()}).within(network)
    triggers = tuple(node for node in question[PINS[TRIGGER.name]] if node in network.ids)
    before = question.compute(cascade, network, shock)
    after = every_trigger(question)
    pinned = scenario_sentence(cascade(network, shock, triggers), triggers) if triggers else ""
    described = (
        Described("Pinned", _settings(before.provenance, shock), pinned),
        Described("Current", _settings(after.provenance, shock_of(question)), current.sentence),
    )
    induced = count(after.summary["induced_failures"].sum(), "failure")
    pictures, table = compared(before, after, ("Pinned", "Current"))
    only_pinned = [f"Pinned: {note}" for note in before.notes if note not in after.notes]
    return Answer(
        f"Over all triggers, the current scenario induces {induced}, against "
        f"{before.summary['induced_failures'].sum():,} in the pinned one.",
        after.provenance,
        described,
        tables={"comparison": table},
        pictures=pictures,
        caveats=(*after.notes, *only_pinned),
    )


COMPARISON = Analysis(
    "comparison", _work, (*SCENARIO.parameters, *PINS.values()), needs=("capital",)
)


def is_pinned(question: Question) -> bool:
    return bool(question[PINS[DATA.name]])


def pinning(question: Question) -> dict[str, object]:
    """The values that pin the scenario which the question asks for."""
    values: dict[str, object] = {PINS[p.name].name: p.text(question[p]) for p in _PINNABLE}
    values[PINS[TRIGGER.name].name] = list(triggers_of(question))
    return values


def _pinned_network(question: Question) -> Network:
    dataset = load_named(question[PINS[DATA.name]])
    network = dataset.network(question[PINS[PERIOD.name]], question[PINS[LAYER.name]])
    network = network.assume_capital(question[PINS[ASSUME_CAPITAL.name]])
    network.require("capital")
    return network


def _settings(provenance: Provenance, shock: Shock) -> str:
    values = shock.values()
    settings = ", ".join(f"{p.symbol or p.name} {p.text(values[p.name])}" for p in SPELT_OUT)
    return f"{provenance.line}. {settings}."


def compared(before: Contagion, after: Contagion, names: Names) -> tuple[dict[str, Picture], Table]:
    """Two runs of every trigger in turn, as paired bars and as one table."""
    rows = side_by_side(before, after)
    pictures = {
        "compare-induced_failures": _paired_bars(rows, "induced_failures", BROUGHT_DOWN, names),
        "compare-absolute_hazard": _paired_bars(rows, "absolute_hazard", BRING_IT_DOWN, names),
    }
    columns = {"name": Column("Name")}
    for measure in ("induced_failures", "failed_capital_pct", "absolute_hazard"):
        for side, name in zip(("before", "after"), names, strict=True):
            column = SUMMARY_COLUMNS[measure]
            columns[f"{measure}_{side}"] = Column(f"{column.label}, {name.lower()}", column.unit)
    both = after.provenance
    if before.provenance != after.provenance:
        both = both.assuming(f"for “{names[0].lower()}”, {before.provenance.line}")
    read = (
        "Each node as the only trigger in both runs, those that changed most first. A dash marks "
        "a node that one run lacks."
    )
    return pictures, Table("Side by side", rows, columns, read=read, provenance=both)


def _paired_bars(rows: pd.DataFrame, measure: str, title: str, names: Names) -> Picture:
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
    first = ranked(before)
    second = ranked(after)
    names = second.pop("name").combine_first(first.pop("name"))
    rows = first.add_suffix("_before").join(second.add_suffix("_after"), how="outer")
    rows.insert(0, "name", names)
    rows["change"] = rows["induced_failures_after"] - rows["induced_failures_before"]
    order = np.lexsort((-rows["induced_failures_after"].fillna(0), -rows["change"].abs().fillna(0)))
    return rows.iloc[order]
