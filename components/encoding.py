"""Components, with whatever they hold, as JSON."""

from typing import Any

import numpy as np
import orjson
from dash.development.base_component import Component
from plotly.io.json import to_json_plotly

_properties: dict[type, frozenset[str]] = {}


def to_json(value: object) -> str:
    """Takes all that Dash takes from a callback: components, Plotly figures, arrays and dates."""
    try:
        return orjson.dumps(value, default=_plain, option=orjson.OPT_SERIALIZE_NUMPY).decode()
    except TypeError:
        # Dash's own encoder knows more types, but is too slow for every step of a slider.
        return to_json_plotly(value, engine="json")


def _plain(value: object) -> object:
    if isinstance(value, Component):
        return _as_dict(value)
    if isinstance(value, np.ndarray | np.generic):
        return value.tolist()
    raise TypeError


def _as_dict(component: Any) -> dict[str, object]:
    """As `to_plotly_json`, which asks for each of the hundreds of properties that it might have."""
    known = _properties.get(type(component))
    if known is None:
        known = _properties[type(component)] = frozenset(component.available_properties)
    wildcards = tuple(component.available_wildcard_properties)
    given = vars(component).items()
    props = {name: value for name, value in given if name in known or name.startswith(wildcards)}
    return {"props": props, "type": component._type, "namespace": component._namespace}
