"""Changes to the imports under KNOCKON_HOME. Each is complete or has not happened.

A folder is written in full elsewhere and then renamed into place. The folder that it replaces
waits in `.previous`, where readers still find it, until the new one stands. A dataset that is
already there gains a version in its own folder: see `committing.py`.
"""

import json
import re
import secrets
import shutil
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, replace
from pathlib import Path

from netcore import disk
from netcore.dataset import Dataset
from netcore.errors import InputError, unknown
from netcore.io.choices import Chosen
from netcore.io.folder import Files
from netcore.paths import home_folder
from netcore.store import catalogue, committing, log, traces, versions
from netcore.store.catalogue import PREVIOUS, losses_folder, store_folder
from netcore.store.versions import State, Version

_NAME = re.compile(r"[a-z0-9][a-z0-9_-]{0,59}", re.IGNORECASE | re.ASCII)
_ERASING = {True: ".deleting", False: ".purging"}
"""The file that stands while an erasure is due, by whether it takes the uploads too."""


def suggested_name(text: str) -> str:
    stem = re.sub(r"[^a-z0-9]+", "-", text.lower()).strip("-")[:50] or "my-data"
    taken = {name.casefold() for name in catalogue.folders()}
    name = stem
    number = 1
    while name in taken or disk.is_device(name):
        number += 1
        name = f"{stem}-{number}"
    return name


def check_spelling(name: str, example: str) -> None:
    """A name must be safe as a folder's name on any system."""
    if not _NAME.fullmatch(name):
        raise InputError(
            f"'{name[:70]}' cannot be a name. Use up to 60 letters, digits, dashes and "
            f"underscores, such as {example}."
        )
    if disk.is_device(name):
        raise InputError(f"'{name}' cannot be a name, since Windows keeps it for a device.")


def check_name(name: str, replace: bool = False) -> None:
    """Some file systems ignore letter case, so names may not differ by that alone."""
    check_spelling(name, "banks-2024")
    for other in catalogue.folders():
        if other.casefold() != name.casefold():
            continue
        refusal = f"There is already a dataset named '{other}'. Choose another name"
        if catalogue.is_bundled(other):
            raise InputError(f"{refusal}.")
        if not replace or other != name:
            raise InputError(f"{refusal}, or ask to replace or extend it.")


def save(name: str, files: Files, *, replace: bool = False, who: str = "") -> None:
    """A series or a panel, as whole tables and with no versions."""
    with locked():
        check_name(name, replace)
        action = "replaced" if name in catalogue.folders() else "imported"
        if action == "imported":
            discard(losses_folder(name))  # those of a namesake whose deletion was cut short
        _write(name, files)
        log.record(who, action, name)


def save_dataset(
    dataset: Dataset, choices: Sequence[Chosen] = (), *, replace: bool = False, who: str = ""
) -> None:
    """Under its own name. A replacement is a new version, unless the old one cannot be read."""
    name = dataset.name
    with locked():
        check_name(name, replace)
        action = "replaced" if name in catalogue.folders() else "imported"
        if action == "imported":
            discard(losses_folder(name))  # those of a namesake whose deletion was cut short
        state = _readable_state(name)
        is_new = state is None
        if state is None:
            state = committing.empty_state(_scratch())
            state.folder.mkdir()
        with committing.changing(state.folder):
            committing.commit(committing.with_dataset(state, dataset, choices), action, who)
        if is_new:
            _put_in_place(state.folder, name)
        log.record(who, action, name)


@dataclass(frozen=True)
class Amendment:
    """Whole periods, every row dated, to stand for the stored ones of the same labels.

    The dataset's title, unit, report and the like become those of the whole. `action` goes into
    the log, and so must name no bank and no amount.
    """

    periods: Dataset
    action: str
    choices: Sequence[Chosen]


def amend(name: str, change: Callable[[State], Amendment], who: str = "") -> Version:
    """`change` runs under the lock, so two changes at once both take effect."""
    with locked():
        state = _state(name)
        amendment = change(state)
        with committing.changing(state.folder):
            if any(not part.period for part in state.parts):
                # Figures with no period belong to the stored ones, and must not leak into others.
                state = committing.with_dataset(state, state.load().dated(), state.choices)
            kept = [part for part in state.parts if part.period not in amendment.periods.periods]
            state = committing.with_dataset(state, amendment.periods, amendment.choices, kept)
            version = committing.commit(state, amendment.action, who)
        log.record(who, amendment.action, name)
    return version


def restore(name: str, version: str, who: str = "") -> Version:
    """The figures, title and choices of an earlier version, as a new one."""
    with locked():
        own_folder(name)
        wanted = versions.find(name, version).version
        present = _state(name)
        earlier = versions.state_of(present.folder, wanted.number) or present
        action = f"restored {wanted.version[: versions.SHOWN_LENGTH]}"
        state = replace(earlier, history=present.history, former_names=present.former_names)
        with committing.changing(state.folder):
            restored = committing.commit(state, action, who)
        log.record(who, action, name)
    return restored


@dataclass(frozen=True)
class Erased:
    """How many earlier `versions` and contents of `losses` went, and what is `left` uncleared."""

    versions: int
    losses: int
    left: tuple[str, ...]


def purge(name: str, who: str = "") -> Erased:
    """Drop every version but the present one, of its losses too, and all cached results."""
    with locked():
        state = _state(name)
        with _erasing(with_uploads=False) as left:
            left += committing.drop_earlier(state)
            losses, held = _drop_earlier_losses(name)
            left += held
            log.record(who, "purged of earlier versions", name)
    return Erased(len(state.history) - 1, losses, tuple(left))


