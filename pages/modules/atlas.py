"""The modules of every period, and the place, colour and scale that each keeps through time."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from components import colours, layouts
from components.view import LAYER, View, compute
from netcore.modules.history import History, module_history
from netcore.modules.map import ModuleMap
from netcore.parameters import SEED

FRAME = (640, 420)
_MOST_PLACED, _FILLED = 28, 0.2


@dataclass(frozen=True)
class Atlas:
    """By anchor. A disc's diameter is `scale` times the root of its prestige."""

    places: dict[str, np.ndarray]
    palette: dict[str, str]
    scale: float


def history_of(view: View) -> History:
    dataset = view.dataset
    slow = len(dataset.periods) > 12 or len(dataset.exposures) > 6000
    return compute(module_history, dataset, view[LAYER], view[SEED], slow=slow)


def current(view: View) -> ModuleMap:
    return view.once(history_of).maps[view.network.period]


def atlas_of(view: View) -> Atlas:
    return compute(_atlas, view.once(history_of))


def _atlas(history: History) -> Atlas:
    """Each anchor gets room for the largest that its module ever is."""
    prestige = history.table.groupby("anchor")["prestige_pct"]
    largest = prestige.max().nlargest(_MOST_PLACED)
    anchors, flows = largest.index, np.zeros((len(largest),) * 2)
    for found in history.maps.values():
        at = anchors.get_indexer(history.anchors(found))
        known = np.flatnonzero(at >= 0)
        flows[np.ix_(at[known], at[known])] += found.flows[known][:, known].toarray()
    scale = 2 * (_FILLED * FRAME[0] * FRAME[1] / np.pi / max(largest.sum(), 100)) ** 0.5
    radii = np.maximum(scale * largest.to_numpy() ** 0.5 / 2 + 21, 29)
    places = layouts.apart(layouts.force(sparse.csr_array(flows), FRAME), radii, FRAME, margin=0.8)
    coloured = prestige.sum().nlargest(len(colours.SERIES)).index
    return Atlas(
        dict(zip(anchors, places - (0, 8), strict=True)),
        dict(zip(coloured, colours.SERIES, strict=False)),
        scale,
    )
