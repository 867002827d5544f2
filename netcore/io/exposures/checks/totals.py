"""A node as large as all the others together, which may be a total that nothing named as one."""

import pandas as pd

from netcore.errors import Way
from netcore.io.exposures.checks.places import cell
from netcore.io.report import Report

_FEWEST = 3


def check_totals(
    links: pd.DataFrame, nodes: pd.DataFrame, keep: tuple[str, ...], report: Report
) -> None:
    found: dict[str, tuple[str, pd.Series]] = {}
    for side, other, verb in (("borrower", "lender", "borrows"), ("lender", "borrower", "lends")):
        if name := _sum_of_others(links, side, other):
            rows = links[links[side] == name]
            found.setdefault(name, (f"{verb} about as much", rows.iloc[rows["amount"].argmax()]))
    for row in _idle_giants(links, nodes):
        found.setdefault(row["id"], ("has no links, and at least as much capital", row))
    for name, (what, row) in found.items():
        if name not in keep:
            report.doubt(
                "unnoticed total",
                f"“{name}” {what} as all the others together. It may be a total.",
                "Kept as a node.",
                where=cell(row),
                ways=[Way("It is a total", "leave_out", name), Way("It is no total", "keep", name)],
            )


def _sum_of_others(links: pd.DataFrame, side: str, other: str) -> str:
    """A hub is as large too, but only a total matches the rest for one party after another."""
    sizes = links.groupby(side)["amount"].sum()
    if len(sizes) < _FEWEST or sizes.max() < 0.4 * sizes.sum():
        return ""
    name = str(sizes.idxmax())
    own = links[links[side] == name].groupby(["period", other])["amount"].sum()
    others = links[(links[side] != name) & (links[other] != name)].groupby(["period", other])
    ratios = (own / others["amount"].sum()).dropna()
    # A total may be rounded, or cover a few parties that are not listed.
    matches = ratios[ratios.between(0.97, 1.15)]
    is_sum = (others[side].nunique().reindex(matches.index) > 1).any()
    parties = matches.index.get_level_values(other).nunique()
    return name if is_sum and parties >= _FEWEST and len(matches) >= 0.8 * len(ratios) else ""


def _idle_giants(links: pd.DataFrame, nodes: pd.DataFrame) -> list[pd.Series]:
    funded = nodes[nodes["capital"] > 0]
    capital = funded.groupby("period")["capital"]
    is_giant = funded["capital"] >= 0.495 * capital.transform("sum")
    giants = funded[is_giant & (capital.transform("size") > _FEWEST)].drop_duplicates("id")
    if giants.empty or links.empty:
        return []
    linked = {*links["lender"].unique(), *links["borrower"].unique()}
    return [row for _, row in giants.iterrows() if row["id"] not in linked]
