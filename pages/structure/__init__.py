"""/structure: who is central, and what shape is the system?"""

from components.contagion.controls import SHOCK_PARAMETERS
from components.page import Page, Tab
from netcore.parameters import SEED
from netcore.structure.core import FORGIVE
from netcore.structure.shapes import VARIABLE
from netcore.structure.tables import ALPHA, BETA
from pages.structure import central, core, distributions, history, shape

PAGE = Page(
    "/structure",
    "Structure",
    "Who is central, and what shape is the system?",
    about="Measures after Sun and Chan-Lau (2017), and Čihák, Muñoz and Scuzzarella (2011). "
    "They describe the links, and not what a failure would cost.",
    briefed=True,
    lead=central.lead,
    tabs={
        "central": Tab("Who is central", central.draw, central.side),
        "cascade": Tab(
            "Against the cascade",
            central.against_cascade,
            central.cascade_side,
            central.cascade_lead,
        ),
        "capital": Tab("Capital warnings", central.capital, lead=central.capital_lead),
        "shape": Tab("Shape", shape.draw, lead=shape.lead),
        "core": Tab("Core", core.draw, core.side, core.lead),
        "distributions": Tab(
            "Distributions", distributions.draw, distributions.side, distributions.lead
        ),
        "time": Tab("Over time", history.draw, history.side, history.lead),
    },
    parameters=(
        central.MEASURE,
        central.COLUMNS,
        history.OVERALL,
        history.FOLLOW,
        ALPHA,
        BETA,
        FORGIVE,
        VARIABLE,
        SEED,
        *SHOCK_PARAMETERS,
    ),
)
