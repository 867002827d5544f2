"""The limit on large exposures: each claim against its lender's Tier 1 capital."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import ClassVar

import numpy as np
import pandas as pd
from scipy import sparse

from netcore.network import OUTSIDE, Network
from netcore.parameters import Declared, Number, Parameter
from netcore.sectors import is_investment_firm, non_bank
from netcore.units import parse_unit

LIMIT = Number(
    "limit",
    "Limit on each claim",
    25.0,
    "As a share of the lender's Tier 1 capital.",
    low=1,
    high=200,
    step=1,
    unit="%",
)
BANK_LIMIT = Number(
    "bank_limit",
    "On a bank, at least",
    None,
    "An amount in the data's unit, or 0 for none. For data in euros it is EUR 150 m unless set.",
    low=0,
    high=1e15,
    step=1,
)
EU_BANK_LIMIT = 150e6
"""In euros: Article 395(1) of the Capital Requirements Regulation."""
ROUNDING = 1e-9
"""A claim that passes its limit by less than this share of it is at the limit."""
_LEAST_TIER1 = 1e6
"""In euros. A bank needs five times this for its licence."""


@dataclass(frozen=True, kw_only=True)
class Rule(Declared):
    """The most that a lender with Tier 1 capital `T` may be owed by one borrower.

        on a bank:      max(T × limit / 100, min(bank_limit, T))
        on any other:   T × limit / 100

    It applies to the claim less its collateral and its exempt part.

    References
    ----------
    Regulation (EU) No 575/2013, Article 395(1).
    """

    limit: float = LIMIT.default
    bank_limit: float | None = None

    parameters: ClassVar[Mapping[str, Parameter]] = {p.name: p for p in (LIMIT, BANK_LIMIT)}

    def on_banks(self, network: Network) -> float:
        """The amount allowed on a bank, in the network's unit; 0 where there is none."""
        if self.bank_limit is not None:
            return self.bank_limit
        euros = euros_in_unit(network)
        return EU_BANK_LIMIT / euros if euros else 0.0


def euros_in_unit(network: Network) -> float:
    """How many euros one unit is, or 0 if that is not known."""
    unit = parse_unit(network.provenance.unit)
    if unit.currency != "EUR":
        return 0.0
    if unit.scale:
        return unit.scale
    # Figures in millions are often headed just "EUR", and would all pass under EUR 150 m.
    return 1.0 if (network.column("tier1") >= _LEAST_TIER1).any() else 0.0


def against_limits(network: Network, rule: Rule) -> pd.DataFrame:
    """Every claim, in the order of `network.links()`.

    `amount` is what counts of the `claim`, and `excess` what of that is over the `limit`. The
    limit is unknown where Tier 1 is, and on the node that stands for all outside the sample.
    `by_bank_limit` marks the claims that only the higher limit on a bank keeps within theirs.

    >>> network = Network.from_matrix([[0, 30], [25, 0]], "AB", tier1=100)
    >>> against_limits(network, Rule())[["limit", "excess"]].to_numpy().tolist()
    [[25.0, 5.0], [25.0, 0.0]]
    """
    cells = network.claims.tocoo()
    counted = cells.data if network.counted is None else _at(network.counted, cells)
    tier1 = network.column("tier1")[cells.row]
    base = tier1.clip(0)
    usual = base * rule.limit / 100
    on_a_bank = np.maximum(usual, np.minimum(rule.on_banks(network), base))
    limit = np.where(_is_institution(network)[cells.col], on_a_bank, usual)
    links = network.links()
    limit[((links["lender"] == OUTSIDE) | (links["borrower"] == OUTSIDE)).to_numpy()] = np.nan
    is_over = counted > limit * (1 + ROUNDING)
    return links.assign(
        amount=counted,
        of_tier1_pct=100 * counted / np.where(tier1 > 0, tier1, np.nan),
        limit=limit,
        excess=np.where(is_over, counted - limit, 0 * limit),
        of_limit_pct=100 * counted / np.where(limit > 0, limit, np.nan),
        claim=cells.data,
        tier1=tier1,
        by_bank_limit=(counted > usual * (1 + ROUNDING)) & (limit > usual) & ~is_over,
    )


def cut_to_limits(network: Network, rule: Rule) -> Network:
    """Take each excess off the part that counts. Collateral and exempt parts stay whole."""
    network.require("tier1")
    cells = network.claims.tocoo()
    tested = against_limits(network, rule)
    excess = tested["excess"].fillna(0).to_numpy()

    def matrix(values: np.ndarray) -> sparse.csr_array:
        result = sparse.csr_array((values, (cells.row, cells.col)), shape=cells.shape)
        result.eliminate_zeros()
        return result

    cut = network.with_claims(matrix(cells.data - excess))
    if network.counted is not None:
        counted = matrix(tested["amount"].to_numpy() - excess)
        cut = replace(cut, counted=counted, collateral=network.collateral, exempt=network.exempt)
    if network.unsecured is None:
        return cut
    # What is left uncovered is lost at the rate at which the uncovered part was.
    uncovered = cells.data
    if network.collateral is not None:
        uncovered = uncovered - _at(network.collateral, cells)
    share_cut = np.divide(excess, uncovered, out=np.zeros_like(excess), where=excess > 0)
    return replace(cut, unsecured=matrix(_at(network.unsecured, cells) * (1 - share_cut).clip(0)))


def _is_institution(network: Network) -> np.ndarray:
    """Banks, whether or not they filed, and investment firms."""
    sectors = network.nodes["sector"]
    others = [x for x in sectors.unique() if non_bank(x) and not is_investment_firm(x)]
    return ~(network.is_outside & sectors.isin(others).to_numpy())


def _at(matrix: sparse.csr_array, cells: sparse.coo_array) -> np.ndarray:
    return matrix[cells.row, cells.col] if cells.nnz else np.zeros(0)
