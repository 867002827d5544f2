"""The server: from start to the first page, one slider step, and twenty users at once."""

import tempfile
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np

from benchmarks.measure import Row, seconds
from benchmarks.processes import Visitor, dashboard, walk

_USERS = 20
_STEPS = 40
_PAUSE = 0.5


def step(visitor: Visitor, rng: np.random.Generator) -> float:
    """To a value that no cache has seen."""
    state = {"trigger": "IT", "lambda": rng.uniform(0.3, 1), "rho": 0.35, "hedged": 0.1}
    start = time.perf_counter()
    reply = visitor.ask("/cascade", state)
    took = time.perf_counter() - start
    assert any(node["type"] == "AgGrid" for node in walk(reply["tree"]))
    return took


def user(visitor: Visitor, number: int) -> list[float]:
    rng = np.random.default_rng(number)
    times = []
    start = time.perf_counter() + rng.uniform(0, _PAUSE)
    for done in range(_STEPS):
        time.sleep(max(start + done * _PAUSE - time.perf_counter(), 0))
        times.append(step(visitor, rng))
    return times


def first_page() -> None:
    with tempfile.TemporaryDirectory() as home, dashboard(Path(home)) as address:
        Visitor(address).ask("/", {})


def run() -> Iterator[Row]:
    yield Row.under("From start to the first page's figures", seconds(first_page), 4)
    with tempfile.TemporaryDirectory() as home, dashboard(Path(home), workers=2) as address:
        visitors = [Visitor(address) for _ in range(_USERS)]
        rng = np.random.default_rng(_USERS)
        alone = [step(visitor, rng) for visitor in visitors * 3]
        yield Row.under(
            "An uncached slider step on `imf-2007`, median round trip",
            float(np.median(alone)),
            0.03,
        )
        with ThreadPoolExecutor(_USERS) as pool:  # any error ends the benchmark
            times = list(pool.map(user, visitors, range(_USERS)))
        yield Row.under(
            "20 users, two steps a second each, 95th percentile",
            float(np.percentile(times, 95)),
            0.25,
        )
