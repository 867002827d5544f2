"""How has it changed, beside its peers?"""

import math

import numpy as np
import pandas as pd

from netcore.analyses import costs
from netcore.analyses.answer import Answer, Column, Picture, Table
from netcore.analyses.bank.choice import PEER, PEERS, WHICH_BANK, absence, chosen, peers_of
from netcore.analyses.bank.figures import all_figures
from netcore.analyses.bank.measures import (
    FAILS_ANYWAY,
    MEANINGS,
    MEASURES,
    beside_peers,
    for_a_file,
    never_note,
)
from netcore.analyses.bank.module import modules_over_time
from netcore.analyses.cascade.runs import shock_of
from netcore.analyses.cascade.sentences import joined
from netcore.analyses.inputs import Inputs
from netcore.analyses.modules.runs import all_periods
from netcore.analyses.modules.searches import left_out
from netcore.analyses.policy.runs import SETTINGS, model, standing_cost
from netcore.analyses.question import LAYER, Analysis, Question
from netcore.analyses.refusals import PERIODS
from netcore.analyses.scenario_words import inputs_line, scenario_caveats
from netcore.analyses.unjudged import resting_on_capital
from netcore.contagion.inputs import lacks_rwa
from netcore.contagion.shock import Shock
from netcore.dataset import Dataset
from netcore.errors import listed
from netcore.network import ASSUME_CAPITAL, Network
from netcore.parameters import SEED
from netcore.progress import Progress, silent

MEDIAN = "Peers' median"
SPREAD = "Middle half"
_DRAWN = (
    "capital",
    "headroom",
    "capital_add_on",
    "lending",
    "borrowing",
    "largest_claim_pct",
    "largest_debt_pct",
    "tipping_lambda",
    "induced_failures",
    "capital_lost_pct",
    "mean_loss_pct",
    "absolute_hazard",
    "systemic_rank",
    "vulnerable_rank",
    "central_rank",
)
_TOLD = {
    "headroom": "its headroom",
    "induced_failures": "the number that it brings down",
    "absolute_hazard": "the number that bring it down",
    "borrowing": "its borrowing",
    "lending": "its lending",
}
_MOST_TOLD = 3


def _each_period(
    dataset: Dataset,
    periods: tuple[str, ...],
    layer: str,
    assume_capital: float | None,
    inputs: Inputs,
    shock: Shock,
    progress: Progress = silent,
) -> dict[str, pd.DataFrame]:
    """Every bank's figures, and whether her inputs miss it."""
    found = {}
    for done, period in enumerate(periods):
        progress(done / len(periods), f"Working through {period}")
        whole = dataset.network(period, layer).assume_capital(assume_capital)
        network = inputs.on(inputs.banks_of(whole))
        rows = all_figures(network, shock.within(network))
        found[period] = rows.assign(is_missed=_missed(network, inputs))
    return found


def _missed(network: Network, inputs: Inputs) -> np.ndarray:
    if inputs.losses is None:
        return lacks_rwa(network)
    return lacks_rwa(network) | inputs.losses.missing_from(network)


def _asked(question: Question, periods: tuple[str, ...]) -> tuple[object, ...]:
    shock = shock_of(question)
    layer = question[LAYER]
    return question.dataset, periods, layer, question[ASSUME_CAPITAL], question.inputs, shock


def _is_slow(question: Question, periods: tuple[str, ...]) -> bool:
    return costs.is_slow(len(periods) * standing_cost(question))


def recent_history(question: Question, most: int) -> pd.DataFrame | None:
    """`beside_peers` by period, up to the chosen one; None until a job is done."""
    every = question.dataset.periods
    periods = every[: every.index(question.network.period) + 1][-most:]
    slow = _is_slow(question, periods)
    found = question.if_ready(_each_period, *_asked(question, periods), slow=slow)
    return None if found is None else _by_period(question, found)


def _by_period(question: Question, found: dict[str, pd.DataFrame]) -> pd.DataFrame:
    node = chosen(question).id
    peers = peers_of(question).ids
    parts = {
        period: beside_peers(rows, node, peers).assign(
            fails_anyway=bool(rows["fails_anyway"].get(node, False))
        )
        for period, rows in found.items()
    }
    return pd.concat(parts, names=["period"])


def trend(history: pd.DataFrame, name: str) -> pd.DataFrame:
    """One measure by period, as it is drawn: with a gap, not a zero, where the bank has failed."""
    measure = MEASURES[name]
    periods = history.index.unique("period")
    rows = history[history.index.get_level_values("measure") == name].droplevel("measure")
    figures = rows[["value", "peers_low", "peers_median", "peers_high"]] * measure.scale
    if measure.needs_trigger:
        figures["value"] = figures["value"].mask(rows["fails_anyway"])
    return figures.reindex(periods)


def in_brief(history: pd.DataFrame, name: str, unit: str) -> list[str]:
    """One measure in each period, in words."""
    measure = MEASURES[name]
    lines = []
    for period, row in (trend(history, name) / measure.scale).iterrows():
        own, median = (measure.in_words(row[part], unit) for part in ("value", "peers_median"))
        if measure.needs_trigger and history["fails_anyway"][period].any():
            own = FAILS_ANYWAY
        lines.append(f"{period}: {own}; peers {median}")
    return lines


