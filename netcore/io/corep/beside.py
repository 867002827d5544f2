"""Tables that come with the filings. No return names its own bank, or gives its liquidity."""

from collections.abc import Callable, Sequence
from pathlib import Path

import pandas as pd

from netcore import schema
from netcore.columns import FILED, FILED_LARGE
from netcore.dataset import Dataset
from netcore.errors import InputError, KnockonError, listed
from netcore.io.corep.filing import Problem
from netcore.io.report import Report
from netcore.one_period import in_period
from netcore.units import parse_unit
from netcore.words import count

KIND = "other files"
_TABLES = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xlsb", ".xls", ".ods")
_MOST_TRIED = 10
_MOST_BYTES = 20 * 10**6


def tables_among(others: Sequence[Problem]) -> list[Path]:
    return [x.path for x in others if x.path and x.path.suffix.lower() in _TABLES]


def with_tables(
    dataset: Dataset,
    others: Sequence[Problem],
    nodes: Path | None,
    read: Callable[[Path], Dataset],
    report: Report,
) -> Dataset:
    """`nodes` was given as such, and must be readable. Any of the `others` may be a stray."""
    if nodes:
        dataset = _with_figures(dataset, read(nodes), nodes.name, report)
    tried = [path for path in tables_among(others) if path.stat().st_size < _MOST_BYTES]
    taken = set()
    for path in tried[:_MOST_TRIED]:
        try:
            dataset = _with_figures(dataset, read(path), path.name, report)
        except KnockonError as error:
            if not path.name.lower().startswith("readme"):
                message = f"{path.name} is no filing, and cannot be used beside them: {error}"
                report.doubt(KIND, message, "Left out.")
        taken.add(path)
    if strays := [other.source for other in others if other.path not in taken]:
        message = f"Among the filings, {count(len(strays), 'other file')}: {listed(strays, 6)}."
        report.add(KIND, message, "Left out.", len(strays))
    return dataset


def _with_figures(dataset: Dataset, table: Dataset, name: str, report: Report) -> Dataset:
    """Her names come before the lenders', and the filed amounts before hers."""
    if len(table.exposures):
        raise InputError(f"{name} holds exposures, which cannot be added to those that were filed.")
    nodes = dataset.nodes.set_index(["period", "id"])
    rows = [
        in_period(table.nodes, period).sort_values("period").assign(period=period)
        for period in nodes.index.unique("period")
    ]
    given = pd.concat(rows).replace("", None).groupby(["period", "id"]).last()
    if not given.index.isin(nodes.index).any():
        raise InputError(f"No id in {name} is the LEI of a bank or counterparty in the filings.")
    given = given.reindex(nodes.index)
    unit = parse_unit(table.unit)
    used = []
    for column in schema.NODE_TEXT:
        if column != FILED and given[column].notna().any():
            nodes[column] = given[column].fillna(nodes[column])
            used.append(column)
    for column in schema.NODE_AMOUNTS:
        is_money = not column.endswith("_pct")
        is_gap = nodes[column].isna() & given[column].notna()
        if not is_gap.any():
            continue
        if is_money and unit.currency not in ("", dataset.unit):
            raise InputError(f"{name} is in {unit.currency}, and the filings in {dataset.unit}.")
        if is_money and not unit:
            message = f"{name} states no unit for its amounts."
            report.doubt("units", message, f"Taken to be single {dataset.unit}, like the filings.")
        scale = unit.scale if is_money and unit.scale else 1
        nodes[column] = nodes[column].fillna(given[column] * scale)
        used.append(column)
    # Her own figure for the capital of a bank that did not file lets it fail like the rest.
    unfiled = int((nodes["capital"].notna() & (nodes[FILED] != FILED_LARGE)).sum())
    action = f"Used: {listed(used)}." if used else "It adds nothing."
    if unfiled:
        action += f" It gives capital to {count(unfiled, 'name')} that did not file."
    report.add(KIND, f"{name} describes the nodes.", f"{action} No filed amount is changed.")
    return dataset.changed(nodes=nodes.reset_index())
