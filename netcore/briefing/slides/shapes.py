"""Text and tables on a slide. Fonts are the theme's, so a template's own apply."""

from collections.abc import Sequence
from copy import deepcopy
from dataclasses import dataclass
from typing import Any

from pptx.dml.color import RGBColor
from pptx.enum.shapes import PP_PLACEHOLDER
from pptx.enum.text import MSO_ANCHOR, MSO_AUTO_SIZE, PP_ALIGN
from pptx.oxml import parse_xml
from pptx.oxml.ns import nsdecls
from pptx.util import Pt

from netcore.briefing.fitting import BOLD, CELL_MARGIN, indents_of, leading_of, lines_of, parted
from netcore.briefing.slides.plan import Area

INSET = 7.2
"""PowerPoint's own margin inside a box of text."""
_ROW_MARGIN = 2.5
_LIGHT_STYLE = "{3B4B98B0-60AC-42C2-AFA5-B58CD77FA1E5}"


@dataclass(frozen=True)
class Text:
    """A paragraph. `before` is the space above it, and `lead` those first words that are bold."""

    words: str
    size: float
    before: float = 0
    bold: bool = False
    italic: bool = False
    font: str = ""
    lead: str = ""
    wide: float = 1
    """How much wider than Arial its font may be."""

    def lines(self, width: float) -> list[str]:
        wider = 1.25 if self.font else BOLD if self.bold or self.lead else 1
        return lines_of(self.words, width - 2 * INSET, self.size * wider * self.wide)

    def height(self, width: float) -> float:
        return self.before + self.size * sum(map(leading_of, self.lines(width)))


def add_text(slide: Any, area: Area, texts: Sequence[Text], name: str) -> Any:
    box = slide.shapes.add_textbox(*map(Pt, (area.left, area.top, area.width, area.height)))
    box.name = name
    frame = box.text_frame
    frame.word_wrap = True
    frame.auto_size = MSO_AUTO_SIZE.NONE
    frame.margin_top = frame.margin_bottom = 0
    for place, text in enumerate(texts):
        paragraph = frame.add_paragraph() if place else frame.paragraphs[0]
        lead = text.lead if text.words.startswith(text.lead) else ""
        for words in filter(None, (lead, text.words.removeprefix(lead))):
            paragraph.add_run().text = words.replace("\n", " ")
        paragraph.space_before = Pt(text.before if place else 0)
        for run in paragraph.runs:
            run.font.size = Pt(text.size)
            run.font.bold = text.bold or run.text == lead
            run.font.italic = text.italic
            run.font.name = text.font or None
    return box


def add_number(slide: Any, area: Area, number: int, size: float) -> Any:
    """A field, so that it stays right when slides are moved."""
    box = add_text(slide, area, [], "Slide number")
    paragraph = box.text_frame.paragraphs[0]
    paragraph.alignment = PP_ALIGN.RIGHT
    field = (
        f'<a:fld {nsdecls("a")} id="{{B6F15528-21DE-4FAA-801E-634DDDAF4B2B}}" type="slidenum">'
        f'<a:rPr sz="{round(size * 100)}"/><a:t>{number}</a:t></a:fld>'
    )
    paragraph._p.append(parse_xml(field))
    return box


def add_title(slide: Any) -> Any:
    """For a layout that has none: outlines and screen readers need a real title."""
    number = 1 + max((shape.shape_id for shape in slide.shapes), default=1)
    slide.shapes.element.add_placeholder(number, "Title", PP_PLACEHOLDER.TITLE, "horz", "full", 0)
    return slide.shapes.title


