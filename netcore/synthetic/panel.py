"""`synthetic-panel`: invented countries whose crises follow a known curve."""

import numpy as np
import pandas as pd
from scipy.special import ndtr

from netcore.crises.panel import Panel

_COUNTRIES = 90
_YEARS = range(1990, 2020)
_COUNTRY_SD = 0.35
# Each control's mean, standard deviation and effect on the probit index.
_CONTROLS = {
    "m2_reserves": (6, 2, 0.04),
    "depreciation": (3, 8, 0.01),
    "gdp_growth": (3, 3, -0.12),
    "real_rate": (4, 3, 0.02),
    "inflation": (5, 3, 0.02),
    "cost_income": (58, 9, 0.01),
    "stock_volatility": (22, 6, 0),
    "bank_capital": (8, 2, 0),
    "credit_growth": (3, 6, 0),
}


def true_index(upstream: np.ndarray) -> np.ndarray:
    """Risk falls with interconnectedness up to 0.5, and then rises."""
    return -0.85 - 2.4 * upstream + 3.2 * upstream**3


def synthetic_panel(seed: int = 5) -> Panel:
    rng = np.random.default_rng(seed)
    shape = (_COUNTRIES, len(_YEARS))
    drift = rng.normal(0.01, 0.16, shape).cumsum(axis=1)
    upstream = 1 / (1 + np.exp(0.5 - rng.normal(0, 1.2, (_COUNTRIES, 1)) - drift))
    columns = {name: rng.normal(mean, sd, shape) for name, (mean, sd, _) in _CONTROLS.items()}
    index = true_index(np.roll(upstream, 1, axis=1)) + rng.normal(0, _COUNTRY_SD, (_COUNTRIES, 1))
    index += sum((columns[name] - mean) * effect for name, (mean, _, effect) in _CONTROLS.items())
    crisis = (index + rng.standard_normal(shape) > 0).astype(float)
    crisis[:, 0] = np.nan
    columns |= {
        "crisis": crisis,
        "upstream": upstream,
        "downstream": upstream * rng.lognormal(0, 0.25, shape),
        "advanced": np.broadcast_to(
            upstream[:, :1] + rng.normal(0, 0.2, (_COUNTRIES, 1)) > 0.55, shape
        )
        * 1.0,
    }
    keys = pd.MultiIndex.from_product(
        [[f"Country {i + 1:02}" for i in range(_COUNTRIES)], _YEARS], names=["country", "year"]
    )
    grid = np.linspace(0, 1, 51)
    return Panel(
        rows=pd.DataFrame(
            {name: values.ravel().round(3) for name, values in columns.items()}, keys
        ).reset_index(),
        truth=pd.DataFrame(
            {"upstream_lag": grid, "probability": ndtr(true_index(grid) / np.hypot(1, _COUNTRY_SD))}
        ).round(6),
        name="synthetic-panel",
        title="90 invented countries, 1990 to 2019",
        description="Crises drawn from a known random-effects probit, with a curve that turns at "
        "0.5.",
        source="Knockon's seeded generator",
        quality="synthetic",
    )