@resting_on_capital
def _work(question: Question) -> Answer[str]:
    """Its `detail` is a note for all the pictures."""
    caveats = scenario_caveats(question)
    periods = question.dataset.periods
    peers = peers_of(question)
    slow = _is_slow(question, periods)
    found = question.compute(_each_period, *_asked(question, periods), slow=slow)
    history = _by_period(question, found)
    provenance = all_periods(question).assuming(*model(question).provenance.assumptions)
    tables = {"history": _table(question, history)}
    if modules := modules_over_time(question):
        tables["modules"] = modules
    pictures = {
        name: Picture(MEASURES[name].heading(provenance), trend(history, name))
        for name in _DRAWN
        if trend(history, name).notna().any(axis=None)
    }
    return Answer(
        joined(absence(question), _sentence(question, history, found)),
        provenance,
        _note(peers.note),
        tables=tables,
        pictures=pictures,
        caveats=(*caveats, *_caveats(question, found), *left_out()),
        inputs=inputs_line(question),
    )


HISTORY = Analysis(
    "bank-history", _work, (WHICH_BANK, PEERS, PEER, *SETTINGS, SEED), needs=(PERIODS,)
)


def _note(peers: str) -> str:
    return (
        f"{peers} They are the same in every period. A gap is a period without the figure, such "
        "as one in which its failure has no tipping point."
    )


def _table(question: Question, history: pd.DataFrame) -> Table:
    provenance = question.network.provenance
    latest_first = list(history.index.unique("period")[::-1])
    shown: dict[str, dict[str, str]] = {name: {} for name in MEASURES}
    for (period, name), value, has_failed in history[["value", "fails_anyway"]].itertuples():
        measure = MEASURES[name]
        if measure.needs_trigger and has_failed:
            shown[name][f"in {period}"] = FAILS_ANYWAY
        elif not math.isnan(value):
            shown[name][f"in {period}"] = measure.in_words(value, provenance.unit)
    columns = {f"in {period}": Column(period) for period in latest_first}
    rows = pd.DataFrame(
        [cells for cells in shown.values() if cells], columns=list(columns), dtype=object
    )
    rows = rows.fillna("–").assign(label=[MEASURES[name].label for name in shown if shown[name]])
    return Table(
        "Its figures in each period",
        rows,
        {"label": Column("Measure"), **columns},
        read=MEANINGS,
        note="The download has its peers' figures too.",
        whole=lambda: for_a_file(history, provenance),
        file_caveats=(peers_of(question).note, *never_note(history)),
    )


def _sentence(question: Question, history: pd.DataFrame, found: dict[str, pd.DataFrame]) -> str:
    """From the period before the chosen one or, if that is its first, to the one after."""
    bank = chosen(question)
    periods = [period for period, rows in found.items() if bank.id in rows.index]
    if len(periods) < 2:
        return f"{bank.name} is in only one period, so it has no history."
    at = max(periods.index(bank.network.period), 1)
    before, after = periods[at - 1 : at + 1]
    unit = question.network.provenance.unit
    moves = []
    compared = []
    for name, words in _TOLD.items():
        values = trend(history, name)["value"][[before, after]]
        if values.isna().any():
            continue
        compared.append(words)
        start, end = (MEASURES[name].in_words(value, unit) for value in values)
        if start != end:
            verb = "rose" if values[after] > values[before] else "fell"
            moves.append(f"{words} {verb} from {start} to {end}")
    opening = f"{bank.name}, from {before} to {after}:"
    change = "; ".join(moves[:_MOST_TOLD]) or f"little or no change in {listed(compared)}"
    failed = [period for period in (before, after) if found[period]["fails_anyway"][bank.id]]
    fate = f"It fails with no trigger in {listed(failed)}." if failed else ""
    gaps = _capital_gaps(question, {period: found[period] for period in (before, after)})
    return joined(f"{opening} {change}.", fate, gaps)


def _capital_gaps(question: Question, found: dict[str, pd.DataFrame]) -> str:
    """One whose capital goes unreported stops failing, which must not pass for good news."""
    capital = pd.concat(
        [rows.reindex(columns=["capital"]) for rows in found.values()], axis=1, join="inner"
    )
    in_one_only = capital.index[capital.isna().sum(axis=1) == 1]
    if in_one_only.empty:
        return ""
    names = listed((question.dataset.labels[node] for node in in_one_only), 3)
    return (
        f"The capital of {names} is unknown in one of the two, so part of any change may be one "
        "of reporting."
    )


def _caveats(question: Question, found: dict[str, pd.DataFrame]) -> list[str]:
    node = chosen(question).id
    caveats = []
    if (losses := question.inputs.losses) is not None:
        caveats.append(f"The same losses, “{losses.name}”, are laid on every period.")
    if missed := [period for period, rows in found.items() if rows["is_missed"].any()]:
        caveats.append(
            f"In {listed(missed, 4)}, some have no loss given, or no risk-weighted assets for "
            "their minimum, and are run without it."
        )
    if failed := [period for period, rows in found.items() if rows["fails_anyway"].get(node)]:
        caveats.append(
            f"In {listed(failed, 4)} it fails with no trigger, so no single failure adds to that."
        )
    return caveats
