"""`knockon report`"""

from pathlib import Path

import click

from netcore.analyses.briefing import choices
from netcore.analyses.briefing.report import BRIEFING, KEY
from netcore.analyses.question import Question
from netcore.analyses.scenarios.keeping import stored_name
from netcore.briefing.files import file_of
from netcore.briefing.writing import SUFFIXES, check_template
from netcore.cli.inputs import data_words, was_typed, with_question
from netcore.cli.options import options
from netcore.cli.output import notes_for_files, notice, show_progress
from netcore.cli.targets import check_output, write_output
from netcore.errors import InputError
from netcore.io.sheets import csv_bytes
from netcore.network import ASSUME_CAPITAL
from netcore.store import templates
from netcore.store.templates import Template


@click.command()
@with_question()
@options(*(p for p in BRIEFING.parameters if p != choices.AS_REPORTED), ASSUME_CAPITAL)
@click.option(
    "--template",
    type=click.Path(exists=True, dir_okay=False, path_type=Path),
    metavar="FILE",
    help="Your institution's .docx, .dotx, .pptx or .potx.",
)
@click.option(
    "--keep-choice", is_flag=True, help="Keep this choice, and the template, for the next one."
)
@click.option(
    "--kept-choice", is_flag=True, help="Begin from the kept choice, as the dashboard does."
)
@click.option(
    "--key",
    type=Path,
    metavar="FILE",
    help="With --pseudonyms, write who is who to this .csv file, for you alone.",
)
@click.option(
    "--output",
    type=Path,
    metavar="FILE",
    required=True,
    help="A .docx, .pptx or .html briefing, or a .xlsx workbook.",
)
def command(question: Question) -> None:
    """Write a briefing for a committee, or a workbook of its tables."""
    flags = question.values
    output: Path = flags["output"]
    suffix = output.suffix.lower()
    if suffix not in SUFFIXES:
        raise InputError(f"--output must end in .docx, .pptx, .html or .xlsx, not '{output.name}'.")
    check_output(output)
    if flags["kept_choice"]:
        _begin_from_kept(question)
    if "key" in flags:
        _check_key(question, flags["key"])
    template = _template(question, output)
    answer = question.answer(BRIEFING)
    document = answer.detail.document(data_words(), suffix, notes_for_files())
    house = template.content if template else None
    content = file_of(document, suffix, house, answer.detail.disguise, show_progress)
    if flags["keep_choice"]:
        choices.keep(question)
        if template:
            templates.save(question.dataset.name, suffix, template)
    write_output(output, content)
    if "key" in flags:
        write_output(flags["key"], csv_bytes(answer.tables[KEY].in_full()))
    show_progress(1, "")
    notice(f"Wrote {output}. {answer.provenance.line if answer.provenance else ''}")
    for line in filter(None, [answer.sentence, answer.inputs, *answer.caveats]):
        notice(line)


def _begin_from_kept(question: Question) -> None:
    values = choices.kept(question)
    if values is None:
        raise InputError("No choice is kept for these data. Make one with --keep-choice first.")
    for parameter, value in values.items():
        # A kept version belongs to the kept losses.
        if not was_typed(parameter.name.removesuffix("_version")):
            question[parameter] = value


def _check_key(question: Question, path: Path) -> None:
    if not question[choices.PSEUDONYMS]:
        raise InputError("--key needs --pseudonyms.")
    if path.suffix.lower() != ".csv":
        raise InputError(f"--key must end in .csv, not '{path.name}'.")
    check_output(path, "--key")


def _template(question: Question, output: Path) -> Template | None:
    suffix = output.suffix.lower()
    path: Path | None = question.values.get("template")
    if path is None:
        return (
            templates.load(stored_name(question), suffix)
            if question.values["kept_choice"]
            else None
        )
    if output.exists() and output.samefile(path):  # on a Mac, House.docx is house.docx
        raise InputError("--output would overwrite the template. Give it another name.")
    template = Template(path.name, path.read_bytes())
    serves = check_template(template.name, template.content)
    if serves != suffix:
        raise InputError(f"The template '{path.name}' is for a {serves} briefing, not {suffix}.")
    return template
