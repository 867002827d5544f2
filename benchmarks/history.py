"""The modules of a long history: how soon the first map comes, and how the rest fill in."""

import os
import shutil
import statistics
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any
from unittest.mock import patch

import numpy as np
import pandas as pd

from benchmarks.measure import Row, seconds
from benchmarks.processes import Visitor, dashboard, walk
from netcore import cores
from netcore.dataset import Dataset
from netcore.modules.map import module_map
from netcore.store import writing
from netcore.store.load import load

Reply = dict[str, Any]
_RUNS = 3
_SAMPLED = 8  # one quarter in so many is searched here, for the time on one core


def long_history() -> tuple[Dataset, str]:
    """The BIS's locational statistics if they are at hand, or else invented ones of that size."""
    folder = os.environ.get("KNOCKON_OUTSIDE_DATA")
    if folder and (path := Path(folder) / "bis" / "lbs_bulk_rows.csv").exists():
        return load(path), "the BIS's"
    rng = np.random.default_rng(0)
    size = rng.lognormal(0, 1.5, 210)
    quarters = []
    for step, period in enumerate(pd.period_range("1995Q4", periods=116, freq="Q").astype(str)):
        lender, borrower = np.divmod(rng.choice(30 * 210, 1100 + 19 * step, replace=False), 210)
        amount = size[lender] * size[borrower] * rng.lognormal(0, 1, len(lender))
        links = pd.DataFrame({"lender": lender, "borrower": borrower, "amount": amount})
        quarters.append(links[lender != borrower].assign(period=period))
    return Dataset(pd.concat(quarters)), "invented"


def run() -> Iterator[Row]:
    whole, whose = long_history()
    latest = ["", whole.periods[-1]]
    alone = whole.changed(
        exposures=whole.exposures[whole.exposures["period"].isin(latest)],
        nodes=whole.nodes[whole.nodes["period"].isin(latest)],
    )
    first: dict[str, list[float]] = {"alone": [], "whole": []}
    with TemporaryDirectory() as scratch:
        stored = Path(scratch) / "stored"
        with patch.dict(os.environ, KNOCKON_HOME=str(stored)):
            writing.save_dataset(whole.changed(name="whole"))
            writing.save_dataset(alone.changed(name="alone"))
        for number, data in enumerate(["alone", "whole"] * _RUNS, 1):
            with dashboard(shutil.copytree(stored, Path(scratch) / str(number))) as address:
                visitor = Visitor(address)
                first[data].append(_until(visitor, data, _has_map))
                if number == 2 * _RUNS:
                    rest = _until(visitor, data, lambda reply: not reply["waiting"])
    yield Row.within(
        f"The first module map of {len(whole.periods)} quarters, {whose}, against one alone",
        statistics.median(first["whole"]),
        statistics.median(first["alone"]),
        1.5,
    )
    sample = [whole.network(period).interbank for period in whole.periods[::_SAMPLED]]
    each = seconds(lambda: [module_map(network) for network in sample], 1) / len(sample)
    one_core = each * len(whole.periods)
    work = f"The other quarters on {cores.count()} cores, against their searches alone on one"
    yield Row.within(work, rest, one_core, 1)


def _has_map(reply: Reply) -> bool:
    return any(part["type"] == "Cytoscape" for part in walk(reply["tree"]))


def _until(visitor: Visitor, data: str, is_done: Callable[[Reply], bool]) -> float:
    """It asks as the page does, quickly at first, but never pauses long enough to blur the time."""
    start = time.perf_counter()
    while not is_done(reply := visitor.ask("/modules", {"data": data})):
        assert reply["waiting"], "The page has given up"
        time.sleep(0.8 if _has_map(reply) else 0.05)
    return time.perf_counter() - start
