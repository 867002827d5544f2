"""What law do exposures, sizes and degrees follow, and is their tail a power law?"""

import numpy as np

from netcore.analyses.amounts import headed, unit_of
from netcore.analyses.answer import Answer, Column, Picture, Table
from netcore.analyses.question import Analysis, Question
from netcore.parameters import SEED
from netcore.structure.shapes import VARIABLE, Shape, shape_of
from netcore.words import amount

_FITS = {
    "rank": Column("Rank"),
    "distribution": Column("Distribution"),
    "anderson_darling": Column("Anderson-Darling"),
    "aic": Column("AIC", digits=0),
    "parameters": Column("Parameters"),
}
_TAILS = {
    "tail": Column("Tail"),
    "exponent": Column("Exponent"),
    "low": Column("From"),
    "high": Column("To"),
    "size": Column("Values"),
    "distance": Column("KS distance"),
    "p_value": Column("p-value"),
}
# Clauset, Shalizi and Newman's rules of thumb.
_TOO_FEW = 100
_ENOUGH_IN_TAIL = 50
_REJECTED_BELOW = 0.1


def _work(question: Question) -> Answer[Shape]:
    network = question.network
    variable = question[VARIABLE]
    slow = network.claims.nnz > 3000
    shape = question.compute(shape_of, network, variable, question[SEED], slow=slow)
    axis = headed(VARIABLE.options[variable], variable, network.provenance)
    unit = unit_of(variable)
    fits = Table(
        "The fits, best first",
        shape.ranking,
        _FITS,
        read="A lower Anderson-Darling statistic is a closer fit, above all in the tails. "
        "AIC also charges for parameters.",
    )
    tails = Table(
        "Power laws",
        shape.tails,
        _TAILS | {end: Column(_TAILS[end].label, unit) for end in ("low", "high")},
        read="The density falls as the value to the power of minus the exponent. A bootstrap "
        f"p-value under {_REJECTED_BELOW} rejects the law.",
    )
    density = Picture(
        "Density, with the five fits",
        axis=axis,
        read="The bars are the data, on a logarithmic axis. The closer a line follows them, "
        "the better it fits.",
    )
    tail = Picture(
        "The upper tail",
        axis=axis,
        read="The share of values at least this large, on logarithmic axes. A power law is a "
        "straight line.",
    )
    return Answer(
        _sentence(shape, network.provenance.unit if unit else ""),
        network.provenance,
        shape,
        tables={"fits": fits, "tails": tails},
        pictures={"density": density, "tail": tail},
        caveats=_caveats(shape),
    )


DISTRIBUTIONS = Analysis("distributions", _work, (VARIABLE, SEED))


def _sentence(shape: Shape, unit: str) -> str:
    best = f"Best fit: {shape.ranking['distribution'][0]}."
    if shape.upper is None or shape.upper.size < _ENOUGH_IN_TAIL:
        return best
    p_value = shape.tails["p_value"][0]
    if np.isnan(p_value):
        return best
    verdict = "rejected" if p_value < _REJECTED_BELOW else "not rejected"
    return (
        f"{best} A power law with exponent {shape.upper.exponent:.2f} from "
        f"{amount(shape.upper.low, unit)} up is {verdict} (p = {p_value:.2f})."
    )


def _caveats(shape: Shape) -> tuple[str, ...]:
    caveats = []
    if shape.left_out:
        caveats.append(f"Left out as zero or unknown: {shape.left_out:,}.")
    if len(shape.sample) <= _TOO_FEW:
        caveats.append(
            f"With only {len(shape.sample)} values, these distributions cannot be told apart."
        )
    if shape.upper and shape.upper.size < _ENOUGH_IN_TAIL:
        caveats.append(
            f"The upper tail has only {shape.upper.size} values, too few to trust its exponent."
        )
    if shape.undefined:
        caveats.append(shape.undefined)
    return tuple(caveats)
