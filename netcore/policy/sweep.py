"""Exactly where contagion starts, as λ or the scale of the scenario's losses is turned up.

On a given failed set each loss is a straight line in the dial, so each node fails on one side of
one point. The baseline changes only at such points, and between them a trigger spreads just where
somebody fails in its first round.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby
from typing import NamedTuple

import numpy as np

from netcore.contagion.kernel import SURVIVED, blocks
from netcore.policy.channels import Channels, Links, Parts
from netcore.progress import Progress, silent

NOBODY = -1
_ROUNDING = 1e-11
"""A stretch of the dial that is narrower than this, for its size, is no stretch."""


class Failing(NamedTuple):
    """Each node fails while the dial is above `low` and below `high`.

    `edge` is `low` without the margin for rounding, and so is the figure to report.
    """

    low: np.ndarray
    high: np.ndarray
    edge: np.ndarray


class Stretch(NamedTuple):
    """Between `start` and `end`, the baseline's failures come in these `rounds`."""

    start: float
    end: float
    rounds: np.ndarray


class Onset(NamedTuple):
    """For each scenario: where it starts to spread, to whom, and where it first stops again.

    They are NaN, NOBODY and NaN if it never spreads, and `until` is NaN if it never stops.
    """

    start: np.ndarray
    first: np.ndarray
    until: np.ndarray


@dataclass(frozen=True)
class Dial:
    """With no `losses` it is λ, from 0 to 1. Otherwise it multiplies them, from 0 up."""

    channels: Channels
    losses: np.ndarray | None = None

    @property
    def top(self) -> float:
        return 1.0 if self.losses is None else np.inf

    def failing(self, failed: np.ndarray) -> Failing:
        """For a boolean row each scenario. Those that have failed do not fail again."""
        found = self.solved(self.channels.parts(failed), slice(None))
        found.low[failed] = np.inf
        return found

    def solved(self, parts: Parts, nodes: slice | np.ndarray) -> Failing:
        """The last axis of `parts` runs over these `nodes`."""
        channels = self.channels
        credit, fire_sale, illiquid = parts
        limit = channels.limit[nodes]
        if self.losses is None:
            fixed = channels.scenario[nodes] + fire_sale
            slope = credit
        else:
            fixed = channels.shock.lgd * credit + fire_sale
            slope = np.broadcast_to(self.losses[nodes], credit.shape)
        with np.errstate(divide="ignore", invalid="ignore"):
            crossing = (limit - fixed) / slope
            edge = (channels.headroom[nodes] - fixed) / slope
        rises = (slope > 0) & ~illiquid
        falls = (slope < 0) & ~illiquid
        from_the_start = falls | illiquid | (fixed > limit)
        low = np.where(rises, crossing, np.where(from_the_start, -np.inf, np.inf))
        return Failing(low, np.where(falls, crossing, np.inf), np.where(rises, edge, -np.inf))

    def stretches(self) -> Iterator[Stretch]:
        """The baseline over the whole dial, in order."""
        start = 0.0
        while start < self.top:
            rounds, end = self._baseline_at(start + _ROUNDING * max(start, 1))
            yield Stretch(start, min(end, self.top), rounds)
            start = end

    def _baseline_at(self, point: float) -> tuple[np.ndarray, float]:
        """Its rounds, and the next point at which any of its tests comes out otherwise."""
        rounds = np.full(len(self.channels.limit), SURVIVED)
        end = np.inf
        while True:
            (low,), (high,), _ = self.failing(rounds[None] > SURVIVED)
            crossings = np.concatenate([low, high[low < np.inf]])
            end = crossings[crossings >= point].min(initial=end)
            fails = (low < point) & (point < high)
            if not fails.any():
                return rounds, float(end)
            rounds[fails] = max(rounds.max(), 0) + 1


def onset(
    dial: Dial, scenarios: np.ndarray, with_end: bool = False, progress: Progress = silent
) -> Onset:
    """For each boolean row of triggers. `until` is looked for only `with_end`."""
    count, size = scenarios.shape
    found = Onset(np.full(count, np.nan), np.full(count, NOBODY), np.full(count, np.nan))
    reached = np.full(count, np.nan)  # how far each one's spreading is known to go on
    pending = np.arange(count)
    for start, end, anyway in by_failed_set(dial):
        progress(1 - len(pending) / count, "Finding where contagion starts")
        adds = (scenarios[pending] & ~anyway).any(axis=1)
        live = pending[adds]
        for block in blocks(len(live), size):
            rows = live[block]
            follows, low, high, edge = followers(dial, scenarios[rows] | anyway, start, end)
            _record_first(found, reached, rows, np.where(follows, edge, np.inf), low, start)
            if with_end:
                reached[rows] = _furthest(reached[rows], np.where(follows, low, np.inf), high)
        is_open = np.isnan(reached[pending])
        if with_end:
            is_open |= reached[pending] >= end
        if _only_worsens(dial):
            is_open &= adds  # a trigger that fails anyway will do so further up too
        pending = pending[is_open]
        if not len(pending):
            break
    if with_end:
        found.until[:] = np.where(reached < dial.top, reached, np.nan)
    return found


