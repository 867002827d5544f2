"""A supervisor's scenario in words: what applies, what is missing, and who fails anyway."""

import numpy as np
import pandas as pd

from netcore.analyses.inputs import LOSSES
from netcore.analyses.question import Question
from netcore.contagion.cascade import cascade_notes
from netcore.contagion.inputs import INPUTS, inputs_in
from netcore.contagion.model import Model, ignored_notes, some_ids
from netcore.contagion.result import Contagion
from netcore.contagion.shock import RHO
from netcore.errors import MissingDataError, listed
from netcore.network import FAILS_BELOW, Network
from netcore.words import count, noun

_MOST_NAMED = 6


def inputs_line(question: Question, run: Contagion | Model | None = None) -> str:
    """Which of her inputs apply and which are ignored, by default in the cascade; "" if none."""
    inputs = question.inputs
    used = _used_by(run)
    network = run.network if isinstance(run, Contagion) else question.network
    applied = []
    ignored = []
    for name, words in inputs_in_words(question).items():
        if name not in used or (inputs.plain and name != "losses"):
            ignored.append(words)
        elif name == "minimum" and not _has_rwa(network):
            ignored.append(f"{words}, since risk-weighted assets are unknown")
        elif name == "liquidity" and not question[RHO]:
            ignored.append(f"{words}, since no funding is lost while ρ is 0")
        else:
            applied.append(words)
    if _set_aside(question):
        ignored.append("figures that were set aside at import")
    return line_of(question, applied, ignored)


def _set_aside(question: Question) -> list[str]:
    findings = question.dataset.findings
    return [f"{x.message} {x.action}" for x in findings if x.kind == "set aside"]


def line_of(question: Question, applied: list[str], ignored: list[str]) -> str:
    inputs = question.inputs
    parts = []
    if applied:
        parts.append(f"Applies: {'; '.join(applied)}.")
    if ignored:
        why = " in the paper's plain model" if inputs.plain else ""
        parts.append(f"Ignored{why}: {'; '.join(ignored)}.")
    if inputs.losses is None and inputs.loss_scale != 1:
        parts.append(f"The scale of ×{inputs.loss_scale:g} is ignored, since there are no losses.")
    return " ".join(parts)


def _has_rwa(network: Network) -> bool:
    return bool((network.column("rwa") > 0).any())


def _used_by(run: Contagion | Model | None) -> tuple[str, ...]:
    if run is None:
        return tuple(INPUTS)
    if isinstance(run, Contagion):
        return tuple(name for name, words in INPUTS.items() if words in run.applied)
    return run.uses


def inputs_in_words(question: Question) -> dict[str, str]:
    """All that was asked for or is in the data, by the keys of `INPUTS`."""
    inputs = question.inputs
    network = question.reported
    words = {name: INPUTS[name] for name in inputs_in(network)}
    if inputs.losses is not None:
        scale = f" ×{inputs.loss_scale:g}" if inputs.loss_scale != 1 else ""
        words["losses"] = f"the losses “{inputs.losses.name}”{scale}"
    if minimum := _minimum_in_words(network, inputs.fails_below):
        words["minimum"] = minimum
    return {name: words[name] for name in INPUTS if name in words}


def _minimum_in_words(network: Network, fails_below: float | None) -> str:
    has_own = ~np.isnan(network.column("minimum_ratio_pct"))
    thing = noun(network)
    if not has_own.any():
        return "" if fails_below is None else f"a minimum capital ratio of {fails_below:g}%"
    if has_own.all():
        instead = "" if fails_below is None else f", in place of {fails_below:g}%"
        return f"each {thing}'s own minimum capital ratio{instead}"
    own = f"the own minimum capital ratio of {count(has_own.sum(), thing)}"
    return own if fails_below is None else f"{own}, and {fails_below:g}% for the rest"


def baseline_sentence(result: Contagion) -> str:
    """Who fails with no trigger, and why; "" if nobody does."""
    network = result.network
    if not result.fails_anyway:
        return ""
    alone = result.baseline.outcome().loc[list(result.fails_anyway)]
    names = [
        network.labels[node] for node in alone.sort_values("failed_round", kind="stable").index
    ]
    fallen = count(len(names), noun(network))
    verb = "fails" if len(names) == 1 else "fail"
    why = f" {causes_sentence(alone)}" if result.applied else ""
    if len(names) == network.bank_count > 1:
        return f"All {fallen} fail {with_no_trigger(result)}.{why}"
    return f"{fallen} {verb} {with_no_trigger(result)}: {listed(names, _MOST_NAMED)}.{why}"


def has_baseline(result: Contagion) -> bool:
    """Whether anybody fails, or loses anything, with no trigger."""
    return bool(result.fails_anyway) or result.has_baseline_loss


