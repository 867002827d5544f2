"""A cascade in columns, one for each round, where each bank drawn has room for its name."""

import math
from collections.abc import Collection
from dataclasses import dataclass

import numpy as np
import pandas as pd

from netcore.analyses.cascade.spread import BEFORE_THE_TRIGGER, stage_title

FRAME = (660, 372)
_IN_COLUMN = 7
_MOST_COLUMNS = 7
_WIDE_COLUMNS = 5
"""With more than these, names take two lines, so fewer survivors fit with their figures."""
_HEADING = 34
_FOOT = 6


@dataclass(frozen=True)
class Stages:
    """The `rows` of the outcome that are drawn, their places, and the titles over the columns."""

    rows: np.ndarray
    places: np.ndarray
    titles: dict[str, float]
    column_width: float


def in_stages(outcome: pd.DataFrame, explained: str, named: Collection[str] = ()) -> Stages:
    """Every failure if they fit, and else the largest. The `explained` and `named` come first."""
    table = outcome.reset_index(drop=True).sort_values("capital", ascending=False, kind="stable")
    table = table.sort_values("is_trigger", ascending=False, kind="stable")
    ids = outcome.index[table.index]
    table["precedence"] = 4 * (ids == explained) + 2 * table["is_trigger"] + ids.isin(list(named))
    rounds = table["failed_round"].mask(table["fails_anyway"], BEFORE_THE_TRIGGER).dropna()
    standing = table.drop(rounds.index).sort_values("added_loss_pct", ascending=False)
    standing = standing[(standing["added_loss_pct"] > 0) | (standing["precedence"] > 0)]
    most_columns = _MOST_COLUMNS - bool(len(standing))
    stages = _stages(rounds, most_columns)
    columns = _columns_of(stages, most_columns)

    groups = {}
    for stage, members in stages.groupby(stages):
        shown = _first(table.loc[members.index], columns[stage] * _IN_COLUMN)
        has_trigger = table["is_trigger"].any()
        title = stage_title(rounds[members.index], len(shown), has_trigger)
        groups[title] = np.array_split(shown, columns[stage])
    if len(standing):
        is_narrow = sum(columns.values()) >= _WIDE_COLUMNS
        groups[stage_title()] = [_first(standing, _IN_COLUMN - 2 * is_narrow)]
    return _placed(groups)


def _stages(rounds: pd.Series, most_columns: int) -> pd.Series:
    """The last rounds share a stage, where that makes room for every failure or every stage."""
    lasts = sorted(rounds.unique())[:most_columns][::-1]
    merged = [rounds.clip(upper=last) for last in lasts if last >= 1]
    for stages in merged:
        if np.ceil(stages.value_counts() / _IN_COLUMN).sum() <= most_columns:
            return stages
    return merged[0] if merged else rounds


def _columns_of(stages: pd.Series, most_columns: int) -> dict[object, int]:
    """Each stage has a column, and any that are spare go to those that leave out most."""
    sizes = stages.value_counts().sort_index().to_dict()
    columns = dict.fromkeys(sizes, 1)
    needed = sum(math.ceil(size / _IN_COLUMN) for size in sizes.values())
    for _ in range(min(needed, most_columns) - len(sizes)):
        columns[max(sizes, key=lambda stage: sizes[stage] - columns[stage] * _IN_COLUMN)] += 1
    return columns


def _first(members: pd.DataFrame, most: int) -> np.ndarray:
    """In their own order: explaining a failure must not move it up its column."""
    kept = members.sort_values("precedence", ascending=False, kind="stable").index[:most]
    return members.index[members.index.isin(kept)].to_numpy()


def _placed(groups: dict[str, list[np.ndarray]]) -> Stages:
    width = FRAME[0] / max(sum(map(len, groups.values())), 1)
    height = FRAME[1] - _HEADING - _FOOT
    rows: list[int] = []
    places = []
    titles = {}
    left = 0.0
    for title, stacks in groups.items():
        titles[title] = left + len(stacks) * width / 2
        for stack in stacks:
            # Each node stands above the middle of its share of the column, over its name.
            middles = _HEADING + (np.arange(len(stack)) + 0.5) / len(stack) * height
            places += [(left + width / 2, middle - 14) for middle in middles]
            rows += stack.tolist()
            left += width
    return Stages(np.array(rows, dtype=int), np.array(places).reshape(-1, 2), titles, width)
