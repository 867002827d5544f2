"""The findings that need only the claims."""

from dataclasses import replace

import pandas as pd

from netcore.analyses.answer import MONEY, Column
from netcore.analyses.modules.leaks import LEAKS
from netcore.analyses.network.claims import network_sentence
from netcore.analyses.overview.item import ID, NAMED, Item, bars, part_of
from netcore.analyses.question import Question
from netcore.network import Network
from netcore.words import number, percent

_LEAST_MOVE_POINTS = 0.05


def leakiest_module(question: Question) -> Item:
    answer = question.answer(LEAKS)
    picture = replace(answer.pictures["leaks"], says=answer.sentence)
    table = replace(answer.tables["summary"], title=picture.title)
    return Item(picture, table, "/modules", caveats=answer.caveats)


def largest_borrowers(network: Network) -> Item:
    title = "Largest borrowers"
    rows = network.nodes.assign(lending=network.lending, borrowing=network.borrowing)
    rows = rows.sort_values("borrowing", ascending=False, kind="stable")
    shares = _shares_of_borrowing(network).reindex(rows.index)
    sentence = network_sentence(network)
    if network.claims.nnz:
        largest = network.labels[rows.index[0]]
        sentence = f"{largest} owes most: {number(shares.iloc[0])}% of all claims."
    amounts = {name: Column(name.title(), MONEY) for name in ("capital", "lending", "borrowing")}
    return Item(
        bars(title, sentence, shares, "Share of all borrowing (%)", network.labels),
        part_of(rows, title, NAMED | amounts),
        "/network",
    )


def what_has_changed(before: Network, now: Network) -> Item:
    title = "What has changed"
    column = Column("Change in share of borrowing", "points")
    moves = _shares_of_borrowing(now).sub(_shares_of_borrowing(before), fill_value=0)
    moves = moves.sort_values(key=abs, ascending=False, kind="stable").round(9)
    labels = {**before.labels, **now.labels}
    sentence = _change_sentence(before, now, moves.iloc[0], labels[moves.index[0]])
    rows = moves.rename_axis("id").to_frame("change_in_share_of_borrowing")
    return Item(
        bars(title, sentence, moves, column.heading(), labels),
        part_of(rows, title, ID | {"change_in_share_of_borrowing": column}),
        "/structure",
        {"tab": "time", "measure": "borrowing"},
    )


def _shares_of_borrowing(network: Network) -> pd.Series:
    total = network.borrowing.sum() or 1
    return pd.Series(100 * network.borrowing / total, network.ids)


def _change_sentence(before: Network, now: Network, move: float, mover: str) -> str:
    changes = []
    claims_before = before.lending.sum()
    if claims_before and not now.provenance.in_shares:
        growth = now.lending.sum() / claims_before - 1
        way = "grown" if growth >= 0 else "shrunk"
        changes.append(f"all claims have {way} by {percent(abs(100 * growth))}")
    if abs(move) >= _LEAST_MOVE_POINTS:
        way = "risen" if move > 0 else "fallen"
        changes.append(f"the share owed by {mover} has {way} by {abs(move):.1f} points")
    changed = ", and ".join(changes) or "the shares of borrowing have hardly moved"
    sentence = f"Since {before.period}, {changed}."
    lenders_before = (before.lending > 0).sum()
    lenders_now = (now.lending > 0).sum()
    if lenders_before != lenders_now:
        sentence += f" The number of lenders went from {lenders_before:,} to {lenders_now:,}."
    return sentence
