"""The last line of defence: figures that were read without fault, but are hard to believe."""

from collections.abc import Sequence

import pandas as pd

from netcore.errors import Way, listed
from netcore.io.exposures.checks.capital import check_capital
from netcore.io.exposures.checks.jumps import check_jumps
from netcore.io.exposures.checks.resemblance import resembling
from netcore.io.exposures.checks.totals import check_totals
from netcore.io.exposures.content import money_columns
from netcore.io.exposures.ids import name_key
from netcore.io.exposures.layout import EXPOSURE_KINDS, Layout
from netcore.io.exposures.sums.figures import holds_figures
from netcore.io.exposures.sums.words import NUMBER, folded
from netcore.io.headings import is_supervisory
from netcore.io.reading import Reading
from netcore.io.report import Report


def check(
    rows: dict[str, pd.DataFrame], layouts: Sequence[Layout], reading: Reading, report: Report
) -> None:
    links = rows["exposures"]
    nodes = with_letters(rows["nodes"], layouts)
    check_capital(links, nodes, layouts, reading, report)
    if nodes["capital"].isna().all() and "capital" not in reading.mapping:
        _no_capital(layouts, report)
    if not any(layout.kind in EXPOSURE_KINDS for layout in layouts):
        links = links.iloc[:0]  # the BIS has checked its own
    elif links.empty and reading.reconstruct == "none":
        _no_links(layouts, report)
    _no_banks(layouts, report)
    _capital_apart(links, nodes, report)
    check_jumps(links, nodes, reading.keep, report)
    check_totals(links, nodes, reading.keep, report)
    _near_names(links, nodes, reading, report)
    for layout in (layout for layout in layouts if layout.kind == "matrix"):
        _odd_diagonal(layout, links, nodes, reading, report)


def _odd_diagonal(
    layout: Layout, links: pd.DataFrame, nodes: pd.DataFrame, reading: Reading, report: Report
) -> None:
    """A bank that is named one way down the side and another along the top would be two."""
    sheet = layout.sheet
    side = sheet.cells[layout.columns["lender"]].head(len(layout.across))
    top = [sheet.headings[i] for i in layout.across]
    odd = [i for i, name in enumerate(side) if name_key(name) != name_key(top[i])]
    if not odd or len(odd) > len(top) / 3:
        return
    linked = {*links["lender"].unique(), *links["borrower"].unique()}
    funded = set(nodes.loc[nodes["capital"].notna(), "id"].unique())
    for i in odd:
        down, along = pair = side.iloc[i], top[i]
        is_open = (
            linked >= set(pair) and not funded >= set(pair) and not set(pair) & {*reading.keep}
        )
        is_diagonal = not sheet.cells[layout.across[i]].iloc[i].strip("0.,-–—xX")
        if not (is_open and is_diagonal) or down in top or along in set(side) or resembling(pair):
            continue
        other, usual = sorted(pair, key=funded.__contains__)
        report.doubt(
            "similar names",
            f"“{down}” stands down the side where “{along}” stands along the top.",
            "Kept apart.",
            where=sheet.where(side.index[i], layout.columns["lender"]),
            ways=[
                Way("They are the same", "same", f"{other}={usual}"),
                Way("They differ", "keep", other),
            ],
        )


def _no_capital(layouts: Sequence[Layout], report: Report) -> None:
    """A table of the banks whose figures went unused may give capital under another name."""
    for layout in (layout for layout in layouts if layout.kind == "nodes"):
        sheet = layout.sheet
        used = {*layout.columns.values(), *layout.across}
        free = [i for i in sheet.cells.columns if i not in used and holds_figures(sheet, i)]
        free = [i for i in free if not is_supervisory(sheet.headings[i])]
        free = money_columns(sheet, free) or free
        names = [sheet.headings[i] for i in free]
        names = [name for name in names if name and not NUMBER.search(folded(name))]
        if names:
            report.doubt(
                "capital",
                f"No column of {sheet.place} is known to be capital. It has {listed(names, 5)}.",
                "Capital is unknown, so no cascade can be run.",
                where=sheet.place,
                ways=[
                    *(Way(f"{x} is capital", "column", f"capital={x}") for x in names[:5]),
                    Way("None is capital", "column", "capital=none"),
                ],
            )


def _no_links(layouts: Sequence[Layout], report: Report) -> None:
    for layout in layouts:
        if layout.kind in EXPOSURE_KINDS and layout.sheet.cells.empty:
            place = layout.sheet.place
            report.doubt(
                "coverage",
                f"{place} has headings for exposures, but no rows.",
                "Read as a system with no links, in which no failure can spread.",
                where=place,
            )


def _no_banks(layouts: Sequence[Layout], report: Report) -> None:
    for sheet in (x.sheet for x in layouts if x.kind == "nodes" and x.sheet.cells.empty):
        report.doubt(
            "coverage",
            f"{sheet.place} has headings for the banks' figures, but no rows.",
            "No figures were read from it.",
            where=sheet.place,
        )


def _capital_apart(links: pd.DataFrame, nodes: pd.DataFrame, report: Report) -> None:
    """If the tables did not meet, no bank could ever fail."""
    funded = nodes[nodes["capital"].notna()]
    linked = {*links["lender"].unique(), *links["borrower"].unique()}
    if linked and len(funded) and not funded["id"].isin(linked).any():
        report.doubt(
            "unmatched ids",
            f"Capital is given for {listed(funded['id'].unique(), 3)}, but for none of the banks "
            f"that have links: {listed(sorted(linked), 3)}.",
            "Kept apart, so no failure can spread. They may be the same under other names.",
            where=funded["place"].iloc[0],
        )


def with_letters(nodes: pd.DataFrame, layouts: Sequence[Layout]) -> pd.DataFrame:
    """`letter` is the column of what serves as capital, and `assets_at` that of total assets."""

    def letters(role: str) -> pd.Series:
        given = [x for x in layouts if role in x.columns]
        found = {x.sheet.place: x.sheet.letter(x.columns[role]) for x in given}
        # In a table that lies on its side, these are the numbers of rows.
        return nodes["place"].map({k: v for k, v in found.items() if v.isalpha()})

    own = nodes.get("letter", pd.Series("", nodes.index)).fillna("")
    return nodes.assign(
        letter=own.where(own != "", letters("tier1")), assets_at=letters("total_assets")
    )


def _near_names(links: pd.DataFrame, nodes: pd.DataFrame, reading: Reading, report: Report) -> None:
    """Two names that each have capital of their own are two banks."""
    funded = set(nodes.loc[nodes["capital"].notna(), "id"].unique())
    names = {*links["lender"].unique(), *links["borrower"].unique(), *funded}
    if names <= funded:
        return
    pairs = [pair for pair in resembling(names - set(reading.keep)) if not funded >= set(pair)]
    for pair in pairs[:10]:
        odd, usual = sorted(pair, key=funded.__contains__)
        used = links[(links["lender"] == odd) | (links["borrower"] == odd)].head(1)
        report.doubt(
            "similar names",
            f"“{odd}” and “{usual}” may be the same.",
            "Kept apart.",
            where="".join(f"{row.place}, row {row.row}" for row in used.itertuples()),
            ways=[
                Way("They are the same", "same", f"{odd}={usual}"),
                Way("They differ", "keep", odd),
            ],
        )
