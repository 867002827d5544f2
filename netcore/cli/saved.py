"""`--scenario NAME`, for the commands that run a model."""

from collections.abc import Callable
from functools import wraps
from typing import Any

import click

from netcore.analyses.question import Question
from netcore.cli.inputs import was_typed
from netcore.cli.output import note_in_files


def with_scenario(command: Callable[[Question], Any]) -> Callable[[Question], Any]:
    """Goes under `with_question`. A flag that is typed overrules the saved value."""

    @click.option(
        "--scenario",
        metavar="NAME",
        help="Take the triggers, losses and settings of a saved scenario. Other flags overrule it.",
    )
    @wraps(command)
    def run(question: Question) -> Any:
        name = question.values.get("scenario")
        return command(question if name is None else _under(question, name))

    return run


def _under(question: Question, name: str) -> Question:
    # These load every model, and most runs name no scenario.
    from netcore.analyses.scenarios import capturing, describing, find

    context = click.get_current_context()
    scenario = find(question, name)
    capturing.insist_on_command(scenario, context.info_name or "")
    typed = [flag for flag in context.params if was_typed(flag)]
    laid = capturing.laid_under(question, scenario, typed)
    for line in describing.notices(question, scenario, typed):
        note_in_files(line)
    # A workbook lists the flags, and must not give their defaults for the scenario's settings.
    context.params.update({k: laid.values[k] for k in scenario.checked() if k in context.params})
    return laid
