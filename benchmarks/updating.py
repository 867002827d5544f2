"""A quarter of 1,000 banks, added by `knockon import --update` to one quarter and to forty."""

import os
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import redirect_stderr, redirect_stdout
from io import StringIO
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.measure import Row, seconds
from netcore.cli import main
from netcore.dataset import Dataset
from netcore.store import versions, writing

_BANKS = 1000
_LINKS = 20_000


def quarter(number: int) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The same pairs each time, with every figure moved, so that no two quarters share a file."""
    rng = np.random.default_rng(0)
    pairs = rng.choice(_BANKS * (_BANKS - 1), _LINKS, replace=False)
    lenders, others = np.divmod(pairs, _BANKS - 1)
    amounts = rng.lognormal(3, 1, _LINKS)
    capital = rng.lognormal(7, 0.5, _BANKS)
    moves = np.random.default_rng(number)
    period = str(pd.Period("2015Q4") + number)
    ids = np.array([f"Bank {i}" for i in range(_BANKS)])
    links = {
        "period": period,
        "lender": ids[lenders],
        "borrower": ids[others + (others >= lenders)],
        "amount": (amounts * moves.lognormal(0, 0.1, _LINKS)).round(2),
    }
    capital = (capital * moves.lognormal(0, 0.03, _BANKS)).round(2)
    return pd.DataFrame(links), pd.DataFrame({"period": period, "id": ids, "capital": capital})


def cost_of_adding(number: int, folder: Path) -> tuple[float, int]:
    """The seconds and the bytes of adding this quarter to all before it. The quickest of three."""
    os.environ["KNOCKON_HOME"] = str(folder / "before")
    links, nodes = zip(*map(quarter, range(1, number)), strict=True)
    writing.save_dataset(Dataset(pd.concat(links), pd.concat(nodes), name="banks"))
    files = [str(folder / "links.csv"), str(folder / "capital.csv")]
    for table, file in zip(quarter(number), files, strict=True):
        table.to_csv(file, index=False)
    command = ["import", *files, "--name", "banks", "--update"]
    times = []
    for attempt in range(3):
        home = shutil.copytree(folder / "before", folder / f"after-{attempt}")
        os.environ["KNOCKON_HOME"] = str(home)
        versions.forget()
        with redirect_stdout(StringIO()), redirect_stderr(StringIO()):
            times.append(seconds(lambda: main(command, standalone_mode=False), 1))
    return min(times), _size(home) - _size(folder / "before")


def _size(folder: Path) -> int:
    return sum(path.stat().st_size for path in folder.rglob("*") if path.is_file())


def run() -> Iterator[Row]:
    costs = []
    for number in (2, 41):
        with tempfile.TemporaryDirectory() as folder:
            costs.append(cost_of_adding(number, Path(folder)))
    (early_time, early_size), (late_time, late_size) = costs
    work = "Adding a 41st quarter of 1,000 banks and 20,000 links, against the second"
    yield Row.within(work, late_time, early_time, 2)
    yield Row(
        "The same, disk",
        f"{late_size / 1000:,.0f} kB",
        "at most 2 times",
        late_size <= 2 * early_size,
        baseline=f"{early_size / 1000:,.0f} kB",
    )
