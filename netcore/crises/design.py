"""From terms such as `upstream_lag^3` to a matrix that a probit can be fitted to, or why not."""

import re
from collections import Counter
from dataclasses import dataclass

import numpy as np
import pandas as pd
import scipy  # which imports its slow parts when they are first used

from netcore.crises.names import label_of, slug
from netcore.crises.panel import KEYS, Panel, year_ranges
from netcore.errors import InputError, listed

YEARS = "years"
"""The term that stands for a dummy for each year."""
Term = dict[str, int]
"""A product of variables: the power of each."""
_MOST_TERMS = 60
_MOST_NAMED = 4
_COLLINEAR = 1e-9
# Vittinghoff and McCulloch (2007) find estimates unreliable with fewer events than this.
_EVENTS_PER_COEFFICIENT = 5


def parse_term(text: str) -> Term:
    """Each variable's power in a product.

    >>> parse_term("upstream^2 * GDP growth")
    {'upstream': 2, 'gdp_growth': 1}
    """
    powers: Counter[str] = Counter()
    for factor in re.split(r"[*:]", text.replace("**", "^")):
        name, _, power = factor.partition("^")
        if not slug(name) or power.strip() not in ("", "1", "2", "3"):
            raise InputError(
                f"The term '{text[:60]}' must be a variable, its square or cube (x^2, x^3), or a "
                "product (x*y)."
            )
        powers[slug(name)] += int(power.strip() or 1)
    return dict(powers)


@dataclass(frozen=True, eq=False)
class Design:
    """The sample of a probit, sorted by country and year.

    `data` has the variables of the rows used, and `keys` their countries and years. `notes` say
    which rows were left out.
    """

    terms: dict[str, Term]
    data: pd.DataFrame
    keys: pd.DataFrame
    outcome: np.ndarray
    notes: list[str]

    def matrix(self, data: pd.DataFrame) -> np.ndarray:
        """The regressors at these values of the variables: a constant, and then each term."""
        columns = [np.ones(len(data))]
        for term in self.terms.values():
            factors = [data[name].to_numpy() ** power for name, power in term.items()]
            columns.append(np.prod(factors, axis=0))
        return np.column_stack(columns)

    def along(self, variable: str, values: np.ndarray) -> np.ndarray:
        """The regressors at these values of one variable, with the others at their means."""
        means = self.data.mean().to_dict()
        return self.matrix(pd.DataFrame(means | {variable: values}))

    def lopsided_terms(self, fewest: int) -> list[str]:
        """Those whose variance comes, in effect, from fewer countries: 1 / Σ share²."""
        regressors = pd.DataFrame(self.matrix(self.data)[:, 1:], self.keys.index, list(self.terms))
        squares = ((regressors - regressors.mean()) ** 2).groupby(self.keys["country"]).sum()
        in_effect = 1 / ((squares / squares.sum()) ** 2).sum()
        return list(in_effect.index[in_effect < fewest])

    @property
    def events(self) -> int:
        """The rows of the rarer outcome."""
        crises = int(self.outcome.sum())
        return min(crises, len(self.outcome) - crises)

    @property
    def has_few_events(self) -> bool:
        return self.events < _EVENTS_PER_COEFFICIENT * (len(self.terms) + 1)


def design_of(panel: Panel, outcome: str, terms: tuple[str, ...]) -> Design:
    """The rows that have the outcome and every variable, if they identify the coefficients."""
    if len(terms) > _MOST_TERMS:
        raise InputError(f"A model takes at most {_MOST_TERMS} terms.")
    parsed = {text.strip(): parse_term(text) for text in terms if slug(text) != YEARS}
    variables = {name: panel.column(name) for term in parsed.values() for name in term}
    data = pd.DataFrame(variables, panel.rows.index)
    crisis = binary(panel, outcome)

    used = crisis.notna() & data.notna().all(axis=1)
    notes = _notes_on_gaps(data[crisis.notna()])
    _check_outcome(crisis[used], notes)

    if YEARS in map(slug, terms):
        years = panel.column("year")
        outcomes_in_year = crisis.where(used).groupby(years).transform("nunique")
        predicted = used & (outcomes_in_year < 2)
        if predicted.any():
            notes.append(
                "Left out, since their dummies would predict the outcome perfectly: the years "
                f"{year_ranges(years[predicted])}."
            )
        used &= ~predicted & years.notna()
        _check_outcome(crisis[used], notes)
        # The first year is the base, which the constant stands for.
        for year in np.unique(years[used])[1:]:
            dummy = f"year {year:.0f}"
            data[dummy] = (years == year).astype(float)
            parsed[dummy] = {dummy: 1}

    keys = panel.rows.loc[used, KEYS].sort_values(KEYS, kind="stable")
    design = Design(parsed, data.loc[keys.index], keys, crisis[keys.index].to_numpy(), notes)
    _check_identified(design)
    return design


