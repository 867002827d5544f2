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
_LEAST_ZOOM = 1.05
"""A picture whose lettering would be smaller, under about 10 points, takes a slide to itself."""
_TABLE_SIZES = (16, 14, 13, 12, 11, 10)
_SHORT_CLAIM = 70
_LEAST_ROOM = 170
"""Less than this height is of no use to a picture or a table."""


def as_slides(document: Document, template: bytes | None, progress: Progress) -> bytes:
    file = house_presentation() if template is None else templates.opened(template, ".pptx")
    describe(file, document)
    deck = Deck(file, document, is_ours=template is None)
    _Talk(deck, document, Captions(document, progress)).give()
    content = io.BytesIO()
    file.save(content)
    return content.getvalue()


def _gist(point: Point) -> str:
    """A short claim, such as "1 of 25 would bring down others", needs what follows it."""
    return joined(point.claim, point.more) if len(point.claim) < _SHORT_CLAIM else point.claim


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
            self._words(Words(document.foreword, "own"), 20)
        if document.summary:
            self._summary(document.summary)
        later = {(p.subject, p.claim) for section in document.sections for p in section.points}
        for point in document.summary:
            if (point.subject, point.claim) not in later:
                self._finding(point)
        for section in document.sections:
            self._section(section, "")
        for section in document.annex:
            self._section(section, f"{self.labels['annex']}: ")
        if document.record:
            self._record(document.record)

    def _summary(self, points: Sequence[Point]) -> None:
        """On one slide if they can be, and never a claim apart from its subject or its caveat."""
        deck = self.deck
        deck.start(self.labels["summary"])
        for size in (18, 17, 16, 15, 14):
            pairs = [[self._led(p.subject, _gist(p), size), self._caveat(p)] for p in points]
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

    def _led(self, subject: str, words: str, size: float) -> Text:
        lead = f"{subject}: " if words else subject
        return self.deck.text(lead + words, size, 0.7 * size, lead=lead)

    def _caveat(self, point: Point, size: float = 12, before: float = 1) -> Text:
        words = f"{self.labels['caveat']}: {point.caveat}" if point.caveat else ""
        return self.deck.text(words, size, before, italic=True)

    def _finding(self, point: Point) -> None:
        deck = self.deck
        title = f"{point.subject}: {point.claim}" if point.is_conditional else point.claim
        deck.start(title)
        deck.retitle(point.subject)
        shown = [block.title for block in point.blocks if not isinstance(block, Words)]
        is_named = point.subject.lower() in joined(title, *shown[:1]).lower()
        if not shown:
            subject = deck.text("" if is_named else point.subject, 18, bold=True)
            deck.write([subject, deck.text(point.more, 20, 12), self._caveat(point, 16, 16)])
        else:
            deck.footnote(self._caveat(point), "Caveat")
            led = self._led(point.subject, point.more, 14)
            deck.write([deck.text(point.more, 14) if is_named else led])
        self._blocks(point.blocks, point.subject)

    def _section(self, section: Section, prefix: str) -> None:
        for point in section.points:
            self._finding(point)
        title = ""
        for block in section.blocks:
            if not title or not isinstance(block, Words):
                title = prefix + (section.title if isinstance(block, Words) else block.title)
                self.deck.start(title)
            self._blocks([block], title)

    def _blocks(self, blocks: Sequence[Block], title: str) -> None:
        for block in blocks:
            match block:
                case Words():
                    self._words(block)
                case Drawing():
                    self._drawing(block, title)
                case Listing():
                    self._listing(block, title)

    def _words(self, words: Words, size: float = 14) -> None:
        text = self.deck.text
        match words.kind:
            case "own":
                self.deck.write([text(line, size, 6) for line in words.text.split("\n")])
            case "caveat":
                self.deck.write([text(words.text, 12, italic=True)])
            case "command":
                self.deck.write([text(words.text, 12, font="Consolas")])
            case _:
                self.deck.write([text(words.text, size)])

    def _drawing(self, drawing: Drawing, title: str) -> None:
        deck = self.deck
        caption = deck.text(self.captions.text(drawing), 12, bold=True)
        width = deck.width - 2 * INSET
        if deck.is_illustrated:
            deck.start(title)
        key = ""
        while True:
            note = deck.text(joined(drawing.note, key), 11)
            room = deck.room - deck.height([caption, note]) - 14
            if room < _LEAST_ROOM * deck.unit and not deck.is_empty:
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
        around = deck.height([caption, note])
        sizes = [size * deck.unit * deck.wide for size in _TABLE_SIZES]
        grids = []
        # The smallest size is only for a table that is too wide for the others.
        for place in range(len(sizes) - 1):
            size, widths = columns_of(listing, deck.width - 2 * INSET, sizes[place:])
            size = round(size / deck.wide, 1)
            grids.append(
                Grid(listing.title, listing.headings, listing.figures, widths, size, deck.wide)
            )
        is_cramped = deck.room < _LEAST_ROOM * deck.unit and not deck.is_empty
        if deck.is_illustrated or is_cramped:
            deck.start(title)
        # The largest lettering that needs no more slides than the smallest does.
        grid = min(grids, key=lambda grid: deck.slides_for(grid, listing.cells, around))
        deck.write([caption])
        deck.retitle(caption.words)
        deck.table(grid, listing.cells, note)
        deck.retitle(title)

    def _record(self, rows: Sequence[tuple[str, str]]) -> None:
        deck = self.deck
        title = f"{self.labels['annex']}: {self.labels['record']}"
        width = deck.width - 2 * INSET
        grid = Grid(
            title, (), (False, False), (0.22 * width, 0.78 * width), 11 * deck.unit, deck.wide
        )
        deck.start(title)
        deck.table(grid, rows, deck.text("", 11))
