"""Headings of two or three rows, such as a period over instruments."""

from dataclasses import replace
from itertools import pairwise

from netcore.io import headings
from netcore.io.cells.dates import is_period
from netcore.io.cells.sheet import Sheet
from netcore.io.exposures.reshape.edit import has_figures, only_columns, with_column
from netcore.units import parse_unit

_PARTIES = ("lender", "borrower", "buyer", "seller")


def flattened(sheet: Sheet) -> list[Sheet]:
    """Tables with one row of headings: one for each period that the headings name."""
    top = sheet.top
    first = next((i for i, row in enumerate(top) if _filled(row) > 1 and has_figures(row)), 0)
    while first and _filled(top[first - 1]) == 1 and top[first - 1][0]:
        first -= 1  # a row that heads a group
    start = first - 1
    while start > max(first - 3, 0) and _is_tier(top[start - 1]):
        start -= 1
    if first - start < 2:
        return []
    tiers = [_spread(top[i], top[i + 1 : first]) for i in range(start, first)]
    stacks = [list(dict.fromkeys(filter(None, stack))) for stack in zip(*tiers, strict=True)]
    stacks = list(map(_with_year, stacks))
    periods = [next(filter(is_period, stack), "") for stack in stacks]
    stacks = [[word for word in stack if not is_period(word)] for stack in stacks]
    over = [word for stack in stacks for word in stack[:-1]]
    table = replace(
        sheet,
        cells=sheet.cells.iloc[first:],
        headings=tuple(map(_heading, stacks)),
        titles=(*sheet.below(start).titles, *dict.fromkeys(over)),
    )
    if not any(periods):
        return [table]
    if not any(stack for stack, period in zip(stacks, periods, strict=True) if period):
        names = tuple(p or h for h, p in zip(table.headings, periods, strict=True))
        return [replace(table, headings=names)]
    table = replace(
        table,
        headings=tuple(
            h or ("Amount" if p else "") for h, p in zip(table.headings, periods, strict=True)
        ),
    )
    return [
        with_column(
            only_columns(table, [i for i, p in enumerate(periods) if p in ("", period)]),
            "Period",
            period,
        )
        for period in dict.fromkeys(filter(None, periods))
    ]


def _with_year(stack: list[str]) -> list[str]:
    """2024 over Q3, or over September, is one period."""
    for i, (year, part) in enumerate(pairwise(stack)):
        if year.isdigit() and not is_period(part) and is_period(f"{part} {year}"):
            return [*stack[:i], f"{part} {year}", *stack[i + 2 :]]
    return stack


def _filled(row: list[str]) -> int:
    return sum(map(bool, row))


def _is_tier(row: list[str]) -> bool:
    return any(row[1:]) and not row[0].endswith(":")


def _spread(row: list[str], under: list[list[str]]) -> list[str]:
    """A merged heading stands over the headings to its right, up to the next one."""
    spread = list(row)
    for i in range(1, len(row)):
        if not row[i] and any(lower[i] and lower[i - 1] for lower in under):
            spread[i] = spread[i - 1]
    return spread


def _heading(stack: list[str]) -> str:
    if len(stack) < 2:
        return "".join(stack)
    *upper, last = stack
    if _plays(last, _PARTIES):
        return last
    if _plays(upper[-1], _PARTIES):
        is_label = _plays(last, ("id", "name", "country")) or headings.plain(last) in ("nr", "no")
        return f"{upper[-1]} {last}" if is_label else last
    if not _plays(last, tuple(headings.ROLES)) and parse_unit(last):
        return f"{_heading(upper)} ({last.strip('()')})"
    if _plays(" ".join(stack), tuple(headings.ROLES)):
        return " ".join(stack)
    if len(upper) == 1 and parse_unit(upper[0]):
        return f"{last} ({upper[0]})"
    return last


def _plays(heading: str, roles: tuple[str, ...]) -> bool:
    return any(headings.candidates(role, [heading]) for role in roles)
