"""Slides filled from the top. What does not fit goes on to another slide, and is never cut."""

import io
import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from pptx.dml.color import RGBColor
from pptx.enum.shapes import PP_PLACEHOLDER
from pptx.enum.text import MSO_AUTO_SIZE, PP_ALIGN
from pptx.presentation import Presentation as File
from pptx.util import Pt

from netcore.analyses.briefing.document import Document
from netcore.briefing.fitting import leading_of, parted
from netcore.briefing.pictures import Image
from netcore.briefing.slides import shapes
from netcore.briefing.slides.blank import place
from netcore.briefing.slides.plan import (
    TITLES,
    Area,
    Plan,
    area_of,
    content_plan,
    cover_plan,
    text_colour,
    title_colour,
)
from netcore.briefing.slides.shapes import INSET, Grid, Text

_TITLE_SIZES = (24, 22, 20, 18)
_GAP = 6
_VERDANA = 1.16
"""A template's font may be this much wider than Arial."""
_MARKING = RGBColor(0xA3, 0x32, 0x0B)


class Deck:
    """`top` and `bottom` bound what is still free on the latest slide."""

    def __init__(self, file: File, document: Document, is_ours: bool) -> None:
        self._is_ours = is_ours
        self._file = file
        self._document = document
        self._plan = content_plan(file)
        self._slide: Any = None
        self._title = ""
        self.wide = 1 if is_ours else _VERDANA
        self.unit = self._plan.unit
        self.left = self._plan.free.left
        self.width = self._plan.free.width
        self.top = 0.0
        self.bottom = 0.0
        self.is_empty = True
        self.is_illustrated = False

    @property
    def room(self) -> float:
        return self.bottom - self.top

    def text(self, words: str, size: float, before: float = 0, **style: Any) -> Text:
        """Sizes are those of a slide of the usual height."""
        return Text(words, round(size * self.unit, 1), before * self.unit, wide=self.wide, **style)

    def height(self, texts: Sequence[Text]) -> float:
        return sum(text.height(self.width) for text in texts if text.words)

    def cover(self) -> None:
        plan = cover_plan(self._file)
        self._open(
            plan, self._document.title, (36, 30, *_TITLE_SIZES), keep=PP_PLACEHOLDER.SUBTITLE
        )
        subtitle = self.text(self._document.subtitle, 20)
        for shape in self._slide.placeholders:
            if shape.placeholder_format.type == PP_PLACEHOLDER.SUBTITLE:
                _set(shape, subtitle)
                return
        self.write([subtitle])

    def start(self, title: str) -> None:
        self._title = title
        self._open(self._plan, title, _TITLE_SIZES)

    def carry_on(self) -> None:
        title = f"{self._title} ({self._document.labels['continued']})"
        self._open(self._plan, title, _TITLE_SIZES)

    def retitle(self, title: str) -> None:
        """The title of any slide that carries on from this one."""
        self._title = title

    def write(self, texts: Sequence[Text]) -> None:
        waiting = [text for text in texts if text.words]
        while waiting:
            fitting: list[Text] = []
            while waiting and self.height([*fitting, waiting[0]]) <= self.room:
                fitting.append(waiting.pop(0))
            if not fitting and self.is_empty:
                start, waiting[0] = self._split(waiting[0])
                fitting = [start]
            if fitting:
                area = Area(self.left, self.top, self.width, self.height(fitting))
                self._add(area, fitting, "Text")
                self._advance(area.height)
            if waiting:
                self.carry_on()

    def footnote(self, text: Text, name: str) -> None:
        """At the foot of what is free, unless it would crowd out the rest."""
        height = self.height([text])
        if height > self.room / 3:
            self.write([text])
        elif text.words:
            self.bottom -= height
            self._add(Area(self.left, self.bottom, self.width, height), [text], name)
            self.bottom -= _GAP / 2

    def picture(self, image: Image, title: str, says: str) -> None:
        left = self.left + (self.width - image.width) / 2
        sides = map(Pt, (left, self.top, image.width, image.height))
        picture = self._slide.shapes.add_picture(io.BytesIO(image.png), *sides)
        shapes.describe_shape(picture, title, says)
        self._advance(image.height)
        self.is_illustrated = True

    def slides_for(self, grid: Grid, rows: Sequence[Sequence[str]], around: float) -> int:
        """Roughly, if each has the room of this one, less what goes `around` the table."""
        free = self.room - grid.height(grid.headings) - around - 2 * _GAP - 1
        return max(math.ceil(sum(map(grid.height, rows)) / max(free, 1)), 1)

    def table(self, grid: Grid, rows: Sequence[Sequence[str]], note: Text) -> None:
        """Its rows are shared evenly between slides, and its headings and note are on each."""
        waiting = list(rows)
        while True:
            free = self.room - grid.height(grid.headings) - self.height([note]) - _GAP - 1
            if waiting and self.is_empty and grid.height(waiting[0]) > free:
                waiting[:1] = grid.parted(waiting[0], free)
            share = len(waiting) / self.slides_for(grid, waiting, self.height([note]) - _GAP)
            shown: list[Sequence[str]] = []
            while waiting and len(shown) < share and (grid.height(waiting[0]) <= free or not shown):
                free -= grid.height(waiting[0])
                shown.append(waiting.pop(0))
            self._advance(shapes.add_table(self._slide, self.left + INSET, self.top, grid, shown))
            self.is_illustrated = True
            self.write([note])
            if not waiting:
                return
            self.carry_on()

    def _add(self, area: Area, texts: Sequence[Text], name: str) -> Any:
        box = shapes.add_text(self._slide, area, texts, name)
        shapes.colour(box, text_colour(self._slide.slide_layout))
        return box

    def _advance(self, height: float) -> None:
        self.top += height + _GAP
        self.is_empty = False

    def _split(self, text: Text) -> tuple[Text, Text]:
        """A paragraph that is longer than a slide, parted at the end of a line."""
        count = max(int((self.room - text.before) / (text.size * leading_of(text.words))), 1)
        start, rest = parted(text.words, text.lines(self.width)[:count])
        return replace(text, words=start), replace(text, words=rest)

    def _open(
        self, plan: Plan, title: str, sizes: Sequence[float], keep: PP_PLACEHOLDER | None = None
    ) -> None:
        self._slide = self._file.slides.add_slide(plan.layout)
        for shape in list(self._slide.placeholders):
            if shape.placeholder_format.type not in (*TITLES, keep):
                shape.element.getparent().remove(shape.element)
        self.top = max(self._head(plan.title, title, sizes), plan.free.top) + _GAP
        self.bottom = self._foot(plan.free) - _GAP
        self.is_empty = True
        self.is_illustrated = False

    def _head(self, area: Area, title: str, sizes: Sequence[float]) -> float:
        """At the largest size that fits; past the smallest, the title's box grows."""
        texts = [self.text(title, size, bold=True) for size in sizes]
        text = next((t for t in texts if t.height(area.width) <= area.height), texts[-1])
        area = replace(area, height=max(area.height, text.height(area.width)))
        shape = self._slide.shapes.title
        if shape is None:
            shape = shapes.add_title(self._slide)
        if area_of(shape) != area:
            place(shape, area.left, area.top, area.width, area.height)
        _set(shape, text)
        shapes.colour(shape, title_colour(self._slide.slide_layout))
        return area.bottom

    def _foot(self, free: Area) -> float:
        """The basis, the marking and the slide's number. Gives the height at which they start."""
        marking = self.text(self._document.marking, 11, bold=True)
        basis = self.text(self._document.basis, 10)
        number = 46 * self.unit
        marked = 0.36 * free.width if marking.words else 0
        rest = free.width - number - marked
        height = max(basis.height(rest), marking.height(marked) if marked else 0)
        top = free.bottom - height
        if basis.words:
            self._add(Area(free.left, top, rest, height), [basis], "Basis")
        if marked:
            area = Area(free.left + rest, top, marked, height)
            box = self._add(area, [marking], "Marking")
            paragraph = box.text_frame.paragraphs[0]
            paragraph.alignment = PP_ALIGN.RIGHT
            if self._is_ours:  # red might not show on a template's background
                paragraph.runs[0].font.color.rgb = _MARKING
        area = Area(free.left + rest + marked, top, number, height)
        box = shapes.add_number(self._slide, area, len(self._file.slides), basis.size)
        shapes.colour(box, text_colour(self._slide.slide_layout))
        return top


def _set(placeholder: Any, text: Text) -> None:
    """Only the size is ours: the rest of its look is the layout's."""
    frame = placeholder.text_frame
    frame.auto_size = MSO_AUTO_SIZE.NONE
    frame.word_wrap = True
    frame.paragraphs[0].text = text.words
    for run in frame.paragraphs[0].runs:
        run.font.size = Pt(text.size)
