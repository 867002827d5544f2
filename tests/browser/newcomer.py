"""A page as someone who knows Dash, but not Knockon, would write it."""

import dash_mantine_components as dmc
import numpy as np
import pandas as pd
import plotly.graph_objects as go
from dash import dcc, html

from components import controls
from components.page import Page, Tab
from components.panels import chart
from netcore.parameters import Number

SIZE = Number("size", "Size", 2, low=0, high=10, step=1)


def draw(view):
    size = view[SIZE]
    dates = pd.Series(pd.to_datetime(["2007-12-31", "2008-12-31"]))
    bars = go.Figure(go.Bar(x=pd.Series(["<b>A</b>", "B"]), y=np.array([1.0, size])))
    return [
        html.P(f"Plain {size:g}"),
        dcc.Markdown(f"**Bold {size:g}**"),
        dcc.Graph(figure=go.Figure(go.Scatter(x=dates, y=[1, size])), className="own"),
        chart("bars", "Bars", bars, read="Two bars."),
        dmc.Badge(f"Badge {size:g}", leftSection=html.I(f"Inside {size:g}")),
        dcc.Tabs([dcc.Tab(html.P(f"{name} {size:g}"), label=name) for name in ("One", "Two")]),
    ]


PAGE = Page(
    "/network",
    "Network",
    "What would a newcomer draw?",
    {"only": Tab("Only", draw, lead=lambda view: "A newcomer's page.")},
    parameters=[SIZE],
    controls=lambda view: [controls.slider(view, SIZE)],
)
