"""The baseline of `painting`: a plain Dash page, whose callback only hands back what it was given.

It shows a sentence, a network, an explanation and a grid, copied from two replies of /cascade.
"""

import json
import re
import sys
from pathlib import Path
from typing import Any

import dash_ag_grid as dag
import dash_cytoscape as cyto
import dash_mantine_components as dmc
import waitress
from dash import Dash, Input, Output, html

from benchmarks.processes import ROOT, walk


def parts(tree: Any) -> dict[str, Any]:
    """The properties of each component, by its type, its class or its panel's name."""
    return {
        node["props"].get("data-panel")
        or ("lead" if node["props"].get("className") == "lead" else node["type"]): node["props"]
        for node in walk(tree)
    }


def serve(port: int, file: Path) -> None:
    colours = dict(re.findall(r"(--[\w-]+): (#\w+)", (ROOT / "assets/theme.css").read_text())[::-1])
    views = [
        parts(tree)
        for tree in json.loads(
            re.sub(r"var\((--[\w-]+)\)", lambda m: colours[m[1]], file.read_text())
        )
    ]
    columns = [
        {k: v for k, v in column.items() if k != "valueFormatter"}
        for column in views[0]["AgGrid"]["columnDefs"]
    ]
    network = cyto.Cytoscape(
        **views[0]["Cytoscape"] | {"id": "Cytoscape", "style": {"height": 372, "width": 650}}
    )
    grid = dag.AgGrid(**views[0]["AgGrid"] | {"id": "AgGrid", "columnDefs": columns})
    slider = dmc.Slider(id="slider", value=1, min=0, max=1, step=0.01, updatemode="drag", w=260)
    row = html.Div(
        [html.Div(network, className="network"), html.Div(id="explain")], style={"display": "flex"}
    )
    app = Dash(update_title="")
    app.layout = dmc.MantineProvider([html.P(id="lead"), slider, row, grid])
    changing = {
        "lead": "children",
        "Cytoscape": "elements",
        "explain": "children",
        "AgGrid": "rowData",
    }
    replies = [[view[name][prop] for name, prop in changing.items()] for view in views]
    app.callback([Output(*item) for item in changing.items()], Input("slider", "value"))(
        lambda value: replies[value > 0.6]
    )
    waitress.serve(app.server, host="127.0.0.1", port=port, threads=8, _quiet=True)


if __name__ == "__main__":
    serve(int(sys.argv[1]), Path(sys.argv[2]))
