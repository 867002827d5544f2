"""In random networks, do more links spread a shock or dilute it?"""

from dataclasses import replace
from functools import partial

import pandas as pd

from netcore.analyses import costs
from netcore.analyses.answer import Answer, Column, Picture, Table
from netcore.analyses.question import Analysis, Question
from netcore.crises.simulation import LINK_PROBABILITIES, by_centrality, simulate
from netcore.crises.system import DRAWS, NET_WORTH, Simulation
from netcore.errors import listed
from netcore.parameters import Number
from netcore.progress import Progress, silent
from netcore.provenance import Provenance
from netcore.words import count, number

PAPER_DRAWS = 1000
QUICK_DRAWS = replace(DRAWS, default=10)
"""Three levels of net worth at 10 draws are as much work as one at 30."""
SECOND_LEVEL = Number(
    "net_worth_2", "Net worth, line 2", 0.02, low=0, high=NET_WORTH.high, step=0.001
)
THIRD_LEVEL = replace(
    SECOND_LEVEL,
    name="net_worth_3",
    label="Net worth, line 3",
    default=0.04,
    help="Other levels of net worth; 0 leaves one out.",
)
LINK_PROBABILITY = Number(
    "link_probability",
    "Link probability",
    0.05,
    "For the chart of centrality.",
    low=0.005,
    high=1,
    step=0.005,
)
WORKERS = Number(
    "workers",
    "Processes to share the work",
    2,
    "The result does not depend on it.",
    low=1,
    high=64,
    whole=True,
)
_SOURCE = Provenance("Simulated networks", "synthetic")
_COUNTED = "That counts the shocked node."
_TITLE = "Failures per shock"
_COLUMNS = {
    "link_probability": Column("Link probability", digits=3),
    "mean_failures": Column("Failures, mean"),
    "median_failures": Column("Failures, median"),
    "min_failures": Column("Failures, least"),
    "max_failures": Column("Failures, most"),
}
_READ = (
    "Each node's external assets are hit in turn. A line is the median over the draws of the share "
    "of nodes that fail, the shocked one included."
)


def _failures(question: Question) -> Answer[None]:
    settings = Simulation.from_values(question.values)
    levels = (settings.net_worth,)
    rows = question.compute(
        at_levels, settings, levels, question[WORKERS], slow=is_slow(settings)
    ).droplevel("net_worth")
    return Answer(
        _sentence(rows["mean_failures"], settings),
        _SOURCE,
        None,
        tables={"simulation": Table(_TITLE, rows, _COLUMNS, read=_READ)},
        caveats=_caveats(settings),
    )


def _compared(question: Question) -> Answer[float]:
    """The detail is where the dataset's own density lies on the axis."""
    settings = Simulation.from_values(question.values | {DRAWS.name: question[QUICK_DRAWS]})
    asked = (settings.net_worth, question[SECOND_LEVEL], question[THIRD_LEVEL])
    levels = tuple(dict.fromkeys(level for level in asked if level))
    slow = is_slow(settings, len(levels) * len(LINK_PROBABILITIES))
    rows = question.compute(at_levels, settings, levels, slow=slow)
    columns = {"net_worth": Column("Net worth", digits=3)} | _COLUMNS

    size = len(question.network)
    density = question.network.claims.nnz / max(size * (size - 1), 1)
    failures = rows[["median_failures", "min_failures", "max_failures"]]
    frequency = Picture(
        "Crisis frequency against link probability",
        100 * failures / settings.nodes,
        axis="Nodes that fail (%)",
        read=_READ,
        note=_density_note(question.dataset.name, density),
    )
    return Answer(
        _sentence(rows.loc[settings.net_worth, "mean_failures"], settings),
        _SOURCE,
        max(density, min(LINK_PROBABILITIES)),
        tables={"simulation": Table(_TITLE, rows.reset_index(), columns, read=_READ)},
        pictures={"frequency": frequency, "centrality": _own_risk(question, settings)},
        caveats=_caveats(settings),
    )


def at_levels(
    settings: Simulation, levels: tuple[float, ...], workers: int = 1, progress: Progress = silent
) -> pd.DataFrame:
    """`simulate` at each level of net worth."""
    tables: dict[float, pd.DataFrame] = {}

    def overall(done: float, words: str) -> None:
        progress((len(tables) + done) / len(levels), words)

    for level in levels:
        at_level = replace(settings, net_worth=level)
        tables[level] = simulate(at_level, workers=workers, progress=overall)
    return pd.concat(tables, names=["net_worth"])


def is_slow(settings: Simulation, probabilities: int = len(LINK_PROBABILITIES)) -> bool:
    """Whether it needs a job."""
    return costs.is_slow(costs.simulated_networks(settings.draws * probabilities, settings.nodes))


def _sentence(failures: pd.Series, settings: Simulation) -> str:
    most = failures.max()
    if most == 0:
        return "In simulated networks, this shock fails no node, at any link probability."
    harm = f"fails {number(most)} of {settings.nodes}"
    if number(most) == number(failures.min()):
        return f"In simulated networks, a shock {harm}, at every link probability. {_COUNTED}"
    peaks = [f"{probability:g}" for probability in failures.index[failures == most]]
    if len(peaks) == 1:
        where = f"a link probability of {peaks[0]}"
    else:
        where = f"link probabilities of {listed(peaks, 3)}"
    return (
        f"In simulated networks with net worth of {100 * settings.net_worth:g}%, a shock did most "
        f"harm at {where}, where it {harm} on average. "
        f"With every link present, it fails {number(failures.iloc[-1])}. {_COUNTED}"
    )


def _caveats(settings: Simulation) -> tuple[str, ...]:
    if settings.draws >= PAPER_DRAWS:
        return ()
    networks = count(settings.draws, "random network")
    return (
        f"From {networks} at each link probability; the paper draws {PAPER_DRAWS:,}. With so "
        "few, another seed may move the peak.",
    )


def _density_note(dataset: str, density: float) -> str:
    note = f"Synthetic networks. The dotted line is the density of {dataset}, {number(density)}"
    if density < min(LINK_PROBABILITIES):
        note += ", at the edge of the axis"
    return f"{note}."


def _own_risk(question: Question, settings: Simulation) -> Picture:
    probability = question[LINK_PROBABILITY]
    slow = is_slow(settings, probabilities=1)
    return Picture(
        "A node's own risk",
        partial(question.compute, by_centrality, settings, probability, slow=slow),
        axis="Fails when another is shocked (%)",
        read="Nodes are sorted into tenths by their upstream, and by their downstream, centrality.",
        note=f"Synthetic networks, at a link probability of {probability:g}.",
    )


FAILURES = Analysis("simulated-failures", _failures, (*Simulation.declared(), WORKERS), of="")
_SETTINGS = [parameter for parameter in Simulation.declared() if parameter != DRAWS]
NET_WORTHS = Analysis(
    "simulation",
    _compared,
    (*_SETTINGS, QUICK_DRAWS, SECOND_LEVEL, THIRD_LEVEL, LINK_PROBABILITY),
    of="",
)
