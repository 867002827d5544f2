"""The rows of every sheet as one set of tables, cleaned and checked."""

import pandas as pd

from netcore import schema
from netcore.columns import NODES, TABLES, Table, names
from netcore.errors import InputError
from netcore.io.exposures import quality
from netcore.io.exposures.ids import Tables, unify_ids
from netcore.io.exposures.pairs import clean_pairs
from netcore.io.exposures.sums import whole
from netcore.io.exposures.sums.carried import CARRIED
from netcore.io.exposures.supervisory.rows import shared_out, without_clashes
from netcore.io.exposures.unwanted import without_unwanted
from netcore.io.reading import LAYER_SHEETS, SHEET, Reading, ask
from netcore.io.report import Report


def cleaned(parts: list[Tables], reading: Reading, report: Report) -> Tables:
    tables = {
        name: _stacked([p[name] for p in parts if name in p], columns)
        for name, columns in TABLES.items()
    }
    _check_dated(tables["exposures"])
    tables["exposures"] = shared_out(tables["exposures"], report)
    given = len(tables["nodes"])
    named = [p["named"] for p in parts if "named" in p]
    tables["nodes"] = _stacked([tables["nodes"], *named], NODES)
    tables = unify_ids(tables, reading, report)
    tables["named"] = tables["nodes"].iloc[given:]
    tables["nodes"] = tables["nodes"].iloc[:given]
    tables = without_unwanted(tables, reading, report)
    nodes = quality.merge_nodes(without_clashes(tables["nodes"], report), report)
    mentioned = whole.swapped_once(tables["exposures"], reading, report)
    mentioned = whole.one_side(mentioned, report)
    _check_overlap(mentioned)
    amounts = names(NODES, "money")
    nodes = nodes.assign(**(nodes[amounts] * reading.node_scale))
    mentioned = whole.right_way_round(mentioned, nodes, reading, report)
    mentioned = mentioned.drop(columns=list(CARRIED), errors="ignore")
    quality.check_ids(mentioned, nodes, report, reading.keep)
    exposures = clean_pairs(mentioned, "lender", "borrower", reading, report)
    if len(exposures) > schema.MOST_EXPOSURES:
        raise InputError(f"There are {len(exposures):,} exposures. The limit is 5 million.")
    if len(mentioned) and exposures.empty and not (mentioned["amount"] == 0).any():
        raise InputError(f"No exposure is left to import. {report.findings[-1].message}")
    return {
        "exposures": _with_empty_periods(exposures, mentioned),
        "nodes": _with_every_node(
            nodes, mentioned, exposures, tables["named"], tables["countries"]
        ),
        "transfers": clean_pairs(tables["transfers"], "buyer", "seller", reading, report),
    }


def _with_empty_periods(kept: pd.DataFrame, mentioned: pd.DataFrame) -> pd.DataFrame:
    """A period whose every amount is zero keeps one of its rows, and so stays a period."""
    zeros = mentioned[(mentioned["amount"] == 0) & (mentioned["lender"] != mentioned["borrower"])]
    zeros = zeros[~zeros["period"].isin(["", *kept["period"].unique()])].drop_duplicates("period")
    return pd.concat([kept, zeros], ignore_index=True) if len(zeros) else kept


def _with_every_node(
    nodes: pd.DataFrame,
    mentioned: pd.DataFrame,
    kept: pd.DataFrame,
    named: pd.DataFrame,
    countries: pd.DataFrame,
) -> pd.DataFrame:
    """A node whose every amount is zero is still a node; a country gets its name."""
    keys = ["period", "id"]

    def parties(links: pd.DataFrame) -> pd.DataFrame:
        sides = [
            links[["period", side]].drop_duplicates().set_axis(keys, axis=1)
            for side in ("lender", "borrower")
        ]
        return pd.concat(sides)

    zeros = parties(mentioned[mentioned["amount"] == 0])
    idle = pd.concat(
        [
            parties(kept).assign(new=False),
            nodes[keys].assign(new=False),
            pd.concat([zeros, named[keys]]).assign(new=True),
        ]
    ).drop_duplicates(keys)
    nodes = _stacked([nodes, idle.loc[idle["new"].astype(bool), keys]], NODES)
    if countries.empty:
        return nodes
    # A row with no period would put the country in every period, so each gets its own.
    nodes = _stacked([nodes, idle[keys]], NODES).drop_duplicates(keys)
    known = nodes["id"].map(countries.set_index("id")["name"]).fillna("")
    has_own = nodes["id"].isin(nodes.loc[nodes["name"].str.len() > 3, "id"])
    return nodes.assign(name=nodes["name"].where(has_own | (known == ""), known))


def _stacked(tables: list[pd.DataFrame], columns: Table) -> pd.DataFrame:
    """One table with every column of the format, and where each row came from."""
    filled = [table for table in tables if len(table)]
    table = pd.concat(filled, ignore_index=True) if filled else pd.DataFrame()
    blanks = {column.name: column.blank for column in columns} | {"place": "", "row": 0}
    for name, blank in blanks.items():
        values = pd.Series(table.get(name, blank), table.index)
        table[name] = values.fillna(blank).astype(type(blank))
    return table


def _check_overlap(exposures: pd.DataFrame) -> None:
    """Two sheets with the same links are more often two versions than two parts of a sum."""
    if exposures["place"].nunique() < 2:
        return
    keys = ["period", "layer", "lender", "borrower"]
    own = exposures.drop_duplicates([*keys, "place"])
    places = own.loc[own.duplicated(keys, keep=False), "place"].unique()
    if len(places):
        raise InputError(
            f"{' and '.join(places[:2])} hold the same links for the same period. Name each for "
            f"its quarter, choose the {ask(SHEET)}, or set {ask(LAYER_SHEETS)}."
        )


def _check_dated(exposures: pd.DataFrame) -> None:
    if (undated := exposures["period"] == "").nunique() > 1:
        without, dated = (exposures.loc[rows, "place"].iloc[0] for rows in (undated, ~undated))
        raise InputError(
            f"{dated} gives a period, but rows of {without} give none. Add one, or import them "
            "apart."
        )
