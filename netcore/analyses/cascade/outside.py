"""Which government, firm or other outside name would hurt the banks most if it failed?"""

import pandas as pd

from netcore.analyses import costs
from netcore.analyses.answer import MONEY, Column, Table
from netcore.analyses.cascade.runs import shock_of
from netcore.analyses.coverage import kinds_of
from netcore.analyses.leaders import highest
from netcore.analyses.question import Question
from netcore.analyses.unjudged import but_unjudged
from netcore.contagion.outside import outside_triggers
from netcore.words import count, noun

_COLUMNS = {
    "name": Column("Name"),
    "kind": Column("Kind"),
    "owed": Column("It owes", MONEY),
    "induced_failures": Column("Induced failures"),
    "rounds": Column("Rounds"),
    "failed_capital_pct": Column("Failed capital", "%", 2),
    "capital_lost_pct": Column("Capital that banks lose", "%", 2),
    "first_round_pct": Column("Lost in the first round", "%", 2),
}


def outside_table(question: Question) -> Table:
    return Table(
        "Each outside name as the trigger",
        question.once(_rows),
        _COLUMNS,
        read="Each fails in turn, on the same terms as a bank, and exempt claims are lost too. It "
        "has no capital, so every share is of the banks' capital. Click a row to make it the "
        "trigger.",
    )


def outside_sentence(question: Question) -> str:
    """A finding on the banks alone would be read as all clear. "" if there is no outside name."""
    if not question.modelled.is_outside.any():
        return ""
    rows = question.once(_rows)
    thing = noun(question.whole)
    worst = highest(rows["induced_failures"].astype(float))
    if not worst:
        return f"No outside name's failure brings down a {thing}{but_unjudged(question.whole)}."
    names = worst.names(question.whole.labels)
    fallen = f"{worst.verb('would', 'would each')} bring down {count(worst.value, thing)}"
    fewer = int((rows["induced_failures"] > 0).sum()) - len(worst.ids)
    rest = f", and {count(fewer, 'other')} would bring down fewer" if fewer else ""
    return f"Of the outside names, {names} {fallen}{rest}."


def _rows(question: Question) -> pd.DataFrame:
    whole = question.whole
    network = question.inputs.on(whole)
    slow = costs.is_slow(costs.outside_cascades(whole))
    rows = question.compute(outside_triggers, network, shock_of(question), slow=slow)
    about = {"name": list(whole.labels.values()), "kind": kinds_of(whole), "owed": whole.borrowing}
    return rows.join(pd.DataFrame(about))[list(_COLUMNS)]