def rename(name: str, new_name: str, who: str = "") -> None:
    with locked():
        folder = own_folder(name)
        check_name(new_name)
        # The losses are under both names until the dataset has moved.
        discard(losses_folder(new_name))
        if losses_folder(name).exists():
            shutil.copytree(losses_folder(name), losses_folder(new_name))
        try:
            disk.rename(folder, store_folder() / new_name)
        except OSError:
            _discarded(losses_folder(new_name))
            raise
        _discarded(losses_folder(name))  # or else they go with the next deletion
        log.record(who, f"{log.RENAMED}{new_name}", name)
        if state := _readable_state(new_name):
            state = replace(state, former_names=(*state.former_names, name))
            # It has been renamed, and links can follow it by the log alone.
            with suppress(PermissionError), committing.changing(state.folder):
                committing.commit(state, f"renamed from {name}", who)


def delete(name: str, who: str = "") -> tuple[str, ...]:
    """With all that it has left elsewhere. Returns the places that could not be cleared."""
    with locked():
        folder = own_folder(name)
        with _erasing(with_uploads=True) as left:
            discard(folder)  # its losses go with the erasure
            log.record(who, log.DELETED, name)
    return tuple(left)


@contextmanager
def _erasing(with_uploads: bool) -> Iterator[list[str]]:
    """Afterwards the list holds what is left. After a kill, the next change does the erasing."""
    marker = store_folder() / _ERASING[with_uploads]
    with suppress(OSError):  # a full disk is a reason to delete, and must not prevent it
        marker.touch()
    left: list[str] = []
    yield left
    left += _erase(with_uploads)


def _erase(with_uploads: bool) -> list[str]:
    names = catalogue.folders()
    left = []
    for folder in home_folder().glob("losses/*/"):
        # Those of the deleted dataset, and any that a rename or a deletion left when it was killed.
        if folder.name not in names and not _discarded(folder):
            left.append(str(folder))
    left += _remove_scratch(waiting=True) + traces.erase(with_uploads)
    disk.remove(store_folder() / _ERASING[with_uploads])
    return left


def _drop_earlier_losses(name: str) -> tuple[int, list[str]]:
    """How many contents went, and the files that would not."""
    earlier: list[Path] = []
    for latest in losses_folder(name).glob(f"*/{catalogue.LATEST_LOSSES}"):
        # Where it cannot be told which content is the latest, all of them stay.
        with suppress(ValueError, KeyError, TypeError):
            present = latest.with_name(f"{json.loads(latest.read_bytes())['version']}.json")
            earlier += set(latest.parent.iterdir()) - {latest, present}
    held = disk.remove_all(earlier)
    dropped = sum(path.suffix == ".json" and path not in held for path in earlier)
    return dropped, [str(path) for path in held]


def _state(name: str) -> State:
    folder = own_folder(name)
    catalogue.open_named(name, "exposures", versions.state_of)  # which refuses another kind
    return committing.present_state(folder)


def _readable_state(name: str) -> State | None:
    with suppress(InputError, FileNotFoundError):
        return _state(name)
    return None


@contextmanager
def locked() -> Iterator[None]:
    from filelock import FileLock  # slow to import, and most commands only read

    home_folder().mkdir(mode=0o700, parents=True, exist_ok=True)
    store_folder().mkdir(mode=0o700, exist_ok=True)
    (store_folder() / PREVIOUS).mkdir(exist_ok=True)
    with FileLock(store_folder() / ".lock"):
        try:
            _tidy()
            yield
        except OSError as error:
            raise InputError(
                f"The change could not be stored: {disk.cause(error)} What was stored before is "
                "whole."
            ) from error
        finally:
            with suppress(PermissionError):  # it is left to the next change
                _tidy()


def _tidy() -> None:
    """Finish or undo what an earlier change left, as it does if it was killed."""
    for old in (store_folder() / PREVIOUS).glob("*/"):
        current = store_folder() / old.name
        disk.rename(old, _scratch() if current.exists() else current)
    _remove_scratch()
    for with_uploads, marker in _ERASING.items():
        if (store_folder() / marker).exists():
            _erase(with_uploads)


def _remove_scratch(waiting: bool = False) -> list[str]:
    """Returns what would not go, such as a file that another program holds open."""
    folders = list(store_folder().glob(".scratch-*/"))
    return [str(folder) for folder in folders if not disk.remove_folder(folder, waiting)]


def discard(folder: Path) -> None:
    """Under the lock: it is gone at once, and its files when the lock is given up."""
    if folder.exists():
        disk.rename(folder, _scratch())


def _discarded(folder: Path) -> bool:
    """For when the change has been made, so that a file which is held must not fail it."""
    with suppress(PermissionError):
        discard(folder)
    return not folder.exists()


def _scratch() -> Path:
    return store_folder() / f".scratch-{secrets.token_hex(8)}"


def _write(name: str, files: Files) -> None:
    fresh = _scratch()
    fresh.mkdir()
    for file_name, content in files.items():
        committing.write_whole(fresh / file_name, content)
    _put_in_place(fresh, name)


def _put_in_place(fresh: Path, name: str) -> None:
    target = store_folder() / name
    if target.exists():
        disk.rename(target, store_folder() / PREVIOUS / name)
    disk.rename(fresh, target)


def own_folder(name: str) -> Path:
    """The folder of an import. What is bundled or unknown is refused."""
    folders = catalogue.folders()
    if name not in folders:
        versions.refuse_former_name(name)
        raise unknown("dataset", name, folders)
    if catalogue.is_bundled(name):
        raise InputError(
            f"'{name}' is bundled with Knockon and cannot be changed. Export it, and import the "
            "copy."
        )
    return folders[name]
