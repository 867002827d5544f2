"""Every bank's figures in one period, from the calculations that the other pages use.

None depends on which bank is chosen, so one cached result serves them all.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from netcore.analyses import costs
from netcore.analyses.cascade.in_turn import with_added_loss
from netcore.analyses.cascade.runs import shock_of
from netcore.analyses.policy.runs import standing_cost
from netcore.analyses.question import Question
from netcore.contagion.cascade import cascade, model_of
from netcore.contagion.inputs import required_capital
from netcore.contagion.shock import Shock
from netcore.network import Network
from netcore.policy.margins import margins
from netcore.progress import Progress, silent
from netcore.structure.graph import Undefined
from netcore.structure.tables import node_measure

NEVER = np.inf
"""The tipping point of a failure that spreads at no λ, or the rank of a bank that scores nothing.
Unlike a figure that is unknown, it counts in a median."""
_AS_A_VICTIM = ["absolute_hazard", "hazard_rate_pct", "mean_loss_pct", "vulnerable_rank"]


@dataclass(frozen=True)
class Figures:
    """A row for each bank. While a job `is_pending`, they have only what the books give."""

    rows: pd.DataFrame
    is_pending: bool


def has_capital(network: Network) -> bool:
    return not np.isnan(network.capital).all()


def figures_of(question: Question) -> Figures:
    return question.once(_figures)


def _figures(question: Question) -> Figures:
    network = question.network
    shock = shock_of(question)
    slow = costs.is_slow(standing_cost(question))
    rows = question.if_ready(all_figures, network, shock, slow=slow)
    if rows is None:
        return Figures(books(network, shock), is_pending=True)
    return Figures(rows, is_pending=False)


def all_figures(network: Network, shock: Shock, progress: Progress = silent) -> pd.DataFrame:
    """A column is missing where it is known for nobody."""
    parts = [books(network, shock), _centrality(network)]
    if has_capital(network):
        progress(0, "Failing each bank in turn")
        parts.append(_contagion(network, shock))
        progress(0.5, "Finding the tipping points")
        parts.append(_margins(network, shock))
    return pd.concat(parts, axis=1)


def books(network: Network, shock: Shock) -> pd.DataFrame:
    """What needs no trigger."""
    capital = network.capital
    positive = np.where(capital > 0, capital, np.nan)
    rwa = np.where(network.column("rwa") > 0, network.column("rwa"), np.nan)
    required = required_capital(network)
    alone = model_of(network, shock).baseline
    loss = np.where(np.isnan(capital), np.nan, alone.loss)
    headroom = capital - required - loss
    is_under_capital = required.any() or alone.loss.any()
    columns = {
        "capital": capital,
        "capital_ratio_pct": 100 * capital / rwa,
        "required_capital": np.where(required > 0, required, np.nan),
        "baseline_loss": loss if alone.loss.any() else np.nan,
        "headroom": headroom,
        "headroom_pct": 100 * headroom / positive if is_under_capital else np.nan,
        "lending": network.lending,
        "borrowing": network.borrowing,
        "largest_claim_pct": 100 * network.claims.max(axis=1).toarray().ravel() / positive,
        "largest_debt_pct": _largest_debt_pct(network, positive),
    }
    rows = pd.DataFrame(columns, index=network.nodes.index).dropna(axis=1, how="all")
    return rows.assign(fails_anyway=alone.failed)


def _largest_debt_pct(network: Network, positive_capital: np.ndarray) -> np.ndarray:
    """The largest share of one creditor's capital: unknown if it has creditors, but no such one."""
    cells = network.claims.tocoo()
    largest = np.where(network.borrowing > 0, np.nan, 0)
    np.fmax.at(largest, cells.col, 100 * cells.data / positive_capital[cells.row])
    return largest if has_capital(network) else np.full(len(network), np.nan)


def _centrality(network: Network) -> pd.DataFrame:
    rows = pd.DataFrame(index=network.nodes.index)
    try:
        scores = node_measure(network, "eigenvector_gross")
    except Undefined:
        return rows
    rows["eigenvector_gross"] = scores
    rows["central_rank"] = _ranks(rows["eigenvector_gross"])
    return rows


def _contagion(network: Network, shock: Shock) -> pd.DataFrame:
    rows = with_added_loss(cascade(network, shock))
    rows["systemic_rank"] = _ranks(rows["capital_lost_pct"], first=rows["induced_failures"])
    rows["vulnerable_rank"] = _ranks(rows["mean_loss_pct"], first=rows["absolute_hazard"])
    rows = rows.astype(float)
    # The cascade never fails a bank whose capital is unknown. That is no finding about the bank.
    rows.loc[np.isnan(network.capital), _AS_A_VICTIM] = np.nan
    return rows


def _margins(network: Network, shock: Shock) -> pd.DataFrame:
    rows = margins(network, shock)[["tipping_lambda", "capital_add_on", "add_on_pct"]]
    return rows.fillna({"tipping_lambda": NEVER})


def _ranks(score: pd.Series, first: pd.Series | None = None) -> pd.Series:
    """1 for the highest by the count `first`, and then by the score."""
    # Rounded, so that a difference in the last digits breaks no tie.
    score = score.round(9).fillna(0)
    order = score.rank(method="dense")
    counts = score > 0
    if first is not None:
        order += first.astype(float) * (len(score) + 1)
        counts |= first > 0
    return order.where(counts).rank(ascending=False, method="min").fillna(NEVER)
