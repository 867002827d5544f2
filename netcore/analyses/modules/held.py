"""How much stress leaves each module of a benchmark period, on other periods' claims?"""

import pandas as pd

from netcore.analyses.answer import Answer, Table
from netcore.analyses.leaders import highest
from netcore.analyses.modules.caveats import lenders_in_period, lenders_over_time
from netcore.analyses.modules.runs import (
    BENCHMARK,
    all_periods,
    benchmark_of,
    network_in,
    with_benchmark,
)
from netcore.analyses.modules.searches import searched
from netcore.analyses.modules.verdict import with_doubt
from netcore.analyses.modules.wording import NO_LINKS, SUMMARY, nothing_to_hold
from netcore.analyses.question import PERIOD, Analysis, Question
from netcore.modules.history import History
from netcore.parameters import SEED
from netcore.periods import UNDATED
from netcore.words import percent


def _work(question: Question) -> Answer[None]:
    """For the period that was asked for, or else for all."""
    benchmark = benchmark_of(question)
    partition = searched(question, network_in(question, benchmark))
    periods = [question.network.period] if question.given(PERIOD) else question.dataset.periods
    held = {period: partition.on(network_in(question, period)) for period in periods}
    exit_pct = History(held | {benchmark: partition}).held_fixed(benchmark)
    if question.given(PERIOD):
        sentence = _against(exit_pct, benchmark, question.network.period)
        provenance = with_benchmark(question)
        lenders = lenders_in_period(question)
    else:
        sentence = peak_sentence(exit_pct, benchmark)
        provenance = all_periods(question)
        lenders = lenders_over_time(History(held))
    rows = pd.concat([found.summary for found in held.values()])
    return Answer(
        with_doubt(question, sentence, partition),
        provenance,
        None,
        tables={"summary": Table(f"The modules of {benchmark}, held fixed", rows, SUMMARY)},
        caveats=tuple(f"{benchmark}: {note}" for note in partition.notes) + lenders,
    )


HELD = Analysis("modules-held-fixed", _work, (BENCHMARK, SEED))


def peak_sentence(exit_pct: pd.Series, benchmark: str) -> str:
    """From each period's total exit flow, which is NaN where there are no links."""
    if pd.isna(exit_pct[benchmark]):
        return nothing_to_hold(benchmark)
    if not exit_pct.any() and benchmark != UNDATED:
        return f"With the modules of {benchmark} held fixed, no stress ever crosses their borders."
    then = _at_benchmark(exit_pct, benchmark)
    known = exit_pct.dropna()
    if len(known) == 1:
        return then
    if known.map(percent).nunique() == 1:
        return f"{then} It is the same in every period with links."
    top = highest(known)
    if top.is_tie:
        return f"{then} {top.names()} tie for the highest, {percent(top.value)}."
    return f"{then} It peaks at {percent(top.value)} in {top.names()}."


def _against(exit_pct: pd.Series, benchmark: str, period: str) -> str:
    if pd.isna(exit_pct[benchmark]):
        return nothing_to_hold(benchmark)
    if pd.isna(exit_pct[period]):
        return NO_LINKS
    if period == benchmark:
        return _at_benchmark(exit_pct, benchmark)
    return f"{_at_benchmark(exit_pct, benchmark)} In {period} it is {percent(exit_pct[period])}."


def _at_benchmark(exit_pct: pd.Series, benchmark: str) -> str:
    if benchmark == UNDATED:
        return f"{percent(exit_pct[benchmark])} of the stress crosses the modules' borders."
    return (
        f"With the modules of {benchmark} held fixed, {percent(exit_pct[benchmark])} of the stress "
        "crosses their borders then."
    )
