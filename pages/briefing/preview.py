"""The briefing as its readers will see it, one part at a time."""

import base64

from dash import html
from dash.development.base_component import Component

from components import controls
from components.attributes import attributes
from components.view import View
from netcore.analyses.answer import Answer
from netcore.analyses.briefing.document import Block, Document, Listing, Point, Section, Words
from netcore.analyses.briefing.drawings import Drawing, Shape
from netcore.analyses.briefing.report import Briefing
from netcore.parameters import Text
from pages.briefing.making import document_of

PART = Text("part", "Part of the preview")
_SIZE_IN_POINTS = (540, 480)


def panel(view: View, answer: Answer[Briefing]) -> Component:
    document = document_of(view, answer, "docx")
    annex = document.labels["annex"]
    titles = [*(section.title for section in document.sections), annex]
    if view[PART] not in titles:
        view[PART] = ""
    if not view[PART]:
        body = _first_page(view, document)
    elif view[PART] == annex:
        body = _annex(view, document)
    else:
        body = _section(view, document, document.sections[titles.index(view[PART])])
    parts = [
        controls.button(title or "First page", {PART.name: title}, pressed=title == view[PART])
        for title in ("", *titles)
    ]
    marking = html.P(document.marking, className="marking")
    sheet = html.Div([marking, *body, html.P(document.basis, className="foot")], className="leaf")
    return html.Section(
        [html.Div([html.H2("Preview"), *parts], className="parts"), sheet],
        className="panel preview",
        **attributes(data_panel="preview"),
    )


def _first_page(view: View, document: Document) -> list[Component]:
    head = [html.H3(document.title), html.P(document.subtitle, className="small")]
    own = html.P(document.foreword, className="own")
    return [*head, own, *(_point(view, document, point) for point in document.summary)]


def _annex(view: View, document: Document) -> list[Component]:
    rows = [html.Tr([html.Th(label, scope="row"), html.Td(x)]) for label, x in document.record]
    parts = [part for section in document.annex for part in _section(view, document, section)]
    return [*parts, html.H3(document.labels["record"]), html.Table(html.Tbody(rows))]


def _section(view: View, document: Document, section: Section) -> list[Component]:
    points = [_point(view, document, point, section.title) for point in section.points]
    return [html.H3(section.title), *points, *(_block(view, block) for block in section.blocks)]


def _point(view: View, document: Document, point: Point, under: str = "") -> Component:
    parts: list[Component] = [] if point.subject == under else [html.H4(point.subject)]
    parts.append(html.P([html.B(point.claim), f" {point.more}"]))
    if point.caveat:
        parts.append(html.P(f"{document.labels['caveat']}: {point.caveat}", className="small"))
    return html.Div([*parts, *(_block(view, block) for block in point.blocks)])


def _block(view: View, block: Block) -> Component:
    if isinstance(block, Words):
        return html.P(block.text, className=block.kind)
    body = _picture(view, block) if isinstance(block, Drawing) else _table(block)
    return html.Figure([html.Figcaption(block.title), body, html.P(block.note, className="small")])


def _table(listing: Listing) -> Component:
    looks = ["number" if is_figure else "" for is_figure in listing.figures]

    def row(cell: type[html.Td | html.Th], texts: tuple[str, ...]) -> Component:
        return html.Tr([cell(x, className=look) for x, look in zip(texts, looks, strict=True)])

    body = html.Tbody([row(html.Td, cells) for cells in listing.cells])
    return html.Table([html.Thead(row(html.Th, listing.headings)), body])


def _picture(view: View, drawing: Drawing) -> Component:
    address, key = view.compute(_image, drawing.shape)
    return html.Div([html.Img(src=address, alt=drawing.says), html.P(key, className="small")])


def _image(shape: Shape) -> tuple[str, str]:
    from netcore.briefing.pictures import drawn  # matplotlib is slow to import

    image = drawn(shape, *_SIZE_IN_POINTS)
    return f"data:image/png;base64,{base64.b64encode(image.png).decode()}", image.key
