"""How does one failure spread? The scenario, beside one node's loss and every other trigger."""

from dataclasses import dataclass

from scipy import sparse

from netcore.analyses.answer import Answer, Picture
from netcore.analyses.cascade.explanation import EXPLANATION, Explanation
from netcore.analyses.cascade.rankings import hazard_table
from netcore.analyses.cascade.runs import every_trigger, shock_of
from netcore.analyses.cascade.scenario import SCENARIO
from netcore.analyses.question import Analysis, Question
from netcore.contagion.cascade import direct_hits
from netcore.contagion.result import Contagion
from netcore.network import Network
from netcore.words import count, noun

SPREAD_PICTURE = Picture(
    "How it spreads",
    read="A node's area is its capital. Triggers are diamonds and other failures squares, "
    "or triangles if illiquid, labelled with their round. A cross fails even with no trigger. "
    "Survivors are circles, labelled with the share of their capital that the trigger costs "
    "them. Arrows follow the trigger's loss, from each failure's largest sources. "
    "Click a node to explain it; hold Ctrl and scroll to zoom.",
)


@dataclass(frozen=True)
class Spread:
    """`hits[h, j]` is roughly what `j` loses when `h` fails."""

    result: Contagion
    hits: sparse.csr_array
    explanation: Answer[Explanation]


def _work(question: Question) -> Answer[Spread]:
    chosen = question.answer(SCENARIO)
    hits = direct_hits(question.network, shock_of(question))
    return Answer(
        chosen.sentence,
        chosen.provenance,
        Spread(chosen.detail, hits, question.answer(EXPLANATION)),
        tables={"hazard": hazard_table(every_trigger(question))},
        pictures={"spread": SPREAD_PICTURE},
        caveats=chosen.caveats,
        inputs=chosen.inputs,
    )


SPREAD = Analysis("spread", _work, EXPLANATION.parameters, needs=("capital",))


def left_out(network: Network, shown: int) -> str:
    """The caption of a picture that has room for only some of the nodes."""
    if not network.claims.nnz:
        return "There are no links."
    return (
        f"Showing {shown:,} of {count(len(network), noun(network))}: the largest failures of "
        "each round from left to right, then the hardest-hit survivors."
    )
