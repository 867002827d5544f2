"""All triggers of a cascade, against one dense product a round for those still spreading."""

import subprocess
import sys
import time
from collections.abc import Iterator

import numpy as np

from benchmarks.measure import Row, in_own_process, seconds
from benchmarks.networks import random_banks, real_banks
from netcore.contagion.cascade import cascade
from netcore.contagion.shock import Shock
from netcore.network import Network


def fair_baseline(claims: np.ndarray, capital: np.ndarray) -> np.ndarray:
    """Only who fails after each trigger: no rounds, losses or tables."""
    failed = np.eye(len(capital), dtype=bool)
    spreading = np.arange(len(capital))
    while len(spreading):
        so_far = failed[spreading]
        new = (so_far.astype(float) @ claims.T > capital) & ~so_far
        failed[spreading] = so_far | new
        spreading = spreading[new.any(axis=1)]
    return failed


def full_tables(network: Network, shock: Shock) -> object:
    result = cascade(network, shock)
    return result.summary, result.impairment


def huge_summary() -> float:
    network = random_banks(10_000, 200_000 / (10_000 * 9_999))
    return seconds(lambda: cascade(network).summary, 1)


def run() -> Iterator[Row]:
    network = random_banks()
    claims = network.claims.toarray()
    failed = fair_baseline(claims, network.capital)
    assert (failed == cascade(network).failed_round.notna().to_numpy()).all()
    baseline = seconds(lambda: fair_baseline(claims, network.capital), 9)
    # BLAS's threads spin for a while after a product, and would take the cores from what follows.
    time.sleep(0.5)
    ours = seconds(lambda: full_tables(network, Shock()), 9)
    hedged = seconds(lambda: full_tables(network, Shock(hedged=0.1)), 9)
    yield Row.faster("All triggers, 1,000 banks, full tables", ours, baseline, 3)
    yield Row.within("The same with assumed hedges", hedged, ours, 4)
    if banks := real_banks():
        yield Row.under(
            "All triggers, 4,548 real banks", seconds(lambda: cascade(banks).summary), 1
        )
    took, megabytes = in_own_process(huge_summary)
    yield Row.under("All triggers, 10,000 banks, 200,000 links", took, 10)
    yield Row("The same, peak memory", f"{megabytes:.0f} MB", "under 1,000 MB", megabytes < 1000)
    # In turns, so that a busy spell slows both alike.
    turns = [
        (
            _process("-m", "netcore", "cascade", "imf-2007"),
            _process("-c", "import pandas, scipy.sparse"),
        )
        for _ in range(9)
    ]
    command, imports = np.min(turns, axis=0)
    yield Row.within(
        "`knockon cascade imf-2007`, against importing its libraries", command, imports, 1.5
    )


def _process(*words: str) -> float:
    return seconds(
        lambda: subprocess.run([sys.executable, *words], capture_output=True, check=True), 1
    )
