"""Components, with whatever they hold, as JSON."""

import numpy as np
import orjson
from dash.development.base_component import Component
from plotly.io.json import to_json_plotly


def to_json(value: object) -> str:
    """Takes all that Dash takes from a callback: components, Plotly figures, arrays and dates."""
    try:
        return orjson.dumps(value, default=_plain, option=orjson.OPT_SERIALIZE_NUMPY).decode()
    except TypeError:
        # Dash's own encoder knows more types, but is too slow for every step of a slider.
        return to_json_plotly(value, engine="json")


def _plain(value: object) -> object:
    if isinstance(value, Component):
        return value.to_plotly_json()
    if isinstance(value, np.ndarray | np.generic):
        return value.tolist()
    raise TypeError
