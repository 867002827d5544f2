"""/policy: how close is the edge, and what would move it?"""

from components.contagion import saving
from components.contagion.controls import SHOCK_PARAMETERS, prepare_shock, shock_controls
from components.page import Page, showing
from components.view import View
from netcore.analyses.cascade.runs import SPELT_OUT
from netcore.analyses.policy import ABOUT
from netcore.analyses.policy.add_ons import ADD_ONS
from netcore.analyses.policy.edge import EDGE
from netcore.analyses.policy.pairs import PAIRS
from netcore.analyses.policy.reverse import REVERSE
from netcore.analyses.policy.uncertainty import UNCERTAINTY
from netcore.analyses.policy.what_if import WHAT_IF, remedy_of
from netcore.analyses.scenarios import SavedScenario
from netcore.analyses.scenarios.capturing import captured
from netcore.contagion.shock import TRIGGER
from pages.policy import add_ons, doubt, edge, pairs, remedies, reverse


def _scenario(view: View) -> SavedScenario:
    """A trigger is saved only from the tabs that show it."""
    view.network.require("capital")
    tab = view.values["tab"]
    triggers = view.nodes(TRIGGER) if tab in ("tipping", "what-if") else ()
    return captured(
        view, triggers=triggers or None, remedy=remedy_of(view) if tab == "what-if" else None
    )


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
    parameters=(*SHOCK_PARAMETERS, *saving.PARAMETERS),
    controls=shock_controls,
    prepare=prepare_shock,
    always=SPELT_OUT,
    tab_controls_first=True,
    actions=saving.actions(_scenario),
    beside_tabs=saving.tools(_scenario),
)
