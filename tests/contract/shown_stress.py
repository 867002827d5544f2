from netcore.analyses.stress.causes import CAUSES
from netcore.analyses.stress.rankings import RANKINGS
from netcore.analyses.stress.scenario import SCENARIO
from tests.contract import Command

COMMANDS = [
    Command("stress DATA", RANKINGS, "summary"),
    Command(
        "stress DATA --model clearing --table impairment",
        RANKINGS,
        "impairment",
        {"model": "clearing"},
    ),
    Command(
        "stress DATA --model debtrank --trigger A",
        SCENARIO,
        "summary",
        {"model": "debtrank", "trigger": ("A",)},
    ),
    Command(
        "stress DATA --no-trigger --table impairment", SCENARIO, "impairment", {"no_trigger": True}
    ),
    Command("stress DATA --table causes", CAUSES, "causes-by-id"),
    Command("stress DATA --table failures", CAUSES, "failures"),
    Command("stress DATA --table assets --buffer 0.2", CAUSES, "assets-by-id", {"buffer": 0.2}),
]
