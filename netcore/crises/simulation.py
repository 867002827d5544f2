"""The simulation of Appendix II, after Nier and others (2007)."""

from collections.abc import Mapping
from concurrent.futures import ProcessPoolExecutor
from contextlib import nullcontext
from dataclasses import dataclass
from functools import partial
from multiprocessing import get_context
from typing import ClassVar

import numpy as np
import pandas as pd

from netcore.contagion.kernel import one_blas_thread
from netcore.errors import ConvergenceError
from netcore.parameters import SEED, Choice, Declared, Number, Parameter
from netcore.progress import Progress, silent
from netcore.provenance import Provenance

NODES = Number("nodes", "Nodes", 100, low=5, high=300, step=5, whole=True)
NET_WORTH = Number(
    "net_worth",
    "Net worth",
    0.01,
    "As a share of each node's assets.",
    low=0.001,
    high=0.2,
    step=0.001,
    symbol="γ",
)
INTERBANK = Number(
    "interbank", "Interbank share", 0.2, "Of all assets.", low=0.01, high=0.5, symbol="θ"
)
SHOCK = Number(
    "shock", "Shock", 1.0, "Share of one node's external assets wiped out.", low=0, high=1
)
DRAWS = Number(
    "draws",
    "Draws",
    30,
    "Networks at each link probability. The paper has 1,000.",
    low=1,
    high=5000,
    step=10,
    whole=True,
)
SHAPE = Choice(
    "topology", "Networks", "random", options={"random": "Random", "money-centre": "Money centres"}
)
CENTRES = Number("centres", "Money centres", 0.1, "Their share of the nodes.", low=0.01, high=0.5)
CENTRE_ODDS = Number(
    "centre_odds",
    "Their links are likelier by",
    5.0,
    "At the same mean density.",
    low=1,
    high=50,
    step=0.5,
)
# The whole M lies below 0.25, so the grid is dense there.
LINK_PROBABILITIES = (
    0.005,
    0.01,
    0.02,
    0.03,
    0.04,
    0.05,
    0.07,
    0.09,
    0.11,
    0.13,
    0.16,
    0.18,
    0.2,
    0.22,
    0.25,
    0.3,
    0.4,
    0.6,
    0.8,
    1.0,
)
SOURCE = Provenance("Simulated networks", "synthetic")
_MOST_STEPS = 100_000


@dataclass(frozen=True, kw_only=True)
class Simulation(Declared):
    nodes: int = NODES.default
    net_worth: float = NET_WORTH.default
    interbank: float = INTERBANK.default
    shock: float = SHOCK.default
    draws: int = DRAWS.default
    topology: str = SHAPE.default
    centres: float = CENTRES.default
    centre_odds: float = CENTRE_ODDS.default
    seed: int = 0

    parameters: ClassVar[Mapping[str, Parameter]] = {
        p.name: p
        for p in (NODES, NET_WORTH, INTERBANK, SHOCK, DRAWS, SHAPE, CENTRES, CENTRE_ODDS, SEED)
    }


@dataclass(frozen=True)
class System:
    """`links[i, j]` is 1 if `i` has lent to `j`. All external assets add up to 1."""

    links: np.ndarray
    external: np.ndarray
    lending: np.ndarray
    borrowing: np.ndarray
    net_worth: np.ndarray


def draw_system(settings: Simulation, probability: float, draw: int) -> System:
    """Each draw has its own stream, so that no result depends on how the work is shared out."""
    rng, size = (
        np.random.default_rng([settings.seed, round(probability * 1e6), draw]),
        settings.nodes,
    )
    links = (rng.random((size, size)) < link_odds(settings, probability)).astype(float)
    np.fill_diagonal(links, 0)
    each = settings.interbank / (1 - settings.interbank) / max(links.sum(), 1)
    lending, borrowing = each * links.sum(axis=1), each * links.sum(axis=0)
    needed = (borrowing - lending).clip(0)
    external = needed + (1 - needed.sum()) / size
    return System(links, external, lending, borrowing, settings.net_worth * (external + lending))


