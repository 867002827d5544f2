"""How many loans lie between one node and another?"""

from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd

from netcore.analyses.answer import Answer, Column, Picture, Table
from netcore.analyses.question import Analysis, Question, is_large
from netcore.errors import InputError
from netcore.network import Network
from netcore.structure.tables import distances

_MOST_SHOWN = 30
_MOST_NODES = 5000
_TITLE = "Distances, from row to column"


def _work(question: Question) -> Answer[None]:
    network = question.network
    turnover = network.lending + network.borrowing
    busiest = [network.ids[i] for i in np.argsort(-turnover, kind="stable")[:_MOST_SHOWN]]
    apart = distances(network, busiest)
    named = apart.rename(index=network.labels, columns=network.labels)
    cut = f"Among the {len(busiest)} busiest nodes." if len(busiest) < len(network) else ""
    picture = Picture(
        "Distances",
        named,
        read="The fewest loans in a chain from the row to the column. A blank means that no "
        "chain leads there.",
        note=cut,
    )
    every_pair = partial(_every_pair, network)
    table = Table(
        _TITLE,
        apart.add_prefix("to ").assign(name=named.index),
        {"name": Column("From")} | {f"to {node}": Column(node) for node in busiest},
        read="A dash means that no chain of loans leads there.",
        note=cut,
        whole=every_pair,
    )
    if is_large(network):  # all its pairs take too long for a download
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
    return distances(network)
