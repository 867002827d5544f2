"""/markets: what network do share prices imply?"""

from components import shell
from components.page import Page, Tab
from netcore.markets.method import MarketMethod
from netcore.markets.network import LEVEL, PART
from netcore.markets.rolling import WINDOW
from netcore.structure.core import FORGIVE
from pages.markets import factors, fitted, links, topology

PAGE = Page(
    "/markets",
    "Markets",
    "What network do share prices imply?",
    about="Networks from share prices after Craig and Saldías (2016). A correlation is not "
    "an exposure.",
    lead=links.lead,
    tabs={
        "network": Tab("Network", links.draw, links.side),
        "matrix": Tab("Matrix", links.matrix, links.side),
        "topology": Tab("Sub-networks", topology.draw),
        "cores": Tab("Cores", topology.draw_cores, topology.core_side, topology.core_lead),
        "factors": Tab("Factors and noise", factors.draw, lead=factors.lead),
        "rolling": Tab(
            "Over time", topology.draw_rolling, topology.rolling_side, topology.rolling_lead
        ),
    },
    parameters=(fitted.SERIES, *MarketMethod.declared(), LEVEL, PART, FORGIVE, WINDOW),
    controls=fitted.side,
    prepare=lambda view: view.rests_on(view.once(fitted.series_of).provenance),
    pickers=lambda view: [shell.dataset_picker(view, fitted.SERIES, "series")],
    always=(fitted.SERIES,),
    lasting=(fitted.SERIES,),
    tab_controls_first=True,
)
