"""Standard errors and 95% intervals for the parameters of the fitted laws."""

from collections.abc import Callable
from itertools import combinations_with_replacement

import numpy as np
import pandas as pd
import scipy  # which imports its slow parts when they are first used

from netcore.structure.distributions import Fit, Law, NormalLaplace, thinned

_LAWS: dict[str, Callable[..., Law]] = {
    "Lognormal": lambda mu, sigma: scipy.stats.norm(mu, sigma),
    "Weibull": lambda scale, shape: scipy.stats.gumbel_l(np.log(scale), 1 / shape),
    "Minimum extreme value": lambda location, scale: scipy.stats.gumbel_l(location, scale),
    "Normal-Laplace": NormalLaplace,
    "Double Pareto-lognormal": NormalLaplace,
}
_LOCATIONS = ("μ", "location", "ν")
_STEP = 1e-3
_Z = 1.959964
_WIDEST = 2  # an error of this size in a logarithm is a factor of fifty either way


def parameter_table(sample: np.ndarray, fits: list[Fit]) -> pd.DataFrame:
    """A row for each parameter. Where the data do not pin one down, its error is NaN."""
    return pd.concat([_errors(sample, fit) for fit in fits], ignore_index=True)


def _errors(sample: np.ndarray, fit: Fit) -> pd.DataFrame:
    """From the curvature of the likelihood: in logarithms, for parameters that must be positive."""
    values = thinned(sample)
    if fit.in_logs:
        values = np.log(values)
    estimates = np.array(list(fit.parameters.values()))
    is_location = np.isin(list(fit.parameters), _LOCATIONS)

    units = np.where(is_location, values.std(), 1)
    if fit.name == "Weibull":  # the logarithm of its scale is a location
        units[0] = values.std()

    def moved(by: np.ndarray) -> np.ndarray:
        shift = by * units
        return np.where(is_location, estimates + shift, estimates * np.exp(shift * ~is_location))

    def loss(by: np.ndarray) -> float:
        return -_LAWS[fit.name](*moved(by)).logpdf(values).mean() * len(sample)

    errors = _root_inverse_diagonal(_hessian(loss, len(estimates)))
    return pd.DataFrame(
        {
            "distribution": fit.name,
            "parameter": list(fit.parameters),
            "estimate": estimates,
            "standard_error": errors * units * np.where(is_location, 1, estimates),
            "low": moved(-_Z * errors),
            "high": moved(_Z * errors),
        }
    )


def _hessian(loss: Callable[[np.ndarray], float], size: int) -> np.ndarray:
    """By central differences around zero."""
    steps = _STEP * np.eye(size)
    hessian = np.empty((size, size))
    for i, j in combinations_with_replacement(range(size), 2):
        together = loss(steps[i] + steps[j]) + loss(-steps[i] - steps[j])
        opposed = loss(steps[i] - steps[j]) + loss(steps[j] - steps[i])
        hessian[i, j] = hessian[j, i] = (together - opposed) / (4 * _STEP**2)
    return hessian


def _root_inverse_diagonal(hessian: np.ndarray) -> np.ndarray:
    """All are NaN if the likelihood is flat in any direction, since then none can be trusted."""
    unknown = np.full(len(hessian), np.nan)
    if not np.isfinite(hessian).all() or np.linalg.eigvalsh(hessian).min() < _WIDEST**-2:
        return unknown
    return np.sqrt(np.linalg.inv(hessian).diagonal())
