"""All that decides a briefing's figures, taken from the store so that one job can do the rest."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from netcore.analyses import costs
from netcore.analyses.briefing import choices
from netcore.analyses.briefing.choices import AS_REPORTED, BANKS, PSEUDONYMS, SCENARIOS, SETTINGS
from netcore.analyses.briefing.pseudonyms import Disguise, disguise_of, renamed_pair
from netcore.analyses.cascade.runs import shock_of
from netcore.analyses.changes.sides import SINCE, SINCE_VERSION, sides_of
from netcore.analyses.editions import newer_losses
from netcore.analyses.inputs import LOSSES, LOSSES_VERSION
from netcore.analyses.modules.largest import trends_have_modules
from netcore.analyses.modules.runs import search_ahead
from netcore.analyses.question import LAYER, PERIOD, Question
from netcore.analyses.scenarios import SavedScenario, losses_of, saved
from netcore.analyses.scenarios.keeping import called
from netcore.contagion.losses import Losses
from netcore.contagion.shock import BIAS, TRIGGER
from netcore.dataset import Dataset
from netcore.errors import InputError, KnockonError, unknown
from netcore.network import ASSUME_CAPITAL
from netcore.store import pseudonym_key


@dataclass(frozen=True)
class Case:
    """A saved scenario with its losses, or with the `problem` that kept them from being read."""

    scenario: SavedScenario
    losses: Losses | None = None
    problem: str = ""
    note: str = ""


@dataclass(frozen=True, eq=False)
class Order:
    """`described` is what the dataset says of itself, which its own hash leaves out.

    `searches` are those for modules that the pages share with it.
    """

    dataset: Dataset
    described: tuple[object, ...]
    values: Mapping[str, Any]
    losses: Losses | None
    cases: tuple[Case, ...]
    banks: tuple[str, ...]
    sections: tuple[str, ...]
    short_names: Mapping[str, str]
    searches: Mapping[str, np.ndarray] = field(default_factory=dict)


def order_of(question: Question) -> tuple[Order, Disguise | None]:
    dataset = question.dataset
    present = question.reported.provenance
    if question[PSEUDONYMS]:
        _read_pseudonyms(question)
    values = {PERIOD.name: present.period, LAYER.name: present.layer}
    values[ASSUME_CAPITAL.name] = question[ASSUME_CAPITAL]
    losses = None
    if not question[AS_REPORTED]:
        shock_of(question)
        question.nodes(TRIGGER)
        losses = question.inputs.losses
        values |= {p.name: question[p] for p in SETTINGS if question[p] != p.default}
    if question[SINCE] or question[SINCE_VERSION]:
        sides_of(question)
        values |= {p.name: question[p] for p in (SINCE, SINCE_VERSION)}
    order = Order(
        dataset,
        (dataset.name, dataset.title, dataset.source, dataset.findings),
        values,
        losses,
        tuple(_case(question, scenario) for scenario in _scenarios(question)),
        _banks(question),
        choices.sections_of(question),
        question.short_names,
    )
    if not question[PSEUDONYMS]:
        every_period = "trends" in order.sections and trends_have_modules(question.reported)
        return replace(order, searches=search_ahead(question, every_period)), None
    disguise = _disguise(question, _strangers(order))
    return _disguised(question, order, disguise), disguise


def _scenarios(question: Question) -> list[SavedScenario]:
    every = saved(question) if question[SCENARIOS] else []
    found: dict[str, SavedScenario] = {}
    for name in question[SCENARIOS]:
        matches = called(every, name)
        if not matches and question[PSEUDONYMS]:
            matches = [x for x in every if _disguise(question, {}).label(x.name) == name]
        if len(matches) == 1:
            found[matches[0].name] = matches[0]
        else:
            question.reject(unknown("scenario", name, [x.name for x in every]), "It is left out.")
    question[SCENARIOS] = _at_most(question, tuple(found), choices.MOST_SCENARIOS, "scenarios")
    return [found[name] for name in question[SCENARIOS]]


def _case(question: Question, scenario: SavedScenario) -> Case:
    try:
        losses = losses_of(question, scenario)
    except KnockonError as error:
        return Case(scenario, problem=f"Not run. {error}")
    return Case(scenario, losses, note=newer_losses(question.dataset, scenario.losses))


def _banks(question: Question) -> tuple[str, ...]:
    """One that is only in other periods stays, so that its page can say that it has left."""
    labels = question.dataset.labels if question[BANKS] else {}
    network = question.reported
    found = []
    for bank in question[BANKS]:
        try:
            found.append(bank if bank in labels else network.ids[network.position(bank)])
        except InputError as error:
            question.reject(error, "It is left out.")
    question[BANKS] = _at_most(question, tuple(dict.fromkeys(found)), choices.MOST_BANKS, "banks")
    return question[BANKS]


def _at_most(question: Question, items: tuple[str, ...], most: int, what: str) -> tuple[str, ...]:
    if len(items) > most:
        error = InputError(f"A briefing takes at most {most} {what}.")
        question.reject(error, "The rest are left out.")
    return items[:most]


def _disguise(question: Question, others: Mapping[str, str]) -> Disguise:
    key = pseudonym_key.read()
    dataset = question.dataset
    slow = costs.is_slow(10 * costs.cells(len(dataset.labels)))
    return question.compute(disguise_of, dataset, question.short_names, others, key, slow=slow)


def _read_pseudonyms(question: Question) -> None:
    """The command in a briefing names banks as the briefing does."""
    ids = {code: node for node, code in _disguise(question, {}).codes.items()}
    for parameter in (TRIGGER, BANKS):
        question[parameter] = tuple(ids.get(word, word) for word in question[parameter])
    question[BIAS] = tuple(renamed_pair(pair, ids) for pair in question[BIAS])


def _strangers(order: Order) -> dict[str, str]:
    named: dict[str, str] = {}
    for losses in filter(None, [order.losses, *(case.losses for case in order.cases)]):
        named |= {node: node for node in losses.values}
    for case in order.cases:
        named |= case.scenario.banks
    labels = order.dataset.labels
    return {node: name for node, name in named.items() if labels.get(node) != name}


def _disguised(question: Question, order: Order, disguise: Disguise) -> Order:
    if question[SINCE_VERSION]:
        raise InputError(
            "With pseudonyms, a briefing compares periods, and not versions (--since-version)."
        )
    slow = costs.is_slow(2 * costs.rows(len(order.dataset.exposures)))
    codes = disguise.codes
    values = dict(order.values)
    if TRIGGER.name in values:
        values[TRIGGER.name] = tuple(codes[node] for node in values[TRIGGER.name])
    if BIAS.name in values:
        values[BIAS.name] = tuple(renamed_pair(pair, codes) for pair in values[BIAS.name])
    if LOSSES.name in values:
        values[LOSSES.name] = disguise.label(values[LOSSES.name])
    return replace(
        order,
        dataset=question.compute(Disguise.dataset, disguise, order.dataset, slow=slow),
        values=values,
        losses=disguise.losses(order.losses),
        cases=tuple(_disguised_case(case, disguise) for case in order.cases),
        banks=tuple(codes[node] for node in order.banks),
        short_names={code: code for code in codes.values()},
    )


def _disguised_case(case: Case, disguise: Disguise) -> Case:
    scenario = case.scenario.with_ids(disguise.codes)
    values = dict(scenario.values)
    if LOSSES.name in values:
        values[LOSSES.name] = disguise.label(str(values[LOSSES.name]))
    name = disguise.label(scenario.name)
    scenario = replace(
        scenario, name=name, note=disguise.text(scenario.note), values=values, former_names=()
    )
    words = map(disguise.label, (case.problem, case.note))
    return Case(scenario, disguise.losses(case.losses), *words)


def pinned_losses(values: Mapping[str, Any]) -> str:
    """As NAME@VERSION, so that a command repeats them after they change."""
    return "@".join(filter(None, (values.get(p.name) for p in (LOSSES, LOSSES_VERSION))))
