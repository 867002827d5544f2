"""Links, turning points and threshold rules, among crises that last for years."""

from collections.abc import Callable
from dataclasses import replace
from functools import cache, partial

import numpy as np
import pandas as pd

from benchmarks.claims import Trial
from netcore.analyses.crises.probit import COEFFICIENTS
from netcore.analyses.crises.thresholds import THRESHOLDS
from netcore.analyses.question import Question
from netcore.crises.panel import Panel
from netcore.synthetic.panel import synthetic_panel

_COUNTRIES = 60
_YEARS = 30
_PERSISTENCE = 0.8
_TRUTHS: dict[str, Callable[[np.ndarray], np.ndarray]] = {
    "unrelated": lambda x: 0 * x - 1.1,
    "skewed": lambda x: 0 * x - 1.1,
    "falling": lambda x: -0.3 - 1.8 * x,
    "levelling": lambda x: -1.3 + 4 * np.maximum(0.4 - x, 0),
    "turning": lambda x: -1.7 + 10 * (x - 0.5) ** 2,
}


def lasting_crises(seed: int, truth: str, countries: int = _COUNTRIES) -> Panel:
    """`x` and `z` are random walks. Shocks persist, and some countries are prone to crises."""
    random = np.random.default_rng(seed)
    shape = (countries, _YEARS)
    walks = random.normal(0, 1.1, (2, countries, 1)) + random.normal(0, 0.2, (2, *shape)).cumsum(2)
    x = np.exp(walks[0]) if truth == "skewed" else 1 / (1 + np.exp(-walks[0]))
    shocks = random.standard_normal(shape)
    for year in range(1, _YEARS):
        fresh = np.sqrt(1 - _PERSISTENCE**2) * shocks[:, year]
        shocks[:, year] = _PERSISTENCE * shocks[:, year - 1] + fresh
    index = _TRUTHS[truth](x) + random.normal(0, 0.3, (countries, 1))
    rows = {
        "country": np.repeat([f"Country {i}" for i in range(countries)], _YEARS),
        "year": np.tile(1990 + np.arange(_YEARS), countries),
        "x": x.ravel(),
        "z": walks[1].ravel(),
        "crisis": (index + shocks > 0).ravel() * 1.0,
    }
    return Panel(rows=pd.DataFrame(rows))


@cache
def _sentence(truth: str, pooled: bool, countries: int, seed: int) -> str:
    panel = lasting_crises(seed, truth, countries)
    question = Question({"terms": "x,x^3", "pooled": pooled}, {"panel": panel})
    return question.answer(COEFFICIENTS).sentence


def link(truth: str, seed: int, pooled: bool = False, countries: int = _COUNTRIES) -> bool:
    return _sentence(truth, pooled, countries, seed).startswith("The chance of a crisis")


def turn(truth: str, seed: int, pooled: bool = False) -> bool:
    return ", and then " in _sentence(truth, pooled, _COUNTRIES, seed)


def link_in_waves(truth: str, seed: int) -> bool:
    """`x` trends in every country, and a shock that all share comes and goes."""
    random = np.random.default_rng(seed)
    rows = lasting_crises(seed, "unrelated", countries=40).rows
    year = (rows["year"] - rows["year"].min()).to_numpy()
    x = (rows["x"] + year / _YEARS) / 2
    shared = np.convolve(random.standard_normal(_YEARS + 3), np.ones(4) / 2, "valid")
    index = _TRUTHS[truth](2 * x - 0.5) + 0.6 * shared[year]
    crisis = index + random.standard_normal(len(rows)) > 0
    panel = Panel(rows=rows.assign(x=x, crisis=crisis * 1.0))
    question = Question({"terms": "x", "pooled": True}, {"panel": panel})
    return question.answer(COEFFICIENTS).sentence.startswith("The chance of a crisis")


def _verdicts(panel: Panel, variables: tuple[str, ...]) -> pd.Series:
    answer = Question({"signal": variables}, {"panel": panel}).answer(THRESHOLDS)
    return answer.tables["rules"].rows["beats_chance"]


def any_rule_on_shuffled_crises(seed: int) -> bool:
    panel = synthetic_panel()
    shuffled = np.random.default_rng(seed).permutation(panel.rows["crisis"].to_numpy())
    variables = ("upstream_lag", "gdp_growth", "inflation", "real_rate")
    return _verdicts(replace(panel, rows=panel.rows.assign(crisis=shuffled)), variables).any()


def best_rule(truth: str, seed: int, countries: int = _COUNTRIES) -> bool:
    return _verdicts(lasting_crises(seed, truth, countries), ("x", "z")).iloc[0]


TRIALS = [
    Trial("A link to crises: an unrelated random walk", partial(link, "unrelated")),
    Trial("A link to crises: the same, pooled", partial(link, "unrelated", pooled=True)),
    Trial("A link to crises: the same, 15 countries", partial(link, "unrelated", countries=15)),
    Trial("A link to crises: an unrelated, skewed walk", partial(link, "skewed")),
    Trial("A link to crises: risk falls", partial(link, "falling"), planted=True),
    Trial("A link to crises: waves, and an unrelated trend", partial(link_in_waves, "unrelated")),
    Trial(
        "A link to crises: waves, and risk falls", partial(link_in_waves, "falling"), planted=True
    ),
    Trial("A turning point: an unrelated random walk", partial(turn, "unrelated")),
    Trial("A turning point: an unrelated, skewed walk", partial(turn, "skewed")),
    Trial("A turning point: risk only falls", partial(turn, "falling")),
    Trial("A turning point: risk falls, then levels off", partial(turn, "levelling")),
    Trial("A turning point: risk falls, then rises", partial(turn, "turning"), planted=True),
    Trial("A rule beats chance: crises shuffled", any_rule_on_shuffled_crises),
    Trial("A rule beats chance: unrelated random walks", partial(best_rule, "unrelated")),
    Trial(
        "A rule beats chance: risk is high in a band",
        partial(best_rule, "levelling", countries=150),
        planted=True,
    ),
]
