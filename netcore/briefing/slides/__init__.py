"""A briefing as PowerPoint slides: one for each finding, with the finding as its title."""

import io
from collections.abc import Sequence

from netcore.analyses.briefing.document import Block, Document, Listing, Point, Section, Words
from netcore.analyses.briefing.drawings import Drawing
from netcore.briefing import templates
from netcore.briefing.fitting import columns_of
from netcore.briefing.outline import Captions, joined
from netcore.briefing.pictures import drawn
from netcore.briefing.properties import describe
from netcore.briefing.slides.blank import house_presentation
from netcore.briefing.slides.deck import Deck
from netcore.briefing.slides.shapes import INSET, Grid, Text
from netcore.progress import Progress

_ZOOM = 1.4
_LEAST_ZOOM = 1.1
"""A picture whose lettering would be smaller, under 10 points, takes a slide to itself."""
_TABLE_SIZES = (13, 12, 11, 10)


def as_slides(document: Document, template: bytes | None, progress: Progress) -> bytes:
    file = house_presentation() if template is None else templates.opened(template, ".pptx")
    describe(file, document)
    _Talk(Deck(file, document), document, Captions(document, progress)).give()
    content = io.BytesIO()
    file.save(content)
    return content.getvalue()


class _Talk:
    def __init__(self, deck: Deck, document: Document, captions: Captions) -> None:
        self.deck = deck
        self.document = document
        self.labels = document.labels
        self.captions = captions

    def give(self) -> None:
        document = self.document
        self.deck.cover()
        if document.foreword:
            self.deck.start(self.labels["foreword"])
            self._words(Words(document.foreword, "own"))
        if document.summary:
            self._summary(document.summary)
        later = {point.claim for section in document.sections for point in section.points}
        for point in document.summary:
            if point.claim not in later:
                self._finding(point)
        for section in document.sections:
            self._section(section, "")
        for section in document.annex:
            self._section(section, f"{self.labels['annex']}: ")
        if document.record:
            self._record(document.record)

    def _summary(self, points: Sequence[Point]) -> None:
        """On one slide if they can be, and never a claim apart from its caveat."""
        deck = self.deck
        deck.start(self.labels["summary"])
        for size in (18, 16, 15, 14):
            pairs = [[deck.text(p.claim, size, 9, bold=True), self._caveat(p)] for p in points]
            if sum(map(deck.height, pairs)) <= deck.room:
                break
        texts: list[Text] = []
        for pair in pairs:
            if texts and deck.height(texts + pair) > deck.room:
                deck.write(texts)
                deck.carry_on()
                texts = []
            texts += pair
        deck.write(texts)

    def _caveat(self, point: Point, size: float = 12) -> Text:
        words = f"{self.labels['caveat']}: {point.caveat}" if point.caveat else ""
        return self.deck.text(words, size, 1, italic=True)

    def _finding(self, point: Point) -> None:
        deck = self.deck
        deck.start(point.claim)
        deck.retitle(point.subject)
        subject = deck.text(point.subject, 14, bold=True)
        if all(isinstance(block, Words) for block in point.blocks):
            deck.write([subject, deck.text(point.more, 18, 8), self._caveat(point, 14)])
        else:
            deck.footnote(self._caveat(point), "Caveat")
            deck.write([deck.text(point.more, 14)])
        self._blocks(point.blocks, point.subject)

    def _section(self, section: Section, prefix: str) -> None:
        for point in section.points:
            self._finding(point)
        if section.blocks:
            self.deck.start(prefix + section.title)
            self._blocks(section.blocks, prefix + section.title)

    def _blocks(self, blocks: Sequence[Block], title: str) -> None:
        for block in blocks:
            match block:
                case Words():
                    self._words(block)
                case Drawing():
                    self._drawing(block, title)
                case Listing():
                    self._listing(block, title)

    def _words(self, words: Words) -> None:
        text = self.deck.text
        match words.kind:
            case "own":
                self.deck.write([text(line, 16, 6) for line in words.text.split("\n")])
            case "caveat":
                self.deck.write([text(words.text, 12, italic=True)])
            case "command":
                self.deck.write([text(words.text, 12, font="Consolas")])
            case _:
                self.deck.write([text(words.text, 14)])

    def _drawing(self, drawing: Drawing, title: str) -> None:
        deck = self.deck
        caption = deck.text(self.captions.text(drawing), 12, bold=True)
        width = deck.width - 2 * INSET
        key = ""
        while True:
            note = deck.text(joined(drawing.note, key), 11)
            room = deck.room - deck.height([caption, note]) - 14
            if room < 170 * deck.unit and not deck.is_empty:
                deck.start(title)
                continue
            image = drawn(drawing.shape, width, max(room, 100), _ZOOM * deck.unit)
            if image.key and not key:
                key = image.key
            elif image.zoom < _LEAST_ZOOM * deck.unit and not deck.is_empty:
                deck.start(title)
            else:
                break
        deck.write([caption])
        deck.picture(image, drawing.title, drawing.says)
        deck.write([note])

    def _listing(self, listing: Listing, title: str) -> None:
        deck = self.deck
        caption = deck.text(self.captions.text(listing), 12, bold=True)
        note = deck.text(listing.note, 11)
        sizes = _TABLE_SIZES if len(listing.cells) <= 10 else _TABLE_SIZES[2:]
        scaled = tuple(round(size * deck.unit, 1) for size in sizes)
        size, widths = columns_of(listing, deck.width - 2 * INSET, scaled)
        grid = Grid(listing.title, listing.headings, listing.figures, widths, size)
        needed = sum(map(grid.height, (listing.headings, *listing.cells)))
        if needed + deck.height([caption, note]) + 14 > deck.room and not deck.is_empty:
            deck.start(title)
        deck.write([caption])
        deck.retitle(caption.words)
        deck.table(grid, listing.cells, note)
        deck.retitle(title)

    def _record(self, rows: Sequence[tuple[str, str]]) -> None:
        deck = self.deck
        title = f"{self.labels['annex']}: {self.labels['record']}"
        width = deck.width - 2 * INSET
        grid = Grid(title, (), (False, False), (0.22 * width, 0.78 * width), 11 * deck.unit)
        deck.start(title)
        deck.table(grid, rows, deck.text("", 11))
