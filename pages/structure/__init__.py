"""/structure: who is central, and what shape is the system?"""

from components.contagion.controls import SHOCK_PARAMETERS
from components.page import Page, showing
from netcore.analyses.structure import ABOUT
from netcore.analyses.structure.capital import CAPITAL
from netcore.analyses.structure.central import CENTRAL
from netcore.analyses.structure.core import CORE
from netcore.analyses.structure.distributions import DISTRIBUTIONS
from netcore.analyses.structure.history import HISTORY
from netcore.analyses.structure.ranks import RANKS
from netcore.analyses.structure.shape import SHAPE
from pages.structure import capital, central, core, distributions, history, ranks, shape

PAGE = Page(
    "/structure",
    "Structure",
    "Who is central, and what shape is the system?",
    about=ABOUT,
    briefed=True,
    tabs={
        "central": showing("Who is central", CENTRAL, central.draw, central.side),
        "cascade": showing("Against the cascade", RANKS, ranks.draw, ranks.side),
        "capital": showing("Capital warnings", CAPITAL, capital.draw),
        "shape": showing("Shape", SHAPE, shape.draw),
        "core": showing("Core", CORE, core.draw, core.side),
        "distributions": showing(
            "Distributions", DISTRIBUTIONS, distributions.draw, distributions.side
        ),
        "time": showing("Over time", HISTORY, history.draw, history.side),
    },
    parameters=SHOCK_PARAMETERS,
)
