"""How many factors, and what is only noise."""

from typing import Any

import numpy as np

from components import colours
from components.figures.base import Figure, band, figure, line, points, rule
from components.grids import table
from components.notices import remarks
from components.panels import chart
from components.view import View
from netcore.markets.method import FACTORS
from netcore.markets.noise import marchenko_pastur_edge
from netcore.markets.notes import stopping_rule
from netcore.words import count, number
from pages.markets.fitted import fit_of, network_of

_MOST_SHOWN = 40


def lead(view: View) -> str:
    fit = view.once(fit_of)
    best = count(fit.sequence["bai_ng"].idxmin(), "factor")
    used = "" if view[FACTORS] is None or fit.factors is None else f", and you chose {fit.factors}"
    return (
        f"Bai and Ng's criterion picks {best}{used}. The exponent of dependence goes from "
        f"{fit.sequence['exponent'].iloc[0]:.2f} to {fit.exponent:.2f}, where 0.5 or less is weak."
    )


def draw(view: View) -> list[Any]:
    fit, network = view.once(fit_of), view.once(network_of)
    rows, chosen = (
        network.factors,
        [] if fit.factors is None else [rule(x=fit.factors, label="Used")],
    )
    steps = {"title": "Factors removed", "dtick": 1, "zeroline": False}
    labels = {
        "factors": "Factors",
        "cd": "CD",
        "exponent": "Exponent of dependence",
        "bai_ng": "Bai and Ng's criterion",
    }
    edge, edges = marchenko_pastur_edge(len(fit.eigenvalues), fit.days), network.edges
    noise = "Eigenvalues inside the band are no larger than those of independent series."
    return [
        remarks([stopping_rule(fit)]),
        chart(
            "cd",
            "Pesaran's CD test",
            figure([line("CD", rows.index, rows["cd"])], steps, "CD", shapes=chosen),
            read="CD measures the average correlation between banks. Between −1.96 and 1.96, "
            "dependence is weak.",
            note=f"By least squares. The robust residuals give {number(fit.cd)}.",
            width=6,
            height=270,
        ),
        chart(
            "criterion",
            "Bai and Ng's criterion",
            figure(
                [line("Criterion", rows.index, rows["bai_ng"])],
                steps,
                "Lower is better",
                shapes=chosen,
            ),
            read="The variance left, with a penalty for each factor.",
            width=6,
            height=270,
        ),
        chart(
            "eigenvalues",
            "Eigenvalues of the returns",
            _spectrum(fit.eigenvalues, edge),
            read=noise,
            note=f"The Marchenko-Pastur edge is {edge:.3f}.",
            width=6,
            height=300,
        ),
        chart(
            "noise",
            "Eigenvalues of the residuals",
            _spectrum(fit.noise.eigenvalues, fit.noise.simulated_edge),
            read=noise,
            note=f"With these gaps the edge is {fit.noise.simulated_edge:.3f}. The eigenvalues "
            f"under it would by themselves give {edges['noise'].sum():,} of the "
            f"{count(len(edges), 'link')}.",
            width=6,
            height=300,
        ),
        table(
            view,
            "factors",
            "Each number of factors",
            rows,
            labels,
            read="The tests after removing that many principal components by least squares.",
            decimals={"cd": 1, "exponent": 2, "bai_ng": 4},
        ),
    ]


def _spectrum(values: np.ndarray, edge: float) -> Figure:
    top = values[values > 1e-3][:_MOST_SHOWN]
    noise = band("Noise band", [0, len(top) + 1], [0.8 * min(top[-1], 1)] * 2, [edge] * 2)
    return figure(
        [
            noise,
            points("Eigenvalues", np.arange(1, len(top) + 1), top, colour=colours.MAIN, size=6),
        ],
        "Rank",
        {"type": "log"},
    )
