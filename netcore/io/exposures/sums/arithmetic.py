"""Which figures are sums of which. A line is one figure, with a code along each axis."""

import numpy as np
import pandas as pd

from netcore.io.exposures.sums.figures import agree

_DEEPEST = 8
_MOST_LABELS = 300
_MOST_CELLS = 500_000


def compare(lines: pd.DataFrame, labels: dict[str, list[str]], step: float) -> None:
    """Gives each line that is not `plain` its number of `parts`, their sum, and if it `agrees`."""
    axes = list(labels)
    pattern = np.zeros(len(lines), dtype=int)
    for bit, axis in enumerate(axes):
        blank = lines[axis] == (labels[axis].index("") if "" in labels[axis] else -1)
        pattern += (lines[f"sum {axis}"] | blank).to_numpy() << bit
    plain = lines["plain"].to_numpy()
    value = lines["value"].fillna(0).to_numpy()
    result = np.zeros((3, len(lines)))
    for spanned in np.unique(pattern[~plain]):
        fixed = [axis for bit, axis in enumerate(axes) if not spanned >> bit & 1]
        own = ~plain & (pattern == spanned)
        result[:, own] = _against_parts(value, plain, own, _groups(lines, fixed), step)
    lines["added"] = result[0]
    lines["parts"] = result[1]
    lines["agrees"] = result[2] > 0


def _against_parts(
    value: np.ndarray, plain: np.ndarray, own: np.ndarray, group: np.ndarray, step: float
) -> np.ndarray:
    """A total covers its whole group; a subtotal, the lines since or until another."""
    parts = pd.DataFrame({"sum": value * plain, "n": plain & (value != 0)}).astype(float)
    whole = parts.groupby(group).transform("sum")[own]
    so_far = parts.groupby(group).cumsum()[own]
    runs = [whole, so_far, whole - so_far]
    for distance in range(1, _DEEPEST):
        runs.append(so_far - so_far.groupby(group[own]).shift(distance))
        runs.append(so_far.groupby(group[own]).shift(-distance) - so_far)
    fits = [agree(value[own], run["sum"].to_numpy(), run["n"].to_numpy(), step) for run in runs]
    return np.array([whole["sum"], whole["n"], np.any(fits, axis=0)])


def _groups(lines: pd.DataFrame, axes: list[str]) -> np.ndarray:
    key = np.zeros(len(lines), dtype=np.int64)
    for axis in axes:
        codes = lines[axis].to_numpy()
        if codes.any():
            key = pd.factorize(key * (codes.max() + 1) + codes)[0]
    return key


def sums_of_others(
    lines: pd.DataFrame, axis: str, others: list[str], step: float
) -> dict[int, np.ndarray]:
    """The codes whose every figure is a sum, each with those sums that have several parts."""
    if lines.empty:
        return {}
    group = _groups(lines, others)
    code = lines[axis].to_numpy()
    value = lines["value"].to_numpy()
    parts = np.bincount(group)[group] - 1
    rest = np.bincount(group, value)[group] - value
    fits = _close(value, rest, parts, step)
    always = (np.bincount(code, ~fits) == 0) & (np.bincount(code, parts > 1) > 0)
    found = {int(i): value[(code == i) & (parts > 1)] for i in np.flatnonzero(always)}
    shape = (group.max() + 1, code.max() + 1)
    if shape[0] > 1 and shape[1] <= _MOST_LABELS and shape[0] * shape[1] <= _MOST_CELLS:
        grid = np.zeros(shape)
        np.add.at(grid, (group, code), value)
        grid[:, list(found)] = 0
        found |= _sums_of_neighbours(grid, step)
    return found


def _sums_of_neighbours(grid: np.ndarray, step: float) -> dict[int, np.ndarray]:
    """Subtotals stand just before or just after their parts."""
    found = {}
    sizes = grid.sum(axis=0)
    for i in np.flatnonzero(sizes):
        for side in (np.arange(i - 1, -1, -1), np.arange(i + 1, len(sizes))):
            near = np.abs(sizes[side].cumsum() - sizes[i]) <= sizes[i] / 100
            for last in np.flatnonzero(near)[:3]:
                run = grid[:, side[: last + 1]]
                parts = (run > 0).sum(axis=1)
                sums = grid[parts > 1, i]
                # So many runs are tried that a few round sums will fit by chance.
                enough = len(sums) > 2 or (len(sums) == 2 and (sums % 10 > 0).all())
                if enough and _close(grid[:, i], run.sum(axis=1), parts, step).all():
                    found[int(i)] = sums
    return found


def _close(total: np.ndarray, added: np.ndarray, parts: np.ndarray, step: float) -> np.ndarray:
    """With no word to go by, rounding may explain a hundredth at most."""
    return agree(total, added, parts, step) & (np.abs(total - added) <= total / 100)
