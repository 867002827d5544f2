"""If these triggers fail together, who follows? The sentence serves any model."""

import numpy as np

from netcore.analyses.answer import MONEY, Answer, Column, Table
from netcore.analyses.cascade.rankings import summary_table
from netcore.analyses.cascade.runs import scenario, triggers_of
from netcore.analyses.inputs import INPUTS
from netcore.analyses.question import Analysis, Question
from netcore.contagion.result import Contagion
from netcore.contagion.shock import TRIGGER, Shock
from netcore.errors import listed
from netcore.network import Network
from netcore.words import count, noun, percent

LOSS_COLUMNS = {"loss_pct": Column("Capital lost", "%"), "failed_round": Column("Failed round")}
_OUTCOME_COLUMNS = {
    "name": Column("Name"),
    "capital": Column("Capital", MONEY),
    "loss": Column("Loss", MONEY),
    **LOSS_COLUMNS,
}


def _work(question: Question) -> Answer[Contagion]:
    result = scenario(question)
    return Answer(
        scenario_sentence(result, triggers_of(question)),
        result.provenance,
        result,
        tables={
            "summary": summary_table(result),
            "impairment": losses_table(result),
            "outcome": _outcome_table(result),
        },
        caveats=result.notes,
    )


SCENARIO = Analysis("scenario", _work, (*Shock.declared(), *INPUTS, TRIGGER), needs=("capital",))


def losses_table(result: Contagion) -> Table:
    """A row for each trigger and node."""
    columns = {"trigger": Column("Trigger"), "id": Column("Who loses"), **LOSS_COLUMNS}
    return Table("Capital lost", result.impairment_table, columns)


def _outcome_table(result: Contagion) -> Table:
    return Table(
        "What becomes of each",
        lambda: result.outcome().sort_values(["failed_round", "loss_pct"], ascending=[True, False]),
        _OUTCOME_COLUMNS,
    )


def failure_of(network: Network, triggers: tuple[str, ...]) -> str:
    """The subject of a sentence, such as "Italy's failure"."""
    names = [network.labels[node] for node in triggers]
    if not names:
        return "The common shock alone"
    if len(names) > 1:
        return f"The failure of {listed(names, 4)}"
    ending = "'" if names[0].endswith("s") else "'s"
    return f"{names[0]}{ending} failure"


def scenario_sentence(result: Contagion, triggers: tuple[str, ...]) -> str:
    network = result.network
    row = result.summary.iloc[0]
    subject = failure_of(network, triggers)
    thing = noun(network)
    if row["induced_failures"]:
        fallen = count(row["induced_failures"], f"more {thing}" if triggers else thing)
        return (
            f"{subject} brings down {fallen} in {count(row['rounds'], 'round')}, "
            f"with {percent(row['failed_capital_pct'])} of all capital."
        )
    outcome = result.outcome()
    survives = np.isnan(outcome["failed_round"].to_numpy())
    losses = np.where(survives, np.nan_to_num(outcome["loss_pct"].to_numpy()), 0)
    nobody = f"no other {thing}" if triggers else f"no {thing}"
    if not (losses > 0).any():
        return f"{subject} brings down {nobody}, and costs none of them any capital."
    hardest = network.labels[network.ids[losses.argmax()]]
    return (
        f"{subject} brings down {nobody}. {hardest} is hit hardest, and loses "
        f"{percent(losses.max())} of its capital."
    )
