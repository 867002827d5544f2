"""`knockon report`"""

from pathlib import Path

import click

from netcore.analyses.files import with_notes
from netcore.analyses.overview.findings import OVERVIEW
from netcore.analyses.question import Question
from netcore.briefing.files import WRITERS
from netcore.cli.inputs import data_words, with_question
from netcore.cli.options import options
from netcore.cli.output import notes_for_files, notice, show_progress
from netcore.errors import InputError
from netcore.network import ASSUME_CAPITAL


@click.command()
@with_question()
@options(*OVERVIEW.parameters, ASSUME_CAPITAL)
@click.option(
    "--output",
    type=Path,
    metavar="FILE",
    required=True,
    help="A .html briefing, or a .xlsx workbook.",
)
def command(question: Question) -> None:
    """Write a briefing that opens offline, or a workbook of its tables."""
    output: Path = question.values["output"]
    write = WRITERS.get(output.suffix.lower().removeprefix("."))
    if write is None:
        raise InputError(f"--output must end in .html or .xlsx, not '{output.name}'.")
    answer = question.answer(OVERVIEW)
    output.write_bytes(write(with_notes(answer, notes_for_files()), data_words()))
    show_progress(1, "")
    notice(f"Wrote {output}. {answer.provenance.line if answer.provenance else ''}")
    for line in filter(None, [answer.sentence, answer.inputs, *answer.caveats]):
        notice(line)
