import json

import dash_ag_grid as dag
import dash_cytoscape as cyto
import dash_mantine_components as dmc
import numpy as np
from dash import dcc, html
from plotly.io.json import to_json_plotly

from components.encoding import reused, to_json
from server import cache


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


def test_a_reused_part_is_made_once_for_its_arguments_until_an_erasure():
    label = reused(lambda words, look="": html.P(html.B(words), className=look))
    first = label("Alpha Bank")
    assert label("Alpha Bank") is first
    assert label("Alpha Bank", look="quiet").className == "quiet"
    assert json.loads(to_json([first])) == json.loads(to_json_plotly([first], engine="json"))
    cache.forget()
    assert label("Alpha Bank") is not first


def test_a_page_is_the_same_whatever_was_drawn_before_it(client):
    views = [
        ("/cascade", {"trigger": "IT"}),
        ("/cascade", {"trigger": "US", "lambda": 0.5, "rho": 0.35, "round": 1}),
        ("/cascade", {"tab": "rankings", "data": "chile-2010", "assume_capital": 5}),
        ("/network", {}),
    ]
    alone = []
    for path, state in views:
        cache.page_parts.clear()
        alone.append(client.post(path, state).data)
    assert [client.post(path, state).data for path, state in views * 2] == alone * 2
