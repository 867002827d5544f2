"""Making a new version of one dataset's folder, so that a kill at any step loses nothing.

New parts and a copy of the present `dataset.toml` are written first, and nothing reads them yet.
Replacing `dataset.toml` is then the one step that makes the version. The caller holds the lock.
"""

import hashlib
import os
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from dataclasses import asdict, replace
from pathlib import Path

import numpy as np

from netcore import disk
from netcore.columns import TABLES
from netcore.dataset import Dataset
from netcore.errors import InputError
from netcore.hashing import content_hash
from netcore.io import parts as part_files
from netcore.io.choices import Chosen
from netcore.io.folder import ABOUT, WITH_PARTS, about_file, about_of, choices_in, read_folder
from netcore.io.parts import PARTS, Part
from netcore.store import log
from netcore.store.versions import EARLIER, State, Version, first_version, state_of

UNFINISHED = ".unfinished"
"""While this file is in a folder, the folder may hold files that no version uses."""


def write_whole(path: Path, content: bytes) -> None:
    """Under its name there is all of it, or what was there before."""
    partial = path.with_name(f".{path.name}.partial")
    with partial.open("wb") as file:
        file.write(content)
        file.flush()
        os.fsync(file.fileno())
    disk.replace(partial, path)


def empty_state(folder: Path) -> State:
    return State(folder, {}, (), (), ())


def present_state(folder: Path) -> State:
    """A folder in format 1 first becomes one in format 2, with the same figures and hash."""
    if state := state_of(folder):
        return state
    dataset = read_folder(folder)
    with changing(folder):
        state = with_dataset(empty_state(folder), dataset, choices_in(folder))
        _publish(replace(state, history=(first_version(folder.name, dataset.content_hash),)))
        held = sweep(folder)
    if held:
        (folder / UNFINISHED).touch()
    return present_state(folder)


@contextmanager
def changing(folder: Path) -> Iterator[None]:
    """Clears away the files of a change that failed or was killed."""
    marker = folder / UNFINISHED
    held = sweep(folder) if marker.exists() else []
    marker.touch()
    try:
        yield
    except BaseException:
        with suppress(OSError, InputError):
            sweep(folder)
        raise
    if not held:
        disk.remove(marker)


def with_dataset(
    state: State, dataset: Dataset, choices: Sequence[Chosen], kept: Sequence[Part] = ()
) -> State:
    """Stores those parts of the dataset that are new. With `kept`, they are the next version's."""
    parts = part_files.split(dataset)
    _write_parts(state.folder, parts)
    return replace(state, about=about_of(dataset), choices=tuple(choices), parts=(*kept, *parts))


def commit(state: State, action: str, who: str) -> Version:
    """Make it the present version. Its `history` is that of the version which it follows."""
    number = state.history[-1].number if state.history else 0
    version = Version(number + 1, _content_hash(state), log.now(), log.user(who), action)
    if number:
        (state.folder / EARLIER).mkdir(exist_ok=True)
        write_whole(state.folder / EARLIER / f"{number}.toml", (state.folder / ABOUT).read_bytes())
    _publish(replace(state, history=(*state.history, version)))
    return version


def drop_earlier(state: State) -> list[str]:
    """Returns the files that would not go."""
    (state.folder / UNFINISHED).touch()
    _publish(replace(state, history=state.history[-1:]))
    return sweep(state.folder)


def sweep(folder: Path) -> list[str]:
    """Remove whatever no version uses, which includes the whole tables of format 1.

    Returns the files that another program holds. They go with a later change.
    """
    present = state_of(folder)
    numbers = [version.number for version in present.history] if present else []
    states = filter(None, (state_of(folder, number) for number in numbers))
    used = {Path(part.file).stem for state in states for part in state.parts}
    earlier = set(map(str, numbers[:-1]))
    unused = [path for path in folder.glob(f"{PARTS}/*") if path.name.split(".")[0] not in used]
    unused += [path for path in folder.glob(f"{EARLIER}/*") if path.stem not in earlier]
    unused += folder.glob(".*.partial")
    if present:
        unused += [folder / f"{table}.csv" for table in TABLES]
    held = disk.remove_all(unused)
    if not held:
        disk.remove(folder / UNFINISHED)
    return [str(path) for path in held]


def _write_parts(folder: Path, parts: Mapping[Part, bytes]) -> None:
    (folder / PARTS).mkdir(exist_ok=True)
    for part, content in parts.items():
        path = folder / PARTS / part.file
        if not path.exists() or disk.read(path) != content:  # importing again mends a changed file
            write_whole(path, content)


def _publish(state: State) -> None:
    more = {
        "format": WITH_PARTS,
        "former_names": state.former_names,
        "history": [asdict(version) for version in state.history],
        PARTS: [asdict(part) for part in state.parts],
    }
    for folder in (state.folder / PARTS, state.folder / EARLIER):
        _flush(folder)
    write_whole(state.folder / ABOUT, about_file(state.about, state.choices, more))
    _flush(state.folder)


def _flush(folder: Path) -> None:
    """So that new names outlast a power cut too. Windows cannot open a folder, and needs none."""
    with suppress(OSError):
        handle = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(handle)
        finally:
            os.close(handle)


def _content_hash(state: State) -> str:
    """`Dataset.content_hash`, from the hashes of rows that are kept beside each part."""
    rows: list[object] = []
    for table in TABLES:
        parts = [part for part in state.parts if part.table == table]
        later = sorted({column for part in parts for column in part.later})
        each = [_row_hashes(state.folder, part, later) for part in parts]
        hashes = np.sort(np.concatenate([np.empty(0, dtype=np.uint64), *each]))
        rows.append((hashes, later) if later else hashes)
    return content_hash(rows, state.about.get("unit", ""), state.about.get("quality", "observed"))


def _row_hashes(folder: Path, part: Part, later: list[str]) -> np.ndarray:
    columns = hashlib.sha256(" ".join(later).encode()).hexdigest()[:6]
    path = folder / PARTS / f"{Path(part.file).stem}.{columns}.npy"
    if not path.exists():
        write_whole(path, part_files.row_hashes(folder, part, later))
    return np.load(path)
