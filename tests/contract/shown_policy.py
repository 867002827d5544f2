from netcore.analyses.policy.failure_map import FAILURE_MAP
from netcore.analyses.policy.margins import MARGINS
from netcore.analyses.policy.pairs import PAIRS
from netcore.analyses.policy.reverse import REVERSE
from netcore.analyses.policy.staircase import STAIRCASE
from netcore.analyses.policy.uncertainty import UNCERTAINTY
from netcore.analyses.policy.what_if import WHAT_IF, WHAT_IF_SCENARIO
from tests.contract import Command

QUICK = {UNCERTAINTY: {"draws": 4}}
COMMANDS = [
    Command("policy DATA --hedged 0.1", MARGINS, "margins", {"hedged": 0.1}),
    Command("policy DATA --table staircase", STAIRCASE, "staircase"),
    Command("policy DATA --table map --trigger A", FAILURE_MAP, "map", {"trigger": ("A",)}),
    Command("policy DATA --table reverse", REVERSE, "reverse"),
    Command("policy DATA --table what-if", WHAT_IF, "comparison"),
    Command(
        "policy DATA --table what-if --add-ons --trigger A",
        WHAT_IF_SCENARIO,
        "comparison",
        {"add_ons": True, "trigger": ("A",)},
    ),
    Command("policy DATA --table pairs", PAIRS, "by-id"),
    Command("policy DATA --table uncertainty --draws 4", UNCERTAINTY, "by-id", {"draws": 4}),
]
