"""`knockon scenarios`"""

from dataclasses import replace

import click

from netcore.analyses.question import LAYER, Question
from netcore.analyses.scenarios import changing
from netcore.analyses.scenarios.comparison import COMPARE, COMPARISON, LISTING, OVER_TIME
from netcore.analyses.scenarios.record import CASCADE, MODELS, parameters_of_model
from netcore.cli.inputs import was_typed, with_question
from netcore.cli.options import options
from netcore.cli.output import Printed, notice, prints_table
from netcore.parameters import Choice

MODEL = Choice("model", "Model", CASCADE, "With --save, as are the flags below.", options=MODELS)
TABLE = Choice(
    "table",
    "Table",
    "",
    "By default the list or, with --scenario, the comparison.",
    options={name: name for name in ("list", "comparison", "banks", "history")},
)
_SETTINGS = {p.name: p for model in MODELS for p in parameters_of_model(model) if p != LAYER}


@click.command()
@prints_table
@with_question()
@click.option("--scenario", multiple=True, metavar="NAME", help="Run it. Repeat it to compare.")
@options(TABLE)
@click.option("--save", metavar="NAME", help="Save the scenario that the other flags describe.")
@click.option("--replace", is_flag=True, help="Even if there is one of that name.")
@click.option("--note", help="What it is for. With --save, --rename or one --scenario.")
@click.option("--rename", nargs=2, metavar="OLD NEW", help="Give one another name.")
@click.option("--latest-losses", metavar="NAME", help="Move it to its losses' latest version.")
@click.option("--delete", metavar="NAME", help="Delete one, after asking.")
@click.option("--yes", is_flag=True, help="Do not ask.")
@options(MODEL, *_SETTINGS.values())
def command(question: Question) -> Printed | None:
    """List, compare, save, rename or delete a dataset's saved scenarios."""
    flags = question.values
    _refuse_stray_flags(question)
    if words := _change(question):
        notice(words)
        return None
    table = question[TABLE] or ("comparison" if flags["scenario"] else "list")
    if table == "list":
        return Printed(question.answer(LISTING), "scenarios")
    question[COMPARE] = flags["scenario"]
    question[OVER_TIME] = table == "history"
    return Printed(question.answer(COMPARISON), table)


def _refuse_stray_flags(question: Question) -> None:
    tasks = ("save", "rename", "delete", "latest_losses", "scenario")
    if sum(map(was_typed, tasks)) > 1:
        raise click.UsageError(
            "Choose one of --scenario, --save, --rename, --latest-losses and --delete."
        )
    for parameter in (MODEL, LAYER, *_SETTINGS.values()):
        if was_typed(parameter.name) and not was_typed("save"):
            raise click.UsageError(f"{parameter.flag} needs --save NAME.")
    has_subject = was_typed("save") or was_typed("rename") or len(question.values["scenario"]) == 1
    if was_typed("note") and not has_subject:
        raise click.UsageError("--note needs --save, --rename or one --scenario.")


def _change(question: Question) -> str:
    """What was changed, or nothing if no change was asked for."""
    flags = question.values
    note = flags.get("note")
    if "save" in flags:
        scenario = changing.from_flags(question, question[MODEL])
        named = replace(scenario, name=flags["save"], note=note or "")
        return changing.save(question, named, replacing=flags["replace"])
    if "rename" in flags:
        old, new = flags["rename"]
        return changing.reword(question, old, new, note, replacing=flags["replace"])
    if note is not None:
        return changing.reword(question, flags["scenario"][0], note=note)
    if "latest_losses" in flags:
        return changing.take_latest_losses(question, flags["latest_losses"])
    if "delete" in flags:
        if not flags["yes"]:
            click.confirm(changing.ask_to_delete(question, flags["delete"]), abort=True, err=True)
        return changing.delete(question, flags["delete"])
    return ""
