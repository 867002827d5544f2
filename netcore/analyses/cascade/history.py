"""When was contagion at its worst? Hazard and induced failures, period by period."""

import pandas as pd

from netcore.analyses.answer import Answer, Column, Picture, Table
from netcore.analyses.cascade.rankings import HAZARD_COLUMNS
from netcore.analyses.cascade.runs import shock_of
from netcore.analyses.inputs import INPUTS
from netcore.analyses.question import LAYER, Analysis, Question
from netcore.analyses.refusals import PERIODS
from netcore.contagion.cascade import model_of
from netcore.contagion.history import cascade_history
from netcore.contagion.shock import Shock
from netcore.errors import MissingDataError, listed
from netcore.network import ASSUME_CAPITAL
from netcore.parameters import Texts
from netcore.words import count

FOLLOW = Texts("follow", "Follow over time", help="By default, those with the highest figures.")
MEASURES = ("induced_failures", "absolute_hazard")
_MOST_LINES = 5
_MOST_ROWS = 25
_READ = (
    "Each period is run on its own, with every node as the trigger in turn. A gap is a period "
    "that lacks the node."
)


def _work(question: Question) -> Answer[None]:
    dataset = question.dataset
    network = question.network
    shock = shock_of(question)
    slow = len(dataset.periods) * (len(network) + 300) ** 2 > 8e6
    rows = question.compute(
        cascade_history, dataset, shock, question[LAYER], question[ASSUME_CAPITAL], slow=slow
    )
    if rows.empty:
        raise MissingDataError("Capital is not known for any node in any period.", "capital")
    pictures: dict[str, Picture] = {}
    for measure in MEASURES:
        pictures |= _pictures(question, rows, measure)
    table = Table(
        "Every period",
        rows.iloc[::-1],
        {"period": Column("Period"), **HAZARD_COLUMNS},
        read="The hazard table of each period, the latest first.",
    )
    return Answer(
        _sentence(rows),
        model_of(network, shock).provenance,
        None,
        tables={"history": table},
        pictures=pictures,
        caveats=_periods_left_out(dataset.periods, rows),
    )


HISTORY = Analysis("cascade-history", _work, (*Shock.declared(), *INPUTS, FOLLOW), needs=(PERIODS,))


def _sentence(rows: pd.DataFrame) -> str:
    totals = rows.groupby("period", sort=False)["induced_failures"].sum()
    if not totals.any():
        return "In no period does a single failure bring down another."
    return (
        f"Contagion peaks in {totals.idxmax()}, with {count(totals.max(), 'induced failure')} over "
        f"all triggers. In {totals.index[-1]} there are {totals.iloc[-1]:,}."
    )


def _periods_left_out(periods: tuple[str, ...], rows: pd.DataFrame) -> tuple[str, ...]:
    run = set(rows["period"])
    missing = [period for period in periods if period not in run]
    if not missing:
        return ()
    return (f"No capital is known in {listed(missing, 4)}, so no cascade was run there.",)


def _pictures(question: Question, rows: pd.DataFrame, measure: str) -> dict[str, Picture]:
    """Lines, which are periods by names; and a map, which is names by periods."""
    names = rows.groupby("id")["name"].last().to_dict() | dict(question.network.labels)
    wide = rows.pivot(index="period", columns="id", values=measure)
    wide = wide.reindex(rows["period"].unique())
    order = wide.sum().sort_values(ascending=False, kind="stable").index
    followed = list(question.nodes(FOLLOW) or order[:_MOST_LINES])
    label = HAZARD_COLUMNS[measure].label
    lines = Picture(
        f"{label} over time",
        wide.reindex(columns=followed).rename(columns=names),
        axis=label,
        read=_READ,
    )
    cells = Picture(
        f"{label}, by node and period",
        wide[order[:_MOST_ROWS]].rename(columns=names).T,
        axis=label,
        read=_READ,
        note=f"The top {_MOST_ROWS} of {len(order):,}." if len(order) > _MOST_ROWS else "",
    )
    return {f"{measure}-lines": lines, f"{measure}-map": cells}
