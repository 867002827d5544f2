"""Panels: a titled picture or table, with what it rests on and how to read it."""

from collections.abc import Iterable, Sequence
from typing import Any

from dash import dcc, html
from dash.development.base_component import Component

from components.attributes import attributes
from components.controls import button
from components.encoding import reused
from components.figures.base import Figure, as_text
from components.view import View
from netcore.parameters import Parameter

_SIGNS = ("arrow", "line", "plus", "diamond", "square", "triangle", "cross")


def panel(
    title: str,
    *body: Component,
    read: str = "",
    tools: Sequence[Component] = (),
    width: int = 12,
    name: str = "",
) -> Component:
    """`width` is in twelfths of the page; `read` is the "How to read this"."""
    return html.Section(
        [_head(title, *tools), *body, *([_guide(read)] if read else [])],
        className=f"panel w{width}",
        **attributes(data_panel=name),
    )


@reused
def _head(title: str, *tools: Component) -> Component:
    return html.Div([html.H2(title), html.Div(list(tools), className="tools")], className="head")


@reused
def _guide(read: str) -> Component:
    return html.Details([html.Summary("How to read this"), html.P(read)], className="guide")


def chart(
    name: str,
    title: str,
    figure: Figure,
    *,
    read: str,
    says: str = "",
    note: str = "",
    width: int = 12,
    height: int = 380,
    sets: Parameter | None = None,
    tools: Sequence[Component] = (),
    keys: Sequence[tuple[str, str]] = (),
) -> Component:
    """A figure in a panel. A click on a point puts its id in the parameter `sets`."""
    graph = dcc.Graph(
        id={"graph": name, "sets": sets.name if sets else ""},
        figure=as_text(figure),
        # The mode bar would offer to upload the figure to Plotly's cloud.
        config={"displayModeBar": False, "showSendToCloud": False, "showTips": False},
        responsive=True,
        style={"height": height},
    )
    picture = html.Div(graph, role="img", **attributes(aria_label=f"Chart: {title}"))
    tools = [*tools, save_image()]
    words: list[Component] = [html.P(says, className="says")] if says else []
    if keys:
        words.append(legend(*keys))
    return panel(
        title, *words, picture, caption(note), read=read, tools=tools, width=width, name=name
    )


@reused
def save_image() -> Component:
    return button("Save image", does="saveImage", look="quiet")


@reused
def caption(words: str) -> Component:
    return html.P(words, className="caption")


def figures(*items: tuple[str, str]) -> Component:
    """A row of headline numbers, each given as its value and its label."""
    cells = [html.Div([html.B(value), html.Span(label)]) for value, label in items]
    return html.Div(cells, className="figures")


def facts(rows: Iterable[Sequence[Any]], header: Sequence[str] = (), look: str = "") -> Component:
    """A few rows that explain something. Tables of results are grids."""
    head = [html.Thead(html.Tr([html.Th(cell) for cell in header]))] if header else []
    body = html.Tbody([html.Tr([html.Td(cell) for cell in row]) for row in rows])
    return html.Table([*head, body], className=f"facts {look}")


def meter(value: float, mark: float, colour: str) -> Component:
    """A bar for the value, with a tick at the `mark` that it is measured against."""
    mark = mark if mark > 0 else 0
    whole = max(value, mark) * 1.05 or 1
    bar = html.Div(style={"width": f"{100 * max(value, 0) / whole:.1f}%", "background": colour})
    return html.Div([bar, html.I(style={"left": f"{100 * mark / whole:.1f}%"})], className="meter")


@reused
def legend(*items: tuple[str, str]) -> Component:
    """Each item is a colour, or a sign or shape of `_SIGNS`, and what it means."""
    keys = [
        html.Span([_swatch(mark), words], **attributes(data_mark=mark)) for mark, words in items
    ]
    return html.Div(keys, className="legend")


def page_link(view: View, label: str, path: str, **words: Any) -> Component:
    return dcc.Link(f"{label} →", href=view.link(path, **words), className="onward")


def _swatch(mark: str) -> Component:
    if mark in _SIGNS:
        return html.I(className=mark)
    return html.I(style={"background": mark})
