"""Which modules were there, and when did their members change? The paper's Tables 1 and 2."""

import pandas as pd

from netcore.analyses import costs
from netcore.analyses.answer import Answer, Column, Rows, Table
from netcore.analyses.modules.caveats import lenders_in_period, lenders_over_time, notes_by_period
from netcore.analyses.modules.runs import (
    all_periods,
    current,
    history_of,
    previous_network,
)
from netcore.analyses.modules.searches import searched
from netcore.analyses.modules.verdict import modules_sentence
from netcore.analyses.modules.wording import RANKED, READ, SUMMARY, who_changed
from netcore.analyses.question import Analysis, Question
from netcore.modules.history import History
from netcore.modules.map import ModuleMap
from netcore.parameters import SEED

_HISTORY = {
    "period": Column("Period"),
    **RANKED,
    "codelength_bits": Column("Codelength", "bits", 3),
}
_CHANGES = {
    "period": Column("Period"),
    "modules": Column("Modules of several members"),
    "formed": Column("Formed"),
    "ended": Column("Ended"),
    "reporting": Column("Lenders that report"),
}


def _every_period(question: Question) -> Answer[None]:
    history = history_of(question)
    title = "Every module of every period"
    slow = costs.is_slow(costs.cells(100 * len(history.maps) + len(history.table)))
    tables = {
        "changes": _changes_table(lambda: question.compute(_changes, history, slow=slow)),
        "history": Table(title, lambda: _latest_first(history), _HISTORY, read=READ),
        "summary": Table(title, lambda: _summaries(history), SUMMARY),
    }
    return Answer(
        modules_sentence(question, current(question)),
        all_periods(question),
        None,
        tables=tables,
        caveats=notes_by_period(history) + lenders_over_time(history),
    )


def _one_period(question: Question) -> Answer[None]:
    network = question.network
    found = searched(question, network)
    tables = {
        "changes": _changes_table(lambda: _since_previous(question, found)),
        "summary": Table(f"The modules of {network.period}", found.summary, SUMMARY),
    }
    return Answer(
        modules_sentence(question, found),
        network.provenance,
        None,
        tables=tables,
        caveats=found.notes + lenders_in_period(question),
    )


EVERY_PERIOD = Analysis("modules-every-period", _every_period, (SEED,))
ONE_PERIOD = Analysis("modules-one-period", _one_period, (SEED,))


def _summaries(history: History) -> pd.DataFrame:
    return pd.concat([found.summary for found in history.maps.values()])


def _latest_first(history: History) -> pd.DataFrame:
    by_period = history.table.drop(columns=["ids", "anchor"]).set_index("period")
    return by_period.loc[list(reversed(history.maps))].reset_index()


def _changes_table(rows: Rows) -> Table:
    return Table(
        "Periods in which membership changed",
        rows,
        _CHANGES,
        read="The first period, and each in which a module gained or lost a member. Point at a "
        "cell to read all of it. Where a period is no more modular than chance, members come "
        "and go by accident.",
    )


def _changes(history: History) -> pd.DataFrame:
    rows = _membership(history)
    has_changed = (rows["formed"] != "") | (rows["ended"] != "")
    is_first = rows.index == 0
    return rows[is_first | has_changed].reset_index(drop=True)


def _since_previous(question: Question, found: ModuleMap) -> pd.DataFrame:
    maps = {}
    before = previous_network(question)
    if before is not None:
        maps[before.period] = searched(question, before)
    maps[found.network.period] = found
    return _membership(History(maps)).tail(1)


def _membership(history: History) -> pd.DataFrame:
    """Each period's modules of several members, and how they differ from the period before."""
    marks = {period: who_changed(change) for period, change in history.lender_changes.items()}
    rows = []
    before = None
    for period, modules in history.table.groupby("period", sort=False):
        groups = modules[modules["ids"].map(len) > 1]
        now = dict(zip(groups["members"], groups["names"], strict=True))
        if before is None:
            before = now
        formed = [names for members, names in now.items() if members not in before]
        ended = [names for members, names in before.items() if members not in now]
        rows.append(
            {
                "period": period,
                "modules": "; ".join(now.values()) or "Every node alone",
                "formed": "; ".join(formed),
                "ended": "; ".join(ended),
                "reporting": marks.get(period, ""),
            }
        )
        before = now
    return pd.DataFrame(rows)
