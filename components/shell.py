"""The frame around every page: navigation, the dataset pickers and the controls' column."""

from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, NamedTuple

from dash import dcc, html
from dash.development.base_component import Component

from components import opening
from components.attributes import attributes
from components.controls import button, select
from components.encoding import reused
from components.finder import finder
from components.view import View
from netcore.analyses.coverage import LARGE_ONLY
from netcore.analyses.question import DATA, LAYER, PERIOD
from netcore.parameters import Text
from netcore.provenance import QUALITIES
from netcore.store.catalogue import titles
from server.access import can_sign_out

if TYPE_CHECKING:
    from components.page import Page

_BAR = ("/", "/network", "/bank", "/cascade", "/modules", "/policy", "/briefing", "/data")
"""In the order of a supervisor's work. Every other page goes under one menu."""


class Entry(NamedTuple):
    """All that the bar knows of a page."""

    path: str
    name: str
    question: str
    briefed: bool


def frame(
    view: View,
    page: "Page",
    pages: Iterable["Page"],
    pickers: list[Component],
    controls: tuple[list[Component], ...],
    main: list[Component],
) -> list[Component]:
    context = [html.H1(page.question), _quality(view), html.Div(pickers, className="pickers")]
    side: list[Component] = [html.Div(group) for group in controls]
    if page.about:
        side.append(html.P(page.about, className="help about"))
    body = html.Div(
        [html.Div(side, className="side", key=page.path), html.Div(main, className="main")],
        className="body" if any(controls) or page.about else "body without-side",
    )
    header = _header(_entry(page), tuple(map(_entry, pages)), view.link("/"), can_sign_out())
    return [header, html.Main([html.Div(context, className="context"), body])]


def first_frame(here: "Page | None", pages: Mapping[str, "Page"]) -> str:
    """What stands in for the frame until the scripts have drawn the first page."""
    bar = [pages[path].name for path in _BAR if path in pages]
    if here is None:
        return opening.frame("Opening the page", [*bar, "More"])
    if here.path in _BAR:
        return opening.frame("Opening the page", [*bar, "More"], here.name, here.question)
    more = f"More: {here.name}"
    return opening.frame("Opening the page", [*bar, more], more, here.question)


def briefing_button(look: str, suffix: str = "html") -> Component:
    label = "Download briefing" if suffix == "html" else "Download workbook"
    using = {"route": "download/briefing", "format": suffix, "withScenario": True}
    return button(label, does="download", using=using, look=look)


def dataset_picker(view: View, parameter: Text = DATA, kind: str = "exposures") -> Component:
    options = {
        name: f"{title} ({name})" if title != name else name for name, title in titles(kind).items()
    }
    return select(view, parameter, options, inline=True)


def dataset_pickers(view: View) -> list[Component]:
    dataset = view.dataset
    pickers = [dataset_picker(view), select(view, PERIOD, dataset.periods[::-1], inline=True)]
    if dataset.layers:
        pickers.append(select(view, LAYER, dataset.layers, blank="All layers", inline=True))
    return pickers


@reused
def _header(here: Entry, pages: tuple[Entry, ...], home: str, signs_out: bool) -> Component:
    tools = [briefing_button("quiet")] if here.briefed else []
    tools += [
        button("Copy link", does="copyLink", look="quiet"),
        button("Light or dark", does="switchTheme", look="quiet"),
    ]
    if signs_out:
        tools.append(button("Sign out", does="signOut", look="quiet"))
    return html.Header(
        [
            html.Span("Knockon", className="brand"),
            _navigation(here, pages, home),
            finder(),
            html.Div(tools, className="tools"),
        ]
    )


def _navigation(here: Entry, pages: Iterable[Entry], home: str) -> Component:
    by_path = {page.path: page for page in pages}
    entries = [_link(here, by_path[path], home) for path in _BAR if path in by_path]
    others = [
        html.Li([_link(here, page, home), html.Small(page.question)])
        for path, page in by_path.items()
        if path not in _BAR
    ]
    if here.path in _BAR:
        summary = html.Summary("More")
    else:
        summary = html.Summary(f"More: {here.name}", className="holds-here")
    return html.Nav([*entries, html.Details([summary, html.Ul(others)])])


def _link(here: Entry, page: Entry, home: str) -> Component:
    """Under the same prefix, and on the same data, as the address of the `home` page."""
    if page.path == here.path:
        return html.Span(page.name, className="here", **attributes(aria_current="page"))
    root, mark, query = home.partition("?")
    href = root.removesuffix("/") + page.path + mark + query
    return dcc.Link(page.name, href=href, title=page.question, className="section")


def _entry(page: "Page") -> Entry:
    return Entry(page.path, page.name, page.question, page.briefed)


def _quality(view: View) -> Component:
    quality = view.provenance.quality if view.provenance else ""
    label = f"{quality.capitalize()} data" if quality else ""
    meaning = QUALITIES.get(quality, "")
    if view.provenance and view.provenance.large_only:
        label += ", large exposures only"
        meaning += f". {LARGE_ONLY}"
    return html.Span(label, className=f"badge {quality}", title=meaning)
