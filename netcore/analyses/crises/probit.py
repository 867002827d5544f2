"""Does the chance of a crisis rise or fall with interconnectedness?"""

import re
from dataclasses import dataclass
from functools import partial

import numpy as np
import pandas as pd

from netcore.analyses.answer import Answer, Column, Picture, Table
from netcore.analyses.crises import sample
from netcore.analyses.crises import specifications as chosen
from netcore.analyses.crises.panel import years_as_text
from netcore.analyses.question import Analysis, Question
from netcore.crises.design import parse_term
from netcore.crises.fitted import Probit
from netcore.crises.names import label_of
from netcore.crises.panel import Panel
from netcore.crises.probit import probit
from netcore.errors import InputError
from netcore.parameters import Flag
from netcore.words import number

POOLED = Flag("pooled", "Pooled", False, "Without random effects for countries.")
_SIGNIFICANCE = 0.05
_MOST_LISTED = 40
_POWERS = {1: "", 2: ", squared", 3: ", cubed"}
_ESTIMATES = {
    "estimate": Column("Estimate", digits=4),
    "std_error": Column("Standard error", digits=4),
    "p_value": Column("p-value", digits=4),
}
_BAND = {
    "probability_pct": Column("Probability", "%"),
    "low_pct": Column("Low end of the 95% band", "%"),
    "high_pct": Column("High end of the 95% band", "%"),
}
_HELD = "The other variables are held at their means, and the country effects are averaged out."


@dataclass(frozen=True, eq=False)
class Drawn:
    """Beside the curve: its variable's `values`, and the `known_pct` curve of a synthetic panel."""

    values: pd.Series
    known_pct: pd.Series


def _fitted(question: Question) -> tuple[Panel, Probit, list[str]]:
    """The panel, the fit, and the caveats on the specification."""
    outcome = sample.outcome_of(question)
    if terms := chosen.own_terms(question):
        panel = sample.panel_for(question)
        return panel, question.compute(probit, panel, terms, outcome, question[POOLED]), []
    centrality = chosen.centrality_of(question)
    with sample.over_several_years(question):
        panel = sample.panel_for(question, centrality)
        sample.need_centrality(panel, centrality)
        terms, caveats = chosen.preset_terms(question, panel)
        return panel, question.compute(probit, panel, terms, outcome, question[POOLED]), caveats


def _coefficients(question: Question) -> Answer[None]:
    panel, fit, lacking = question.once(_fitted)
    caveats = [*sample.sample_caveats(question, panel), *lacking, *fit.notes]
    caveats.append("Estimates are associations, not causes.")
    table = Table("Coefficients", fit.coefficients, {"term": Column("Term")} | _ESTIMATES)
    return Answer(
        _sentence(fit),
        sample.provenance_of(question, panel),
        None,
        tables={"coefficients": table},
        caveats=tuple(caveats),
    )


def _curve(question: Question) -> Answer[Drawn]:
    estimates = question.answer(COEFFICIENTS)
    panel, fit, _ = question.once(_fitted)
    if not fit.variables:
        raise InputError("The model needs at least one variable.")
    variable = chosen.main_variable(fit.variables)
    values = panel.column(variable).dropna()
    turns = fit.turning_points(variable)
    picture = Picture(
        "Predicted probability of a crisis",
        partial(_smooth_curve, fit, variable, values),
        axis=label_of(variable),
        read=f"{_HELD} Each dot is a country in its latest usable year.",
        note=" ".join(
            f"A {turn['kind']} at {number(at)}, percentile {turn['percentile']:.0f}."
            for at, turn in turns.iterrows()
        ),
    )
    along = {variable: Column(label_of(variable))} | _BAND
    of_turns = along | {"kind": Column("Kind"), "percentile": Column("Percentile", digits=0)}
    tables = {
        "coefficients": _in_plain_words(fit.coefficients),
        "standing": _standing(fit, variable),
        "curve": Table(picture.title, partial(fit.curve, variable), along, read=_HELD),
        "turning-points": Table("Turning points", turns, of_turns, read=_HELD),
    }
    return Answer(
        estimates.sentence,
        estimates.provenance,
        Drawn(values, _known_curve(panel, variable, sample.outcome_of(question))),
        tables=tables,
        pictures={"curve": picture},
        caveats=estimates.caveats,
    )


