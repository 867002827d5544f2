"""Which of the balance-sheet model's own assumptions fails banks before any trigger?"""

from dataclasses import dataclass, replace

import numpy as np

from netcore.analyses import costs
from netcore.analyses.question import Question
from netcore.analyses.refusals import Offer
from netcore.contagion.balance_sheet import BalanceSheet
from netcore.contagion.sheet_parameters import FAIR_VALUE_LOSS, MINIMUM
from netcore.contagion.stress import stress
from netcore.network import Network

_BASEL_CET1 = 4.5
TITLE = "The model's own assumptions fail banks before any trigger"


@dataclass(frozen=True)
class Blame:
    """`sentence` is empty, and there are no `offers`, unless an assumption fails somebody."""

    sentence: str = ""
    offers: tuple[Offer, ...] = ()


def blame(question: Question) -> Blame:
    """Only for a question that the balance-sheet model can answer."""
    return question.once(_blame)


def _blame(question: Question) -> Blame:
    network = question.network
    slow = costs.is_slow(3 * costs.stresses(network, triggers=1))
    return question.compute(_tried, network, BalanceSheet.from_values(question.values), slow=slow)


def _tried(network: Network, settings: BalanceSheet) -> Blame:
    """Each is eased alone, and is named only if fewer then fail."""
    fallen = _fallen(network, settings)
    if not fallen:
        return Blame()
    parts = []
    offers = []
    if (still := _fallen(network, replace(settings, fair_value_loss=0))) < fallen:
        parts.append(f"{_fair_value(network, settings)}: without that, {_fail(still)}")
        offers.append(Offer("Run without the fair-value loss", {FAIR_VALUE_LOSS.name: 0}))
    lower = min(settings.minimum, _BASEL_CET1)
    if (still := _fallen(network, replace(settings, minimum=lower))) < fallen:
        parts.append(f"a minimum ratio of {settings.minimum:g}%: at {lower:g}%, {_fail(still)}")
        offers.append(Offer(f"Lower the minimum to {lower:g}%", {MINIMUM.name: lower}))
    if not parts:
        return Blame()
    return Blame(f"The model assumes {'. It also assumes '.join(parts)}.", tuple(offers))


def _fallen(network: Network, settings: BalanceSheet) -> int:
    return len(stress(network, settings, ()).fails_anyway)


def _fair_value(network: Network, settings: BalanceSheet) -> str:
    words = f"that each bank loses {100 * settings.fair_value_loss:g}% of its assets at fair value"
    if np.isnan(network.column("fair_value_assets")).all():
        words += f", taken to be {100 * settings.fair_value_share:g}% of all its assets"
    return words


def _fail(still: int) -> str:
    return f"{still or 'none'} {'fail' if still > 1 else 'fails'} with no trigger"
