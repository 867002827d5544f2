"""All triggers of a cascade, against one dense product a round."""

import subprocess
import sys
from collections.abc import Iterator

import numpy as np

from benchmarks.measure import Row, in_own_process, seconds
from benchmarks.networks import random_banks, real_banks
from netcore.contagion.cascade import cascade
from netcore.contagion.shock import Shock
from netcore.network import Network


def dense_baseline(claims: np.ndarray, capital: np.ndarray) -> np.ndarray:
    failed = np.eye(len(capital), dtype=bool)
    while (new := (failed @ claims.T > capital) & ~failed).any():
        failed |= new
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
    failed = dense_baseline(claims, network.capital)
    assert (failed == cascade(network).failed_round.notna().to_numpy()).all()
    baseline = seconds(lambda: dense_baseline(claims, network.capital))
    ours = seconds(lambda: full_tables(network, Shock()), 9)
    hedged = seconds(lambda: full_tables(network, Shock(hedged=0.1)), 9)
    yield Row.faster("All triggers, 1,000 banks, full tables", ours, baseline, 8)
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
