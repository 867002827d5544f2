"""/crises: does more interconnectedness mean more crises?"""

from components.page import Page, Tab
from netcore.crises import specifications as chosen
from netcore.crises.signals import GRID, HOLD_OUT, SIGNALS
from pages.crises import joined, model, simulation, thresholds

PAGE = Page(
    "/crises",
    "Crises",
    "Does more interconnectedness mean more crises?",
    about="After Čihák, Muñoz and Scuzzarella (2011). Estimates are associations, not causes.",
    lead=simulation.lead,
    tabs={
        "simulation": Tab("Simulation", simulation.draw, simulation.side),
        "panel": Tab("The panel", joined.draw, joined.side, joined.lead),
        "probit": Tab("Probit", model.draw, model.side, model.lead),
        "thresholds": Tab("Thresholds", thresholds.draw, thresholds.side, thresholds.lead),
    },
    parameters=(
        joined.PANEL,
        joined.JOIN,
        *simulation.PARAMETERS,
        *(
            chosen.SPECIFICATION,
            chosen.CURVE,
            chosen.TERMS,
            chosen.OUTCOME,
            chosen.POOLED,
            chosen.ONSET,
        ),
        *(SIGNALS, GRID, HOLD_OUT, thresholds.RULE),
    ),
    prepare=joined.prepare,
    pickers=joined.pickers,
    always=(joined.PANEL,),
    lasting=(joined.PANEL,),
)
