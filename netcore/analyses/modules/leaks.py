"""Which of one period's larger modules leaks most?"""

import pandas as pd

from netcore.analyses.answer import Answer, Picture, Table
from netcore.analyses.modules.runs import searched
from netcore.analyses.modules.wording import NO_LINKS, SUMMARY, members_of, tie
from netcore.analyses.question import Analysis, Question
from netcore.modules.map import ModuleMap
from netcore.parameters import SEED
from netcore.words import percent

# Small modules all leak about half, so they would crowd out those that matter.
_SIZEABLE_PCT = 3
_MOST_BARS = 5


def _work(question: Question) -> Answer[ModuleMap]:
    found = searched(question, question.network)
    leak_pct = _leaks(found)
    bars = leak_pct.head(_MOST_BARS).to_frame("Leaves")
    bars.insert(0, "name", [members_of(found, module, 1) for module in bars.index])
    picture = Picture("Leakiest module", bars, axis="Stress that leaves at each step (%)")
    return Answer(
        _sentence(found, leak_pct),
        question.network.provenance,
        found,
        tables={"summary": Table("Every module", found.summary, SUMMARY)},
        pictures={"leaks": picture},
        caveats=found.notes,
    )


LEAKS = Analysis("modules-leaks", _work, (SEED,))


def _leaks(found: ModuleMap) -> pd.Series:
    """The percentage of its stress that each sizeable module loses at a step, the most first."""
    modules = found.summary
    least_pct = min(_SIZEABLE_PCT, modules["prestige_pct"].max())
    sizeable = modules[modules["prestige_pct"] >= least_pct]
    leak_pct = 100 * sizeable["exit_pct"] / sizeable["prestige_pct"]
    return leak_pct.dropna().round(9).sort_values(ascending=False, kind="stable")


def _sentence(found: ModuleMap, leak_pct: pd.Series) -> str:
    if leak_pct.empty:
        return NO_LINKS
    if not leak_pct.any():
        return "No stress leaves the larger modules."
    return (
        f"Of the larger modules, that of {members_of(found, leak_pct.index[0], 3)} leaks most: "
        f"{percent(leak_pct.iloc[0])} of the stress in it leaves at each step."
        f"{tie(leak_pct, 'module')}"
    )
