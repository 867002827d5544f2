"""Do four centralities tell one story of a node? Čihák, Muñoz and Scuzzarella's Figure 1."""

import numpy as np
import pandas as pd

from netcore.analyses import costs
from netcore.analyses.answer import Answer, Column, Picture, Table
from netcore.analyses.question import LAYER, Analysis, Question
from netcore.analyses.refusals import PERIODS
from netcore.errors import listed
from netcore.parameters import Texts
from netcore.structure.four_centralities import over_time
from netcore.structure.tables import ALPHA, BETA
from netcore.words import number

FOLLOW = Texts("follow", "Follow over time", help="By default, the five highest in this period.")
_LABELS = {
    "degree_pct": "Degree",
    "alter_based": "Alter-based",
    "alpha": "Bonacich alpha",
    "beta": "Bonacich beta",
}
_READ = (
    "All four are downstream, and on each claim's share of all claims. Degree is the node's share "
    "of lending, and alter-based is its downstream centrality. Bonacich's two count chains of "
    "loans that start from it, longer ones counting less."
)


def _work(question: Question) -> Answer[None]:
    network = question.network
    followed = question.nodes(FOLLOW)
    return of_node(question, followed[0] if followed else network.ids[network.lending.argmax()])


def of_node(question: Question, node: str) -> Answer[None]:
    dataset = question.dataset
    name = question.network.labels[node]
    settings = [question[parameter] for parameter in (LAYER, ALPHA, BETA)]
    slow = costs.is_slow(3 * costs.networks(dataset))
    every = question.compute(over_time, dataset, *settings, slow=slow)
    rows = every.xs(node, level="id").reindex(dataset.periods).rename_axis("period")

    # Rescaling a measure that stands still would draw its rounding errors as swings.
    spans = rows.max() - rows.min()
    moving = spans.index[spans > 1e-9 * rows.abs().max()]
    rescaled = (rows[moving] - rows[moving].min()) / spans[moving]
    still = listed(label for key, label in _LABELS.items() if key not in moving)
    title = f"Four centralities of {name}"
    picture = Picture(
        title,
        rescaled.rename(columns=_LABELS),
        axis="From its lowest (0) to its highest (1)",
        read=f"{_READ} It shows the first of those that are followed.",
        note=f"Not drawn, being constant or undefined: {still}."
        if still
        else "Each line has its own scale, so a small move can look large.",
    )
    columns = {"period": Column("Period")} | {key: Column(text) for key, text in _LABELS.items()}
    columns |= {
        "degree_pct": Column("Degree", "%"),
        "alpha": Column("Alpha"),
        "beta": Column("Beta"),
    }
    return Answer(
        _sentence(name, rescaled),
        dataset.provenance_of(question[LAYER]),
        None,
        tables={"centralities": Table(title, rows, columns, read=_READ, blank="undefined")},
        pictures={"centralities": picture},
    )


def _sentence(name: str, moving: pd.DataFrame) -> str:
    if moving.columns.empty:
        return f"None of the four centralities of {name} moves from period to period."
    correlations = moving.corr(min_periods=5).to_numpy()[np.triu_indices(moving.shape[1], 1)]
    if moving.shape[1] < len(_LABELS) or np.isnan(correlations).any():
        return f"Too few periods or movements to compare the four centralities of {name}."
    lowest = number(round(correlations.min(), 2))
    return f"The lowest correlation over time among the four centralities of {name} is {lowest}."


CENTRALITIES = Analysis("centralities", _work, (FOLLOW, ALPHA, BETA), needs=(PERIODS,))
