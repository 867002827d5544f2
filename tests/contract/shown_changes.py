from netcore.analyses.changes.comparison import CHANGES
from netcore.analyses.changes.trends import TRENDS
from tests.contract import Command

COMMANDS = [
    Command("changes DATA", CHANGES, "changes"),
    Command("changes DATA --since 2025Q4 --table drivers", CHANGES, "drivers", {"since": "2025Q4"}),
    Command("changes DATA --table entries", CHANGES, "entries"),
    Command("changes DATA --table trends", TRENDS, "trends"),
]
