"""Any figure about a node, whether the dataset holds it or it must be computed."""

import numpy as np

from components.view import View, compute, is_large
from netcore import schema
from netcore.structure.measures import NODE_MEASURES
from netcore.structure.tables import node_measure

LABELS = {name: measure.label for name, measure in NODE_MEASURES.items()}
ATTRIBUTES = LABELS | schema.NODE_AMOUNTS
_QUICK = ("lending", "borrowing", "borrowers", "lenders", "degree", "upstream", "downstream")


def node_values(view: View, name: str) -> np.ndarray:
    if name in schema.NODE_AMOUNTS:
        return view.network.require(name)
    return compute(
        node_measure, view.network, name, slow=is_large(view.network) and name not in _QUICK
    )
