"""A link omits what is at its default, so a changed default or range would change old links."""

import pytest

from netcore.analyses.crises.probit import RISK_CURVE
from netcore.analyses.crises.simulation import FAILURES, NET_WORTHS
from netcore.analyses.crises.thresholds import THRESHOLDS
from netcore.analyses.question import Question, parameters_of
from tests.panels import signalled

DECLARED = {p.name: p for p in parameters_of(FAILURES, NET_WORTHS, RISK_CURVE, THRESHOLDS)}


@pytest.mark.parametrize(
    ("name", "default", "low", "high"),
    [
        ("draws", 10, 1, 5000),
        ("net_worth_2", 0.02, 0, 0.2),
        ("net_worth_3", 0.04, 0, 0.2),
        ("link_probability", 0.05, 0.005, 1),
        ("grid", 8, 2, 14),
        ("hold_out", None, 1800, 2200),
        ("workers", 2, 1, 64),
    ],
)
def test_numbers_keep_their_released_defaults_and_ranges(name, default, low, high):
    number = DECLARED[name]
    assert (number.default, number.low, number.high) == (default, low, high)


@pytest.mark.parametrize(
    "name", ["nodes", "net_worth", "net_worth_2", "link_probability", "centre_odds", "grid"]
)
def test_a_slider_can_reach_its_default_and_its_end(name):
    number = DECLARED[name]
    for value in (number.default, number.high):
        steps = (value - number.low) / number.step
        assert steps == pytest.approx(round(steps))


@pytest.mark.parametrize(("grid", "job"), [(9, False), (14, True)])
def test_a_fine_grid_is_searched_in_a_job(grid, job):
    asked = []

    class Watched(Question):
        def compute(self, function, *arguments, slow=False):
            asked.append(slow)
            return function(*arguments)

    Watched({"signal": ("a", "b"), "grid": grid}, {"panel": signalled()}).answer(THRESHOLDS)
    assert asked == [job]
