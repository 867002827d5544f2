"""The losses in the editor: those of an uploaded file, or else the chosen stored ones."""

from dataclasses import dataclass
from pathlib import Path

from netcore.analyses import costs
from netcore.analyses.data.losses import suggested_name
from netcore.analyses.inputs import LOSSES
from netcore.analyses.question import Question
from netcore.contagion.losses import BASES, Losses
from netcore.dataset import Dataset, Finding
from netcore.errors import AmbiguousError, InputError, Way
from netcore.io.choices import mended
from netcore.io.losses.read import read_losses
from netcore.io.reading import DECIMAL, Reading
from netcore.parameters import Choice, Text, Texts
from netcore.progress import Progress, silent
from server import uploads

UPLOAD = Text("upload", "Upload")
READ_AS = Texts("read_as", "Choices in reading the losses")
NAME = Text("losses_name", "Name", help="Letters, digits and dashes.")
BASIS = Choice("losses_in", "The figures are", "", options=BASES)
MARK = Choice("typed_decimal", DECIMAL.label, "", options=DECIMAL.options)
DELETING = Text("deleting", "About to delete")
PARAMETERS = (UPLOAD, READ_AS, NAME, BASIS, MARK, DELETING)


@dataclass(frozen=True)
class Draft:
    """`problem` is why the `file` cannot be read, and any of the `ways` may settle it."""

    losses: Losses | None
    file: str = ""
    findings: tuple[Finding, ...] = ()
    problem: str = ""
    ways: tuple[Way, ...] = ()


def draft_of(view: Question) -> Draft:
    return view.once(_draft)


def name_of(view: Question) -> str:
    file = draft_of(view).file
    return view[NAME].strip() or (suggested_name(file) if file else view[LOSSES])


def basis_of(view: Question) -> str:
    losses = draft_of(view).losses
    return view[BASIS] or (losses.basis if losses else "amount")


def _draft(view: Question) -> Draft:
    stored = view.inputs.losses
    if not (view[UPLOAD] and view.is_editor):
        return Draft(stored)
    try:
        files = uploads.files_of(view[UPLOAD])
    except InputError as error:
        view.reject(error)
        files = ()
    if not files:
        view[UPLOAD] = ""
        return Draft(stored)
    path = files[0]
    slow = costs.is_slow(costs.reading(path.stat().st_size)) or path.suffix == ".zip"
    period = view.reported.period
    return view.compute(_read, path, view.dataset, period, _reading(view), slow=slow)


def _read(
    path: Path, dataset: Dataset, period: str, reading: Reading, progress: Progress = silent
) -> Draft:
    progress(0, "Reading the file")
    try:
        losses, findings = read_losses(path, dataset, period, suggested_name(path.name), reading)
    except InputError as error:
        ways = error.ways if isinstance(error, AmbiguousError) else ()
        return Draft(None, path.name, problem=str(error), ways=ways)
    return Draft(losses, path.name, tuple(findings))


def _reading(view: Question) -> Reading:
    """Each choice is written as CHOICE=VALUE, and a later one overrules an earlier."""
    reading = Reading()
    for chosen in view[READ_AS]:
        choice, _, value = chosen.partition("=")
        if choice in Reading.parameters:
            reading = mended(reading, (choice, value))
    return reading
