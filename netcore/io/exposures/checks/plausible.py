"""The last line of defence: figures that were read without fault, but are hard to believe."""

import pandas as pd

from netcore.errors import Way, listed
from netcore.io.exposures.checks.resemblance import resembling
from netcore.io.reading import Reading
from netcore.io.report import Report
from netcore.words import number

_JUMP = 50  # a slip of a hundredfold, less what the figure may truly have moved


def check(rows: dict[str, pd.DataFrame], reading: Reading, report: Report) -> None:
    links = rows["exposures"]
    _jumps(links, ["lender", "borrower", "layer"], "amount", reading, report)
    _jumps(rows["nodes"], ["id"], "capital", reading, report)
    _near_names(links, rows["nodes"], reading, report)
    _beyond_assets(links, rows["nodes"], reading, report)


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


def _beyond_assets(
    links: pd.DataFrame, nodes: pd.DataFrame, reading: Reading, report: Report
) -> None:
    """Neither a bank's claims nor its capital can be more than all its assets."""
    nodes = nodes[(nodes["total_assets"] > 0) & ~nodes["id"].isin(reading.keep)]
    if nodes.empty:
        return
    lent = links.groupby(["period", "lender"])["amount"].sum().rename("lending")
    nodes = nodes.join(lent, on=["period", "id"])
    for column in ("lending", "capital"):
        beyond = nodes[nodes[column] > 1.01 * nodes["total_assets"]]
        if len(beyond):
            first = beyond.iloc[0]
            report.doubt(
                "beyond assets",
                f"The {column} of {listed(beyond['id'].unique(), 4)} is more than total assets.",
                "Kept. They may be in different units.",
                len(beyond),
                f"{first['place']}, row {int(first['row'])}",
                [Way(f"{first['id']} is right", "keep", first["id"])],
            )


def _jumps(
    rows: pd.DataFrame, keys: list[str], column: str, reading: Reading, report: Report
) -> None:
    """Small claims come and go, so a jump counts only if it outgrows all the period before."""
    if rows["period"].nunique() < 2:
        return
    rows = rows[(rows["period"] != "") & (rows[column] > 0)].sort_values("period", kind="stable")
    before = rows.groupby(keys)[column].shift()
    largest = rows.groupby("period")[column].max().shift()
    jumped = (rows[column] > _JUMP * before) & (
        rows[column] > rows["period"].map(largest).astype(float)
    )
    for index, row in rows[jumped].head(5).iterrows():
        name = " on ".join(row[keys[:2]])
        if name in reading.keep:
            continue
        letter = row.get("letter")
        cell = f"cell {letter}" if column == "amount" and isinstance(letter, str) else "row "
        report.doubt(
            "jump",
            f"The {'claim' if column == 'amount' else column} of {listed([name])} goes from "
            f"{number(before[index])} to {number(row[column])} in {row['period']}.",
            "Kept. Check it for a slip, or a change of unit.",
            where=f"{row['place']}, {cell}{int(row['row'])}",
            ways=[Way("It is right", "keep", name)],
        )
