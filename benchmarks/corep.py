"""A quarter of invented COREP packages, from `knockon import` to disk."""

import os
import tempfile
from collections.abc import Iterator
from contextlib import redirect_stderr, redirect_stdout
from io import StringIO
from pathlib import Path

from benchmarks.filings import invented_banks, write_bank, write_filings
from benchmarks.measure import Row, in_own_process, seconds
from netcore.cli import main

_COUNTERPARTIES = 200
_FIRMS_PER_BANK = 40


def imported(folder: Path, *flags: str) -> float:
    os.environ["KNOCKON_HOME"] = str(folder.parent / "home")
    words = ["import", str(folder), "--name", "banks", "--strict", *flags]
    with redirect_stdout(StringIO()), redirect_stderr(StringIO()):
        return seconds(lambda: main(words, standalone_mode=False), 1)


def run() -> Iterator[Row]:
    results = []
    with tempfile.TemporaryDirectory() as scratch:
        for size in (100, 1000):
            banks = invented_banks(size, _COUNTERPARTIES, firms=_FIRMS_PER_BANK * size)
            write_filings(folder := Path(scratch, str(size), "filings"), banks)
            results.append(in_own_process(imported, folder))
        write_bank(later := folder.with_name("later"), banks[0], stamp="20260601000000000")
        resubmission, _ = in_own_process(imported, later, "--update")
    (small, _), (large, peak) = results
    yield Row.under("Import of 1,000 banks' COREP packages, 200 counterparties each", large, 60)
    yield Row("The same, peak memory", f"{peak:.0f} MB", "under 1,000 MB", peak < 1000)
    yield Row.within("The same, against a tenth of the banks", large, small, 12)
    yield Row.under("One of those banks' resubmission", resubmission, 20)
