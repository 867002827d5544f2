"""Which patterns are stronger than in random networks?"""

from collections.abc import Mapping

from netcore.analyses.answer import Answer
from netcore.analyses.chance import PATTERNS, PENDING, chance_table, compared, is_untested
from netcore.analyses.question import Analysis, Question
from netcore.errors import listed
from netcore.modules.search import NO_INFOMAP, has_infomap
from netcore.parameters import SEED
from netcore.structure.chance import AgainstChance


def _work(question: Question) -> Answer[None]:
    found = compared(question, *PATTERNS)
    return Answer(
        _sentence(found) if question.network.claims.nnz else "There are no links.",
        question.network.provenance,
        None,
        tables={"chance": chance_table(found)},
        caveats=() if has_infomap() else (NO_INFOMAP,),
    )


AGAINST_CHANCE = Analysis("against-chance", _work, (SEED,))


def _sentence(found: Mapping[str, AgainstChance] | None) -> str:
    if found is None:
        return PENDING
    beats = {name for name, one in found.items() if one.beats_chance}
    qualities = [PATTERNS[name].quality for name in ("core_error", "clustering") if name in beats]
    untested = ""
    if is_untested("codelength"):
        untested = " Without Infomap, modules are judged by modularity alone."
    if {"codelength", "modularity"} <= beats or (untested and "modularity" in beats):
        qualities.append("modular")
    elif "codelength" in beats:
        qualities.append("modular (by code length, but not by modularity)")
    elif "modularity" in beats:
        qualities.append("modular (by modularity, but not by code length)")
    if not qualities:
        return f"Neither tiering, modules nor clustering stand out from chance.{untested}"
    return f"The network is more {listed(qualities)} than chance.{untested}"
