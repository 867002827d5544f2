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
    found = {}
    for node in walk(tree):
        props = node["props"]
        if props.get("className") == "lead":
            found["lead"] = props
        else:
            found[props.get("data-panel") or node["type"]] = props
    return found


def serve(port: int, file: Path) -> None:
    theme = (ROOT / "assets/theme.css").read_text()
    light_colours = dict(reversed(re.findall(r"(--[\w-]+): (#\w+)", theme)))
    trees = re.sub(r"var\((--[\w-]+)\)", lambda match: light_colours[match[1]], file.read_text())
    views = [parts(tree) for tree in json.loads(trees)]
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
