"""How many follow the triggers as more is lost on claims?"""

from netcore.analyses.answer import Answer, Column, Picture, Table
from netcore.analyses.cascade.runs import shock_of
from netcore.analyses.policy.runs import (
    SETTINGS,
    caveats_of,
    model,
    names_of,
    triggers_of,
)
from netcore.analyses.policy.tipping import CURRENT_LAMBDA, scenario_tipping_sentence
from netcore.analyses.question import Analysis, Question
from netcore.analyses.scenario_words import inputs_line
from netcore.contagion.shock import LAMBDA, TRIGGER
from netcore.policy.margins import staircase

_COLUMNS = {
    "lambda": Column(LAMBDA.title, digits=3),
    "induced_failures": Column("Induced failures"),
}
_READ = (
    "The first step up, and the step back to none, are exact; the others are found to 0.002. A "
    "step down is where protection pays more, or where more come to fail with no trigger."
)


def _work(question: Question) -> Answer[None]:
    network = question.network
    triggers = triggers_of(question)
    who = names_of(network, triggers)
    steps = question.compute(staircase, network, shock_of(question), triggers).to_frame()
    title = f"Failures as λ rises: {who}"
    provenance = model(question).provenance
    if not question[TRIGGER]:
        # The table has no column that would say which trigger was chosen for the reader.
        provenance = provenance.assuming(f"{who} as the trigger")
    picture = Picture(title, steps, axis="Others brought down", read=_READ, note=CURRENT_LAMBDA)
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
