"""Which spare columns hold each bank's group, sector and parent, and what the report says."""

from collections.abc import Mapping

import pandas as pd

from netcore.columns import FILED, FILED_LARGE, FILED_NOTHING
from netcore.errors import listed
from netcore.io.cells.sheet import Sheet
from netcore.io.exposures import content
from netcore.io.headings import LABELS, assign
from netcore.io.report import Report
from netcore.sectors import non_bank
from netcore.words import count


def group_column(table: Sheet, taken: set[int], chosen: Mapping[str, str]) -> dict[str, int]:
    """They come after every other role: a “Group” may be the bank itself, or its figures."""
    free = ["" if i in taken else heading for i, heading in enumerate(table.headings)]
    found = assign(LABELS, free, chosen)
    return {role: i for role, i in found.items() if role in chosen or _suits(role, table.cells[i])}


def _suits(role: str, cells: pd.Series) -> bool:
    cells = cells[cells != ""].head(200)
    if role == FILED:
        return bool(cells.isin([FILED_LARGE, FILED_NOTHING]).all())
    if role == "parent":
        return True  # an id may be a number
    # Peer groups may be numbered, but then the numbers are small, and they repeat.
    is_numbered = cells.str.fullmatch(r"\d").all() and cells.duplicated().any()
    return bool(is_numbered or not cells.map(content.is_figure).any())


def tell_of_groups(nodes: pd.DataFrame, report: Report) -> None:
    _tell_of_sectors(nodes, report)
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


def _tell_of_sectors(nodes: pd.DataFrame, report: Report) -> None:
    given = nodes[(nodes["sector"] != "") & (nodes[FILED] != FILED_LARGE)]
    if given.empty:
        return
    is_outside = given["sector"].map(non_bank) != ""
    outside = given[is_outside]
    names = outside["id"].nunique()
    message = "No sector plainly means a non-bank."
    actions = []
    if names:
        sectors = listed(outside["sector"].unique(), 6)
        message = f"The sector marks {count(names, 'non-bank')}: {sectors}."
        actions.append("A non-bank can be a trigger, but is in no ranking or rate of the banks.")
    if not is_outside.all():
        actions.append(f"Read as banks: {listed(given.loc[~is_outside, 'sector'].unique(), 6)}.")
    report.add("sectors", message, " ".join(actions), names)
    if len(funded := outside.loc[outside["capital"] > 0, "id"].unique()):
        report.doubt(
            "sectors",
            f"Capital is given for {count(len(funded), 'non-bank')}: {listed(funded, 6)}.",
            "It is not used: a non-bank passes no loss on. To let one fail as a bank does, leave "
            "its sector empty, or use the plain model (--plain).",
            len(funded),
        )
