from netcore.analyses.bank import BANK
from netcore.analyses.bank.counterparties import COUNTERPARTIES
from tests.contract import Command

A = {"bank": "A"}
COMMANDS = [
    Command("bank DATA A", BANK, "measures", A),
    Command("bank DATA A --table creditors", COUNTERPARTIES, "creditors", A),
]
