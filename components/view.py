"""What one request asks to see: a question in the words of a URL."""

from collections.abc import Callable, Iterable, Mapping
from typing import Any, TypeVar
from urllib.parse import urlencode

from dash import get_relative_path

from components import sweeps
from netcore.analyses import costs, editions
from netcore.analyses.editions import DATA_VERSION, VERSION
from netcore.analyses.inputs import VERSION_LENGTH
from netcore.analyses.question import DATA, SHARED, Question
from netcore.analyses.sweep import Sweep
from netcore.errors import InputError
from netcore.parameters import Choice, Parameter, Text, Texts
from netcore.provenance import Provenance
from netcore.store import versions
from server.access import can_edit
from server.cache import cached
from server.jobs import Unfinished, filling_in, result_of

T = TypeVar("T")


class View(Question):
    """A question whose work is cached, and whose junk values fall back, with a notice.

    A file cannot carry that notice, so the view behind a download is `strict`, and refuses.
    """

    def __init__(
        self, parameters: Iterable[Parameter], query: Mapping[str, Any], strict: bool = False
    ) -> None:
        self.parameters = {parameter.name: parameter for parameter in parameters}
        self.notices: list[str] = []
        self.waiting = False
        self.provenance: Provenance | None = None
        """What the figures rest on: the data's, until an answer adds its assumptions."""
        self.inputs_line = ""
        """Which of her inputs the answer in sight applies, and which it ignores."""
        self.uses_jobs = True
        self.sent: Mapping[str, object] = {}
        """What came with an action, being too long for a URL, such as the cells of a grid."""
        self._strict = strict
        super().__init__(
            {p.name: self._read(p, query.get(p.name)) for p in self.parameters.values()}
        )
        if DATA_VERSION.name in self.parameters:
            self.version_parameter = DATA_VERSION
        self._renamed = ""
        self._follow_link()

    def _follow_link(self) -> None:
        """A link may say NAME@VERSION, and may use a name that the dataset no longer has."""
        name, _, version = self[DATA].partition("@")
        self[self.version_parameter] = version or self[self.version_parameter]
        self[DATA] = versions.follow(name, self[self.version_parameter])
        if self[DATA] == name:
            return
        self._renamed = editions.renamed(name, self[DATA])
        self.notify(self._renamed)

    @property
    def newer_data(self) -> str:
        """The notice that the dataset is not the latest version. Empty if it is."""
        if not self[self.version_parameter]:
            return ""
        dataset = self.__dict__.get("dataset")  # a page may have had no need to open it
        return editions.newer_data(dataset) if dataset else ""

    @property
    def notes_on_data(self) -> list[str]:
        """What a file made from this view must say of its dataset."""
        return [note for note in (self.newer_data, self._renamed) if note]

    @property
    def pins(self) -> list[str]:
        """The URL parameters that hold the view to a version."""
        return sorted({VERSION.name, self.version_parameter.name})

    def move_to_latest(self) -> None:
        self.values.update(dict.fromkeys(self.pins, ""))
        for name in ("dataset", "whole", "reported"):
            self.__dict__.pop(name, None)
        self.forget()

    def data_for_links(self) -> str:
        """A reader of an earlier version stays on it. One of the latest stays on the latest."""
        version = self[self.version_parameter]
        pinned = f"{self[DATA]}@{version}"
        if pinned not in self._remembered:  # a page has many links, and each would read the store
            is_earlier = version and versions.is_earlier(self[DATA], version)
            self._remembered[pinned] = pinned if is_earlier else self[DATA]
        return str(self._remembered[pinned])

    @property
    def is_editor(self) -> bool:
        return can_edit()

    @property
    def tabs(self) -> Mapping[str, str]:
        """The labels of the page's tabs, by name."""
        tab = self.parameters.get("tab")
        return tab.options if isinstance(tab, Choice) else {}

    def compute(self, function: Callable[..., T], *arguments: object, slow: bool = False) -> T:
        """A cached result. If `slow`, it comes from a job, and the page waits for it."""
        if slow and self.uses_jobs:
            return result_of(function, *arguments)
        return cached(function, *arguments)

    def if_ready(self, function: Callable[..., T], *arguments: object, slow: bool) -> T | None:
        """A file cannot be filled in later, so a download takes no part for the whole."""
        try:
            with filling_in(not self._strict):
                return self.compute(function, *arguments, slow=slow)
        except Unfinished as job:
            self._go_on_without(job)
            return None

    def sweep(self, sweep: Sweep[T], filling: bool = False) -> list[T]:
        if costs.is_slow(sweep.seconds) and self.uses_jobs:
            return sweeps.swept(sweep, filling)
        return sweeps.at_once(sweep)

    def sweep_if_ready(self, sweep: Sweep[T]) -> list[T] | int:
        try:
            return self.sweep(sweep, filling=not self._strict)
        except sweeps.PartlyDone as jobs:
            self._go_on_without(jobs)
            return jobs.finished

    def _go_on_without(self, job: Unfinished) -> None:
        if self._strict:
            raise job
        if job.stopped:
            self.notify(f"Part of this page is missing. {job.stopped}")
        self.waiting |= not job.stopped

    def reject(self, error: InputError, instead: str = "") -> None:
        if self._strict:
            raise error
        self.notify(f"{error} {instead}".strip())

    def fall_back(self, parameter: Text) -> None:
        super().fall_back(parameter)
        self[VERSION] = ""

    def notify(self, message: str) -> None:
        if message not in self.notices:
            self.notices.append(message)

    def rests_on(self, provenance: Provenance) -> None:
        """Record what the page shows, and say so if the link was made from other data."""
        self.provenance = provenance
        version = provenance.version[:VERSION_LENGTH]
        # Series and panels keep no earlier versions, so a link to one can only be checked.
        if self.version_parameter is DATA_VERSION and self[VERSION] not in ("", version):
            self.notify(
                "The data has changed since this link was made, so the figures may differ "
                "from those that its sender saw."
            )
        self[VERSION] = version
        if self.version_parameter is DATA_VERSION and "dataset" in self.__dict__:
            self[DATA_VERSION] = self.dataset.content_hash[:VERSION_LENGTH]

    def state(self, always: Iterable[Parameter] = ()) -> dict[str, str | list[str]]:
        """The words of the URL: those that differ from their defaults, and `always`."""
        kept = {parameter.name for parameter in always}
        words = {}
        for name, parameter in self.parameters.items():
            text = parameter.text(self[parameter])
            if self[parameter] != parameter.default or (name in kept and text):
                words[name] = text
        return words

    def link(self, path: str, **words: object) -> str:
        """The address of another page, on the same data unless `words` say otherwise."""
        shared = {p.name: p.text(self[p]) for p in SHARED}
        if VERSION.name not in words:
            shared[DATA.name] = self.data_for_links()
        return address(path, shared | words)

    def _read(self, parameter: Parameter, text: object) -> object:
        if isinstance(text, list) and not isinstance(parameter, Texts):
            text = text[-1] if text else None
        if text is None or text == "":
            return parameter.default
        try:
            return parameter.parse(text)
        except InputError as error:
            default = parameter.text(parameter.default)
            self.reject(error, f"Using {default}." if default else "It was ignored.")
            return parameter.default


def address(path: str, words: Mapping[str, object]) -> str:
    given = {name: _word(value) for name, value in words.items() if value not in (None, "")}
    query = urlencode(given, doseq=True, safe=":@")
    return get_relative_path(path) + (f"?{query}" if query else "")


def _word(value: object) -> object:
    if isinstance(value, bool):
        return "on" if value else "off"
    return repr(value).removesuffix(".0") if type(value) is float else value
