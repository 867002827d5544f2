"""The styles that a briefing uses. A template's own are kept, and only those it lacks are added."""

from dataclasses import dataclass

from docx.document import Document as File
from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls
from docx.shared import Pt, RGBColor

from netcore.briefing.fitting import CELL_MARGIN

TABLE = "Briefing Table"
_NAVY = "14294A"
_BLUE = "1F5FA6"
_MUTED = "566275"


@dataclass(frozen=True)
class _Style:
    """`spacing` is the points before and after. `extra` is XML that python-docx has no name for."""

    size: float
    spacing: tuple[float, float] = (0, 0)
    colour: str = ""
    bold: bool = False
    with_next: bool = False
    align: WD_ALIGN_PARAGRAPH = WD_ALIGN_PARAGRAPH.LEFT
    base: str = "Normal"
    font: str = ""
    extra: str = ""


def _rule(side: str, eighths: int, colour: str) -> str:
    return (
        f'<w:pBdr><w:{side} w:val="single" w:sz="{eighths}" w:space="4" w:color="{colour}"/>'
        "</w:pBdr>"
    )


def _level(level: int) -> str:
    return f'<w:outlineLvl w:val="{level - 1}"/>'


STYLES = {
    "Title": _Style(22, (0, 2), _NAVY, bold=True),
    "Subtitle": _Style(12, (0, 4), _MUTED, extra=_rule("bottom", 12, _NAVY)),
    "Heading 1": _Style(15, (14, 3), _NAVY, bold=True, with_next=True, extra=_level(1)),
    "Heading 2": _Style(12, (10, 2), _BLUE, bold=True, with_next=True, extra=_level(2)),
    "Heading 3": _Style(10.5, (8, 2), _BLUE, bold=True, with_next=True, extra=_level(3)),
    "Body Text": _Style(10.5, (0, 5)),
    "Caption": _Style(9.5, (9, 3), _NAVY, bold=True, with_next=True),
    "Summary Heading": _Style(11, (7, 1), bold=True, with_next=True, base="Heading 2"),
    "Summary Text": _Style(10.5, (0, 2)),
    "Caveat": _Style(
        9, (0, 3), _MUTED, extra=_rule("left", 16, "D9A521") + '<w:ind w:left="120"/>'
    ),
    "Command": _Style(9, (2, 6), font="Consolas"),
    "Picture": _Style(9, (0, 2)),
    "Source Note": _Style(8.5, (3, 8), _MUTED),
    "Table Text": _Style(9, (1.5, 1.5)),
    "Table Figure": _Style(9, (1.5, 1.5), align=WD_ALIGN_PARAGRAPH.RIGHT),
    "Marking": _Style(9.5, (0, 4), "A3320B", bold=True, align=WD_ALIGN_PARAGRAPH.CENTER),
    "Page Note": _Style(8.5, (2, 0), _MUTED, align=WD_ALIGN_PARAGRAPH.CENTER),
}
_WORDS_OWN = ("Title", "Subtitle", "Heading 1", "Heading 2", "Heading 3", "Body Text", "Caption")
_TABLE_STYLE = f"""
<w:style {nsdecls("w")} w:type="table" w:customStyle="1" w:styleId="BriefingTable">
  <w:name w:val="{TABLE}"/>
  <w:tblPr>
    <w:tblBorders>
      <w:bottom w:val="single" w:sz="6" w:space="0" w:color="8894A6"/>
      <w:insideH w:val="single" w:sz="4" w:space="0" w:color="D5DBE4"/>
    </w:tblBorders>
    <w:tblCellMar>
      <w:left w:w="{CELL_MARGIN * 20:.0f}" w:type="dxa"/>
      <w:right w:w="{CELL_MARGIN * 20:.0f}" w:type="dxa"/>
    </w:tblCellMar>
  </w:tblPr>
  <w:tblStylePr w:type="firstRow">
    <w:rPr><w:b/></w:rPr>
    <w:tcPr><w:shd w:val="clear" w:color="auto" w:fill="E8EEF6"/><w:vAlign w:val="bottom"/></w:tcPr>
  </w:tblStylePr>
</w:style>"""


def complete_styles(file: File) -> None:
    for name, wanted in STYLES.items():
        if name in file.styles and file.styles[name].type != WD_STYLE_TYPE.PARAGRAPH:
            file.styles[name].delete()
        if name not in file.styles:
            _add(file, name, wanted)
    for name in ("Heading 1", "Heading 2", "Heading 3"):
        if file.styles[name].element.next_style is None:
            file.styles[name].next_paragraph_style = file.styles["Body Text"]
    if TABLE not in file.styles:
        file.styles.element.append(parse_xml(_TABLE_STYLE))


def set_summary_size(file: File, size: float) -> None:
    file.styles["Summary Text"].font.size = Pt(size)


def _add(file: File, name: str, wanted: _Style) -> None:
    style = file.styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH, builtin=name in _WORDS_OWN)
    if wanted.base in file.styles:
        style.base_style = file.styles[wanted.base]
    style.quick_style = True
    style.font.size = Pt(wanted.size)
    style.font.bold = wanted.bold or None
    style.font.name = wanted.font or None
    if wanted.colour:
        style.font.color.rgb = RGBColor.from_string(wanted.colour)
    # First, so that python-docx puts the rest around it in the order that Word demands.
    style.element.get_or_add_pPr().extend(parse_xml(f"<w:p {nsdecls('w')}>{wanted.extra}</w:p>"))
    layout = style.paragraph_format
    layout.space_before, layout.space_after = map(Pt, wanted.spacing)
    layout.line_spacing = 1
    layout.keep_with_next = wanted.with_next
    layout.widow_control = True
    layout.alignment = wanted.align
    layout.first_line_indent = Pt(0)
