"""Who is systemic, and who is vulnerable? The tables and sentences serve any model."""

import numpy as np
import pandas as pd

from netcore.analyses.answer import Answer, Column, Picture, Table
from netcore.analyses.cascade.runs import every_trigger
from netcore.analyses.inputs import INPUTS
from netcore.analyses.question import Analysis, Question
from netcore.contagion.result import Contagion
from netcore.contagion.shock import Shock
from netcore.errors import listed
from netcore.words import count, noun

SUMMARY_COLUMNS = {
    "failed_capital_pct": Column("Failed capital", "%", 2),
    "induced_failures": Column("Induced failures"),
    "rounds": Column("Rounds"),
    "absolute_hazard": Column("Absolute hazard"),
    "hazard_rate_pct": Column("Hazard rate", "%"),
}
HAZARD_COLUMNS = {"name": Column("Name"), **SUMMARY_COLUMNS}
BROUGHT_DOWN = "Others brought down"
BRING_IT_DOWN = "Triggers that bring it down"
_MOST_BARS = 20


def _work(question: Question) -> Answer[Contagion]:
    result = every_trigger(question)
    return Answer(
        rankings_sentence(result),
        result.provenance,
        result,
        tables={"hazard": hazard_table(result), "summary": summary_table(result)},
        pictures=ranking_pictures(result),
        caveats=result.notes,
    )


RANKINGS = Analysis("rankings", _work, (*Shock.declared(), *INPUTS), needs=("capital",))


def ranked(result: Contagion) -> pd.DataFrame:
    """The summary of every trigger in turn, with names, the most systemic first."""
    summary = result.summary
    columns = {"name": np.array(list(result.network.labels.values()))}
    columns |= {name: values.to_numpy() for name, values in summary.items()}
    order = np.lexsort((-columns["failed_capital_pct"], -columns["induced_failures"]))
    in_order = {name: values[order] for name, values in columns.items()}
    return pd.DataFrame(in_order, summary.index[order])


def summary_table(result: Contagion) -> Table:
    """A row for each scenario, in the order of the ids."""
    return Table("Each scenario", lambda: result.summary, SUMMARY_COLUMNS)


def hazard_table(result: Contagion) -> Table:
    return Table(
        f"Each {noun(result.network)} as the trigger, and as a victim",
        lambda: ranked(result),
        HAZARD_COLUMNS,
        read="Failed capital is the share of all capital that fails, the trigger's own included. "
        "Induced failures counts the others that fail. Absolute hazard is how many other "
        "triggers fail this one, and the hazard rate is that as a share of all the others. Click "
        "a row to make it the trigger.",
    )


def ranking_pictures(result: Contagion) -> dict[str, Picture]:
    rows = ranked(result)
    return {
        "induced_failures": _ranking(rows, "induced_failures", "Who is systemic", BROUGHT_DOWN),
        "absolute_hazard": _ranking(rows, "absolute_hazard", "Who is vulnerable", BRING_IT_DOWN),
    }


def _ranking(rows: pd.DataFrame, column: str, title: str, axis: str) -> Picture:
    top = rows.sort_values(column, ascending=False, kind="stable").head(_MOST_BARS)
    return Picture(
        title,
        top[["name", column]].rename(columns={column: axis}),
        axis=axis,
        read=f"Each node fails in turn as the only trigger. A bar counts the {axis.lower()}. "
        "Click it to make that node the trigger.",
        note=f"The top {len(top)} of {len(rows):,}." if len(top) < len(rows) else "",
    )


def rankings_sentence(result: Contagion) -> str:
    return f"{systemic_sentence(result)} {vulnerable_sentence(result)}"


def systemic_sentence(result: Contagion) -> str:
    rows = ranked(result)
    thing = noun(result.network)
    induced = rows["induced_failures"]
    if not induced.any():
        return f"No single {thing}'s failure brings down another."
    worst = rows.loc[induced == induced.max(), "name"]
    verb = "brings" if len(worst) == 1 else "each bring"
    return (
        f"{(induced > 0).sum():,} of {count(len(rows), thing)} would bring down others. "
        f"{listed(worst, 3)} {verb} down the most: {induced.max():,}."
    )


def vulnerable_sentence(result: Contagion) -> str:
    rows = ranked(result)
    most = rows["absolute_hazard"].max()
    if not most:
        return f"Every {noun(result.network)} survives the failure of any other."
    weakest = rows.loc[rows["absolute_hazard"] == most, "name"]
    verb = "is" if len(weakest) == 1 else "are"
    return (
        f"{listed(weakest, 3)} {verb} the most vulnerable, failing after {most:,} of the "
        f"{len(rows) - 1:,} other triggers."
    )
