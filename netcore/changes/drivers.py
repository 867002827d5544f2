"""The claims and banks that did most, found by putting each back as it was and measuring."""

from collections import Counter
from collections.abc import Hashable, Iterable
from dataclasses import dataclass
from itertools import chain, zip_longest
from typing import NamedTuple, TypeVar

import numpy as np
import pandas as pd
from scipy import sparse

from netcore.changes.measures import CONCENTRATION, OF_CONTAGION, TIPPING, Measuring, Standing
from netcore.changes.mixing import (
    among,
    at_risk,
    differing_banks,
    in_common,
    with_bank_of,
    with_banks_of,
    with_claims_of,
)
from netcore.network import Network
from netcore.progress import Progress, silent

T = TypeVar("T", bound=Hashable)
Pair = tuple[int, int]
"""The positions of a lender and a borrower."""
_MOST_RANKED = 10
_EFFECTS = (*OF_CONTAGION, CONCENTRATION)
_COLUMNS = ["kind", "id", "borrower", "before", "after", *_EFFECTS]


@dataclass(frozen=True, eq=False)
class Drivers:
    """A row for each claim or bank that was tried, out of the `changed` ones.

    `kind` is "claim", "bank" for a bank's own figures, or "borrower" for all the claims on one.
    `id` is the lender or the bank. `before` and `after` are the claims or the capital. A column for
    each measure holds its value now, less its value with that one put back. These effects overlap,
    so they do not add up to the change.
    """

    rows: pd.DataFrame
    changed: int


class Limits(NamedTuple):
    """How many of each are put back. Each costs a run of every cascade."""

    claims: int
    banks: int
    borrowers: int


def limits_for(network: Network) -> Limits:
    if len(network) > 600:
        return Limits(4, 2, 1)
    if len(network) > 100:
        return Limits(8, 3, 1)
    return Limits(10, 4, 2)


def drivers(
    before: Network, after: Network, measure: Measuring, progress: Progress = silent
) -> Drivers:
    """Among the banks that are in both networks."""
    common = in_common(before, after)
    if not common:
        return Drivers(pd.DataFrame(columns=_COLUMNS), 0)
    before = among(before, common)
    after = among(after, common)
    now = measure(after)
    most = limits_for(after)
    moves = abs(after.claims - before.claims).maximum(abs(at_risk(after) - at_risk(before)))
    moves.eliminate_zeros()
    differs = differing_banks(before, after)
    at_the_edge = _tipping_claims(after, (now, measure(before)))

    # A bank's add-on is its own affair, so each mixed network ranks all the banks at once.
    binding = _moved_add_ons(after, now, measure(with_banks_of(before, after)))
    claims = _claims_to_try(moves, after.capital, at_the_edge, binding, most.claims)
    needy = _moved_add_ons(after, now, measure(with_banks_of(after, before)))
    capital_move = abs(np.nan_to_num(after.capital) - np.nan_to_num(before.capital))
    ranks = [[bank for bank, _ in pairs] for pairs in (needy, at_the_edge)]
    ranks.append(_largest(capital_move, len(after)).tolist())
    banks = _in_turn([[bank for bank in rank if differs[bank]] for rank in ranks], most.banks)
    rows: list[list[object]] = []

    def put_back(about: list[object], network: Network) -> None:
        progress(len(rows) / sum(most), "Putting back each of the largest changes")
        without = measure(network).values
        rows.append([*about, *(now.values[name] - without[name] for name in _EFFECTS)])

    for lender, borrower in claims:
        amounts = [side.claims[lender, borrower] for side in (before, after)]
        restored = with_claims_of(after, before, [lender], borrower)
        put_back(["claim", common[lender], common[borrower], *amounts], restored)
    for bank in banks:
        amounts = [side.capital[bank] for side in (before, after)]
        put_back(["bank", common[bank], "", *amounts], with_bank_of(after, before, bank))
    for borrower in _borrowers_to_try(moves, claims, most.borrowers):
        amounts = [side.borrowing[borrower] for side in (before, after)]
        restored = with_claims_of(after, before, range(len(after)), borrower)
        put_back(["borrower", "", common[borrower], *amounts], restored)
    return Drivers(pd.DataFrame(rows, columns=_COLUMNS), int(moves.nnz + differs.sum()))


def _claims_to_try(
    moves: sparse.csr_array,
    capital: np.ndarray,
    at_the_edge: list[Pair],
    binding: list[Pair],
    most: int,
) -> list[Pair]:
    """Half are those that set the add-ons that moved most.

    The others set the tipping point, or are the largest: in amount, or beside the lender's capital.
    """
    cells = moves.tocoo()
    binding = [pair for pair in binding if moves[pair]]
    beside_capital = cells.data / np.where(capital > 0, capital, np.inf)[cells.row]
    others = [[pair for pair in at_the_edge if moves[pair]]]
    for size in (cells.data, beside_capital):
        top = _largest(size, most)
        others.append(list(zip(cells.row[top].tolist(), cells.col[top].tolist(), strict=True)))
    return _in_turn([binding[: most // 2] + _in_turn(others, most)], most)


def _borrowers_to_try(moves: sparse.csr_array, claims: list[Pair], most: int) -> list[int]:
    """Those on whom several of the chosen claims lie, by how much all claims on them have moved."""
    chosen = Counter(borrower for _, borrower in claims)
    moved = moves.sum(axis=0)
    several = [borrower for borrower, how_many in chosen.items() if how_many > 1]
    return sorted(several, key=lambda borrower: -moved[borrower])[:most]


def _tipping_claims(network: Network, standings: Iterable[Standing]) -> list[Pair]:
    """The claim of the first to follow on the trigger that is nearest the edge."""
    pairs = []
    for found in standings:
        if found.margins is not None and TIPPING in found.who:
            trigger = found.who[TIPPING][0]
            victim = str(found.margins.loc[trigger, "first_to_fail"])
            pairs.append((network.position(victim), network.position(trigger)))
    return pairs


def _moved_add_ons(network: Network, now: Standing, other: Standing) -> list[Pair]:
    """Each bank whose add-on differs, the most first, with its worst trigger where it is higher."""
    tables = [found.margins for found in (now, other) if found.margins is not None]
    if not tables:
        return []
    add_ons = np.nan_to_num([table["capital_add_on"].to_numpy() for table in tables])
    differences = abs(add_ons[0] - add_ons[1]) if len(tables) == 2 else add_ons[0]
    most = min(int(np.count_nonzero(differences)), _MOST_RANKED)
    pairs = []
    for bank in _largest(differences, most).tolist():
        trigger = tables[add_ons[:, bank].argmax()]["worst_trigger"].iloc[bank]
        # One that is short with no trigger at all is paired with itself, which is no claim.
        pairs.append((bank, network.position(trigger) if trigger else bank))
    return pairs


def _largest(values: np.ndarray, most: int) -> np.ndarray:
    return np.argsort(-values, kind="stable")[:most]


def _in_turn(lists: Iterable[list[T]], most: int) -> list[T]:
    """The first of each list, then the second of each, and so on, with none twice."""
    merged = dict.fromkeys(chain.from_iterable(zip_longest(*lists)))
    return [item for item in merged if item is not None][:most]
