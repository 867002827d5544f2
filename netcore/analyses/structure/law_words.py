"""What may be said of the fitted laws and of the tails, and no more."""

import numpy as np
import pandas as pd

from netcore.errors import listed
from netcore.structure.goodness import LEVEL, STRICT_LEVEL, Contest
from netcore.structure.power_law import Tail
from netcore.structure.tail_rivals import FEWEST_IN_TAIL, Rivalry
from netcore.words import amount, number

TAIL_REJECTED_BELOW = 0.1
"""Clauset, Shalizi and Newman's level."""
_IN_A_SENTENCE = {
    "Lognormal": "lognormal",
    "Weibull": "Weibull",
    "Minimum extreme value": "minimum extreme value",
    "Normal-Laplace": "normal-Laplace",
    "Double Pareto-lognormal": "double Pareto-lognormal",
}


def of_laws(contest: Contest, things: str) -> str:
    """`things` is what the values are, such as "exposures"."""
    values = f"the {contest.size:,} {things}"
    laws = listed(_IN_A_SENTENCE[name] for name in contest.standing)
    if not contest.standing:
        return f"None of the five laws fits {values}."
    if len(contest.standing) > 1:
        return f"The {laws} laws cannot be told apart on {values}."
    if not contest.winner:
        return f"Only the {laws} law is not rejected, but {values} are too few to establish it."
    p_value = contest.table.set_index("distribution").at[contest.winner, "p_value"]
    roughly = f", but only roughly (p = {p_value:.3f})" if p_value < LEVEL else ""
    return f"Of five laws, the {laws} fits {values} best{roughly}."


def of_tail(tail: Tail, rivalry: Rivalry, p_value: float, unit: str) -> str:
    start = f"From {amount(tail.low, unit)} up"
    if rivalry.lognormal_wins:
        return f"{start}, a lognormal fits better than a power law."
    if not rivalry.long_enough:
        return "The upper tail is too short to tell a power law from a lognormal."
    if not rivalry.power_law_wins:
        return "The upper tail does not tell a power law from a lognormal."
    closer = (
        f"{start}, the tail is closer to a power law, with exponent {tail.exponent:.2f}, than to "
        "a lognormal"
    )
    if p_value < TAIL_REJECTED_BELOW:
        return f"{closer}, though an exact power law is rejected."
    return f"{closer}."


def law_verdict(p_value: float) -> str:
    if p_value < STRICT_LEVEL:
        return f"Rejected at {STRICT_LEVEL:.0%}"
    return f"Rejected at {LEVEL:.0%}" if p_value < LEVEL else "Not rejected"


def tail_verdicts(tails: pd.DataFrame, rivalry: Rivalry | None) -> list[str]:
    """For each row. The first is the upper tail, which alone has a rival."""
    rivalries = [rivalry, None]
    rows = zip(tails["size"], tails["p_value"], rivalries, strict=False)
    return [_tail_verdict(*row) for row in rows]


def _tail_verdict(size: int, p_value: float, rivalry: Rivalry | None) -> str:
    if np.isnan(p_value):
        return "Not tested"
    if p_value < TAIL_REJECTED_BELOW:
        return "Rejected"
    if rivalry and rivalry.lognormal_wins:
        return "A lognormal fits better"
    if size < FEWEST_IN_TAIL or (rivalry and not rivalry.long_enough):
        return "Too short to tell"
    if rivalry is None:
        return "Not rejected"
    return "Beats a lognormal" if rivalry.power_law_wins else "A lognormal fits as well"


def extent(rivalry: Rivalry) -> str:
    return (
        f"The tail has {rivalry.size:,} values, of which the largest is {number(rivalry.span)} "
        "times the least."
    )
