"""The frame around every page: navigation, the dataset pickers and the controls' column."""

from typing import Any

from dash import dcc, html
from dash.development.base_component import Component

from components.attributes import attributes
from components.controls import button, select
from components.view import DATA, LAYER, PERIOD, View
from netcore.parameters import Text
from netcore.provenance import QUALITIES
from netcore.store.catalogue import titles
from server.access import can_sign_out

NAVIGATION = {
    "/": ("Overview", "What should I know about this quarter?"),
    "/network": ("Network", "Who is exposed to whom?"),
    "/cascade": ("Cascade", "If this one fails, who follows, and why?"),
    "/modules": ("Modules", "Where does stress stay, and where does it leak?"),
    "/structure": ("Structure", "Who is central, and what shape is the system?"),
    "/stress": ("Stress", "Do the answers hold under richer models?"),
    "/policy": ("Policy", "How close is the edge, and what would move it?"),
    "/markets": ("Markets", "What network do share prices imply?"),
    "/crises": ("Crises", "Does more interconnectedness mean more crises?"),
    "/data": ("Data", "What am I looking at, and how do I add my own?"),
}


# The briefing runs the default cascade, so pages with other models must not seem to offer theirs.
_BRIEFED = ("/network", "/cascade", "/modules", "/structure", "/data")
_ABOUT = {
    "/network": "A claim is what a lender is owed by a borrower.",
    "/cascade": (
        "Default cascades after Espinosa-Vega and Solé (2010). A node fails when its losses "
        "exceed its capital."
    ),
    "/modules": (
        "Module maps after Garratt, Mahadeva and Svirydzenka (2011). A module is a group in "
        "which stress lingers, so its members would have to act together."
    ),
    "/structure": (
        "Measures after Sun and Chan-Lau (2017), and Čihák, Muñoz and Scuzzarella (2011). They "
        "describe the links, and not what a failure would cost."
    ),
    "/stress": (
        "Sun and Chan-Lau's balance-sheet model (2017), DebtRank, and Eisenberg and Noe's clearing."
    ),
    "/policy": "Everything here rests on the default cascade, at these settings.",
    "/markets": (
        "Networks from share prices after Craig and Saldías (2016). A correlation is not an "
        "exposure."
    ),
    "/crises": "After Čihák, Muñoz and Scuzzarella (2011). Estimates are associations, not causes.",
}


def frame(
    view: View, path: str, pickers: list[Any], controls: tuple[list[Any], ...], main: list[Any]
) -> list[Any]:
    context = [html.H1(NAVIGATION[path][1]), _quality(view), html.Div(pickers, className="pickers")]
    about = [html.P(_ABOUT[path], className="help about")] if path in _ABOUT else []
    side = html.Div([*(html.Div(group) for group in controls), *about], className="side", key=path)
    body = html.Div(
        [side, html.Div(main, className="main")],
        className="body" if any(controls) or about else "body without-side",
    )
    return [_header(view, path), html.Main([html.Div(context, className="context"), body])]


def briefing_button(look: str, suffix: str = "html") -> Any:
    label = "Download briefing" if suffix == "html" else "Download workbook"
    return button(
        label, does="download", using={"route": "download/briefing", "format": suffix}, look=look
    )


def dataset_picker(view: View, parameter: Text = DATA, kind: str = "exposures") -> Any:
    options = {
        name: f"{title} ({name})" if title != name else name for name, title in titles(kind).items()
    }
    return select(view, parameter, options, inline=True)


def dataset_pickers(view: View) -> list[Any]:
    dataset = view.dataset
    pickers = [dataset_picker(view), select(view, PERIOD, dataset.periods[::-1], inline=True)]
    if dataset.layers:
        pickers.append(select(view, LAYER, dataset.layers, blank="All layers", inline=True))
    return pickers


def _header(view: View, path: str) -> Component:
    links = [
        html.Span(name, className="here", **attributes(aria_current="page"))
        if target == path
        else dcc.Link(name, href=view.link(target), title=question, className="section")
        for target, (name, question) in NAVIGATION.items()
    ]
    tools = [
        *([briefing_button("quiet")] if path in _BRIEFED else []),
        button("Copy link", does="copyLink", look="quiet"),
        button("Light or dark", does="switchTheme", look="quiet"),
    ]
    if can_sign_out():
        tools.append(button("Sign out", does="signOut", look="quiet"))
    return html.Header(
        [
            html.Span("Knockon", className="brand"),
            html.Nav(links),
            html.Div(tools, className="tools"),
        ]
    )


def _quality(view: View) -> Component:
    quality = view.provenance.quality if view.provenance else ""
    label = f"{quality.capitalize()} data" if quality else ""
    return html.Span(label, className=f"badge {quality}", title=QUALITIES.get(quality, ""))
