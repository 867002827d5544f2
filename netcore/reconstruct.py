"""Links from totals: maximum entropy spreads them widest, minimum density narrowest."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from netcore import schema
from netcore.dataset import Dataset
from netcore.errors import ConvergenceError, InputError, MissingDataError, listed
from netcore.network import Network
from netcore.progress import Progress, silent

_TOLERANCE = 1e-12
_ROUNDING = 1e-6
_MOST_STEPS = 20_000


def maximum_entropy(
    lending: Any, borrowing: Any, known: Any = None, ids: Sequence[str] = ()
) -> np.ndarray:
    """The most even matrix with these row and column sums, whose rows lend.

    The diagonal is zero. `known` is a matrix of cells to keep, NaN elsewhere.
    """
    kept, free, rows, columns = _problem(lending, borrowing, known, ids)
    return kept + fitted(free.astype(float), rows, columns)


def minimum_density(
    lending: Any, borrowing: Any, known: Any = None, ids: Sequence[str] = (), *, seed: int = 0
) -> np.ndarray:
    """A random matrix with these sums and few links, after Anand, Craig and von Peter (2015).

    Links are drawn with odds that favour pairs of unequal size, and each takes all it can.
    """
    kept, free, rows, columns = _problem(lending, borrowing, known, ids)
    rng = np.random.default_rng(seed)
    tries = max(1, min(30, 3000 // len(rows)))
    return kept + min(
        (_sparse_draw(free, rows, columns, rng) for _ in range(tries)), key=np.count_nonzero
    )


def random_matrix(network: Network, rng: np.random.Generator) -> np.ndarray:
    """Other claims with the same totals. The sparser the network, the more uneven the draw."""
    _, free, rows, columns = _problem(network.lending, network.borrowing, None, network.ids)
    shape = np.clip(network.claims.nnz / max(free.sum(), 1), 0.1, 1)
    return fitted(free * (rng.gamma(shape, size=free.shape) + 1e-4), rows, columns)


def fitted(prior: np.ndarray, rows: np.ndarray, columns: np.ndarray) -> np.ndarray:
    """Scale the prior's rows and columns until no total is missed (RAS)."""
    if not rows.any():
        return np.zeros(prior.shape)
    down = np.ones(len(columns))
    for _ in range(_MOST_STEPS):
        across = _ratio(rows, prior @ down)
        down = _ratio(columns, across @ prior)
        missed = np.abs(across * (prior @ down) - rows).sum() / rows.sum()
        if missed < _TOLERANCE or not np.isfinite(missed):
            break
    if not missed < _ROUNDING:
        raise ConvergenceError(
            f"No matrix was found for these totals: {missed:.2%} of them is still missed."
        )
    return across[:, None] * prior * down


def reconstructed(
    dataset: Dataset, method: str, seed: int = 0, progress: Progress = silent
) -> Dataset:
    """The dataset with estimated links added in every period, up to each node's totals."""
    tables = [dataset.exposures]
    for done, period in enumerate(dataset.periods):
        progress(done / len(dataset.periods), f"Estimating the links of {period}")
        network = dataset.network(period)
        if (
            method == "max-entropy"
            and len(network) ** 2 * len(dataset.periods) > schema.MOST_EXPOSURES
        ):
            raise InputError(
                "Maximum entropy would make over 5 million links, the limit. Use minimum density."
            )
        given = network.claims.toarray()
        problem = (*_totals(network), np.where(given > 0, given, np.nan), network.ids)
        claims = (
            maximum_entropy(*problem)
            if method == "max-entropy"
            else minimum_density(*problem, seed=seed)
        )
        links = network.with_claims(np.where(given > 0, 0, claims)).links()
        undated = dataset.exposures["period"].eq("").all() and dataset.nodes["period"].eq("").all()
        tables.append(links.assign(period="" if undated else period, estimated=True))
    quality = "synthetic" if dataset.quality == "synthetic" else "estimated"
    return dataset.changed(
        exposures=pd.concat([t for t in tables if len(t)] or tables), quality=quality
    )


def _totals(network: Network) -> tuple[np.ndarray, np.ndarray]:
    lending, borrowing = network.column("interbank_assets"), network.column("interbank_liabilities")
    if (gaps := np.isnan(lending + borrowing)).any():
        who = listed(network.nodes.index[gaps], 5)
        raise MissingDataError(
            "Reconstruction needs every node's interbank_assets and interbank_liabilities, which "
            f"are missing for {who}."
        )
    return lending, borrowing


