"""The place, colour and scale that each module keeps through time."""

from dataclasses import dataclass, replace

import numpy as np

from components import colours
from components.view import View
from netcore import layouts
from netcore.modules.history import History

FRAME = (640, 420)
_SHARE_FILLED = 0.2
_UNSETTLED_SCALE = 0.7  # a whole history needs more places, so its discs come out about this small
# In pixels: the room about a disc, the least room for one, and the lift that clears its label.
_PADDING = 21
_LEAST_RADIUS = 29
_LIFT = (0, 8)


@dataclass(frozen=True)
class Atlas:
    """By anchor. A disc's diameter is `scale` times the root of its prestige."""

    places: dict[str, np.ndarray]
    palette: dict[str, str]
    scale: float
    largest_flow: float

    def colour(self, anchor: str) -> str:
        return self.palette.get(anchor, colours.MUTED)

    def unsettled(self) -> "Atlas":
        """A colour promises the same module in every period, which a part of them cannot."""
        return replace(self, palette={}, scale=_UNSETTLED_SCALE * self.scale)


def atlas_of(view: View, history: History) -> Atlas:
    return view.compute(_atlas, history)


def _atlas(history: History) -> Atlas:
    """Each anchor gets room for the largest that its module ever is."""
    prestige_pct = history.largest_ever
    anchors = prestige_pct.index
    filled_area = _SHARE_FILLED * FRAME[0] * FRAME[1]
    scale = 2 * (filled_area / np.pi / max(prestige_pct.sum(), 100)) ** 0.5
    diameters = scale * prestige_pct.to_numpy() ** 0.5
    radii = np.maximum(diameters / 2 + _PADDING, _LEAST_RADIUS)
    places = layouts.force(history.flows_between, FRAME)
    places = layouts.apart(places, radii, FRAME, margin=0.8)
    coloured = history.leading_anchors(len(colours.SERIES))
    return Atlas(
        dict(zip(anchors, places - _LIFT, strict=True)),
        dict(zip(coloured, colours.SERIES, strict=False)),
        scale,
        history.largest_flow,
    )
