"""The probit of crises on interconnectedness, and the curve that it implies."""

import warnings
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.special import chdtrc, ndtr

from netcore.countries import country_name
from netcore.crises.design import Design, design_of
from netcore.crises.panel import Panel
from netcore.crises.random_effects import fit_random_effects
from netcore.errors import ConvergenceError, InputError, unknown


@dataclass(frozen=True, eq=False, repr=False)
class Probit:
    """Probabilities are averaged over the country effects.

    Estimates are associations, not causes.
    """

    _design: Design
    _theta: np.ndarray
    _covariance: np.ndarray
    log_likelihood: float
    pooled: bool

    @property
    def notes(self) -> tuple[str, ...]:
        rows, groups = len(self._design.keys), self._design.keys["country"].nunique()
        used = (
            f"Fitted to {rows:,} rows in {groups:,} groups, {self._design.outcome.sum():,.0f} "
            f"with an outcome of 1; log-likelihood {self.log_likelihood:,.3f}."
        )
        caution = [
            "The pooled model's errors treat a country's years as independent, so they are too "
            "small."
        ] * self.pooled
        return (
            used.replace(" -", " −"),
            *self._design.notes,
            *caution,
            *filter(None, [self._too_few]),
        )

    def doubt(self, variable: str) -> str:
        """Why the curve along this variable should not be relied on; empty if nothing says so."""
        at = [i for i, term in enumerate(self._design.terms.values(), 1) if variable in term]
        wald = self._theta[at] @ np.linalg.solve(self._covariance[np.ix_(at, at)], self._theta[at])
        chance = chdtrc(len(at), wald)
        return (
            self._too_few
            or f"The curve cannot be told from a flat line (p = {chance:.2f})."
            * bool(chance > 0.05)
        )

    @property
    def _too_few(self) -> str:
        rarer = int(min(self._design.outcome.sum(), (1 - self._design.outcome).sum()))
        size = len(self._design.terms) + 1
        return (
            f"With only {rarer} rows of the rarer outcome for {size} coefficients, the estimates "
            "are unreliable." * (rarer < 5 * size)
        )

    @property
    def coefficients(self) -> pd.DataFrame:
        """The last row of a random-effects fit, `sigma_u`, is the spread of the country effects."""
        errors = np.sqrt(self._covariance.diagonal())
        p_values = np.r_[2 * ndtr(-abs(self._theta[:-1]) / errors[:-1]), np.nan]
        names = pd.Index(["const", *self._design.terms, "sigma_u"], name="term")
        table = pd.DataFrame(
            {"estimate": self._theta, "std_error": errors, "p_value": p_values}, names
        )
        return table.iloc[:-1] if self.pooled else table

    @property
    def variables(self) -> list[str]:
        return [name for name in self._design.data if not name.startswith("year ")]

    def curve(self, variable: str, at: Iterable[float] | None = None) -> pd.DataFrame:
        """The probability with its 95% band, other variables at their means."""
        values = self._values(variable)
        at = (
            np.linspace(values.min(), values.max(), 101)
            if at is None
            else np.asarray(at, dtype=float)
        )
        x, sd = self._along(variable, at), self._theta[-1]
        index = x @ self._theta[:-1] / np.hypot(1, sd)
        slopes = np.column_stack([x / np.hypot(1, sd), -index * sd / (1 + sd**2)])
        margin = 1.959964 * np.sqrt(np.einsum("ip,pq,iq->i", slopes, self._covariance, slopes))
        columns = {"probability_pct": index, "low_pct": index - margin, "high_pct": index + margin}
        return 100 * ndtr(pd.DataFrame(columns, pd.Index(at, name=variable)))

    def turning_points(self, variable: str) -> pd.DataFrame:
        """Those within the sample's range, each with the percentile at which it lies."""
        values = self._values(variable)
        degree = max(term.get(variable, 0) for term in self._design.terms.values())
        grid = np.linspace(values.min(), values.max(), 20)
        slope = np.polynomial.Polynomial.fit(
            grid, self._along(variable, grid) @ self._theta[:-1], degree
        ).deriv()
        roots = np.array(
            [
                root.real
                for root in slope.roots()
                if not root.imag and grid[0] < root.real < grid[-1]
            ]
        )
        columns = {
            "kind": ["minimum" if slope.deriv()(root) > 0 else "maximum" for root in roots],
            "percentile": [100 * (values <= root).mean() for root in roots],
        }
        return self.curve(variable, roots).assign(**columns)

    def standing(self, variable: str) -> pd.DataFrame:
        """Each country's latest usable year: its place on the curve, and its own probability."""
        design, values = self._design, self._values(variable)
        last = design.keys.drop_duplicates("country", keep="last")
        own = (
            design.matrix(design.data.loc[last.index])
            @ self._theta[:-1]
            / np.hypot(1, self._theta[-1])
        )
        table = last.assign(
            name=last["country"].map(country_name),
            value=values,
            percentile=100 * values.rank(pct=True, method="max"),
            on_curve_pct=self.curve(variable, values[last.index])["probability_pct"].to_numpy(),
            probability_pct=100 * ndtr(own),
        )
        return table.set_index("country").sort_values("value", ascending=False)

    def _values(self, variable: str) -> pd.Series:
        if variable not in self.variables:
            raise unknown("variable of the model", variable, self.variables)
        return self._design.data[variable]

    def _along(self, variable: str, at: np.ndarray) -> np.ndarray:
        return self._design.matrix(
            pd.DataFrame(self._design.data.mean().to_dict() | {variable: at})
        )


def probit(
    panel: Panel, terms: Iterable[str], outcome: str = "crisis", pooled: bool = False
) -> Probit:
    """A term is a variable, `x^2`, `x^3`, `x*y`, or `years` for a dummy for each year."""
    design = design_of(panel, outcome, tuple(terms))
    # Powers and their scales are nearly collinear, so the search runs on an orthogonal basis.
    basis, triangle = np.linalg.qr(design.matrix(design.data))
    basis, back = (
        basis * len(basis) ** 0.5,
        np.pad(np.linalg.inv(triangle) * len(basis) ** 0.5, (0, 1)),
    )
    theta, covariance, value = _pooled(design.outcome, basis)
    if not pooled:
        groups = pd.factorize(design.keys["country"])[0]
        if not 1 < groups.max() + 1 < len(groups):
            raise InputError(
                "Random effects need several groups, with several rows in some. Name the group, "
                "or use the pooled model."
            )
        theta, covariance, value = fit_random_effects(design.outcome, basis, groups, theta[:-1])
    back[-1, -1] = 1
    return Probit(design, back @ theta, back @ covariance @ back.T, float(value), pooled)


def _pooled(y: np.ndarray, x: np.ndarray) -> tuple[np.ndarray, np.ndarray, float]:
    from statsmodels.discrete.discrete_model import Probit as Pooled

    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # the result is checked below
        found = Pooled(y, x).fit(disp=False, maxiter=100)
    if not found.mle_retvals["converged"] or not np.isfinite(found.bse).all():
        raise ConvergenceError(
            "The fit did not converge: the terms nearly separate the outcome. Use fewer."
        )
    return np.r_[found.params, 0], np.pad(found.cov_params(), (0, 1)), found.llf
