"""`knockon report` from its start to its file, in a terminal, so that its progress is timed too."""

import os
import pty
import re
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import suppress
from itertools import pairwise, product
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.measure import Row
from benchmarks.networks import random_banks

_CASES = Path(__file__).parents[1] / "tests" / "cases" / "quarters"
_KNOCKON = (sys.executable, "-m", "netcore")
_PLACES = ("Nordwest", "Côte d'Azur", "Harbour & Dock", "São Tomé", "<Upper> Vale", "中国东方")
_KINDS = ("Savings and Mortgage Bank", "Commercial Credit Corporation", "Agricultural Trust")


def large_year(folder: Path) -> tuple[list[Path], Path]:
    """Four quarters of 1,000 banks with long names and 20,000 claims, and losses for them."""
    network = random_banks(1000, 0.02)
    rng = np.random.default_rng(0)
    stems = list(product(_PLACES, _KINDS))
    names = [f"{' '.join(stems[n % len(stems)])} {n}" for n in range(len(network))]
    banks = pd.DataFrame({"id": network.ids, "name": names})
    banks["capital"] = 1.6 * network.nodes["capital"].to_numpy()
    claims = network.links()[["lender", "borrower", "amount"]]
    periods = ("2025Q3", "2025Q4", "2026Q1", "2026Q2")
    quarters = [
        claims.assign(period=period, amount=claims["amount"] * rng.lognormal(0, 0.1, len(claims)))
        for period in periods
    ]
    files = [folder / name for name in ("claims.csv", "banks.csv", "losses.csv")]
    pd.concat(quarters).to_csv(files[0], index=False)
    pd.concat(banks.assign(period=period) for period in periods).to_csv(files[1], index=False)
    losses = banks["capital"] * rng.uniform(0, 0.4, len(banks))
    banks[["id"]].assign(loss=losses).to_csv(files[2], index=False)
    return files[:2], files[2]


def prepare(files: list[Path], losses: Path) -> None:
    """Stores them as "banks", with a scenario "Adverse"."""
    for words in (
        ["import", *map(str, files), "--name", "banks"],
        ["losses", "banks", "--save", str(losses)],
        ["scenarios", "banks", "--save", "Adverse", "--losses", "losses"],
    ):
        subprocess.run([*_KNOCKON, *words], check=True, capture_output=True)


def timed(words: list[str]) -> tuple[float, float]:
    """The seconds that a command takes, and the longest for which it shows no progress."""
    screen, terminal = pty.openpty()
    times = [time.perf_counter()]
    shown = b""
    with subprocess.Popen([*_KNOCKON, *words], stderr=terminal) as process:
        os.close(terminal)
        with suppress(OSError):  # how Linux says that the command has closed its terminal
            while chunk := os.read(screen, 4096):
                shown += chunk
                if re.search(rb"\r *\d+%", chunk):
                    times.append(time.perf_counter())
    os.close(screen)
    times.append(time.perf_counter())
    if process.returncode:
        raise RuntimeError(shown.decode(errors="replace"))
    return times[-1] - times[0], max(later - earlier for earlier, later in pairwise(times))


def run() -> Iterator[Row]:
    for banks, limit in ((25, 10), (1000, 30)):
        with tempfile.TemporaryDirectory() as name:
            folder = Path(name)
            os.environ["KNOCKON_HOME"] = str(folder / "home")
            if banks == 25:
                prepare([_CASES / "to-2026Q2.xlsx"], _CASES / "losses.xlsx")
            else:
                prepare(*large_year(folder))
            silences = []
            for suffix in (".docx", ".pptx"):
                output = str(folder / f"briefing{suffix}")
                took, silence = timed(
                    ["report", "banks", "--scenario", "Adverse", "--output", output]
                )
                silences.append(silence)
                work = f"A {suffix} briefing of {banks:,} banks, four quarters and a saved scenario"
                yield Row.under(work, took, limit)
            yield Row.under("The same, longest wait with no progress shown", max(silences), 5)
