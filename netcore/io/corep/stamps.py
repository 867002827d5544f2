"""Which filing each bank's figures come from, kept in the nodes so that an update can tell."""

from dataclasses import dataclass

import pandas as pd

from netcore.columns import CARRIED_FROM, FILED, FILED_LARGE, STAMP_LE, STAMP_OF, STAMPS
from netcore.dataset import Dataset, Finding
from netcore.units import Unit, parse_unit


@dataclass(frozen=True)
class Half:
    """One of a bank's two returns. `column` holds its stamp, as in "CON 20260512090000000"."""

    name: str
    label: str
    module: str
    column: str


CLAIMS = Half("claims", "large-exposure return", "COREPLE", STAMP_LE)
CAPITAL = Half("capital", "own-funds return", "COREPOF", STAMP_OF)
HALVES = (CLAIMS, CAPITAL)
OF_ONE_RETURN = "filing"
"""The kind of a finding about one return, which goes when that return is replaced."""


def written(scope: str, stamp: str) -> str:
    return f"{scope or '?'} {stamp}".strip()


def scope_in(text: str) -> str:
    return text.partition(" ")[0]


def time_in(text: str) -> str:
    """Padded, since some systems leave the milliseconds out. Empty if there is none."""
    stamp = text.partition(" ")[2]
    return stamp.ljust(17, "0") if stamp else ""


def filers(nodes: pd.DataFrame, half: Half) -> set[str]:
    """Of nodes indexed by id, those whose own return of that kind is in them."""
    return set(nodes.index[nodes[half.column] != ""])


def with_every_stamp(nodes: pd.DataFrame, links: pd.DataFrame) -> pd.DataFrame:
    """A group that was made of its members' returns has figures, and no stamp of its own."""
    holders = {
        CLAIMS: nodes.index.isin(links.loc[links[CARRIED_FROM] == "", "lender"].unique()),
        CAPITAL: nodes["capital"].notna() & (nodes[CARRIED_FROM] == ""),
    }
    nodes = nodes.copy()
    for half, has_figures in holders.items():
        is_bare = has_figures & (nodes[half.column] == "") & (nodes[FILED] == FILED_LARGE)
        nodes.loc[is_bare, half.column] = written("", "")
    return nodes


def unit_of(dataset: Dataset) -> Unit:
    """Elsewhere a bare "EUR" may leave its scale unsaid. Filings are in single units."""
    unit = parse_unit(dataset.unit)
    is_filed = (dataset.nodes[list(STAMPS)] != "").any(axis=None)
    return Unit(unit.currency, 1) if is_filed and unit.currency and not unit.scale else unit


def place(bank: str, half: Half, period: str) -> str:
    return f"{bank}, {half.label} for {period}"


def is_about(finding: Finding, bank: str, half: Half, period: str) -> bool:
    """A package that could not be opened is known by its name alone."""
    if finding.kind != OF_ONE_RETURN:
        return False
    if finding.where:
        return finding.where == place(bank, half, period)
    return bank in finding.message and half.module in finding.message
