"""What would more capital, a cap on claims or a guarantee change?"""

import numpy as np
import pandas as pd

from netcore.analyses.amounts import headline
from netcore.analyses.answer import Answer, Column, Table
from netcore.analyses.cascade.comparison import compared
from netcore.analyses.cascade.rankings import SUMMARY_COLUMNS
from netcore.analyses.cascade.runs import every_trigger, scenario, triggers_of
from netcore.analyses.coverage import over_all_triggers
from netcore.analyses.limits.wording import on_cet1
from netcore.analyses.policy.remedied import Remedied, remedied, saved
from netcore.analyses.policy.runs import (
    SETTINGS,
    baseline,
    names_of,
)
from netcore.analyses.question import Analysis, Question
from netcore.analyses.scenario_words import (
    baseline_sentence,
    inputs_line,
    scenario_caveats,
    with_no_trigger,
)
from netcore.analyses.unjudged import but_unjudged, resting_on_capital
from netcore.contagion.result import Contagion
from netcore.contagion.shock import TRIGGER
from netcore.errors import listed
from netcore.policy.limits import Rule
from netcore.policy.remedy import EXTRA_CAPITAL, GUARANTEE, STRENGTHEN, Remedy
from netcore.words import count, noun

USUAL_CAP = 25
"""The Basel limit on a large exposure, in percent of capital."""
_MOST_NAMED = 2


@resting_on_capital
def _over_all_triggers(question: Question) -> Answer[None]:
    caveats = _caveats(question)
    before = every_trigger(question)
    found = remedied(question, remedy_of(question), None)
    after = found.like_for_like
    pictures, table = compared(before, after, ("Before", "After"))
    return Answer(
        _sentence(question, over_all_triggers(question.network), before, found),
        after.provenance,
        None,
        tables={"comparison": table},
        pictures=pictures,
        headlines=_headlines(before, found),
        caveats=(*caveats, *_saved_caveats(found)),
        inputs=inputs_line(question),
    )


@resting_on_capital
def _in_one_scenario(question: Question) -> Answer[None]:
    network = question.network
    triggers = triggers_of(question)
    caveats = _caveats(question)
    before = scenario(question)
    found = remedied(question, remedy_of(question), triggers)
    after = found.like_for_like
    rows = pd.concat({"before": before.summary, "after": after.summary}, names=["when"])
    table = Table("Before and after", rows, {"when": Column("When"), **SUMMARY_COLUMNS})
    return Answer(
        _sentence(question, f"from {names_of(network, triggers)}", before, found),
        after.provenance,
        None,
        tables={"comparison": table},
        caveats=(*caveats, *_saved_caveats(found)),
        inputs=inputs_line(question),
    )


WHAT_IF = Analysis(
    "what-if", _over_all_triggers, (*SETTINGS, *Remedy.declared()), needs=("capital",)
)
WHAT_IF_SCENARIO = Analysis(
    "what-if-scenario", _in_one_scenario, (*WHAT_IF.parameters, TRIGGER), needs=("capital",)
)


def remedy_of(question: Question) -> Remedy:
    """The remedy that was asked for or, as an example, the usual cap."""
    if has_remedy(question):
        return _asked(question)
    return Remedy(cap=USUAL_CAP)


def has_remedy(question: Question) -> bool:
    return bool(_asked(question).measures(question.network))


def _asked(question: Question) -> Remedy:
    ids = {parameter.name: question.nodes(parameter) for parameter in (STRENGTHEN, GUARANTEE)}
    return Remedy.from_values(question.values | ids)


def _saved_caveats(found: Remedied) -> tuple[str, ...]:
    if not (at_risk := found.still_at_risk):
        return ()
    return (
        "So that before and after count the same nodes, both leave out those that failed with no "
        "trigger before the remedy. Counting the ones that it saves would add "
        f"{count(at_risk, 'induced failure')} after it.",
    )


def _baseline_sentences(before: Contagion, found: Remedied) -> list[str]:
    """Who is saved from failing with no trigger, and who is not."""
    network = before.network
    alone = with_no_trigger(before)
    parts = []
    if spared := saved(before, found.result):
        but = ", though not from every trigger" if found.still_at_risk else ""
        who = (
            names_of(network, spared)
            if len(spared) <= _MOST_NAMED
            else count(len(spared), noun(network))
        )
        parts.append(f"It saves {who} from failing {alone}{but}.")
    if lost := saved(found.result, before):
        parts.append(f"But {names_of(network, lost)} would now fail {alone}.")
    if still := len(before.fails_anyway) - len(spared):
        thing = noun(network)
        parts.append(f"{count(still, f'{thing} still fails', f'{thing}s still fail')} {alone}.")
    return parts


