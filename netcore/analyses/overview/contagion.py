"""The findings that need capital, each taken from the answer that its own page shows."""

import pandas as pd

from netcore.analyses.answer import MONEY, Column, Picture
from netcore.analyses.cascade.outside import outside_sentence
from netcore.analyses.cascade.rankings import HAZARD_COLUMNS, RANKINGS, ranking_by
from netcore.analyses.cascade.runs import shock_of
from netcore.analyses.cascade.scenario import SCENARIO, in_the_plain_model
from netcore.analyses.cascade.sentences import (
    hardest_hit,
    joined,
    scenario_sentence,
)
from netcore.analyses.cascade.standing import (
    nothing_spreads,
    systemic_sentence,
    vulnerable_sentence,
)
from netcore.analyses.overview.item import ID, MOST_BARS, NAMED, Item, bars, largest_first, part_of
from netcore.analyses.policy.add_ons import ADD_ON_COLUMNS, ADD_ONS
from netcore.analyses.policy.reverse import REVERSE
from netcore.analyses.policy.tipping import TIPPING, TIPPING_LAMBDA
from netcore.analyses.question import Question
from netcore.analyses.scenario_words import baseline_sentence, has_baseline, with_no_trigger
from netcore.analyses.unjudged import assumed_sentence
from netcore.contagion.cascade import cascade
from netcore.contagion.shock import TRIGGER
from netcore.words import noun, percent


def headline(question: Question) -> str:
    """What the most systemic failure would do."""
    return joined(_worst_failure(question), outside_sentence(question), assumed_sentence(question))


def _worst_failure(question: Question) -> str:
    answer = question.answer(RANKINGS)
    every = answer.detail
    rows = answer.tables["hazard"].rows
    first = rows.iloc[0]
    if equals_of_first(rows) or not (first["induced_failures"] or first["capital_lost_pct"] > 0):
        return joined(baseline_sentence(every), systemic_sentence(every, rows))
    worst = (rows.index[0],)
    result = cascade(question.network, shock_of(question), worst)
    beside = in_the_plain_model(question, worst)
    if first["induced_failures"]:
        return scenario_sentence(result, worst, beside)
    costliest = f"{first['name']} would cost the others most."
    hardest = hardest_hit(result, further=has_baseline(result))
    return joined(baseline_sentence(every), nothing_spreads(every), costliest, hardest, beside)


def equals_of_first(ranked: pd.DataFrame) -> int:
    """In a tie the first is first only by its id, and a lead must not single it out."""
    harm = ranked[["induced_failures", "capital_lost_pct"]].round(9)
    if not harm.iloc[0].any():
        return 0
    return int((harm.fillna(0) == harm.fillna(0).iloc[0]).all(axis=1).sum()) - 1


def baseline(question: Question) -> list[Item]:
    """What happens with no trigger, if anything does."""
    answer = question.answer(RANKINGS)
    result = answer.detail
    if not has_baseline(result):
        return []
    title = with_no_trigger(result).capitalize()
    rows = result.baseline.outcome().sort_values(
        ["failed_round", "added_loss_pct"], ascending=[True, False]
    )
    lost = result.baseline.damage["capital_lost_pct"].iloc[0]
    sentence = joined(
        baseline_sentence(result) or f"No {noun(result.network)} fails {with_no_trigger(result)}.",
        f"Before any trigger, {percent(lost)} of all capital is lost." if lost > 0 else "",
    )
    losses = largest_first(rows["added_loss_pct"])
    columns = NAMED | {
        "capital": Column("Capital", MONEY),
        "loss": Column("Loss", MONEY),
        "failed_round": Column("Failed round"),
        "cause": Column("Why it fails"),
    }
    picture = bars(title, sentence, losses, "Capital lost (%)", question.network.labels)
    return [Item(picture, part_of(rows, title, columns), "/cascade", caveats=answer.caveats)]


