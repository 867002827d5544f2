"""The way from one quarter to the next on the Data page: its words, and where an update leads."""

from collections.abc import Sequence
from dataclasses import dataclass

from netcore.analyses.data.importing import MODE, check_target
from netcore.analyses.data.updating import stored_as
from netcore.dataset import Dataset
from netcore.errors import InputError
from netcore.io.choices import Chosen
from netcore.io.exposures.importer import Imported
from netcore.io.kinds import Found, Stored
from netcore.io.updates.plan import Update
from netcore.periods import UNDATED
from netcore.store import catalogue, updating, versions

LABEL = MODE.options["update"]
INVITATION = "Bring a new quarter, or a corrected one. The others stay as they are."
WHAT_TO_BRING = (
    "Exposures, capital or both. They are read as the last files were, and checked against the "
    "quarter before. You will see what will change before anything is stored."
)
NONE_OF_HER_OWN = "The bundled examples cannot be changed. Import your first quarter, or several."
HER_OWN = "The bundled examples cannot be changed. These are your own."
IF_IT_IS_A_SLIP = (
    "If your file is wrong, press Discard below, and bring it again once corrected. Or store it "
    "with the doubt, and correct the quarter later."
)
TO_CORRECT = f"If that is wrong, bring the quarter again under “{LABEL}”."


@dataclass(frozen=True)
class Updated:
    """`period` is the latest that changed. If it was there before, that version is `corrected`."""

    sentence: str
    period: str = ""
    corrected: str = ""


def can_update(dataset: Dataset) -> bool:
    return not catalogue.is_bundled(dataset.name) and UNDATED not in dataset.periods


def not_yet(sentence: str) -> str:
    return f"Nothing has been stored yet. {sentence}"


def update_of(data: Stored, read: Found | None, scope: str) -> Update:
    if not (isinstance(data, Dataset) and isinstance(read, Imported)):
        raise InputError("These files hold neither exposures nor capital.")
    return Update(data, read, scope)


def store(wanted: Update, who: str, choices: Sequence[Chosen]) -> Updated:
    name = wanted.found.name
    check_target(name, "exposures", "update")
    plan = updating.update(name, wanted, who, choices)
    sentence = stored_as(name, plan)
    steps = [step for step in plan.steps if step.given and step.changes]
    if not steps:
        return Updated(sentence)
    if steps[-1].is_added:
        return Updated(sentence, steps[-1].result.label)
    earlier = versions.history(name)[1].version[: versions.SHOWN_LENGTH]
    return Updated(sentence, steps[-1].result.label, earlier)
