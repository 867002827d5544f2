"""A dataset's versions: listing, restoring and purging them."""

from dataclasses import asdict

import pandas as pd

from netcore.analyses.answer import Answer, Column, Table
from netcore.analyses.data.comparing import COMPARE, COMPARE_WITH, COMPARISON
from netcore.analyses.data.stored import ITEM, chosen_item, not_cleared
from netcore.analyses.question import Analysis, Question
from netcore.errors import InputError, listed
from netcore.store import versions, writing
from netcore.store.versions import SHOWN_LENGTH, Version
from netcore.words import count

__all__ = ["COMPARE", "COMPARE_WITH", "COMPARISON", "VERSIONS", "ask_to_purge", "purge", "restore"]
_COLUMNS = {
    "version": Column("Version"),
    "time": Column("When", "UTC"),
    "who": Column("Who"),
    "action": Column("What"),
}
_READ = (
    "The latest first. A version is named for its figures, so one that was restored or renamed "
    "has the name of the one that it repeats."
)


def _versions(question: Question) -> Answer[tuple[Version, ...]]:
    item = question.once(chosen_item)
    if item.kind != "exposures":
        raise InputError(f"'{item.name}' is a {item.kind}, and only exposures have versions.")
    history = versions.history(item.name)
    columns = dict(_COLUMNS)
    if not question.is_editor:
        del columns["who"]
    rows = pd.DataFrame(map(asdict, history))[list(columns)]
    rows["version"] = rows["version"].str[:SHOWN_LENGTH]
    latest = history[0].version[:SHOWN_LENGTH]
    sentence = f"{item.name} has {count(len(history), 'version')}, and the latest is {latest}."
    if len(history) == 1:
        sentence = f"{item.name} has one version, {latest}."
    shown = rows.assign(time=rows["time"].str[:19].str.replace("T", " "))
    table = Table("Versions", shown, columns, read=_READ, whole=rows)
    return Answer(sentence, None, history, tables={"versions": table})


def restore(name: str, version: str, who: str = "") -> str:
    writing.own_folder(name)
    found = versions.find(name, version)
    wanted = found.version.version[:SHOWN_LENGTH]
    if not found.is_outdated:
        return f"Version {wanted} is already the latest of {name}. Nothing was changed."
    writing.restore(name, version, who)
    return (
        f"Restored version {wanted} of {name}, as its latest. The one that it follows, "
        f"{found.latest.version[:SHOWN_LENGTH]}, is still kept."
    )


def ask_to_purge(name: str) -> str:
    """The question to put first. What cannot be purged is refused before it is asked."""
    writing.own_folder(name)
    earlier = len(versions.history(name)) - 1
    what = "any earlier contents of its stored losses"
    if earlier:
        what = f"its {count(earlier, 'earlier version')}, and {what}"
    return (
        f"Purge {name} of {what}? Links and briefings made from them will no longer give their "
        "figures. This cannot be undone."
    )


def purge(name: str, who: str = "") -> str:
    erased = writing.purge(name, who)
    dropped = []
    if erased.versions:
        dropped.append(count(erased.versions, "earlier version"))
    if erased.losses:
        dropped.append(count(erased.losses, "earlier set") + " of losses")
    sentence = f"{name} had no earlier versions."
    if dropped:
        sentence = f"Purged {name} of {listed(dropped)}. The latest figures are unchanged."
    return " ".join([sentence, *not_cleared(erased.left)])


VERSIONS = Analysis("versions", _versions, (ITEM,), of="")
