"""The probit of crises on interconnectedness, by maximum likelihood."""

from collections.abc import Iterable

from netcore.crises.design import design_of
from netcore.crises.estimation import estimate
from netcore.crises.fitted import Probit
from netcore.crises.panel import Panel


def probit(
    panel: Panel, terms: Iterable[str], outcome: str = "crisis", pooled: bool = False
) -> Probit:
    """Fit the probability that a country is in crisis in a year, by maximum likelihood.

    The model is a probit with a random effect for each country::

        P(crisis[i, t] = 1 | x, u) = Φ(x[i, t]'β + u[i]),    u[i] ~ N(0, σ²)

    where Φ is the standard normal distribution function, and x holds a constant and the terms.
    The effects are integrated out by adaptive Gauss-Hermite quadrature [2]_. Rows that lack a
    variable are left out, and `notes` counts them. Estimates are associations, not causes.
    Crises last for years, so bands and tests rest on errors that are clustered by country.

    Parameters
    ----------
    panel : Panel
        Countries and years, from `load_panel`.
    terms : iterable of str
        Each is a variable, its square or cube (``x^2``, ``x^3``), a product (``x*y``), or
        ``years`` for a dummy for each year. A variable may end in ``_lag`` or ``_growth``.
    outcome : str, default "crisis"
        A column of 0 and 1. The ending ``_onset`` leaves out the later years of each crisis.
    pooled : bool, default False
        Fix σ at 0, which gives the ordinary probit.

    Returns
    -------
    Probit
        The `coefficients`, and the `curve`, `turning_points` and `standing` that they imply.

    Raises
    ------
    KnockonError
        If a variable is unknown; the outcome is not 0 or 1, or never varies; a term is collinear
        with others, or predicts the outcome perfectly; or the fit does not converge.

    References
    ----------
    .. [1] Čihák, M., Muñoz, S. and Scuzzarella, R. (2011). The Bright and the Dark Side of
       Cross-Border Banking Linkages. IMF Working Paper 11/186.
    .. [2] Liu, Q. and Pierce, D. A. (1994). A note on Gauss-Hermite quadrature. Biometrika 81(3).

    Examples
    --------
    The synthetic panel was drawn with a coefficient of −0.12 on growth.

    >>> import netcore
    >>> panel = netcore.load_panel("synthetic-panel")
    >>> fit = netcore.probit(panel, ["upstream_lag", "upstream_lag^3", "gdp_growth"])
    >>> fit.coefficients.loc["gdp_growth", ["estimate", "std_error"]].round(2).tolist()
    [-0.14, 0.01]
    """
    design = design_of(panel, outcome, tuple(terms))
    found = estimate(design.outcome, design.matrix(design.data), design.keys["country"], pooled)
    return Probit(
        design,
        found.parameters,
        found.covariance,
        found.log_likelihood,
        pooled,
        panel.provenance,
        found.clustered,
    )
