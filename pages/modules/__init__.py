"""/modules: where does stress stay, where does it leak, and how has that changed?"""

from components.page import Page, Tab
from components.view import View
from netcore.modules.checks import NOISE, SEARCHES
from netcore.modules.findings import largest_sentence
from netcore.parameters import SEED
from pages.modules import arms, certainty, maps, over_time
from pages.modules.atlas import current, history_of


def _lead(view: View) -> str:
    return largest_sentence(current(view))


def _prepare(view: View) -> None:
    view.rests_on(view.network.provenance)
    view.once(history_of)


PAGE = Page(
    "/modules",
    "Modules",
    "Where does stress stay, and where does it leak?",
    about="Module maps after Garratt, Mahadeva and Svirydzenka (2011). A module is a group "
    "in which stress lingers, so its members would have to act together.",
    briefed=True,
    lead=_lead,
    tabs={
        "map": Tab("Map", maps.draw),
        "compare": Tab("Two periods", maps.compare, maps.compare_side),
        "time": Tab("Over time", over_time.draw, over_time.side, over_time.lead),
        "tables": Tab("Tables", over_time.tables),
        "arms": Tab("Credit and funding arms", arms.draw),
        "certainty": Tab("How sure it is", certainty.draw, certainty.side, certainty.lead),
    },
    parameters=(maps.MODULE, maps.BENCHMARK, maps.HOLD, NOISE, SEARCHES, SEED),
    controls=maps.period_controls,
    prepare=_prepare,
)
