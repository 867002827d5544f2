"""The findings that need only the claims."""

from dataclasses import replace

import pandas as pd

from netcore.analyses.answer import MONEY, Column
from netcore.analyses.leaders import highest
from netcore.analyses.modules.leaks import LEAKS
from netcore.analyses.network.claims import network_sentence
from netcore.analyses.overview.item import NAMED, Item, bars, part_of
from netcore.analyses.question import Question
from netcore.network import Network
from netcore.words import noun, number


def leakiest_module(question: Question) -> Item:
    answer = question.answer(LEAKS)
    picture = replace(answer.pictures["leaks"], says=answer.sentence)
    return Item(picture, answer.tables["ranked"], "/modules", caveats=answer.caveats)


def largest_borrowers(whole: Network) -> Item:
    network = whole.interbank
    title = "Largest borrowers"
    rows = network.nodes.assign(lending=network.lending, borrowing=network.borrowing)
    rows = rows.sort_values("borrowing", ascending=False, kind="stable")
    shares = _shares_of_borrowing(network).reindex(rows.index)
    sentence = network_sentence(network)
    if network.claims.nnz:
        top = highest(shares)
        share = f"{number(top.value)}% of all claims"
        if whole.is_outside.any():
            share += f" among the {noun(network)}s"
        sentence = f"{top.names(network.labels)} {top.verb('owes', 'owe')} most: {share}"
        sentence += top.verb(".", " each.")
        if top.is_everyone:
            sentence = f"All owe the same: {share} each."
    amounts = {name: Column(name.title(), MONEY) for name in ("capital", "lending", "borrowing")}
    return Item(
        bars(title, sentence, shares, "Share of all borrowing (%)", network.labels),
        part_of(rows, title, NAMED | amounts),
        "/network",
    )


def _shares_of_borrowing(network: Network) -> pd.Series:
    total = network.borrowing.sum() or 1
    return pd.Series(100 * network.borrowing / total, network.ids)
