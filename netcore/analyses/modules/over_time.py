"""How have the modules changed? The paper's Charts 1, 6 and 7."""

from dataclasses import dataclass

import pandas as pd

from netcore.analyses import costs
from netcore.analyses.answer import Answer, Picture
from netcore.analyses.modules.held import peak_sentence
from netcore.analyses.modules.runs import BENCHMARK, all_periods, benchmark_of, history_of
from netcore.analyses.modules.verdict import with_doubt
from netcore.analyses.modules.wording import who_changed
from netcore.analyses.question import Analysis, Question
from netcore.analyses.refusals import PERIODS
from netcore.modules.history import History
from netcore.parameters import SEED

_MOST_LINES = 5
_DOTTED = "A dotted line marks a period in which a lender starts or stops reporting."


@dataclass(frozen=True)
class Timeline:
    """`names` is what to call each anchor, and `marks` says how a period's lenders changed."""

    history: History
    names: dict[str, str]
    marks: dict[str, str]


def _work(question: Question) -> Answer[Timeline]:
    history = history_of(question)
    benchmark = benchmark_of(question)
    provenance = all_periods(question)
    slow = costs.is_slow(costs.networks(question.dataset))
    exit_pct = question.compute(History.held_fixed, history, benchmark, slow=slow)
    marks = {period: who_changed(change) for period, change in history.lender_changes.items()}
    timeline = Timeline(history, _names(history), marks)
    return Answer(
        with_doubt(question, peak_sentence(exit_pct, benchmark), history.maps[benchmark]),
        provenance,
        timeline,
        pictures={
            "alluvial": _streams(timeline, provenance.in_shares),
            **_lines(timeline, exit_pct, benchmark),
        },
        caveats=tuple(f"{benchmark}: {note}" for note in history.maps[benchmark].notes),
    )


OVER_TIME = Analysis("modules-over-time", _work, (BENCHMARK, SEED), needs=(PERIODS,))


def _names(history: History) -> dict[str, str]:
    latest: dict[str, str] = {}
    for found in history.maps.values():
        latest |= found.network.labels
    return {anchor: latest.get(anchor, anchor) for anchor in history.table["anchor"].unique()}


def _streams(timeline: Timeline, in_shares: bool) -> Picture:
    note = "Modules are named for their most prestigious member."
    if timeline.marks:
        note += " ▾ A lender starts or stops reporting."
    if in_shares:
        note += " Growth cannot be shown, since amounts are shares."
    return Picture(
        "Modules merging and splitting",
        read="Each column is a period, and a block's height is a module's prestige. A band that "
        "changes colour is a member that moves. Periods are evenly spaced here, whatever their "
        "dates.",
        note=note,
    )


def _lines(timeline: Timeline, exit_pct: pd.Series, benchmark: str) -> dict[str, Picture]:
    """Each has a row for each period, and a column for each line."""
    history = timeline.history
    note = _DOTTED if timeline.marks else ""
    by_module = history.by_period("anchor", "exit_pct")[history.leading_anchors(_MOST_LINES)]
    by_rank = history.by_period("rank", "prestige_pct").iloc[:, :_MOST_LINES]
    lines = {
        "fixed": Picture(
            f"Exit flow under the modules of {benchmark}",
            exit_pct.to_frame("Total exit flow"),
            axis="Total exit flow (%)",
            read="One period's modules are drawn on every period's claims. A rise means that "
            "stress escapes them more easily.",
            note=note,
        ),
        "exits": Picture(
            "Exit flow by module",
            by_module.rename(columns=timeline.names),
            axis="Exit flow (%)",
            read="A module is named for its most prestigious member. A gap is a period in which "
            "that member is inside another module.",
            note=note,
        ),
        "ranks": Picture(
            "Prestige by rank",
            by_rank.add_prefix("Rank "),
            axis="Prestige (%)",
            read="The prestige of each period's largest module, its second largest, and so on.",
            note=note,
        ),
    }
    growth_pct = history.growth()
    if len(growth_pct):
        lines["growth"] = Picture(
            "Growth of all claims",
            growth_pct.reindex(list(history.maps)).to_frame("Growth"),
            axis="Percent a year",
            read="From the latest period that ended at least a year before.",
            note=note,
        )
    return lines
