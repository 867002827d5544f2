"""Components, with whatever they hold, as JSON."""

from collections.abc import Callable
from functools import wraps
from typing import Any, ParamSpec

import numpy as np
import orjson
from dash.development.base_component import Component
from plotly.io.json import to_json_plotly

from server.cache import page_parts

P = ParamSpec("P")
_ENCODED = "_encoded"
_properties: dict[type, frozenset[str]] = {}


def to_json(value: object) -> str:
    """Takes all that Dash takes from a callback: components, Plotly figures, arrays and dates."""
    try:
        return orjson.dumps(value, default=_plain, option=orjson.OPT_SERIALIZE_NUMPY).decode()
    except TypeError:
        # Dash's own encoder knows more types, but is too slow for every step of a slider.
        return to_json_plotly(value, engine="json")


def reused(make: Callable[P, Component]) -> Callable[P, Component]:
    """Builds and encodes a component once for the same arguments, and gives it to every reader.

    Most of a page is the same from one step of a slider to the next. `make` must read nothing but
    its arguments, and make no table or picture, since a page writes links and names into those.
    """

    @wraps(make)
    def recall(*arguments: P.args, **options: P.kwargs) -> Component:
        key = (make, arguments, *options.items())
        if found := page_parts.get(key):
            return found[0]
        component = make(*arguments, **options)
        encoded = to_json(component)
        setattr(component, _ENCODED, encoded)
        page_parts.put(key, (component,), len(encoded))
        return component

    return recall


def _plain(value: object) -> object:
    if encoded := getattr(value, _ENCODED, ""):
        return orjson.Fragment(encoded)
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
