from netcore.analyses.limits.claims import LIMITS
from tests.contract import Command

COMMANDS = [Command("limits DATA --bank-limit 0", LIMITS, "limits", {"bank_limit": 0})]
