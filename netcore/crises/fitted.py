"""A fitted probit: its coefficients, and the curve that they imply."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.special import chdtrc, ndtr

from netcore.countries import country_name
from netcore.crises.design import Design
from netcore.errors import unknown
from netcore.notebook import html_summary
from netcore.provenance import Provenance

_Z_95 = 1.959964
_CURVE_POINTS = 101
# Vittinghoff and McCulloch (2007) find estimates unreliable with fewer events than this.
_EVENTS_PER_COEFFICIENT = 5


@dataclass(frozen=True, eq=False, repr=False)
class Probit:
    """The result of `probit`.

    Its probabilities are averaged over the country effects::

        P(crisis = 1 | x) = Φ(x'β / √(1 + σ²))

    Attributes
    ----------
    coefficients : pandas.DataFrame
        The estimates, with their standard errors and p-values.
    variables : list of str
        The variables in the terms, without the year dummies.
    log_likelihood : float
        At the estimates.
    pooled : bool
        Whether σ was fixed at 0.
    provenance : Provenance
        That of the panel.
    notes : tuple of str
        The size of the sample, what was left out of it, and any caution.

    References
    ----------
    .. [1] Wooldridge, J. M. (2010). Econometric Analysis of Cross Section and Panel Data,
       second edition, section 15.8.

    Examples
    --------
    >>> import netcore
    >>> fit = netcore.probit(netcore.load_panel("synthetic-panel"), ["gdp_growth"], pooled=True)
    >>> fit.variables
    ['gdp_growth']
    >>> list(fit.coefficients.index)
    ['const', 'gdp_growth']
    """

    _design: Design
    _parameters: np.ndarray
    _covariance: np.ndarray
    log_likelihood: float
    pooled: bool
    provenance: Provenance

    @property
    def coefficients(self) -> pd.DataFrame:
        """Each term's `estimate`, `std_error` and two-sided `p_value`.

        The errors come from the observed information. The last row of a random-effects fit,
        `sigma_u`, is σ; it has no p-value, since 0 is at the edge of its range.
        """
        errors = np.sqrt(self._covariance.diagonal())
        z_scores = self._beta / errors[:-1]
        p_values = np.append(2 * ndtr(-abs(z_scores)), np.nan)
        terms = pd.Index(["const", *self._design.terms, "sigma_u"], name="term")
        columns = {"estimate": self._parameters, "std_error": errors, "p_value": p_values}
        table = pd.DataFrame(columns, terms)
        if self.pooled:
            return table.iloc[:-1]
        return table

    @property
    def variables(self) -> list[str]:
        """The variables in the terms, without the year dummies."""
        return [name for name in self._design.data if not name.startswith("year ")]

    @property
    def notes(self) -> tuple[str, ...]:
        """The size of the sample, what was left out of it, and any caution."""
        keys = self._design.keys
        log_likelihood = f"{self.log_likelihood:,.3f}".replace("-", "−")
        notes = [
            f"Fitted to {len(keys):,} rows in {keys['country'].nunique():,} groups, "
            f"{self._design.outcome.sum():,.0f} with an outcome of 1; "
            f"log-likelihood {log_likelihood}.",
            *self._design.notes,
        ]
        if self.pooled:
            notes.append(
                "The pooled model's errors treat a country's years as independent, so they are "
                "too small."
            )
        if self.small_sample_note:
            notes.append(self.small_sample_note)
        return tuple(notes)

    def curve(self, variable: str, at: Iterable[float] | None = None) -> pd.DataFrame:
        """The probability of a crisis along one variable, with the others at their means.

        The band is Φ(index ± 1.96 s), where s is the index's error by the delta method.

        Parameters
        ----------
        variable : str
            One of `variables`.
        at : iterable of float, optional
            Its values. By default, 101 evenly spaced over the sample's range.

        Returns
        -------
        pandas.DataFrame
            By value: `probability_pct`, and its 95% band from `low_pct` to `high_pct`.

        Raises
        ------
        KnockonError
            If the variable is not in the model.

        Examples
        --------
        >>> import netcore
        >>> fit = netcore.probit(netcore.load_panel("synthetic-panel"), ["gdp_growth"])
        >>> fit.curve("gdp_growth", at=[-3, 3])["probability_pct"].round().tolist()
        [33.0, 11.0]
        """
        sample = self._sample(variable)
        if at is None:
            values = np.linspace(sample.min(), sample.max(), _CURVE_POINTS)
        else:
            values = np.fromiter(at, dtype=float)
        regressors = self._along(variable, values)
        index = self._index(regressors)

        by_beta = regressors / np.hypot(1, self._sigma)
        by_sigma = -index * self._sigma / (1 + self._sigma**2)
        gradient = np.column_stack([by_beta, by_sigma])
        variance = np.einsum("ip,pq,iq->i", gradient, self._covariance, gradient)
        margin = _Z_95 * np.sqrt(variance)

        columns = {"probability_pct": index, "low_pct": index - margin, "high_pct": index + margin}
        return 100 * ndtr(pd.DataFrame(columns, pd.Index(values, name=variable)))

    def turning_points(self, variable: str) -> pd.DataFrame:
        """Where the slope of `curve` is zero, within the sample's range.

        Parameters
        ----------
        variable : str
            One of `variables`.

        Returns
        -------
        pandas.DataFrame
            The curve at each such value, with its `kind` ("minimum" or "maximum") and the
            `percentile` of the sample at which it lies. Empty if the curve does not turn.

        Raises
        ------
        KnockonError
            If the variable is not in the model.

        Examples
        --------
        The synthetic panel was drawn from a curve that is lowest at 0.5.

        >>> import netcore
        >>> panel = netcore.load_panel("synthetic-panel")
        >>> fit = netcore.probit(panel, ["upstream_lag", "upstream_lag^3"])
        >>> fit.turning_points("upstream_lag")["kind"].rename(lambda at: round(at, 1)).to_dict()
        {0.5: 'minimum'}
        """
        sample = self._sample(variable)
        degree = max(term.get(variable, 0) for term in self._design.terms.values())
        # The index is a polynomial in the variable, so a fit of that degree is exact.
        grid = np.linspace(sample.min(), sample.max(), 20)
        index = self._along(variable, grid) @ self._beta
        slope = np.polynomial.Polynomial.fit(grid, index, degree).deriv()

        roots = slope.roots()
        real = roots[roots.imag == 0].real
        turns = real[(real > sample.min()) & (real < sample.max())]
        kinds = ["minimum" if bend > 0 else "maximum" for bend in slope.deriv()(turns)]
        percentiles = [100 * (sample <= turn).mean() for turn in turns]
        return self.curve(variable, turns).assign(kind=kinds, percentile=percentiles)

    def standing(self, variable: str) -> pd.DataFrame:
        """Where each country stands on the curve, in its latest year that has every variable.

        Parameters
        ----------
        variable : str
            One of `variables`.

        Returns
        -------
        pandas.DataFrame
            By country, the highest value first: the `year`, the `name`, the variable's `value`
            and its `percentile` in the sample, `on_curve_pct` with the other variables at their
            means, and `probability_pct` with the country's own.

        Raises
        ------
        KnockonError
            If the variable is not in the model.

        Examples
        --------
        >>> import netcore
        >>> fit = netcore.probit(netcore.load_panel("synthetic-panel"), ["upstream_lag"])
        >>> list(fit.standing("upstream_lag").columns)
        ['year', 'name', 'value', 'percentile', 'on_curve_pct', 'probability_pct']
        """
        sample = self._sample(variable)
        latest = self._design.keys.drop_duplicates("country", keep="last")
        on_curve = self.curve(variable, sample[latest.index])["probability_pct"]
        own_regressors = self._design.matrix(self._design.data.loc[latest.index])
        table = latest.assign(
            name=latest["country"].map(country_name),
            value=sample,
            percentile=100 * sample.rank(pct=True, method="max"),
            on_curve_pct=on_curve.to_numpy(),
            probability_pct=100 * ndtr(self._index(own_regressors)),
        )
        return table.set_index("country").sort_values("value", ascending=False)

    def flat_p_value(self, variable: str) -> float:
        """The p-value of the Wald test that the curve along a variable is flat.

        With b the k coefficients of the terms in that variable, and V their covariance,
        b'V⁻¹b is χ² with k degrees of freedom if all are zero.

        Parameters
        ----------
        variable : str
            One of `variables`.

        Returns
        -------
        float
            From 0 to 1.

        Raises
        ------
        KnockonError
            If the variable is not in the model.

        Examples
        --------
        >>> import netcore
        >>> fit = netcore.probit(netcore.load_panel("synthetic-panel"), ["gdp_growth"])
        >>> fit.flat_p_value("gdp_growth") < 0.05
        True
        """
        self._check(variable)
        terms = self._design.terms.values()
        tested = [i for i, term in enumerate(terms, start=1) if variable in term]
        estimates = self._parameters[tested]
        covariance = self._covariance[np.ix_(tested, tested)]
        wald = estimates @ np.linalg.solve(covariance, estimates)
        return float(chdtrc(len(tested), wald))

    @property
    def small_sample_note(self) -> str:
        """The one of `notes` that says there are too few crises or calm years; else empty."""
        crises = int(self._design.outcome.sum())
        events = min(crises, len(self._design.outcome) - crises)
        if events >= _EVENTS_PER_COEFFICIENT * len(self._beta):
            return ""
        return (
            f"With only {events} rows of the rarer outcome for {len(self._beta)} coefficients, "
            "the estimates are unreliable."
        )

    def __repr__(self) -> str:
        return f"<{self._title}: {len(self._beta)} coefficients, {len(self._design.keys):,} rows>"

    def _repr_html_(self) -> str:
        return html_summary(self._title, self.provenance, self.coefficients, self.notes)

    @property
    def _title(self) -> str:
        return "Pooled probit" if self.pooled else "Random-effects probit"

    @property
    def _beta(self) -> np.ndarray:
        return self._parameters[:-1]

    @property
    def _sigma(self) -> float:
        return self._parameters[-1]

    def _index(self, regressors: np.ndarray) -> np.ndarray:
        """The probit index, with the country effects averaged out."""
        return regressors @ self._beta / np.hypot(1, self._sigma)

    def _check(self, variable: str) -> None:
        if variable not in self.variables:
            raise unknown("variable of the model", variable, self.variables)

    def _sample(self, variable: str) -> pd.Series:
        self._check(variable)
        return self._design.data[variable]

    def _along(self, variable: str, values: np.ndarray) -> np.ndarray:
        """The regressors at these values of one variable, with the others at their means."""
        means = self._design.data.mean().to_dict()
        return self._design.matrix(pd.DataFrame(means | {variable: values}))
