from netcore.analyses.question import Question
from netcore.analyses.scenarios import SavedScenario, keeping
from netcore.analyses.scenarios.comparison import COMPARISON, LISTING
from tests.contract import Command
from tests.contract.data import DATASETS

COMMANDS = [
    Command("scenarios DATA", LISTING, "scenarios"),
    Command("scenarios DATA --table comparison", COMPARISON, "comparison"),
]


def store():
    for data in DATASETS:
        question = Question({"data": data})
        keeping.keep(question, SavedScenario("A fails", values={"trigger": ["A"], "rho": "0.35"}))
        keeping.keep(question, SavedScenario("Capped", "A note", values={"cap": "25"}))
