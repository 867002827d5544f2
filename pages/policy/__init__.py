"""/policy: how close is the edge, and what would move it?"""

from components.contagion.controls import SHOCK_PARAMETERS, SPELT_OUT, prepare_shock, shock_controls
from components.page import Page, Tab
from netcore.contagion.shock import TRIGGER
from netcore.policy.remedy import Remedy
from netcore.policy.uncertainty import Doubt
from pages.policy import doubt, edge, pairs, remedies

PAGE = Page(
    "/policy",
    "Policy",
    "How close is the edge, and what would move it?",
    about="Everything here rests on the default cascade, at these settings.",
    lead=edge.lead,
    tabs={
        "tipping": Tab("Tipping points", edge.draw, edge.side),
        "add-ons": Tab("Capital add-ons", edge.add_ons, lead=edge.add_on_lead),
        "what-if": Tab("What if", remedies.draw, remedies.side, remedies.lead),
        "pairs": Tab("Pairs of triggers", pairs.draw, lead=pairs.lead),
        "uncertainty": Tab("Uncertainty", doubt.draw, doubt.side, doubt.lead),
    },
    parameters=(TRIGGER, *SHOCK_PARAMETERS, *Remedy.declared(), *Doubt.declared()),
    controls=shock_controls,
    prepare=prepare_shock,
    always=SPELT_OUT,
    tab_controls_first=True,
)
