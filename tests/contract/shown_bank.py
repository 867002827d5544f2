from netcore.analyses.bank import BANK
from netcore.analyses.bank.contagion import CONTAGION
from netcore.analyses.bank.counterparties import COUNTERPARTIES
from netcore.analyses.bank.history import HISTORY
from tests.contract import Command

A = {"bank": "A"}
COMMANDS = [
    Command("bank DATA A", BANK, "measures", A),
    Command("bank DATA A --table creditors", COUNTERPARTIES, "creditors", A),
    Command("bank DATA A --table threats --lambda 0.6", CONTAGION, "threats", A | {"lambda": 0.6}),
    Command("bank DATA A --table history --peers all", HISTORY, "history", A | {"peers": "all"}),
]
