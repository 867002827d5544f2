"""The distributions of degree, exposure and size."""

import numpy as np
from dash.development.base_component import Component

from components import colours, controls
from components.answers import caveats, picture
from components.figures.base import Figure, figure, line, points
from components.grids import grid
from components.view import View
from netcore.analyses.answer import Answer
from netcore.analyses.structure.distributions import line_label
from netcore.parameters import SEED
from netcore.structure.shapes import VARIABLE, Shape


def side(view: View) -> list[Component]:
    return controls.each(view, VARIABLE, SEED)


def draw(view: View, answer: Answer[Shape]) -> list[Component]:
    density = _density(answer.detail, answer.pictures["density"].axis)
    tail = _tail(answer.detail, answer.pictures["tail"].axis)
    return [
        picture(answer, "density", density, width=6),
        picture(answer, "tail", tail, width=6),
        caveats(answer),
        grid(answer, "fits"),
        grid(answer, "tails"),
        grid(answer, "parameters", visible=14),
    ]


def _density(shape: Shape, title: str) -> Figure:
    sample = shape.sample
    edges = np.geomspace(sample[0], sample[-1], int(np.clip(len(sample) ** 0.5, 5, 30)) + 1)
    if shape.discrete:
        edges = np.unique(np.r_[np.floor(edges) - 0.5, sample[-1] + 0.5])
    heights = np.histogram(sample, edges)[0] / len(sample) / np.diff(np.log10(edges))
    data = line(
        "Data",
        np.repeat(edges, 2)[1:-1],
        np.repeat(heights, 2),
        mode="none",
        fill="tozeroy",
        fillcolor=colours.BAND,
    )
    x = np.geomspace(edges[0], edges[-1], 120)
    with np.errstate(over="ignore"):
        curves = [
            line(fit.name, x, np.exp(fit.logpdf(x)) * x * np.log(10), i)
            for i, fit in enumerate(shape.fits)
        ]
    return figure(
        [data, *curves],
        {"title": title, "type": "log"},
        {"title": "Density per factor of ten", "range": [0, 1.5 * heights.max()]},
    )


def _tail(shape: Shape, title: str) -> Figure:
    sample = shape.sample
    size = len(sample)
    values = np.unique(sample[size - np.geomspace(1, size, 250).round().astype(int)])
    traces = [points("Data", values, 1 - np.searchsorted(sample, values) / size, size=5)]
    if tail := shape.upper:
        x = values[values >= tail.low]
        traces.append(line(line_label(shape), x, tail.above(x) * tail.size / size, 1, mode="lines"))
    return figure(
        traces,
        {"title": title, "type": "log"},
        {"title": "Share at least this large", "type": "log"},
    )
