"""Who is systemic, and who is vulnerable? The tables and pictures serve any model."""

import numpy as np
import pandas as pd

from netcore.analyses.answer import Answer, Column, Picture, Table
from netcore.analyses.cascade.in_turn import ranked, with_added_loss
from netcore.analyses.cascade.outside import outside_sentence, outside_table
from netcore.analyses.cascade.runs import every_trigger
from netcore.analyses.cascade.sentences import joined
from netcore.analyses.cascade.standing import rankings_sentence
from netcore.analyses.inputs import INPUTS
from netcore.analyses.question import Analysis, Question
from netcore.analyses.scenario_words import inputs_line, scenario_caveats
from netcore.analyses.unjudged import assumed_sentence
from netcore.contagion.result import Contagion
from netcore.contagion.shock import Shock
from netcore.words import noun

SUMMARY_COLUMNS = {
    "failed_capital_pct": Column("Failed capital", "%", 2),
    "induced_failures": Column("Induced failures"),
    "rounds": Column("Rounds"),
    "absolute_hazard": Column("Absolute hazard"),
    "hazard_rate_pct": Column("Hazard rate", "%"),
}
ADDED_COLUMNS = {
    "capital_lost_pct": Column("Capital that others lose", "%", 2),
    "first_round_pct": Column("Lost in the first round", "%", 2),
    "amplification": Column("Amplification", digits=2),
    "mean_loss_pct": Column("Its own mean loss", "%", 2),
}
HAZARD_COLUMNS = {"name": Column("Name"), **SUMMARY_COLUMNS, **ADDED_COLUMNS}
BROUGHT_DOWN = "Others brought down"
BRING_IT_DOWN = "Triggers that bring it down"
COUNTS = {"induced_failures": BROUGHT_DOWN, "absolute_hazard": BRING_IT_DOWN}
IN_PLACE_OF = {
    "induced_failures": ("capital_lost_pct", "Of all capital, lost by others (%)"),
    "absolute_hazard": ("mean_loss_pct", "Its capital lost, on average (%)"),
}
"""Where nobody follows any trigger, the loss to draw for each count of failures, and its axis."""
_MOST_BARS = 20


def _work(question: Question) -> Answer[Contagion]:
    result = every_trigger(question)
    tables = {"hazard": hazard_table(result), "summary": summary_table(result)}
    if question.modelled.is_outside.any():
        tables["outside"] = outside_table(question)
    return Answer(
        joined(
            rankings_sentence(result, ranked(result)),
            outside_sentence(question),
            assumed_sentence(question),
        ),
        result.provenance,
        result,
        tables=tables,
        pictures=ranking_pictures(result),
        caveats=scenario_caveats(question, result),
        inputs=inputs_line(question, result),
    )


RANKINGS = Analysis("rankings", _work, (*Shock.declared(), *INPUTS), needs=("capital",))


def summary_table(result: Contagion) -> Table:
    """A row for each scenario, in the order of the ids."""
    return Table("Each scenario", lambda: with_added_loss(result), SUMMARY_COLUMNS | ADDED_COLUMNS)


def hazard_table(result: Contagion) -> Table:
    columns = dict(HAZARD_COLUMNS)
    if result.fails_anyway:
        columns["fails_anyway"] = Column("Fails anyway")
    return Table(
        f"Each {noun(result.network)} as the trigger, and as a victim",
        lambda: ranked(result),
        columns,
        read="Each figure counts only what the trigger adds to the run with no trigger. Failed "
        "capital is the share of all capital that fails, the trigger's own included. Induced "
        "failures counts the others that fail. Absolute hazard is how many other triggers fail "
        "this one, and the hazard rate is that as a share of all the others. The capital that "
        "others lose is a share of all capital, without the trigger's own; the first round is "
        "before any of them fails, and amplification is the rest over that. The mean loss is the "
        "share of its own capital that it loses, on average over the other triggers. Click a row "
        "to make it the trigger.",
    )


def ranking_pictures(result: Contagion) -> dict[str, Picture]:
    rows = ranked(result)
    # One whose capital is unknown never fails, and a bar of 0 would call it the safest.
    judged = rows[result.network.nodes["capital"][rows.index].notna()]
    return {
        "induced_failures": _ranking(rows, "induced_failures", "Who is systemic"),
        "absolute_hazard": _ranking(judged, "absolute_hazard", "Who is vulnerable"),
    }


def ranking_by(rows: pd.DataFrame, measure: str) -> tuple[pd.DataFrame, str, str]:
    """`ranked` rows in the order of a count, with the column to draw for it and its axis."""
    loss, axis = IN_PLACE_OF[measure]
    rows = rows.iloc[np.lexsort((-rows[loss].round(9), -rows[measure]))]
    if not rows[measure].any() and (rows[loss] > 0).any():
        return rows, loss, axis
    return rows, measure, COUNTS[measure]


def _ranking(rows: pd.DataFrame, measure: str, title: str) -> Picture:
    rows, column, axis = ranking_by(rows, measure)
    top = rows.head(_MOST_BARS)
    bar = f"A bar counts the {axis.lower()}."
    if column != measure:
        bar = "Nobody follows any of them, so a bar is the loss that triggers add."
    return Picture(
        title,
        top[["name", column]].rename(columns={column: axis}),
        axis=axis,
        read=f"Each node fails in turn as the only trigger. {bar} Click it to make that node the "
        "trigger.",
        note=f"The top {len(top)} of {len(rows):,}." if len(top) < len(rows) else "",
    )
