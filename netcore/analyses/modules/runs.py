"""The history of the modules, and the benchmark period, which several analyses share."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TypeVar

import numpy as np

from netcore.analyses import costs
from netcore.analyses.modules.searches import key_of, search_each, searched
from netcore.analyses.question import Question
from netcore.dataset import Dataset
from netcore.errors import InputError
from netcore.modules.history import History
from netcore.modules.map import ModuleMap, partitioned
from netcore.modules.search import has_infomap, require_infomap
from netcore.network import Network
from netcore.parameters import Text
from netcore.progress import Progress, silent
from netcore.provenance import Provenance

T = TypeVar("T")
BENCHMARK = Text("benchmark", "Benchmark period")


@dataclass(frozen=True)
class Filling:
    """The history is not complete: so many of its periods have been searched."""

    done: int
    periods: int

    def says(self, meanwhile: str) -> str:
        return f"Periods searched: {self.done:,} of {self.periods:,}. {meanwhile}"


def current(question: Question) -> ModuleMap:
    """The chosen period's map, which waits for no other."""
    return searched(question, network_in(question, question.network.period))


def history_of(question: Question) -> History:
    """The map of every period."""
    history = question.once(_whole_history)
    assert isinstance(history, History)
    return history


def history_if_ready(question: Question) -> History | Filling:
    """The same, but a page goes on while the periods are searched."""
    return question.once(_history_so_far if question.uses_jobs else _whole_history)


def history_or(question: Question, *maps: ModuleMap) -> tuple[History, Filling | None]:
    """The history in which to draw these maps. Until that is complete, it is of them alone."""
    history = history_if_ready(question) if len(question.dataset.periods) > 1 else None
    if isinstance(history, History):
        return history, None
    networks = [found.network for found in maps]
    partitions = search_each(question, networks, wait=True)
    slow = is_slow_to_tabulate(networks)
    alone = question.compute(_followed, networks, partitions, slow=slow)
    if history is None:
        return alone, None
    return alone, Filling(max(history.done, len(alone.maps)), history.periods)


def _whole_history(question: Question) -> History | Filling:
    return from_every_period(question, _followed, wait=True)


def _history_so_far(question: Question) -> History | Filling:
    return from_every_period(question, _followed, wait=False)


def from_every_period(
    question: Question, function: Callable[..., T], *arguments: object, wait: bool
) -> T | Filling:
    """`function(networks, partitions, *arguments)`, once every period has been searched."""
    require_infomap()
    periods = len(question.dataset.periods)
    networks = every_network(question, wait)
    if networks is None:
        return Filling(0, periods)
    partitions = search_each(question, networks, wait)
    if isinstance(partitions, int):
        return Filling(partitions, periods)
    ask = question.compute if wait else question.if_ready
    made = ask(function, networks, partitions, *arguments, slow=is_slow_to_tabulate(networks))
    return Filling(periods, periods) if made is None else made


def every_network(question: Question, wait: bool) -> list[Network] | None:
    """The banks of each period, in the chosen layer. None while a page goes on without them."""
    dataset = question.dataset
    layer = question.network.provenance.layer
    if len(dataset.periods) == 1 or not costs.is_slow(costs.networks(dataset)):
        return [network_in(question, period) for period in dataset.periods]
    ask = question.compute if wait else question.if_ready
    return ask(_networks, dataset, layer, slow=True)


def search_ahead(question: Question, every_period: bool) -> dict[str, np.ndarray]:
    """For the `shared` of a question that a job will ask, since that cannot reach the cache."""
    if not question.uses_jobs or not has_infomap():
        return {}
    networks = every_network(question, wait=True) if every_period else None
    if networks is None:
        latest = [previous_network(question), network_in(question, question.network.period)]
        networks = [network for network in latest if network is not None]
    search_each(question, networks, wait=True)
    return {key: question.shared[key] for key in (key_of(question, one) for one in networks)}


def _networks(dataset: Dataset, layer: str, progress: Progress = silent) -> list[Network]:
    networks = []
    for period in dataset.periods:
        progress(0, f"Reading the claims of {period}")
        networks.append(dataset.network(period, layer).interbank)
        _ = networks[-1].content_hash  # it travels with the network, and spares each request
    return networks


def is_slow_to_tabulate(networks: Sequence[Network]) -> bool:
    return costs.is_slow(sum(map(costs.module_tables, networks)))


def _followed(
    networks: Sequence[Network], partitions: Sequence[np.ndarray], progress: Progress = silent
) -> History:
    progress(0.99, "Following the modules through time")
    maps = map(partitioned, networks, partitions)
    return History({found.network.period: found for found in maps}).worked_out()


def network_in(question: Question, period: str) -> Network:
    """The chosen layer in another period."""
    return question.dataset.network(period, question.network.provenance.layer).interbank


def previous_network(question: Question) -> Network | None:
    """That of the period before the chosen one, if there is any."""
    periods = question.dataset.periods
    position = periods.index(question.network.period)
    if position == 0:
        return None
    return network_in(question, periods[position - 1])


def all_periods(question: Question) -> Provenance:
    """What figures from every period rest on."""
    return question.dataset.provenance_of(question.network.provenance.layer)


def benchmark_of(question: Question) -> str:
    """By default, the period whose largest module is largest, other than the chosen one."""
    return question.once(_benchmark)


def _benchmark(question: Question) -> str:
    period = ""
    if question[BENCHMARK]:
        try:
            period = network_in(question, question[BENCHMARK]).period
        except InputError as error:
            question.reject(error)
    question[BENCHMARK] = period or _most_concentrated(question)
    return question[BENCHMARK]


def _most_concentrated(question: Question) -> str:
    modules = history_of(question).table
    others = modules[modules["period"] != question.network.period]
    if others.empty:
        return question.network.period
    return others.loc[others["prestige_pct"].idxmax(), "period"]


def with_benchmark(question: Question) -> Provenance:
    """What the chosen period rests on, and whatever was assumed in the benchmark."""
    provenance = question.network.provenance
    benchmark = benchmark_of(question)
    if benchmark == provenance.period:
        return provenance
    assumptions = network_in(question, benchmark).provenance.assumptions
    return provenance.assuming(*(f"{words} in {benchmark}" for words in assumptions))
