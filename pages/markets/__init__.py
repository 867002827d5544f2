"""/markets: what network do share prices imply?"""

from dash.development.base_component import Component

from components import controls, shell
from components.page import Page, showing
from components.view import View
from netcore.analyses.markets import ABOUT
from netcore.analyses.markets.cores import CORES
from netcore.analyses.markets.factors import FACTORS_AND_NOISE
from netcore.analyses.markets.fitted import REGION, SERIES, series_of
from netcore.analyses.markets.history import HISTORY
from netcore.analyses.markets.links import LINKS
from netcore.analyses.markets.matrix import MATRIX
from netcore.analyses.markets.shape import SHAPE
from netcore.markets.method import END, EXCLUDE, FACTORS, LAG, REMOVE, START, TEST
from netcore.markets.network import LEVEL, PART
from netcore.markets.rolling import WINDOW
from netcore.markets.series import VALUES
from netcore.parameters import SEED
from netcore.structure.core import FORGIVE
from pages.markets import factors, links, topology


def _controls(view: View) -> list[Component]:
    series = series_of(view)
    days = series.values.index
    places = dict.fromkeys([*view[LAG], "none", *series.nodes["region"], *series.nodes["country"]])
    readings = dict(VALUES.options) | {"auto": f"As imported: {series.unit}"}
    return [
        controls.slider(view, LEVEL),
        controls.number(view, FACTORS, "Auto"),
        controls.text(view, START, f"{days[0]:%Y-%m-%d}"),
        controls.text(view, END, f"{days[-1]:%Y-%m-%d}"),
        controls.select(view, EXCLUDE, series.nodes["name"].to_dict(), blank="None"),
        controls.select(view, VALUES, readings),
        controls.folded(
            "More choices",
            controls.select(view, TEST),
            controls.select(view, REMOVE),
            controls.select(view, LAG, filter(None, places)),
            controls.number(view, SEED),
        ),
    ]


def _part(view: View) -> list[Component]:
    return [controls.select(view, PART), *_region(view)]


def _forgive(view: View) -> list[Component]:
    return [*controls.each(view, FORGIVE), *_region(view)]


def _region(view: View) -> list[Component]:
    regions = sorted(set(series_of(view).nodes["region"]) - {""})
    return [controls.select(view, REGION, regions, blank="All")] if regions else []


PAGE = Page(
    "/markets",
    "Markets",
    "What network do share prices imply?",
    {
        "network": showing("Network", LINKS, links.draw, _part),
        "matrix": showing("Matrix", MATRIX, links.draw_matrix, _part),
        "topology": showing("Sub-networks", SHAPE, topology.draw),
        "cores": showing("Cores", CORES, topology.draw_cores, _forgive),
        "factors": showing("Factors and noise", FACTORS_AND_NOISE, factors.draw),
        "rolling": showing(
            "Over time", HISTORY, topology.draw_rolling, lambda view: controls.each(view, WINDOW)
        ),
    },
    about=ABOUT,
    controls=_controls,
    prepare=lambda view: view.rests_on(series_of(view).provenance),
    pickers=lambda view: [shell.dataset_picker(view, SERIES, "series")],
    always=(SERIES,),
    lasting=(SERIES,),
    tab_controls_first=True,
)
