"""Does centrality pick out the nodes whose failure would cost the others most?"""

import numpy as np
import pandas as pd

from netcore.analyses.answer import Answer, Column, Picture, Table
from netcore.analyses.cascade.runs import every_trigger
from netcore.analyses.question import Analysis, Question
from netcore.analyses.structure.measures import LABELS, MEASURE, SETTINGS, structure, why_undefined
from netcore.contagion.shock import Shock
from netcore.structure.importance import CENTRALITIES, ranks_beside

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
    "above the dotted line is more dangerous than its centrality suggests."
)


def _work(question: Question) -> Answer[None]:
    if question[MEASURE] not in RANKED:
        question[MEASURE] = MEASURE.default
    measure = question[MEASURE]
    result = every_trigger(question)
    ranks = ranks_beside(structure(question).nodes, result)
    pairs = ranks[["name", "cascade"]].assign(centrality=ranks[measure]).dropna()
    # First against fifth is a wider gap than 101st against 105th.
    pairs["gap"] = np.log(pairs["centrality"] / pairs["cascade"]).abs()
    picture = Picture(
        "Centrality against the cascade",
        pairs.head(_MOST_POINTS),
        axis=f"Rank by {LABELS[measure].lower()}",
        read=_READ,
        note=f"The {_MOST_POINTS} costliest triggers." if len(pairs) > _MOST_POINTS else "",
    )
    table = Table("Ranks side by side", ranks, _COLUMNS, read=_READ, blank="undefined")
    return Answer(
        _sentence(pairs),
        result.provenance,
        None,
        tables={"rank-table": table},
        pictures={"ranks": picture},
        caveats=(*result.notes, *why_undefined(question, [measure])),
    )


RANKS = Analysis("ranks", _work, (MEASURE, *SETTINGS, *Shock.declared()), needs=("capital",))


def _sentence(pairs: pd.DataFrame) -> str:
    if pairs.empty:
        return "No node can be ranked both by centrality and by the cascade."
    if not pairs["gap"].any():
        return "Centrality and the cascade do not disagree on any node that both can rank."
    if pairs["cascade"].nunique() == 1:
        return "Every failure would cost the others the same, so the cascade ranks no node first."
    widest = pairs.loc[pairs["gap"].idxmax()]
    return (
        f"Centrality and the cascade disagree most on {widest['name']}: number "
        f"{widest['centrality']:,.0f} by centrality, but number {widest['cascade']:,.0f} by what "
        "its failure would cost the others."
    )
