"""/policy: how close is the edge, and what would move it?"""

from components.contagion.controls import SHOCK_PARAMETERS, prepare_shock, shock_controls
from components.page import Page, showing
from netcore.analyses.cascade.runs import SPELT_OUT
from netcore.analyses.policy import ABOUT
from netcore.analyses.policy.add_ons import ADD_ONS
from netcore.analyses.policy.edge import EDGE
from netcore.analyses.policy.pairs import PAIRS
from netcore.analyses.policy.reverse import REVERSE
from netcore.analyses.policy.uncertainty import UNCERTAINTY
from netcore.analyses.policy.what_if import WHAT_IF
from pages.policy import add_ons, doubt, edge, pairs, remedies, reverse

PAGE = Page(
    "/policy",
    "Policy",
    "How close is the edge, and what would move it?",
    {
        "tipping": showing("Tipping points", EDGE, edge.draw, edge.side),
        "reverse": showing("Reverse stress test", REVERSE, reverse.draw),
        "add-ons": showing("Capital add-ons", ADD_ONS, add_ons.draw),
        "what-if": showing("What if", WHAT_IF, remedies.draw, remedies.side),
        "pairs": showing("Pairs of triggers", PAIRS, pairs.draw),
        "uncertainty": showing("Uncertainty", UNCERTAINTY, doubt.draw, doubt.side),
    },
    about=ABOUT,
    parameters=SHOCK_PARAMETERS,
    controls=shock_controls,
    prepare=prepare_shock,
    always=SPELT_OUT,
    tab_controls_first=True,
)
