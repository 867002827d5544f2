"""The overview's headline where nothing spreads, and the fit of funding costs."""

import numpy as np
import pandas as pd

from benchmarks.claims import Trial
from netcore import Dataset
from netcore.analyses.overview.contagion import headline
from netcore.analyses.question import Question
from netcore.analyses.stress.cost import FUNDING_COST

_BANKS = 12
_ROWS = 7


def _names_the_costliest(seed: int) -> bool:
    """Where nobody follows, a failure costs the others just what it owes them."""
    rng = np.random.default_rng(seed)
    ids = np.array([f"Bank {letter}" for letter in "ABCDEFGHIJKL"])
    is_link = (rng.random((_BANKS, _BANKS)) < 0.3) & ~np.eye(_BANKS, dtype=bool)
    claims = is_link * rng.lognormal(size=is_link.shape)
    lenders, borrowers = np.nonzero(claims)
    links = {"lender": ids[lenders], "borrower": ids[borrowers], "amount": claims[is_link]}
    nodes = {"id": ids, "capital": claims.max() * rng.uniform(2, 20, _BANKS)}
    dataset = Dataset(pd.DataFrame(links), pd.DataFrame(nodes))
    sentence = headline(Question({}, {"data": dataset}))
    return f"{ids[claims.sum(axis=0).argmax()]} would cost the others most" in sentence


def _offers_a_constant(seed: int, constant: float) -> bool:
    rng = np.random.default_rng(seed)
    ratios = np.linspace(8, 16, _ROWS) + rng.uniform(-0.5, 0.5, _ROWS)
    spreads = 1 + constant * (14.62 - ratios).clip(0) ** 3 + rng.normal(0, 0.05, _ROWS)
    table = pd.DataFrame({"ratio": ratios, "spread": spreads}).round(4).to_csv(index=False)
    fitted = Question({"spreads": table}).answer(FUNDING_COST).detail
    return fitted is not None and fitted.use is not None


TRIALS = [
    Trial("The headline names the costliest, where nothing spreads", _names_the_costliest, True),
    Trial("A funding-cost constant, from noise", lambda seed: _offers_a_constant(seed, 0)),
    Trial("A funding-cost constant of 0.002", lambda seed: _offers_a_constant(seed, 0.002), True),
]
