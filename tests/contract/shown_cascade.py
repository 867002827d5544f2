from netcore.analyses.cascade.comparison import COMPARISON
from netcore.analyses.cascade.explanation import EXPLANATION
from netcore.analyses.cascade.impairment import IMPAIRMENT
from netcore.analyses.cascade.rankings import RANKINGS
from netcore.analyses.cascade.scenario import SCENARIO
from netcore.analyses.cascade.simulations import SIMULATIONS
from tests.contract import Command

QUICK = {COMPARISON: {"pin_data": "full", "pin_rho": 0.35}}
COMMANDS = [
    Command("cascade DATA --rho 0.35", RANKINGS, "summary", {"rho": 0.35}),
    Command("cascade DATA --table impairment", IMPAIRMENT, "impairment"),
    Command("cascade DATA --table simulations", SIMULATIONS, "simulations"),
    Command("cascade DATA --trigger A", SCENARIO, "summary", {"trigger": ("A",)}),
    Command(
        "cascade DATA --trigger A --table impairment", SCENARIO, "impairment", {"trigger": ("A",)}
    ),
    Command(
        "cascade DATA --trigger A --explain A",
        EXPLANATION,
        "split",
        {"trigger": ("A",), "node": "A"},
    ),
    Command(
        "cascade DATA --trigger A --explain 'Bank K' --table steps",
        EXPLANATION,
        "steps",
        {"trigger": ("A",), "node": "Bank K"},
    ),
]
