"""COREP filings in a preview: who filed what, where other files show their cells."""

from dash.development.base_component import Component

from components import controls
from components.grids import grid
from components.notices import offer
from components.view import View
from netcore.analyses.data import filings, importing
from netcore.analyses.data.importing import MODE
from netcore.dataset import Dataset
from netcore.store import catalogue
from pages.data import choices
from pages.data.choices import TARGET


def table(view: View, data: object) -> list[Component]:
    """Nothing for other files."""
    if not (isinstance(data, Dataset) and filings.has_filings(data)):
        return []
    answer = view.compute(filings.who_filed, data, choices.mode_of(view) == "update")
    return [grid(answer, filings.TABLE, visible=8, downloads=False)]


def way_to_update(view: View, data: object) -> list[Component]:
    """Her next quarter, dropped as if it were the first, is one click from its dataset."""
    if view[MODE] != "new" or not (isinstance(data, Dataset) and filings.has_filings(data)):
        return []
    ways = [
        controls.button(f"Add them to “{name}”", {"tab": "update", TARGET.name: name}, look="link")
        for name in importing.targets("exposures")
        if filings.extended_by(data, catalogue.load_named(name))
    ]
    return [offer("These banks have filed before. ", *ways)] if ways else []
