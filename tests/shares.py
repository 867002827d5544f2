"""Small series of returns, and market networks whose correlations are given."""

from dataclasses import replace
from functools import cache

import numpy as np
import pandas as pd

from netcore.io.prices.series import series_files
from netcore.markets.fit import fit_markets
from netcore.markets.method import MarketMethod
from netcore.markets.network import MarketNetwork
from netcore.markets.noise import Noise
from netcore.markets.series import Series
from netcore.store import writing


def banks(size, countries="", regions=""):
    ids = pd.Index([f"b{i}" for i in range(size)], name="id")
    return pd.DataFrame({"name": "Bank " + ids, "country": countries, "region": regions}, ids)


def series_of(values, countries="", regions="", unit="returns"):
    """Weekdays from Monday 3 January 2000."""
    values = np.asarray(values, dtype=float)
    nodes = banks(values.shape[1], countries, regions)
    days = pd.bdate_range("2000-01-03", periods=len(values))
    table = pd.DataFrame(values, days, list(nodes.index))
    return Series(values=table, nodes=nodes, unit=unit, title="Shares", quality="synthetic")


def noise(days, size, seed=0):
    return np.random.default_rng(seed).normal(size=(days, size))


@cache
def _any_fit():
    return fit_markets(series_of(noise(60, 4)), MarketMethod(factors=0))


def fit_with(size, links, countries="", regions="", **fields):
    """A fit over 400 days, so that z = 20ρ. `links` maps pairs of positions to ρ."""
    correlations = np.eye(size)
    for (i, j), value in links.items():
        correlations[i, j] = correlations[j, i] = value
    nodes = banks(size, countries, regions)
    given = {
        "nodes": nodes,
        "fitted": nodes.index,
        "correlations": correlations,
        "errors": np.full((size, size), 1 / 20),
        "shared_days": np.full((size, size), 400),
        "days": 400,
        "noise": Noise(np.ones(size), 1.25, np.eye(size)),
    }
    return replace(_any_fit(), **(given | fields))


def network_with(size, links, countries="", regions="", level=0.05, **fields):
    return MarketNetwork(fit_with(size, links, countries, regions, **fields), level)


@cache
def _share_files():
    """Ten banks with one factor. One is delisted and two are lagged, so there are caveats."""
    values = noise(150, 10) + 2 * noise(150, 1, seed=1)
    values[:, 1] += values[:, 0] - 2 * noise(150, 1, seed=1)[:, 0]
    values[100:, 7] = np.nan
    countries = ["DE"] * 4 + ["FR"] * 4 + ["JP"] * 2
    return series_files(series_of(values.round(3), countries, ["Europe"] * 8 + ["Asia"] * 2))


def store_shares():
    writing.save("shares", _share_files())
