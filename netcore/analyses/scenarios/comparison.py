"""Which scenarios have we saved, and how do they compare in this period and over time?"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import pandas as pd

from netcore.analyses.answer import Answer, Column, Picture, Table
from netcore.analyses.question import LAYER, Analysis, Question
from netcore.analyses.scenarios import keeping
from netcore.analyses.scenarios.describing import parts_of
from netcore.analyses.scenarios.history import MOST_PERIODS, over_time
from netcore.analyses.scenarios.outcomes import MEASURES, Outcome, outcome_of
from netcore.analyses.scenarios.record import SavedScenario
from netcore.analyses.scenarios.rerunning import Rerun, problem_of, rerun
from netcore.analyses.unjudged import but_unjudged
from netcore.errors import InputError, listed
from netcore.network import ASSUME_CAPITAL
from netcore.parameters import Flag, Texts
from netcore.words import count, noun

MOST_COMPARED = 6
COMPARE = Texts(
    "compare", "Side by side", help=f"Up to {MOST_COMPARED}. By default, the last saved."
)
OVER_TIME = Flag("over_time", "Over time", False, f"Run them on the last {MOST_PERIODS} periods.")
_LISTING = {
    "name": Column("Name"),
    "note": Column("Note"),
    "model": Column("Model"),
    "triggers": Column("Triggers"),
    "losses": Column("Losses"),
    "settings": Column("Other settings"),
    "remedies": Column("Remedies"),
    "time": Column("Saved", "UTC"),
    "problem": Column("Why it cannot run"),
}
_KINDS = ("triggers_failed", "fail_with_no_trigger", "induced_failures")


@dataclass(frozen=True)
class Compared:
    """`reruns` are of those that are compared, and `problems` of any that cannot run, by name."""

    scenarios: Sequence[SavedScenario]
    reruns: Mapping[str, Rerun]
    problems: Mapping[str, str]


def _whole_period(question: Question) -> Question:
    """Each scenario has its own layer and assumed capital, so the asker's must not label them."""
    return question.asking({})


def _listing(question: Question) -> Answer[dict[str, str]]:
    scenarios = keeping.saved(question)
    network = question.once(_whole_period).reported
    labels = network.labels
    problems = {x.name: words for x in scenarios if (words := problem_of(question, x))}
    rows = [
        {"name": x.name, "note": x.note, "time": x.time, "problem": problems.get(x.name, "")}
        | parts_of(x, labels)
        for x in scenarios
    ]
    table = Table("Saved scenarios", pd.DataFrame(rows, columns=list(_LISTING)), _LISTING)
    data = question.dataset.name
    sentence = f"No scenarios are saved with {data}."
    if scenarios:
        verb = "is" if len(scenarios) == 1 else "are"
        sentence = f"{count(len(scenarios), 'scenario')} {verb} saved with {data}."
    sentence += _not_run(question, list(problems))
    return Answer(sentence, network.provenance, problems, tables={"scenarios": table})


LISTING = Analysis("saved-scenarios", _listing)


def _compare(question: Question) -> Answer[Compared]:
    listing = question.answer(LISTING)
    scenarios = keeping.saved(question)
    reruns = {x.name: rerun(question, x) for x in _chosen(question, scenarios)}
    outcomes = {name: found for name, run in reruns.items() if (found := outcome_of(run))}
    stopped = {name: run.problem for name, run in reruns.items() if run.problem}
    tables = {
        **listing.tables,
        "comparison": side_by_side(outcomes),
        "banks": _bank_by_bank(question, outcomes),
    }
    if question[OVER_TIME]:
        tables["history"] = over_time(question, [run.scenario for run in reruns.values()])
    sentence = listing.sentence
    if reruns:
        sentence = comparing_sentence(question, reruns, outcomes) + _not_run(
            question, list(stopped)
        )
    if len(reruns) < len(scenarios):
        sentence += f" Left out: {count(len(scenarios) - len(reruns), 'other saved scenario')}."
    return Answer(
        sentence.strip(),
        listing.provenance,
        Compared(scenarios, reruns, {**listing.detail, **stopped}),
        tables=tables,
        pictures={"failures": _bars(question, outcomes)} if outcomes else {},
        caveats=(*_not_alike(question, reruns), *_caveats(reruns)),
    )


COMPARISON = Analysis("scenarios-compared", _compare, (COMPARE, OVER_TIME))


def _chosen(question: Question, scenarios: Sequence[SavedScenario]) -> Sequence[SavedScenario]:
    chosen = {}
    for name in question[COMPARE]:
        try:
            scenario = keeping.find(question, name)
            chosen[scenario.name] = scenario
        except InputError as error:
            question.reject(error)
    if len(chosen) > MOST_COMPARED:
        too_many = InputError(f"At most {MOST_COMPARED} scenarios can be compared at once.")
        question.reject(too_many, "Showing the first.")
    question[COMPARE] = tuple(chosen)[:MOST_COMPARED]
    return list(chosen.values())[:MOST_COMPARED] or scenarios[-MOST_COMPARED:]


def _quoted(names: Sequence[str], most: int = 2) -> str:
    return listed((f"“{name}”" for name in names), most)


def _when(question: Question) -> str:
    period = question.reported.period
    return period if period[:1].isdigit() else "these data"


def _not_run(question: Question, names: Sequence[str]) -> str:
    return f" {_quoted(names)} cannot be run on {_when(question)}." if names else ""


