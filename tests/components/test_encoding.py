import json

import dash_ag_grid as dag
import dash_cytoscape as cyto
import dash_mantine_components as dmc
import numpy as np
from dash import dcc, html
from plotly.io.json import to_json_plotly

from components.encoding import to_json


def test_components_are_written_as_dash_writes_them():
    link = dcc.Link("Here", href="/bank")
    link.title = "Set afterwards"
    link.remark = "No property"
    tree = html.Div(
        [
            link,
            html.Button(None, disabled=False, **{"data-set": "{}", "aria-label": "Go"}),
            dmc.Select(id={"control": "a"}, value=None, leftSection=html.B("x")),
            dag.AgGrid(rowData=[{"c0": np.float64(1.5)}]),
            cyto.Cytoscape(elements=[{"data": {"id": "A"}}]),
            dcc.Graph(figure={"data": [{"x": [1, 2]}]}),
        ],
        key="page",
    )
    assert json.loads(to_json(tree)) == json.loads(to_json_plotly(tree, engine="json"))