@dataclass(frozen=True)
class Grid:
    """How a table is set. With no `headings` it has no row of them."""

    title: str
    headings: tuple[str, ...]
    figures: tuple[bool, ...]
    widths: Sequence[float]
    size: float
    wide: float

    @property
    def rooms(self) -> list[float]:
        """The width that each column has for its text."""
        columns = zip(self.widths, indents_of(self.figures), strict=True)
        return [width - indent - 2 * CELL_MARGIN for width, indent in columns]

    def height(self, row: Sequence[str]) -> float:
        if not row:
            return 0
        size = self.size * self.wide * (BOLD if row is self.headings else 1)
        cells = zip(row, self.rooms, strict=True)
        lines = max(sum(map(leading_of, lines_of(cell, room, size))) for cell, room in cells)
        return lines * self.size + 2 * _ROW_MARGIN

    def parted(self, row: Sequence[str], room: float) -> list[Sequence[str]]:
        """A row that is taller than a slide, as one that fits and the rest."""
        count = max(int((room - 2 * _ROW_MARGIN) / (self.size * leading_of("".join(row)))), 1)
        cells = [
            parted(cell, lines_of(cell, width, self.size * self.wide)[:count])
            for cell, width in zip(row, self.rooms, strict=True)
        ]
        return [part for part in zip(*cells, strict=True) if any(part)] or [row]


def add_table(
    slide: Any, left: float, top: float, grid: Grid, rows: Sequence[Sequence[str]]
) -> float:
    """Gives the height that it took."""
    rows = [grid.headings, *rows] if grid.headings else rows
    heights = [grid.height(row) for row in rows]
    sides = map(Pt, (left, top, sum(grid.widths), sum(heights)))
    frame = slide.shapes.add_table(len(rows), len(grid.widths), *sides)
    describe_shape(frame, "Table", grid.title)
    table = frame.table
    table.first_row = bool(grid.headings)
    table.horz_banding = False
    frame.element.xpath(".//a:tableStyleId")[0].text = _LIGHT_STYLE
    for column, width in zip(table.columns, grid.widths, strict=True):
        column.width = Pt(width)
    for row, texts, height in zip(table.rows, rows, heights, strict=True):
        row._tr.h = Pt(height)
        columns = zip(row.cells, texts, grid.figures, indents_of(grid.figures), strict=True)
        for cell, text, is_figure, indent in columns:
            cell.margin_left = Pt(CELL_MARGIN + indent)
            _fill(cell, text, grid.size, is_figure, is_heading=texts is grid.headings)
    return sum(heights)


def colour(shape: Any, fill: Any) -> None:
    """Gives a shape's text a colour that was found in the template, if one was."""
    if fill is not None:
        for run in shape.element.xpath(".//a:rPr"):
            run.insert(0, deepcopy(fill))


def describe_shape(shape: Any, name: str, says: str) -> None:
    shape.name = name
    shape.element.xpath(".//p:cNvPr")[0].set("descr", says)


def _fill(cell: Any, text: str, size: float, is_figure: bool, is_heading: bool) -> None:
    cell.margin_right = Pt(CELL_MARGIN)
    cell.margin_top = cell.margin_bottom = Pt(_ROW_MARGIN)
    cell.vertical_anchor = MSO_ANCHOR.BOTTOM if is_heading else MSO_ANCHOR.MIDDLE
    paragraph = cell.text_frame.paragraphs[0]
    paragraph.alignment = PP_ALIGN.RIGHT if is_figure else PP_ALIGN.LEFT
    paragraph.text = text or " "  # an empty cell would take the height of 18-point text
    for run in paragraph.runs:
        run.font.size = Pt(size)
        run.font.bold = is_heading
        run.font.color.rgb = RGBColor(0x1A, 0x24, 0x33)
    rule = (
        f'<a:lnB {nsdecls("a")} w="{12700 if is_heading else 6350}"><a:solidFill>'
        f'<a:srgbClr val="{"8894A6" if is_heading else "D5DBE4"}"/>'
        "</a:solidFill></a:lnB>"
    )
    cell._tc.get_or_add_tcPr().append(parse_xml(rule))
    # Dark on light, like the pictures, so that it can be read on any background.
    cell.fill.solid()
    cell.fill.fore_color.rgb = RGBColor.from_string("E8EEF6" if is_heading else "FFFFFF")
