"""The files' figures against the neighbouring periods, and against those that they replace."""

import math
from collections.abc import Mapping
from dataclasses import replace

import pandas as pd

from netcore.dataset import Finding
from netcore.errors import Way
from netcore.io.exposures.checks.jumps import KEYS, check_jumps
from netcore.io.report import Report
from netcore.io.updates.period import Period
from netcore.io.updates.plan import Step
from netcore.units import parse_unit

Origins = Mapping[str, pd.DataFrame]
_TABLES = {"amount": "exposures", "capital": "nodes"}
_CELL = ["place", "row", "letter"]


def jumps(
    step: Step, after: Period | None, origins: Origins, keep: tuple[str, ...], unit: str
) -> list[Finding]:
    """Those in the period as it will be. Only one in the files' own figures has a cell.

    `unit` is that in which the files were read, before they were converted.
    """
    label = step.result.label
    own = {column: _located(step.result, column, origins) for column in KEYS}
    neighbours = [period for period in (step.before, after) if period]
    found = []
    for neighbour in neighbours:
        theirs = {column: _rows(neighbour, column) for column in KEYS}
        later = label if neighbour is step.before else neighbour.label
        findings = _between(own, theirs, keep)
        found += [replace(finding, periods=(later,)) for finding in findings]
    if step.stored and step.given:
        found += _against_stored(own, step.stored, neighbours, keep)
    # A figure that leaps and comes back is one slip.
    once = {(f.kind, f.where or f.message): f for f in reversed(found)}
    return _with_units(list(reversed(once.values())), step, unit)


def _against_stored(
    own: Origins, stored: Period, neighbours: list[Period], keep: tuple[str, ...]
) -> list[Finding]:
    """A correction is far from what it corrects, so a neighbour has the last word if it can."""
    earlier = f"{stored.label} as stored"
    later = f"{stored.label} as given"
    mine = {}
    theirs = {}
    for column, keys in KEYS.items():
        rows = _rows(stored, column)
        judged = [_rows(period, column).set_index(keys).index for period in neighbours]
        # Judged figures stand unchanged on both sides, so that the rest is seen among them.
        is_judged = pd.Series(False, own[column].index)
        was_judged = pd.Series(False, rows.index)
        for index in judged:
            is_judged |= own[column].set_index(keys).index.isin(index)
            was_judged |= rows.set_index(keys).index.isin(index)
        theirs[column] = pd.concat([rows[~was_judged], own[column][is_judged][rows.columns]])
        # Periods are compared in the order of their labels.
        theirs[column] = theirs[column].assign(period=f" {earlier}")
        mine[column] = own[column].assign(period=later)
    if stored.label in keep:
        keep = (*keep, later)
    return [
        replace(
            finding,
            message=finding.message.replace(f" {earlier}", earlier, 1),
            ways=tuple(
                replace(w, value=w.value.replace(later, stored.label)) for w in finding.ways
            ),
            periods=(stored.label,),
        )
        for finding in _between(mine, theirs, keep)
    ]


def _between(own: Origins, theirs: Origins, keep: tuple[str, ...]) -> list[Finding]:
    report = Report()
    links, nodes = (pd.concat([theirs[c], own[c]], ignore_index=True) for c in KEYS)
    check_jumps(links, nodes, keep, report, by_capital=True)
    return report.findings


def _rows(period: Period, column: str) -> pd.DataFrame:
    rows = period.links if column == "amount" else period.nodes.reset_index()
    return rows.loc[rows[column] > 0, ["period", *KEYS[column], column]].reset_index(drop=True)


def _located(period: Period, column: str, origins: Origins) -> pd.DataFrame:
    """Of several rows for one claim, the largest is the one to look at."""
    rows = _rows(period, column)
    if _TABLES[column] not in origins:
        return rows
    cells = origins[_TABLES[column]]
    cells = cells[cells["period"].isin(["", period.label]) & (cells[column] > 0)]
    cells = cells.sort_values(column, ascending=False).drop_duplicates(KEYS[column])
    return rows.merge(cells[[*KEYS[column], *_CELL]], how="left", on=KEYS[column])


def _with_units(findings: list[Finding], step: Step, unit: str) -> list[Finding]:
    """Where all that the files give has moved by some thousands, name the unit that would fit."""
    read = parse_unit(unit)
    usual = step.before or step.stored
    if not (read.scale and usual and step.given):
        return findings
    pairs = [
        (step.given.links["amount"].median(), usual.links["amount"].median()),
        (step.given.capital.median(), usual.capital.median()),
    ]
    powers = {round(math.log(old / new, 1000)) for new, old in pairs if new > 0 and old > 0}
    if len(powers) != 1 or powers == {0}:
        return findings
    scale = read.scale * 1000.0 ** powers.pop()
    if scale not in (1e3, 1e6, 1e9):
        return findings
    likely = str(replace(read, scale=scale))
    way = Way(f"The files are in {likely}", "unit", likely)
    return [replace(f, ways=(way, *f.ways)) if f.kind == "change of unit" else f for f in findings]
