"""Capital and lending against the other figures of the same bank."""

import math
from collections.abc import Sequence

import pandas as pd

from netcore.errors import Way, listed
from netcore.io.exposures.checks.places import cell
from netcore.io.exposures.layout import Layout
from netcore.io.exposures.money.mismatch import way_to_match
from netcore.io.reading import UNIT_OF, Reading, ask
from netcore.io.report import Report
from netcore.words import number

_RIGHT = Way("The capital is right", "keep", "capital")
_BASES = {"rwa": "RWA", "total_assets": "total assets"}


def check_capital(
    links: pd.DataFrame,
    nodes: pd.DataFrame,
    layouts: Sequence[Layout],
    reading: Reading,
    report: Report,
) -> None:
    """One cause, such as a wrong unit, raises one doubt."""
    nodes = _with_lending(nodes, links)
    _beyond_assets(nodes, "lending", reading, report)
    funded = nodes[nodes["capital"] > 0].sort_values("capital", ascending=False)
    if funded.empty or "capital" in reading.keep:
        return
    heading = _heading(funded.iloc[0], layouts)
    if _looks_like_percent(funded):
        _say_percent(funded, heading, report)
    elif not (_against_rwa(funded, reading, report) or _against_lending(funded, reading, report)):
        _beyond_assets(funded, "capital", reading, report)


def _with_lending(nodes: pd.DataFrame, links: pd.DataFrame) -> pd.DataFrame:
    """Figures with no period go with the latest links, and links with none with every period."""
    lent = links.groupby(["period", "lender"])["amount"].sum().rename("lending")
    latest = links["period"].max() if len(links) else ""
    when = nodes["period"].replace("", latest) if latest else ""
    lending = nodes.assign(period=when).join(lent, on=["period", "id"])["lending"]
    return nodes.assign(lending=lending if len(links) else nodes["interbank_assets"])


def _heading(row: pd.Series, layouts: Sequence[Layout]) -> str:
    for layout in layouts:
        column = layout.columns.get("capital", layout.columns.get("tier1"))
        if layout.sheet.place == row["place"] and column is not None:
            return layout.sheet.headings[column]
    return ""


def _looks_like_percent(funded: pd.DataFrame) -> bool:
    """Capital ratios are much alike, whatever the size of the bank. Capital is not."""
    capital = funded["capital"]
    in_range = capital.between(5, 45).all() or capital.between(0.05, 0.45).all()
    if not in_range or funded["id"].nunique() < 3:
        return False
    spread = capital.max() / capital.min()
    for base in _BASES:
        sizes = funded.loc[funded[base] > 0, base]
        if len(sizes) >= 3:
            is_tiny = (capital / sizes).median() < 0.01
            return bool(sizes.max() / sizes.min() > (2 if is_tiny else 8) * spread)
    lending = funded.loc[funded["lending"] > 0, "lending"]
    is_small = (lending / capital).median() > 10
    return bool(is_small and lending.max() / lending.min() > 2 * spread)


def _say_percent(funded: pd.DataFrame, heading: str, report: Report) -> None:
    ways = [
        Way(f"It is a percentage of {label}", "unit_of", f"{heading}=% of {label}")
        for base, label in _BASES.items()
        if heading and funded[base].notna().all()
    ]
    report.doubt(
        "percentages",
        f"Capital runs only from {number(funded['capital'].min())} to "
        f"{number(funded['capital'].max())}, in large banks and small. It may be a ratio.",
        f"Read as money. A ratio needs a column of RWA, and {ask(UNIT_OF, 'HEADING=% of RWA')}.",
        where=cell(funded.iloc[0]),
        ways=[*ways, _RIGHT],
    )


def _against_rwa(funded: pd.DataFrame, reading: Reading, report: Report) -> bool:
    funded = funded[(funded["rwa"] > 0) & ~funded["id"].isin(reading.keep)]
    ratios = funded["capital"] / funded["rwa"]
    is_general = len(funded) > 0 and not 0.01 <= ratios.median() <= 1
    # A single bank may be nearly insolvent, or hold little that carries a risk weight.
    odd = funded[~ratios.between(*((0.01, 1) if is_general else (0.003, 5)))]
    if odd.empty:
        return False
    first = odd.iloc[0]
    others = odd["id"].unique()[1:]
    report.doubt(
        "against RWA",
        f"{first['id']} has capital of {number(first['capital'])} against RWA of "
        f"{number(first['rwa'])}."
        + (f" The ratio is also hard to believe for {listed(others, 3)}." if len(others) else ""),
        f"Kept. If their units differ, give that of each: {ask(UNIT_OF, 'HEADING=UNIT')}.",
        len(odd),
        cell(first),
        [_RIGHT if len(others) else Way(f"{first['id']} is right", "keep", first["id"])],
    )
    return True


def _against_lending(funded: pd.DataFrame, reading: Reading, report: Report) -> bool:
    lenders = funded[funded["lending"] > 0]
    if lenders.empty:
        return False
    ratio = lenders["capital"].sum() / lenders["lending"].sum()
    if 0.01 < ratio < 100:
        return False
    factor = 1000.0 ** -round(math.log(ratio, 1000))
    compared = f"The banks lend {number(1 / ratio)} times their capital"
    if ratio > 1:
        compared = f"Capital is {number(ratio)} times what the banks lend"
    report.doubt(
        "unit of capital",
        f"{compared}, so the two may be in different units.",
        "Nothing was converted.",
        where=cell(lenders.iloc[0]),
        ways=[way_to_match(factor, reading, report), Way("Both are right", "keep", "capital")],
    )
    return True


def _beyond_assets(nodes: pd.DataFrame, column: str, reading: Reading, report: Report) -> None:
    """Neither a bank's claims nor its capital can be more than all its assets."""
    nodes = nodes[(nodes["total_assets"] > 0) & ~nodes["id"].isin(reading.keep)]
    beyond = nodes[nodes[column] > 1.01 * nodes["total_assets"]]
    if beyond.empty:
        return
    first = beyond.iloc[0]
    names = beyond["id"].unique()
    ways = [Way(f"{first['id']} is right", "keep", first["id"])] if len(names) == 1 else []
    report.doubt(
        "beyond assets",
        f"The {column} of {listed(names, 4)} is more than total assets.",
        "Kept. They may be in different units.",
        len(beyond),
        cell(first if column == "capital" else pd.Series({**first, "letter": first["assets_at"]})),
        [*ways, Way("Leave total assets out", "column", "total_assets=none")],
    )
