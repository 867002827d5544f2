"""Which of a period's claims the files stand for. The others stay."""

from dataclasses import dataclass

import pandas as pd

from netcore.io.updates.period import Period

PAIR = ["lender", "borrower"]
CLAIM = [*PAIR, "layer"]


@dataclass(frozen=True)
class Scope:
    """`kind` is "whole", "part" for the files' own lenders, or "rows". `layers` narrow it."""

    kind: str = "whole"
    layers: frozenset[str] = frozenset()
    is_guessed: bool = False

    @property
    def is_part(self) -> bool:
        return self.kind != "whole" or bool(self.layers)

    def staying(self, links: pd.DataFrame, given: pd.DataFrame) -> pd.DataFrame:
        if given.empty:
            return links
        if self.kind == "rows":
            # A row with no layer is all that the one bank has lent to the other.
            goes = among(links, given, CLAIM) | among(links, given[given["layer"] == ""], PAIR)
            return links[~(goes | (among(links, given, PAIR) & (links["layer"] == "")))]
        goes = links["lender"].isin(given["lender"]) | (self.kind == "whole")
        if self.layers:
            goes &= links["layer"].isin(self.layers)
        return links[~goes]


def scope_of(given: Period, stored: Period | None, wanted: str) -> Scope:
    if given.links.empty:
        return Scope()
    if wanted != "auto":
        return Scope(wanted)
    if stored is None or stored.links.empty:
        return Scope()
    layers = frozenset(given.links["layer"].unique())
    links = stored.links
    if "" not in layers and layers < set(links["layer"].unique()):
        links = links[links["layer"].isin(layers)]
    else:
        layers = frozenset()
    lenders = set(links["lender"].unique())
    is_most = 2 * len(given.lenders & lenders) > len(lenders)
    # Most lenders' claims in a layer are that layer. A few rows that share one are only rows.
    usual = links if is_most and 2 * len(given.lenders) > len(stored.lenders) else stored.links
    keys = CLAIM if (given.links["layer"] != "").any() else PAIR
    theirs = usual[usual["lender"].isin(given.lenders)].drop_duplicates(keys)
    if 2 * len(given.links.drop_duplicates(keys)) < len(theirs):
        is_layer = bool(layers) and len(links) > 1 and among(links, given.links, CLAIM).all()
        if not is_layer:
            return Scope("rows", is_guessed=True)
    return Scope("whole" if is_most else "part", layers, is_guessed=True)


def among(rows: pd.DataFrame, others: pd.DataFrame, keys: list[str]) -> pd.Series:
    is_there = pd.MultiIndex.from_frame(rows[keys]).isin(pd.MultiIndex.from_frame(others[keys]))
    return pd.Series(is_there, rows.index)
