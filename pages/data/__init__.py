"""/data: what am I looking at, and how do I add this quarter?"""

from components import short_name
from components.page import Page, Tab, showing
from components.view import View
from netcore.analyses.data import quarters
from netcore.analyses.data.about import ABOUT_DATASET
from netcore.analyses.data.short_names import SHORT_NAMES, TITLE
from netcore.analyses.data.stored import ITEM, STORED
from netcore.analyses.data.versions import COMPARISON, VERSIONS
from pages.data import (
    about,
    background,
    fetching,
    importing,
    listing,
    remedies,
    short_names,
    side,
    updating,
    versions,
)
from pages.data.files import routes

__all__ = ["PAGE", "routes"]


def _prepare(view: View) -> None:
    background.follow(view)
    view.rests_on(view.network.provenance)
    updating.prepare(view)
    if view.values["tab"] in ("versions", "compare"):
        view[ITEM] = view.dataset.name


PAGE = Page(
    "/data",
    "Data",
    "What am I looking at, and how do I add this quarter?",
    briefed=True,
    tabs={
        "about": showing("This dataset", ABOUT_DATASET, about.draw),
        "update": Tab(quarters.LABEL, updating.draw, side.draw, updating.lead),
        "versions": showing("Versions", VERSIONS, versions.draw),
        "compare": showing(
            "Compare versions", COMPARISON, versions.draw_comparison, versions.comparison_controls
        ),
        "names": showing(TITLE, SHORT_NAMES, short_names.draw),
        "import": Tab("Import", importing.draw, side.draw, importing.lead),
        "fetch": Tab("Fetch from the BIS", fetching.draw, lead=fetching.lead),
        "all": showing("All data", STORED, listing.draw),
    },
    parameters=(
        *importing.PARAMETERS,
        background.STORING,
        *fetching.PARAMETERS,
        *listing.PARAMETERS,
        *versions.PARAMETERS,
        *short_names.PARAMETERS,
    ),
    prepare=_prepare,
    actions={
        "store": importing.store_it,
        "update": updating.store_it,
        "answer": remedies.answer,
        "discard": importing.discard,
        "fetch": fetching.start,
        "rename": listing.rename,
        "delete": listing.delete,
        "restore": versions.restore,
        "purge": versions.purge,
        **short_name.ACTIONS,
    },
)
