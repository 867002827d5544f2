"""What do the pictures call each bank? She may choose otherwise."""

import unicodedata
from collections.abc import Mapping

import pandas as pd

from netcore.analyses.answer import Answer, Column, Table
from netcore.analyses.question import Analysis, Question
from netcore.dataset import Dataset
from netcore.errors import InputError, unknown
from netcore.parameters import Text
from netcore.short_names import as_read, short_names, width
from netcore.store import own_names
from netcore.words import count

LONGEST_OWN = 24
TITLE = "Short names"
SHORT_NAME = Text(
    "short_name", "Short name", help="Pictures use it, for everyone who shares this server."
)
WHOSE = Text("short_name_of", "Full name")
_COLUMNS = {"name": Column("Name"), "short_name": Column("Short name"), "by": Column("Chosen by")}


def _work(question: Question) -> Answer[None]:
    dataset = question.dataset
    own = own_names.read(dataset)
    rows = pd.DataFrame({"name": pd.Series(dataset.labels)}).rename_axis("id")
    rows["short_name"] = [question.short_names[node] for node in rows.index]
    is_own = rows["short_name"] == rows.index.map(own)
    rows["by"] = is_own.map({True: "A user", False: "Knockon"})
    changed = int((rows["short_name"] != rows["name"]).sum())
    sentence = "Pictures give every name in full."
    if changed:
        sentence = f"Pictures use a short name for {changed:,} of {count(len(rows), 'name')}."
    read = "A short name keeps the first words that fit no other bank. Tables give names in full."
    table = Table(TITLE, rows, _COLUMNS, read=read)
    return Answer(sentence, dataset.provenance, None, tables={"short-names": table})


SHORT_NAMES = Analysis("short-names", _work, covers="")


def give(dataset: Dataset, wanted: Mapping[str, str], who: str = "") -> str:
    """Short names by id or full name, all or none. An empty one goes back to Knockon's own."""
    given = {_id_of(dataset, bank): _checked(short) for bank, short in wanted.items()}

    def changed(own: dict[str, str]) -> dict[str, str]:
        own = {node: short for node, short in (own | given).items() if short}
        for node in given.keys() & own.keys():
            _refuse_if_taken(dataset.labels, own, node)
        return own

    own_names.change(dataset, changed, who)
    now = short_names(dataset.labels, own_names.read(dataset))
    return " ".join(f"Pictures now call {dataset.labels[node]} “{now[node]}”." for node in given)


def _id_of(dataset: Dataset, bank: str) -> str:
    if bank in dataset.labels:
        return bank
    for node, name in dataset.labels.items():
        if name.casefold() == bank.casefold():
            return node
    raise unknown("bank", bank, list(dataset.labels.values()))


def _checked(short: str) -> str:
    short = " ".join(short.split())
    if any(unicodedata.category(letter) in ("Cc", "Cs") for letter in short):
        raise InputError("A short name cannot hold control characters.")
    if len(short) > LONGEST_OWN or width(short) > LONGEST_OWN:
        raise InputError(
            f"A short name has room for {LONGEST_OWN} letters, or {LONGEST_OWN // 2} Chinese "
            "characters."
        )
    return short


def _refuse_if_taken(names: Mapping[str, str], own: Mapping[str, str], node: str) -> None:
    """A reader who knows another bank by that name would take this one for it."""
    wanted = as_read(own[node])
    shown = short_names(names) | dict(own)
    for other, name in names.items():
        if other != node and wanted in (as_read(name), as_read(shown[other])):
            raise InputError(f"“{own[node]}” already stands for {name}. Choose another short name.")
