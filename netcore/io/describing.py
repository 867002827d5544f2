"""What the user says about an import, beside what its files say."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from netcore.dataset import Dataset, Finding
from netcore.errors import InputError
from netcore.io.cells.dates import one_period
from netcore.io.corep.stamps import unit_of
from netcore.io.kinds import Stored
from netcore.io.reading import Reading
from netcore.one_period import in_period
from netcore.parameters import Choice, Text
from netcore.provenance import QUALITIES
from netcore.units import parse_unit

KIND = Choice(
    "kind",
    "The files hold",
    "exposures",
    options={
        "exposures": "Exposures and balance sheets",
        "series": "Share prices or returns",
        "panel": "Crisis dates and macro data",
    },
)
TITLE = Text("title", "Title")
UNIT = Text("unit", "Unit", help="Such as EUR millions.")
SOURCE = Text("source", "Source")
QUALITY = Choice(
    "quality",
    "Quality",
    "auto",
    options={"auto": "As the files say, else observed"}
    | {word: word.capitalize() for word in QUALITIES},
)
AS_OF = Text("period", "Period", help="For files that name none, such as 2024Q4.")
DESCRIBING = (TITLE, UNIT, SOURCE, QUALITY, AS_OF)


def described(found: Stored, name: str, values: Mapping[str, Any]) -> Stored:
    """The dataset, series or panel with what the user said of it."""
    texts = {p.name: values[p.name] for p in (TITLE, UNIT, SOURCE) if values.get(p.name)}
    if "title" not in texts and found.title == found.name:
        texts["title"] = name
    if values.get(QUALITY.name, "auto") != "auto":
        texts["quality"] = values[QUALITY.name]
    if not isinstance(found, Dataset):
        texts.pop("unit", None)  # that of a series says whether it holds prices or returns
        return replace(found, name=name, **texts)
    estimated = found.exposures["estimated"]
    if texts.get("quality") == "observed" and len(estimated) and estimated.all():
        raise InputError("Every link is an estimate, so the quality cannot be observed.")
    findings = (*_unit_doubts(found, texts.get("unit", "")), *found.findings)
    dataset = _moved_to(found, values.get(AS_OF.name, ""))
    return dataset.changed(name=name, findings=findings, **texts)


def _unit_doubts(found: Dataset, given: str) -> list[Finding]:
    """Her unit is only a label, so one that the files contradict would misstate every amount."""
    in_files = found.unit
    theirs = unit_of(found)
    hers = parse_unit(given)
    pairs = ((theirs.currency, hers.currency), (theirs.scale, hers.scale))
    if not any(first and second and first != second for first, second in pairs):
        return []
    message = f"The files give their amounts in {in_files}, but the unit was set to {given}."
    action = (
        f"Labelled {given}, and not converted. If the files are right, leave out “Unit” (--unit)."
    )
    return [Finding("units", message, action, weight="doubt")]


def _moved_to(dataset: Dataset, written: str) -> Dataset:
    if not written:
        return dataset
    if len(dataset.periods) > 1:
        raise InputError("The files have several periods of their own, so one cannot be given.")
    period = one_period(written, Reading(), "The period")
    present = dataset.periods[0]
    return dataset.changed(
        exposures=dataset.exposures.assign(period=period),
        nodes=dataset.network().nodes_as_given.reset_index().assign(period=period),
        transfers=in_period(dataset.transfers, present).assign(period=period),
    )
