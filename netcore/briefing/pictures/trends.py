"""Small charts over the periods, each from zero, so that a small change looks small."""

import math
from itertools import cycle

import numpy as np
from matplotlib.ticker import MaxNLocator

from netcore.analyses.briefing.drawings import Trend, Trends
from netcore.briefing.pictures.canvas import LINE, MUTED, RULE, SERIES, Canvas, Place, figure_text
from netcore.briefing.pictures.lettering import measured

_GAP = 16
_SHADE = "#eef2f7"


def trends(shape: Trends, canvas: Canvas, room: float) -> float:
    if not shape.charts or not shape.periods:
        return LINE
    count = len(shape.charts)
    across = 2 if count == 4 else min(count, 3)
    down = math.ceil(count / across)
    width = (canvas.width - _GAP * (across - 1)) / across
    titles = [canvas.lines(chart.title, width, bold=True) for chart in shape.charts]
    heading = LINE * max(map(len, titles)) + 9
    # A series has one colour in every chart. One that is alone in its chart needs no key.
    shared = [name for chart in shape.charts if len(chart.series) > 1 for name in chart.series]
    colours = dict(zip(dict.fromkeys(shared), cycle(SERIES)))
    spare = (room - (2 * LINE if colours else 0)) / down - heading - 2 * LINE
    height = min(max(spare, 48), 72 if down > 1 and not canvas.on_slide else 130)
    step = heading + height + 2 * LINE
    for place, (chart, title) in enumerate(zip(shape.charts, titles, strict=True)):
        x = place % across * (width + _GAP)
        y = place // across * step
        canvas.write((x, y + 1), title, bold=True)
        _chart(canvas, shape, chart, (x, y + heading), (width, height), colours)
    return canvas.legend(down * step - 4, [(ink, name) for name, ink in colours.items()]) + 2


def _chart(
    canvas: Canvas, shape: Trends, chart: Trend, at: Place, size: Place, colours: dict[str, str]
) -> None:
    x, top = at
    width, height = size
    ticks, digits = _ticks(chart)
    labels = [figure_text(tick, digits) for tick in ticks]
    latest = {name: figure_text(row[-1], chart.digits) for name, row in chart.series.items()}
    left = x + max(map(measured, labels)) + 4
    right = x + width - max((measured(text, True) for text in latest.values()), default=0) - 3
    slot = (right - left) / len(shape.periods)
    xs = [left + slot * (place + 0.5) for place in range(len(shape.periods))]

    def level(value: float) -> float:
        return top + height * (ticks[-1] - value) / (ticks[-1] - ticks[0])

    for period, centre in zip(shape.periods, xs, strict=True):
        if period in shape.marked:
            canvas.box((centre - min(slot * 0.4, 7), top), min(slot * 0.8, 14), height, _SHADE)
    for tick, label in zip(ticks, labels, strict=True):
        canvas.line([left, right], [level(tick)] * 2, RULE if tick else MUTED)
        canvas.write((left - 4, level(tick) - LINE / 2), [label], "right", MUTED)
    _periods(canvas, shape.periods, xs, top + height + 4, (x, x + width))

    ends = []
    for name, row in reversed(list(chart.series.items())):
        ink = colours.get(name, SERIES[0])
        ys = [level(value) if math.isfinite(value) else math.nan for value in row]
        canvas.line(xs, ys, ink, linewidth=1.5, marker="o", markersize=3 if slot > 8 else 1.2)
        if math.isfinite(ys[-1]):
            ends.append((ys[-1], latest[name], ink))
    # The latest figures, moved apart where two lines end together.
    above = math.inf
    for y, text, ink in sorted(ends, reverse=True):
        above = min(y, above - LINE + 1)
        canvas.write((right + 3, above - LINE / 2), [text], ink=ink, bold=True)


def _ticks(chart: Trend) -> tuple[list[float], int]:
    """Round figures that span the chart, and the decimals that tell them apart."""
    known = [0, *(value for row in chart.series.values() for value in row if math.isfinite(value))]
    high = max(known) if any(known) else 1
    locator = MaxNLocator(4, steps=[1, 2, 5, 10], integer=chart.digits == 0)
    ticks = np.asarray(locator.tick_values(min(known), high)).tolist()
    return ticks, max(0, -math.floor(math.log10(ticks[1] - ticks[0]) + 1e-9))


def _periods(
    canvas: Canvas, periods: tuple[str, ...], xs: list[float], y: float, edges: Place
) -> None:
    """The latest, and as many before it as have room, at equal steps."""
    names = [canvas.lettering.legible(period) for period in periods]
    widest = max(map(measured, names))
    every = math.ceil((widest + 5) / (xs[1] - xs[0])) if len(xs) > 1 else 1
    for name, x in list(zip(names, xs, strict=True))[::-every]:
        x = min(x, edges[1] - widest / 2)
        if x - widest / 2 >= edges[0]:
            canvas.write((x, y), [name], "center", MUTED)
