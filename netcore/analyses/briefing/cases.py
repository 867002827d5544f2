"""Her saved scenarios, each run on the briefing's period."""

from dataclasses import dataclass, replace

from netcore.analyses.briefing.document import Point, Section, Words
from netcore.analyses.briefing.order import Case
from netcore.analyses.briefing.paths import Path
from netcore.analyses.briefing.wording import Wording, without_flags
from netcore.analyses.cascade.runs import shock_of
from netcore.analyses.cascade.sentences import joined
from netcore.analyses.policy.add_ons import ADD_ONS
from netcore.analyses.question import Question
from netcore.analyses.scenarios import Rerun, rerun
from netcore.analyses.scenarios.record import CASCADE, MODELS, parameters_of_model
from netcore.contagion.cascade import direct_hits
from netcore.contagion.shock import Shock

_NO_FORECAST = "A scenario is an assumption, and no forecast."


@dataclass(frozen=True, eq=False)
class Told:
    """`finding` is for the first page, and `record` for the annex."""

    run: Rerun
    finding: Point
    section: Section
    record: tuple[tuple[str, str], ...]


def told(question: Question, case: Case, wording: Wording) -> Told:
    scenario = case.scenario
    title = f"Scenario “{scenario.name}”"
    if case.problem:
        run = Rerun(scenario, question, None, case.problem)
    else:
        run = rerun(question, scenario, case.losses)
    note = (Words(scenario.note, "own"),) if scenario.note else ()
    record = [(title, _settings(case))]
    if run.answer is None:
        why = without_flags(run.problem).removeprefix("Not run. ")
        finding = Point(title, f"{title} could not be run.", more=why)
        return Told(run, finding, Section(title, (replace(finding, blocks=note),)), tuple(record))
    answer = run.answer
    assumed = answer.provenance.assumptions if answer.provenance else ()
    others = "; ".join(words for words in assumed if words not in answer.inputs)
    limits = joined(answer.inputs, f"Assumed: {others}." if others else "")
    caveats = [_NO_FORECAST, limits, case.note, *answer.caveats]
    record += [("Note", f"{title}: {caveat}") for caveat in caveats[1:] if caveat]
    finding = wording.point(title, answer.sentence, caveats)
    path = _path(run)
    blocks = (
        *note,
        path.drawing(question.short_names),
        path.listing(f"Who fails in “{scenario.name}”"),
    )
    points = [replace(finding, subject="What happens", blocks=tuple(filter(None, blocks)))]
    if scenario.model == CASCADE and not scenario.has_remedy:
        add_ons = run.question.answer(ADD_ONS)
        subject = f"What would stop it in “{scenario.name}”"
        points.append(wording.point(subject, add_ons.sentence, [limits, _NO_FORECAST]))
    return Told(run, finding, Section(title, tuple(points)), tuple(record))


def _path(run: Rerun) -> Path:
    """Of its triggers, or of the worst. Where no trigger adds a failure, of the losses alone."""
    result = run.result
    assert result is not None
    is_cascade = run.scenario.model == CASCADE
    hits = direct_hits(result.network, shock_of(run.question) if is_cascade else Shock())
    if not run.scenario.is_each_in_turn:
        return Path(result, hits)
    rows = result.summary.join(result.damage)
    if result.fails_anyway and not rows["induced_failures"].any():
        return Path(result.baseline, hits)
    rows = rows.sort_values(["induced_failures", "capital_lost_pct"], ascending=False)
    return Path(result, hits, str(rows.index[0]))


def _settings(case: Case) -> str:
    """In full, since the saved scenario may be replaced after the briefing is made."""
    scenario = case.scenario
    if scenario.model not in MODELS:
        return scenario.model
    parts = [MODELS[scenario.model]]
    for parameter in parameters_of_model(scenario.model):
        if words := scenario.values.get(parameter.name):
            text = words if isinstance(words, str) else ", ".join(words)
            parts.append(f"{parameter.title}: {text}")
    return f"{'; '.join(parts)}. Other settings are at their defaults."
