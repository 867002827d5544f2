"""A search finds modules in any network. They are a finding only if they beat chance."""

from netcore.analyses.answer import Table
from netcore.analyses.chance import beside, chance_table, compared, verdict
from netcore.analyses.modules.wording import NO_LINKS, largest_sentence, opening
from netcore.analyses.question import Question
from netcore.modules.map import ModuleMap
from netcore.network import Network
from netcore.structure.chance import AgainstChance
from netcore.words import count, noun

CHECKING = "Whether there are real modules is still being checked against random networks."
_PATTERN = "codelength"


def modules_against_chance(question: Question, network: Network) -> AgainstChance | None:
    """None until a job is done."""
    found = compared(question, _PATTERN, network=network)
    return None if found is None else found[_PATTERN]


def modules_table(question: Question) -> Table:
    return chance_table(compared(question, _PATTERN))


def modules_sentence(question: Question, found: ModuleMap) -> str:
    """The largest module, or why there is none to speak of."""
    if trivial := without_modules(found):
        return trivial
    chance = modules_against_chance(question, found.network)
    if chance is None:
        return CHECKING
    if chance.beats_chance:
        return f"{largest_sentence(found)} The network is {verdict(_PATTERN, chance)}."
    modules = count((found.summary["prestige_pct"] > 0).sum(), "module")
    return (
        f"{not_modular(found.network, chance)}, so the {modules} that the search finds may be "
        f"accidents. Their relative code length is {beside(chance)}; lower is better."
    )


def without_modules(found: ModuleMap) -> str:
    """What to say of a map that groups nothing, which needs no comparison. Else nothing."""
    members = members_in(found)
    thing = noun(found.network)
    if not members:
        return NO_LINKS
    if len(members) == 1:
        return f"{opening(found.network)} linked {thing}s form one module, which traps no stress."
    if max(members.values()) == 1:
        return f"{opening(found.network)} {thing}s each stand alone: no group traps stress."
    return ""


def members_in(found: ModuleMap) -> dict[int, int]:
    """How many nodes with links each module has. A module with none is left out."""
    arms = found.arms[found.arms["prestige_pct"] > 0]
    return arms.groupby("module")["id"].nunique().to_dict()


def not_modular(network: Network, chance: AgainstChance) -> str:
    return f"{opening(network)} network is {verdict(_PATTERN, chance)}"


def with_doubt(question: Question, sentence: str, found: ModuleMap) -> str:
    """A sentence that takes these modules as given, and whether it may."""
    if without_modules(found):
        return sentence
    chance = modules_against_chance(question, found.network)
    if chance is None:
        return f"{sentence} {CHECKING}"
    if chance.beats_chance:
        return sentence
    return f"{sentence} {not_modular(found.network, chance)}, so its modules may be accidents."
