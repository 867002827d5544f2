"""`knockon bank`"""

import click

from netcore.analyses.bank import BANK, WHICH_BANK
from netcore.analyses.bank.contagion import CONTAGION
from netcore.analyses.bank.counterparties import COUNTERPARTIES
from netcore.analyses.bank.history import HISTORY
from netcore.analyses.bank.peers import BESIDE_PEERS
from netcore.analyses.question import Analysis, Question
from netcore.cli.inputs import with_question
from netcore.cli.options import options
from netcore.cli.output import Printed, prints_table
from netcore.errors import InputError
from netcore.network import ASSUME_CAPITAL
from netcore.parameters import Choice

_TABLES: dict[str, Analysis[object]] = {
    "measures": BANK,
    "claims": COUNTERPARTIES,
    "creditors": COUNTERPARTIES,
    "victims": CONTAGION,
    "threats": CONTAGION,
    "peers": BESIDE_PEERS,
    "history": HISTORY,
    "modules": HISTORY,
}
"""For each word of `--table`, the analysis that has a table of that name."""
TABLE = Choice("table", "Table", "measures", options={word: word for word in _TABLES})
_FLAGS = [parameter for parameter in BANK.parameters if parameter != WHICH_BANK]


@click.command()
@prints_table
@with_question()
@click.argument(WHICH_BANK.name, metavar="ID")
@options(*_FLAGS, ASSUME_CAPITAL, TABLE)
def command(question: Question) -> Printed:
    """One bank, by id, name or short name: its capital, counterparties, contagion and peers."""
    if not question[WHICH_BANK]:
        raise InputError("ID is empty: give a bank's id or its name.")
    return Printed(question.answer(_TABLES[question[TABLE]]), question[TABLE])
