"""Were these files read rightly, and may they be stored under this name?"""

from netcore.analyses.data.about import size_of
from netcore.dataset import Dataset
from netcore.errors import InputError
from netcore.io.exposures.importer import Imported
from netcore.io.kinds import Stored, files_of, kind_of
from netcore.markets.series import Series
from netcore.parameters import Choice
from netcore.store import catalogue, writing
from netcore.words import count

MODE = Choice(
    "mode",
    "Store it as",
    "new",
    options={
        "new": "A new dataset",
        "extend": "New periods of a stored one",
        "replace": "A replacement for a stored one",
    },
)
_HOLDS = {"exposures": "exposures", "series": "share prices or returns", "panel": "a panel"}


def read_as(found: Stored) -> str:
    """A sentence by which to check that the files were understood."""
    if isinstance(found, Dataset):
        return Imported(found).sentence
    if isinstance(found, Series):
        days, banks = found.values.shape
        return (
            f"Read as {found.unit}: {count(banks, 'series', 'series')} over {count(days, 'day')}."
        )
    countries = count(found.rows["country"].nunique(), "country", "countries")
    return f"Read {count(len(found.variables), 'variable')} for {countries}."


def targets(kind: str) -> list[str]:
    """The names that files of this kind may extend or replace."""
    return [name for name in catalogue.names(kind) if not catalogue.is_bundled(name)]


def check_target(name: str, kind: str, mode: str) -> None:
    """All that can be refused before the files are read, which can take minutes."""
    if mode == "extend" and kind != "exposures":
        raise InputError("Only exposures can be extended. Store it as a replacement (--replace).")
    if mode != "new" and not name:
        raise InputError("Choose the stored dataset to extend or replace.")
    writing.check_name(name, replace=mode != "new")
    if mode == "extend":
        writing.own_folder(name)
    folder = catalogue.folders().get(name)
    held = catalogue.kind_of(folder) if folder else ""
    if held and held != kind:
        raise InputError(
            f"'{name}' holds {_HOLDS[held]}, not {_HOLDS[kind]}. Choose another name, or delete "
            "it first."
        )


def rehearse(found: Stored, mode: str) -> None:
    """Refuse whatever `store` would, and change nothing."""
    check_target(found.name, kind_of(found), mode)
    if mode == "extend" and isinstance(found, Dataset):
        writing.extended(catalogue.load_named(found.name), found)


def store(found: Stored, mode: str, who: str = "") -> str:
    """Store it under its own name, and say so."""
    check_target(found.name, kind_of(found), mode)
    if mode == "extend" and isinstance(found, Dataset):
        writing.extend(found.name, found, who)
    else:
        writing.save(found.name, files_of(found), replace=mode == "replace", who=who)
    if isinstance(found, Dataset):
        return f"Stored {size_of(found)} as {found.name}."
    return f"Stored as {found.name}."
