"""/bank: what do we know about this one?"""

from components import limits, short_name
from components.contagion.controls import SHOCK_PARAMETERS, prepare_shock, shock_controls
from components.page import Page, showing
from netcore.analyses.bank import ABOUT, BANK
from netcore.analyses.bank.contagion import CONTAGION
from netcore.analyses.bank.counterparties import COUNTERPARTIES
from netcore.analyses.bank.history import HISTORY
from netcore.analyses.bank.peers import BESIDE_PEERS
from netcore.analyses.cascade.runs import SPELT_OUT
from netcore.analyses.limits.claims import BANK_LIMITS
from pages.bank import glance, history, side, tables

PAGE = Page(
    "/bank",
    "Bank",
    "What do we know about this one?",
    {
        "glance": showing("At a glance", BANK, glance.draw, side.with_peers),
        "claims": showing("Claims and creditors", COUNTERPARTIES, tables.counterparties),
        "limits": showing("Limits", BANK_LIMITS, limits.draw, limits.side),
        "contagion": showing("Contagion", CONTAGION, tables.contagion, shock_controls),
        "peers": showing("Beside its peers", BESIDE_PEERS, tables.peers, side.with_peers),
        "history": showing("Over time", HISTORY, history.draw, side.with_peers),
    },
    about=ABOUT,
    parameters=(*SHOCK_PARAMETERS, *short_name.PARAMETERS),
    actions=short_name.ACTIONS,
    controls=side.which_bank,
    prepare=prepare_shock,
    always=SPELT_OUT,
)
