"""How does this period's map differ from a benchmark's? The paper's Chart 8."""

from dataclasses import dataclass

from netcore.analyses.answer import Answer
from netcore.analyses.modules.discs import discs
from netcore.analyses.modules.runs import (
    BENCHMARK,
    Filling,
    benchmark_of,
    current,
    history_or,
    network_in,
    with_benchmark,
)
from netcore.analyses.modules.searches import searched
from netcore.analyses.modules.verdict import modules_sentence
from netcore.analyses.modules.wording import nothing_to_hold
from netcore.analyses.question import Analysis, Question
from netcore.analyses.refusals import PERIODS
from netcore.modules.history import History
from netcore.modules.map import ModuleMap
from netcore.parameters import SEED, Flag

HOLD = Flag(
    "hold",
    "Hold the benchmark's modules fixed",
    False,
    "Draws them on this period's claims, so that the exit flows can be compared.",
)
_NOT_COMPARABLE = (
    "Exit flows of different partitions cannot be compared. Hold the benchmark's modules fixed to "
    "compare them."
)


@dataclass(frozen=True)
class Compared:
    """`maps` has the map behind each picture."""

    history: History
    maps: dict[str, ModuleMap]
    filling: Filling | None = None


def _work(question: Question) -> Answer[Compared]:
    period = question.network.period
    benchmark = benchmark_of(question)
    first = searched(question, network_in(question, benchmark))
    sentence = modules_sentence(question, current(question))
    history, filling = history_or(question, first, current(question))
    caveats = []
    if question[HOLD]:
        second = first.on(question.network)
        title = f"The modules of {benchmark}, drawn on {period}"
        if not first.network.claims.nnz:
            caveats.append(nothing_to_hold(benchmark))
    else:
        second = current(question)
        title = f"Modules in {period}"
        caveats.append(_NOT_COMPARABLE)
    return Answer(
        sentence,
        with_benchmark(question),
        Compared(history, {"first": first, "second": second}, filling),
        pictures={
            "first": discs(f"Modules in {benchmark}", history, first),
            "second": discs(title, history, second),
        },
        caveats=tuple(caveats),
    )


COMPARISON = Analysis("modules-comparison", _work, (BENCHMARK, HOLD, SEED), needs=(PERIODS,))
