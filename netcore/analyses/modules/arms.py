"""What does splitting each node into a credit and a funding arm do to the network?"""

from dataclasses import dataclass

import numpy as np

from netcore.analyses.answer import Answer, Picture
from netcore.analyses.modules.runs import Filling, current, history_or
from netcore.analyses.modules.verdict import modules_sentence
from netcore.analyses.question import Analysis, Question
from netcore.modules.history import History
from netcore.modules.map import ModuleMap
from netcore.network import Network
from netcore.parameters import SEED
from netcore.words import percent

UNSETTLED = "These modules are final, but may be given other colours when all are done."
_MOST_NODES = 7
_MOST_LINKS = 18
_READ = (
    "Stress passes both ways: a default hurts the lender, and a withdrawal the borrower. So a "
    "lender's credit arm is joined to its borrower's funding arm, and each node's two arms by all "
    "that it has borrowed."
)


@dataclass(frozen=True)
class Split:
    """The pictures show the nodes at the positions `busiest`, and so many of their `links`."""

    history: History
    found: ModuleMap
    busiest: np.ndarray
    links: int
    filling: Filling | None = None


def _work(question: Question) -> Answer[Split]:
    network = question.network
    found = current(question)
    sentence = modules_sentence(question, found)
    history, filling = history_or(question, found)
    turnover = network.lending + network.borrowing
    busiest = np.argsort(-turnover, kind="stable")[:_MOST_NODES]
    among_them = network.claims[busiest][:, busiest].data
    shown = np.sort(among_them)[-_MOST_LINKS:]
    before = f"The {len(busiest)} busiest of {len(network):,} nodes. {_coverage(shown, network)}"
    after = (
        "Credit arms are on the left and funding arms on the right, each in the colour of its "
        "module."
    )
    return Answer(
        sentence,
        network.provenance,
        Split(history, found, busiest, len(shown), filling),
        pictures={
            "before": Picture("Before the split", read=_READ, note=before),
            "after": Picture("After the split", read=_READ, note=after),
        },
        caveats=found.notes,
    )


SPLIT = Analysis("modules-arms", _work, (SEED,))


def _coverage(shown: np.ndarray, network: Network) -> str:
    if not network.claims.nnz:
        return "There are no links."
    share = percent(100 * shown.sum() / network.claims.sum())
    return f"Showing {len(shown):,} of {network.claims.nnz:,} links, {share} of the value."
