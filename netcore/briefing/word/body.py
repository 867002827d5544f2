"""Paragraphs, tables and pictures, added one after another."""

import io
from collections.abc import Mapping, Sequence

from docx.document import Document as File
from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from docx.shared import Pt
from docx.table import Table
from docx.text.paragraph import Paragraph

from netcore.analyses.briefing.document import Block, Listing, Point, Words
from netcore.analyses.briefing.drawings import Drawing
from netcore.briefing.fitting import columns_of, indents_of
from netcore.briefing.outline import Captions, joined
from netcore.briefing.pictures import drawn
from netcore.briefing.word.blank import text_area
from netcore.briefing.word.margins import add_field
from netcore.briefing.word.styles import STYLES, TABLE

_WORDS = {"plain": "Body Text", "caveat": "Caveat", "command": "Command"}
_TABLE_SIZES = (9, 8.5, 8)
_SHORT_TABLE = 12
"""A table of no more rows is never split between pages."""


class Body:
    def __init__(self, file: File, labels: Mapping[str, str], captions: Captions) -> None:
        self.file = file
        self.width, self.height = text_area(file)
        self._labels = labels
        self._captions = captions
        # python-docx searches every style each time that one is named.
        self._styles = {name: file.styles[name].style_id for name in STYLES}

    def paragraph(self, text: str, style: str) -> Paragraph:
        paragraph = self.file.add_paragraph(text)
        paragraph._p.style = self._styles[style]
        return paragraph

    def heading(self, text: str, level: int, new_page: bool = False) -> None:
        heading = self.paragraph(text, f"Heading {level}")
        heading.paragraph_format.page_break_before = new_page or None

    def own_text(self, text: str) -> None:
        for line in filter(str.strip, text.split("\n")):
            self.paragraph(line, "Body Text")

    def finding(self, point: Point, heading: str, style: str) -> None:
        if heading:
            self.paragraph(point.subject, heading)
        paragraph = self.paragraph("", style)
        paragraph.add_run(point.claim).bold = True
        if point.more:
            paragraph.add_run(f" {point.more}")
        if point.caveat:
            paragraph.paragraph_format.keep_with_next = True
            paragraph.paragraph_format.keep_together = True
            self.paragraph(f"{self._labels['caveat']}: {point.caveat}", "Caveat")
        # A finding stays on the page of the first picture or table that shows it.
        is_leading = not all(isinstance(block, Words) for block in point.blocks)
        for block in point.blocks:
            if is_leading:
                self.file.paragraphs[-1].paragraph_format.keep_with_next = True
            is_leading = is_leading and isinstance(block, Words)
            self.block(block)

    def block(self, block: Block) -> None:
        match block:
            case Words(kind="own"):
                self.own_text(block.text)
            case Words():
                self.paragraph(block.text, _WORDS[block.kind])
            case Listing():
                self._listing(block)
            case Drawing():
                self._drawing(block)

    def record(self, rows: Sequence[tuple[str, str]]) -> None:
        widths = [0.25 * self.width, 0.75 * self.width]
        table = self._table(rows, widths, (False, False), _TABLE_SIZES[0], held=0)
        table._tbl.tblPr.find(qn("w:tblLook")).attrib.update(
            {qn("w:firstRow"): "0", qn("w:val"): "0480"}
        )
        self.paragraph("", "Table Text")  # a document cannot end in a table

    def _caption(self, block: Drawing | Listing) -> None:
        word, number = self._captions.next(block)
        caption = self.paragraph(f"{word} ", "Caption")
        caption.paragraph_format.keep_with_next = True
        add_field(caption, f"SEQ {word} \\* ARABIC", str(number))
        caption.add_run(f". {block.title}")

    def _drawing(self, drawing: Drawing) -> None:
        self._caption(drawing)
        image = drawn(drawing.shape, self.width, self.height - 130)
        paragraph = self.paragraph("", "Picture")
        picture = paragraph.add_run().add_picture(io.BytesIO(image.png), Pt(image.width))
        picture._inline.docPr.attrib.update({"descr": drawing.says, "title": drawing.title})
        picture._inline.attrib.update({f"dist{side}": "0" for side in "TBLR"})
        if note := joined(drawing.note, image.key):
            paragraph.paragraph_format.keep_with_next = True
            self.paragraph(note, "Source Note")

    def _listing(self, listing: Listing) -> None:
        self._caption(listing)
        size, widths = columns_of(listing, self.width, _TABLE_SIZES)
        rows = [listing.headings, *listing.cells]
        held = len(rows) - 1 if len(listing.cells) <= _SHORT_TABLE else 3
        table = self._table(rows, widths, listing.figures, size, held)
        table._tbl.tr_lst[0].get_or_add_trPr().append(OxmlElement("w:tblHeader"))
        table._tbl.tblPr.append(OxmlElement("w:tblCaption", {qn("w:val"): listing.title[:255]}))
        if listing.note:
            for cell in table.rows[-1].cells:
                cell.paragraphs[0].paragraph_format.keep_with_next = True
            self.paragraph(listing.note, "Source Note")
        else:
            self.paragraph("", "Table Text")

    def _table(
        self,
        rows: Sequence[Sequence[str]],
        widths: Sequence[float],
        figures: Sequence[bool],
        size: float,
        held: int,
    ) -> Table:
        """The first `held` rows stay on the page of the row that follows them."""
        table = self.file.add_table(len(rows), len(widths), TABLE)
        table.autofit = False
        for column, width in zip(table.columns, widths, strict=True):
            column.width = Pt(width)
        styles = [self._styles["Table Figure" if figure else "Table Text"] for figure in figures]
        indents = indents_of(figures)
        for place, (row, texts) in enumerate(zip(table._tbl.tr_lst, rows, strict=True)):
            row.get_or_add_trPr().append(OxmlElement("w:cantSplit"))
            for column, (cell, text) in enumerate(zip(row.tc_lst, texts, strict=True)):
                cell.width = Pt(widths[column])
                cell.p_lst[0].style = styles[column]
                paragraph = Paragraph(cell.p_lst[0], table)
                run = paragraph.add_run(text)
                if size != _TABLE_SIZES[0]:
                    run.font.size = Pt(size)
                if indents[column]:
                    paragraph.paragraph_format.left_indent = Pt(indents[column])
                if place < held:
                    paragraph.paragraph_format.keep_with_next = True
        return table
