"""How strong must a link be, for a sample to find it?"""

import numpy as np
from scipy import special

from netcore.markets.record import Fit

# Asking 99% of the normal law gives about 95%: calming the days shrinks a link a little, and linked
# banks tend to be volatile together.
_POWER = 0.99


def detectable(fit: Fit, level: float) -> np.ndarray:
    """For each pair, the true correlation that passes Holm's first step about 19 times in 20.

    It is infinite where no correlation would.
    """
    first, second = np.triu_indices(len(fit.nodes), 1)
    z_score = special.ndtri(1 - level / (2 * len(first))) + special.ndtri(_POWER)
    needed = z_score * fit.errors[first, second]
    with np.errstate(divide="ignore", invalid="ignore"):
        if fit.test == "paper":
            # The noise in the gaps dilutes a link.
            strengths = needed * fit.days / fit.shared_days[first, second]
        else:
            # A link of ρ widens its own error by √(1 + 2ρ²).
            strengths = needed / np.sqrt(1 - 2 * needed**2) / _share_left(fit)
    return np.where(strengths < 1, strengths, np.inf)


def _share_left(fit: Fit) -> float:
    """How much of a weak link the loadings leave: each takes up one of the pairs."""
    size = len(fit.fitted)
    factors = fit.factors or 0
    loadings = size * factors - factors * (factors - 1) / 2
    return max(1 - loadings / (size * (size - 1) / 2), 0)
