"""How the uploaded files are to be read: the parameters, the kept choices, and the result."""

import os
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from netcore.analyses import costs
from netcore.analyses.data import filings, importing, remembering
from netcore.analyses.data.importing import MODE
from netcore.analyses.data.updating import SCOPE
from netcore.analyses.question import DATA, Question
from netcore.columns import BY_NAME
from netcore.dataset import Finding
from netcore.errors import InputError, listed
from netcore.hashing import content_hash
from netcore.io import describing
from netcore.io import reading as how
from netcore.io.choices import Chosen, chosen_in, not_overruled, reading_with
from netcore.io.dropped import to_read
from netcore.io.exposures.importer import Imported
from netcore.io.glimpse import Glimpse
from netcore.io.kept import Kept, fitted
from netcore.io.preview import Preview, doubts_in, marked, preview
from netcore.markets.series import VALUES
from netcore.parameters import Text, Texts
from netcore.store import versions
from server import uploads

UPLOAD = Text("upload", "Upload")
NAME = Text("name", "Name", help="Letters, digits and dashes.")
TARGET = Text("target", "Which one")
_KEPT_FROM = Text("kept_from", "Dataset whose choices were taken over")
_TAKEN = Texts("kept", "Choices that were taken over")
MAIN_ROLES = ("lender", "borrower", "amount", "period", "id", "capital")
AS_OF = replace(describing.AS_OF, name="as_of")
ABOUT = (describing.TITLE, describing.UNIT, describing.SOURCE, describing.QUALITY, AS_OF)
_LABELS = {name: column.label for name, column in BY_NAME.items()} | {"id": "Bank or country"}
COLUMNS = {name: Text(f"column_{name}", label) for name, label in _LABELS.items()}
_READING = [p for p in how.Reading.declared() if p != how.COLUMN]
PARAMETERS = (
    UPLOAD,
    describing.KIND,
    VALUES,
    NAME,
    MODE,
    TARGET,
    SCOPE,
    _KEPT_FROM,
    _TAKEN,
    *ABOUT,
    *_READING,
    *COLUMNS.values(),
)
_PACKED = {".xlsx": 5, ".xlsm": 5, ".xlsb": 5, ".ods": 10, ".gz": 5, ".parquet": 5}
"""How many bytes of text one byte of such a file stands for."""


def reading_of(view: Question) -> how.Reading:
    chosen = tuple(f"{role}={view[p]}" for role, p in COLUMNS.items() if view[p])
    files = _files_left_out(view)
    names = tuple(name for name in view[how.LEAVE_OUT] if name not in files)
    return how.Reading.from_values(
        view.values | {how.COLUMN.name: chosen, how.LEAVE_OUT.name: names}
    )


def changes_for(view: Question, reading: how.Reading) -> dict[str, object]:
    """The values of the page that must change for the files to be read in this way."""
    wanted = reading.values()
    del wanted[how.COLUMN.name]
    wanted |= {p.name: reading.mapping.get(role, "") for role, p in COLUMNS.items()}
    wanted[how.LEAVE_OUT.name] = (*_files_left_out(view), *reading.leave_out)
    return {name: value for name, value in wanted.items() if value != view.values[name]}


def adopt(view: Question, reading: how.Reading) -> None:
    view.values.update(changes_for(view, reading))


def mode_of(view: Question) -> str:
    """Updates have a tab of their own."""
    return "update" if view.values["tab"] == "update" else view[MODE]


def target_of(view: Question) -> str:
    """The stored dataset that is to be updated, extended or replaced, if any."""
    if mode_of(view) == "new":
        return ""
    own = importing.targets(view[describing.KIND])
    if view[DATA] in own:
        return view.choose(TARGET, own, view[DATA])
    return view.choose(TARGET, own, own[0] if len(own) == 1 and mode_of(view) == "update" else "")


