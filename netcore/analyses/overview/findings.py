"""The findings of one quarter, with all that is needed to get them again."""

from dataclasses import dataclass, replace

import numpy as np

from netcore.analyses import costs
from netcore.analyses.answer import Answer
from netcore.analyses.cascade.rankings import RANKINGS
from netcore.analyses.cascade.runs import shock_of
from netcore.analyses.changes.sides import SINCE, SINCE_VERSION, sides_of
from netcore.analyses.doubts import open_doubts
from netcore.analyses.inputs import INPUTS, LOSSES, LOSSES_VERSION
from netcore.analyses.modules.searches import left_out, searched_if_ready
from netcore.analyses.network.claims import network_sentence
from netcore.analyses.overview import contagion, exposures, limits
from netcore.analyses.overview.changes import Changed, changed
from netcore.analyses.overview.item import Item
from netcore.analyses.overview.system import System, system
from netcore.analyses.policy.runs import standing_cost
from netcore.analyses.question import DATA, LAYER, PERIOD, Analysis, Question
from netcore.analyses.unjudged import but_unjudged, resting_on_capital
from netcore.contagion.losses import Losses
from netcore.contagion.shock import DELTA, LAMBDA, RHO, THETA, TRIGGER, Shock
from netcore.dataset import Dataset, Finding
from netcore.network import ASSUME_CAPITAL
from netcore.parameters import Parameter
from netcore.progress import Progress, silent

NO_CAPITAL = "Capital is not known, so no cascade was run."
_RECORDED = (*Shock.declared(), ASSUME_CAPITAL, TRIGGER)


@dataclass(frozen=True, eq=False)
class Overview:
    """`settings` are the values that were used, and `shock` says the main ones in words.

    `checks` are what the import found in the data. `changed` is None if nothing came before.
    """

    items: list[Item]
    settings: dict[Parameter, object]
    shock: str
    checks: tuple[Finding, ...]
    changed: Changed | None = None
    system: System | None = None


@resting_on_capital
def _work(question: Question) -> Answer[Overview]:
    shock_of(question)
    question.nodes(TRIGGER)
    settled = {p.name: question[p] for p in (PERIOD, LAYER, *_RECORDED, *INPUTS)}
    losses = question.inputs.losses
    seconds = 2 * standing_cost(question) + costs.outside_cascades(question.whole)
    slow = costs.is_slow(seconds)
    present = question.compute(_overview, question.dataset, settled, losses, slow=slow)
    if over := limits.breaches(question):
        present = _with_item(present, over)
    # The search is the slowest part, so it holds up no other finding.
    of_claims = question.asking({LAYER.name: question[LAYER]})
    if missing := left_out():
        present = replace(present, caveats=(*present.caveats, *missing))
    elif searched_if_ready(of_claims, of_claims.network):
        present = _with_item(present, exposures.leakiest_module(of_claims))
    present = _with_item(present, exposures.largest_borrowers(question.whole))
    if sides_of(question) is not None:
        return _led_by(changed(question), present, question)
    in_doubt, doubts = open_doubts(question.dataset, question[PERIOD])
    sentence = f"{present.sentence} {in_doubt}".strip()
    return replace(present, sentence=sentence, caveats=(*doubts, *present.caveats))


OVERVIEW = Analysis("overview", _work, (*Shock.declared(), *INPUTS, TRIGGER, SINCE, SINCE_VERSION))


def _with_item(answer: Answer[Overview], item: Item) -> Answer[Overview]:
    items = answer.detail.items
    return replace(
        answer,
        detail=replace(answer.detail, items=[*items, item]),
        tables={**answer.tables, item.table.title: item.table},
        pictures={**answer.pictures, f"finding-{len(items)}": item.picture},
        caveats=tuple(dict.fromkeys([*answer.caveats, *item.caveats])),
    )


def _led_by(moved: Changed, present: Answer[Overview], question: Question) -> Answer[Overview]:
    """Where nothing that matters has changed, the lead goes on to how things stand."""
    changes = moved.answer
    sentence = changes.sentence
    if not changes.detail.matter:
        if (but := but_unjudged(question.network)) in present.sentence:
            sentence = sentence.replace(but, "")
        sentence = f"{sentence} {present.sentence}"
    compared = {p: question[p] for p in (SINCE, SINCE_VERSION) if question[p]}
    settings = present.detail.settings | compared
    return replace(
        present,
        sentence=sentence,
        provenance=changes.provenance,
        detail=replace(present.detail, settings=settings, changed=moved),
        tables={**moved.tables(), **present.tables},
        caveats=tuple(dict.fromkeys([*present.caveats, *changes.caveats])),
    )


def _overview(
    dataset: Dataset, values: dict[str, object], losses: Losses | None, progress: Progress = silent
) -> Answer[Overview]:
    """The findings on contagion are one piece of work, so that they need only one job."""
    question = Question(values, {DATA.name: dataset, LOSSES.name: losses})
    network = question.network
    has_capital = not np.isnan(network.capital).all()
    if has_capital:
        progress(0.1, "Running every cascade")
        items = _contagion_items(question)
        sentence = contagion.headline(question)
        result = question.answer(RANKINGS).detail
        provenance = question.answer(RANKINGS).provenance
        inputs = question.answer(RANKINGS).inputs
        caveats = []
    else:
        items = []
        sentence = network_sentence(question.whole)
        result = None
        provenance = network.provenance
        inputs = ""
        caveats = [NO_CAPITAL]
    caveats += [caveat for item in items for caveat in item.caveats]
    settings: dict[Parameter, object] = {p: question[p] for p in _RECORDED}
    settings |= _inputs_given(question)
    shock = _shock_in_words(question) if has_capital else ""
    said = " ".join([sentence, *(item.picture.says for item in items)])
    return Answer(
        sentence,
        provenance,
        Overview(
            items,
            settings,
            shock,
            dataset.findings,
            system=system(
                question.whole.interbank if result is None else result.network, result, said
            ),
        ),
        tables={item.table.title: item.table for item in items},
        pictures={f"finding-{place}": item.picture for place, item in enumerate(items)},
        caveats=tuple(dict.fromkeys(caveats)),
        inputs=inputs,
    )


def _inputs_given(question: Question) -> dict[Parameter, object]:
    """Stored losses carry their version, so that a command repeats them after they change."""
    given: dict[Parameter, object] = {p: question[p] for p in INPUTS if question.given(p)}
    if version := given.pop(LOSSES_VERSION, ""):
        given[LOSSES] = f"{question[LOSSES]}@{version}"
    return given


def _contagion_items(question: Question) -> list[Item]:
    items = [contagion.chosen_scenario(question)] if question[TRIGGER] else []
    return [
        *items,
        *contagion.baseline(question),
        contagion.most_systemic(question),
        contagion.most_vulnerable(question),
        *contagion.outside_names(question),
        contagion.nearest_tipping_point(question),
        *([contagion.reverse_stress_test(question)] if question.inputs.losses else []),
        contagion.what_would_stop_it(question),
    ]


def _shock_in_words(question: Question) -> str:
    settings = [
        f"{p.label.lower()} {p.symbol} = {p.text(question[p])}" for p in (LAMBDA, RHO, DELTA, THETA)
    ]
    return f"Default cascades with {', '.join(settings)}."
