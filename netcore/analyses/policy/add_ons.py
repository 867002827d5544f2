"""How much more capital would stop every single failure from spreading?"""

import numpy as np
import pandas as pd

from netcore.analyses.amounts import headline
from netcore.analyses.answer import MONEY, Answer, Column, Picture, Table
from netcore.analyses.coverage import failure
from netcore.analyses.leaders import highest
from netcore.analyses.policy.runs import (
    MOST_BARS,
    SETTINGS,
    caveats_of,
    margins_of,
    model,
    named_margins,
)
from netcore.analyses.question import Analysis, Question
from netcore.analyses.scenario_words import inputs_line
from netcore.analyses.unjudged import assumed_sentence, but_unjudged, is_unjudged
from netcore.contagion.inputs import bearable_loss, headroom, required_capital, scenario_loss
from netcore.contagion.kernel import known_capital
from netcore.errors import listed
from netcore.network import Network
from netcore.words import amount, noun, percent

ADD_ON_COLUMNS = {
    "capital_add_on": Column("Add-on", MONEY),
    "add_on_pct": Column("Add-on", "% of its own capital"),
}
_READ = (
    "The add-on is the least extra capital with which a node stays above any minimum through the "
    "scenario's losses and any one failure. If all hold it, no single failure leaves another "
    "short of capital. It does not cure illiquidity."
)


def _work(question: Question) -> Answer[None]:
    network = question.network
    caveats = caveats_of(question)
    unit = network.provenance.unit
    rows = named_margins(question).assign(with_no_trigger=_shortfall(network))
    rows = rows.sort_values("capital_add_on", ascending=False, kind="stable")
    in_need = rows[rows["capital_add_on"] > 0]
    unknown = int(is_unjudged(network).sum())
    headlines = [
        headline(in_need["capital_add_on"].sum(), "Total cost", unit),
        (f"{len(in_need):,} of {len(rows) - unknown:,}", "Need more capital"),
    ]
    if unknown:
        headlines.append((f"{unknown:,}", "Cannot be judged"))
    columns = {"name": Column("Name"), "capital": Column("Capital", MONEY), **ADD_ON_COLUMNS}
    if rows["with_no_trigger"].any():
        label = f"Of which {_before_any_failure(network)}"
        columns["with_no_trigger"] = Column(label, MONEY)
        headlines.insert(1, headline(rows["with_no_trigger"].sum(), label, unit))
    columns["source"] = Column("Its worst trigger")
    if illiquid := (rows["illiquid_after"] != "").sum():
        columns["drained_by"] = Column("Still illiquid after")
        headlines.append((f"{illiquid:,}", "Can still run out of cash"))
    return Answer(
        add_on_sentence(question),
        model(question).provenance,
        None,
        tables={"add-on-table": Table("Every node's add-on", rows, columns, read=_READ)},
        pictures={"add-ons": _neediest(network, in_need)},
        headlines=tuple(headlines),
        caveats=caveats,
        inputs=inputs_line(question),
    )


ADD_ONS = Analysis("add-ons", _work, SETTINGS, needs=("capital",))


def _shortfall(network: Network) -> np.ndarray:
    """The part of each add-on that the node's own loss calls for, though nobody else fails."""
    loss = scenario_loss(network)
    short = np.where(loss > bearable_loss(network), loss - headroom(network), 0)
    return np.where(np.isnan(network.capital), np.nan, short)


def _before_any_failure(network: Network) -> str:
    return "with no trigger" if network.scenario_losses is None else "before any contagion"


def _neediest(network: Network, in_need: pd.DataFrame) -> Picture:
    top = in_need.head(MOST_BARS)
    bars = pd.DataFrame({"name": top["name"], "Capital now": top["capital"]})
    if in_need["with_no_trigger"].any():
        bars[f"Add-on {_before_any_failure(network)}"] = top["with_no_trigger"]
        bars["Add-on for one failure"] = top["capital_add_on"] - top["with_no_trigger"]
    else:
        bars["Add-on"] = top["capital_add_on"]
    note = ""
    if len(in_need) > len(top):
        note = f"Not drawn: {len(in_need) - len(top):,} more with smaller add-ons."
    return Picture("Who needs most", bars, axis=network.provenance.unit, read=_READ, note=note)


def add_on_sentence(question: Question) -> str:
    network = question.network
    margins = margins_of(question)
    add_ons = margins["capital_add_on"]
    needed = add_ons[add_ons > 0]
    illiquid = _illiquid_sentence(network, margins["illiquid_after"])
    but = but_unjudged(network)
    if needed.empty:
        if illiquid:
            return f"Nobody needs more capital to bear any one {failure(network)}{but}. {illiquid}"
        return (
            f"Nobody needs more capital: at this setting no single {failure(network)} spreads{but}."
        )
    unit = network.provenance.unit
    cost = amount(needed.sum(), unit)
    all_capital = known_capital(network).sum()
    # An amount whose unit is a share of capital says this already.
    if all_capital > 0 and "capital" not in unit:
        cost += f" ({percent(100 * needed.sum() / all_capital)} of today's)"
    parts = [
        f"Extra capital of {cost} would {_effect(network, bool(illiquid))}{but}.",
        _who_needs(network, needed),
        _shortfall_sentence(network),
        illiquid,
        assumed_sentence(question),
    ]
    return " ".join(filter(None, parts))


def _who_needs(network: Network, needed: pd.Series) -> str:
    neediest = highest(needed, above=-np.inf)
    names = neediest.names(network.labels)
    if len(needed) == 1:
        return f"Only {names} needs any."
    some = f"{len(needed):,} of {network.bank_count:,} need some"
    if neediest.is_everyone:
        return f"{some}, and each the same."
    if neediest.is_tie:
        return f"{some}. {names} tie for the most."
    return f"{some}, {names} most."


def _effect(network: Network, leaves_illiquid: bool) -> str:
    has_minimum = required_capital(network).any()
    has_losses = network.scenario_losses is not None
    if not (has_minimum or has_losses or leaves_illiquid):
        if network.has_more_names:
            return f"stop every cascade from a single {failure(network)}"
        return "stop every single-trigger cascade"
    state = "above its minimum" if has_minimum else "solvent"
    events = f"{'the scenario and ' if has_losses else ''}any one {failure(network)}"
    whose = " whose capital is known" if is_unjudged(network).any() else ""
    return f"keep every {noun(network)}{whose} {state} through {events}"


def _shortfall_sentence(network: Network) -> str:
    short = pd.Series(_shortfall(network), network.ids).sort_values(ascending=False, kind="stable")
    names = [network.labels[node] for node in short.index[short > 0]]
    if not names:
        return ""
    if len(names) == 1:
        return f"{names[0]} needs some {_before_any_failure(network)}."
    return f"{len(names):,} need some {_before_any_failure(network)}: {listed(names, 2)}."


def _illiquid_sentence(network: Network, illiquid_after: pd.Series) -> str:
    drained = illiquid_after[illiquid_after != ""]
    if drained.empty:
        return ""
    who = listed((network.labels[node] for node in drained.index), 2)
    return (
        f"Capital does not cure illiquidity: one failure can still leave {who} out of cash, and "
        "that may spread."
    )
