"""What law do exposures, sizes and degrees follow, and is their tail a power law?"""

import numpy as np

from netcore.analyses import costs
from netcore.analyses.amounts import headed, unit_of
from netcore.analyses.answer import Answer, Column, Picture, Table
from netcore.analyses.question import Analysis, Question
from netcore.analyses.structure import law_words
from netcore.network import Network
from netcore.parameters import SEED
from netcore.structure.goodness import STRONG_EVIDENCE, TOO_FEW
from netcore.structure.importance import size_of
from netcore.structure.shapes import VARIABLE, Shape, shape_of
from netcore.structure.tail_rivals import FEWEST_IN_TAIL, LEAST_SPAN
from netcore.words import number

_FITS = {
    "distribution": Column("Law"),
    "verdict": Column("Verdict"),
    "tested_statistic": Column("Anderson-Darling", digits=2),
    "critical_value": Column("5% threshold", digits=2),
    "p_value": Column("p-value", digits=3),
    "log_likelihood": Column("Log-likelihood", digits=1),
    "bic_above_best": Column("BIC above the lowest", digits=1),
}
_PARAMETERS = {
    "distribution": Column("Law"),
    "parameter": Column("Parameter"),
    "estimate": Column("Estimate"),
    "standard_error": Column("Standard error"),
    "interval": Column("95% interval"),
}
_TAILS = {
    "tail": Column("Law tried"),
    "verdict": Column("Verdict"),
    "p_value": Column("p-value", digits=2),
    "exponent": Column("Exponent", digits=2),
    "standard_error": Column("Standard error", digits=2),
    "low": Column("From"),
    "high": Column("To"),
    "size": Column("Values"),
}
_THINGS = {
    "exposure": "exposures",
    "lending": "totals of lending",
    "borrowing": "totals of borrowing",
    "size": "sizes",
    "borrowers": "counts of borrowers",
    "lenders": "counts of lenders",
    "degree": "counts of links",
}


def _work(question: Question) -> Answer[Shape]:
    network = question.network
    variable = question[VARIABLE]
    values = network.claims.nnz if variable == "exposure" else len(network)
    slow = costs.is_slow(costs.law_fits(values))
    shape = question.compute(shape_of, network, variable, question[SEED], slow=slow)
    label = f"Size, by {size_of(network)[1]}" if variable == "size" else VARIABLE.options[variable]
    axis = headed(label, variable, network.provenance)
    density = Picture(
        "Density, with the five fits",
        axis=axis,
        read="The bars are the data, on a logarithmic axis. A law with more parameters can "
        "follow them more closely by chance, so judge by the table of laws.",
    )
    tail = Picture(
        "The upper tail",
        axis=axis,
        read="The share of values at least this large, on logarithmic axes. A power law is a "
        "straight line, but over a short stretch so is almost any law.",
        note=law_words.extent(shape.rivalry) if shape.rivalry else "",
    )
    return Answer(
        _sentence(shape, network, variable),
        network.provenance,
        shape,
        tables={
            "fits": _fits(shape),
            "tails": _tails(shape, unit_of(variable)),
            "parameters": _parameters(shape),
        },
        pictures={"density": density, "tail": tail},
        caveats=(*_made_up(network, variable), *_caveats(shape)),
    )


DISTRIBUTIONS = Analysis("distributions", _work, (VARIABLE, SEED))


def line_label(shape: Shape) -> str:
    """The line through the upper tail is called a power law only where it beats a lognormal."""
    if shape.upper and shape.rivalry and shape.rivalry.power_law_wins:
        return f"Power law, exponent {shape.upper.exponent:.2f}"
    return "Straight line fitted to the tail"


def _sentence(shape: Shape, network: Network, variable: str) -> str:
    provenance = network.provenance
    things = _THINGS[variable]
    estimated = provenance.quality == "estimated" and variable != "size"
    if estimated or provenance.quality == "synthetic":
        things = f"{provenance.quality} {things}"
    laws = law_words.of_laws(shape.contest, things)
    if shape.upper is None or shape.rivalry is None:
        return laws
    unit = provenance.unit if unit_of(variable) else ""
    p_value = shape.tails["p_value"][0]
    return f"{laws} {law_words.of_tail(shape.upper, shape.rivalry, p_value, unit)}"


def _fits(shape: Shape) -> Table:
    rounded = "Equal values are spread over the interval that rounds to them before each test."
    return Table(
        "The five laws",
        shape.ranking.assign(verdict=shape.ranking["p_value"].map(law_words.law_verdict)),
        _FITS,
        read="A law is rejected if its Anderson-Darling statistic is higher than chance would "
        "make it; the p-value is simulated, and is never under 0.0005. BIC charges for each "
        "parameter, and lower is better. A law is called best only "
        f"with over {TOO_FEW} values, if it is not rejected at 1%, and if it leads every other "
        f"such law by {STRONG_EVIDENCE} points of BIC.",
        note=rounded if shape.contest.rounded else "",
    )


def _tails(shape: Shape, unit: str) -> Table:
    return Table(
        "The two tails",
        shape.tails.assign(verdict=law_words.tail_verdicts(shape.tails, shape.rivalry)),
        _TAILS | {end: Column(_TAILS[end].label, unit) for end in ("low", "high")},
        read="Under a power law, the density falls as the value to the power of minus the "
        f"exponent. A p-value under {law_words.TAIL_REJECTED_BELOW} rejects it, but a higher one "
        f"does not establish it. That takes at least {FEWEST_IN_TAIL} values, the largest "
        f"{LEAST_SPAN} times the least, and a clearly better fit than a lognormal's. Standard "
        "errors take each tail's ends as given.",
        note="The download adds each tail's Kolmogorov-Smirnov distance and log-likelihood.",
    )


def _parameters(shape: Shape) -> Table:
    """In words, since one column holds amounts in billions and rates in billionths."""
    figures = shape.parameters
    known = figures["standard_error"].notna()
    words = figures[["estimate", "standard_error", "low", "high"]].map(number)
    rows = figures[["distribution", "parameter"]].assign(
        estimate=words["estimate"],
        standard_error=np.where(known, words["standard_error"], "not determined"),
        interval=np.where(known, words["low"] + " to " + words["high"], "not determined"),
    )
    return Table(
        "Each law's parameters",
        rows,
        _PARAMETERS,
        read="By maximum likelihood. The errors hold only if the law does. They are not "
        "determined where very different parameters fit as well. The lognormal's and the double "
        "Pareto-lognormal's describe the natural logarithm of the values.",
        whole=figures,
    )


def _made_up(network: Network, variable: str) -> list[str]:
    """A law that is found in figures which were not reported may be that of whatever made them."""
    provenance = network.provenance
    if variable == "size":
        assumed = any("capital" in assumption for assumption in provenance.assumptions)
        if assumed and size_of(network)[1] == "capital":
            return ["Size is capital, and capital is assumed: the law may be the assumption's."]
    elif provenance.quality in ("estimated", "recovered"):
        return ["Where exposures are estimated, a law may reflect the way they were estimated."]
    return []


def _caveats(shape: Shape) -> list[str]:
    caveats = []
    if shape.left_out:
        caveats.append(f"Left out as zero or unknown: {shape.left_out:,}.")
    if len(shape.sample) <= TOO_FEW:
        caveats.append(
            f"With only {len(shape.sample)} values, a law that is not rejected may still be wrong."
        )
    if shape.upper and shape.upper.size < FEWEST_IN_TAIL:
        caveats.append(
            f"The upper tail has only {shape.upper.size} values, too few to trust its exponent."
        )
    if shape.undefined:
        caveats.append(shape.undefined)
    return caveats
