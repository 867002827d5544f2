"""Checking and storing an upload, as jobs where the data are large."""

import secrets
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from components.view import View
from netcore.analyses import costs
from netcore.analyses.data import importing
from netcore.analyses.data.about import ABOUT_DATASET
from netcore.analyses.question import Question
from netcore.errors import InputError, KnockonError
from netcore.parameters import Text
from netcore.progress import Progress, silent
from pages.data import choices
from server import uploads
from server.access import can_edit
from server.jobs import Unfinished, result_of

T = TypeVar("T")
STORING = Text("storing", "Upload that is being stored")


@dataclass(frozen=True)
class Outcome:
    """What to tell her, and the values with which the page goes on."""

    sentence: str
    values: Mapping[str, Any]


@dataclass(frozen=True)
class _Work(Generic[T]):
    """Known to the cache by `key` alone. The hash of a dataset would leave out its findings."""

    key: str
    do: Callable[[], T]

    @property
    def content_hash(self) -> str:
        return self.key


def _done(work: _Work[T], progress: Progress = silent) -> T:
    progress(0, "Checking the files against the stored figures")
    return work.do()


def once_for_upload(view: Question, what: str, do: Callable[[], T], seconds: float = 0) -> T:
    """`do()`, kept for as long as the files, her choices and the stored dataset stay the same."""
    work = _Work(f"{what} {choices.fingerprint(view)}", do)
    return view.compute(_done, work, slow=costs.is_slow(seconds))


def store(view: View, do: Callable[[], Outcome], seconds: float) -> None:
    """Only this action hands the work over. An address can merely ask how it went."""
    batch = view[choices.UPLOAD]
    if not costs.is_slow(seconds):
        _go_on(view, _store(_Work(batch, do), batch))
        return
    view[STORING] = f"{batch}-{secrets.token_hex(8)}"
    with suppress(Unfinished):
        _outcome(view, do)


def follow(view: View) -> None:
    """Raises while the job is under way, and then turns the page to what it stored."""
    if not (view[STORING] and can_edit()):
        view[STORING] = ""
        return
    try:
        _go_on(view, _outcome(view, _forgotten))
        # Her notice lasts for one drawing, which must be the one that shows the dataset.
        if view.values["tab"] == "about":
            view.answer(ABOUT_DATASET)
    except Unfinished as job:
        if not job.stopped:
            raise
        if view[choices.UPLOAD]:
            view.notify(importing.INTERRUPTED)
    except KnockonError as error:
        view.notify(str(error))
    view[STORING] = ""


def _outcome(view: View, do: Callable[[], Outcome]) -> Outcome:
    batch, _, _ = view[STORING].partition("-")
    return result_of(_store, _Work(view[STORING], do), batch, keep=True)


def _store(work: _Work[Outcome], batch: str, progress: Progress = silent) -> Outcome:
    """The upload goes even if she has closed the page meanwhile."""
    progress(0, "Storing")
    stored = work.do()
    with suppress(InputError):
        uploads.discard(batch)
    return stored


def _forgotten() -> Outcome:
    raise InputError(importing.INTERRUPTED)


def _go_on(view: View, stored: Outcome) -> None:
    view.notify(stored.sentence)
    view.values.update(stored.values)
    view.move_to_latest()
