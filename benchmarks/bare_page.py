"""The baseline of `painting`: the same kinds of component, from a callback that does nothing."""

import sys
from typing import Any

import dash_ag_grid as dag
import dash_cytoscape as cyto
import dash_mantine_components as dmc
import waitress
from dash import Dash, Input, Output, html


def picture(shade: int) -> tuple[str, list[Any], list[Any]]:
    """As many nodes, links and cells as /cascade shows for `imf-2007`."""
    nodes = [
        {
            "data": {"id": f"{i}", "label": f"Node {i}\n{shade}%"},
            "position": {"x": i % 6 * 100, "y": i // 6 * 140},
        }
        for i in range(18)
    ]
    links = [
        {"data": {"id": f"{i}-{gap}", "source": f"{i}", "target": f"{(i + gap) % 18}"}}
        for i in range(18)
        for gap in (5, 7)
    ]
    return (
        f"Sentence {shade}",
        [*nodes, *links],
        [{f"c{c}": i + c * shade for c in range(6)} for i in range(18)],
    )


def serve(port: int) -> None:
    app, pictures = Dash(update_title=""), [picture(1), picture(2)]
    slider = dmc.Slider(id="slider", value=1, min=0, max=1, step=0.01, updatemode="drag", w=260)
    network = cyto.Cytoscape(
        id="network",
        layout={"name": "preset"},
        autoRefreshLayout=False,
        style={"height": 372, "width": 650},
        stylesheet=[{"selector": "node", "style": {"label": "data(label)"}}],
    )
    grid = dag.AgGrid(
        id="grid",
        columnDefs=[{"field": f"c{c}"} for c in range(6)],
        getRowId="params.data.c0",
        dashGridOptions={"rowHeight": 28, "animateRows": False},
    )
    app.layout = dmc.MantineProvider(
        [html.P(id="lead"), slider, html.Div(network, className="network"), grid]
    )
    outputs = Output("lead", "children"), Output("network", "elements"), Output("grid", "rowData")
    app.callback(*outputs, Input("slider", "value"))(lambda value: pictures[value > 0.6])
    waitress.serve(app.server, host="127.0.0.1", port=port, threads=8, _quiet=True)


if __name__ == "__main__":
    serve(int(sys.argv[1]))
