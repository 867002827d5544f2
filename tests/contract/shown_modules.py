from netcore.analyses.modules.certainty import CERTAINTY
from netcore.analyses.modules.checks import CHECKS
from netcore.analyses.modules.held import HELD
from netcore.analyses.modules.stability import STABILITY
from netcore.analyses.modules.tables import EVERY_PERIOD, ONE_PERIOD
from tests.contract import Command

QUICK = {CERTAINTY: {"searches": 2}, STABILITY: {"searches": 2}}
FIRST = {"period": "2025Q4"}
BENCHMARK = {"benchmark": "2025Q4"}
COMMANDS = [
    Command("modules DATA", EVERY_PERIOD, "summary"),
    Command("modules DATA --table changes", EVERY_PERIOD, "changes"),
    Command("modules DATA --period 2025Q4", ONE_PERIOD, "summary", FIRST),
    Command("modules DATA --period 2025Q4 --table changes", ONE_PERIOD, "changes", FIRST),
    Command("modules DATA --benchmark 2025Q4", HELD, "summary", BENCHMARK),
    Command("modules DATA --table stability --searches 2", STABILITY, "by-id", QUICK[STABILITY]),
    Command("modules DATA --table checks", CHECKS, "checks"),
]