def binary(panel: Panel, outcome: str) -> pd.Series:
    """The outcome's column, which may hold only 0, 1 and gaps."""
    values = panel.column(outcome)
    others = values[values.notna() & ~values.isin([0, 1])]
    if len(others):
        raise InputError(f"The outcome '{outcome}' must be 0 or 1, but holds {others.iloc[0]:g}.")
    return values


def _notes_on_gaps(data: pd.DataFrame) -> list[str]:
    incomplete = data.isna().any(axis=1).sum()
    if not incomplete:
        return []
    gaps = data.isna().sum().sort_values(ascending=False)
    lacking = [f"{label_of(name).lower()} ({rows:,})" for name, rows in gaps.items() if rows]
    return [
        f"Of {len(data):,} rows with an outcome, {incomplete:,} were left out for lack of "
        f"{listed(lacking, _MOST_NAMED)}."
    ]


def _check_outcome(crisis: pd.Series, notes: list[str]) -> None:
    if crisis.empty:
        cause = "No row has every variable"
    elif crisis.all():
        cause = "Every usable row is a crisis"
    elif not crisis.any():
        cause = "The usable rows hold no crises"
    else:
        return
    raise InputError(" ".join([f"{cause}, so nothing can be estimated.", *notes]))


def _check_identified(design: Design) -> None:
    names = ["the constant", *design.terms]
    regressors = design.matrix(design.data)
    if len(regressors) <= len(names) + 1:
        raise InputError(
            f"{len(regressors)} usable rows are too few for {len(names)} coefficients."
        )
    # With columns of unit length, the tolerances do not depend on the variables' units.
    lengths = np.linalg.norm(regressors, axis=0)
    scaled = regressors / np.maximum(lengths, np.finfo(float).tiny)
    _check_collinearity(scaled, names)
    _check_separation(scaled, design.outcome, names)


def _check_collinearity(regressors: np.ndarray, names: list[str]) -> None:
    """A zero on the diagonal of R, in X = QR, marks a column that those before it add up to."""
    triangle = np.linalg.qr(regressors).R
    dependent = np.flatnonzero(abs(triangle.diagonal()) < _COLLINEAR)
    if not len(dependent):
        return
    first = dependent[0]
    weights = np.linalg.solve(triangle[:first, :first], triangle[:first, first])
    others = listed(names[i] for i in np.flatnonzero(abs(weights) > 1e-6))
    raise InputError(
        f"The term {names[first]} is collinear with {others or 'the constant'}. Leave one out."
    )


def _check_separation(regressors: np.ndarray, crisis: np.ndarray, names: list[str]) -> None:
    """Look for the shortest β that puts no row on the wrong side of x'β = 0 (Konis, 2007)."""
    sign = 2 * crisis - 1
    signed = regressors * sign[:, None] * np.sqrt(len(crisis))
    # A linear programme's unknowns are not negative, so β is the difference of two of them.
    margins = np.hstack([signed, -signed])
    # No margin is below 0, and their mean is at least 1, which rules out β = 0.
    constraints = np.vstack([margins, margins.mean(axis=0)])
    floors = np.append(np.zeros(len(margins)), 1)
    solution = scipy.optimize.linprog(np.ones(margins.shape[1]), A_ub=-constraints, b_ub=-floors)
    if not solution.success:
        return
    positive, negative = np.split(solution.x, 2)
    size = abs(positive - negative)
    separating = np.flatnonzero(size > 1e-7 * size.max())
    terms = listed(names[i] for i in separating if i > 0)
    raise InputError(
        f"Perfect separation: {terms} predicts the outcome without error in some rows, so no "
        "finite estimate exists. Leave it out."
    )
