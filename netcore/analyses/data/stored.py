"""What is stored here, who changed it, and renaming or deleting it."""

from collections.abc import Sequence
from dataclasses import dataclass

from netcore.analyses.answer import Answer, Column, Table
from netcore.analyses.data.about import NOTHING_FOUND, findings_table
from netcore.analyses.question import DATA, Analysis, Question
from netcore.dataset import Finding
from netcore.errors import InputError
from netcore.io.folder import read_about
from netcore.io.report import of_weight
from netcore.parameters import Text
from netcore.store import catalogue, log, versions, writing
from netcore.words import count

ITEM = Text("item", "Dataset")
_NO_REDIS = (
    "Redis could not be reached, so results may remain there. The first server that reaches it "
    "will remove them."
)
_LISTING = {
    "name": Column("Name"),
    "title": Column("Title"),
    "kind": Column("Kind"),
    "origin": Column("Origin"),
    "quality": Column("Quality"),
}
_CHANGES = {
    "time": Column("When", "UTC"),
    "who": Column("Who"),
    "dataset": Column("Dataset"),
    "action": Column("What"),
}


@dataclass(frozen=True)
class Item:
    """The chosen dataset, series or panel. `locked` says why it cannot be changed, if so."""

    name: str
    kind: str
    locked: str


def _stored(question: Question) -> Answer[Item]:
    rows = catalogue.listing().set_index("name")
    bundled = (rows["origin"] == "bundled").sum()
    read = "Click a row to open, rename or delete it."
    tables = {"datasets": Table("All data", rows, _LISTING, read=read)}
    if question.is_editor:
        read = "Every import, extension, renaming and deletion, the latest first."
        tables["changes"] = Table("Who changed what", log.changes, _CHANGES, read=read)
    return Answer(
        f"This server holds {count(bundled, 'bundled example')} and {len(rows) - bundled:,} of "
        "your own.",
        None,
        question.once(chosen_item),
        tables=tables,
    )


def _quality_report(question: Question) -> Answer[tuple[Finding, ...]]:
    name = question.once(chosen_item).name
    findings = read_about(catalogue.folders()[name])["findings"]
    sentence = f"The quality report of {name} has {count(len(findings), 'finding')}."
    if doubts := of_weight(findings, "doubt"):
        sentence = f"{sentence[:-1]}, with {count(len(doubts), 'doubt')} to check."
    return Answer(
        sentence if findings else NOTHING_FOUND,
        None,
        findings,
        tables={"findings": findings_table(findings)},
    )


def chosen_item(question: Question) -> Item:
    folders = catalogue.folders()
    try:
        versions.refuse_former_name(question[ITEM])
    except InputError as error:
        question.reject(error)
        question[ITEM] = versions.follow(question[ITEM])
    name = question.choose(ITEM, list(folders), question[DATA])
    locked = ""
    if not question.is_editor:
        locked = "Only an editor may change it."
    elif catalogue.is_bundled(name):
        locked = "It is bundled, and cannot be changed."
    return Item(name, catalogue.kind_of(folders[name]), locked)


def rename(name: str, new_name: str, who: str = "") -> str:
    writing.rename(name, new_name, who)
    return _renamed(name, new_name)


def _renamed(name: str, new_name: str) -> str:
    if new_name not in catalogue.names():
        return f"Renamed {name} to {new_name}. Links that name {name} no longer open it."
    return f"Renamed {name} to {new_name}. Earlier links still open it; commands take the new name."


def ask_to_delete(name: str) -> str:
    """The question to put first. What cannot be deleted is refused before it is asked."""
    writing.own_folder(name)
    return (
        f"Delete {name} for good? This cannot be undone. Its versions, losses and saved scenarios "
        "go with it, and so do all cached results and waiting uploads."
    )


def delete(name: str, who: str = "") -> str:
    left = writing.delete(name, who)
    return " ".join([f"Deleted {name}.", *not_cleared(left)])


def not_cleared(places: Sequence[str]) -> list[str]:
    """A sentence for each place that may still hold figures that were to go."""
    return [
        _NO_REDIS if place == "Redis" else f"Figures may remain in {place}: clear it by hand."
        for place in places
    ]


STORED = Analysis("stored", _stored, (ITEM,), of="")
QUALITY_REPORT = Analysis("quality-report", _quality_report, (ITEM,), of="")