def _problem(
    lending: Any, borrowing: Any, known: Any, ids: Sequence[str]
) -> tuple[np.ndarray, ...]:
    """The cells to keep, the cells to fill, and the totals left for them; or why there is no
    answer.
    """
    lending, borrowing = np.asarray(lending, dtype=float), np.asarray(borrowing, dtype=float)
    size = len(lending)
    names = list(ids) or [f"node {i}" for i in range(size)]
    if borrowing.shape != (size,) or not np.isfinite([lending, borrowing]).all():
        raise InputError("Lending and borrowing each need one number for every node.")
    if (negative := np.minimum(lending, borrowing) < 0).any():
        raise InputError(f"The totals of {names[negative.argmax()]} are negative.")
    total = lending.sum()
    if abs(total - borrowing.sum()) > _ROUNDING * total:
        raise InputError(
            f"All lending ({total:,.10g}) must equal all borrowing ({borrowing.sum():,.10g}). Add "
            "a node for the rest of the world to take the difference."
        )
    known = np.full((size, size), np.nan) if known is None else np.asarray(known, dtype=float)
    kept, free = np.nan_to_num(known), np.isnan(known) & ~np.eye(size, dtype=bool)
    rows, columns = lending - kept.sum(axis=1), borrowing - kept.sum(axis=0)
    if (over := np.minimum(rows, columns) < -_ROUNDING * total).any():
        raise InputError(
            f"The known links of {names[over.argmax()]} add up to more than its totals."
        )
    rows, columns = (np.where(left > 1e-12 * total, left, 0) for left in (rows, columns))
    columns = columns * _ratio(rows.sum(), columns.sum())
    _check_room(free, rows, columns, names, total)
    return kept, _usable(free, rows, columns), rows, columns


def _check_room(
    free: np.ndarray, rows: np.ndarray, columns: np.ndarray, names: list[str], total: float
) -> None:
    for needed, room, verb, other in (
        (rows, free @ columns, "lend", "borrow"),
        (columns, rows @ free, "borrow", "lend"),
    ):
        if (short := needed - room > _ROUNDING * total).any():
            i = short.argmax()
            raise InputError(
                f"These totals are impossible: {names[i]} must {verb} {needed[i]:,.10g}, but the "
                f"others can {other} only {room[i]:,.10g}."
            )


def _usable(free: np.ndarray, rows: np.ndarray, columns: np.ndarray) -> np.ndarray:
    """If one node needs all that the others have, they have no links among themselves.

    RAS would only creep towards those zeros.
    """
    for i in np.flatnonzero(rows + columns >= rows.sum() * (1 - 1e-9)) if rows.any() else ():
        star = np.arange(len(rows)) == i
        free = free & (star[:, None] | star)
    return free


def _sparse_draw(
    free: np.ndarray, rows: np.ndarray, columns: np.ndarray, rng: np.random.Generator
) -> np.ndarray:
    claims, rows, columns = np.zeros(free.shape), rows.copy(), columns.copy()
    dust = 1e-12 * rows.sum()
    stuck = np.zeros(len(rows), dtype=bool)
    while len(lenders := np.flatnonzero((rows > dust) & ~stuck)) and (columns > dust).any():
        left = columns[columns > dust]
        odds = rows[lenders] * (1 / left).sum() + left.sum() / rows[lenders]
        i = rng.choice(lenders, p=odds / odds.sum())
        if not len(borrowers := np.flatnonzero(free[i] & (columns > dust))):
            stuck[i] = True
            continue
        odds = np.maximum(rows[i] / columns[borrowers], columns[borrowers] / rows[i])
        j = rng.choice(borrowers, p=odds / odds.sum())
        claims[i, j] = amount = min(rows[i], columns[j])
        rows[i], columns[j] = rows[i] - amount, columns[j] - amount
    _reroute(claims, free, rows, columns, dust)
    return claims


def _reroute(
    claims: np.ndarray, free: np.ndarray, rows: np.ndarray, columns: np.ndarray, dust: float
) -> None:
    """What is left can be a node's loan to itself: pass it through a link that exists."""
    while rows.max() > 100 * dust and columns.max() > 100 * dust:
        i, j = rows.argmax(), columns.argmax()
        usable = claims * free[:, j][:, None] * free[i]
        lender, borrower = np.unravel_index(usable.argmax(), usable.shape)
        if not (amount := min(rows[i], columns[j], usable[lender, borrower])):
            if rows.sum() <= _ROUNDING * claims.sum():
                return
            raise ConvergenceError("No sparse matrix was found for these totals and known links.")
        claims[lender, borrower] -= amount
        claims[lender, j] += amount
        claims[i, borrower] += amount
        rows[i], columns[j] = rows[i] - amount, columns[j] - amount


def _ratio(top: Any, bottom: Any) -> np.ndarray:
    return np.divide(top, bottom, out=np.zeros(np.shape(top)), where=np.asarray(bottom) > 0)
