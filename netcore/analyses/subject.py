"""What a question is about: the values of the parameters, and the data that they name."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from typing import Any, TypeVar, cast

from netcore.analyses import costs
from netcore.analyses.editions import SHOWING_LATEST, VERSION
from netcore.analyses.inputs import LOSSES, LOSSES_VERSION, VERSION_LENGTH, Inputs
from netcore.analyses.sweep import Sweep
from netcore.contagion.losses import Losses
from netcore.contagion.shock import TRIGGER
from netcore.dataset import Dataset
from netcore.errors import InputError, unknown
from netcore.network import ASSUME_CAPITAL, Network
from netcore.parameters import Parameter, Text, Texts
from netcore.progress import Progress, call, silent
from netcore.short_names import short_names
from netcore.store import losses as stored_losses
from netcore.store import own_names, versions

T = TypeVar("T")
DATA = Text("data", "Dataset", "imf-2007")
PERIOD = Text("period", "Period")
LAYER = Text("layer", "Layer")
SHARED = (DATA, PERIOD, LAYER, ASSUME_CAPITAL)
"""These choose the network, so every analysis of one takes them."""


class Subject:
    """The part of a `Question` that checks values, opens data and has work done."""

    version_parameter = VERSION
    """The one that says which version of the dataset is meant."""
    uses_jobs = False
    """Whether slow work is done in a process of its own."""

    def __init__(
        self,
        values: Mapping[str, Any],
        opened: Mapping[str, object] | None = None,
        progress: Progress = silent,
    ) -> None:
        self.values = dict(values)
        self._asked = dict(values)
        self._opened = opened or {}
        self._progress = progress
        self._remembered: dict[object, Any] = {}
        self.shared: dict[str, Any] = {}
        """Results by the hash of all that they rest on, shared with the questions that it asks."""

    def __getitem__(self, parameter: Parameter) -> Any:
        return self.values.get(parameter.name, parameter.default)

    def __setitem__(self, parameter: Parameter, value: object) -> None:
        """Settle a value that depends on the data, so that a control and a link show it."""
        self.values[parameter.name] = value

    @property
    def is_editor(self) -> bool:
        """Whether the asker may change stored data, and see who else has."""
        return True

    def given(self, parameter: Parameter) -> bool:
        """Whether it was asked for at other than its default, whatever was settled since."""
        return self._asked.get(parameter.name, parameter.default) != parameter.default

    def compute(self, function: Callable[..., T], *arguments: object, slow: bool = False) -> T:
        """`function(*arguments)`. The dashboard caches it, and makes it a job if it is `slow`.

        The function must be at the top of a module, and may take `progress`. Unless its work is
        a few passes over the data, `slow` comes from `costs.is_slow`, of an estimate made there.
        """
        return call(function, arguments, self._progress)

    def if_ready(self, function: Callable[..., T], *arguments: object, slow: bool) -> T | None:
        """As `compute`, but a page goes on with None until the job is done."""
        return self.compute(function, *arguments, slow=slow)

    def sweep(self, sweep: Sweep[T]) -> list[T]:
        """Every piece's result. A command uses all cores, and the dashboard a job for each."""
        return sweep.run(self._progress)

    def sweep_if_ready(self, sweep: Sweep[T]) -> list[T] | int:
        """As `sweep`, but until all are done a page goes on with the number that are."""
        return self.sweep(sweep)

    def reject(self, error: InputError, instead: str = "") -> None:
        """A value cannot be used. Only a page goes on, saying what it did `instead`."""
        raise error

    def notify(self, message: str) -> None:
        """Something that only the reader of a link needs to be told."""

    def stored(self, parameter: Text, load: Callable[[str], T]) -> T:
        """The dataset, series or panel that the parameter names."""
        if parameter.name in self._opened:
            return cast(T, self._opened[parameter.name])
        try:
            return load(self[parameter])
        except InputError as error:
            self.reject(error, f"Showing {parameter.default} instead.")
        self.fall_back(parameter)
        return load(parameter.default)

    def fall_back(self, parameter: Text) -> None:
        """Turn to the default data, and forget what was chosen within the other."""
        self[parameter] = parameter.default
        if parameter == DATA:
            self[PERIOD] = self[LAYER] = self[self.version_parameter] = ""

    @cached_property
    def dataset(self) -> Dataset:
        """The latest, unless a version is given, or the name is NAME@VERSION."""
        return self.stored(DATA, self._open)

    def _open(self, data: str) -> Dataset:
        version = self[self.version_parameter]
        if "@" in data or not version:
            return versions.open_dataset(data)
        versions.history(data)  # which refuses an unknown name as such
        try:
            return versions.open_dataset(f"{data}@{version}")
        except InputError as error:
            self.reject(error, SHOWING_LATEST)
        self[self.version_parameter] = ""
        return versions.open_dataset(data)

    @cached_property
    def network(self) -> Network:
        """The `reported` network under her `inputs`."""
        if self.inputs == Inputs():
            return self.reported
        return self.inputs.on(self.reported)

    @cached_property
    def inputs(self) -> Inputs:
        """Her losses and her minimum. An analysis over time lays them on each period."""
        losses = cast(Losses | None, self._opened.get(LOSSES.name))
        return replace(Inputs.from_values(self.values), losses=losses or self._stored_losses())

    def _stored_losses(self) -> Losses | None:
        """By name, and never from a path. The version is filled in, so that a link pins it."""
        name, _, version = self.values.get(LOSSES.name, "").partition("@")
        if not name:
            self[LOSSES_VERSION] = ""
            return None
        version = version or self[LOSSES_VERSION]
        data = self.dataset.name
        try:
            latest = stored_losses.latest(data, name)["version"]
            losses = stored_losses.load(data, name, version or latest, self.dataset.unit)
        except InputError as error:
            # Other losses than those that were asked for would give figures that look right.
            self.reject(error, "The figures are without any scenario losses.")
            self[LOSSES] = self[LOSSES_VERSION] = ""
            return None
        if version and not latest.startswith(version):
            self.notify(
                f"The losses “{name}” have been saved again since this link was made. These are "
                "the figures that its sender saw. Choose the losses again to see the latest."
            )
        self[LOSSES] = name
        self[LOSSES_VERSION] = (version or latest)[:VERSION_LENGTH]
        return losses

    @cached_property
    def reported(self) -> Network:
        """The banks of `whole`, and any outside name that is a trigger.

        Leaving the others out here keeps them out of every count, rank and rate.
        """
        whole = self.whole
        named = []
        for trigger in self[TRIGGER] if whole.is_outside.any() else ():
            with suppress(InputError):  # `nodes` rejects it, if the analysis takes a trigger
                named.append(whole.position(trigger))
        outside = [whole.ids[position] for position in named if whole.is_outside[position]]
        return self.banks_and(outside)

    @property
    def _is_plain(self) -> bool:
        """As `inputs` has it, which cannot be asked before the network is known."""
        return Inputs.from_values(self.values).plain

    def banks_and(self, outside: Sequence[str]) -> Network:
        return Inputs(plain=self._is_plain).banks_of(self.whole, outside)

    @cached_property
    def modelled(self) -> Network:
        """`whole`, with only those outside names that the chosen model takes for such."""
        return self.whole.plain() if self._is_plain else self.whole

    @cached_property
    def whole(self) -> Network:
        """The chosen period and layer, outside names too, with any capital that is assumed."""
        dataset = self.dataset
        for parameter in (PERIOD, LAYER):
            try:
                dataset.network(self[PERIOD], self[LAYER] if parameter == LAYER else None)
            except InputError as error:
                self.reject(error)
                self[parameter] = ""
        network = dataset.network(self[PERIOD], self[LAYER])
        self[PERIOD] = network.period
        self[LAYER] = network.provenance.layer
        if self[ASSUME_CAPITAL]:
            return self.compute(Network.assume_capital, network, self[ASSUME_CAPITAL])
        return network

    @cached_property
    def short_names(self) -> Mapping[str, str]:
        """What a picture calls each bank of any period, by id. No two are alike."""
        latest = self.dataset.labels
        # The dataset's hash is known, so the cache has only these few to look through.
        earlier = {
            node: name for node, name in self.whole.labels.items() if latest.get(node) != name
        }
        own = own_names.read(self.dataset)
        slow = costs.is_slow(costs.shortening(latest.values()))
        return self.compute(_short_names, self.dataset, earlier, own, slow=slow)

    def was_handed(self, parameter: Parameter) -> bool:
        """Whether its data came already opened, as those of a file do."""
        return parameter.name in self._opened

    def choose(self, parameter: Parameter, allowed: Sequence[str], default: str) -> str:
        """The value as the data spell it, or `default` if none was given."""
        wanted = self[parameter]
        matches = [item for item in allowed if item.casefold() == wanted.casefold()]
        if wanted and not matches:
            self.reject(unknown(parameter.label.lower(), wanted, allowed))
        self[parameter] = wanted if wanted in matches else next(iter(matches), default)
        return self[parameter]

    def nodes(self, parameter: Parameter, among: Network | None = None) -> tuple[str, ...]:
        """The ids of the nodes that the parameter names, by id or by name. By default, banks."""
        network = self.network if among is None else among
        several = isinstance(parameter, Texts)
        wanted: Iterable[str] = self[parameter] if several else filter(None, [self[parameter]])
        found = []
        for node in wanted:
            try:
                found.append(network.ids[network.position(node)])
            except InputError as error:
                self.reject(error)
        ids = tuple(dict.fromkeys(found))
        self[parameter] = ids if several else "".join(ids)
        return ids


def _short_names(
    dataset: Dataset, earlier: Mapping[str, str], own: Mapping[str, str]
) -> dict[str, str]:
    return short_names({**dataset.labels, **earlier}, own)
