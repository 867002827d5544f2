"""Figures put each value where it belongs, in cases worked on paper."""

import json

import numpy as np
import pandas as pd
import plotly.graph_objects as go
import pytest
from dash import dcc, html

from components import colours
from components.encoding import to_json
from components.figures import base, shapes
from components.figures.alluvial import alluvial


@pytest.mark.parametrize(
    ("values", "ticks"),
    [
        ([2, 30], [1, 2, 5, 10, 20, 50, 100, 200, 500]),
        ([10, 10_000], [10, 100, 1000, 10_000]),
        ([0.01, 10_000], [0.01, 1, 100, 10_000]),
        ([], [1, 2, 5]),
    ],
)
def test_a_log_axis_has_a_few_round_ticks(values, ticks):
    trace = base.points("", [0, *values], [0, *values])
    layout = base.figure([trace], {"type": "log"}, {"type": "log", "tickvals": [3]})["layout"]
    assert layout["xaxis"]["tickvals"] == pytest.approx(ticks)
    assert layout["yaxis"]["tickvals"] == [3] and "ticktext" not in layout["yaxis"]


def test_a_legend_needs_two_named_traces():
    named = {"name": "a"}
    assert base.figure([named, named])["layout"]["showlegend"]
    chart = base.figure([named, {}, named | {"showlegend": False}])
    assert not chart["layout"]["showlegend"]
    assert [trace["showlegend"] for trace in chart["data"]] == [True, False, False]


def test_long_names_are_cut_on_the_axis_only():
    names = ["a" * 24, "b" * 25]
    axis = base.categories(names)
    assert (axis["categoryarray"], axis["ticktext"]) == (names, ["a" * 24, "b" * 23 + "…"])
    assert "ticktext" not in base.categories(names[:1])


def test_one_series_of_bars_has_its_values_and_room_for_negative_ones():
    chart = base.bars(["A", "B"], {"Loss": [-1000, 500]}, "€", ids=["a", "b"])
    (bars,) = chart["data"]
    assert (bars["x"].tolist(), bars["y"], bars["ids"]) == ([-1000, 500], ["A", "B"], ["a", "b"])
    assert (bars["texttemplate"], bars["hovertemplate"]) == (
        "%{x:,.0f}",
        "%{y}: %{x:,.0f}<extra></extra>",
    )
    assert chart["layout"]["xaxis"]["range"] == [-1450, 500]
    assert (chart["layout"]["xaxis"]["showgrid"], chart["layout"]["yaxis"]["showgrid"]) == (
        True,
        False,
    )
    assert chart["layout"]["yaxis"]["dtick"] == 1
    assert "range" not in base.bars(["A"], {"Loss": [0.5]}, "€")["layout"]["xaxis"]
    small = base.bars(["A"], {"Loss": [-0.5]}, "€")
    assert small["layout"]["xaxis"]["range"] == [-0.65, 0]


def test_several_series_of_bars_are_told_apart():
    chart = base.bars(["A"], {"Credit": [-1], "Funding": [999]}, "€", stacked=True)
    assert [bars["marker"]["color"] for bars in chart["data"]] == list(colours.SERIES[:2])
    assert chart["data"][0]["hovertemplate"] == "%{y}: %{x:,.3~r}"
    assert "range" not in chart["layout"]["xaxis"]


def test_lines_bands_and_points():
    assert [base.line("", range(n), range(n))["mode"] for n in (30, 31)] == [
        "lines+markers",
        "lines",
    ]
    band = base.band("", [1, 2], low=[3, 4], high=[5, 6])
    assert (band["x"], band["y"]) == ([1, 2, 2, 1], [5, 6, 4, 3])
    named = base.points("", [1], [2], ["A"])
    assert named["hovertext"] == ["A"] and named["hovertemplate"].startswith("%{hovertext}")


