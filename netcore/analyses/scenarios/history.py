"""Saved scenarios on each of the last periods."""

from collections.abc import Sequence
from contextlib import suppress

import pandas as pd

from netcore.analyses import costs
from netcore.analyses.answer import Column, Table
from netcore.analyses.question import DATA, PERIOD, Question
from netcore.analyses.scenarios.outcomes import MEASURES, outcome_of
from netcore.analyses.scenarios.record import SavedScenario
from netcore.analyses.scenarios.rerunning import cost_of, losses_of, rerun
from netcore.contagion.losses import Losses
from netcore.dataset import Dataset
from netcore.errors import KnockonError
from netcore.progress import Progress, silent

MOST_PERIODS = 8


def over_time(question: Question, scenarios: Sequence[SavedScenario]) -> Table:
    network = question.reported
    periods = question.dataset.periods
    periods = periods[: periods.index(network.period) + 1][-MOST_PERIODS:]
    cases = tuple((scenario, _losses(question, scenario)) for scenario in scenarios)
    slow = costs.is_slow(len(periods) * sum(cost_of(x, network) for x in scenarios))
    whole = question.compute(_in_each_period, question.dataset, periods, cases, slow=slow)
    wide = whole.pivot(index="scenario", columns="period", values="failures").astype(float)
    wide = wide.reindex([scenario.name for scenario in scenarios], columns=list(periods))
    return Table(
        "Failures in all, period by period",
        wide.rename_axis(index="scenario", columns=None),
        {"scenario": Column("Scenario"), **{x: Column(x, digits=0) for x in periods}},
        read="Each scenario is run as it was saved, with the same losses in every period. The "
        "count includes those that are made to fail first. The download has every measure, and "
        "says why a scenario was not run.",
        blank="Not run",
        whole=whole,
    )


def _losses(question: Question, scenario: SavedScenario) -> Losses | None:
    """They are part of the result's key, so that it does not outlive them."""
    with suppress(KnockonError):  # each period's row will say why
        return losses_of(question, scenario)
    return None


def _in_each_period(
    dataset: Dataset,
    periods: Sequence[str],
    cases: Sequence[tuple[SavedScenario, Losses | None]],
    progress: Progress = silent,
) -> pd.DataFrame:
    rows = []
    for done, period in enumerate(periods):
        progress(done / len(periods), f"Running the scenarios on {period}")
        question = Question({PERIOD.name: period}, {DATA.name: dataset})
        for scenario, losses in cases:
            run = rerun(question, scenario, losses)
            outcome = outcome_of(run)
            row = {"scenario": scenario.name, "period": period, "problem": run.problem}
            rows.append(
                row | ({"triggers": outcome.triggers, **outcome.measures} if outcome else {})
            )
    return pd.DataFrame(rows, columns=["scenario", "period", "triggers", *MEASURES, "problem"])
