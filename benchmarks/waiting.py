"""Another reader's wait, while one goes through every page and tab of 10,000 banks.

`python -m benchmarks.waiting [PART …]` waits for every job to end, and prints each view. With
parts of addresses, such as /structure, it opens only those.
"""

import sys
import tempfile
import threading
import time
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import cycle
from pathlib import Path
from urllib.parse import parse_qsl, urlsplit

import numpy as np

from benchmarks.measure import Row
from benchmarks.networks import quarters_of_banks
from benchmarks.processes import Visitor, dashboard, running, walk

_DATA = "large"
_PATIENCE = 20
"""Seconds that the first reader waits for a view's jobs, before she turns to the next."""
_OTHER_PATHS = (
    "/cascade?tab=rankings&rho=0.5",
    "/cascade?trigger=7&rho=0.5",
    "/policy?tab=what-if&cap=25",
    "/network?node=7&size=betweenness",
    "/download/table?_page=/network&tab=links&_table=links&_format=xlsx",
    "/download/dataset?_format=csv",
)
_SMALL_PAGES = ("/cascade", "/network", "/data")


@dataclass(frozen=True)
class Visit:
    """`wait` is the other reader's longest meanwhile."""

    address: str
    took: float
    has_finished: bool
    wait: float


def addresses() -> list[str]:
    from pages import all_pages

    tabs = [f"{page.path}?tab={tab}" for page in all_pages() for tab in page.tabs]
    return [*tabs, *_OTHER_PATHS]


def small_view(visitor: Visitor, path: str, rng: np.random.Generator) -> None:
    """On the cascade's page, a slider's step that no cache has seen."""
    visitor.ask(path, {"data": "imf-2007", "trigger": "IT", "lambda": rng.uniform(0.3, 1)})


@contextmanager
def another_reader(visitor: Visitor) -> Iterator[list[float]]:
    """Her waits, as she asks for one small view after another until the block ends."""
    waits: list[float] = []
    is_over = threading.Event()
    rng = np.random.default_rng()

    def read() -> None:
        for path in cycle(_SMALL_PAGES):
            start = time.perf_counter()
            small_view(visitor, path, rng)
            waits.append(time.perf_counter() - start)
            if is_over.wait(0.05):
                return

    with ThreadPoolExecutor(1) as pool:
        reading = pool.submit(read)
        try:
            yield waits
        finally:
            is_over.set()
        reading.result()  # any error of hers ends the benchmark


def open_view(visitor: Visitor, address: str, patience: float) -> bool:
    """Polls as a page does. Whether the view was whole in time."""
    parts = urlsplit(address)
    state = {"data": _DATA, **dict(parse_qsl(parts.query))}
    if parts.path.startswith("/download"):
        visitor.session.get(visitor.address + parts.path, params=state).raise_for_status()
        return True
    request = {"path": parts.path, "state": state, "action": None, "reader": "first"}
    deadline = time.monotonic() + patience
    while time.monotonic() < deadline:
        reply = visitor.session.post(f"{visitor.address}/view", json=request).json()
        looks = " ".join(node["props"].get("className") or "" for node in walk(reply["tree"]))
        assert "fault" not in looks.split(), address
        if not reply["waiting"]:
            return True
        time.sleep(0.25)
    return False


def visits(wanted: Sequence[str], patience: float) -> Iterator[Visit]:
    with tempfile.TemporaryDirectory() as home:
        storing = [sys.executable, "-c", "from benchmarks.waiting import store; store()"]
        with running(storing, {"home": home}) as process:
            assert process.wait() == 0
        with dashboard(Path(home)) as server:
            first = Visitor(server)
            second = Visitor(server)
            for path in _SMALL_PAGES:  # what her own first views cost is nobody else's doing
                small_view(second, path, np.random.default_rng(0))
            for address in wanted:
                start = time.perf_counter()
                with another_reader(second) as waits:
                    has_finished = open_view(first, address, patience)
                yield Visit(address, time.perf_counter() - start, has_finished, max(waits))


def store() -> None:
    from netcore.store.writing import save_dataset

    save_dataset(quarters_of_banks(name=_DATA))


def run() -> Iterator[Row]:
    seen = list(visits(addresses(), _PATIENCE))
    worst = max(seen, key=lambda visit: visit.wait)
    left = sum(not visit.has_finished for visit in seen)
    work = (
        f"Another reader's longest wait, over {len(seen)} views of 10,000 banks ({left} were left "
        f"after {_PATIENCE} s): during `{worst.address}`"
    )
    yield Row.under(work, worst.wait, 0.5)


def main(parts: Sequence[str]) -> None:
    wanted = [x for x in addresses() if not parts or any(part in x for part in parts)]
    print("| View | Whole after (s) | Another reader's longest wait (s) |\n|---|---|---|")
    for visit in visits(wanted, patience=3600):
        print(f"| {visit.address} | {visit.took:.1f} | {visit.wait:.2f} |", flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