def with_no_trigger(result: Contagion) -> str:
    """What to call the baseline. Without losses, its failures are in the reported figures."""
    if result.network.scenario_losses is None:
        return "with no trigger"
    if result.has_common_shock:
        return "under the scenario and the model's own shock"
    return "under the scenario alone"


def causes_sentence(failures: pd.DataFrame, only_one: str = "It") -> str:
    """How many of these rows of an outcome fail for want of capital, and how many of cash."""
    found = np.asarray(failures["cause"])
    # To a board, "insolvent" means that nothing is left.
    has_some_left = (failures["loss"] < failures["capital"]) & (found != "illiquid")
    short = "below minimum capital" if has_some_left.any() else "insolvent"
    kinds = {
        cause.replace("insolvent", short): int((found == cause).sum())
        for cause in ("insolvent", "illiquid", "insolvent and illiquid")
        if cause in found
    }
    if len(kinds) == 1:
        subject = {1: f"{only_one} is", 2: "Both are"}.get(len(found), "All are")
        return f"{subject} {next(iter(kinds))}."
    parts = [
        f"{many:,} {'is' if many == 1 else 'are'} {'both' if ' and ' in cause else cause}"
        for cause, many in kinds.items()
    ]
    if "insolvent and illiquid" in found and len(kinds) == 2:
        parts[-1] += f" {short} and illiquid"
    return f"Of these, {listed(parts)}."


def scenario_caveats(question: Question, run: Contagion | None = None) -> tuple[str, ...]:
    """Where her inputs do not fit the data, or a refusal if they fit nowhere.

    The notes of the `run`, or else of the cascade, follow; `inputs_line` says what is ignored.
    """
    network = question.network if run is None else run.network
    caveats = [*unmatched_losses(question), *_set_aside(question)]
    if "minimum" in _used_by(run):
        _insist_on_rwa(question, network)
        caveats += _low_minimum(question)
    if run is not None:
        return (*caveats, *notes_of(run))
    return (*caveats, *cascade_notes(network))


def notes_of(result: Contagion) -> list[str]:
    """Its notes, but for the one on what it ignored."""
    ignored = ignored_notes(result.network, _used_by(result))
    return [note for note in result.notes if note not in ignored]


def unmatched_losses(question: Question) -> list[str]:
    """Caveats on banks with no loss and losses with no bank; a refusal if none matches."""
    losses = question.inputs.losses
    if losses is None:
        return []
    network = question.reported
    thing = noun(network)
    title = f"The losses “{losses.name}”"
    period = network.period if network.period[:1].isdigit() else "the data"
    strangers = losses.unknown_to(network)
    if len(strangers) == len(losses.values):
        raise MissingDataError(
            f"{title} are for {listed(strangers, 4) or 'nobody'}, and no such {thing} is in "
            f"{period}. Use the ids or names of this dataset, such as "
            f"{network.ids[0]}, or choose another period.",
            LOSSES.name,
        )
    if np.isnan(losses.amounts(network)).all():
        base = "risk-weighted assets" if losses.basis == "rwa" else "capital"
        raise MissingDataError(
            f"{title} are in percent of {base}, but none of their {thing}s has that figure. Add "
            f"'{losses.basis}' to the data, or give the losses as amounts.",
            LOSSES.name,
        )
    caveats = []
    missing = losses.missing_from(network)
    given = network.nodes.index.isin(list(losses.values))
    if (missing & ~given).any():
        who = some_ids(network, missing & ~given)
        caveats.append(f"{title} have no figure for {who}, so no loss is taken. Give 0 for none.")
    if (missing & given).any():
        caveats.append(
            f"{title} are in percent of risk-weighted assets, which are unknown for "
            f"{some_ids(network, missing & given)}, so no loss is taken. Add an 'rwa' for them."
        )
    if strangers:
        caveats.append(
            f"{title} also name {listed(strangers, _MOST_NAMED)}, not in "
            f"{period}: those losses are left out."
        )
    return caveats


def _low_minimum(question: Question) -> list[str]:
    minimum = question.inputs.fails_below
    if question.inputs.plain or not minimum or minimum >= 1:
        return []
    return [f"The minimum is only {minimum:g}%. For {100 * minimum:g}%, write {100 * minimum:g}."]


def _insist_on_rwa(question: Question, network: Network) -> None:
    inputs = question.inputs
    if inputs.plain or not inputs.fails_below or _has_rwa(network):
        return
    everybody = np.ones(len(network), dtype=bool)
    raise MissingDataError(
        f"A minimum of {inputs.fails_below:g}% is a share of risk-weighted assets, which are "
        f"unknown for every {noun(network)}: {some_ids(network, everybody)}. Add an 'rwa' column "
        f"to the data, or leave out the minimum ({FAILS_BELOW.flag}).",
        FAILS_BELOW.name,
    )
