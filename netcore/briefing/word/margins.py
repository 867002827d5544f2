"""The marking, the basis of the figures and the page's number, on every page."""

from docx.document import Document as File
from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from docx.section import _BaseHeaderFooter
from docx.shared import Mm
from docx.text.paragraph import Paragraph

from netcore.analyses.briefing.document import Document

_OURS = ("Marking", "Page Note")
_FROM_THE_EDGE = Mm(6)


def mark_pages(file: File, document: Document) -> None:
    """A template's own header and footer stay, and may differ on first and on even pages."""
    page = file.sections[-1]
    # A template with no header may leave it at the paper's edge, which printers cut off.
    page.header_distance = max(page.header_distance or Mm(0), _FROM_THE_EDGE)
    page.footer_distance = max(page.footer_distance or Mm(0), _FROM_THE_EDGE)
    margins = [(page.header, page.footer)]
    if page.different_first_page_header_footer:
        margins.append((page.first_page_header, page.first_page_footer))
    if file.settings.odd_and_even_pages_header_footer:
        margins.append((page.even_page_header, page.even_page_footer))
    for header, footer in margins:
        _clear_ours(header)
        _clear_ours(footer)
        is_numbered = _has_page_number(header) or _has_page_number(footer)
        if document.marking:
            _paragraph(header, "Marking").add_run(document.marking)
        note = _paragraph(footer, "Page Note")
        note.add_run(document.basis)
        if not is_numbered:
            note.add_run("  ·  " if document.basis else "")
            add_field(note, "PAGE", "1")


def add_field(paragraph: Paragraph, code: str, shown: str) -> None:
    """A number that Word keeps up to date."""
    field = OxmlElement("w:fldSimple", {qn("w:instr"): code})
    field.append(paragraph.add_run(shown).element)
    paragraph._p.append(field)


def _clear_ours(margin: _BaseHeaderFooter) -> None:
    """An earlier briefing may be the template, and its marking is not this one's."""
    for paragraph in margin.paragraphs:
        if paragraph.style is not None and paragraph.style.name in _OURS:
            paragraph.clear()


def _has_page_number(margin: _BaseHeaderFooter) -> bool:
    codes = margin.part.element.xpath("//w:instrText/text() | //w:fldSimple/@w:instr")
    return any(code.split()[:1] == ["PAGE"] for code in codes)


def _paragraph(margin: _BaseHeaderFooter, style: str) -> Paragraph:
    """The last one if it is empty, or else a new one."""
    paragraphs = margin.paragraphs
    if not paragraphs or paragraphs[-1]._p.xpath("*[not(self::w:pPr)]"):
        return margin.add_paragraph(style=style)
    paragraphs[-1].style = style
    return paragraphs[-1]
