"""The distributions of degree, exposure and size."""

from typing import Any

import numpy as np

from components import colours, controls
from components.figures.base import Figure, figure, line, points
from components.grids import table
from components.notices import remarks
from components.panels import chart
from components.view import View, compute
from netcore.parameters import SEED
from netcore.structure.findings import fit_sentence
from netcore.structure.shapes import VARIABLE, Shape, shape_of


def _shape(view: View) -> Shape:
    return compute(
        shape_of, view.network, view[VARIABLE], view[SEED], slow=view.network.claims.nnz > 3000
    )


def side(view: View) -> list[Any]:
    return controls.each(view, VARIABLE, SEED)


def lead(view: View) -> str:
    return fit_sentence(view.once(_shape))


def draw(view: View) -> list[Any]:
    shape, title = view.once(_shape), VARIABLE.options[view[VARIABLE]]
    fits = {
        "rank": "Rank",
        "distribution": "Distribution",
        "anderson_darling": "Anderson-Darling",
        "aic": "AIC",
        "parameters": "Parameters",
    }
    tails = {
        "tail": "Tail",
        "exponent": "Exponent",
        "low": "From",
        "high": "To",
        "size": "Values",
        "distance": "KS distance",
        "p_value": "p-value",
    }
    return [
        remarks(shape.notes),
        chart(
            "density",
            "Density, with the five fits",
            _density(shape, title),
            read="The bars are the data, on a logarithmic axis. The closer a line follows them, "
            "the better it fits.",
            width=6,
        ),
        chart(
            "tail",
            "The upper tail",
            _tail(shape, title),
            read="The share of values at least this large, on logarithmic axes. A power law is a "
            "straight line.",
            width=6,
        ),
        table(
            view,
            "fits",
            "The fits, best first",
            shape.ranking,
            fits,
            read="A lower Anderson-Darling statistic is a closer fit, above all in the tails. "
            "AIC also charges for parameters.",
            decimals={"aic": 0},
        ),
        table(
            view,
            "tails",
            "Power laws",
            shape.tails,
            tails,
            read="The density falls as the value to the power of minus the exponent. A bootstrap "
            "p-value under 0.1 rejects the law.",
        ),
    ]


def _density(shape: Shape, title: str) -> Figure:
    sample = shape.sample
    edges = np.geomspace(sample[0], sample[-1], int(np.clip(len(sample) ** 0.5, 5, 30)) + 1)
    edges = np.unique(np.r_[np.floor(edges) - 0.5, sample[-1] + 0.5]) if shape.discrete else edges
    heights = np.histogram(sample, edges)[0] / len(sample) / np.diff(np.log10(edges))
    data = line(
        "Data",
        np.repeat(edges, 2)[1:-1],
        np.repeat(heights, 2),
        mode="none",
        fill="tozeroy",
        fillcolor=colours.BAND,
    )
    grid = np.geomspace(edges[0], edges[-1], 120)
    with np.errstate(over="ignore"):
        curves = [
            line(fit.name, grid, np.exp(fit.logpdf(grid)) * grid * np.log(10), i)
            for i, fit in enumerate(shape.fits)
        ]
    return figure(
        [data, *curves],
        {"title": title, "type": "log"},
        {"title": "Density per factor of ten", "range": [0, 1.5 * heights.max()]},
    )


def _tail(shape: Shape, title: str) -> Figure:
    sample, size = shape.sample, len(shape.sample)
    values = np.unique(sample[size - np.geomspace(1, size, 250).round().astype(int)])
    traces = [points("Data", values, 1 - np.searchsorted(sample, values) / size, size=5)]
    if tail := shape.upper:
        grid = values[values >= tail.low]
        traces.append(
            line(
                f"Power law, exponent {tail.exponent:.2f}",
                grid,
                tail.above(grid) * tail.size / size,
                1,
                mode="lines",
            )
        )
    return figure(
        traces,
        {"title": title, "type": "log"},
        {"title": "Share at least this large", "type": "log"},
    )
