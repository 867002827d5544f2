"""The peak memory of every model's command on 10,000 banks, when nearly everybody fails.

A command makes the model's call, and then its tables and sentences, so the call alone takes less.
"""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import redirect_stderr
from pathlib import Path

import pandas as pd

from benchmarks.measure import Row, in_own_process
from benchmarks.networks import random_banks, with_books

_BANKS = 10_000
_COMMANDS = {
    "Cascade with ρ and θ": "cascade --rho 0.5 --hedged 0.1 --theta 0.5",
    "Balance sheets": "stress --fair-value-loss 0",
    "Balance sheets, by cause": "stress --table causes",
    "DebtRank": "stress --model debtrank",
    "Clearing": "stress --model clearing --external-recovery 0 --interbank-recovery 0"
    " --common-loss 0.5",
}


def _store_fragile_banks(folder: Path) -> None:
    network = with_books(random_banks(_BANKS, 20 / (_BANKS - 1)), 0.5)
    files = [folder / "claims.csv", folder / "banks.csv"]
    network.links()[["lender", "borrower", "amount"]].to_csv(files[0], index=False)
    network.nodes[["capital", "rwa", "total_assets"]].to_csv(files[1])
    subprocess.run(
        [sys.executable, "-m", "netcore", "import", *files, "--name", "banks"],
        env=os.environ | {"KNOCKON_HOME": str(folder)},
        check=True,
        capture_output=True,
    )


def _command(folder: Path, words: list[str]) -> float:
    os.environ["KNOCKON_HOME"] = str(folder)
    from netcore.cli import main

    start = time.perf_counter()
    with (folder / "said.txt").open("w", encoding="utf-8") as said, redirect_stderr(said):
        main([*words, "--output", str(folder / "table.csv")], standalone_mode=False)
    return time.perf_counter() - start


def _failures(folder: Path) -> int:
    counts = ["induced_failures", "common", "credit", "funding"]
    return int(pd.read_csv(folder / "table.csv", comment="#").filter(counts).to_numpy().sum())


def run() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        _store_fragile_banks(folder)
        for model, line in _COMMANDS.items():
            command, *flags = line.split()
            took, megabytes = in_own_process(_command, folder, [command, "banks", *flags])
            work = f"{model}, 10,000 banks and {_failures(folder):,} failures, peak memory"
            measured = f"{megabytes:.0f} MB, in {took:.0f} s"
            yield Row(work, measured, "under 1,000 MB", megabytes < 1000)
