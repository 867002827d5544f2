"""Does the chance of a crisis rise or fall with interconnectedness?"""

from dataclasses import dataclass
from functools import partial

import numpy as np
import pandas as pd

from netcore.analyses import costs
from netcore.analyses.answer import Answer, Column, Picture, Table
from netcore.analyses.crises import sample
from netcore.analyses.crises import specifications as chosen
from netcore.analyses.crises.course import Judged, has_waves, judged, note_on_turns, sentence_of
from netcore.analyses.crises.panel import years_as_text
from netcore.analyses.crises.side_by_side import SPECIFICATIONS
from netcore.analyses.crises.specifications import POOLED, term_label
from netcore.analyses.question import Analysis, Question
from netcore.crises.fitted import Probit
from netcore.crises.names import label_of
from netcore.crises.panel import Panel
from netcore.errors import InputError
from netcore.parameters import Flag

SIDE_BY_SIDE = Flag(
    "side_by_side", "All six side by side", False, "The specifications of the paper's Table 1."
)
_MOST_LISTED = 40
_ESTIMATES = {
    "estimate": Column("Estimate", digits=4),
    "clustered_error": Column("Clustered error", digits=4),
    "clustered_p_value": Column("Clustered p-value", digits=4),
    "std_error": Column("Ordinary error", digits=4),
    "p_value": Column("Ordinary p-value", digits=4),
}
_BAND = {
    "probability_pct": Column("Probability", "%"),
    "low_pct": Column("Low end of the 95% band", "%"),
    "high_pct": Column("High end of the 95% band", "%"),
}
_WAVES = (
    "These crises strike many countries in the same years, so anything that trends can seem linked "
    "to them. A link is claimed only if it survives a dummy for each year. The table and the curve "
    "have none: add the term “years” to see them so."
)
_HELD = "The other variables are held at their means, and the country effects are averaged out."


@dataclass(frozen=True, eq=False)
class Drawn:
    """Beside the curve: its variable's `values`, and the `known_pct` curve of a synthetic panel."""

    values: pd.Series
    known_pct: pd.Series


def _fitted(question: Question) -> tuple[Panel, Judged, list[str]]:
    """The panel, the fit, and the caveats on the specification."""
    outcome = sample.outcome_of(question)
    if terms := chosen.own_terms(question):
        panel = sample.panel_for(question)
        found = _judged(question, panel, terms, outcome)
        return panel, found, _on_waves(panel, terms, outcome)
    centrality = chosen.centrality_of(question)
    with sample.over_several_years(question):
        panel = sample.panel_for(question, centrality)
        sample.need_centrality(panel, centrality)
        terms, caveats = chosen.preset_terms(question, panel)
        found = _judged(question, panel, terms, outcome)
        return panel, found, [*caveats, *_on_waves(panel, terms, outcome)]


def _judged(question: Question, panel: Panel, terms: tuple[str, ...], outcome: str) -> Judged:
    slow = costs.is_slow(costs.probit(len(panel.rows), len(terms)))
    return question.compute(judged, panel, terms, outcome, question[POOLED], slow=slow)


def _on_waves(panel: Panel, terms: tuple[str, ...], outcome: str) -> list[str]:
    return [_WAVES] if has_waves(panel, terms, outcome) else []


def _coefficients(question: Question) -> Answer[None]:
    panel, found, lacking = question.once(_fitted)
    caveats = [*sample.sample_caveats(question, panel), *lacking, *found.fit.notes]
    caveats.append("Estimates are associations, not causes.")
    table = Table("Coefficients", found.fit.coefficients, {"term": Column("Term")} | _ESTIMATES)
    return Answer(
        sentence_of(found),
        sample.provenance_of(question, panel),
        None,
        tables={"coefficients": table},
        caveats=tuple(caveats),
    )


def _curve(question: Question) -> Answer[Drawn]:
    estimates = question.answer(COEFFICIENTS)
    panel, (fit, turns, *_), _ = question.once(_fitted)
    if not fit.variables:
        raise InputError("The model needs at least one variable.")
    variable = chosen.main_variable(fit.variables)
    values = panel.column(variable).dropna()
    picture = Picture(
        "Predicted probability of a crisis",
        partial(_smooth_curve, fit, variable, values),
        axis=label_of(variable),
        read=f"{_HELD} The band rests on errors clustered by country. Each dot is a country in "
        "its latest usable year, placed on the curve.",
        note=note_on_turns(turns),
    )
    along = {variable: Column(label_of(variable))} | _BAND
    of_turns = along | {
        "kind": Column("Kind"),
        "percentile": Column("Percentile", digits=0),
        "significant": Column("Slope significant on both sides"),
    }
    tables = {
        "coefficients": _in_plain_words(fit.coefficients),
        "standing": _standing(fit, variable),
        "curve": Table(picture.title, partial(fit.curve, variable), along, read=_HELD),
        "turning-points": Table("Turning points", turns, of_turns, read=_HELD),
    }
    if question[SIDE_BY_SIDE] and not chosen.own_terms(question):
        tables |= question.answer(SPECIFICATIONS).tables
    return Answer(
        estimates.sentence,
        estimates.provenance,
        Drawn(values, _known_curve(panel, variable, sample.outcome_of(question))),
        tables=tables,
        pictures={"curve": picture},
        caveats=estimates.caveats,
    )


def _in_plain_words(coefficients: pd.DataFrame) -> Table:
    return Table(
        "Coefficients",
        coefficients.assign(label=coefficients.index.map(term_label)),
        {"label": Column("Term")} | _ESTIMATES,
        read="A positive estimate goes with more crises, unless its variable is in other terms "
        "too: then read the curve. Quote the errors clustered by country, since a crisis lasts "
        "for years. About one unrelated term in twenty has a p-value under 0.05.",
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


def variables_help(question: Question) -> str:
    """What may go into the user's own terms."""
    names = question.once(sample.stored_panel).variables[:_MOST_LISTED]
    return f"{', '.join(names)}. Add _lag or _growth to any."


_PARAMETERS = (*sample.SAMPLE, chosen.SPECIFICATION, chosen.CURVE, chosen.TERMS, POOLED)
COEFFICIENTS = Analysis("probit", _coefficients, _PARAMETERS, of="panel")
RISK_CURVE = Analysis("risk-curve", _curve, (*_PARAMETERS, SIDE_BY_SIDE), of="panel")
