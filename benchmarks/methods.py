"""Modules, structure, markets and crises."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from benchmarks.measure import Row, seconds
from benchmarks.networks import factor_returns, random_banks, real_banks
from netcore.analyses.crises.specifications import CONTROLS
from netcore.crises.probit import probit
from netcore.crises.simulation import simulate
from netcore.crises.system import Simulation
from netcore.dataset import Dataset
from netcore.markets.fit import fit_markets
from netcore.markets.method import MarketMethod
from netcore.markets.network import MarketNetwork
from netcore.modules.flow import split_graph
from netcore.modules.history import module_history
from netcore.modules.search import run_infomap, trials_for
from netcore.store.load import load
from netcore.store.panels import load_panel
from netcore.structure.tables import structure_measures


def hundred_quarters() -> Dataset:
    links = load("boe-1985-2009").network("2000Q1").links()
    rng = np.random.default_rng(0)
    periods = pd.period_range("1985Q1", periods=100, freq="Q").astype(str)
    return Dataset(
        pd.concat(
            links.assign(period=p, amount=links["amount"] * rng.lognormal(0, 0.3, len(links)))
            for p in periods
        )
    )


def run() -> Iterator[Row]:
    quarters = hundred_quarters()
    graphs = [split_graph(quarters.network(period).claims) for period in quarters.periods]
    infomap = seconds(lambda: [run_infomap(graph, 0, trials_for(graph)) for graph in graphs], 2)
    ours = seconds(lambda: module_history(quarters.changed()).table, 2)
    yield Row.within(
        "Modules of 100 quarters, 21 countries, against Infomap's calls", ours, infomap, 1.5
    )
    dense = random_banks()
    yield Row.under("Structure, 1,000 banks", seconds(lambda: structure_measures(dense), 2), 3)
    if banks := real_banks():
        yield Row.under(
            "Structure, 4,548 real banks", seconds(lambda: structure_measures(banks), 1), 30
        )
    series = factor_returns(418, 4173)
    fit = fit_markets(series, MarketMethod())
    assert fit.factors == 3
    yield Row.under(
        "Market network, 418 banks, 4,173 days",
        seconds(lambda: MarketNetwork(fit_markets(series, MarketMethod()), 0.05).edges, 2),
        5,
    )
    yield Row.under(
        "The same, at another significance level",
        seconds(lambda: MarketNetwork(fit, 0.01).edges),
        0.1,
    )
    yield Row.under(
        "Simulation, 100 nodes, 1,000 draws, 20 probabilities",
        seconds(lambda: simulate(Simulation(draws=1000), workers=2), 1),
        30,
    )
    panel = load_panel("synthetic-panel")
    terms = ["upstream_lag", "upstream_lag^3", *CONTROLS]
    yield Row.under("Random-effects probit, 2,610 rows", seconds(lambda: probit(panel, terms)), 2)