def kept(view: Question) -> Kept:
    """Puts the target's kept choices into the controls once, so that she can take any back."""
    target = target_of(view)
    stored = remembering.kept_choices(target, mode_of(view))
    made = chosen_in(reading_of(view))
    paths = view.once(_paths)
    fit = view.compute(fitted, stored, (), paths, slow=_is_slow(view)) if stored else Kept()
    mark = f"{target} {len(paths)}" if target else ""  # another file may make more of them fit
    if view[_KEPT_FROM] != mark:
        own = [chosen for chosen in made if "=".join(chosen) not in view[_TAKEN]]
        taken = not_overruled(fit.used, own)
        made = [*own, *taken]
        adopt(view, reading_with(made))
        taken += _take_values(view, target)
        view[_KEPT_FROM] = mark
        view[_TAKEN] = tuple(map("=".join, taken))
    used = tuple(chosen for chosen in made if "=".join(chosen) in view[_TAKEN])
    return Kept(used, tuple(not_overruled(fit.absent, made)))


def previewed(view: Question) -> Preview:
    view.once(kept)
    slow = _is_slow(view) or view[how.RECONSTRUCT] != "none"
    asked = (view[describing.KIND], reading_of(view), view[VALUES], mode_of(view) == "update")
    return view.compute(preview, view.once(_paths), _stamps(view), *asked, slow=slow)


def fingerprint(view: Question) -> str:
    """Changes with the files, with any choice of hers, and with the dataset that they go to."""
    view.once(previewed)  # which settles the kept choices
    history: tuple[versions.Version, ...] = ()
    with suppress(InputError):  # there may be no target, or one that cannot be read
        history = versions.history(target_of(view)) if target_of(view) else ()
    chosen = [view[parameter] for parameter in PARAMETERS]
    files = (view.once(_paths), _stamps(view))
    return content_hash(files, chosen, mode_of(view), view.once(kept), history)


def are_filings(view: Question) -> bool:
    found = view.once(previewed).found
    return isinstance(found, Imported) and filings.has_filings(found.dataset)


def glimpses_for(view: Question, findings: Sequence[Finding]) -> list[Glimpse]:
    """Her cells, with the doubts marked that arise only beside the stored figures."""
    seen = view.once(previewed)
    doubts = doubts_in(findings)
    found = seen.found
    if not seen.glimpses:
        return []
    if not isinstance(found, Imported) or doubts == doubts_in(found.dataset.findings):
        return seen.glimpses
    asked = (reading_of(view), found.tables, found.marks, doubts)
    return view.compute(marked, view.once(_paths), _stamps(view), *asked, slow=_is_slow(view))


def _stats(view: Question) -> dict[Path, os.stat_result]:
    return {file: file.stat() for path in view.once(_paths) for file in uploads.files_under(path)}


def _stamps(view: Question) -> tuple[int, ...]:
    return tuple(n for stat in view.once(_stats).values() for n in (stat.st_size, stat.st_mtime_ns))


def _take_values(view: Question, target: str) -> list[Chosen]:
    """Prices or returns, as was said of the target, unless she has said so herself."""
    was_taken = f"{VALUES.name}={view[VALUES]}" in view[_TAKEN]
    if view[VALUES] != VALUES.default and not was_taken:
        return []
    view[VALUES] = remembering.kept_values(target, mode_of(view))
    return [] if view[VALUES] == VALUES.default else [(VALUES.name, view[VALUES])]


def _files_left_out(view: Question) -> list[str]:
    """On the page, "Leave out" takes the names of files as well as those of nodes."""
    if not view[how.LEAVE_OUT]:
        return []
    return [p.name for p in uploads.files_of(view[UPLOAD]) if p.name in view[how.LEAVE_OUT]]


def _paths(view: Question) -> tuple[Path, ...]:
    dropped = [p for p in uploads.files_of(view[UPLOAD]) if p.name not in view[how.LEAVE_OUT]]
    paths = to_read(dropped)
    if not paths:
        where = (
            f"{listed(p.name for p in dropped)} holds no table and no filing. " if dropped else ""
        )
        raise InputError(f"{where}There is no file to read.")
    return paths


def _is_slow(view: Question) -> bool:
    stats = view.once(_stats)
    size = sum(stat.st_size * _PACKED.get(path.suffix.lower(), 1) for path, stat in stats.items())
    is_archive = any(path.suffix.lower() in (".zip", ".xbr") for path in stats)
    return is_archive or costs.is_slow(costs.reading(size, len(stats)))
