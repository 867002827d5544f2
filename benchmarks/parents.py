"""Time and memory to read an invented, zipped GLEIF file: `python -m benchmarks.parents [ROWS]`."""

import resource
import sys
import tempfile
import time
import zipfile
from pathlib import Path

from netcore.io.exposures.importer import Sources, read_dataset
from netcore.io.parents.gleif import HEADINGS
from netcore.io.reading import Reading

BANKS = 1000


def lei(number: int) -> str:
    return f"TEST{number:016}"


def write_register(path: Path, rows: int) -> None:
    """Chains of four, in which each belongs to the one before, with the lowest listed first."""
    with (
        zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
        archive.open("rr.csv", "w", force_zip64=True) as file,
    ):
        file.write(",".join(HEADINGS).encode() + b"\n")
        for block in reversed(range(0, rows * 4 // 3, 4000)):
            children = (n for n in reversed(range(block, block + 4000)) if n % 4)
            lines = (
                f"{lei(n)},{lei(n - 1)},IS_DIRECTLY_CONSOLIDATED_BY,ACTIVE\n" for n in children
            )
            file.write("".join(lines).encode())


def main(rows: int) -> None:
    with tempfile.TemporaryDirectory() as folder:
        register = Path(folder, "rr.zip")
        links = Path(folder, "links.csv")
        write_register(register, rows)
        claims = (f"{lei(4 * n)},{lei(4 * ((n + 1) % BANKS) + 3)},1\n" for n in range(BANKS))
        links.write_text("lender,borrower,amount\n" + "".join(claims), encoding="utf-8")
        for label, parents in (("No parents", None), (f"{rows:,} rows", register)):
            start = time.process_time()
            dataset = read_dataset(Sources((links,), parents=parents), Reading()).dataset
            seconds = time.process_time() - start
            peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
            nodes = len(dataset.network())
            print(f"{label}: {nodes:,} nodes, {seconds:.1f} s of CPU, {peak:.0f} MB at the peak")


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 3_000_000)
