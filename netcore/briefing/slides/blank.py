"""The empty presentation that a briefing is written into: ours, or her institution's."""

from typing import IO, Any

import pptx
from pptx.dml.color import RGBColor
from pptx.enum.shapes import PP_PLACEHOLDER
from pptx.enum.text import MSO_ANCHOR
from pptx.oxml.ns import qn
from pptx.presentation import Presentation as File
from pptx.text.text import Font
from pptx.util import Emu, Pt

from netcore.errors import InputError

_WIDE = (960, 540)
_NAVY = RGBColor(0x14, 0x29, 0x4A)
_TRACES = ("/commentAuthors", "/authors", "/changesInfo", "/revisionInfo", "/printerSettings")


def house_presentation() -> File:
    """python-pptx's own, made wide, with titles that can hold a sentence."""
    file = pptx.Presentation()
    master = file.slide_master
    stretch = Pt(_WIDE[0]) / (file.slide_width or 1)
    file.slide_width, file.slide_height = map(Pt, _WIDE)
    file.element.find(qn("p:sldSz")).attrib.pop("type", None)
    for page in (master, *file.slide_layouts):
        for offset in page.element.xpath(".//p:sp//a:off"):
            offset.x = Emu(round(offset.x * stretch))
        for extent in page.element.xpath(".//p:sp//a:xfrm/a:ext"):
            extent.cx = Emu(round(extent.cx * stretch))
    place(master.placeholders.get(PP_PLACEHOLDER.TITLE), 36, 24, 888, 62)
    title, subtitle, *_ = layouts_of(file)[0].placeholders
    place(title, 72, 150, 816, 120)
    title.text_frame.vertical_anchor = MSO_ANCHOR.BOTTOM
    place(subtitle, 72, 275, 816, 90)
    subtitle.element.xpath(".//a:lvl1pPr")[0].set("algn", "l")
    for grey in subtitle.element.xpath(".//a:lvl1pPr//a:tint"):
        grey.getparent().remove(grey)
    style = master.element.xpath("p:txStyles/p:titleStyle/a:lvl1pPr")[0]
    style.set("algn", "l")
    font = Font(style.find(qn("a:defRPr")))
    font.size = Pt(24)
    font.bold = True
    font.color.rgb = _NAVY
    _drop_traces(file)
    return file


def emptied(template: IO[bytes]) -> File:
    """Its masters and layouts stay. Its slides go: they may be an earlier briefing."""
    file = pptx.Presentation(template)
    slides = file.element.get_or_add_sldIdLst()
    for slide in list(slides):
        file.part.rels.pop(slide.rId)
        slides.remove(slide)
    # Sections and custom shows list the slides that have gone.
    for listed in file.element.xpath(
        "p:custShowLst | p:extLst/p:ext[*[local-name()='sectionLst']]"
    ):
        listed.getparent().remove(listed)
    _drop_traces(file)
    if not layouts_of(file):
        raise InputError("The template has no slide layout. Add one in PowerPoint's Slide Master.")
    if not file.slide_width or not file.slide_height:
        file.slide_width, file.slide_height = map(Pt, _WIDE)
    return file


def layouts_of(file: File) -> list[Any]:
    return [layout for master in file.slide_masters for layout in master.slide_layouts]


def place(shape: Any, left: float, top: float, width: float, height: float) -> None:
    shape.left, shape.top, shape.width, shape.height = map(Pt, (left, top, width, height))


def _drop_traces(file: File) -> None:
    for key, link in list(file.part.rels.items()):
        if link.reltype.endswith(_TRACES):
            file.part.rels.pop(key)
        elif link.reltype.endswith("/viewProps") and len(link.target_part.rels):
            file.part.rels.pop(key)  # an outline view keeps hold of the slides that it lists
