"""A generated BIS bulk download and a long workbook, from `knockon import` to disk."""

import os
import tempfile
from collections.abc import Iterator
from contextlib import redirect_stderr, redirect_stdout
from io import StringIO
from itertools import islice, product
from pathlib import Path

import numpy as np
import pycountry
import xlsxwriter
from python_calamine import CalamineWorkbook

from benchmarks.measure import Row, in_own_process, seconds
from netcore.cli import main
from netcore.io.bis.codes import LOCATIONAL

_QUARTERS = [f"{year}-Q{quarter}" for year in range(1978, 2025) for quarter in range(1, 5)]


def write_bulk(path: Path, megabytes: int) -> None:
    """Each pair of countries has 96 series, of which one is wanted, as in the real file."""
    rng = np.random.default_rng(0)
    codes = [country.alpha_2 for country in pycountry.countries]
    histories = [
        "," * blank + ",".join(f"{x:.3f}" for x in rng.lognormal(5, 2, len(_QUARTERS) - blank))
        for blank in rng.integers(60, 160, 500)
    ]
    with path.open("w") as file:
        file.write(
            ",".join(
                [*(f"{d},{d.title()} label" for d in LOCATIONAL.dimensions), "Series", *_QUARTERS]
            )
            + "\n"
        )
        for borrower, lender in product(codes, islice(codes, 30)):
            for measure, position, instrument, currency, sector in product(
                "SFB", "CL", "AG", ("TO1", "USD", "EUR", "JPY"), "AN"
            ):
                key = (
                    "Q",
                    measure,
                    position,
                    instrument,
                    currency,
                    "A",
                    "5J",
                    "A",
                    lender,
                    sector,
                    borrower,
                    "N",
                )
                file.write(
                    ",".join(
                        [
                            *(f'{code},"A label, as long"' for code in key),
                            ":".join(key),
                            histories[rng.integers(500)],
                        ]
                    )
                    + "\n"
                )
            if file.tell() > megabytes * 10**6:
                return


def write_workbook(path: Path, number_format: str) -> None:
    """200,000 links among 2,000 banks."""
    rng = np.random.default_rng(0)
    lenders, others = np.divmod(rng.choice(2000 * 1999, 200_000, replace=False), 1999)
    links = zip(lenders, others + (others >= lenders), rng.lognormal(3, 1, 200_000), strict=True)
    with xlsxwriter.Workbook(path) as book:
        sheet = book.add_worksheet()
        style = book.add_format({"num_format": number_format})
        sheet.write_row(0, 0, ["Lender", "Borrower", "Amount"])
        for row, (lender, borrower, amount) in enumerate(links, 1):
            sheet.write_row(row, 0, [f"Bank {lender}", f"Bank {borrower}"])
            sheet.write_number(row, 2, round(amount, 3), style)


def values_alone(path: Path) -> float:
    return seconds(lambda: CalamineWorkbook.from_path(path).get_sheet_by_index(0).to_python())


def imported(path: Path) -> float:
    os.environ["KNOCKON_HOME"] = str(path.parent / "home")
    with redirect_stdout(StringIO()), redirect_stderr(StringIO()):
        return seconds(
            lambda: main(["import", str(path), "--name", path.stem], standalone_mode=False), 1
        )


def run() -> Iterator[Row]:
    results = []
    with tempfile.TemporaryDirectory() as folder:
        for megabytes in (50, 500):
            write_bulk(path := Path(folder) / f"bulk-{megabytes}.csv", megabytes)
            results.append(in_own_process(imported, path))
    (small, _), (large, peak) = results
    yield Row.under("Import of a 500 MB bulk file", large, 30)
    yield Row("The same, peak memory", f"{peak:.0f} MB", "under 500 MB", peak < 500)
    yield Row.within("The same, against a tenth of the rows", large, small, 10)
    with tempfile.TemporaryDirectory() as folder:
        for name, number_format in (("plain", "General"), ("currency", "€#,##0.00")):
            write_workbook(path := Path(folder) / f"{name}.xlsx", number_format)
            work = f"Import of a workbook of 200,000 links, {name} format, against python-calamine"
            yield Row.within(work, in_own_process(imported, path)[0], values_alone(path), 5)