def each_onset(dial: Dial, with_end: bool = False, progress: Progress = silent) -> Onset:
    """`onset`, for each node as the only trigger.

    Where nobody gains from the dial, only a trigger's own counterparties can be the first to
    follow it, and they go on doing so until they fail anyway. So only the links are tried.
    """
    size = len(dial.channels.limit)
    if not _only_worsens(dial):
        return onset(dial, np.eye(size, dtype=bool), with_end, progress)
    found = Onset(np.full(size, np.nan), np.full(size, NOBODY), np.full(size, np.nan))
    links = dial.channels.links
    is_open = np.ones(size, dtype=bool)
    for start, end, anyway in _growing(dial):
        progress(1 - is_open.mean(), "Finding where contagion starts")
        live = is_open[links.trigger] & ~anyway[links.trigger] & ~anyway[links.node]
        links = Links(*(part[live] for part in links))
        low, _, edge = dial.solved(dial.channels.parts_along(links, anyway), links.node)
        has_begun = found.first != NOBODY
        goes_on = np.zeros(size, dtype=bool)
        goes_on[links.trigger[low <= start + _ROUNDING * max(start, 1)]] = True
        stops = is_open & has_begun & ~goes_on
        found.until[stops] = start
        is_open &= ~stops & ~anyway

        low = np.maximum(low, start)
        with np.errstate(invalid="ignore"):
            follows = end - low > _ROUNDING * np.maximum(low, 1)
        new = np.flatnonzero(follows & ~has_begun[links.trigger])
        new = new[np.lexsort((links.node[new], edge[new]))]
        triggers, earliest = np.unique(links.trigger[new], return_index=True)
        found.start[triggers] = np.maximum(edge[new[earliest]], start)
        found.first[triggers] = links.node[new[earliest]]
        is_open[triggers] = with_end
        if not live.any():
            break
    return found


def followers(
    dial: Dial, failed: np.ndarray, start: float, end: float
) -> tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray]:
    """Who follows the failed somewhere between `start` and `end`, and their `Failing` there."""
    low, high, edge = dial.failing(failed)
    low = np.maximum(low, start)
    high = np.minimum(high, end)
    with np.errstate(invalid="ignore"):
        follows = high - low > _ROUNDING * np.maximum(low, 1)
    return follows, low, high, edge


def first_contagion(dial: Dial) -> tuple[float, int]:
    """With no trigger: where a node first fails that its own loss would not fail, and which."""
    for start, _, rounds in dial.stretches():
        if rounds.max() > 1:
            _, _, (edge,) = dial.failing(rounds[None] == 1)
            followers = np.flatnonzero(rounds == 2)
            return start, int(followers[edge[followers].argmin()])
    return np.nan, NOBODY


def by_failed_set(dial: Dial) -> Iterator[tuple[float, float, np.ndarray]]:
    """A trigger meets only the baseline's failed set, whatever the order of its failures."""
    if _only_worsens(dial):
        yield from _growing(dial)
        return
    for _, alike in groupby(dial.stretches(), key=lambda x: (x.rounds > SURVIVED).tobytes()):
        stretches = list(alike)
        yield stretches[0].start, stretches[-1].end, stretches[0].rounds > SURVIVED


def _growing(dial: Dial) -> Iterator[tuple[float, float, np.ndarray]]:
    """Where nobody gains from the dial, each baseline goes on from the one before."""
    failed = np.zeros(len(dial.channels.limit), dtype=bool)
    low = dial.failing(failed[None]).low[0]
    start = 0.0
    while start < dial.top:
        while (fails := low < start + _ROUNDING * max(start, 1)).any():
            failed = failed | fails
            low = dial.failing(failed[None]).low[0]
        end = min(float(low.min()), dial.top)
        yield start, end, failed
        start = end


def _only_worsens(dial: Dial) -> bool:
    has_gains = dial.losses is not None and (dial.losses < 0).any()
    return not (dial.channels.has_transfers or has_gains)


def _record_first(
    found: Onset,
    reached: np.ndarray,
    rows: np.ndarray,
    edge: np.ndarray,
    low: np.ndarray,
    start: float,
) -> None:
    """`edge` is endless for a node that does not follow."""
    first = edge.argmin(axis=1)
    each = np.arange(len(rows))
    is_new = (edge[each, first] < np.inf) & np.isnan(reached[rows])
    new = rows[is_new]
    found.start[new] = np.maximum(edge[each, first], start)[is_new]
    found.first[new] = first[is_new]
    reached[new] = low[each, first][is_new]


def _furthest(reached: np.ndarray, low: np.ndarray, high: np.ndarray) -> np.ndarray:
    """How far on from `reached` somebody follows without a break."""
    while True:
        slack = _ROUNDING * np.maximum(reached, 1)
        joins = low <= (reached + slack)[:, None]
        further = np.maximum(reached, np.where(joins, high, -np.inf).max(axis=1))
        if not (further > reached).any():
            return further
        reached = further
