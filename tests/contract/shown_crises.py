from netcore.analyses.crises.panel import CONTENTS
from netcore.analyses.crises.probit import COEFFICIENTS, RISK_CURVE
from netcore.analyses.crises.side_by_side import SPECIFICATIONS
from netcore.analyses.crises.simulation import FAILURES, NET_WORTHS
from netcore.analyses.crises.thresholds import THRESHOLDS
from tests.contract import Command
from tests.panels import store_small_panel

SMALL = {"panel": "small-panel"}
FIT = SMALL | {"pooled": True}
SEARCH = SMALL | {"grid": 3}
FEW = {"nodes": 10, "draws": 2}
ALONE = FEW | {"workers": 1}
QUICK = {
    CONTENTS: SMALL,
    COEFFICIENTS: FIT,
    RISK_CURVE: FIT,
    SPECIFICATIONS: FIT,
    THRESHOLDS: SEARCH,
    FAILURES: ALONE,
    NET_WORTHS: FEW,
}
COMMANDS = [
    Command("crises small-panel", COEFFICIENTS, "coefficients", SMALL),
    *(
        Command(f"crises small-panel --pooled --table {table}", RISK_CURVE, table, FIT)
        for table in ("curve", "turning-points", "standing")
    ),
    Command("crises small-panel --table thresholds --grid 3", THRESHOLDS, "rules", SEARCH),
    Command(
        "crises small-panel --pooled --table specifications", SPECIFICATIONS, "specifications", FIT
    ),
    Command("crises small-panel --table panel", CONTENTS, "panel", SMALL),
    Command("crises small-panel --table lost", CONTENTS, "lost", SMALL),
    Command("crises small-panel --network DATA", COEFFICIENTS, "", SMALL | {"join": True}),
    Command("crises small-panel --terms years,x", COEFFICIENTS, "", SMALL | {"terms": "years,x"}),
    Command("simulate --nodes 10 --draws 2 --workers 1", FAILURES, "simulation", ALONE),
]


def store():
    store_small_panel()
