"""What a finding must own up to where capital is unknown or assumed.

A bank with no capital figure never fails in any model, which is not to say that it is safe.
"""

from collections.abc import Callable
from dataclasses import replace
from functools import wraps

import numpy as np

from netcore.analyses.answer import Answer, Detail
from netcore.analyses.question import LAYER, PERIOD, Question
from netcore.network import ASSUME_CAPITAL, Network
from netcore.words import count, noun


def is_unjudged(network: Network) -> np.ndarray:
    return np.isnan(network.capital) & network.is_bank


def but_unjudged(network: Network) -> str:
    """The last clause of a finding, so that it cannot be quoted without; "" if all is known."""
    words = unjudged(network)
    return f", but {words}" if words else ""


def unjudged(network: Network) -> str:
    if not (unknown := is_unjudged(network).sum()):
        return ""
    every = count(network.is_bank.sum(), noun(network))
    return f"{unknown:,} of {every} cannot be judged, for want of a capital figure"


def assumed_sentence(question: Question) -> str:
    """Empty unless the assumption filled a gap."""
    if not question[ASSUME_CAPITAL]:
        return ""
    network = question.whole
    as_given = question.dataset.network(question[PERIOD], question[LAYER])
    filled = (np.isnan(as_given.capital) & ~np.isnan(network.capital)).sum()
    if not filled:
        return ""
    whose = "" if filled == network.bank_count else f" for {count(filled, noun(network))}"
    return f"This rests on assumed capital{whose}."


def resting_on_capital(
    work: Callable[[Question], Answer[Detail]],
) -> Callable[[Question], Answer[Detail]]:
    """Make an analysis's sentence end by saying, once, that capital was assumed."""

    @wraps(work)
    def owning_up(question: Question) -> Answer[Detail]:
        answer = work(question)
        if not (assumed := assumed_sentence(question)):
            return answer
        # A sentence that is built on another's may have it already.
        finding = answer.sentence.replace(f" {assumed}", "")
        return replace(answer, sentence=f"{finding} {assumed}")

    return owning_up
