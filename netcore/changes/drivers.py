"""The claims and banks that did most, found by putting each back as it was and measuring."""

from collections.abc import Hashable, Iterable
from dataclasses import dataclass
from itertools import chain, zip_longest
from typing import TypeVar

import numpy as np
import pandas as pd

from netcore.changes.measures import CONCENTRATION, OF_CONTAGION, TIPPING, Measuring, Standing
from netcore.changes.mixing import (
    among,
    at_risk,
    differing_banks,
    in_common,
    with_bank_of,
    with_claim_of,
)
from netcore.network import Network
from netcore.progress import Progress, silent

T = TypeVar("T", bound=Hashable)
_COLUMNS = ["kind", "id", "borrower", "before", "after", *OF_CONTAGION, CONCENTRATION]


@dataclass(frozen=True, eq=False)
class Drivers:
    """A row for each claim or bank that was tried, out of the `changed` ones.

    `kind` is "claim" or "bank", and `id` the lender or the bank. `before` and `after` are the
    claim or the capital. A column for each measure holds its value now, less its value with that
    one put back. These effects overlap, so they do not add up to the change.
    """

    rows: pd.DataFrame
    changed: int


def most_tried(network: Network) -> tuple[int, int]:
    """How many claims and how many banks. Each costs a run of every cascade."""
    if len(network) > 600:
        return 4, 2
    if len(network) > 150:
        return 8, 4
    return 12, 6


def drivers(
    before: Network, after: Network, measure: Measuring, progress: Progress = silent
) -> Drivers:
    """Among the banks that are in both networks."""
    common = in_common(before, after)
    if not common:
        return Drivers(pd.DataFrame(columns=_COLUMNS), 0)
    before = among(before, common)
    after = among(after, common)
    then = measure(before)
    now = measure(after)
    most_claims, most_banks = most_tried(after)
    moves = abs(after.claims - before.claims).maximum(abs(at_risk(after) - at_risk(before)))
    moves.eliminate_zeros()
    cells = moves.tocoo()
    differs = differing_banks(before, after)
    binding = _binding_claims(after, then, now, most_claims)

    # A claim counts by its size, by its size beside its lender's capital, or by setting a measure.
    capital = np.where(after.capital > 0, after.capital, np.inf)
    candidates = [[pair for pair in binding if moves[pair] > 0]]
    for size in (cells.data, cells.data / capital[cells.row]):
        top = _largest(size, most_claims)
        candidates.append(list(zip(cells.row[top].tolist(), cells.col[top].tolist(), strict=True)))
    claims = _in_turn(candidates, most_claims)

    capital_move = abs(np.nan_to_num(after.capital) - np.nan_to_num(before.capital))
    by_move = [int(bank) for bank in _largest(capital_move, len(after)) if differs[bank]]
    by_binding = [lender for lender, _ in binding if differs[lender]]
    banks = _in_turn([by_binding, by_move], most_banks)

    def effects(network: Network) -> dict[str, float]:
        progress(len(rows) / (len(claims) + len(banks)), "Putting back each of the largest changes")
        without = measure(network).values
        return {name: value - without[name] for name, value in now.values.items()}

    rows: list[dict[str, object]] = []
    for lender, borrower in claims:
        row = {"kind": "claim", "id": common[lender], "borrower": common[borrower]}
        amounts = {
            "before": before.claims[lender, borrower],
            "after": after.claims[lender, borrower],
        }
        rows.append({**row, **amounts, **effects(with_claim_of(after, before, lender, borrower))})
    for bank in banks:
        row = {"kind": "bank", "id": common[bank], "borrower": ""}
        amounts = {"before": before.capital[bank], "after": after.capital[bank]}
        rows.append({**row, **amounts, **effects(with_bank_of(after, before, bank))})
    return Drivers(pd.DataFrame(rows, columns=_COLUMNS), int(moves.nnz + differs.sum()))


def _binding_claims(
    network: Network, then: Standing, now: Standing, most: int
) -> list[tuple[int, int]]:
    """Lender and borrower of the claims that set the tipping point, or an add-on that moved."""
    if then.margins is None or now.margins is None:
        return []
    pairs = []
    for found, table in ((now, now.margins), (then, then.margins)):
        for trigger in found.who.get(TIPPING, ())[:1]:
            pairs.append((table.loc[trigger, "first_to_fail"], trigger))
    moves = now.margins["capital_add_on"].sub(then.margins["capital_add_on"], fill_value=0)
    for bank in moves[moves.abs() > 0].abs().nlargest(most).index:
        when_higher = now.margins if moves[bank] > 0 else then.margins
        pairs.append((bank, when_higher.loc[bank, "worst_trigger"]))
    return [(network.position(one), network.position(other)) for one, other in pairs if other]


def _largest(values: np.ndarray, most: int) -> np.ndarray:
    return np.argsort(-values, kind="stable")[:most]


def _in_turn(lists: Iterable[list[T]], most: int) -> list[T]:
    """The first of each list, then the second of each, and so on, with none twice."""
    merged = dict.fromkeys(chain.from_iterable(zip_longest(*lists)))
    return [item for item in merged if item is not None][:most]
