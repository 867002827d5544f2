"""The findings: each a sentence, a few bars, and the table behind them."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from netcore import findings as plain
from netcore.analyses.policy.add_ons import add_on_sentence
from netcore.analyses.policy.tipping import tipping_sentence
from netcore.contagion import findings as contagion
from netcore.contagion.cascade import cascade
from netcore.contagion.shock import Shock
from netcore.dataset import Dataset, Finding
from netcore.modules import findings as modules
from netcore.modules.map import module_map
from netcore.network import ASSUME_CAPITAL, Network
from netcore.policy.margins import margins
from netcore.progress import Progress, silent
from netcore.provenance import Provenance
from netcore.words import number

_MOST_BARS = 5


@dataclass(frozen=True, eq=False)
class Item:
    """`bars` is by name. `page` and `words` make the address of the page behind it."""

    title: str
    sentence: str
    bars: pd.Series
    axis: str
    page: str
    table: pd.DataFrame
    words: Mapping[str, object] = field(default_factory=dict)


@dataclass(frozen=True, eq=False)
class Briefing:
    """`data` is the words that open it; `settings` has each parameter's title, flag and values."""

    data: tuple[str, ...]
    headline: str
    items: list[Item]
    provenance: Provenance
    settings: list[tuple[str, str, list[str]]]
    notes: tuple[str, ...]
    findings: tuple[Finding, ...]


def brief(
    dataset: Dataset,
    period: str | None,
    layer: str | None,
    capital: float | None,
    shock: Shock,
    triggers: tuple[str, ...] = (),
    progress: Progress = silent,
) -> Briefing:
    network = dataset.network(period, layer).assume_capital(capital)
    alone, items = cascade(network, shock, ()), []
    has_capital = not np.isnan(network.capital).all()
    if has_capital:
        progress(0.1, "Running every cascade")
        items = [
            *_scenario(network, shock, triggers),
            *_cascades(network, shock),
            *_margins(network, shock),
        ]
    progress(0.6, "Searching for modules")
    at = dataset.periods.index(network.period)
    items += [
        _leaks(network),
        *([_change(dataset.network(dataset.periods[at - 1], layer), network)] if at else []),
    ]
    if not (at and has_capital):
        items.append(_borrowers(network))
    values = {**{p: shock.values()[p.name] for p in Shock.declared()}, ASSUME_CAPITAL: capital}
    settings = [
        (p.title, p.flag, [text] * bool(text) if isinstance(text := p.text(v), str) else text)
        for p, v in values.items()
    ]
    settings.append(("Triggers", "--trigger", list(triggers)))
    notes = alone.notes if has_capital else ("Capital is not known, so no cascade was run.",)
    headline = plain.network_sentence(network)
    if has_capital:
        worst = (next(item.table.index[0] for item in items if item.title == "Most systemic"),)
        headline = contagion.scenario_sentence(cascade(network, shock, worst), worst)
    return Briefing(
        (dataset.name,), headline, items, alone.provenance, settings, notes, dataset.findings
    )


def _top(network: Network, values: pd.Series) -> pd.Series:
    """The first few that are not zero, by name."""
    return values[values.notna() & (values != 0)].head(_MOST_BARS).rename(network.labels)


def _largest(values: pd.Series) -> pd.Series:
    return values.sort_values(ascending=False, kind="stable")


def _scenario(network: Network, shock: Shock, triggers: tuple[str, ...]) -> Iterator[Item]:
    if triggers:
        ids = tuple(network.ids[i] for i in network.positions(triggers))
        result = cascade(network, shock, ids)
        outcome = result.outcome().sort_values(
            ["failed_round", "loss_pct"], ascending=[True, False]
        )
        bars = _top(network, outcome["loss_pct"].drop(list(ids)))
        yield Item(
            "The chosen scenario",
            contagion.scenario_sentence(result, ids),
            bars,
            "Capital lost (%)",
            "/cascade",
            outcome,
            {"trigger": ids},
        )


def _cascades(network: Network, shock: Shock) -> Iterator[Item]:
    """Where nothing spreads, the bars show losses in place of failures."""
    result = cascade(network, shock)
    table = contagion.ranked(result)
    if table["induced_failures"].any():
        systemic = table["induced_failures"], "Others brought down"
        vulnerable = table["absolute_hazard"], "Triggers that bring it down"
    else:
        systemic = result.damage["capital_lost_pct"], "Of all capital, lost by others (%)"
        vulnerable = result.damage["mean_loss_pct"], "Its capital lost, on average (%)"
    words = {"tab": "rankings"}
    yield Item(
        "Most systemic",
        contagion.systemic_sentence(result),
        _top(network, _largest(systemic[0])),
        systemic[1],
        "/cascade",
        table,
        words,
    )
    hazard = table.sort_values("absolute_hazard", ascending=False, kind="stable")[
        ["name", "absolute_hazard", "hazard_rate_pct"]
    ]
    yield Item(
        "Most vulnerable",
        contagion.vulnerable_sentence(result),
        _top(network, _largest(vulnerable[0])),
        vulnerable[1],
        "/cascade",
        hazard,
        words,
    )


def _margins(network: Network, shock: Shock) -> Iterator[Item]:
    table = margins(network, shock).assign(name=list(network.labels.values()))
    points = table.sort_values("tipping_lambda", kind="stable")[
        ["name", "tipping_lambda", "first_to_fail"]
    ]
    nearest = _top(network, points["tipping_lambda"])
    yield Item(
        "Nearest tipping point",
        tipping_sentence(network, table),
        100 * nearest,
        "Loss on claims at which others follow (%)",
        "/policy",
        points,
    )
    needs = table.sort_values("capital_add_on", ascending=False, kind="stable")[
        ["name", "capital_add_on", "add_on_pct", "worst_trigger"]
    ]
    axis = f"Add-on ({unit})" if (unit := network.provenance.unit) else "Add-on"
    yield Item(
        "What would stop it",
        add_on_sentence(network, table),
        _top(network, needs["capital_add_on"]),
        axis,
        "/policy",
        needs,
        {"tab": "add-ons"},
    )


def _leaks(network: Network) -> Item:
    found = module_map(network)
    leaks = modules.leaks(found).head(_MOST_BARS)
    bars = leaks.rename(lambda module: modules.members_of(found, module, 1))
    return Item(
        "Leakiest module",
        modules.leakiest_sentence(found),
        bars,
        "Stress that leaves at each step (%)",
        "/modules",
        found.summary,
    )


def _change(before: Network, now: Network) -> Item:
    moves = plain.borrowing_changes(before, now).round(9)
    bars = _top(now, moves).rename(before.labels)
    table = moves.rename_axis("id").to_frame("change_in_share_of_borrowing")
    return Item(
        "What has changed",
        plain.change_sentence(before, now),
        bars,
        "Change in share of borrowing (points)",
        "/structure",
        table,
        {"tab": "time", "measure": "borrowing"},
    )


def _borrowers(network: Network) -> Item:
    table = network.nodes[["name", "capital"]].assign(
        lending=network.lending, borrowing=network.borrowing
    )
    table = table.sort_values("borrowing", ascending=False, kind="stable")
    shares = 100 * table["borrowing"] / (network.borrowing.sum() or 1)
    sentence = (
        f"{network.labels[table.index[0]]} owes most: {number(shares.iloc[0])}% of all claims."
        if network.claims.nnz
        else plain.network_sentence(network)
    )
    return Item(
        "Largest borrowers",
        sentence,
        _top(network, shares),
        "Share of all borrowing (%)",
        "/network",
        table,
    )
