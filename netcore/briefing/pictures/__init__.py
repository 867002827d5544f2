"""A briefing's drawings as images. Every label is measured first, so none is cut or covered."""

from dataclasses import dataclass

from netcore.analyses.briefing.drawings import Bars, Rounds, Shape, Trends, Web
from netcore.briefing.pictures.bars import bars
from netcore.briefing.pictures.canvas import Canvas
from netcore.briefing.pictures.rounds import rounds
from netcore.briefing.pictures.trends import trends
from netcore.briefing.pictures.web import web

_SHRINKING = (1, 0.92, 0.84, 0.76, 0.68, 0.6)
_FOR_WHOLE_WORDS = 0.9
"""Once it is smaller than this, the lettering shrinks no further to keep a word in one piece."""


@dataclass(frozen=True)
class Image:
    """Sizes are in points. `key` spells out any label that no font here could draw."""

    png: bytes
    width: float
    height: float
    key: str
    zoom: float
    """The size of its lettering, where 1 is about 9 points."""


def drawn(shape: Shape, width: float, height: float, zoom: float = 1) -> Image:
    """No larger than this. The lettering shrinks only if the drawing cannot fit otherwise.

    `zoom` is 1 on a page, and more on a slide.
    """
    for share in _SHRINKING:
        scale = zoom * share
        canvas = Canvas(width / scale, on_slide=zoom != 1)
        needed = _draw(shape, canvas, height / scale)
        if needed * scale <= height + 0.5 and (share < _FOR_WHOLE_WORDS or not canvas.breaks_words):
            break
    scale = min(scale, height / needed)
    png = canvas.png(needed, scale)
    return Image(png, canvas.width * scale, needed * scale, canvas.lettering.key, scale)


def _draw(shape: Shape, canvas: Canvas, room: float) -> float:
    """Each drawing tries to stay within `room`, and gives the height that it took."""
    match shape:
        case Bars():
            return bars(shape, canvas, room)
        case Trends():
            return trends(shape, canvas, room)
        case Web():
            return web(shape, canvas, room)
        case Rounds():
            return rounds(shape, canvas, room)