def _sentence(question: Question, scope: str, before: Contagion, found: Remedied) -> str:
    measures = listed(remedy_of(question).measures(question.network))
    induced_before = before.summary["induced_failures"].sum()
    induced_after = found.like_for_like.summary["induced_failures"].sum()
    move = f"go from {induced_before:,} to {induced_after:,}"
    if induced_before == induced_after:
        move = f"stay at {induced_before:,}"
    induced = f"induced failures {scope} {move}{but_unjudged(question.network)}."
    fallen_before = len(before.fails_anyway)
    fallen_after = len(found.result.fails_anyway)
    if fallen_before != fallen_after and not (induced_before or induced_after):
        # The remedy's whole effect is on the baseline, so that must lead.
        parts = [
            f"With {measures}, failures {with_no_trigger(before)} go from {fallen_before:,} to "
            f"{fallen_after:,}."
        ]
        if found.still_at_risk:
            parts.append(
                f"But a trigger can still bring down a {noun(question.network)} that it saves."
            )
        else:
            parts.append(f"Induced failures {scope} stay at 0.")
    else:
        parts = [f"With {measures}, {induced}", *_baseline_sentences(before, found)]
    if not has_remedy(question):
        parts.append("This is an example: choose your own remedy.")
    return " ".join(parts)


def _headlines(before: Contagion, found: Remedied) -> tuple[tuple[str, str], ...]:
    after = found.like_for_like
    unit = before.provenance.unit
    capital_added = (after.network.nodes["capital"] - before.network.nodes["capital"]).sum()
    claims_cut = (before.network.claims - after.network.claims).sum()
    spread = "Triggers that spread"
    if found.still_at_risk:
        spread += " beyond those saved"
    changes = [(f"{_spreading(before):,} → {_spreading(after):,}", spread)]
    if before.fails_anyway or after.fails_anyway:
        fallen = f"{len(before.fails_anyway):,} → {len(after.fails_anyway):,}"
        changes.append((fallen, f"Fail {with_no_trigger(before)}"))
    return (
        *changes,
        headline(capital_added, "Capital added", unit),
        headline(claims_cut, "Claims cut", unit),
    )


def _spreading(result: Contagion) -> int:
    return int((result.summary["induced_failures"] > 0).sum())


def _caveats(question: Question) -> tuple[str, ...]:
    """A remedy opens no new gap in the capital figures, so the notes from before cover both."""
    caveats = list(scenario_caveats(question))
    if anyway := baseline_sentence(baseline(question)):
        caveats.append(f"Before the remedy: {anyway}")
    if remedy_of(question).cap is not None and question.network.unsecured is not None:
        caveats.append("The cap is on the whole claim, which is assumed to keep its secured share.")
    if question.given(EXTRA_CAPITAL) and not question[STRENGTHEN]:
        caveats.append("Nobody is chosen to get the extra capital (--strengthen), so it is unused.")
    return (*caveats, *_limit_caveats(question))


def _limit_caveats(question: Question) -> list[str]:
    if not remedy_of(question).to_limits:
        if any(map(question.given, Rule.declared())):
            return ["Claims are not cut to their limit (--to-limits), so the limit is unused."]
        return []
    network = question.network
    is_unknown = np.isnan(network.require("tier1")) & (network.lending > 0)
    caveats = []
    if cet1 := on_cet1(question.dataset, network.period):
        caveats.append(cet1)
    if is_unknown.any():
        lenders = count(is_unknown.sum(), "lender")
        caveats.append(f"The claims of {lenders} whose Tier 1 is unknown are not cut.")
    if network.counted is not None:
        caveats.append(
            "Collateral and exempt parts do not count towards a limit, so they are not cut. An "
            "exempt claim can still be lost."
        )
    if network.provenance.layer and len(question.dataset.layers) > 1:
        caveats.append("This layer alone is held to the limit, which in law is on all together.")
    return caveats
