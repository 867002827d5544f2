"""The empty document that a briefing is written into: ours, or her institution's."""

from copy import deepcopy
from typing import IO, Any

import docx
from docx.document import Document as File
from docx.opc.constants import RELATIONSHIP_TYPE
from docx.oxml import parse_xml
from docx.oxml.ns import qn
from docx.shared import Mm
from lxml import etree

from netcore.briefing.word.styles import STYLES, complete_styles
from netcore.errors import InputError

# What the template's own text brought with it.
_LEFTOVERS = (
    "/image",
    "/hyperlink",
    "/chart",
    "/oleObject",
    "/package",
    "/people",
    "/aFChunk",
    "/customXml",
)
_SMALLEST_PAGE = 250


def house_document() -> File:
    file = docx.Document()
    page = file.sections[0]
    page.page_width = Mm(210)
    page.page_height = Mm(297)
    page.left_margin = page.right_margin = page.top_margin = page.bottom_margin = Mm(20)
    page.header_distance = page.footer_distance = Mm(10)
    for name in (*STYLES, *(f"{name} Char" for name in STYLES)):
        if name in file.styles:
            file.styles[name].delete()
    file.styles["Normal"].font.name = "Calibri"
    # Otherwise Word opens the file in the compatibility mode of 2010.
    for setting in file.settings.element.xpath("//w:compatSetting[@w:name='compatibilityMode']"):
        setting.set(qn("w:val"), "15")
    return file


def emptied(template: IO[bytes]) -> File:
    """Its styles, page, headers and footers stay. Its text goes: it may be an earlier briefing."""
    file = docx.Document(template)
    body = file.element.body
    last = body.get_or_add_sectPr()
    _inherit_margins(last, body.xpath(".//w:pPr/w:sectPr"))
    body.clear_content()
    for columns in last.findall(qn("w:cols")):
        last.remove(columns)
    used = set(file.element.xpath("//@r:id"))
    for key, link in list(file.part.rels.items()):
        kind = link.reltype[link.reltype.rindex("/") :]
        if kind in ("/footnotes", "/endnotes"):
            _drop_notes(link.target_part)
        elif key not in used and (
            kind in (*_LEFTOVERS, "/header", "/footer") or kind.startswith(("/comment", "/diagram"))
        ):
            del file.part.rels[key]
    settings = file.settings.element
    for trace in settings.xpath("w:attachedTemplate | w:docVars | w:mailMerge"):
        settings.remove(trace)
    file.part.part_related_by(RELATIONSHIP_TYPE.SETTINGS).rels.clear()
    if min(text_area(file)) < _SMALLEST_PAGE:
        raise InputError("The template's page is too small for a briefing. Use A4 or Letter.")
    complete_styles(file)
    return file


def text_area(file: File) -> tuple[float, float]:
    """In points. Where the template gives no page, Word takes Letter with margins of an inch."""
    page = file.sections[-1]
    margins = (page.left_margin, page.right_margin, page.top_margin, page.bottom_margin)
    left, right, top, bottom = (72 if margin is None else abs(margin.pt) for margin in margins)
    width = page.page_width.pt if page.page_width else 612
    height = page.page_height.pt if page.page_height else 792
    return width - left - right, height - top - bottom


def _inherit_margins(last: Any, earlier: list[Any]) -> None:
    """A section with no header of its own shows that of the section before it."""
    tags = (qn("w:headerReference"), qn("w:footerReference"))
    for section in reversed(earlier):
        own = {(child.tag, child.get(qn("w:type"))) for child in last}
        for child in section:
            if child.tag in tags and (child.tag, child.get(qn("w:type"))) not in own:
                last.insert(0, deepcopy(child))


def _drop_notes(part: Any) -> None:
    """Only the separators stay, which the settings refer to."""
    notes = parse_xml(part.blob)
    for note in list(notes):
        if note.get(qn("w:type"), "normal") == "normal":
            notes.remove(note)
    part._blob = etree.tostring(notes, encoding="UTF-8", standalone=True)
    part.rels.clear()
