"""How many common factors are there, and what is only noise?"""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from netcore.analyses.answer import Answer, Column, Picture, Table
from netcore.analyses.markets.fitted import (
    FIT_PARAMETERS,
    caveats_of,
    fit_of,
    network_of,
    stopping_rule,
)
from netcore.analyses.question import Analysis, Question
from netcore.markets.method import FACTORS
from netcore.markets.noise import marchenko_pastur_edge
from netcore.markets.record import WEAK_CD, Fit
from netcore.words import count, number

_MOST_EIGENVALUES = 40
# Each factor removed leaves an eigenvalue near zero, which a log scale has no room for.
_SMALLEST_EIGENVALUE = 1e-3
_READ_BAND = "Eigenvalues inside the band are no larger than those of independent series."
_COLUMNS = {
    "factors": Column("Factors"),
    "cd": Column("CD", digits=1),
    "exponent": Column("Exponent of dependence", digits=2),
    "bai_ng": Column("Bai and Ng's criterion", digits=4),
}


@dataclass(frozen=True)
class Marks:
    """The number of factors used, if any were; and the top of each spectrum's noise band."""

    factors: int | None
    band_edges: dict[str, float]


def _work(question: Question) -> Answer[Marks]:
    fit = fit_of(question)
    network = network_of(question)
    edges = network.edges
    returns_edge = marchenko_pastur_edge(len(fit.fitted), fit.days)
    residuals_edge = fit.noise.simulated_edge
    sequence = fit.sequence.rename_axis("Factors removed")
    pictures = {
        "cd": Picture(
            "Pesaran's CD test",
            sequence["cd"].to_frame("CD"),
            axis="CD",
            read=f"CD measures the average correlation between banks. Between −{WEAK_CD} and "
            f"{WEAK_CD}, dependence is weak.",
            note=f"By least squares. The residuals that are tested give {number(fit.cd)}.",
        ),
        "criterion": Picture(
            "Bai and Ng's criterion",
            sequence["bai_ng"].to_frame("Criterion"),
            axis="Lower is better",
            read="The variance left, with a penalty for each factor.",
        ),
        "eigenvalues": Picture(
            "Eigenvalues of the returns",
            _spectrum(fit.eigenvalues),
            read=_READ_BAND,
            note=f"The Marchenko-Pastur edge is {returns_edge:.3f}.",
        ),
        "noise": Picture(
            "Eigenvalues of the residuals",
            _spectrum(fit.noise.eigenvalues),
            read=_READ_BAND,
            note=f"The simulated edge is {residuals_edge:.3f}.{_links_in_band(edges)}",
        ),
    }
    table = Table(
        "Each number of factors",
        network.factors,
        _COLUMNS,
        read="The tests after removing that many principal components by least squares.",
    )
    caveats = caveats_of(question)
    if fit.factors is None or fit.test != "paper":
        caveats += (stopping_rule(fit),)
    return Answer(
        _sentence(fit, chosen_by_hand=question[FACTORS] is not None),
        fit.provenance,
        Marks(fit.factors, {"eigenvalues": returns_edge, "noise": residuals_edge}),
        tables={"factors": table},
        pictures=pictures,
        caveats=caveats,
    )


FACTORS_AND_NOISE = Analysis("market-factors", _work, FIT_PARAMETERS, of="series")


def _sentence(fit: Fit, chosen_by_hand: bool) -> str:
    picked = fit.sequence["bai_ng"].idxmin()
    choice = f"Bai and Ng's criterion picks {count(picked, 'factor')}"
    if len(fit.sequence) == 1:
        choice = "The sample is too small to look for a factor"
    if fit.factors is None:
        choice += ", but you chose to remove the averages"
    elif chosen_by_hand:
        choice += f", and you chose {fit.factors}"
    elif fit.factors != picked:
        choice += f", but only those that move many banks are removed: {fit.factors or 'none'}"
    before = f"{fit.sequence['exponent'][0]:.2f}"
    after = f"{fit.exponent:.2f}"
    change = f"goes from {before} to {after}"
    if before == after or fit.factors == 0:
        change = f"is {before}"
    return f"{choice}. The exponent of dependence {change}, where about 0.5 or less is weak."


def _links_in_band(edges: pd.DataFrame) -> str:
    if edges.empty:
        return ""
    return (
        f" The eigenvalues under it would by themselves give {edges['noise'].sum():,} of the "
        f"{count(len(edges), 'link')}."
    )


def _spectrum(eigenvalues: np.ndarray) -> pd.DataFrame:
    largest = eigenvalues[eigenvalues > _SMALLEST_EIGENVALUE][:_MOST_EIGENVALUES]
    ranks = pd.RangeIndex(1, len(largest) + 1, name="Rank")
    return pd.DataFrame({"Eigenvalues": largest}, ranks)