def test_a_rule_crosses_the_whole_plot():
    def ends(rule):
        return [rule[key] for key in ("x0", "x1", "y0", "y1")]

    upright = base.rule(x=7)
    assert (ends(upright), upright["yref"]) == ([7, 7, 0, 1], "paper")
    assert (upright["label"]["xanchor"], upright["label"]["yanchor"]) == ("left", "top")
    assert (ends(base.rule(y=7)), base.rule(y=7)["xref"]) == ([0, 1, 7, 7], "paper")


def test_periods_are_spaced_as_in_time_and_crowded_ticks_are_dropped():
    table = pd.DataFrame({"Claims": [1, 2, 3]}, ["2006Q4", "2007Q1", "2008Q4"])
    chart = base.over_time(table, "€", marked=["2007Q1", "1999Q1"])
    at = chart["data"][0]["x"]
    assert np.diff(at).tolist() == [90, 641]
    assert chart["layout"]["xaxis"]["ticktext"] == ["2006Q4", "2008Q4"]
    assert [rule["x0"] for rule in chart["layout"]["shapes"]] == [at[1]]
    assert base.time_axis(["2006Q4", "stressed"])[0] == [0, 1]
    assert base.time_axis(list("abcdefghijkl"))[1]["ticktext"] == list("acegik")


@pytest.mark.parametrize(
    ("size", "gap", "every_row", "font"),
    [(25, 1, 1, 11), (40, 1, 1, 9), (41, 1, None, 9), (61, 0, None, 9)],
)
def test_a_large_heatmap_drops_its_detail(size, gap, every_row, font):
    names = [f"b{i}" for i in range(size)]
    chart = base.heatmap(pd.DataFrame(1 / 3, names, names), "€")
    (cells,) = chart["data"]
    assert (cells["z"][0][0], cells["xgap"], cells["ygap"]) == (0.333333, gap, gap)
    assert cells["hovertemplate"] == "%{y}, %{x}: %{z:,.3~r}<extra></extra>"
    axis = chart["layout"]["yaxis"]
    assert (axis.get("dtick"), axis["tickfont"]["size"]) == (every_row, font)


def test_a_heatmap_in_logs_keeps_its_amounts():
    def cells(amounts):
        table = pd.DataFrame([amounts], ["A"], list("ABC"))
        return shapes.in_logs(base.heatmap(table, "€"), table.to_numpy())["data"][0]

    logs = cells([0, 1, 1000])
    np.testing.assert_equal(logs["z"], [[np.nan, 0, 3]])
    assert (logs["zmin"], logs["zmax"]) == pytest.approx((0.09 - 0.3, 3))
    assert logs["colorbar"]["tickvals"] == [0, 1, 2, 3]
    assert logs["customdata"].tolist() == [[0, 1, 1000]]
    assert cells([0, 0, 0])["z"] == [[0, 0, 0]]


def test_a_range_reaches_from_low_to_high():
    chart = shapes.ranges(["A"], pd.Series([1]), pd.Series([3]), pd.Series([8]), "€")
    (dots,) = chart["data"]
    assert (dots["x"], dots["error_x"]["arrayminus"], dots["error_x"]["array"]) == ([3], [2], [5])


def test_names_that_would_overlap_are_dropped():
    x = [0, 500, 500, 500, 1000]
    trace = shapes.named(x, [10] * 5, ["L" * 19, "AA", "BB", "CC", "R" * 19], span=(1000, 100))
    # Those at the ends turn inwards, and three on one spot take three sides of it.
    sides = ["middle right", "top center", "bottom center", "middle right", "middle left"]
    assert (trace["textposition"], trace["x"]) == (sides, x)
    crowd = shapes.named([5] * 9, [5] * 9, ["Name"] * 9, span=(0, 0))
    assert 1 < len(crowd["text"]) < 9


def test_dividers_run_between_groups():
    lines = [[line[key] for key in ("x0", "x1", "y0", "y1")] for line in shapes.dividers("abb")]
    assert lines == [[0.5, 0.5, -0.5, 2.5], [-0.5, 2.5, 0.5, 0.5]]


