"""A briefing as a Word document, in real styles, so that it can be edited like any other."""

import io

from netcore.analyses.briefing.document import Document, Section
from netcore.briefing import templates
from netcore.briefing.fitting import height_of
from netcore.briefing.outline import Captions, joined
from netcore.briefing.properties import describe
from netcore.briefing.word.blank import house_document
from netcore.briefing.word.body import Body
from netcore.briefing.word.margins import mark_pages
from netcore.briefing.word.styles import complete_styles, set_summary_size
from netcore.progress import Progress

_SUMMARY_SIZES = (10.5, 10, 9.5, 9)


def as_word(document: Document, template: bytes | None, progress: Progress) -> bytes:
    file = house_document() if template is None else templates.opened(template, ".docx")
    complete_styles(file)
    mark_pages(file, document)
    describe(file, document)
    body = Body(file, document.labels, Captions(document, progress))
    _first_page(body, document)
    for place, section in enumerate(document.sections):
        _section(body, section, level=1, new_page=place == 0)
    if document.annex or document.record:
        body.heading(document.labels["annex"], 1, new_page=True)
    for section in document.annex:
        _section(body, section, level=2)
    if document.record:
        body.heading(document.labels["record"], 2)
        body.record(document.record)
    content = io.BytesIO()
    file.save(content)
    return content.getvalue()


def _first_page(body: Body, document: Document) -> None:
    """The findings stay on one page, so a foreword that would push them off it follows them."""
    body.paragraph(document.title, "Title")
    body.paragraph(document.subtitle, "Subtitle")
    leads = _height(document, body.width, _SUMMARY_SIZES[-1], foreword=True) <= body.height
    fitting = (s for s in _SUMMARY_SIZES if _height(document, body.width, s, leads) <= body.height)
    set_summary_size(body.file, next(fitting, _SUMMARY_SIZES[-1]))
    if leads:
        _foreword(body, document)
    if document.summary:
        body.heading(document.labels["summary"], 1)
    for point in document.summary:
        body.finding(point, "Summary Heading", "Summary Text")
    if not leads:
        _foreword(body, document)


def _height(document: Document, width: float, size: float, foreword: bool) -> float:
    """Of the first page, with the spacing of the house styles."""
    height = 75 + height_of(document.title, width, 22) + height_of(document.subtitle, width, 12)
    for point in document.summary:
        height += 27 + height_of(joined(point.claim, point.more), width, size)
        height += height_of(point.caveat, width - 40, 9)
    if foreword and document.foreword:
        paragraphs = document.foreword.splitlines()
        height += 42 + sum(6 + height_of(text, width, 10.5) for text in paragraphs)
    return height


def _foreword(body: Body, document: Document) -> None:
    if document.foreword:
        body.heading(document.labels["foreword"], 1)
        body.own_text(document.foreword)


def _section(body: Body, section: Section, level: int, new_page: bool = False) -> None:
    body.heading(section.title, level, new_page)
    for point in section.points:
        # A heading that only repeats the one above it is left out.
        heading = "" if point.subject == section.title else f"Heading {level + 1}"
        body.finding(point, heading, "Body Text")
    for block in section.blocks:
        body.block(block)
