"""Espinosa-Vega and Solé's four simulations side by side: their Figures 8 to 11."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np
import pandas as pd

from netcore.contagion.cascade import cascade
from netcore.contagion.kernel import known_capital
from netcore.contagion.shock import BiasedShock, Shock, halves
from netcore.network import OUTSIDE, Network
from netcore.progress import Progress, silent

PAPERS_RHO = 0.35
USUAL_HEDGES = 0.1
PAPERS_BIAS = ("BE:FR", "CH:FR", "NL:DE")


def simulations(network: Network, asked: Shock) -> dict[str, Shock]:
    """The four and, where any protection can be concentrated, the last two again, biased.

    They keep what was asked for, but a channel that is off takes its usual value where it is on.
    """
    hedged = asked.hedged or (USUAL_HEDGES if network.transfers.empty else 0)
    funding = asked.funding_shortfall or PAPERS_RHO
    spread = replace(asked, funding_shortfall=0, risk_transfers=True, hedged=hedged, bias=())
    cases = {"": replace(spread, risk_transfers=False, hedged=0), "_spread": spread}
    sellers = movable_sellers(network, hedged)
    if bias := _applicable(asked.bias, sellers) or _usual_bias(network, sellers):
        cases["_biased"] = BiasedShock(**vars(replace(spread, bias=bias)))
    shocks = {}
    for case, shock in cases.items():
        shocks[f"credit{case}"] = shock
        shocks[f"funding{case}"] = replace(shock, funding_shortfall=funding)
    return shocks


def movable_sellers(network: Network, hedged: float) -> list[str]:
    """Those whose protection has no known reference, the largest first."""
    if len(network) < 3 or not network.claims.nnz:
        return []
    transfers = network.transfers
    sold = transfers[transfers["reference"] == ""].groupby("seller")["amount"].sum()
    capital = pd.Series(known_capital(network), network.nodes.index)
    if hedged and capital.any():
        sold = sold.add(hedged * network.lending.sum() * capital / capital.sum(), fill_value=0)
    return sold[sold > 0].sort_values(ascending=False, kind="stable").index.tolist()


def _applicable(bias: tuple[str, ...], sellers: list[str]) -> tuple[str, ...]:
    return tuple(pair for pair in bias if any(seller in sellers for seller, _ in halves(pair)))


def _usual_bias(network: Network, sellers: list[str]) -> tuple[str, ...]:
    """The paper's where its countries are; else as many large sellers, on the largest borrower."""
    papers = Shock(bias=PAPERS_BIAS).within(network).bias
    if _applicable(papers, sellers) == PAPERS_BIAS:
        return PAPERS_BIAS
    borrowing = np.where(network.nodes.index == OUTSIDE, -1, network.borrowing)
    reference = network.ids[int(borrowing.argmax())]
    largest = [seller for seller in sellers if seller != reference][: len(PAPERS_BIAS)]
    return tuple(f"{seller}:{reference}" for seller in largest)


def each_in_turn(
    network: Network, shocks: Mapping[str, Shock], progress: Progress = silent
) -> dict[str, pd.DataFrame]:
    """For each simulation, a row for each node: its damage as the trigger, and its hazard."""
    found = {}
    for done, (name, shock) in enumerate(shocks.items()):
        progress(done / len(shocks), "Running each simulation")
        result = cascade(network, shock)
        losses = {x: result.damage[x].to_numpy() for x in ("capital_lost_pct", "mean_loss_pct")}
        rows = result.summary[["induced_failures", "absolute_hazard"]].assign(**losses)
        found[name] = rows.assign(fails_anyway=rows.index.isin(result.fails_anyway))
    return found
