"""Crises that strike many countries at once are warned of, unless the fit allows for them."""

import numpy as np
import pandas as pd
import pytest

from benchmarks.claims.crises import link_in_waves
from netcore.analyses.crises.probit import COEFFICIENTS
from netcore.analyses.question import Question
from netcore.crises.panel import Panel


@pytest.mark.parametrize(
    ("wave", "terms", "warns"), [(1, "x", True), (1, "x,Years", False), (0, "x", False)]
)
def test_waves_of_crises_get_a_caveat(wave, terms, warns):
    rng = np.random.default_rng(0)
    country, year = np.divmod(np.arange(400), 10)
    rows = {
        "country": [f"Country {number}" for number in country],
        "year": 2000 + year,
        "x": rng.random(400),
        "crisis": (rng.normal(-1, 1, 400) + wave * (year > 7) > 0) * 1.0,
    }
    question = Question({"terms": terms, "pooled": True}, {"panel": Panel(rows=pd.DataFrame(rows))})
    caveats = " ".join(question.answer(COEFFICIENTS).caveats)
    assert ("in the same years" in caveats) == warns


def test_a_trend_is_not_taken_for_a_link_but_a_true_link_survives():
    assert not any(link_in_waves("unrelated", seed) for seed in range(4))
    assert link_in_waves("falling", 0)
