"""A sheet to draw on, measured in points from its top left corner."""

import io
import math
from collections.abc import Sequence
from typing import Any

from matplotlib.artist import Artist
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Circle, FancyArrowPatch, Rectangle
from matplotlib.path import Path
from matplotlib.text import Text
from matplotlib.transforms import Affine2D

from netcore.briefing.fitting import words_of, wrapped
from netcore.briefing.pictures.lettering import Lettering, font_for, measured

Place = tuple[float, float]
LINE = 11.5
INK = "#1a2433"
MUTED = "#566275"
RULE = "#d5dbe4"
SERIES = ("#1f5fa6", "#d98a1f", "#7d8899", "#1b8a70", "#a8558f", "#14294a")
FAILURE = "#b8420c"
ROLES = {
    "trigger": "#14294a",
    "fails": FAILURE,
    "fails anyway": "#7a4a94",
    "hit": "#f2c879",
    "named": "#1f5fa6",
    "plain": "#b9c3d1",
}
_DOTS_PER_INCH = 200


class Canvas:
    """What is drawn later lies on top. On a slide, a drawing spreads out to fill its room."""

    def __init__(self, width: float, on_slide: bool) -> None:
        self.width = width
        self.on_slide = on_slide
        self.lettering = Lettering()
        self.breaks_words = False
        self._artists: list[Artist] = []

    def lines(self, label: str, room: float, bold: bool = False) -> list[str]:
        """The label as it can be drawn, on as many lines as it needs."""
        if not label:
            return []
        label = self.lettering.legible(label)
        self.breaks_words |= self.longest_word(label, bold) > room + 0.01
        return wrapped(label, room + 0.01, lambda text: measured(text, bold))

    def longest_word(self, label: str, bold: bool = False) -> float:
        words = words_of(self.lettering.legible(label))
        return max((measured(word.rstrip(), bold) for word in words), default=0)

    def write(
        self,
        at: Place,
        lines: Sequence[str],
        align: str = "left",
        ink: str = INK,
        bold: bool = False,
    ) -> float:
        """From the top of the first line. Gives the height at which the last one ends."""
        x, y = at
        for line in lines:
            text = Text(x, y + 0.76 * LINE, line, color=ink, fontproperties=font_for(line, bold))
            # A name with two dollar signs is not a formula.
            text.set(horizontalalignment=align, parse_math=False, usetex=False)
            self._artists.append(text)
            y += LINE
        return y

    def box(self, at: Place, width: float, height: float, fill: str) -> None:
        self._artists.append(Rectangle(at, width, height, facecolor=fill, linewidth=0))

    def disc(self, at: Place, radius: float, fill: str) -> None:
        self._artists.append(Circle(at, radius, facecolor=fill, edgecolor="white", linewidth=0.6))

    def line(self, xs: Sequence[float], ys: Sequence[float], ink: str, **style: Any) -> None:
        style.setdefault("linewidth", 0.6)
        self._artists.append(Line2D(xs, ys, color=ink, **style))

    def arrow(self, curve: Sequence[Place], ink: str, width: float, alpha: float = 1) -> None:
        """Along cubic curves: the start, then three points for each."""
        path = Path(curve, [Path.MOVETO, *[Path.CURVE4] * (len(curve) - 1)])
        arrow = FancyArrowPatch(path=path, arrowstyle="-|>", mutation_scale=6 + 1.5 * width)
        arrow.set(color=ink, linewidth=width, alpha=alpha, joinstyle="miter")
        self._artists.append(arrow)

    def legend(self, top: float, entries: Sequence[tuple[str, str]]) -> float:
        """Colours and their meanings, in rows. Gives the height at which they end."""
        x = 0.0
        bottom = top
        for colour, meaning in entries:
            lines = self.lines(meaning, self.width - 14)
            width = 12 + max(map(measured, lines), default=0)
            if x and x + width > self.width:
                x = 0
                top = bottom + 1
            self.disc((x + 5, top + LINE / 2), 4, colour)
            bottom = max(bottom, self.write((x + 12, top), lines, ink=MUTED))
            x += width + 12
        return bottom

    def png(self, height: float, scale: float) -> bytes:
        figure = Figure((self.width / 72, height / 72), dpi=round(_DOTS_PER_INCH * scale))
        downwards = Affine2D().scale(1 / self.width, -1 / height).translate(0, 1)
        for order, artist in enumerate(self._artists):
            artist.set(transform=downwards + figure.transFigure, zorder=order)
            figure.add_artist(artist)
        file = io.BytesIO()
        figure.savefig(
            file,
            format="png",
            dpi="figure",
            facecolor="white",
            metadata={"Software": None},
            pil_kwargs={"compress_level": 3},
        )
        return file.getvalue()


def figure_text(value: float, digits: int) -> str:
    """A figure that is not known is a dash, never a zero."""
    if math.isnan(value):
        return "–"
    return f"{value:z,.{digits}f}".replace("-", "−").replace("inf", "∞")
