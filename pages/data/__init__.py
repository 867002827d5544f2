"""/data: what am I looking at, and how do I add my own?"""

from components.page import Page, Tab, showing
from netcore.analyses.data.about import ABOUT_DATASET
from netcore.analyses.data.stored import STORED
from pages.data import about, fetching, importing, listing, remedies, side
from pages.data.files import routes

__all__ = ["PAGE", "routes"]
PAGE = Page(
    "/data",
    "Data",
    "What am I looking at, and how do I add my own?",
    briefed=True,
    tabs={
        "about": showing("This dataset", ABOUT_DATASET, about.draw),
        "import": Tab("Import", importing.draw, side.draw, importing.lead),
        "fetch": Tab("Fetch from the BIS", fetching.draw, lead=fetching.lead),
        "all": showing("All data", STORED, listing.draw),
    },
    parameters=(*importing.PARAMETERS, *fetching.PARAMETERS, *listing.PARAMETERS),
    actions={
        "store": importing.store_it,
        "answer": remedies.answer,
        "discard": importing.discard,
        "fetch": fetching.start,
        "rename": listing.rename,
        "delete": listing.delete,
    },
)