def _sentence(fit: Probit) -> str:
    if not fit.variables:
        return "The model has no variable, so it says nothing of interconnectedness."
    variable = chosen.main_variable(fit.variables)
    return f"The chance of a crisis {_course(fit, variable)}. {_caution(fit, variable)}"


def _course(fit: Probit, variable: str) -> str:
    name = label_of(variable.removesuffix("_lag")).lower()
    turns = fit.turning_points(variable)
    if turns.empty:
        curve = fit.curve(variable)["probability_pct"]
        way = "rises" if curve.iloc[-1] > curve.iloc[0] else "falls"
        return f"{way} with {name}, with no turning point in the sample"
    ways = ["falls", "rises"] if turns["kind"].iloc[0] == "minimum" else ["rises", "falls"]
    course = (
        f"{ways[0]} with {name} up to {number(turns.index[0])} "
        f"(percentile {turns['percentile'].iloc[0]:.0f}), and then {ways[1]}"
    )
    if len(turns) > 1:
        course += f" up to {number(turns.index[1])}"
    return course


def _caution(fit: Probit, variable: str) -> str:
    if fit.small_sample_note:
        return fit.small_sample_note
    p_value = fit.flat_p_value(variable)
    if p_value > _SIGNIFICANCE:
        return f"The curve cannot be told from a flat line (p = {p_value:.2f})."
    return "That is an association, not a cause."


def _in_plain_words(coefficients: pd.DataFrame) -> Table:
    return Table(
        "Coefficients",
        coefficients.assign(label=coefficients.index.map(term_label)),
        {"label": Column("Term")} | _ESTIMATES,
        read="A positive estimate goes with more crises. A p-value under 0.05 is the usual mark "
        "of significance.",
    )


def _standing(fit: Probit, variable: str) -> Table:
    columns = {
        "name": Column("Country"),
        "year": Column("Year"),
        "value": Column(label_of(variable)),
        "percentile": Column("Percentile", digits=0),
        "on_curve_pct": Column("On the curve", "%"),
        "probability_pct": Column("With its own controls", "%"),
    }
    rows = fit.standing(variable).astype({"year": "Int64"})
    read = "Each country in its latest year that has every variable."
    return Table("Where each country stands", years_as_text(rows), columns, read=read, whole=rows)


def _smooth_curve(fit: Probit, variable: str, values: pd.Series) -> pd.DataFrame:
    """Also at the data's quantiles, since even steps are too coarse for a logarithmic axis."""
    even = fit.curve(variable).index
    quantiles = values.quantile(np.linspace(0, 1, 51)).clip(even.min(), even.max())
    return fit.curve(variable, np.union1d(even, quantiles))


def _known_curve(panel: Panel, variable: str, outcome: str) -> pd.Series:
    if variable in panel.truth and outcome == sample.OUTCOME.default:
        return 100 * panel.truth.set_index(variable)["probability"]
    return pd.Series(dtype=float)


def term_label(term: str) -> str:
    """A term in plain words.

    >>> term_label("upstream_lag^3*gdp")
    'Upstream centrality, lagged, cubed × GDP'
    """
    if re.fullmatch(r"year \d+", term):
        return term.capitalize()
    factors = parse_term(term).items()
    return " × ".join(
        label_of(name) + _POWERS.get(power, f" to the {power}") for name, power in factors
    )


def variables_help(question: Question) -> str:
    """What may go into the user's own terms."""
    names = question.once(sample.stored_panel).variables[:_MOST_LISTED]
    return f"{', '.join(names)}. Add _lag or _growth to any."


_PARAMETERS = (*sample.SAMPLE, chosen.SPECIFICATION, chosen.CURVE, chosen.TERMS, POOLED)
COEFFICIENTS = Analysis("probit", _coefficients, _PARAMETERS, of="panel")
RISK_CURVE = Analysis("risk-curve", _curve, _PARAMETERS, of="panel")
