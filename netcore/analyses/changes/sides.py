"""The two networks that are compared, and the settings under which both are measured."""

from dataclasses import dataclass, replace

import numpy as np

from netcore.analyses.cascade.runs import shock_of
from netcore.analyses.inputs import Inputs
from netcore.analyses.question import Question
from netcore.changes.measures import Standing, standing
from netcore.contagion.shock import Shock
from netcore.dataset import Dataset
from netcore.errors import InputError
from netcore.network import ASSUME_CAPITAL, Network
from netcore.parameters import Text
from netcore.provenance import Provenance, least_sure
from netcore.store import catalogue, versions

SINCE = Text("since", "Compared with", help="An earlier period. By default, the one before.")
SINCE_VERSION = Text(
    "since_version",
    "Earlier version",
    help="Compare with the same period in this version of a stored dataset.",
)
_MOST_VERSIONS = 20


def banks_of(whole: Network, assumed_capital: float | None, inputs: Inputs) -> Network:
    """Assumed capital is a share of all lending, so it is settled before outside names go."""
    if not whole.is_outside.any():
        return whole
    return inputs.banks_of(whole.assume_capital(assumed_capital))


@dataclass(frozen=True)
class Settings:
    """They are laid on each mixed network, so that assumed capital follows its lending."""

    shock: Shock
    inputs: Inputs
    assumed_capital: float | None

    def on(self, network: Network) -> Network:
        return self.inputs.on(network.assume_capital(self.assumed_capital))

    def measure(self, network: Network) -> Standing:
        return standing(self.on(network), self.shock)


@dataclass(frozen=True, eq=False)
class Sides:
    """The networks are as reported. `since` and `now` name them in a sentence."""

    before: Network
    after: Network
    since: str
    now: str
    settings: Settings

    @property
    def labels(self) -> dict[str, str]:
        return {**self.before.labels, **self.after.labels}

    @property
    def entries(self) -> list[str]:
        return _only_in(self.after, self.before)

    @property
    def exits(self) -> list[str]:
        return _only_in(self.before, self.after)

    @property
    def without_capital(self) -> list[str]:
        """The names of the sides in which no bank's capital is known."""
        named = {self.since: self.before, self.now: self.after}
        return [name for name, side in named.items() if not has_capital(self.settings.on(side))]

    def provenance(self, present: Provenance) -> Provenance:
        """What the present figures rest on, and whatever else the earlier ones do."""
        earlier = self.settings.on(self.before).provenance
        own = [words for words in earlier.assumptions if words not in present.assumptions]
        both = replace(present, quality=least_sure(present.quality, earlier.quality))
        return both.assuming(*(f"in {self.since}, {words}" for words in own))


def has_capital(network: Network) -> bool:
    return not np.isnan(network.capital).all()


def settings_of(question: Question) -> Settings:
    return Settings(shock_of(question), question.inputs, question[ASSUME_CAPITAL])


def earlier_periods(question: Question) -> tuple[str, ...]:
    periods = question.dataset.periods
    return periods[: periods.index(question.network.period)]


def earlier_versions(question: Question) -> dict[str, versions.Version]:
    """Those that hold the chosen period, by the start of their hash, the latest first."""
    dataset = question.dataset
    found: dict[str, versions.Version] = {}
    for version in _history_up_to(dataset)[:_MOST_VERSIONS]:
        if version.version == dataset.content_hash:
            continue
        state = versions.state_of(catalogue.folders()[dataset.name], version.number)
        if state and question.network.period in state.periods:
            found.setdefault(version.version[: versions.SHOWN_LENGTH], version)
    return found


def _history_up_to(dataset: Dataset) -> tuple[versions.Version, ...]:
    """Data that are read from a file have none, even under the name of a stored dataset."""
    if dataset.name not in catalogue.names():
        return ()
    history = versions.history(dataset.name)
    hashes = [version.version for version in history]
    if dataset.content_hash not in hashes:
        return ()
    return history[hashes.index(dataset.content_hash) :]


def sides_of(question: Question) -> Sides | None:
    """None if there is nothing earlier to compare with."""
    return question.once(_sides)


def _sides(question: Question) -> Sides | None:
    chosen = question.network.provenance
    after = banks_of(
        question.dataset.network(chosen.period, chosen.layer),
        question[ASSUME_CAPITAL],
        question.inputs,
    )
    if question[SINCE_VERSION]:
        try:
            return _against_a_version(question, after)
        except InputError as error:
            question.reject(error, "It was ignored.")
            question[SINCE_VERSION] = ""
    earlier = earlier_periods(question)
    if question[SINCE]:
        try:
            question[SINCE] = _earlier_period(question.dataset, question[SINCE], after.period)
        except InputError as error:
            question.reject(error, "It was ignored.")
            question[SINCE] = ""
    if not earlier:
        return None
    before = banks_of(
        question.dataset.network(question[SINCE] or earlier[-1], chosen.layer),
        question[ASSUME_CAPITAL],
        question.inputs,
    )
    return Sides(before, after, before.period, after.period, settings_of(question))


def _earlier_period(dataset: Dataset, wanted: str, period: str) -> str:
    since = dataset.network(wanted).period
    if dataset.periods.index(since) >= dataset.periods.index(period):
        raise InputError(
            f"The period to compare with must come before {period}, and {since} does not (--since)."
        )
    return since


def _against_a_version(question: Question, after: Network) -> Sides:
    dataset = question.dataset
    if not _history_up_to(dataset):
        raise InputError("Only a stored dataset has versions to compare with (--since-version).")
    found = versions.find(dataset.name, question[SINCE_VERSION])
    earlier = versions.load_version(found)
    short = found.version.version[: versions.SHOWN_LENGTH]
    name = f"version {short}"
    if not question[SINCE] and after.period not in earlier.periods:
        raise InputError(
            f"There is no {after.period} in {name}, whose latest period is {earlier.periods[-1]}."
        )
    if earlier.unit != dataset.unit:
        raise InputError(
            f"The amounts of {name} are in {earlier.unit or 'no stated unit'}, and these are in "
            f"{dataset.unit or 'no stated unit'}, so the two cannot be compared."
        )
    before = banks_of(
        earlier.network(question[SINCE] or after.period, after.provenance.layer),
        question[ASSUME_CAPITAL],
        question.inputs,
    )
    if before.period != after.period:
        name = f"{before.period} of {name}"
    question[SINCE_VERSION] = short
    return Sides(before, after, name, "this version", settings_of(question))


def _only_in(network: Network, other: Network) -> list[str]:
    """The largest first, by what they lend and borrow."""
    theirs = set(other.ids)
    order = np.argsort(-(network.lending + network.borrowing), kind="stable")
    return [network.ids[place] for place in order if network.ids[place] not in theirs]
