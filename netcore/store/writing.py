"""Changes to the imports under KNOCKON_HOME. Each is complete or has not happened.

A folder is written in full elsewhere and then renamed into place. The folder that it replaces
waits in `.previous`, where readers still find it, until the new one stands.
"""

import getpass
import json
import os
import re
import secrets
import shutil
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from datetime import UTC, datetime
from pathlib import Path

import pandas as pd
from filelock import FileLock

from netcore import schema
from netcore.dataset import Dataset, Finding
from netcore.errors import InputError, listed, unknown
from netcore.io import kept
from netcore.io.choices import Chosen
from netcore.io.exposures.quality import check_dataset
from netcore.io.folder import Files, dataset_files, with_choices
from netcore.io.report import Report
from netcore.paths import home_folder
from netcore.periods import UNDATED
from netcore.provenance import least_sure
from netcore.store import catalogue
from netcore.store.catalogue import PREVIOUS, losses_folder, store_folder
from netcore.store.rescaling import in_unit_of

_NAME = re.compile(
    r"(?!(con|prn|aux|nul|com\d|lpt\d)$)[a-z0-9][a-z0-9_-]{0,59}", re.IGNORECASE | re.ASCII
)


def suggested_name(text: str) -> str:
    stem = re.sub(r"[^a-z0-9]+", "-", text.lower()).strip("-")[:50] or "my-data"
    taken = {name.casefold() for name in catalogue.folders()}
    name = stem
    number = 1
    while name in taken:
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
    with locked():
        check_name(name, replace)
        action = "replaced" if name in catalogue.folders() else "imported"
        if action == "imported":
            discard(losses_folder(name))  # those of a namesake whose deletion was cut short
        _write(name, files)
        log(who, action, name)


def update(name: str, change: Callable[[], Files], action: str, who: str = "") -> None:
    """`change` runs under the lock, so two changes at once both take effect."""
    with locked():
        own_folder(name)
        _write(name, change())
        log(who, action, name)


def extend(name: str, more: Dataset, who: str = "", choices: Sequence[Chosen] = ()) -> None:
    def change() -> Files:
        return with_choices(dataset_files(extended(catalogue.load_named(name), more)), choices)

    update(name, change, f"extended by {listed(more.periods, 4)}", who)


def rename(name: str, new_name: str, who: str = "") -> None:
    with locked():
        folder = own_folder(name)
        check_name(new_name)
        # The losses are under both names until the dataset has moved.
        discard(losses_folder(new_name))
        if losses_folder(name).exists():
            shutil.copytree(losses_folder(name), losses_folder(new_name))
        folder.rename(store_folder() / new_name)
        discard(losses_folder(name))
        log(who, f"renamed to {new_name}", name)


def delete(name: str, who: str = "") -> None:
    with locked():
        discard(own_folder(name))
        discard(losses_folder(name))
        log(who, "deleted", name)


def changes() -> pd.DataFrame:
    """Who changed which dataset, the latest first."""
    path = home_folder() / "changes.log"
    lines = path.read_text(encoding="utf-8").splitlines() if path.exists() else []
    rows = []
    for line in reversed(lines):
        with suppress(ValueError):
            rows.append(json.loads(line))
    return pd.DataFrame(rows, columns=["time", "who", "dataset", "action"])


@contextmanager
def locked() -> Iterator[None]:
    home_folder().mkdir(mode=0o700, parents=True, exist_ok=True)
    store_folder().mkdir(mode=0o700, exist_ok=True)
    (store_folder() / PREVIOUS).mkdir(exist_ok=True)
    with FileLock(store_folder() / ".lock"):
        _tidy()
        yield
        _tidy()


def _tidy() -> None:
    """Finish or undo what an earlier change left, as it does if it was killed."""
    for old in (store_folder() / PREVIOUS).iterdir():
        current = store_folder() / old.name
        old.rename(_scratch() if current.exists() else current)
    for scratch in store_folder().glob(".scratch-*"):
        shutil.rmtree(scratch, ignore_errors=True)


def discard(folder: Path) -> None:
    """Under the lock: it is gone at once, and its files when the lock is given up."""
    if folder.exists():
        folder.rename(_scratch())


def _scratch() -> Path:
    return store_folder() / f".scratch-{secrets.token_hex(8)}"


def _write(name: str, files: Files) -> None:
    fresh = _scratch()
    target = store_folder() / name
    fresh.mkdir()
    for file_name, content in files.items():
        with (fresh / file_name).open("wb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
    if target.exists():
        target.rename(store_folder() / PREVIOUS / name)
    fresh.rename(target)


def own_folder(name: str) -> Path:
    """The folder of an import. What is bundled or unknown is refused."""
    folders = catalogue.folders()
    if name not in folders:
        raise unknown("dataset", name, folders)
    if catalogue.is_bundled(name):
        raise InputError(
            f"'{name}' is bundled with Knockon and cannot be changed. Export it, and import the "
            "copy."
        )
    return folders[name]


def signature(who: str) -> dict[str, str]:
    with suppress(KeyError, OSError):
        who = who or getpass.getuser()
    return {"time": datetime.now(UTC).isoformat(timespec="seconds"), "who": who}


def log(who: str, action: str, name: str) -> None:
    with (home_folder() / "changes.log").open("a", encoding="utf-8") as file:
        file.write(json.dumps({**signature(who), "dataset": name, "action": action}) + "\n")


def extended(old: Dataset, new: Dataset) -> Dataset:
    """Both as one dataset, with its quality report worked out again."""
    if UNDATED in (*old.periods, *new.periods):
        raise InputError(
            "To extend a dataset, both it and the new data need periods. Add a period column, or "
            "set “Period” (--period)."
        )
    if both := [period for period in new.periods if period in old.periods]:
        raise InputError(f"'{old.name}' already has {listed(both, 4)}. Nothing was changed.")
    new = in_unit_of(old, new)
    # Figures with no period belong to their own periods, and must not leak into the others.
    first = old.dated()
    second = new.dated()
    exposures = pd.concat([first.exposures, second.exposures])
    nodes = pd.concat([first.nodes, second.nodes])
    if len(exposures) > schema.MOST_EXPOSURES or nodes["id"].nunique() > schema.MOST_NODES:
        raise InputError("Together they pass the limit of 10,000 nodes and 5 million exposures.")
    joined = old.changed(
        exposures=exposures,
        nodes=nodes,
        transfers=pd.concat([first.transfers, second.transfers]),
        source=_both(old.source, new.source),
        quality=least_sure(old.quality, new.quality),
    )
    report = Report()
    earlier = [finding for finding in old.findings if finding.kind != kept.KIND]
    report.findings = [f for f in dict.fromkeys((*earlier, *new.findings)) if not _is_redone(f)]
    if arrivals := sorted(set(new.network(new.periods[0]).ids) - set(old.network().ids)):
        report.add(
            "unmatched ids",
            f"New in {new.periods[0]}: {listed(arrivals, 6)}.",
            "Kept as new nodes.",
            len(arrivals),
        )
    check_dataset(joined, report)
    return joined.changed(findings=tuple(report.findings))


def _is_redone(finding: Finding) -> bool:
    """What is said of capital in the data is worked out again; which measure was read is not."""
    is_of_the_data = finding.message.startswith(("Capital is", "No capital"))
    return finding.kind == "minimum" or (finding.kind.startswith("capital") and is_of_the_data)


def _both(first: str, second: str) -> str:
    return first if second in first else "; ".join(filter(None, [first, second]))
