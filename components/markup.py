"""Dash's components as plain dictionaries, which is how they reach the browser anyway.

Building the real classes would take a quarter of each slider step. A test checks every page's
components against those classes instead.
"""

from collections.abc import Callable
from importlib import import_module
from typing import Any

Node = dict[str, Any]


class Library:
    """`html.P("Text", aria_label="…")` takes the arguments of Dash's own `html.P`."""

    def __init__(self, module: str) -> None:
        # Importing a library is what makes Dash serve its JavaScript.
        self._module = import_module(module)

    def __getattr__(self, name: str) -> Callable[..., Node]:
        namespace = getattr(self._module, name)._namespace

        def build(children: Any = None, **given: Any) -> Node:
            props = {_dashed(key): value for key, value in given.items()}
            return {
                "namespace": namespace,
                "type": name,
                "props": props if children is None else {"children": children, **props},
            }

        setattr(self, name, build)
        return build


def _dashed(key: str) -> str:
    return key.replace("_", "-") if key.startswith(("aria_", "data_")) else key


html, dcc = Library("dash.html"), Library("dash.dcc")
dmc, dag, cyto = map(Library, ("dash_mantine_components", "dash_ag_grid", "dash_cytoscape"))
