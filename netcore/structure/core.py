"""Core and periphery (Craig and von Peter, 2014)."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import sparse

from netcore.parameters import Choice
from netcore.structure.graph import Graph

FORGIVE = Choice(
    "forgive",
    "Forgive periphery links",
    "none",
    "Small banks may deal with their neighbours without being core.",
    options={"none": "Never", "country": "Within a country", "region": "Within a region"},
)


@dataclass(frozen=True)
class Core:
    """`score` is errors over links: 0 for perfect tiering, and 1 for no core at all."""

    members: np.ndarray
    errors: int
    score: float


class _Errors:
    """Missing links within the core, links within the periphery that are not forgiven, and a
    whole row or column for each core node that does not lend to, or borrow from, the periphery.
    """

    def __init__(self, links: sparse.csr_array, groups: np.ndarray | None) -> None:
        cells = links.tocoo()
        counted = (
            np.ones(links.nnz) if groups is None else 1.0 * (groups[cells.row] != groups[cells.col])
        )
        foreign = sparse.csr_array((counted, (cells.row, cells.col)), shape=links.shape)
        small = links.shape[0] <= 150
        parts: list[Any] = [
            m.toarray() if small else m.tocsr() for m in (links, links.T, foreign + foreign.T)
        ]
        self.lends, self.borrows, self.foreign = parts
        self.degrees = links.sum(axis=1), links.sum(axis=0)

    def with_moves(self, core: np.ndarray) -> tuple[float, np.ndarray]:
        """The errors of this core, and of each core that differs from it by one node."""
        inside, outside, size = core.astype(float), 1.0 - core, core.sum()
        move = outside - inside
        within = self.lends @ inside, self.borrows @ inside
        ties, loose = within[0] + within[1], self.foreign @ outside
        found, stray = ties @ inside / 2, loose @ outside / 2
        idle, idle_after = 0, np.zeros(len(core))
        for degree, to_core, reverse in zip(
            self.degrees, within, (self.borrows, self.lends), strict=True
        ):
            none, one = degree == to_core, degree - to_core == 1
            now = (none & core).sum()
            changed = np.where(core, reverse @ (inside * none), reverse @ (inside * one))
            idle, idle_after = idle + now, idle_after + now + move * (none + changed)
        errors = size * (size - 1) - found + stray + (len(core) - size) * idle
        after = size + move
        return errors, after * (after - 1) - found - move * (ties + loose) + stray + (
            len(core) - after
        ) * idle_after


def fit_core(graph: Graph, forgive: str = "none", seed: int = 0) -> Core:
    """Greedy descent from several starts. `forgive` names the column, country or region, within
    which periphery links are no error.
    """
    graph.need_links()
    errors = _Errors(graph.links, None if forgive == "none" else graph.groups(forgive))
    ends = [_descend(errors, start) for start in _starts(graph, np.random.default_rng(seed))]
    least, members = min(ends, key=lambda end: (end[0], end[1].sum()))
    return Core(members, round(least), least / graph.links.nnz)


def _starts(graph: Graph, rng: np.random.Generator) -> list[np.ndarray]:
    size, degree = len(graph), graph.links.sum(axis=0) + graph.links.sum(axis=1)
    rank = np.argsort(np.argsort(-degree, kind="stable"))
    typical = min(size, graph.links.nnz**0.5)
    starts = [rank < typical * share for share in (0, 0.15, 0.3, 0.6, 1)]
    for _ in range(150 if size <= 16 else 40 if size <= 60 else 10 if size <= 500 else 2):
        starts.append(
            rng.random(size) < rng.random() * (1 if size <= 60 else typical * degree / degree.sum())
        )
    return [*starts, np.ones(size, dtype=bool)] if size <= 60 else starts


def _descend(errors: _Errors, core: np.ndarray) -> tuple[float, np.ndarray]:
    while True:
        now, after = errors.with_moves(core)
        if after[best := after.argmin()] >= now:
            return float(now), core
        core[best] = not core[best]
