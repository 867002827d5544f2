"""What would more capital, a cap on claims or a guarantee change?"""

import pandas as pd

from netcore.analyses.amounts import headline
from netcore.analyses.answer import Answer, Column, Table
from netcore.analyses.cascade.comparison import compared
from netcore.analyses.cascade.rankings import SUMMARY_COLUMNS
from netcore.analyses.cascade.runs import every_trigger, scenario, shock_of, triggers_of
from netcore.analyses.policy.runs import names_of
from netcore.analyses.question import Analysis, Question
from netcore.contagion.result import Contagion
from netcore.contagion.shock import TRIGGER, Shock
from netcore.errors import listed
from netcore.policy.remedy import EXTRA_CAPITAL, GUARANTEE, STRENGTHEN, Remedy, what_if

USUAL_CAP = 25
"""The Basel limit on a large exposure, in percent of capital."""


def _over_all_triggers(question: Question) -> Answer[None]:
    before = every_trigger(question)
    after = question.compute(what_if, question.network, remedy_of(question), shock_of(question))
    pictures, table = compared(before, after, ("Before", "After"))
    return Answer(
        _sentence(question, "over all triggers", before, after),
        after.provenance,
        None,
        tables={"comparison": table},
        pictures=pictures,
        headlines=_headlines(before, after),
        caveats=_caveats(question, before),
    )


def _in_one_scenario(question: Question) -> Answer[None]:
    network = question.network
    triggers = triggers_of(question)
    before = scenario(question)
    after = what_if(network, remedy_of(question), shock_of(question), triggers)
    rows = pd.concat({"before": before.summary, "after": after.summary}, names=["when"])
    table = Table("Before and after", rows, {"when": Column("When"), **SUMMARY_COLUMNS})
    return Answer(
        _sentence(question, f"from {names_of(network, triggers)}", before, after),
        after.provenance,
        None,
        tables={"comparison": table},
        caveats=_caveats(question, before),
    )


WHAT_IF = Analysis(
    "what-if", _over_all_triggers, (*Shock.declared(), *Remedy.declared()), needs=("capital",)
)
WHAT_IF_SCENARIO = Analysis(
    "what-if-scenario", _in_one_scenario, (*WHAT_IF.parameters, TRIGGER), needs=("capital",)
)


def remedy_of(question: Question) -> Remedy:
    """The remedy that was asked for or, as an example, the usual cap."""
    if has_remedy(question):
        return _asked(question)
    return Remedy(cap=USUAL_CAP)


def has_remedy(question: Question) -> bool:
    return bool(_asked(question).measures(question.network))


def _asked(question: Question) -> Remedy:
    ids = {parameter.name: question.nodes(parameter) for parameter in (STRENGTHEN, GUARANTEE)}
    return Remedy.from_values(question.values | ids)


def _sentence(question: Question, scope: str, before: Contagion, after: Contagion) -> str:
    measures = listed(remedy_of(question).measures(question.network))
    sentence = (
        f"With {measures}, induced failures {scope} go from "
        f"{before.summary['induced_failures'].sum():,} to "
        f"{after.summary['induced_failures'].sum():,}."
    )
    if not has_remedy(question):
        sentence += " This is an example: choose your own remedy."
    return sentence


def _headlines(before: Contagion, after: Contagion) -> tuple[tuple[str, str], ...]:
    unit = before.provenance.unit
    capital_added = (after.network.nodes["capital"] - before.network.nodes["capital"]).sum()
    claims_cut = (before.network.claims - after.network.claims).sum()
    return (
        (f"{_spreading(before):,} → {_spreading(after):,}", "Triggers that spread"),
        headline(capital_added, "Capital added", unit),
        headline(claims_cut, "Claims cut", unit),
    )


def _spreading(result: Contagion) -> int:
    return int((result.summary["induced_failures"] > 0).sum())


def _caveats(question: Question, before: Contagion) -> tuple[str, ...]:
    """A remedy opens no new gap in the capital figures, so the notes from before cover both."""
    caveats = list(before.notes)
    if question.given(EXTRA_CAPITAL) and not question[STRENGTHEN]:
        caveats.append("Nobody is chosen to get the extra capital (--strengthen), so it is unused.")
    return tuple(caveats)
