"""What a saved scenario holds: all that decides its figures, but for the period."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from netcore.analyses.inputs import INPUTS, LOSSES, LOSSES_VERSION
from netcore.analyses.question import LAYER
from netcore.analyses.stress import runs as stress
from netcore.contagion.shock import BIAS, TRIGGER, Shock, halves
from netcore.errors import InputError
from netcore.network import ASSUME_CAPITAL
from netcore.parameters import Parameter
from netcore.policy.remedy import GUARANTEE, STRENGTHEN, Remedy

CASCADE = "cascade"
MODELS = {CASCADE: "Cascade", **stress.MODEL.options}
"""Each model's word, and its label."""
OF_BANKS = (TRIGGER, STRENGTHEN, GUARANTEE)
"""The parameters whose values are ids."""
Words = Mapping[str, str | list[str]]


def parameters_of_model(model: str) -> tuple[Parameter, ...]:
    """All that can change its figures in a given period. Only the cascade takes remedies."""
    common = (LAYER, ASSUME_CAPITAL, TRIGGER, *INPUTS)
    if model == CASCADE:
        return (*common, *Shock.declared(), *Remedy.declared())
    return (*common, stress.ALONE, *stress.MODELS[model].declared())


@dataclass(frozen=True)
class SavedScenario:
    """`model` is a key of `MODELS`, and `values` are the URL parameters that are not at default.

    With no trigger among them, each bank fails in turn. `banks` has the name that each id in them
    had when it was saved, which was on the data of `period`.
    """

    name: str
    note: str = ""
    model: str = CASCADE
    values: Words = field(default_factory=dict)
    banks: Mapping[str, str] = field(default_factory=dict)
    period: str = ""
    who: str = ""
    time: str = ""
    former_names: Sequence[str] = ()

    def checked(self) -> dict[str, Any]:
        """The values as a question holds them. One that is not understood is never passed over."""
        known = {}
        if self.model in MODELS:
            known = {p.name: p for p in parameters_of_model(self.model)}
        if not known or not set(self.values) <= set(known):
            raise InputError("It was saved by a later Knockon. Upgrade this one.")
        checked = {name: known[name].parse(text) for name, text in self.values.items()}
        if self.model != CASCADE:
            checked[stress.MODEL.name] = self.model
        return checked

    def ids(self, parameter: Parameter) -> tuple[str, ...]:
        return tuple(self.values.get(parameter.name, ()))

    @property
    def triggers(self) -> tuple[str, ...]:
        return self.ids(TRIGGER)

    @property
    def is_each_in_turn(self) -> bool:
        return not self.triggers and stress.ALONE.name not in self.values

    @property
    def has_remedy(self) -> bool:
        return any(parameter.name in self.values for parameter in Remedy.declared())

    @property
    def losses(self) -> str:
        """As NAME@VERSION, or empty."""
        if LOSSES.name not in self.values:
            return ""
        return f"{self.values[LOSSES.name]}@{self.values.get(LOSSES_VERSION.name, '')}"

    def with_ids(self, ids: Mapping[str, str]) -> "SavedScenario":
        """The same, for data whose banks have other ids. Their former names are dropped."""
        values = dict(self.values)
        for parameter in OF_BANKS:
            if nodes := self.ids(parameter):
                values[parameter.name] = [ids.get(node, node) for node in nodes]
        if pairs := self.ids(BIAS):
            values[BIAS.name] = [
                ":".join(ids.get(node, node) for node in self.both_in(pair)) for pair in pairs
            ]
        banks = {ids.get(node, node): ids.get(node, name) for node, name in self.banks.items()}
        return replace(self, values=values, banks=banks)

    def both_in(self, pair: str) -> tuple[str, ...]:
        """The ids in SELLER:REFERENCE, either of which may itself hold a colon."""
        return next((both for both in halves(pair) if set(both) <= set(self.banks)), (pair,))
