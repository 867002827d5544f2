"""A stored dataset's versions, and opening one as `NAME@VERSION`."""

import functools
import re
from collections.abc import Collection
from contextlib import suppress
from dataclasses import dataclass
from datetime import UTC, datetime
from pathlib import Path

from netcore.dataset import About, Dataset
from netcore.errors import InputError
from netcore.io.choices import Chosen
from netcore.io.folder import ABOUT, about_in, choices_of, settings_in
from netcore.io.parts import PARTS, Part, damage_named, parts_in, read_parts
from netcore.periods import UNDATED, in_time_order
from netcore.store import catalogue, log

EARLIER = "versions"
SHOWN_LENGTH = 10
_VERSION = re.compile("[0-9a-f]{4,64}")


@dataclass(frozen=True)
class Version:
    """`version` is the content hash. A restored version shares it with the one that it repeats."""

    number: int
    version: str
    time: str
    who: str
    action: str


@dataclass(frozen=True)
class State:
    """One version of a dataset in format 2, as its `dataset.toml` says. `history` ends with it."""

    folder: Path
    about: About
    choices: tuple[Chosen, ...]
    parts: tuple[Part, ...]
    history: tuple[Version, ...]
    former_names: tuple[str, ...] = ()

    @property
    def periods(self) -> tuple[str, ...]:
        """As `Dataset.periods`, without reading a table."""
        for table in ("exposures", "nodes"):
            if labels := {part.period for part in self.parts if part.table == table} - {""}:
                return in_time_order(labels)
        return (UNDATED,)

    def load(self, periods: Collection[str] | None = None) -> Dataset:
        """All of it, or only these periods."""
        parts = [p for p in self.parts if periods is None or p.period in ("", *periods)]
        return read_parts(self.folder, parts, self.about)


@dataclass(frozen=True)
class Found:
    """`name` is the present one. `latest` is the present version, which may be `version` itself."""

    name: str
    version: Version
    latest: Version

    @property
    def is_outdated(self) -> bool:
        return self.version.version != self.latest.version


def state_of(folder: Path, number: int | None = None) -> State | None:
    """The present version, or an earlier one by number. None for a folder in format 1."""
    settings = settings_in(folder / ABOUT)
    if PARTS not in settings:
        return None
    with damage_named(folder):
        if number not in (None, settings["history"][-1]["number"]):
            settings = settings_in(folder / EARLIER / f"{number}.toml")
        history = tuple(Version(**entry) for entry in settings["history"])
        former_names = tuple(settings.get("former_names", ()))
        choices = tuple(choices_of(settings))
        return State(folder, about_in(settings), choices, parts_in(settings), history, former_names)


def history(name: str) -> tuple[Version, ...]:
    """The latest first. A dataset that has not changed since format 1 has one version."""
    refuse_former_name(name)
    state = catalogue.open_named(name, "exposures", state_of)
    if state is None:
        return (first_version(name, catalogue.load_named(name).content_hash),)
    return state.history[::-1]


def first_version(name: str, content_hash: str) -> Version:
    """Format 1 kept no history, but the log may tell who last changed the dataset."""
    if catalogue.is_bundled(name):
        return Version(1, content_hash, "", "", "bundled with Knockon")
    if change := log.last_of_figures(name):
        return Version(1, content_hash, change["time"], change["who"], change["action"])
    folder = catalogue.folders()[name]
    written = datetime.fromtimestamp((folder / ABOUT).stat().st_mtime, UTC)
    return Version(1, content_hash, written.isoformat(timespec="seconds"), "", "imported")


def find(name: str, version: str) -> Found:
    """The latest version whose hash starts so."""
    versions = history(name)
    start = version.strip().lower()
    matches = [x for x in versions if _VERSION.fullmatch(start) and x.version.startswith(start)]
    if not matches:
        raise InputError(
            f"'{name}' has no version '{version[:70]}'. It may have been purged. The latest is "
            f"{versions[0].version[:SHOWN_LENGTH]}; the Data page lists all (--versions)."
        )
    if len({match.version for match in matches}) > 1:
        raise InputError(f"Several versions of '{name}' start with '{start}'. Give more of it.")
    return Found(name, matches[0], versions[0])


def kept(name: str) -> list[str]:
    """The hashes of the figures that are kept, each once, the latest first. None if unknown."""
    with suppress(InputError):
        return list(dict.fromkeys(entry.version for entry in history(name)))
    return []


def is_earlier(name: str, version: str) -> bool:
    """Whether it is kept, and its figures are not the latest. What is bundled has only one."""
    with suppress(InputError, KeyError):
        return not catalogue.is_bundled(name) and find(name, version).is_outdated
    return False


def follow(name: str, version: str = "") -> str:
    """The present name of the dataset that a link meant, even if another has since taken its name.

    It is `name` itself where nothing better is known.
    """
    if catalogue.holds(name) and (not version or _has(name, version)):
        return name
    own = [other for other in catalogue.names() if not catalogue.is_bundled(other)]
    # A rename by the first release, or one that was cut short, shows only in the log.
    renamed = [other for other in log.later_names(name) if other in own]
    renamed += [other for other in own if name in _former_names(other)]
    for other in renamed:
        if version and _has(other, version):
            return other
    return name if catalogue.holds(name) or not renamed else renamed[0]


def refuse_former_name(name: str, version: str = "") -> None:
    """A script must not go on under a name that another dataset may take."""
    if not version and catalogue.folder_named(name):
        return
    present_name = follow(name, version)
    if present_name != name:
        meant = f"{present_name}@{version}" if version else present_name
        raise InputError(f"The dataset '{name}' has been renamed. Use '{meant}'.")


def load_version(found: Found) -> Dataset:
    """The figures that were found, even if another version is being stored meanwhile."""
    if not found.is_outdated:
        dataset = catalogue.load_named(found.name)
        if history(found.name)[0].version == found.latest.version:
            return dataset
    try:
        return _earlier(catalogue.folders()[found.name], found.version)
    except (FileNotFoundError, KeyError) as error:
        raise InputError(f"That version of '{found.name}' has just been removed.") from error


def open_dataset(data: str) -> Dataset:
    """By its present name, which may be followed by `@VERSION`."""
    name, at, version = data.partition("@")
    refuse_former_name(name, version)
    return load_version(find(name, version)) if at else catalogue.load_named(name)


def forget() -> None:
    """Drop from this process's memory whatever it has opened."""
    _earlier.cache_clear()
    catalogue.forget()


@functools.lru_cache(maxsize=6)
def _earlier(folder: Path, version: Version) -> Dataset:
    state = state_of(folder, version.number)
    if state is None:
        raise FileNotFoundError(folder)
    return state.load()


def _has(name: str, version: str) -> bool:
    with suppress(InputError):
        return bool(find(name, version))
    return False


def _former_names(name: str) -> tuple[str, ...]:
    with suppress(InputError):
        state = catalogue.open_named(name, "exposures", state_of)
        return state.former_names if state else ()
    return ()
