"""From a dataset's rows to the matrices of one period."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np
import pandas as pd
from scipy import sparse

from netcore import columns, schema
from netcore.network import Network
from netcore.periods import in_time_order, natural_key
from netcore.provenance import Provenance


def in_period(table: pd.DataFrame, period: str) -> pd.DataFrame:
    """A row with no period holds in every period."""
    return table[table["period"].isin(["", period])]


def descriptions(nodes: pd.DataFrame) -> pd.DataFrame:
    """Names and places carry over to the periods that omit them; amounts never do."""
    rows = nodes.sort_values("period")[["id", *schema.NODE_TEXT]]
    rows[columns.FILED] = ""  # a return is for one period
    return rows.replace("", np.nan).groupby("id").last()


def network_of(
    tables: Mapping[str, pd.DataFrame], described: pd.DataFrame, provenance: Provenance
) -> Network:
    """For the period and layer that the provenance names. Every layer has the same nodes."""
    links = in_period(tables["exposures"], provenance.period)
    transfers = in_period(tables["transfers"], provenance.period).drop(columns="period")
    lender_codes, lender_ids = pd.factorize(links["lender"])
    borrower_codes, borrower_ids = pd.factorize(links["borrower"])
    parties = [lender_ids.to_series(), borrower_ids.to_series()]
    parties += [transfers["buyer"], transfers["seller"], transfers["reference"]]
    nodes = _nodes(in_period(tables["nodes"], provenance.period), pd.concat(parties), described)
    lenders = nodes.index.get_indexer(lender_ids)[lender_codes]
    borrowers = nodes.index.get_indexer(borrower_ids)[borrower_codes]
    if provenance.layer:
        in_layer = (links["layer"] == provenance.layer).to_numpy()
        links = links[in_layer]
        lenders = lenders[in_layer]
        borrowers = borrowers[in_layer]

    def matrix(amounts: pd.Series) -> sparse.csr_array:
        cells = (amounts.to_numpy(), (lenders, borrowers))
        result = sparse.csr_array(cells, shape=(len(nodes), len(nodes)))
        result.eliminate_zeros()
        return result

    claims = matrix(links["amount"])
    estimated = matrix(links["amount"].where(links["estimated"], 0))
    maturity_known = matrix(links["amount"].where(links["short_term"].notna(), 0))
    short_term = matrix(links["short_term"].fillna(0))
    transfers = transfers.sort_values(list(transfers.columns), ignore_index=True)
    if estimated.nnz and provenance.quality == "observed":
        provenance = provenance.assuming(f"estimates for {estimated.nnz:,} of {claims.nnz:,} links")
    provenance = provenance.assuming(*_stale(links, nodes))
    unsecured = None
    if links["lgd"].notna().any() or links["collateral"].notna().any():
        unsecured = matrix(_unsecured(links))
    exempt = None
    if links["exempt"].notna().any():
        exempt = matrix(links["exempt"].fillna(0).clip(upper=links["amount"]))
    collateral = None
    if links["collateral"].notna().any():
        collateral = matrix(links["collateral"].fillna(0).clip(upper=links["amount"]))
    counted = None
    if exempt is not None or collateral is not None:
        counted = matrix(_counted(links))
    large_only = bool((nodes[columns.FILED] == columns.FILED_LARGE).any())
    provenance = replace(provenance, large_only=large_only)
    matrices = (claims, estimated, maturity_known, short_term)
    return Network(
        nodes,
        *matrices,
        transfers,
        provenance,
        unsecured,
        exempt=exempt,
        collateral=collateral,
        counted=counted,
    )


def _stale(links: pd.DataFrame, nodes: pd.DataFrame) -> list[str]:
    """What an update took over from an earlier period, for want of the period's own figures."""
    assumed = []
    for what, rows, owners, noun in (
        ("capital", nodes, nodes.index, "bank"),
        ("claims", links, links["lender"], "lender"),
    ):
        origins = rows[columns.CARRIED_FROM]
        is_stale = (origins != "").to_numpy()
        if is_stale.any():
            since = " and ".join(in_time_order(origins[is_stale].unique()))
            outside = schema.outside_names(nodes.reset_index()) if rows is nodes else set()
            everyone = len(set(owners.unique()) - outside.difference(owners[is_stale]))
            assumed.append(
                f"{what} carried forward from {since} (stale) for {owners[is_stale].nunique():,} "
                f"of {everyone:,} {noun}{'' if everyone == 1 else 's'}"
            )
    return assumed


def _unsecured(links: pd.DataFrame) -> pd.Series:
    """A row's own loss given default comes before what its collateral implies."""
    uncovered = (links["amount"] - links["collateral"].fillna(0)).clip(lower=0)
    return (links["amount"] * links["lgd"]).fillna(uncovered)


def _counted(links: pd.DataFrame) -> pd.Series:
    """Row by row, since collateral to spare on one claim does not cover another."""
    left = links["amount"] - links["collateral"].fillna(0) - links["exempt"].fillna(0)
    # Where the two parts add up to the claim, no crumb of rounding may be left to count.
    return left.where(left > 1e-12 * links["amount"], 0)


def _nodes(rows: pd.DataFrame, mentioned: pd.Series, described: pd.DataFrame) -> pd.DataFrame:
    """Sorted by id, so that no result can depend on the order of a file's rows."""
    ids = sorted({*rows["id"], *mentioned.unique()} - {""}, key=natural_key)
    index = pd.Index(ids, name="id", dtype="str")
    own = _one_row_each(rows).reindex(index)
    described = described.reindex(index)
    nodes = {name: own[name].array for name in own}
    for name in schema.NODE_TEXT:
        text = own[name].to_numpy(object, na_value="")
        elsewhere = described[name].to_numpy(object, na_value="")
        nodes[name] = np.where(text == "", elsewhere, text)
    nodes["name"] = np.where(nodes["name"] == "", index.to_numpy(object), nodes["name"])
    for name in columns.WRITTEN_BY_KNOCKON:
        nodes[name] = own[name].to_numpy(object, na_value="")
    for name in (*schema.NODE_TEXT, *columns.WRITTEN_BY_KNOCKON):
        nodes[name] = pd.array(nodes[name], dtype="str")
    for flag in columns.names(columns.NODES, "flag"):
        nodes[flag] = own[flag].to_numpy(bool, na_value=False)
    return pd.DataFrame(nodes, index)


def _one_row_each(rows: pd.DataFrame) -> pd.DataFrame:
    """By id. A period's row overrides an undated one, cell by cell."""
    if rows["id"].is_unique:
        return rows.drop(columns="period").set_index("id")
    rows = rows.sort_values("period").replace(dict.fromkeys(schema.NODE_TEXT, ""), np.nan)
    return rows.groupby("id").last().drop(columns="period")
