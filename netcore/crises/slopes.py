"""Where a fitted curve turns, and whether the data bear out its slope between the turns.

The slope of the curve must be significant on each stretch (Lind and Mehlum, 2010). That is not
enough, since a polynomial also turns where the truth only levels off. So a straight line fitted to
the stretch's own rows must slope the same way (Simonsohn, 2018).
"""

import numpy as np
import pandas as pd
from scipy.special import stdtr

from netcore.crises.design import Design
from netcore.crises.estimation import estimate
from netcore.crises.inference import SIGNIFICANCE, Errors
from netcore.errors import KnockonError

_FEWEST_ON_A_STRETCH = 5
_STEP = 1e-5


def turns_of(design: Design, beta: np.ndarray, variable: str) -> np.ndarray:
    """The values within the sample at which the slope is zero, in order."""
    sample = design.data[variable]
    degree = max(term.get(variable, 0) for term in design.terms.values())
    # The index is a polynomial in the variable, so a fit of that degree is exact.
    grid = np.linspace(sample.min(), sample.max(), 20)
    index = design.along(variable, grid) @ beta
    roots = np.polynomial.Polynomial.fit(grid, index, degree).deriv().roots()
    real = np.sort(roots[roots.imag == 0].real)
    return real[(real > sample.min()) & (real < sample.max())]


def stretches(
    design: Design, beta: np.ndarray, errors: Errors, variable: str, pooled: bool
) -> pd.DataFrame:
    """From turn to turn: `start`, `end`, whether it `rises`, and if that is `significant`."""
    sample = design.data[variable].to_numpy()
    turns = turns_of(design, beta, variable)
    edges = np.concatenate([[sample.min()], turns, [sample.max()]])

    # An outer stretch is judged at the end of the sample, and any other at its middle.
    judged_at = (edges[:-1] + edges[1:]) / 2
    if len(turns):
        judged_at[[0, -1]] = edges[[0, -1]]
    step = _STEP * np.ptp(sample)
    change = design.along(variable, judged_at + step) - design.along(variable, judged_at - step)
    slopes = change @ beta
    margins = errors.margin(np.column_stack([change, np.zeros(len(change))]))

    stretch = np.searchsorted(turns, sample)
    countries = [design.keys["country"][stretch == i].nunique() for i in range(len(slopes))]
    significant = (abs(slopes) > margins) & (np.array(countries) >= _FEWEST_ON_A_STRETCH)
    if errors.too_few or design.has_few_events:
        significant[:] = False
    if len(turns) and significant.any():
        scores = np.sign(slopes) * _line_scores(design, variable, stretch, len(slopes), pooled)
        significant &= stdtr(errors.countries - 1, -scores) < SIGNIFICANCE
    columns = {"start": edges[:-1], "end": edges[1:], "rises": slopes > 0}
    return pd.DataFrame(columns).assign(significant=significant)


def _line_scores(
    design: Design, variable: str, stretch: np.ndarray, how_many: int, pooled: bool
) -> np.ndarray:
    """Slope over clustered error, with a line of its own for each stretch; 0 where it has none."""
    scores = np.zeros(how_many)
    sample = design.data[variable].to_numpy()
    # A stretch of only calm years, or of only crises, would be predicted perfectly.
    mixed = [i for i in range(how_many) if len(np.unique(design.outcome[stretch == i])) > 1]
    sloped = [i for i in mixed if np.ptp(sample[stretch == i]) > 0]
    if not sloped:
        return scores
    lines = [(stretch == i) * sample for i in sloped]
    levels = [stretch == i for i in mixed]
    others = [i for i, term in enumerate(design.terms.values(), start=1) if variable not in term]
    used = np.isin(stretch, mixed)
    regressors = np.column_stack([*lines, *levels, design.matrix(design.data)[:, others]])[used]
    try:
        found = estimate(design.outcome[used], regressors, design.keys["country"][used], pooled)
    except (KnockonError, np.linalg.LinAlgError):
        return scores
    first = slice(len(sloped))
    scores[sloped] = found.parameters[first] / np.sqrt(found.clustered.diagonal()[first])
    return scores
