"""Which banks, claims and figures go into the network, the bars and the trends."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from netcore.analyses.answer import Picture
from netcore.analyses.briefing.drawings import Bars, Drawing, Link, Node, Role, Trend, Trends, Web
from netcore.analyses.briefing.paths import Path
from netcore.analyses.cascade.sentences import joined
from netcore.analyses.coverage import population
from netcore.analyses.network.claims import network_sentence
from netcore.errors import listed
from netcore.network import Network
from netcore.words import count, number, percent

_MOST_NODES = 25
_MOST_FAILURES = 18
_MOST_LINKS = 40
_MOST_BARS = 10
_MOST_PERIODS = 24
_KEYS: dict[Role, str] = {
    "trigger": "Assumed to fail",
    "fails": "Then fails",
    "fails anyway": "Fails with no trigger",
    "named": "Party to the largest claim",
    "plain": "Other",
}


def web(network: Network, path: Path | None, short_names: Mapping[str, str]) -> Drawing | None:
    """Those that fail or that its sentence names, and then the largest."""
    if not network.claims.nnz:
        return None
    claims = network.links()
    largest = claims.iloc[int(claims["amount"].argmax())]
    failures = path.roles if path else {}
    sizes = pd.Series(network.lending + network.borrowing, network.ids)
    named = [largest["lender"], largest["borrower"]]
    by_size = sizes.nlargest(_MOST_NODES).index
    ids = list(dict.fromkeys([*list(failures)[:_MOST_FAILURES], *named, *by_size]))[:_MOST_NODES]
    roles: dict[str, Role] = dict.fromkeys(ids, "plain")
    roles.update(dict.fromkeys(named, "named"))
    roles.update({node: failures[node] for node in ids if node in failures})
    carriers = set()
    for node in ids:
        if path and node in failures and (source := path.source_of(node)):
            carriers.add((node, source[0]))
    among = claims[claims["lender"].isin(ids) & claims["borrower"].isin(ids)]
    among = among.sort_values("amount", ascending=False, kind="stable")
    pairs = zip(among["lender"], among["borrower"], strict=True)
    among["marked"] = [pair in carriers for pair in pairs]
    is_large = np.arange(len(among)) < _MOST_LINKS
    drawn = among[is_large | among["marked"] | ~among["lender"].duplicated()]
    links = [
        Link(ids.index(lender), ids.index(borrower), amount, marked)
        for lender, borrower, amount, marked in drawn.drop(columns="estimated").to_numpy()
    ]
    nodes = [Node(short_names[node], float(sizes[node]), roles[node]) for node in ids]
    keys = {role: words for role, words in _KEYS.items() if role in roles.values()}
    share = percent(100 * drawn["amount"].sum() / claims["amount"].sum())
    undrawn = len(failures.keys() - set(ids))
    return Drawing(
        "Who has lent to whom",
        Web(tuple(nodes), tuple(links), keys),
        says=network_sentence(network),
        note=joined(
            "An arrow runs from lender to borrower, and a node's area is what it lends and owes.",
            f"Drawn: {len(ids):,} of {population(network)}, and {len(drawn):,} of "
            f"{count(len(claims), 'claim')}, with {share} of the amount.",
            f"Not drawn: {undrawn:,} more that fail." if undrawn else "",
        ),
    )


def bars(picture: Picture, short_names: Mapping[str, str], of: int = 0) -> Drawing | None:
    """`of` is how many rows could have had a bar."""
    rows = picture.rows.head(_MOST_BARS)
    if len(rows) < 2:
        return None
    names = [short_names.get(str(node), name) for node, name in rows["name"].items()]
    figures = rows.drop(columns="name").astype(float)
    first = figures.iloc[:, 0]
    is_whole = (figures == figures.round()).all(axis=None) or figures.abs().max(axis=None) >= 1000
    series = {str(name): tuple(values) for name, values in figures.items()}
    said = [f"{name}: {number(value)}" for name, value in zip(rows["name"], first, strict=True)]
    axis = picture.axis or str(first.name)
    return Drawing(
        f"{picture.title}: {axis[:1].lower()}{axis[1:]}" if picture.axis else picture.title,
        Bars(tuple(names), series, axis, 0 if is_whole else _digits(first)),
        says=f"{axis}. {listed(said)}.",
        note=f"The first {len(rows)} of {of:,}." if of > len(rows) else picture.note,
    )


def trends(title: str, charts: Mapping[str, pd.DataFrame], marked: tuple[str, ...]) -> Drawing:
    """Each chart's rows are the same periods."""
    recent = {name: rows.tail(_MOST_PERIODS).astype(float) for name, rows in charts.items()}
    periods = tuple(next(iter(recent.values())).index)
    drawn = [
        Trend(name, {str(k): tuple(v) for k, v in rows.items()}, _digits(rows.iloc[:, 0]))
        for name, rows in recent.items()
    ]
    said = [
        f"{name}: {number(rows.iloc[0, 0])} in {periods[0]}, and {number(rows.iloc[-1, 0])} in "
        f"{periods[-1]}."
        for name, rows in recent.items()
    ]
    return Drawing(
        f"{title}, {periods[0]} to {periods[-1]}",
        Trends(periods, tuple(drawn), tuple(period for period in marked if period in periods)),
        says=joined(*said),
        note=joined(
            "Each chart includes zero. A gap is a figure that is not known.",
            "The shaded periods are those compared." if set(marked) & set(periods) else "",
        ),
    )


def _digits(values: pd.Series) -> int:
    known = values.dropna().abs()
    if (known == known.round()).all() or known.max() > 100:
        return 0
    return 1 if known.max() >= 1 else 3
