"""How much capital does each trigger cost each other node? The table serves any model."""

import pandas as pd

from netcore.analyses.answer import Answer, Column, Picture, Table
from netcore.analyses.cascade.rankings import ranked
from netcore.analyses.cascade.runs import every_trigger
from netcore.analyses.cascade.scenario import SCENARIO, losses_table
from netcore.analyses.inputs import INPUTS
from netcore.analyses.question import Analysis, Question
from netcore.analyses.scenario_words import has_baseline
from netcore.contagion.result import Contagion
from netcore.contagion.shock import TRIGGER, Shock

_MOST_SIDE = 30
_LONGEST_CODE = 6


def _work(question: Question) -> Answer[Contagion]:
    result = every_trigger(question)
    chosen = question.answer(SCENARIO)
    picture, table = impairment_grid(result)
    return Answer(
        chosen.sentence,
        result.provenance,
        result,
        tables={"impairment-table": table, "impairment": losses_table(result)},
        pictures={"impairment": picture},
        caveats=chosen.caveats,
        inputs=chosen.inputs,
    )


IMPAIRMENT = Analysis(
    "impairment", _work, (*Shock.declared(), *INPUTS, TRIGGER), needs=("capital",)
)


def impairment_grid(result: Contagion) -> tuple[Picture, Table]:
    """Triggers by victims. The picture's rows and columns are ids."""
    labels = result.network.labels
    percent, note = _worst_part(result)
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
        whole=lambda: _added(result, None).rename(index=labels, columns=labels),
    )
    return picture, table


def _worst_part(result: Contagion) -> tuple[pd.DataFrame, str]:
    """A large table is cut to its worst rows and columns, with a note that says so."""
    size = len(result.network)
    if size <= _MOST_SIDE:
        return _without_own(_added(result, None)), ""
    triggers = ranked(result).index[:_MOST_SIDE].tolist()
    percent = _without_own(_added(result, triggers))
    victims = percent.sum().nlargest(_MOST_SIDE).index
    note = (
        f"Showing the {_MOST_SIDE} most systemic of {size:,} triggers, and the {_MOST_SIDE} they "
        "hit hardest."
    )
    return percent[victims], note


def _added(result: Contagion, triggers: list[str] | None) -> pd.DataFrame:
    """The added loss, with 100 for a failure that would not have happened anyway."""
    if not has_baseline(result):
        return result.impairment_of(triggers)
    percent = result.added_loss_of(triggers)
    failed = result.rounds_of(triggers).notna().to_numpy()
    return percent.mask(failed & ~percent.columns.isin(result.fails_anyway), 100)


def _without_own(percent: pd.DataFrame) -> pd.DataFrame:
    """A trigger's own cell is left empty."""
    return percent.mask(percent.index.to_numpy()[:, None] == percent.columns.to_numpy())
