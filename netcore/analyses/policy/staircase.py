"""How many follow the triggers as more is lost on claims?"""

import pandas as pd

from netcore.analyses import costs
from netcore.analyses.answer import Answer, Column, Picture, Table
from netcore.analyses.cascade.runs import shock_of
from netcore.analyses.policy.runs import (
    SETTINGS,
    baseline,
    caveats_of,
    model,
    names_of,
    tipping_cost,
    triggers_of,
)
from netcore.analyses.policy.tipping import CURRENT_LAMBDA, scenario_tipping_sentence
from netcore.analyses.question import Analysis, Question
from netcore.analyses.scenario_words import inputs_line
from netcore.analyses.unjudged import resting_on_capital
from netcore.contagion.shock import LAMBDA, TRIGGER
from netcore.policy.margins import baseline_staircase, staircase

_COLUMNS = {
    "lambda": Column(LAMBDA.title, digits=3),
    "induced_failures": Column("Induced failures"),
}
_STEPS = 501
_READ = (
    "The first step up, and the step back to none, are exact; the others are found to 0.002. A "
    "step down is where protection pays more, or where more come to fail with no trigger."
)


@resting_on_capital
def _work(question: Question) -> Answer[None]:
    network = question.network
    triggers = triggers_of(question)
    who = names_of(network, triggers)
    slow = costs.is_slow(tipping_cost(question, 1) + costs.sweep(network, _STEPS, triggers=1))
    steps = question.compute(staircase, network, shock_of(question), triggers, slow=slow).to_frame()
    title = f"Failures as λ rises: {who}"
    provenance = model(question).provenance
    if not question[TRIGGER]:
        # The table has no column that would say which trigger was chosen for the reader.
        provenance = provenance.assuming(f"{who} as the trigger")
    lines = steps.set_axis(["Others brought down"], axis=1)
    axis = "Others brought down"
    if baseline(question).fails_anyway:
        anyway = question.compute(baseline_staircase, network, shock_of(question), slow=slow)
        lines = (
            pd.concat([lines, anyway.rename("Fail with no trigger")], axis=1).sort_index().ffill()
        )
        axis = "Failures"
    picture = Picture(title, lines, axis=axis, read=_READ, note=CURRENT_LAMBDA)
    return Answer(
        scenario_tipping_sentence(question, triggers),
        provenance,
        None,
        tables={"staircase": Table(title, steps, _COLUMNS, read=_READ)},
        pictures={"staircase": picture},
        caveats=caveats_of(question),
        inputs=inputs_line(question),
    )


STAIRCASE = Analysis("staircase", _work, (*SETTINGS, TRIGGER), needs=("capital",))
