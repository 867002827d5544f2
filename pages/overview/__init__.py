"""/: what should I know about this quarter?"""

from dash import html
from dash.development.base_component import Component

from components import controls, shell
from components.bank_links import OPENS_BANK
from components.contagion.controls import SHOCK_PARAMETERS, prepare_shock, presets_row
from components.contagion.scenario import scenario_of
from components.figures.base import bars
from components.notices import offer, remarks
from components.page import PAGES, Page, showing
from components.panels import chart, page_link
from components.view import View
from netcore.analyses.answer import Answer, Picture
from netcore.analyses.overview.findings import NO_CAPITAL, OVERVIEW, Overview
from netcore.analyses.overview.item import MOST_BARS, Item
from netcore.analyses.refusals import ASSUME_USUAL_CAPITAL
from netcore.contagion.shock import Shock
from pages.overview import changes, system

_TAKE_THE_SHOCK = ("/cascade", "/policy")
_TAKE_THE_SCENARIO = (*_TAKE_THE_SHOCK, "/stress")


def _draw(view: View, answer: Answer[Overview]) -> list[Component]:
    downloads = controls.buttons(
        page_link(view, "Word or PowerPoint", "/briefing"),
        shell.briefing_button(""),
        shell.briefing_button("", "xlsx"),
    )
    # With nothing to compare yet, an earlier version is offered in the toolbar.
    since = html.Div() if answer.detail.changed else changes.pickers(view)
    if NO_CAPITAL in answer.caveats:
        way_on = ASSUME_USUAL_CAPITAL
        assume = controls.button(way_on.label, way_on.values, look="link")
        top = [_toolbar(since, downloads), offer(NO_CAPITAL, " ", assume)]
    else:
        top = [_toolbar(presets_row(view, ""), since, downloads)]
    if answer.detail.system:
        top.append(system.picture(view, answer.detail.system))
    top.append(system.findings((item.picture, _link(view, item)) for item in answer.detail.items))
    if answer.detail.changed:
        top += changes.panels(view, answer, answer.detail.changed)
    cards = [_card(view, name, each) for name, each in answer.pictures.items() if len(each.rows)]
    return [*top, *cards, remarks(caveat for caveat in answer.caveats if caveat != NO_CAPITAL)]


def _toolbar(*parts: Component) -> Component:
    return html.Div(list(parts), className="toolbar")


def _link(view: View, item: Item) -> Component:
    words = dict(item.words)
    if item.page in _TAKE_THE_SHOCK:
        words |= {p.name: view[p] for p in Shock.declared() if view[p] != p.default}
    if item.page in _TAKE_THE_SCENARIO:
        words |= scenario_of(view)
    return page_link(view, PAGES[item.page].name, item.page, **words)


def _card(view: View, name: str, finding: Picture) -> Component:
    """The figures behind a finding. Where the bars are banks, a click opens one."""
    ids = finding.rows.index.tolist()
    are_banks = [view.network.labels.get(node) for node in ids] == finding.rows["name"].tolist()
    figure = bars(
        finding.rows["name"].tolist(),
        {finding.axis: finding.rows.iloc[:, 1]},
        {"title": finding.axis, "showticklabels": False, "showgrid": False},
        ids=ids if are_banks else (),
    )
    figure["layout"]["bargap"] = 0.3
    figure["layout"]["yaxis"] |= {"autorange": False, "range": [MOST_BARS - 0.5, -0.5]}
    return chart(
        name,
        finding.title,
        figure,
        read=finding.read,
        note=finding.note,
        width=4,
        height=140,
        sets=OPENS_BANK if are_banks else None,
    )


PAGE = Page(
    "/",
    "Overview",
    "What should I know about this quarter?",
    {"findings": showing("Findings", OVERVIEW, _draw)},
    parameters=SHOCK_PARAMETERS,
    prepare=prepare_shock,
)
