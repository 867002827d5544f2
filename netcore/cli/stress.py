"""`knockon stress`"""

from dataclasses import replace
from pathlib import Path

import click

from netcore.analyses.inputs import INPUTS
from netcore.analyses.question import Question
from netcore.analyses.stress.causes import CAUSES, causes_by_group
from netcore.analyses.stress.rankings import RANKINGS
from netcore.analyses.stress.runs import (
    ALONE,
    BALANCE_SHEET,
    DEFAULT_MODEL,
    MODEL,
    MODELS,
    SETTINGS,
    chosen_model,
)
from netcore.analyses.stress.scenario import SCENARIO
from netcore.cli.inputs import with_question
from netcore.cli.options import options
from netcore.cli.output import Printed, note_in_files, prints_table
from netcore.cli.saved import with_scenario
from netcore.contagion.shock import TRIGGER
from netcore.errors import InputError
from netcore.network import ASSUME_CAPITAL
from netcore.parameters import Choice

_OF_GROUPS = {"groups": "groups", "group-assets": "group-assets"}
_OF_CAUSES = {
    "causes": "causes-by-id",
    "assets": "assets-by-id",
    "failures": "failures",
    **_OF_GROUPS,
}
TABLE = Choice(
    "table",
    "Table",
    "summary",
    "All but the first two are the balance-sheet model's.",
    options={name: name for name in ("summary", "impairment", *_OF_CAUSES)},
)


@click.command()
@prints_table
@with_question()
@with_scenario
@options(replace(MODEL, help=DEFAULT_MODEL), TRIGGER, TABLE, *SETTINGS, *INPUTS, ASSUME_CAPITAL)
@click.option(ALONE.flag, is_flag=True, help=ALONE.help)
@click.option(
    "--spreads", type=Path, metavar="FILE", help="Fit --funding-cost to capital ratios and spreads."
)
def command(question: Question) -> Printed:
    """Who fails under the balance-sheet model, DebtRank or clearing."""
    table = question[TABLE]
    spreads = question.values.pop("spreads", None)
    if question[TRIGGER] and (question[ALONE] or table in _OF_CAUSES):
        raise InputError(
            "--trigger does not go with --no-trigger, or with the causes and assets tables, or "
            "those of failures and groups."
        )
    if spreads or table in _OF_CAUSES:
        _insist_on_balance_sheets(question)
    _refuse_flags_of_other_models(question)
    if spreads:
        _fit_cost(question, spreads)
    if table in _OF_GROUPS:
        return Printed(causes_by_group(question), table)
    if table in _OF_CAUSES:
        return Printed(question.answer(CAUSES), _OF_CAUSES[table])
    if question[TRIGGER] or question[ALONE]:
        return Printed(question.answer(SCENARIO), table)
    return Printed(question.answer(RANKINGS), table)


def _insist_on_balance_sheets(question: Question) -> None:
    if question[MODEL] not in ("", BALANCE_SHEET):
        raise InputError(
            "--spreads and the tables of causes, assets, failures and groups need "
            "--model balance-sheet."
        )
    question[MODEL] = BALANCE_SHEET


def _refuse_flags_of_other_models(question: Question) -> None:
    model = chosen_model(question)
    for parameter in SETTINGS:
        if question.given(parameter) and parameter not in MODELS[model].declared():
            owner = next(name for name, other in MODELS.items() if parameter in other.declared())
            raise InputError(
                f"{parameter.flag} is no part of --model {model}. It needs --model {owner}."
            )


def _fit_cost(question: Question, path: Path) -> None:
    # The readers of files are slow to load, and most runs name a stored dataset.
    from netcore.analyses.stress.cost import settle_cost
    from netcore.io.cells.grid import sheets_in
    from netcore.io.reading import Reading
    from netcore.io.report import Report

    note_in_files(settle_cost(question, sheets_in([path], Reading(), Report())[0]))
