"""Her saved scenarios, each run on the briefing's period."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from netcore.analyses.briefing.document import Point, Section, Words
from netcore.analyses.briefing.listings import listing
from netcore.analyses.briefing.order import Case
from netcore.analyses.briefing.paths import Path
from netcore.analyses.briefing.wording import CAVEATS, Wording, settings_line, without_flags
from netcore.analyses.cascade.in_turn import ranked
from netcore.analyses.cascade.runs import shock_of
from netcore.analyses.cascade.sentences import joined
from netcore.analyses.policy.add_ons import ADD_ONS
from netcore.analyses.question import Question
from netcore.analyses.scenarios import Rerun, rerun
from netcore.analyses.scenarios.comparison import comparing_sentence, side_by_side
from netcore.analyses.scenarios.describing import description
from netcore.analyses.scenarios.outcomes import outcome_of
from netcore.analyses.scenarios.record import CASCADE
from netcore.contagion.cascade import direct_hits
from netcore.contagion.shock import Shock
from netcore.words import amount

_NO_FORECAST = "A scenario is an assumption, and no forecast."


@dataclass(frozen=True, eq=False)
class Told:
    """`finding` and `add_on` are for the first page, and `record` for the annex."""

    run: Rerun
    finding: Point
    section: Section
    record: tuple[tuple[str, str], ...]
    add_on: str = ""


def told(question: Question, case: Case, wording: Wording) -> Told:
    scenario = case.scenario
    title = f"Scenario “{scenario.name}”"
    if case.problem:
        run = Rerun(scenario, question, None, case.problem)
    else:
        run = rerun(question, scenario, case.losses)
    note = (Words(scenario.note, "own"),) if scenario.note else ()
    record = [(title, _settings(question, case))]
    if run.answer is None:
        why = without_flags(run.problem).removeprefix("Not run. ")
        finding = Point(title, f"{title} could not be run.", more=why)
        return Told(run, finding, Section(title, (replace(finding, blocks=note),)), tuple(record))
    answer = run.answer
    assumed = answer.provenance.assumptions if answer.provenance else ()
    others = "; ".join(words for words in assumed if words not in answer.inputs)
    settings = settings_line(scenario, question.whole.labels)
    limits = joined(answer.inputs, settings, f"Assumed: {others}." if others else "")
    caveats = [_NO_FORECAST, limits, case.note, *answer.caveats]
    record += [("Note", f"{title}: {caveat}") for caveat in caveats[1:] if caveat]
    finding = wording.point(title, answer.sentence, caveats)
    finding = replace(finding, is_conditional=True)
    path = _path(run)
    blocks = (
        *note,
        path.drawing(question.short_names),
        path.listing(f"Who fails in “{scenario.name}”"),
    )
    points = [replace(finding, blocks=tuple(filter(None, blocks)))]
    add_on = ""
    # The add-on is sized for one failure, and would not stop several together.
    if scenario.model == CASCADE and not scenario.has_remedy and len(scenario.triggers) < 2:
        add_ons = run.question.answer(ADD_ONS)
        total = add_ons.tables["add-on-table"].rows["capital_add_on"].sum()
        add_on = f"{amount(total, question.dataset.unit)} under “{scenario.name}”"
        subject = f"What would stop any one failure in “{scenario.name}”"
        caveats = [CAVEATS["What would stop it"], limits, _NO_FORECAST]
        points.append(wording.point(subject, add_ons.sentence, caveats))
    return Told(run, finding, Section(title, tuple(points)), tuple(record), add_on)


def _path(run: Rerun) -> Path:
    """Of its triggers, or of the worst. Where no trigger adds a failure, of the losses alone."""
    result = run.result
    assert result is not None
    is_cascade = run.scenario.model == CASCADE
    hits = direct_hits(result.network, shock_of(run.question) if is_cascade else Shock())
    if not run.scenario.is_each_in_turn:
        return Path(result, hits)
    rows = ranked(result)
    if result.fails_anyway and not rows["induced_failures"].any():
        return Path(result.baseline, hits)
    return Path(result, hits, str(rows.index[0]))


def compared(question: Question, every: Sequence[Told], wording: Wording) -> list[Section]:
    """Nothing, unless two or more could be run."""
    reruns = {each.run.scenario.name: each.run for each in every}
    outcomes = {name: found for name, run in reruns.items() if (found := outcome_of(run))}
    if len(outcomes) < 2:
        return []
    title = "The scenarios side by side"
    table = side_by_side(outcomes)
    shown = listing(table, None, [name for name in table.columns if name != "triggers"])
    sentence = comparing_sentence(question, reruns, outcomes)
    point = wording.point(title, sentence, [_NO_FORECAST], replace(shown, note=table.read))
    return [Section(title, (point,))]


def _settings(question: Question, case: Case) -> str:
    """In full, since the saved scenario may be replaced after the briefing is made."""
    words = description(case.scenario, question.whole.labels)
    return joined(words, f"Its losses: {case.scenario.losses}." if case.scenario.losses else "")
