"""What an analysis says when the data lack what it needs, and the ways to go on."""

from collections.abc import Mapping
from dataclasses import dataclass

from netcore.dataset import Dataset
from netcore.errors import MissingDataError
from netcore.network import Network

PERIODS = "periods"
"""Among an analysis's needs, more than one period."""


@dataclass(frozen=True)
class Offer:
    """A way on in one click: what it is called, and the values that it sets."""

    label: str
    values: Mapping[str, object]


class AbsentError(MissingDataError):
    """The chosen period lacks the bank that was asked for. `period` is the nearest that has it."""

    def __init__(self, message: str, period: str = "") -> None:
        super().__init__(message)
        self.period = period


ASSUME_USUAL_CAPITAL = Offer("Assume capital is 10% of lending", {"assume_capital": 10})
ASSUME_USUAL_RATIO = Offer("Assume a capital ratio of 12%", {"assume_ratio": 12})
_ASSUMPTIONS = {
    "capital": ASSUME_USUAL_CAPITAL,
    "rwa": ASSUME_USUAL_RATIO,
}
# A page drops the flag in brackets, and offers a button.
_ADVICE = {
    "capital": "Add it to the data, or assume a percentage of lending (--assume-capital 10).",
    "tier1": "Add a column 'Tier 1' to the banks' figures, and import them again.",
    PERIODS: "Add a quarter on the Data page, or try a bundled dataset.",
}
_WITHOUT = {
    "fails_below": Offer("Run without the minimum", {"fails_below": ""}),
    "losses": Offer("Run without the losses", {"losses": ""}),
}
_BUNDLED_WITH = {"capital": "imf-2007", "rwa": "chile-2010", "tier1": "chile-2010"}


def require(need: str, dataset: Dataset, network: Network) -> None:
    if need != PERIODS:
        network.require(need)
    elif len(dataset.periods) < 2:
        words = "This dataset has one period, so there is no history to follow."
        raise MissingDataError(words, PERIODS)


def with_way_on(error: MissingDataError) -> MissingDataError:
    advice = _ADVICE.get(error.column, "")
    if advice in str(error):
        return error
    return MissingDataError(f"{error} {advice}", error.column)


def heading_of(error: MissingDataError) -> str:
    if isinstance(error, AbsentError):
        return "It is not in this period"
    if error.column == PERIODS:
        return "This needs several periods"
    return "This needs data that is not here"


def offers_for(error: MissingDataError, data: str) -> list[Offer]:
    """An assumption that fills the gap, if there is one; then bundled data that have no gap."""
    if isinstance(error, AbsentError):
        return [Offer(f"Show {error.period}", {"period": error.period})]
    if error.column in _WITHOUT:
        return [_WITHOUT[error.column]]
    offers = [_ASSUMPTIONS[error.column]] if error.column in _ASSUMPTIONS else []
    other = _BUNDLED_WITH.get(error.column, "synthetic-banks")
    if other != data:
        what = "24 quarters" if error.column == PERIODS else "it"
        offers.append(Offer(f"Open {other}, which has {what}", {"data": other}))
    return offers
