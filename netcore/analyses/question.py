"""What somebody asks, and the analyses that answer it."""

from collections.abc import Callable, Mapping
from copy import copy
from dataclasses import dataclass, replace
from typing import Any, Generic, Literal, TypeVar

from netcore.analyses.answer import Answer, Detail
from netcore.analyses.coverage import coverage_caveats, group_caveats
from netcore.analyses.inputs import Inputs
from netcore.analyses.refusals import require, with_way_on
from netcore.analyses.subject import DATA, LAYER, PERIOD, SHARED, Subject
from netcore.analyses.sweep import Sweep
from netcore.contagion.shock import TRIGGER
from netcore.errors import MissingDataError
from netcore.parameters import Parameter

__all__ = ["DATA", "LAYER", "PERIOD", "SHARED", "Analysis", "Question", "parameters_of"]
T = TypeVar("T")


@dataclass(frozen=True, eq=False)
class Analysis(Generic[Detail]):
    """A question that Knockon can answer, declared once.

    `parameters` carry their own defaults. `needs` names the node columns that must be known, and
    `PERIODS` if one period will not do. `of` is the kind of data that it takes: "exposures",
    "series", "panel", or "" for none. `covers` says whether its figures are of the banks alone or
    of `Question.whole`, and is "" if it needs no caveat on that.
    """

    name: str
    work: Callable[["Question"], Answer[Detail]]
    parameters: tuple[Parameter, ...] = ()
    needs: tuple[str, ...] = ()
    of: str = "exposures"
    covers: Literal["banks", "all", ""] = "banks"


def parameters_of(*analyses: Analysis[object]) -> tuple[Parameter, ...]:
    """Those of all the analyses, each once, in order."""
    by_name = {p.name: p for analysis in analyses for p in analysis.parameters}
    return tuple(by_name.values())


class Question(Subject):
    """`question[PARAMETER]` is its checked value, or else its default.

    `opened` holds data that were read from files, under the name of the parameter that would
    otherwise name them. The dashboard's `View` is a question that caches and forgives.

    >>> from netcore.analyses.cascade.rankings import RANKINGS
    >>> answer = Question({"data": "imf-2007"}).answer(RANKINGS)
    >>> int(answer.tables["hazard"].rows.loc["IT", "induced_failures"])
    7
    """

    def answer(self, analysis: Analysis[Detail]) -> Answer[Detail]:
        """The answer, worked out once, or a `KnockonError` that says how to go on."""
        if self._has_outside_trigger(analysis):
            return self.once(_without_trigger).answer(analysis)
        if analysis not in self._remembered:
            try:
                for need in analysis.needs:
                    require(need, self.dataset, self.network)
                self._remembered[analysis] = self._with_coverage(analysis, analysis.work(self))
            except MissingDataError as error:
                raise with_way_on(error) from None
        return self._remembered[analysis]

    def _has_outside_trigger(self, analysis: Analysis[Detail]) -> bool:
        """Whether `network` holds an outside name, as a trigger that the analysis does not take."""
        is_carried = bool(self.values.get(TRIGGER.name))  # from another page, or another analysis
        if analysis.of != "exposures" or TRIGGER in analysis.parameters or not is_carried:
            return False
        return len(self.reported) > len(self.banks_and(()))

    def _with_coverage(self, analysis: Analysis[Detail], answer: Answer[Detail]) -> Answer[Detail]:
        if analysis.of != "exposures" or not analysis.covers:
            return answer
        more = coverage_caveats(self.modelled, analysis.covers == "banks")
        more += group_caveats(self.dataset, self._is_plain)
        if not more:
            return answer
        return replace(answer, caveats=tuple(dict.fromkeys([*answer.caveats, *more])))

    def once(self, function: Callable[["Question"], T]) -> T:
        """`function(question)`, shared by every analysis that needs it."""
        if function not in self._remembered:
            self._remembered[function] = function(self)
        return self._remembered[function]

    def forget(self) -> None:
        """Work everything out afresh, after a change to the stored losses."""
        self._remembered.clear()
        for name in ("inputs", "network", "short_names"):
            self.__dict__.pop(name, None)

    def with_inputs(self, inputs: Inputs) -> "Question":
        """A question of the same data, under other inputs."""
        other = Question(self.values)
        other.dataset = self.dataset
        other.whole = self.whole
        other.reported = self.reported
        other.inputs = inputs
        return other

    def asking(
        self, values: Mapping[str, Any], opened: Mapping[str, object] | None = None
    ) -> "Question":
        """A question of the same dataset and period, with no other value but these.

        It shares this one's cache and jobs, but refuses whatever it cannot use.
        """
        chosen = {DATA.name: self.dataset.name, PERIOD.name: self.reported.period}
        return _Sibling(self, {**chosen, **values}, opened)


class _Sibling(Question):
    def __init__(
        self, first: Question, values: Mapping[str, Any], opened: Mapping[str, object] | None
    ) -> None:
        super().__init__(values, opened)
        self._first = first
        self.dataset = first.dataset
        self.uses_jobs = first.uses_jobs
        self.shared = first.shared

    @property
    def is_editor(self) -> bool:
        return self._first.is_editor

    def was_handed(self, parameter: Parameter) -> bool:
        if parameter == DATA:
            return self._first.was_handed(parameter)
        return super().was_handed(parameter)

    def compute(self, function: Callable[..., T], *arguments: object, slow: bool = False) -> T:
        return self._first.compute(function, *arguments, slow=slow)

    def if_ready(self, function: Callable[..., T], *arguments: object, slow: bool) -> T | None:
        return self._first.if_ready(function, *arguments, slow=slow)

    def sweep(self, sweep: Sweep[T]) -> list[T]:
        return self._first.sweep(sweep)

    def sweep_if_ready(self, sweep: Sweep[T]) -> list[T] | int:
        return self._first.sweep_if_ready(sweep)


def _without_trigger(question: Question) -> Question:
    """The same question, with its notices and its settled values, but of the banks alone."""
    other = copy(question)
    other._remembered = {}
    other.reported = question.banks_and(())
    other.network = question.inputs.on(other.reported)
    return other
