"""How many fail at each loss given default and each funding shortfall?"""

from dataclasses import replace

from netcore.analyses import costs
from netcore.analyses.answer import Answer, Column, Picture, Table
from netcore.analyses.cascade.runs import shock_of
from netcore.analyses.policy.runs import (
    SETTINGS,
    baseline,
    caveats_of,
    model,
    names_of,
    with_uncounted,
)
from netcore.analyses.question import Analysis, Question
from netcore.analyses.scenario_words import inputs_line
from netcore.analyses.unjudged import but_unjudged, resting_on_capital
from netcore.contagion.shock import LAMBDA, RHO, TRIGGER
from netcore.policy.margins import failure_map

_COLUMNS = {
    "rho": Column(RHO.title, digits=2),
    "lambda": Column(LAMBDA.title, digits=2),
    "induced_failures": Column("Induced failures"),
}
_CELLS = 21 * 21


@resting_on_capital
def _work(question: Question) -> Answer[None]:
    triggers = question.nodes(TRIGGER) or None
    picture = map_picture(question, triggers)
    rows = picture.rows.stack().to_frame("induced_failures")
    most = rows["induced_failures"].max()
    who = _who(question, triggers)
    if most:
        sentence = f"Over all λ and ρ, induced failures reach {most:,} for {who}"
    else:
        steps = ", in steps of 0.05," if _can_fall(question) else ""
        by = who if triggers else "any one trigger"
        sentence = f"At no λ or ρ{steps} is a failure added by {by}"
    sentence += f"{but_unjudged(question.network)}."
    return Answer(
        with_uncounted(question, sentence),
        model(question).provenance,
        None,
        tables={"map": Table(picture.title, rows, _COLUMNS)},
        caveats=caveats_of(question),
        inputs=inputs_line(question),
    )


FAILURE_MAP = Analysis("failure-map", _work, (*SETTINGS, TRIGGER), needs=("capital",))


def map_picture(question: Question, triggers: tuple[str, ...] | None) -> Picture:
    """Induced failures by ρ (rows) and λ (columns); with no triggers, summed over each in turn."""
    network = question.network
    # The map does not depend on the current λ and ρ, so dragging them finds it in the cache.
    shock = replace(shock_of(question), lgd=LAMBDA.default, funding_shortfall=RHO.default)
    slow = costs.is_slow(costs.sweep(network, _CELLS, 1 if triggers else None))
    note = ""
    if baseline(question).fails_anyway:
        note = "Those that fail with no trigger are not counted, so a paler cell may be no safer."
    return Picture(
        f"Failures by λ and ρ: {_who(question, triggers)}",
        question.compute(failure_map, network, shock, triggers, slow=slow),
        axis="Induced failures",
        read="Darker cells have more induced failures. The cross is the current setting.",
        note=note,
    )


def _can_fall(question: Question) -> bool:
    """Whether induced failures may fall as λ rises, and so lie between the cells of the map."""
    return bool(baseline(question).fails_anyway or model(question).protections)


def _who(question: Question, triggers: tuple[str, ...] | None) -> str:
    if triggers is None:
        return "all triggers, added up"
    return names_of(question.network, triggers)
