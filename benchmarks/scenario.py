"""All triggers with every input of a supervisor's scenario, against as many plain failures."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np
from scipy import sparse

from benchmarks.measure import Row, seconds
from benchmarks.networks import random_banks
from netcore.contagion.cascade import cascade, model_of
from netcore.contagion.shock import Shock
from netcore.network import Network

_SHOCK = Shock(funding_shortfall=0.35, fire_sale=0.25)
_SAMPLE = 1000


def with_every_input(network: Network, strength: float) -> Network:
    """Each bank has `strength` times its capital above a minimum of 8%. Three fail unaided."""
    rng = np.random.default_rng(1)
    size = len(network)
    headroom = strength * network.capital
    losses = headroom * rng.uniform(0, 0.1, size)
    least_owing = np.argsort(network.borrowing)[:3]
    losses[least_owing] = 2 * headroom[least_owing]
    unsecured = sparse.csr_array(network.claims, copy=True)
    unsecured.data = unsecured.data * rng.uniform(0.6, 1, unsecured.nnz)
    largest_funding = network.debts.max(axis=1).toarray()
    network = network.with_nodes(
        capital=2 * headroom,
        rwa=headroom / 0.08,
        minimum_ratio_pct=8,
        liquidity_buffer=largest_funding * rng.uniform(0, 0.2, size),
        saleable_assets=largest_funding * rng.uniform(0.3, 2, size),
    )
    return replace(network, unsecured=unsecured).with_losses(losses)


def as_many_failures(network: Network, wanted: float) -> Network:
    """The plain network, with its capital scaled until a sample of triggers fails that many."""
    low, high = 0.2, 5.0
    for _ in range(14):
        middle = (low + high) / 2
        scaled = network.with_nodes(capital=middle * network.capital)
        if _failures(scaled) > wanted:
            low = middle
        else:
            high = middle
    return scaled


def _failures(network: Network) -> float:
    rounds, _ = model_of(network, _SHOCK).solve(np.eye(_SAMPLE, len(network), dtype=bool))
    return float((rounds > 0).sum())


def _all_triggers(network: Network) -> int:
    return int(cascade(network, _SHOCK).summary["induced_failures"].sum())


def run() -> Iterator[Row]:
    for size, density, strength, repeats in ((1000, 0.1, 1.0, 7), (10_000, 0.002, 1.0, 2)):
        banks = random_banks(size, density)
        hers = with_every_input(banks, strength)
        plain = as_many_failures(banks, _failures(hers))
        work = (
            f"All triggers with every input, {size:,} banks and {_all_triggers(hers):,} failures, "
            f"against a plain run with {_all_triggers(plain):,}"
        )
        # In turns, so that a busy spell slows both alike.
        turns = [
            [seconds(partial(_all_triggers, x), 1) for x in (hers, plain)] for _ in range(repeats)
        ]
        took, baseline = np.min(turns, axis=0)
        yield Row.within(work, took, baseline, 2)
