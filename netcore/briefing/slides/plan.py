"""Which of a presentation's layouts to use, and where on them there is room."""

from dataclasses import dataclass
from typing import Any

from pptx.enum.shapes import PP_PLACEHOLDER as KIND
from pptx.presentation import Presentation as File

from netcore.briefing.slides.blank import layouts_of

TITLES = (KIND.TITLE, KIND.CENTER_TITLE)
_MARGINAL = (KIND.DATE, KIND.FOOTER, KIND.SLIDE_NUMBER, KIND.HEADER)
_POINT = 12_700


@dataclass(frozen=True)
class Area:
    """In points."""

    left: float
    top: float
    width: float
    height: float

    @property
    def bottom(self) -> float:
        return self.top + self.height


@dataclass(frozen=True)
class Plan:
    """`free` runs from under the title to the foot. `unit` is 1 on a slide of the usual height."""

    layout: Any
    title: Area
    free: Area
    unit: float


def content_plan(file: File) -> Plan:
    """The layout with a title at its top and the least else."""
    slide = _slide(file)

    def clutter(layout: Any) -> tuple[bool, int]:
        others = [s for s in layout.placeholders if s.placeholder_format.type not in _MARGINAL]
        return _title_at_top(layout, slide) is None, len(others)

    layout = min(layouts_of(file), key=clutter)
    usual = Area(0.04 * slide.width, 0.045 * slide.height, 0.92 * slide.width, 0.12 * slide.height)
    title = _title_at_top(layout, slide) or usual
    margin = min(max(title.left, 0), 0.1 * slide.width)
    width = max(title.width, slide.width - 2 * margin)
    top, bottom = _between_artwork(layout, slide, title.bottom)
    return Plan(layout, title, Area(margin, top, width, bottom - top), min(slide.height / 540, 2))


def cover_plan(file: File) -> Plan:
    """A title slide's layout if there is one, or else that of the others."""
    content = content_plan(file)
    for layout in layouts_of(file):
        for shape in layout.placeholders:
            if shape.placeholder_format.type == KIND.CENTER_TITLE and (title := area_of(shape)):
                top, bottom = _between_artwork(layout, _slide(file), title.bottom)
                free = Area(content.free.left, top, content.free.width, bottom - top)
                return Plan(layout, title, free, content.unit)
    return content


def title_colour(layout: Any) -> Any:
    """LibreOffice gives it only to the layout's sample text, from which slides inherit nothing."""
    return _first(layout, "p:cSld//p:sp[.//p:ph[@type='title']]//a:rPr/a:solidFill")


def text_colour(layout: Any) -> Any:
    """That of the template's body text, which a box of text does not inherit."""
    sample = "p:cSld//p:sp[.//p:ph[@type='body']]//a:rPr/a:solidFill"
    return _first(layout, f"{sample} | p:txStyles/p:bodyStyle/a:lvl1pPr/a:defRPr/a:solidFill")


def _first(layout: Any, path: str) -> Any:
    return next(iter(layout.element.xpath(path) + layout.slide_master.element.xpath(path)), None)


def area_of(shape: Any) -> Area | None:
    sides = (shape.left, shape.top, shape.width, shape.height)
    return None if None in sides else Area(*(side / _POINT for side in sides))


def _slide(file: File) -> Area:
    return Area(0, 0, (file.slide_width or 0) / _POINT, (file.slide_height or 0) / _POINT)


def _title_at_top(layout: Any, slide: Area) -> Area | None:
    for shape in layout.placeholders:
        area = area_of(shape) if shape.placeholder_format.type in TITLES else None
        if area and area.bottom < 0.33 * slide.height and area.width > 0.5 * slide.width:
            return area
    return None


def _between_artwork(layout: Any, slide: Area, top: float) -> tuple[float, float]:
    """The heights between which no logo or band of the template lies."""
    shapes = list(layout.shapes)
    if layout.element.get("showMasterSp") not in ("0", "false"):
        shapes += layout.slide_master.shapes
    bottom = 0.98 * slide.height
    for area in (area_of(shape) for shape in shapes if not shape.is_placeholder):
        if area and area.top > 0.78 * slide.height:
            bottom = min(bottom, area.top - 2)
        elif area and area.bottom < 0.28 * slide.height:
            top = max(top, area.bottom)
    return top, bottom
