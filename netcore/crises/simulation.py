"""Failures in random networks, as links become more likely: the paper's Appendix II."""

from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from multiprocessing import get_context

import numpy as np
import pandas as pd

from netcore.contagion.kernel import one_blas_thread
from netcore.crises.system import Simulation, draw_system, failed
from netcore.progress import Progress, silent

# The whole M lies below 0.25, so the grid is dense there.
LINK_PROBABILITIES = (
    *(0.005, 0.01, 0.02, 0.03, 0.04, 0.05, 0.07, 0.09, 0.11, 0.13),
    *(0.16, 0.18, 0.2, 0.22, 0.25, 0.3, 0.4, 0.6, 0.8, 1.0),
)


def simulate(
    settings: Simulation | None = None, *, workers: int = 1, progress: Progress = silent
) -> pd.DataFrame:
    """How many nodes a shock fails in random networks, as links become more likely.

    In each network, every node in turn loses external assets. A node fails when its cumulative
    loss exceeds its net worth, and passes to its creditors, in equal parts::

        min(loss − net worth, interbank borrowing)

    Links first spread a shock and then dilute it, so that the failures trace an M.

    Parameters
    ----------
    settings : Simulation, optional
        The networks and the shock. By default, ``Simulation()``.
    workers : int, default 1
        Processes to share the work; the result does not depend on it. A script that asks for
        several needs an ``if __name__ == "__main__"`` guard.
    progress : callable, optional
        Called with the share done and a few words.

    Returns
    -------
    pandas.DataFrame
        By `link_probability`, the failures per shock, the shocked node included:
        `mean_failures`, `median_failures`, `min_failures` and `max_failures` over the draws.
        `crisis_frequency_pct` is the mean in percent of the nodes.

    Raises
    ------
    KnockonError
        If the losses of a network do not settle.

    References
    ----------
    .. [1] Čihák, M., Muñoz, S. and Scuzzarella, R. (2011). The Bright and the Dark Side of
       Cross-Border Banking Linkages. IMF Working Paper 11/186, Appendix II.

    Examples
    --------
    With every link present, each creditor's loss is small, and only the shocked node fails.

    >>> import netcore
    >>> table = netcore.simulate(netcore.Simulation(nodes=25, draws=2))
    >>> print(table.loc[1.0, "mean_failures"], table.loc[1.0, "crisis_frequency_pct"])
    1.0 4.0
    """
    settings = settings or Simulation()
    rows = []
    for failures in _at_each_probability(settings, workers):
        summary = {
            "mean_failures": np.mean(failures),
            "median_failures": np.median(failures),
            "min_failures": np.min(failures),
            "max_failures": np.max(failures),
        }
        rows.append(summary)
        progress(len(rows) / len(LINK_PROBABILITIES), "Shocking random networks")
    table = pd.DataFrame(rows, pd.Index(LINK_PROBABILITIES, name="link_probability"))
    return table.assign(crisis_frequency_pct=100 * table["mean_failures"] / settings.nodes)


def _at_each_probability(settings: Simulation, workers: int) -> Iterator[list[float]]:
    work = partial(_failures_per_shock, settings)
    if workers > 1:
        # More would have nothing to do, and Windows refuses over 61.
        workers = min(workers, len(LINK_PROBABILITIES))
        with ProcessPoolExecutor(workers, get_context("spawn")) as pool:
            yield from pool.map(work, LINK_PROBABILITIES)
    else:
        yield from map(work, LINK_PROBABILITIES)


def _failures_per_shock(settings: Simulation, probability: float) -> list[float]:
    """The mean over the shocked nodes, for each draw."""
    means = []
    with one_blas_thread():
        for draw in range(settings.draws):
            system = draw_system(settings, probability, draw)
            means.append(failed(system, settings.shock).sum() / settings.nodes)
    return means


def by_centrality(
    settings: Simulation, probability: float, progress: Progress = silent
) -> pd.DataFrame:
    """A node's chance of failing when another is shocked, by tenths of its own centrality."""
    draws = []
    for draw in range(settings.draws):
        progress(draw / settings.draws, "Relating failure to centrality")
        system = draw_system(settings, probability, draw)
        failures = failed(system, settings.shock)
        knock_ons = failures.sum(axis=0) - failures.diagonal()
        chance = knock_ons / (settings.nodes - 1)

        shares = system.links / max(system.links.sum(), 1)
        upstream = shares.sum(axis=0) @ shares
        downstream = shares @ shares.sum(axis=1)
        draws.append(100 * np.column_stack([upstream, downstream, chance]))
    nodes = pd.DataFrame(np.vstack(draws), columns=["upstream", "downstream", "fails_pct"])
    tenths = {measure: _by_tenth(nodes, measure) for measure in ("upstream", "downstream")}
    return pd.concat(tenths, names=["measure"]).reset_index()


def _by_tenth(nodes: pd.DataFrame, measure: str) -> pd.DataFrame:
    # Rounded, so that nodes which differ only by rounding error share a rank.
    rank = nodes[measure].round(12).rank(pct=True)
    tenth = np.ceil(10 * rank).rename("tenth")
    return nodes.groupby(tenth).agg(centrality=(measure, "mean"), fails_pct=("fails_pct", "mean"))