def outside_names(question: Question) -> list[Item]:
    """What the failure of a government or a firm would cost the banks, if the data hold any."""
    answer = question.answer(RANKINGS)
    if "outside" not in answer.tables:
        return []
    title = "Outside names"
    table = answer.tables["outside"]
    lost = largest_first(table.rows["capital_lost_pct"])
    axis = "Of all the banks' capital, lost (%)"
    picture = bars(title, outside_sentence(question), lost, axis, question.whole.labels)
    rows = part_of(table.rows, title, table.columns)
    return [Item(picture, rows, "/cascade", {"tab": "rankings"}, answer.caveats)]


def chosen_scenario(question: Question) -> Item:
    title = "The chosen scenario"
    answer = question.answer(SCENARIO)
    triggers = question.nodes(TRIGGER)
    outcome = answer.tables["outcome"]
    losses = largest_first(outcome.rows["added_loss_pct"].drop(list(triggers)))
    axis = "Capital lost to the trigger (%)" if has_baseline(answer.detail) else "Capital lost (%)"
    return Item(
        bars(title, answer.sentence, losses, axis, question.network.labels),
        part_of(outcome.rows, title, {**ID, **outcome.columns}),
        "/cascade",
        {TRIGGER.name: triggers},
        answer.caveats,
    )


def most_systemic(question: Question) -> Item:
    """Where nothing spreads, the bars show losses in place of failures."""
    title = "Most systemic"
    answer = question.answer(RANKINGS)
    hazard = answer.tables["hazard"]
    rows, column, axis = ranking_by(hazard.rows, "induced_failures")
    sentence = systemic_sentence(answer.detail, rows)
    return Item(
        bars(title, sentence, rows[column], axis, question.network.labels),
        part_of(rows, title, {**ID, **hazard.columns}),
        "/cascade",
        {"tab": "rankings"},
        answer.caveats,
    )


def most_vulnerable(question: Question) -> Item:
    title = "Most vulnerable"
    answer = question.answer(RANKINGS)
    hazard = answer.tables["hazard"].rows
    rows, column, axis = ranking_by(hazard, "absolute_hazard")
    measures = ("absolute_hazard", "hazard_rate_pct", "mean_loss_pct")
    columns = NAMED | {name: HAZARD_COLUMNS[name] for name in measures}
    sentence = vulnerable_sentence(answer.detail, hazard)
    return Item(
        bars(title, sentence, rows[column], axis, question.network.labels),
        part_of(rows, title, columns),
        "/cascade",
        {"tab": "rankings"},
        answer.caveats,
    )


def nearest_tipping_point(question: Question) -> Item:
    title = "Nearest tipping point"
    answer = question.answer(TIPPING)
    rows = answer.tables["tipping-table"].rows
    axis = "Loss on claims at which others follow (%)"
    columns = NAMED | {"tipping_lambda": TIPPING_LAMBDA, "first_to_fail": Column("First to fail")}
    return Item(
        bars(title, answer.sentence, 100 * rows["tipping_lambda"], axis, question.network.labels),
        part_of(rows, title, columns),
        "/policy",
        caveats=answer.caveats,
    )


def reverse_stress_test(question: Question) -> Item:
    title = "Reverse stress test"
    answer = question.answer(REVERSE)
    table = answer.tables["reverse"]
    room = answer.pictures["reverse"]
    rows = room.rows.dropna(subset="room").head(MOST_BARS)[["name", "room"]]
    return Item(
        Picture(
            title, rows.rename(columns={"room": room.axis}), axis=room.axis, says=answer.sentence
        ),
        part_of(table.rows, title, table.columns),
        "/policy",
        {"tab": "reverse"},
        answer.caveats,
    )


def what_would_stop_it(question: Question) -> Item:
    title = "What would stop it"
    answer = question.answer(ADD_ONS)
    rows = answer.tables["add-on-table"].rows
    axis = Column("Add-on", MONEY).heading(answer.provenance)
    columns = NAMED | ADD_ON_COLUMNS | {"worst_trigger": Column("Worst trigger")}
    return Item(
        bars(title, answer.sentence, rows["capital_add_on"], axis, question.network.labels),
        part_of(rows, title, columns),
        "/policy",
        {"tab": "add-ons"},
        answer.caveats,
    )
