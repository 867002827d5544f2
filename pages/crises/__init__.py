"""/crises: does more interconnectedness mean more crises?"""

from components.page import Page, showing
from netcore.analyses.crises import ABOUT
from netcore.analyses.crises.panel import CONTENTS
from netcore.analyses.crises.probit import RISK_CURVE
from netcore.analyses.crises.sample import PANEL
from netcore.analyses.crises.simulation import NET_WORTHS
from netcore.analyses.crises.thresholds import THRESHOLDS
from pages.crises import joined, model, simulation, thresholds

PAGE = Page(
    "/crises",
    "Crises",
    "Does more interconnectedness mean more crises?",
    about=ABOUT,
    tabs={
        "simulation": showing("Simulation", NET_WORTHS, simulation.draw, simulation.side),
        "panel": showing("The panel", CONTENTS, joined.draw, joined.side),
        "probit": showing("Probit", RISK_CURVE, model.draw, model.side),
        "thresholds": showing("Thresholds", THRESHOLDS, thresholds.draw, thresholds.side),
    },
    prepare=joined.prepare,
    pickers=joined.pickers,
    always=(PANEL,),
    lasting=(PANEL,),
)