def link_odds(settings: Simulation, probability: float) -> np.ndarray | float:
    if settings.topology == "random":
        return probability
    size = settings.nodes
    centre = np.arange(size) < max(round(settings.centres * size), 1)
    others = size - centre.sum()
    share = 1 - others * (others - 1) / (size * (size - 1))
    high = min(settings.centre_odds * probability / (1 + share * (settings.centre_odds - 1)), 1)
    return np.where(centre[:, None] | centre, high, (probability - share * high) / (1 - share))


def shocked(system: System, shock: float) -> tuple[np.ndarray, np.ndarray]:
    """Row `s` is the shock to node `s`: each node's cumulative loss, and what it has passed on.

    A row stops once the losses still travelling are too small to fail anybody else.
    """
    worth, shares = (
        system.net_worth,
        system.links.T / np.maximum(system.links.sum(axis=0), 1)[:, None],
    )
    losses, passed = np.diag(shock * system.external), np.zeros(shares.shape)
    live, loss, sent = np.arange(len(worth)), losses, passed
    for _ in range(_MOST_STEPS):
        excess = loss - worth
        due = np.minimum(np.maximum(excess, 0), system.borrowing)
        fresh = due - sent
        room = np.where(excess > 0, np.inf, -excess).min(axis=1)
        goes_on = fresh.sum(axis=1) > np.maximum(room, 1e-15)
        if not goes_on.all():
            losses[live], passed[live] = loss, sent
            if not goes_on.any():
                return losses, passed
            live, loss, due, fresh = live[goes_on], loss[goes_on], due[goes_on], fresh[goes_on]
        loss, sent = loss + fresh @ shares, due
    raise ConvergenceError("The losses of one simulated network did not settle.")


def _failures(settings: Simulation, probability: float) -> list[float]:
    """Failures per shock, in each draw."""
    systems = (draw_system(settings, probability, draw) for draw in range(settings.draws))
    with one_blas_thread():
        return [
            (shocked(s, settings.shock)[0] > s.net_worth).sum() / settings.nodes for s in systems
        ]


def simulate(
    settings: Simulation | None = None, *, workers: int = 1, progress: Progress = silent
) -> pd.DataFrame:
    """Failures per shock, the shocked node included: their mean and range over the draws.

    Several `workers` are processes, so a script that asks for them needs a `__main__` guard.
    """
    chosen, rows = settings or Simulation(), []
    with (
        ProcessPoolExecutor(workers, get_context("spawn")) if workers > 1 else nullcontext() as pool
    ):
        for counts in (pool.map if pool else map)(partial(_failures, chosen), LINK_PROBABILITIES):
            rows.append([summary(counts) for summary in (np.mean, np.median, np.min, np.max)])
            progress(len(rows) / len(LINK_PROBABILITIES), "Shocking random networks")
    columns = [f"{name}_failures" for name in ("mean", "median", "min", "max")]
    table = pd.DataFrame(rows, pd.Index(LINK_PROBABILITIES, name="link_probability"), columns)
    return table.assign(crisis_frequency_pct=100 * table["mean_failures"] / chosen.nodes)


def by_centrality(
    settings: Simulation, probability: float, progress: Progress = silent
) -> pd.DataFrame:
    """A node's chance of failing when another is shocked, by tenths of its own centrality."""
    parts = []
    for draw in range(settings.draws):
        progress(draw / settings.draws, "Relating failure to centrality")
        system = draw_system(settings, probability, draw)
        failed = shocked(system, settings.shock)[0] > system.net_worth
        shares = system.links / max(system.links.sum(), 1)
        chance = (failed.sum(axis=0) - failed.diagonal()) / (settings.nodes - 1)
        parts.append(
            100
            * np.column_stack([shares.sum(axis=0) @ shares, shares @ shares.sum(axis=1), chance])
        )
    nodes = pd.DataFrame(np.vstack(parts), columns=["upstream", "downstream", "fails_pct"])
    tenths = {
        side: nodes.groupby(np.ceil(10 * nodes[side].round(12).rank(pct=True)).rename("tenth")).agg(
            centrality=(side, "mean"), fails_pct=("fails_pct", "mean")
        )
        for side in ("upstream", "downstream")
    }
    return pd.concat(tenths, names=["measure"]).reset_index()
