"""How much capital does each trigger cost each other node? The table serves any model."""

import pandas as pd

from netcore.analyses.answer import Answer, Column, Picture, Table
from netcore.analyses.cascade.rankings import ranked
from netcore.analyses.cascade.runs import every_trigger, scenario, triggers_of
from netcore.analyses.cascade.scenario import losses_table, scenario_sentence
from netcore.analyses.inputs import INPUTS
from netcore.analyses.question import Analysis, Question
from netcore.contagion.result import Contagion
from netcore.contagion.shock import TRIGGER, Shock

_MOST_SIDE = 30
_LONGEST_CODE = 6
_READ = (
    "A row is a trigger and a column is who loses. A cell is the final loss in percent of capital;"
)


def _work(question: Question) -> Answer[Contagion]:
    result = every_trigger(question)
    picture, table = impairment_grid(result)
    return Answer(
        scenario_sentence(scenario(question), triggers_of(question)),
        result.provenance,
        result,
        tables={"impairment-table": table, "impairment": losses_table(result)},
        pictures={"impairment": picture},
        caveats=result.notes,
    )


IMPAIRMENT = Analysis(
    "impairment", _work, (*Shock.declared(), *INPUTS, TRIGGER), needs=("capital",)
)


def impairment_grid(result: Contagion) -> tuple[Picture, Table]:
    """Triggers by victims. The picture's rows and columns are ids."""
    labels = result.network.labels
    percent, note = _worst_part(result)
    picture = Picture(
        "Capital lost, by trigger",
        percent,
        axis="Capital lost (%)",
        read=f"{_READ} a cross on orange is a failure.",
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
        read=f"{_READ} 100 is a failure. Click a row to make it the trigger.",
        note=note,
        whole=lambda: result.impairment.rename(index=labels, columns=labels),
    )
    return picture, table


def _worst_part(result: Contagion) -> tuple[pd.DataFrame, str]:
    """A large table is cut to its worst rows and columns, with a note that says so."""
    size = len(result.network)
    if size <= _MOST_SIDE:
        return _without_own(result.impairment), ""
    triggers = ranked(result).index[:_MOST_SIDE].tolist()
    percent = _without_own(result.impairment_of(triggers))
    victims = percent.sum().nlargest(_MOST_SIDE).index
    note = (
        f"Showing the {_MOST_SIDE} most systemic of {size:,} triggers, and the {_MOST_SIDE} they "
        "hit hardest."
    )
    return percent[victims], note


def _without_own(percent: pd.DataFrame) -> pd.DataFrame:
    """A trigger's own cell is left empty."""
    return percent.mask(percent.index.to_numpy()[:, None] == percent.columns.to_numpy())
