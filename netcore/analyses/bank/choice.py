"""Which bank is meant, and who its peers are."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from netcore.analyses.directory import called, find
from netcore.analyses.groups import groups_of
from netcore.analyses.question import Question
from netcore.analyses.refusals import AbsentError
from netcore.errors import InputError, listed
from netcore.network import OUTSIDE, Network
from netcore.parameters import Choice, Text, Texts
from netcore.words import count, noun

WHICH_BANK = Text("bank", "Bank")
PEERS = Choice(
    "peers",
    "Peers",
    "similar",
    options={"similar": "Similar in size", "group": "Its group", "all": "All others"},
)
PEER = Texts("peer", "Your own peers")
_NEAREST = 8
_MOST_OFFERED = 4
_SIZES = {"total_assets": "total assets", "rwa": "risk-weighted assets", "capital": "capital"}


@dataclass(frozen=True)
class Chosen:
    """`network` is the chosen period's if the bank is in it, or else the nearest that has it."""

    id: str
    network: Network

    @property
    def name(self) -> str:
        return self.network.labels[self.id]

    @property
    def position(self) -> int:
        return self.network.position(self.id)


@dataclass(frozen=True)
class Peers:
    """Never the bank itself. `who` says how they were chosen, as in "the 8 nearest in capital"."""

    ids: tuple[str, ...]
    who: str

    @property
    def note(self) -> str:
        lead = "Its peer is" if len(self.ids) == 1 else "Its peers are"
        return f"{lead} {self.who}." if self.ids else "It has no peers."


def chosen(question: Question) -> Chosen:
    """The bank that was asked for, in any period; by default the largest borrower."""
    return question.once(_chosen)


def present(question: Question) -> Chosen:
    """The same, or a refusal if the chosen period lacks it: no other bank may stand in for it."""
    bank = chosen(question)
    if bank.network.period != question.network.period:
        raise AbsentError(absence(question), bank.network.period)
    return bank


def absence(question: Question) -> str:
    """That the chosen period lacks the bank, and which has it; "" if it is there."""
    bank = chosen(question)
    now = question.network.period
    then = bank.network.period
    if then == now:
        return ""
    periods = question.dataset.periods
    when = "was last in them" if periods.index(then) < periods.index(now) else "first appears"
    return f"{bank.name} is not in the data for {now}. It {when} in {then}."


def _chosen(question: Question) -> Chosen:
    network = question.network
    borrowing = np.where(network.nodes.index == OUTSIDE, -1, network.borrowing)
    bank = Chosen(network.ids[int(borrowing.argmax())], network)
    if wanted := question[WHICH_BANK]:
        try:
            bank = _found(question, wanted)
        except InputError as error:
            question.reject(error, f"Showing {bank.name} instead.")
    question[WHICH_BANK] = bank.id
    return bank


def _found(question: Question, wanted: str) -> Chosen:
    now = question.network
    try:
        return Chosen(now.ids[now.position(wanted)], now)
    except InputError as error:
        unknown = error
    periods = question.dataset.periods
    at = periods.index(now.period)
    for period in (*periods[:at][::-1], *periods[at + 1 :]):
        other = question.dataset.network(period, now.provenance.layer).interbank
        try:
            node = other.ids[other.position(wanted)]
        except InputError:
            continue
        # It may have been asked for by a name that it had then.
        return Chosen(node, now if node in now.labels else other)
    if outside := _outside_name(question.whole, wanted):
        raise InputError(
            f"{outside} is an outside name, and has no page. Find it on the Network page, or make "
            "it a trigger."
        )
    if node := called(question, wanted):
        if node != wanted:
            return _found(question, node)
    elif near := find(question, wanted).banks:
        names = " or ".join(f"'{bank.name}'" for bank in near[:_MOST_OFFERED])
        more = ", or another like them" if len(near) > _MOST_OFFERED else ""
        raise InputError(f"Unknown id '{wanted[:60]}'. Did you mean {names}{more}?")
    raise unknown


def _outside_name(whole: Network, wanted: str) -> str:
    try:
        position = whole.position(wanted)
    except InputError:
        return ""
    return whole.labels[whole.ids[position]] if whole.is_outside[position] else ""


def peers_of(question: Question) -> Peers:
    """Chosen in one period and held in the others, so that a trend compares like with like."""
    return question.once(_peers)


def _peers(question: Question) -> Peers:
    bank = chosen(question)
    network = bank.network
    if hers := tuple(node for node in question.nodes(PEER) if node != bank.id):
        return Peers(hers, listed((question.network.labels[node] for node in hers), 3))
    others = network.nodes.index.drop([bank.id, OUTSIDE], errors="ignore")
    if question[PEERS] == "group":
        if own := in_its_group(bank):
            return own
        why = "is alone in its group" if groups_of(network)[bank.id] else "has no group in the data"
        question.reject(InputError(f"{bank.name} {why}."), "Its peers are chosen by size.")
        question[PEERS] = PEERS.default
    if question[PEERS] == "similar" and len(others) > _NEAREST:
        return _nearest_in_size(bank, others)
    if len(others) == 1:
        return Peers(tuple(others), network.labels[others[0]])
    return Peers(tuple(others), f"the {count(len(others), f'other {noun(network)}')}")


def in_its_group(bank: Chosen) -> Peers | None:
    """None if it has no group, or is alone in it."""
    groups = groups_of(bank.network)
    group = groups[bank.id]
    ids = tuple(groups.index[groups == group].drop([bank.id, OUTSIDE], errors="ignore"))
    if not (group and ids):
        return None
    if len(ids) == 1:
        return Peers(ids, f"{bank.network.labels[ids[0]]}, the only other in its group, “{group}”")
    return Peers(ids, f"the {len(ids):,} others in its group, “{group}”")


def _nearest_in_size(bank: Chosen, others: pd.Index) -> Peers:
    """By the first measure of size that is known for it, and for most of the others."""
    network = bank.network
    sizes = pd.Series(network.lending + network.borrowing, network.nodes.index)
    basis = "lending plus borrowing"
    for column, words in _SIZES.items():
        known = network.nodes[column].where(network.nodes[column] > 0).dropna()
        if bank.id in known.index and len(known) > max(_NEAREST, len(others) / 2):
            sizes = known
            basis = words
            break
    own = sizes[bank.id]
    theirs = sizes[sizes.index.isin(others)]
    # As with a ratio, half its size is as far from it as double.
    distance = ((theirs - own).abs() / (theirs + own)).fillna(0)
    return Peers(tuple(distance.nsmallest(_NEAREST).index), f"the {_NEAREST} nearest in {basis}")
