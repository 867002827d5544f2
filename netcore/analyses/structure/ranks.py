"""Does centrality pick out the nodes whose failure would cost the others most?"""

import numpy as np
import pandas as pd

from netcore.analyses.answer import Answer, Column, Picture, Table
from netcore.analyses.cascade.runs import every_trigger
from netcore.analyses.leaders import highest
from netcore.analyses.question import Analysis, Question
from netcore.analyses.structure.measures import LABELS, MEASURE, SETTINGS, structure, why_undefined
from netcore.contagion.shock import Shock
from netcore.network import Network
from netcore.structure.importance import CENTRALITIES, ranks_beside
from netcore.words import count, noun

RANKED = {name: LABELS[name] for name in CENTRALITIES}
CASCADE_AXIS = "Rank by cost to the others"
_COLUMNS = {
    "name": Column("Name"),
    "cascade": Column("Cascade rank"),
    "induced_failures": Column("Induced failures"),
    **{name: Column(label) for name, label in RANKED.items()},
}
_MOST_POINTS = 300
_READ = (
    "Rank 1 is the most central, or the trigger that costs the others most capital. A node "
    "above the dotted line ranks higher by that cost than by centrality. Nodes that tie share "
    "the best of their places."
)


def _work(question: Question) -> Answer[None]:
    if question[MEASURE] not in RANKED:
        question[MEASURE] = MEASURE.default
    measure = question[MEASURE]
    result = every_trigger(question)
    ranks = ranks_beside(structure(question).nodes, result)
    every = ranks[["name", "cascade"]].assign(centrality=ranks[measure])
    pairs = every.assign(gap=_gaps(every)).dropna()
    picture = Picture(
        "Centrality against the cascade",
        pairs.head(_MOST_POINTS),
        axis=f"Rank by {LABELS[measure].lower()}",
        read=_READ,
        note=f"The {_MOST_POINTS} costliest triggers." if len(pairs) > _MOST_POINTS else "",
    )
    table = Table("Ranks side by side", ranks, _COLUMNS, read=_READ, blank="undefined")
    return Answer(
        " ".join([_sentence(pairs, every), *_without_capital(question.network)]),
        result.provenance,
        None,
        tables={"rank-table": table},
        pictures={"ranks": picture},
        caveats=(*result.notes, *why_undefined(question, [measure])),
    )


RANKS = Analysis("ranks", _work, (MEASURE, *SETTINGS, *Shock.declared()), needs=("capital",))


def _gaps(ranks: pd.DataFrame) -> pd.Series:
    """How far apart two ranks are. Nodes that tie hold every place of the tie, so it is no gap.

    First against fifth is a wider gap than 101st against 105th.
    """
    last_central = _last_place(ranks["centrality"])
    last_costly = _last_place(ranks["cascade"])
    more_costly = np.log(ranks["centrality"] / last_costly)
    more_central = np.log(ranks["cascade"] / last_central)
    return np.maximum(more_costly, more_central).clip(lower=0)


def _last_place(ranks: pd.Series) -> pd.Series:
    return ranks + ranks.map(ranks.value_counts()) - 1


def _sentence(pairs: pd.DataFrame, every: pd.DataFrame) -> str:
    if len(pairs) < 2:
        return "Fewer than two nodes can be ranked both by centrality and by the cascade."
    same_cost = pairs["cascade"].nunique() == 1
    same_centrality = pairs["centrality"].nunique() == 1
    among = "" if len(pairs) == len(every) else f", among the {len(pairs):,} that both can rank"
    if same_cost and same_centrality:
        return f"Neither centrality nor the cascade ranks any node above another{among}."
    if same_cost:
        return f"The cascade ranks no node above another{among}: each failure costs the same."
    if same_centrality:
        return f"All nodes are equally central{among}, so centrality cannot pick out the costliest."
    widest = highest(pairs["gap"])
    if not widest:
        return "Centrality and the cascade do not disagree on any node that both can rank."
    names = widest.names(pairs["name"].to_dict())
    if widest.is_tie:
        return f"Centrality and the cascade disagree most, and equally, on {names}."
    node = widest.ids[0]
    return (
        f"Centrality and the cascade disagree most on {names}: {_place(every['centrality'], node)} "
        f"by centrality, but {_place(every['cascade'], node)} by what its failure would cost the "
        "others."
    )


def _place(ranks: pd.Series, node: str) -> str:
    shared = (ranks == ranks[node]).sum() > 1
    return f"{'joint ' if shared else ''}number {ranks[node]:,.0f}"


def _without_capital(network: Network) -> tuple[str, ...]:
    unknown = np.isnan(network.column("capital")).sum()
    if not unknown:
        return ()
    return (f"The cost leaves out losses at {count(unknown, noun(network))} of unknown capital.",)
