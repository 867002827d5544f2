"""What one request asks to see: the URL's values, checked, and the data that they name."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, TypeVar
from urllib.parse import urlencode

import pandas as pd
from dash import get_relative_path

from netcore.dataset import Dataset
from netcore.errors import InputError, unknown
from netcore.network import ASSUME_CAPITAL, Network
from netcore.parameters import Parameter, Text, Texts
from netcore.provenance import Provenance
from netcore.store.catalogue import load_named
from server.cache import cached
from server.jobs import result_of

T = TypeVar("T")
DATA = Text("data", "Dataset", "imf-2007")
PERIOD = Text("period", "Period")
LAYER = Text("layer", "Layer")
VERSION = Text("version", "Version of the data")
SHARED = (DATA, PERIOD, LAYER, ASSUME_CAPITAL)
"""These follow the reader from page to page."""
VERSION_LENGTH = 10


@dataclass(frozen=True)
class Download:
    """A table in full, built only if somebody asks for the file."""

    title: str
    rows: Callable[[], pd.DataFrame]
    labels: Mapping[str, str]
    provenance: Provenance | None


class View:
    """`view[PARAMETER]` is its value. A junk value falls back to the default, with a notice."""

    def __init__(self, parameters: Iterable[Parameter], query: Mapping[str, Any]) -> None:
        self.parameters = {parameter.name: parameter for parameter in parameters}
        self.notices: list[str] = []
        self.downloads: dict[str, Download] = {}
        self.waiting = False
        self.provenance: Provenance | None = None
        """What the figures rest on. A page sets it to its result's, which adds the assumptions."""
        self.values = {name: self._read(p, query.get(name)) for name, p in self.parameters.items()}
        self._remembered: dict[Callable[..., Any], Any] = {}

    def __getitem__(self, parameter: Parameter) -> Any:
        return self.values[parameter.name]

    def __setitem__(self, parameter: Parameter, value: Any) -> None:
        """Settle a value that depends on the data, so that the control and the URL show it."""
        self.values[parameter.name] = value

    def notify(self, message: str) -> None:
        if message not in self.notices:
            self.notices.append(message)

    @cached_property
    def dataset(self) -> Dataset:
        try:
            return load_named(self[DATA])
        except InputError as error:
            self.notify(f"{error} Showing {DATA.default} instead.")
            for parameter in (DATA, PERIOD, LAYER, VERSION):
                self[parameter] = parameter.default
            return load_named(DATA.default)

    def stored(self, parameter: Text, load: Callable[[str], T]) -> T:
        """The series or the panel that the parameter names, or else the default one."""
        try:
            return load(self[parameter])
        except InputError as error:
            self.notify(f"{error} Showing {parameter.default} instead.")
            self[parameter], self[VERSION] = parameter.default, ""
            return load(parameter.default)

    @cached_property
    def network(self) -> Network:
        dataset = self.dataset
        period = self.choose(PERIOD, dataset.periods, dataset.periods[-1])
        network = dataset.network(period, self.choose(LAYER, dataset.layers, ""))
        if self[ASSUME_CAPITAL]:
            return cached(Network.assume_capital, network, self[ASSUME_CAPITAL])
        return network

    def rests_on(self, provenance: Provenance) -> None:
        """Record what the page shows, and say so if the link was made from other data."""
        self.provenance, version = provenance, provenance.version[:VERSION_LENGTH]
        if self[VERSION] not in ("", version):
            self.notify(
                "The data has changed since this link was made, so the figures may differ "
                "from those that its sender saw."
            )
        self[VERSION] = version

    def choose(self, parameter: Parameter, allowed: Sequence[str], default: str) -> str:
        """The value if the data allows it; otherwise the default, with a notice."""
        wanted = self[parameter]
        matches = [item for item in allowed if item.casefold() == wanted.casefold()]
        if wanted and not matches:
            self.notify(str(unknown(parameter.label.lower(), wanted, allowed)))
        self[parameter] = wanted if wanted in matches else next(iter(matches), default)
        return self[parameter]

    def nodes(self, parameter: Parameter) -> tuple[str, ...]:
        """The ids that the parameter names, less any that the network lacks."""
        several, found = isinstance(parameter, Texts), []
        for node in self[parameter] if several else filter(None, [self[parameter]]):
            try:
                found.append(self.network.ids[self.network.position(node)])
            except InputError as error:
                self.notify(str(error))
        ids = tuple(dict.fromkeys(found))
        self[parameter] = ids if several else "".join(ids)
        return ids

    def once(self, function: Callable[["View"], T]) -> T:
        """`function(view)`, shared by every part of the page that needs it."""
        if function not in self._remembered:
            self._remembered[function] = function(self)
        return self._remembered[function]

    def state(self, always: Iterable[Parameter] = ()) -> dict[str, str | list[str]]:
        """The words of the URL: those that differ from their defaults, and `always`."""
        kept = {parameter.name for parameter in always}
        return {
            name: parameter.text(self.values[name])
            for name, parameter in self.parameters.items()
            if self.values[name] != parameter.default
            or (name in kept and parameter.text(self[parameter]))
        }

    def link(self, path: str, **words: Any) -> str:
        """The address of another page, on the same data unless `words` say otherwise."""
        shared = {p.name: p.text(self[p]) for p in SHARED}
        return address(path, shared | words)

    def _read(self, parameter: Parameter, text: Any) -> Any:
        if isinstance(text, list) and not isinstance(parameter, Texts):
            text = text[-1] if text else None
        if text is None or text == "":
            return parameter.default
        try:
            return parameter.parse(text)
        except InputError as error:
            default = parameter.text(parameter.default)
            self.notify(f"{error} " + (f"Using {default}." if default else "It was ignored."))
            return parameter.default


def address(path: str, words: Mapping[str, Any]) -> str:
    given = {name: _word(value) for name, value in words.items() if value not in (None, "")}
    query = urlencode(given, doseq=True, safe=":")
    return get_relative_path(path) + (f"?{query}" if query else "")


def _word(value: Any) -> Any:
    if isinstance(value, bool):
        return "on" if value else "off"
    return repr(value).removesuffix(".0") if type(value) is float else value


def is_large(network: Network) -> bool:
    """Whether work on all pairs of its nodes may take over a second, and so needs a job."""
    return len(network) > 600 or network.claims.nnz > 40_000


def compute(function: Callable[..., T], *arguments: Any, slow: bool = False) -> T:
    """A cached result. If `slow`, it comes from a background job, and the page waits for it."""
    return result_of(function, *arguments) if slow else cached(function, *arguments)
