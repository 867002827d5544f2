"""The searches and the benchmark period that several analyses share."""

from netcore.analyses.question import Question, is_large
from netcore.errors import InputError
from netcore.modules.history import History, module_history
from netcore.modules.map import ModuleMap, module_map
from netcore.network import Network
from netcore.parameters import SEED, Text
from netcore.progress import Progress, silent
from netcore.provenance import Provenance

BENCHMARK = Text("benchmark", "Benchmark period")
_QUICK_PERIODS = 12
_QUICK_EXPOSURES = 6000


def searched(question: Question, network: Network) -> ModuleMap:
    """The map of one network, for an answer that needs no other period."""
    return question.compute(_search, network, question[SEED], slow=is_large(network))


def is_searched(question: Question, network: Network) -> bool:
    """Whether `searched` can answer at once. If not, a page goes on while it works."""
    return question.if_ready(_search, network, question[SEED], slow=is_large(network)) is not None


def _search(network: Network, seed: int, progress: Progress = silent) -> ModuleMap:
    progress(0, "Searching for the modules")
    return module_map(network, seed=seed)


def history_of(question: Question) -> History:
    """The map of every period."""
    return question.once(_history)


def _history(question: Question) -> History:
    dataset = question.dataset
    layer = question.network.provenance.layer
    slow = len(dataset.periods) > _QUICK_PERIODS or len(dataset.exposures) > _QUICK_EXPOSURES
    return question.compute(module_history, dataset, layer, question[SEED], slow=slow)


def current(question: Question) -> ModuleMap:
    """The chosen period's map, out of the history."""
    return history_of(question).maps[question.network.period]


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
