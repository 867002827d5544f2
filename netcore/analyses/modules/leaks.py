"""Which of one period's larger modules leaks most?"""

import pandas as pd

from netcore.analyses.answer import Answer, Column, Picture, Table
from netcore.analyses.leaders import highest
from netcore.analyses.modules.runs import current
from netcore.analyses.modules.verdict import (
    CHECKING,
    members_in,
    modules_against_chance,
    not_modular,
    without_modules,
)
from netcore.analyses.modules.wording import FIGURES, SUMMARY, ids_of, members_of
from netcore.analyses.question import Analysis, Question
from netcore.modules.map import ModuleMap
from netcore.parameters import SEED
from netcore.words import percent

# Small modules all leak about half, so they would crowd out those that matter.
_SIZEABLE_PCT = 3
_MOST_BARS = 5
_TITLE = "Leakiest module"
_RANKED = {"members": Column("Members"), "leak_pct": Column("Leaves at each step", "%"), **FIGURES}


def _work(question: Question) -> Answer[ModuleMap]:
    found = current(question)
    unranked = _why_none_is_ranked(question, found)
    leak_pct = _leaks(found).head(0 if unranked else None)
    bars = leak_pct.head(_MOST_BARS).to_frame("Leaves")
    bars.insert(0, "name", [_short_name(question, found, module) for module in bars.index])
    ranked = found.summary.loc[leak_pct.index].assign(
        members=[members_of(found, module) for module in leak_pct.index], leak_pct=leak_pct
    )
    return Answer(
        unranked or _sentence(found, leak_pct),
        question.network.provenance,
        found,
        tables={
            "summary": Table("Every module", found.summary, SUMMARY),
            "ranked": Table(_TITLE, ranked, _RANKED, note=unranked, whole=found.summary),
        },
        pictures={"leaks": Picture(_TITLE, bars, axis="Stress that leaves at each step (%)")},
        caveats=found.notes,
    )


LEAKS = Analysis("modules-leaks", _work, (SEED,))


def _why_none_is_ranked(question: Question, found: ModuleMap) -> str:
    if trivial := without_modules(found):
        return trivial
    chance = modules_against_chance(question, found.network)
    if chance is None:
        return CHECKING
    if not chance.beats_chance:
        return f"{not_modular(found.network, chance)}, so no module is singled out."
    return ""


def _leaks(found: ModuleMap) -> pd.Series:
    """The percentage of its stress that each sizeable module loses at a step, the most first.

    One node alone is left out: its figure would only restate its lending and borrowing.
    """
    several = [module for module, members in members_in(found).items() if members > 1]
    modules = found.summary.loc[several]
    least_pct = min(_SIZEABLE_PCT, modules["prestige_pct"].max())
    sizeable = modules[modules["prestige_pct"] >= least_pct]
    leak_pct = 100 * sizeable["exit_pct"] / sizeable["prestige_pct"]
    return leak_pct.round(9).sort_values(ascending=False, kind="stable")


def _short_name(question: Question, found: ModuleMap, module: int) -> str:
    first, *others = ids_of(found, module)
    return f"{question.short_names[first]} +{len(others)}"


def _sentence(found: ModuleMap, leak_pct: pd.Series) -> str:
    top = highest(leak_pct)
    if not top:
        return "No stress leaves the larger modules of several members."
    leaves = f"{percent(top.value)} of the stress in {top.verb('it', 'each')} leaves at each step."
    members = members_of(found, leak_pct.index[0], 3)
    if top.of == 1:
        return f"The only larger module of several members is that of {members}: {leaves}"
    if top.is_everyone:
        return f"The {top.of} larger modules of several members leak alike: {leaves}"
    leader = f"{len(top.ids)} tie as leakiest" if top.is_tie else f"that of {members} leaks most"
    return f"Of the larger modules of several members, {leader}: {leaves}"
