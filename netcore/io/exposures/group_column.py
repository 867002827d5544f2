"""Whether a column headed “Group” holds each bank's label, and what the report says of it."""

from collections.abc import Mapping

import pandas as pd

from netcore.errors import listed
from netcore.io.cells.sheet import Sheet
from netcore.io.exposures import content
from netcore.io.headings import assign
from netcore.io.report import Report
from netcore.words import count


def group_column(table: Sheet, taken: set[int], chosen: Mapping[str, str]) -> dict[str, int]:
    """It comes after every other role: a “Group” may be the bank itself, or its figures."""
    free = ["" if i in taken else heading for i, heading in enumerate(table.headings)]
    found = assign(("group",), free, chosen)
    if not found or "group" in chosen:
        return found
    cells = table.cells[found["group"]].head(200)
    cells = cells[cells != ""]
    # Peer groups may be numbered, but then the numbers are small, and they repeat.
    is_numbered = cells.str.fullmatch(r"\d").all() and cells.duplicated().any()
    return found if is_numbered or not cells.map(content.is_figure).any() else {}


def tell_of_groups(nodes: pd.DataFrame, report: Report) -> None:
    labelled = nodes[nodes["group"] != ""]
    if labelled.empty:
        return
    banks = labelled["id"].nunique()
    report.add(
        "groups",
        f"A group is given for {count(banks, 'bank')}: {listed(labelled['group'].unique(), 4)}.",
        "It is only a label, for peers and for the causes of failure. Nothing is consolidated.",
        banks,
    )
