"""A fitted probit: its coefficients, and the curve that they imply."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.special import ndtr

from netcore.countries import country_name
from netcore.crises.design import Design
from netcore.crises.estimation import score_p_value
from netcore.crises.inference import FEWEST_COUNTRIES, Errors
from netcore.crises.slopes import stretches
from netcore.errors import listed, unknown
from netcore.notebook import html_summary
from netcore.provenance import Provenance
from netcore.words import count

_CURVE_POINTS = 101


@dataclass(frozen=True, eq=False, repr=False)
class Probit:
    """The result of `probit`.

    Its probabilities are averaged over the country effects::

        P(crisis = 1 | x) = Φ(x'β / √(1 + σ²))

    Attributes
    ----------
    coefficients : pandas.DataFrame
        The estimates, with their errors and p-values, ordinary and clustered by country.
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
    _clustered: np.ndarray | None = None

    @property
    def coefficients(self) -> pd.DataFrame:
        """Each term's `estimate`, `std_error` and two-sided `p_value`; and those clustered.

        The first come from the observed information. `clustered_error` and `clustered_p_value`
        allow for any dependence between a country's years, and are the ones to quote. The last
        row of a random-effects fit, `sigma_u`, is σ; it has no p-value, since 0 is at the edge
        of its range.
        """
        errors = np.sqrt(self._covariance.diagonal())
        z_scores = self._beta / errors[:-1]
        p_values = np.append(2 * ndtr(-abs(z_scores)), np.nan)
        terms = pd.Index(["const", *self._design.terms, "sigma_u"], name="term")
        columns = {
            "estimate": self._parameters,
            "std_error": errors,
            "p_value": p_values,
            "clustered_error": np.sqrt(abs(self._errors.clustered.diagonal())),
            "clustered_p_value": np.append(self._errors.p_values(self._parameters)[:-1], np.nan),
        }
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
            f"Fitted to {len(keys):,} rows in {count(self._errors.countries, 'group')}, "
            f"{self._design.outcome.sum():,.0f} with an outcome of 1; "
            f"log-likelihood {log_likelihood}.",
            *self._design.notes,
        ]
        if self.pooled:
            notes.append(
                "The pooled model's ordinary errors treat a country's years as independent, so "
                "they may be far too small."
            )
        if self._errors.too_few:
            notes.append(
                f"Clustered errors need at least {FEWEST_COUNTRIES} countries, so no error, "
                "p-value or band here can be relied on."
            )
        elif lopsided := self._design.lopsided_terms(FEWEST_COUNTRIES):
            notes.append(
                f"A few countries hold most of the variation in {listed(lopsided, 4)}, so even "
                "the clustered errors may be too small there, and the band too narrow."
            )
        if self.small_sample_note:
            notes.append(self.small_sample_note)
        return tuple(notes)

    def curve(self, variable: str, at: Iterable[float] | None = None) -> pd.DataFrame:
        """The probability of a crisis along one variable, with the others at their means.

        The band is Φ(index ± t s), where s is the index's clustered error by the delta method.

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
        regressors = self._design.along(variable, values)
        index = self._index(regressors)

        by_beta = regressors / np.hypot(1, self._sigma)
        by_sigma = -index * self._sigma / (1 + self._sigma**2)
        gradient = np.column_stack([by_beta, by_sigma])
        margin = self._errors.margin(gradient)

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
            A turn is a finding only if it is `significant`: if the slope is so both before
            it (`significant_before`) and after it (`significant_after`).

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
        parts = stretches(self._design, self._beta, self._errors, variable, self.pooled)
        before = parts.iloc[:-1]
        after = parts.iloc[1:]
        turns = before["end"].to_numpy()
        return self.curve(variable, turns).assign(
            kind=["maximum" if rises else "minimum" for rises in before["rises"]],
            percentile=[100 * (sample <= turn).mean() for turn in turns],
            significant=before["significant"].to_numpy() & after["significant"].to_numpy(),
            significant_before=before["significant"].to_numpy(),
            significant_after=after["significant"].to_numpy(),
        )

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
        """The p-value of the test that the curve along a variable is flat.

        With b the k coefficients of the terms in that variable, and V their clustered
        covariance, b'V⁻¹b is near χ² with k degrees of freedom if all are zero. It is referred
        to Hotelling's T², which allows for the number of countries. A clustered score test is
        made too, and the larger p-value is given.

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
        wald = self._errors.joint_p_value(self._parameters, tested)
        if self._errors.too_few:
            return wald
        design = self._design
        regressors = design.matrix(design.data)
        kept = np.delete(regressors, tested, axis=1)
        score = score_p_value(
            design.outcome, kept, regressors[:, tested], design.keys["country"], self.pooled
        )
        return float(np.fmax(wald, score))

    @property
    def statistics(self) -> pd.Series:
        """The size of the sample, the log-likelihood, and Wald's χ² that every slope is zero."""
        slopes = list(range(1, len(self._beta)))
        chi2, p_value = self._errors.wald(self._parameters, slopes)
        clustered_chi2, clustered_p_value = self._errors.clustered_wald(self._parameters, slopes)
        figures = {
            "observations": len(self._design.keys),
            "countries": self._errors.countries,
            "log_likelihood": self.log_likelihood,
            "degrees_of_freedom": len(slopes),
            "chi2": chi2,
            "chi2_p_value": p_value,
            "clustered_chi2": clustered_chi2,
            "clustered_chi2_p_value": clustered_p_value,
        }
        return pd.Series(figures, dtype=float)

    @property
    def small_sample_note(self) -> str:
        """The one of `notes` that says there are too few crises or calm years; else empty."""
        if not self._design.has_few_events:
            return ""
        return (
            f"With only {count(self._design.events, 'row')} of the rarer outcome for "
            f"{count(len(self._beta), 'coefficient')}, the estimates are unreliable."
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

    @property
    def _errors(self) -> Errors:
        clustered = self._clustered
        if clustered is None:
            clustered = np.full_like(self._covariance, np.nan)
        return Errors(self._covariance, clustered, self._design.keys["country"].nunique())

    def _index(self, regressors: np.ndarray) -> np.ndarray:
        """The probit index, with the country effects averaged out."""
        return regressors @ self._beta / np.hypot(1, self._sigma)

    def _check(self, variable: str) -> None:
        if variable not in self.variables:
            raise unknown("variable of the model", variable, self.variables)

    def _sample(self, variable: str) -> pd.Series:
        self._check(variable)
        return self._design.data[variable]
