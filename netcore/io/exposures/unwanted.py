"""Names that she chose to leave out, and that no sheet spells as she did."""

from difflib import get_close_matches

from netcore.errors import Way, listed
from netcore.io.exposures.ids import Tables
from netcore.io.reading import Reading
from netcore.io.report import Report

_PARTIES = ("lender", "borrower", "id", "buyer", "seller", "reference")


def without_unwanted(tables: Tables, reading: Reading, report: Report) -> Tables:
    """A node may be known by its settled id or its country's name, as the BIS's are."""
    if not reading.leave_out:
        return tables
    ids = {
        node.casefold(): node
        for table in tables.values()
        for party in table.columns.intersection(_PARTIES)
        for node in table[party].unique()
        if node
    }
    countries = tables["countries"]
    ids |= dict(zip(map(str.casefold, countries["name"]), countries["id"], strict=True))
    gone = [ids[name.casefold()] for name in reading.leave_out if name.casefold() in ids]
    for name in reading.leave_out:
        if name.casefold() not in {*ids, *report.left_out}:
            _not_found(name, ids, report)
    if not gone:
        return tables
    report.add(
        "rows left out", f"You chose to leave out {listed(gone, 5)}.", "Left out.", len(gone)
    )
    return {
        name: table[~table[table.columns.intersection(_PARTIES)].isin(gone).any(axis=1)]
        for name, table in tables.items()
    }


def _not_found(name: str, ids: dict[str, str], report: Report) -> None:
    """It is a doubt only if it looks mistyped: a choice kept from last quarter may have lapsed."""
    near = [ids[other] for other in get_close_matches(name.casefold(), ids, 3, 0.75)]
    (report.doubt if near else report.add)(
        "rows left out",
        f"You chose to leave out '{name}', but nothing has that name.",
        "Nothing was left out for it.",
        ways=[Way(f"Leave out {node}", "leave_out", node) for node in near],
    )