def comparing_sentence(
    question: Question, reruns: Mapping[str, Rerun], outcomes: Mapping[str, Outcome]
) -> str:
    if len(outcomes) <= 1:
        return "".join(f"“{x}” in {_when(question)}: {reruns[x].sentence}" for x in outcomes)
    thing = noun(question.reported)
    fallen = {name: outcome.fallen for name, outcome in outcomes.items()}
    most = max(fallen.values())
    fewest = min(fallen.values())
    opening = f"In {_when(question)}, apart from any that are made to fail first,"
    results = filter(None, (reruns[name].result for name in outcomes))
    but = max((but_unjudged(result.network) for result in results), default="")
    if not most:
        return f"{opening} no {thing} fails in the {len(fallen)} scenarios that were run{but}."
    fail = f"{count(most, thing)} {'fails' if most == 1 else 'fail'}"
    worst = [name for name, many in fallen.items() if many == most]
    mildest = [name for name, many in fallen.items() if many == fewest]
    in_turn = any(reruns[name].scenario.is_each_in_turn for name in (*worst, *mildest))
    ending = f"{but}."
    if in_turn:
        ending += " Where each fails in turn, that is after the worst trigger."
    if most == fewest:
        return f"{opening} {fail} in each of the {len(fallen)} scenarios that were run{ending}"
    few = f"{fewest:,}" if fewest else "none"
    return (
        f"{opening} {fail} under {_quoted(worst)}, against {few} under {_quoted(mildest)}{ending}"
    )


def _not_alike(question: Question, reruns: Mapping[str, Rerun]) -> list[str]:
    caveats = []
    if len({run.scenario.model for run in reruns.values() if run.answer}) > 1:
        caveats.append("The models differ, so a gap may come from the model and not the scenario.")
    if reruns and (question[LAYER] or question[ASSUME_CAPITAL]):
        caveats.append(
            "The layer and the assumed capital that are chosen here are ignored: each scenario "
            "keeps those that it was saved with."
        )
    return caveats


def _caveats(reruns: Mapping[str, Rerun]) -> tuple[str, ...]:
    """Each is said once, with the scenarios of which it holds."""
    holders: dict[str, list[str]] = {}
    for name, run in reruns.items():
        lines = [run.problem, *run.caveats]
        if run.answer and run.answer.provenance:
            inputs = run.answer.inputs
            assumed = [x for x in run.answer.provenance.assumptions if x not in inputs]
            lines += [inputs, f"Assumed: {'; '.join(assumed)}." if assumed else ""]
        if layer := run.scenario.values.get(LAYER.name):
            lines.append(f"Only the layer “{layer}” is counted.")
        for line in dict.fromkeys(filter(None, lines)):
            holders.setdefault(line, []).append(name)
    return tuple(
        line if len(names) == len(reruns) else f"{_quoted(names, MOST_COMPARED)}: {line}"
        for line, names in holders.items()
    )


def side_by_side(outcomes: Mapping[str, Outcome]) -> Table:
    columns = {"scenario": Column("Scenario"), "triggers": Column("Triggers"), **MEASURES}
    rows = [
        {"scenario": name, "triggers": x.triggers, **x.measures} for name, x in outcomes.items()
    ]
    return Table(
        "Side by side",
        pd.DataFrame(rows, columns=list(columns)),
        {name: column for name, column in columns.items() if name != "triggers_failed"},
        read="Each row is after the scenario's remedies, if it has any. Where each fails in turn, "
        "the row is that of the trigger which brings down the most. Those that fail with no "
        "trigger do so on the scenario's losses, the model's own shock or the reported figures.",
    )


def _bars(question: Question, outcomes: Mapping[str, Outcome]) -> Picture:
    rows = side_by_side(outcomes).rows.set_index("scenario", drop=False)
    labels = {"scenario": "name"} | {kind: MEASURES[kind].label for kind in _KINDS}
    network = question.once(_whole_period).reported
    return Picture(
        "Failures in each scenario",
        rows[list(labels)].rename(columns=labels).rename_axis(None),
        axis=f"Failures, of {count(network.bank_count, noun(network))}",
        read="Each bar is after the scenario's remedies. Where each fails in turn, it shows the "
        "trigger that brings down the most.",
    )


def _bank_by_bank(question: Question, outcomes: Mapping[str, Outcome]) -> Table:
    network = question.once(_whole_period).reported
    # A scenario may be called "name", so its column is numbered.
    keys = {name: f"scenario_{number}" for number, name in enumerate(outcomes, 1)}

    def rows() -> pd.DataFrame:
        table = pd.DataFrame({"name": pd.Series(dict(network.labels))}).rename_axis("id")
        harm = pd.DataFrame({"failures": 0, "lost": 0.0}, index=table.index)
        for name, outcome in outcomes.items():
            table[keys[name]] = outcome.fates()
            own = outcome.rows.reindex(table.index)
            harm["failures"] += own["failed_round"].notna()
            harm["lost"] += own["loss_pct"].fillna(0)
        return table.loc[harm.sort_values(["failures", "lost"], ascending=False).index]

    def whole() -> pd.DataFrame:
        wanted = ["name", "loss_pct", "failed_round", "fails_anyway"]
        parts = {name: x.rows[wanted].assign(fate=x.fates()) for name, x in outcomes.items()}
        if not parts:
            return pd.DataFrame(columns=["scenario", "id", *wanted, "fate"])
        return pd.concat(parts, names=["scenario", "id"])

    return Table(
        f"{noun(network).capitalize()} by {noun(network)}",
        rows,
        {"name": Column("Name"), **{key: Column(name) for name, key in keys.items()}},
        read="Those that fail in the most scenarios come first. A survivor's loss is a share of "
        "its capital, and includes the scenario's own losses.",
        whole=whole,
    )
