"""The fit that a question asks for, and its caveats. A change of level does not repeat it."""

from collections.abc import Callable
from typing import TypeVar

from netcore.analyses import costs
from netcore.analyses.question import Question
from netcore.errors import InputError
from netcore.markets import notes
from netcore.markets.fit import fit_markets
from netcore.markets.method import MarketMethod
from netcore.markets.network import LEVEL, MarketNetwork
from netcore.markets.record import WEAK_CD, Fit
from netcore.markets.series import VALUES, Series
from netcore.markets.topology import regions_of
from netcore.parameters import Text
from netcore.store.series import named_series
from netcore.words import count

T = TypeVar("T")
SERIES = Text("series", "Shares", "synthetic-returns")
REGION = Text("region", "Region", help="Only the links among its own banks.")
FIT_PARAMETERS = (SERIES, *MarketMethod.declared(), LEVEL)


def series_of(question: Question) -> Series:
    return question.once(_open)


def _open(question: Question) -> Series:
    return question.stored(SERIES, named_series)


def is_long(series: Series) -> bool:
    """Whether one fit needs a job."""
    return costs.is_slow(costs.market_fit(*series.values.shape))


def measured(
    question: Question,
    function: Callable[..., T],
    *arguments: object,
    graphs: float = 1,
    each: Callable[[costs.Size], float] = costs.structure,
) -> T:
    """`function(network, *arguments)`, which costs as much as `each` on so many such graphs."""
    network = network_of(question)
    seconds = graphs * each(costs.Size(len(network.nodes), 2 * len(network.edges)))
    return question.compute(function, network, *arguments, slow=costs.is_slow(seconds))


def fit_of(question: Question) -> Fit:
    return question.once(_fit)


def _fit(question: Question) -> Fit:
    series = series_of(question)
    method = MarketMethod.from_values(question.values)
    return question.compute(fit_markets, series, method, slow=is_long(series))


def network_of(question: Question) -> MarketNetwork:
    return question.once(_network)


def _network(question: Question) -> MarketNetwork:
    return MarketNetwork(fit_of(question), question[LEVEL])


def region_of(question: Question) -> str:
    """The one that is asked for, or "" for the whole network."""
    regions = regions_of(network_of(question).nodes)
    if question[REGION] and not regions:
        question.reject(InputError("No region is given for these banks."))
        question[REGION] = ""
    return question.choose(REGION, regions, "")


def cautions_of(question: Question) -> tuple[str, ...]:
    """Those of the caveats that could make the whole network mislead."""
    return (*read_otherwise(question), *notes.cautions(fit_of(question)))


def caveats_of(question: Question) -> tuple[str, ...]:
    """The cautions, then what was done to the series, then what was removed from them."""
    fit = fit_of(question)
    return (*cautions_of(question), *notes.remarks(fit), what_was_removed(fit))


def read_otherwise(question: Question) -> list[str]:
    series = series_of(question)
    read_as = series.read_as(question[VALUES])
    if read_as == series.unit:
        return []
    return [f"These figures were imported as {series.unit}, but are read here as {read_as}."]


def what_was_removed(fit: Fit) -> str:
    if fit.factors is None:
        return "Removed the averages."
    if fit.test == "paper":
        return f"Factors removed: {fit.factors}. {stopping_rule(fit)}"
    return f"Factors removed: {fit.factors}."


def stopping_rule(fit: Fit) -> str:
    """Where the paper's rule would stop, or why it does not."""
    rule = f"The paper's rule, to add factors until |CD| < {WEAK_CD},"
    if fit.paper_stops_at is not None:
        return f"{rule} would stop at {fit.paper_stops_at}."
    cd = fit.sequence["cd"]
    most = cd.index[-1]
    if not most:
        return f"{rule} is not met with no factor, where CD is {signed(cd[0], 1)}."
    words = (
        f"{rule} is not met with up to {count(most, 'factor')}: CD is {signed(cd[0], 1)} with "
        f"none, and {signed(cd[most], 1)} with {most}."
    )
    if cd.min() < 0:
        words += (
            " Removing components forces the residuals to offset each other, which pulls CD "
            f"towards −√(T/2) = −{(fit.days / 2) ** 0.5:.0f}, and not towards zero."
        )
    return words


def signed(value: float, digits: int = 0) -> str:
    """With a true minus sign."""
    return f"{value:,.{digits}f}".replace("-", "−")
