"""/: what should I know about this quarter?"""

from typing import Any

import numpy as np
from dash import html
from flask import Blueprint, request

from components import controls, shell
from components.contagion.controls import SHOCK_PARAMETERS, presets_row, shock_of
from components.downloads import attachment, requested_view
from components.figures.base import bars
from components.notices import offer, remarks
from components.page import PAGES, Page, Tab
from components.panels import chart, page_link, panel
from components.view import LAYER, View, compute, is_large
from netcore.briefing.items import Briefing, Item, brief
from netcore.contagion.shock import TRIGGER, Shock
from netcore.network import ASSUME_CAPITAL

routes = Blueprint("briefing", __name__)


def _briefing(view: View, slow: bool | None = None) -> Briefing:
    period, slow = view.network.period, is_large(view.network) if slow is None else slow
    found = compute(
        brief,
        view.dataset,
        period,
        view[LAYER],
        view[ASSUME_CAPITAL],
        shock_of(view),
        view.nodes(TRIGGER),
        slow=slow,
    )
    view.provenance = found.provenance
    return found


def _draw(view: View) -> list[Any]:
    briefing, has_capital = view.once(_briefing), not np.isnan(view.network.capital).all()
    downloads = controls.buttons(shell.briefing_button(""), shell.briefing_button("", "xlsx"))
    assume = controls.button("Assume it is 10% of lending", {ASSUME_CAPITAL.name: 10}, look="link")
    return [
        html.Div(
            [presets_row(view, "") if has_capital else html.Div(), downloads], className="toolbar"
        ),
        *(
            []
            if has_capital
            else [offer("Cascades need capital, which this dataset lacks. ", assume)]
        ),
        *(_card(view, i, item) for i, item in enumerate(briefing.items)),
        remarks(briefing.notes if has_capital else ()),
    ]


def _card(view: View, position: int, item: Item) -> Any:
    shock = {
        name: value
        for name, value in shock_of(view).values().items()
        if value != Shock().values()[name]
    }
    link = page_link(
        view,
        PAGES[item.page].name,
        item.page,
        **item.words,
        **(shock if item.page in ("/cascade", "/policy") else {}),
    )
    if item.bars.empty:
        return panel(item.title, html.P(item.sentence), tools=[link], width=4)
    figure = bars(
        item.bars.index.tolist(),
        {item.axis: item.bars},
        {"title": item.axis, "showticklabels": False, "showgrid": False},
    )
    figure["layout"]["bargap"] = 0.3
    return chart(
        f"finding-{position}",
        item.title,
        figure,
        read="",
        says=item.sentence,
        tools=[link],
        width=4,
        height=140,
    )


@routes.get("/download/briefing")
def briefing_file() -> Any:
    from netcore.briefing.files import as_html, as_workbook

    briefing = _briefing(requested_view(PAGE), slow=False)
    if request.args.get("_format") == "xlsx":
        return attachment(as_workbook(briefing), "knockon-briefing.xlsx")
    return attachment(as_html(briefing), "knockon-briefing.html")


PAGE = Page(
    "/",
    "Overview",
    "What should I know about this quarter?",
    lead=lambda view: view.once(_briefing).headline,
    tabs={"findings": Tab("Findings", _draw)},
    parameters=(TRIGGER, *SHOCK_PARAMETERS),
)
