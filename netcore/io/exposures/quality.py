"""The quality report: what is wrong with the rows, and what was done about each thing."""

from difflib import get_close_matches

import numpy as np
import pandas as pd

from netcore import schema
from netcore.dataset import Dataset
from netcore.errors import InputError, Way, listed
from netcore.io.report import Report
from netcore.network import OUTSIDE, Network
from netcore.reconstruct.outside import with_outside
from netcore.words import number


def merge_nodes(rows: pd.DataFrame, report: Report) -> pd.DataFrame:
    """One row for each node and period. Two rows may add to each other, but not disagree."""
    keys = ["period", "id"]
    if not rows.duplicated(keys).any():
        return rows
    rows = rows.replace(dict.fromkeys(schema.NODE_TEXT, ""), np.nan)
    for column in schema.NODE_AMOUNTS:
        values = rows.dropna(subset=column).drop_duplicates([*keys, column])
        if (clash := values.duplicated(keys)).any():
            row = values[clash].iloc[0]
            raise InputError(
                f"{row['place']}, row {row['row']:,}, column '{column}': {row['id']} already has "
                "another value. Keep one, or add a period column."
            )
    if (twice := rows.duplicated([*keys, "place"])).any():
        report.trivia(
            "duplicates",
            "Listed more than once, with figures that agree: "
            f"{listed(rows.loc[twice, 'id'].unique(), 5)}.",
            "Counted once.",
            twice.sum(),
        )
    # A doubt about capital points to the row that gave it.
    origin = [column for column in ("place", "row", "letter") if column in rows]
    funded = rows[["capital", "tier1"]].notna().any(axis=1)
    elsewhere = ~funded & funded.groupby([rows[key] for key in keys]).transform("any")
    merged = rows.groupby(keys).first()
    merged[origin] = rows[~elsewhere].groupby(keys)[origin].first()
    return merged.reset_index()


def check_ids(
    exposures: pd.DataFrame, nodes: pd.DataFrame, report: Report, keep: tuple[str, ...] = ()
) -> None:
    linked = {*exposures["lender"].unique(), *exposures["borrower"].unique()}
    known = set(nodes["id"].unique())
    if not (linked and known):
        return
    if not linked & known:
        raise InputError(
            f"No id in the exposures ({listed(sorted(linked), 3)}) is among the nodes "
            f"({listed(sorted(known), 3)}). Check the id column."
        )
    if strangers := sorted(linked - known):
        report.add(
            "unmatched ids",
            f"In the exposures but not among the nodes: {listed(strangers, 6)}.",
            "Kept, with unknown capital.",
            len(strangers),
        )
    without = set(exposures["lender"].unique()) - known - set(keep)
    if without and known - linked:
        report.doubt(
            "unmatched ids",
            f"No figures are given for {listed(sorted(without), 4)}, while those of "
            f"{listed(sorted(known - linked), 4)} match no link.",
            "Kept apart. They may be the same under other names.",
            where=nodes["place"].iloc[0],
            ways=[
                Way(f"{name} is {other}", "same", f"{name}={other}")
                for name in sorted(without)[:3]
                for other in get_close_matches(name, sorted(known - linked), 1)
            ]
            + [Way(f"Keep {name} apart", "keep", name) for name in sorted(without)[:3]],
        )
    if idle := sorted(known - linked):
        report.add(
            "unmatched ids",
            f"Among the nodes but in no exposure: {listed(idle, 6)}.",
            "Kept, with no links.",
            len(idle),
        )
    dated = set(nodes["period"].unique()) - {""}
    periods = set(exposures["period"].unique()) - {""}
    if periods and dated - periods:
        report.add(
            "coverage",
            "The nodes have periods that the exposures lack: "
            f"{listed(sorted(dated - periods), 4)}.",
            "Kept, and unused until those periods have exposures.",
        )
    if not periods and len(dated) > 1:
        report.add(
            "coverage",
            "The exposures have no period, and the nodes have several.",
            "The same exposures are used in every period.",
        )


def balanced(dataset: Dataset, report: Report) -> Dataset:
    """The dataset with totals that balance, so that links can be estimated from them."""
    dataset, gaps = with_outside(dataset)
    sizes = [
        f"{'borrows' if gap > 0 else 'lends'} {number(abs(gap))}{period and f' in {period}'}"
        for period, gap in gaps.items()
    ]
    if sizes:
        report.add(
            "outside",
            "Total lending and total borrowing differ.",
            f"A node named “{OUTSIDE}” takes the difference: it {listed(sizes, len(sizes))}.",
        )
    return dataset


def _check_minimums(networks: list[Network], report: Report) -> None:
    idle = set()
    for network in networks:
        lacking = (network.column("minimum_ratio_pct") > 0) & np.isnan(network.column("rwa"))
        idle |= {network.labels[node] for node in network.nodes.index[lacking]}
    if idle:
        report.doubt(
            "minimum",
            f"There is a minimum capital ratio, but no RWA, for {listed(sorted(idle), 6)}.",
            "The minimum cannot apply, so they fail only when their capital is gone. Add their "
            "risk-weighted assets.",
            len(idle),
        )


def check_dataset(dataset: Dataset, report: Report) -> None:
    """Findings about capital and coverage, which can be worked out again from the data."""
    networks = [dataset.network(period).interbank for period in dataset.periods]
    unknown = sorted(
        {n.ids[i] for n in networks for i in np.flatnonzero(np.isnan(n.capital))} - {OUTSIDE}
    )
    if all(np.isnan(n.capital).all() for n in networks):
        report.add("capital", "No capital is given.", "Cascades will offer to assume it.")
    elif unknown:
        report.add(
            "capital",
            f"Capital is missing, in at least one period, for {listed(unknown, 6)}.",
            "They can be triggers, but never fail unless capital is assumed.",
            len(unknown),
        )
    if broke := sorted({n.ids[i] for n in networks for i in np.flatnonzero(n.capital <= 0)}):
        report.add(
            "capital",
            f"Capital is zero or negative for {listed(broke, 6)}.",
            "At zero, a bank fails at its first loss. Below zero it has failed already, with no "
            "trigger, and what follows from that is blamed on no trigger.",
            len(broke),
        )
    _check_minimums(networks, report)
    lenders = [len({n.ids[i] for i in np.flatnonzero(n.lending > 0)} - {OUTSIDE}) for n in networks]
    if min(lenders) < max(lenders):
        fewest, most = (dataset.periods[lenders.index(pick(lenders))] for pick in (min, max))
        report.add(
            "coverage",
            f"The number of lenders runs from {min(lenders):,} in {fewest} to {max(lenders):,} in "
            f"{most}.",
            "Kept. A change of coverage can look like a change of structure.",
        )
