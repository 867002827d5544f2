"""What a period becomes: the files' figures, over the stored ones, over those of the one before."""

from dataclasses import replace

import numpy as np
import pandas as pd

from netcore import schema
from netcore.columns import CARRIED_FROM, STAMPS
from netcore.io.updates.columns import with_stored_terms
from netcore.io.updates.period import Period, parties
from netcore.io.updates.scope import CLAIM, among, scope_of

_AMOUNTS = list(schema.NODE_AMOUNTS)
_TEXTS = list(schema.NODE_TEXT)


def merged(given: Period, stored: Period | None, before: Period | None, scope: str) -> Period:
    taken = scope_of(given, stored, scope)
    is_part = taken.is_part
    keeps_links = is_part or given.links.empty
    links = given.links
    if stored and scope != "whole":
        links = with_stored_terms(links, stored.links[stored.links[CARRIED_FROM] == ""])
    transfers = given.transfers
    others = stored
    if keeps_links and before and (stored is None or stored.links.empty):
        others = _carried(before, given.label)
    if others and keeps_links:
        links = pd.concat([taken.staying(others.links, given.links), links])
    if others and (transfers.empty or is_part):
        theirs = others.transfers["buyer"].isin(transfers["buyer"])
        transfers = pd.concat([others.transfers[~theirs], transfers])
    ids = given.ids | parties(links, transfers)
    is_all_capital = scope == "whole" and given.has_figures
    lists_most = stored and 2 * len(given.capital) > len(stored.capital) and not keeps_links
    if others and not (is_all_capital or lists_most):
        ids |= others.ids
    nodes = _for(given.nodes, sorted(ids))
    for source in filter(None, (stored, before)):
        nodes[_TEXTS] = nodes[_TEXTS].fillna(_for(source.nodes, sorted(ids))[_TEXTS])
    if stored and not is_all_capital:
        nodes = _over_stored(nodes, stored, before)
    if before and not is_all_capital:
        # In a stored period, a bank whose capital was unknown stays so.
        is_new = ~nodes.index.isin(stored.ids if stored and len(stored.links) else [])
        nodes = _with_carried_capital(nodes, before, is_new)
    return Period(given.label, links, _conformed(nodes, given.label), transfers)


def refreshed(stored: Period, before: Period) -> Period:
    """With what it carries forward taken anew from the period before, which has changed."""
    if not (stored.has_stale_links or stored.has_stale_capital):
        return stored
    links = stored.links
    if stored.has_stale_links:
        own = links[links[CARRIED_FROM] == ""]
        carried = _carried(before, stored.label).links
        stale = links[links[CARRIED_FROM] != ""]
        # A lender or a layer may have been given in part, and the rest of it is still carried.
        given_layers = set(own["layer"].unique()) - set(stale["layer"].unique())
        is_given = carried["lender"].isin(own["lender"]) | carried["layer"].isin(given_layers)
        links = pd.concat([carried[~is_given | among(carried, stale, CLAIM)], own])
    ids = sorted(stored.ids | parties(links, stored.transfers))
    nodes = _for(stored.nodes, ids)
    is_stale = nodes[CARRIED_FROM].notna().to_numpy() | ~nodes.index.isin(stored.ids)
    earlier = _for(before.nodes, ids)
    is_stale = is_stale & earlier["capital"].notna().to_numpy()
    nodes[_AMOUNTS] = nodes[_AMOUNTS].mask(earlier[_AMOUNTS].notna() & is_stale[:, None])
    nodes = _with_carried_capital(nodes, before, is_stale)
    return replace(stored, links=links, nodes=_conformed(nodes, stored.label))


def _carried(before: Period, label: str) -> Period:
    """Figures that were stale already keep the period that they truly come from."""
    origin = before.links[CARRIED_FROM].replace("", before.label)
    links = before.links.assign(period=label, **{CARRIED_FROM: origin})
    return Period(label, links, before.nodes, before.transfers.assign(period=label))


def _over_stored(nodes: pd.DataFrame, stored: Period, before: Period | None) -> pd.DataFrame:
    """Cell by cell. When a bank's own capital comes, all that was carried with the old goes."""
    ids = list(nodes.index)
    old = _for(stored.nodes, ids)
    has_capital = nodes["capital"].notna()
    is_relieved = has_capital & old[CARRIED_FROM].notna()
    if before and is_relieved.any():
        was_carried = old[_AMOUNTS] == _for(before.nodes, ids)[_AMOUNTS]
        old[_AMOUNTS] = old[_AMOUNTS].mask(was_carried & is_relieved.to_numpy()[:, None])
    old[CARRIED_FROM] = old[CARRIED_FROM].mask(has_capital)
    return nodes.fillna(old[[*_AMOUNTS, CARRIED_FROM, *STAMPS]])


def _with_carried_capital(nodes: pd.DataFrame, before: Period, may: np.ndarray) -> pd.DataFrame:
    earlier = _for(before.nodes, list(nodes.index))
    earlier[CARRIED_FROM] = earlier[CARRIED_FROM].fillna(before.label)
    lacking = may & nodes["capital"].isna() & earlier["capital"].notna()
    nodes = nodes.assign(**{CARRIED_FROM: nodes[CARRIED_FROM].mask(lacking)})
    return nodes.fillna(earlier.loc[lacking, [*_AMOUNTS, CARRIED_FROM]])


def _for(nodes: pd.DataFrame, ids: list[str]) -> pd.DataFrame:
    """A row for each of these ids, with a gap wherever nothing is known."""
    rows = nodes.reindex(pd.Index(ids, name="id", dtype="str"))
    return rows.assign(**{c: rows[c].mask(rows[c] == "") for c in (*_TEXTS, CARRIED_FROM, *STAMPS)})


def _conformed(nodes: pd.DataFrame, label: str) -> pd.DataFrame:
    return schema.conform(nodes.reset_index().assign(period=label), "nodes").set_index("id")
