"""Bars from zero, each with its name and its figure."""

import math
from itertools import cycle

from netcore.analyses.briefing.drawings import Bars
from netcore.briefing.pictures.canvas import LINE, MUTED, SERIES, Canvas, figure_text
from netcore.briefing.pictures.lettering import measured


def bars(shape: Bars, canvas: Canvas, room: float) -> float:
    names = [canvas.lines(name, 0.42 * canvas.width) for name in shape.names]
    left = 8 + max((measured(line) for lines in names for line in lines), default=0)
    values = [value for series in shape.series.values() for value in series]
    known = [0, *filter(math.isfinite, values)]
    widest = max((measured(figure_text(value, shape.digits)) for value in values), default=0)
    scale = (canvas.width - left - widest - 6) / (max(known) - min(known) or 1)
    zero = left - min(known) * scale

    y = canvas.write((left, 1), canvas.lines(shape.axis, canvas.width - left), ink=MUTED) + 3
    colours = list(zip(cycle(SERIES), shape.series))
    room -= y + (2 * LINE if len(colours) > 1 else 2)
    thickness = LINE
    if canvas.on_slide:
        thickness = min(max(0.65 * room / max(len(values), 1), LINE), 2 * LINE)
    heights = [max(LINE * len(lines), thickness * len(colours)) for lines in names]
    gap = min(max((room - sum(heights)) / max(len(names), 1), 1.5), thickness / 2)
    top = y
    for row, (lines, height) in enumerate(zip(names, heights, strict=True)):
        middle = y + (gap + height) / 2
        canvas.write((left - 6, middle - LINE * len(lines) / 2), lines, "right")
        for place, (colour, series) in enumerate(colours):
            value = shape.series[series][row]
            length = value * scale if math.isfinite(value) else 0
            edge = middle + thickness * (place - len(colours) / 2)
            canvas.box((zero, edge + 0.5), length, thickness - 1, colour)
            at = (zero + max(length, 0) + 4, edge + (thickness - LINE) / 2)
            canvas.write(at, [figure_text(value, shape.digits)])
        y += height + gap
    canvas.line([zero, zero], [top, y], MUTED)
    if len(colours) > 1:
        y = canvas.legend(y + 5, colours)
    return y + 2
