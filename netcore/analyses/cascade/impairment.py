"""How much capital does each trigger cost each other node? The table serves any model."""

from dataclasses import replace

import pandas as pd

from netcore.analyses.answer import Answer, Column, Picture, Table
from netcore.analyses.cascade.in_turn import MOST_SIDE, InTurn, added_pct
from netcore.analyses.cascade.runs import each_in_turn
from netcore.analyses.cascade.scenario import SCENARIO, losses_table
from netcore.analyses.inputs import INPUTS
from netcore.analyses.question import Analysis, Question
from netcore.analyses.scenario_words import has_baseline
from netcore.contagion.result import Contagion
from netcore.contagion.shock import TRIGGER, Shock

_LONGEST_CODE = 6


def _work(question: Question) -> Answer[Contagion]:
    found = question.once(each_in_turn)
    result = found.result
    chosen = question.answer(SCENARIO)
    pictures, table = impairment_grid(found)
    return Answer(
        chosen.sentence,
        result.provenance,
        result,
        tables={"impairment-table": table, "impairment": every_loss_table(found)},
        pictures=pictures,
        caveats=chosen.caveats,
        inputs=chosen.inputs,
    )


IMPAIRMENT = Analysis(
    "impairment", _work, (*Shock.declared(), *INPUTS, TRIGGER), needs=("capital",)
)


def every_loss_table(found: InTurn) -> Table:
    return replace(losses_table(found.result), source=found.all_pairs(_every_loss))


def _every_loss(found: InTurn) -> pd.DataFrame:
    return found.result.impairment_table()


def _by_name(found: InTurn) -> pd.DataFrame:
    labels = found.result.network.labels
    return added_pct(found.result, None).rename(index=labels, columns=labels)


def impairment_grid(found: InTurn) -> tuple[dict[str, Picture], Table]:
    """Triggers by victims, by id: the losses, and the fates with which they are marked."""
    result = found.result
    labels = result.network.labels
    percent = found.worst_losses
    note = ""
    if len(result.network) > MOST_SIDE:
        note = (
            f"Showing the {MOST_SIDE} most systemic of {len(result.network):,} triggers, and the "
            f"{MOST_SIDE} they hit hardest."
        )
    loss = "loss that the trigger adds," if has_baseline(result) else "final loss"
    read = (
        f"A row is a trigger and a column is who loses. A cell is the {loss} in percent of capital;"
    )
    picture = Picture(
        "Capital lost, by trigger",
        percent,
        axis="Capital lost (%)",
        read=f"{read} a cross on orange is a failure.",
        note=note,
    )
    columns = {"name": Column("Trigger")}
    for node in percent.columns:
        is_code = len(node) <= _LONGEST_CODE and not node.isdigit()
        columns[f"to {node}"] = Column(node if is_code else labels[node], digits=1)
    table = Table(
        "Capital lost (%), trigger by victim",
        percent.add_prefix("to ").assign(name=percent.index.map(labels)),
        columns,
        read=f"{read} 100 is a failure. Click a row to make it the trigger.",
        note=note,
        whole=found.all_pairs(_by_name),
    )
    fates = Picture("Who fails, by trigger", lambda: found.worst_fates)
    return {"impairment": picture, "impairment-fates": fates}, table
