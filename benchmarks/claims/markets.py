"""Links between banks' shares: are false ones reported, and are true ones found?"""

from functools import partial

import numpy as np
import pandas as pd
from scipy import signal

from benchmarks.claims import Trial
from netcore.markets.network import MarketNetwork, market_network
from netcore.markets.series import Series
from netcore.markets.topology import cores_against_chance

DAYS = 2000
_CALENDAR = pd.bdate_range("2000-01-03", periods=5000)


def shares(
    banks: int, seed: int, link: float = 0, *, gaps: bool = True, days: int = DAYS
) -> Series:
    """Prices with one market factor, tails of t(4), and spells of volatility.

    The market has spells of its own, as has each bank, and all share others. Only b0 and b1 have
    a `link`. With `gaps`, b1 and a quarter of the rest list late, b2 collapses to zero, a third of
    the banks share holidays, and 2% of prices are missing.
    """
    rng = np.random.default_rng(seed)
    own = rng.standard_t(4, (days, banks)) / 2**0.5
    own[:, 1] = link * own[:, 0] + (1 - link**2) ** 0.5 * own[:, 1]
    spells = _volatility(rng, days, banks, 0.2)
    spells[:, 1] = spells[:, 0]  # spells of their own would weaken the link
    market = rng.standard_t(4, (days, 1)) / 2**0.5 * _volatility(rng, days, 1, 0.3)
    returns = market * rng.uniform(0.6, 1.5, banks) + own * spells
    returns *= 0.01 * _volatility(rng, days, 1, 0.4)
    prices = 100 * np.exp(returns.cumsum(axis=0))
    if gaps:
        _make_gaps(prices, rng)
    ids = pd.Index([f"b{i}" for i in range(banks)], name="id")
    return Series(
        values=pd.DataFrame(prices, _CALENDAR[:days], list(ids)),
        nodes=pd.DataFrame({"name": ids, "country": "", "region": ""}, ids),
        unit="prices",
        quality="synthetic",
    )


def _volatility(rng: np.random.Generator, days: int, columns: int, spread: float) -> np.ndarray:
    """Its logarithm has that `spread`, and a half-life of about 70 days."""
    shocks = rng.normal(0, spread * (1 - 0.99**2) ** 0.5, (days, columns))
    return np.exp(signal.lfilter([1], [1, -0.99], shocks, axis=0))


def _make_gaps(prices: np.ndarray, rng: np.random.Generator) -> None:
    days, banks = prices.shape
    prices[: days // 4, 1] = np.nan
    for bank in range(3, banks, 4):
        prices[: rng.integers(days // 2, days * 9 // 10), bank] = np.nan
    collapse = days * 3 // 4
    prices[collapse, 2] /= 1000
    prices[collapse + 1 :, 2] = 0
    prices[rng.random(days) < 0.04, ::3] = np.nan
    prices[rng.random(prices.shape) < 0.02] = np.nan


def _finds_the_link(network: MarketNetwork) -> bool:
    return not network.edges.query("a == 'b0' and b == 'b1' and correlation > 0").empty


def any_link(banks: int, seed: int) -> bool:
    return not market_network(shares(banks, seed)).edges.empty


def planted_link(banks: int, seed: int, gaps: bool = True) -> bool:
    return _finds_the_link(market_network(shares(banks, seed, 0.3, gaps=gaps)))


def link_beside_a_close_pair(banks: int, seed: int) -> bool:
    edges = market_network(shares(banks, seed, 0.9)).edges
    return not edges.query("a != 'b0' or b != 'b1'").empty


def link_of_the_stated_strength(banks: int, seed: int) -> bool:
    stated = market_network(shares(banks, seed, gaps=False)).detectable
    return _finds_the_link(market_network(shares(banks, seed, stated, gaps=False)))


def a_core(core: int, seed: int) -> bool:
    """Among 20 banks. The first `core` are linked to each other, and to most of the rest."""
    first, second = np.triu_indices(20, 1)
    odds = np.select([second < core, first < core], [1, 0.6], 0.03 if core else 0.25)
    linked = np.random.default_rng(seed).random(len(first)) < odds
    nodes = pd.DataFrame({"country": "", "region": ""}, range(20))
    edges = pd.DataFrame({"a": first[linked], "b": second[linked], "correlation": 0.3})
    return cores_against_chance(nodes, edges, seed)["", "none"].beats_chance


TRIALS = [
    *(Trial(f"A market link among {n} banks", partial(any_link, n)) for n in (5, 10, 20, 80)),
    *(
        Trial(f"A market link of 0.3 among {n} banks", partial(planted_link, n), planted=True)
        for n in (10, 20, 80)
    ),
    # With gaps, five banks are seldom more than four at once, which cannot place a link.
    Trial("The same among 5, with no gaps", partial(planted_link, 5, gaps=False), planted=True),
    Trial("Another link beside a close pair, among 10", partial(link_beside_a_close_pair, 10)),
    Trial(
        "A market link of the strength said to be found",
        partial(link_of_the_stated_strength, 20),
        planted=True,
    ),
    Trial("A core among random market links", partial(a_core, 0)),
    Trial("A planted core of market links", partial(a_core, 4), planted=True),
]
