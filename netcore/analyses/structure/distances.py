"""How many loans lie between one node and another?"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from netcore.analyses import costs
from netcore.analyses.answer import AllPairs, Answer, Column, Picture, Table
from netcore.analyses.question import Analysis, Question
from netcore.errors import InputError
from netcore.network import Network
from netcore.structure.tables import distances

_MOST_SHOWN = 30
_MOST_DOWNLOADED = 600
_MOST_NODES = 5000
_TITLE = "Distances, from row to column"


def _work(question: Question) -> Answer[None]:
    network = question.network
    turnover = network.lending + network.borrowing
    busiest = [network.ids[i] for i in np.argsort(-turnover, kind="stable")[:_MOST_SHOWN]]
    apart = _apart(question, busiest)
    named = apart.rename(index=network.labels, columns=network.labels)
    cut = f"Among the {len(busiest)} busiest nodes." if len(busiest) < len(network) else ""
    picture = Picture(
        "Distances",
        named,
        read="The fewest loans in a chain from the row to the column. A blank means that no "
        "chain leads there.",
        note=cut,
    )
    every_pair = AllPairs(_every_pair, (network,), costs.all_pairs(network))
    table = Table(
        _TITLE,
        apart.add_prefix("to ").assign(name=named.index),
        {"name": Column("From")} | {f"to {node}": Column(node) for node in busiest},
        read="A dash means that no chain of loans leads there.",
        note=cut,
        whole=every_pair,
    )
    if len(network) > _MOST_DOWNLOADED:
        rest = "So is the download. The command “knockon structure --table distances” gives all."
        table = replace(table, whole=None, note=f"{cut} {rest}")
    return Answer(
        "A distance is the fewest loans in a chain from the row to the column.",
        network.provenance,
        None,
        tables={"distance-table": table, "every-pair": Table(_TITLE, every_pair, {})},
        pictures={"distances": picture},
    )


DISTANCES = Analysis("distances", _work)


def _every_pair(network: Network) -> pd.DataFrame:
    if len(network) > _MOST_NODES:
        raise InputError(f"The table of distances is limited to {_MOST_NODES:,} nodes.")
    return distances(network, network.ids)


def _apart(question: Question, ids: Sequence[str]) -> pd.DataFrame:
    network = question.network
    slow = costs.is_slow(costs.all_pairs(network) * len(ids) / len(network))
    return question.compute(distances, network, ids, slow=slow)