def test_a_module_splits_into_two_ribbons():
    table = pd.DataFrame(
        [("Q1", "A", 100, "a, b"), ("Q2", "A", 60, "a"), ("Q2", "B", 40, "b")],
        columns=["period", "anchor", "prestige_pct", "names"],
    )
    streams = pd.DataFrame(
        [(0, "A", "A", 70, 60), (0, "A", "B", 30, 40)],
        columns=["step", "anchor_from", "anchor_to", "prestige_pct_from", "prestige_pct_to"],
    )
    chart = alluvial(table, streams, {"A": "red"}, {"A": "Alpha"}, {"Q2": "A split"})
    ribbons, none, alpha, others = chart["data"]
    assert (alpha["y"], alpha["base"], alpha["width"]) == ([100, 60], [0, 0], 0.18)
    assert (others["y"], others["base"]) == ([0, 40], [101.5, 61.5])
    assert alpha["hovertext"] == ["Q1: a, b", "Q2: a"] and not none["x"]
    # An outline is nine points along the top, nine back along the bottom, and a gap.
    outlines = np.array([ribbons["x"], ribbons["y"]]).T.reshape(2, 19, 2)
    assert outlines[0, [0, 8, 9, 17], 1].tolist() == [0, 0, 60, 70]
    assert outlines[1, [0, 4, 8, 9, 17]].tolist() == [
        [0.09, 70],
        [0.5, 65.75],
        [0.91, 61.5],
        [0.91, 101.5],
        [0.09, 100],
    ]
    assert chart["layout"]["xaxis"]["ticktext"] == ["Q1", "Q2"]
    assert [(flag["x"], flag["y"]) for flag in chart["layout"]["annotations"]] == [(1, 0)]


def test_names_stay_text_and_templates_stay_markup():
    trace = {"y": ["<b>\nA"], "hovertemplate": "<extra>", "ids": None, "text": np.array(["&"])}
    escaped = {"y": ["&lt;b&gt;<br>A"], "hovertemplate": "<extra>", "text": ["&amp;"]}
    assert base.as_text({"data": [trace]}) == {"data": [escaped]}
    assert base.as_text(go.Figure(go.Bar(name="<i>")))["data"][0]["name"] == "&lt;i&gt;"


def test_components_are_written_with_whatever_they_hold():
    def props(component):
        return json.loads(to_json(component))["props"]

    strided = np.arange(4.0)[::2]
    assert props(dcc.Store("a", data=[strided, np.nan]))["data"] == [[0, 2], None]
    assert props(dcc.Store("a", data={1: pd.Series([pd.NA, 2])}))["data"] == {"1": [None, 2]}
    graph = props(html.Div(dcc.Graph(figure=go.Figure(go.Bar(y=[3])))))["children"]
    assert graph["props"]["figure"]["data"] == [{"type": "bar", "y": [3]}]


def test_figures_share_one_legible_look():
    layout = base.figure([], "Across", "Up")["layout"]
    title = layout["xaxis"]["title"]
    assert (title["text"], layout["yaxis"]["title"]["text"]) == ("Across", "Up")
    assert layout["font"]["size"] == title["font"]["size"] == 12
    assert base.rule(x=1)["label"]["font"]["size"] == 11
    assert (layout["legend"]["x"], layout["legend"]["y"]) == (0, 1.01)  # just above the plot
    # Plotly widens a margin for its labels, so these are only what is left over.
    assert layout["margin"] == {"l": 10, "r": 16, "t": 10, "b": 10}
    with_values = base.bars(["A"], {"Loss": [1]}, "€")["layout"]
    assert with_values["margin"] == layout["margin"] | {"r": 44}


def test_a_few_bars_are_kept_slim():
    charts = [base.bars(list("abcdef")[:n], {"Loss": np.ones(n)}, "€") for n in (5, 6)]
    assert [chart["layout"]["bargap"] for chart in charts] == [0.6, 0.3]
