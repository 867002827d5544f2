"""A supervisor's losses, stored by name for a dataset.

Each name has a folder, with a file for every content that it has had and one that says which is
the latest. Nothing is overwritten but that one, so a link can pin the losses that it showed.
"""

import json
import math
from dataclasses import replace
from pathlib import Path
from typing import Any

from netcore import disk
from netcore.contagion.losses import BASES, Losses
from netcore.errors import InputError, unknown
from netcore.io.folder import read_about
from netcore.store import catalogue, committing, log, writing
from netcore.store.rescaling import factor_between

FORMAT = 1
_LATEST = catalogue.LATEST_LOSSES


def names(dataset_name: str) -> list[str]:
    """None for a dataset that is not stored."""
    if not catalogue.folder_named(dataset_name):
        return []
    folder = catalogue.losses_folder(dataset_name)
    return sorted((path.parent.name for path in folder.glob(f"*/{_LATEST}")), key=str.casefold)


def latest(dataset_name: str, name: str) -> dict[str, str]:
    """The `version` that the name now stands for, with the `time` of saving and `who` saved it."""
    record = _read(_folder(dataset_name, name) / _LATEST)
    return {key: str(record.get(key, "")) for key in ("version", "time", "who")}


def earlier(dataset_name: str, name: str) -> list[str]:
    """The other versions that the name has stood for, the latest first."""
    present = (_LATEST, f"{latest(dataset_name, name)['version']}.json")
    paths = [x for x in _folder(dataset_name, name).glob("*.json") if x.name not in present]
    return [path.stem for path in sorted(paths, key=lambda path: -path.stat().st_mtime_ns)]


def load(dataset_name: str, name: str, version: str = "", unit: str | None = None) -> Losses:
    """The latest, or those whose version starts so, in `unit` or else the dataset's present one."""
    folder = _folder(dataset_name, name)
    unit = _unit_of(dataset_name) if unit is None else unit
    version = version or latest(dataset_name, name)["version"]
    paths = sorted(path for path in folder.glob("*.json") if path.name != _LATEST)
    matching = [path for path in paths if path.stem.startswith(version)]
    if len(matching) == 1:
        return _losses_in(matching[0], dataset_name, unit)
    if not matching:
        # After a change of the dataset's unit, the amounts have a version that no file has.
        for path in paths:
            losses = _losses_in(path, dataset_name, unit)
            if losses.version.startswith(version):
                return losses
    raise InputError(f"The losses '{name}' have no version '{version[:20]}'.")


def check_name(dataset_name: str, name: str) -> None:
    """Some file systems ignore letter case, so names may not differ by that alone."""
    if dataset_name not in catalogue.names():
        raise unknown("dataset", dataset_name, catalogue.names())
    writing.check_spelling(name, "adverse-2026")
    for other in names(dataset_name):
        if other != name and other.casefold() == name.casefold():
            raise InputError(f"There are already losses named '{other}'. Use that name or another.")


def save(dataset_name: str, losses: Losses, who: str = "", unit: str | None = None) -> None:
    """What the name stood for before can still be loaded by its version.

    Amounts are in `unit`, or else in the dataset's present one.
    """
    values = {node: float(loss) for node, loss in losses.values.items()}
    if losses.basis not in BASES:
        raise unknown("basis of losses", losses.basis, BASES)
    for node, loss in values.items():
        if not math.isfinite(loss):
            raise InputError(f"The loss of {node} is not a number.")
    with writing.locked():
        check_name(dataset_name, losses.name)
        folder = catalogue.losses_folder(dataset_name) / losses.name
        folder.parent.parent.mkdir(mode=0o700, exist_ok=True)
        folder.mkdir(parents=True, exist_ok=True)
        unit = _unit_of(dataset_name) if unit is None else unit
        content = {"basis": losses.basis, "unit": unit, "values": values}
        _write(folder / f"{losses.version}.json", content)
        _write(
            folder / _LATEST, {"version": losses.version, "time": log.now(), "who": log.user(who)}
        )
        # Their name may be that of a bank, and the log outlives the dataset.
        log.record(who, "saved losses", dataset_name)


def delete(dataset_name: str, name: str, who: str = "") -> None:
    """With every earlier content."""
    with writing.locked():
        writing.discard(_folder(dataset_name, name))
        log.record(who, "deleted losses", dataset_name)


def _folder(dataset_name: str, name: str) -> Path:
    """Only a listed name becomes a path, so a URL may choose it."""
    stored = names(dataset_name)
    if name not in stored:
        raise unknown("losses", name, stored)
    return catalogue.losses_folder(dataset_name) / name


def _unit_of(dataset_name: str) -> str:
    return read_about(catalogue.folders()[dataset_name]).get("unit", "")


def _losses_in(path: Path, dataset_name: str, unit: str) -> Losses:
    record = _read(path)
    try:
        values = {node: float(loss) for node, loss in record["values"].items()}
        losses = Losses(path.parent.name, values, record["basis"])
        saved_in = str(record["unit"])
    except (KeyError, TypeError, ValueError, AttributeError) as error:
        raise _damaged(path) from error
    if losses.version != path.stem:
        raise _damaged(path)
    return _in_unit(losses, saved_in, dataset_name, unit)


def _in_unit(losses: Losses, saved_in: str, dataset_name: str, unit: str) -> Losses:
    if losses.basis != "amount" or not saved_in or not unit or saved_in == unit:
        return losses
    factor = factor_between(saved_in, unit)
    if factor is None and unit != _unit_of(dataset_name):
        raise InputError(
            f"The losses '{losses.name}' are in {saved_in}, but this version of {dataset_name} "
            f"is in {unit}."
        )
    if factor is None:
        raise InputError(
            f"The losses '{losses.name}' are in {saved_in}, but {dataset_name} is now in {unit}. "
            f"Save them again in {unit}."
        )
    return replace(losses, values={node: loss * factor for node, loss in losses.values.items()})


def _read(path: Path) -> dict[str, Any]:
    try:
        record = json.loads(disk.read(path))
        is_later = record["format"] > FORMAT
    except (FileNotFoundError, ValueError, KeyError, TypeError) as error:
        raise _damaged(path) from error
    if is_later:
        raise InputError(
            f"The losses '{path.parent.name}' were saved by a later Knockon. Upgrade this one."
        )
    return dict(record)


def _damaged(path: Path) -> InputError:
    return InputError(f"The stored losses '{path.parent.name}' are damaged. Save them again.")


def _write(path: Path, record: dict[str, Any]) -> None:
    committing.write_whole(path, json.dumps({"format": FORMAT, **record}).encode())
