"""Which government, firm or other outside name would hurt the banks most if it failed?"""

import pandas as pd

from netcore.analyses.answer import MONEY, Column, Table
from netcore.analyses.cascade.runs import shock_of
from netcore.analyses.coverage import kinds_of
from netcore.analyses.question import Question, is_large
from netcore.contagion.outside import outside_triggers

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
    """It is worked out only if somebody looks, since there may be thousands."""
    return Table(
        "Each outside name as the trigger",
        lambda: _rows(question),
        _COLUMNS,
        read="Each fails in turn, on the same terms as a bank, and exempt claims are lost too. It "
        "has no capital, so every share is of the banks' capital. Click a row to make it the "
        "trigger.",
    )


def _rows(question: Question) -> pd.DataFrame:
    whole = question.whole
    network = question.inputs.on(whole)
    rows = question.compute(outside_triggers, network, shock_of(question), slow=is_large(whole))
    about = {"name": list(whole.labels.values()), "kind": kinds_of(whole), "owed": whole.borrowing}
    return rows.join(pd.DataFrame(about))[list(_COLUMNS)]
