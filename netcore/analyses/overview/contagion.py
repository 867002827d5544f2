"""The findings that need capital, each taken from the answer that its own page shows."""

from netcore.analyses.answer import MONEY, Column
from netcore.analyses.cascade.rankings import (
    BRING_IT_DOWN,
    BROUGHT_DOWN,
    HAZARD_COLUMNS,
    RANKINGS,
    systemic_sentence,
    vulnerable_sentence,
)
from netcore.analyses.cascade.runs import shock_of
from netcore.analyses.cascade.scenario import SCENARIO, scenario_sentence
from netcore.analyses.overview.item import ID, NAMED, Item, bars, largest_first, part_of
from netcore.analyses.policy.add_ons import ADD_ON_COLUMNS, ADD_ONS
from netcore.analyses.policy.tipping import TIPPING, TIPPING_LAMBDA
from netcore.analyses.question import Question
from netcore.contagion.cascade import cascade
from netcore.contagion.shock import TRIGGER


def headline(question: Question) -> str:
    """What the most systemic failure would do."""
    worst = (question.answer(RANKINGS).tables["hazard"].rows.index[0],)
    return scenario_sentence(cascade(question.network, shock_of(question), worst), worst)


def chosen_scenario(question: Question) -> Item:
    title = "The chosen scenario"
    answer = question.answer(SCENARIO)
    triggers = question.nodes(TRIGGER)
    outcome = answer.tables["outcome"]
    losses = outcome.rows["loss_pct"].drop(list(triggers))
    return Item(
        bars(title, answer.sentence, losses, "Capital lost (%)", question.network.labels),
        part_of(outcome.rows, title, {**ID, **outcome.columns}),
        "/cascade",
        {TRIGGER.name: triggers},
        answer.caveats,
    )


def most_systemic(question: Question) -> Item:
    """Where nothing spreads, the bars show losses in place of failures."""
    title = "Most systemic"
    answer = question.answer(RANKINGS)
    rows = answer.tables["hazard"].rows
    values = rows["induced_failures"]
    axis = BROUGHT_DOWN
    if not values.any():
        values = answer.detail.damage["capital_lost_pct"]
        axis = "Of all capital, lost by others (%)"
    sentence = systemic_sentence(answer.detail)
    return Item(
        bars(title, sentence, largest_first(values), axis, question.network.labels),
        part_of(rows, title, {**ID, **HAZARD_COLUMNS}),
        "/cascade",
        {"tab": "rankings"},
        answer.caveats,
    )


def most_vulnerable(question: Question) -> Item:
    title = "Most vulnerable"
    answer = question.answer(RANKINGS)
    rows = answer.tables["hazard"].rows.sort_values(
        "absolute_hazard", ascending=False, kind="stable"
    )
    values = rows["absolute_hazard"]
    axis = BRING_IT_DOWN
    if not values.any():
        values = largest_first(answer.detail.damage["mean_loss_pct"])
        axis = "Its capital lost, on average (%)"
    columns = NAMED | {
        name: HAZARD_COLUMNS[name] for name in ("absolute_hazard", "hazard_rate_pct")
    }
    return Item(
        bars(title, vulnerable_sentence(answer.detail), values, axis, question.network.labels),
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
