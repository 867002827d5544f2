"""The search for thresholds, drawn as in the paper's Figure 4."""

from dash.development.base_component import Component

from components import colours, controls
from components.answers import caveats, picture
from components.figures.base import Figure, figure, points
from components.grids import grid
from components.view import View
from netcore.analyses.answer import Answer
from netcore.analyses.crises.thresholds import GRID, HOLD_OUT, RULE, SIGNALS, Plane, signal_options
from pages.crises import joined

_MOST_CALM = 1500


def side(view: View) -> list[Component]:
    return [
        controls.select(view, SIGNALS, signal_options(view), blank="The paper's"),
        *controls.each(view, GRID),
        controls.number(view, HOLD_OUT, "Auto"),
        *joined.side(view),
    ]


def draw(view: View, answer: Answer[Plane]) -> list[Component]:
    return [
        picture(answer, "bands", _bands(answer), height=400),
        caveats(answer),
        grid(answer, "rules", sets=RULE),
    ]


def _bands(answer: Answer[Plane]) -> Figure:
    across = answer.detail.across
    up = answer.detail.up
    rows = answer.pictures["bands"].rows
    crises = rows[rows["is_crisis"] == 1]
    calm = rows[rows["is_crisis"] == 0]
    calm = calm.iloc[:: len(calm) // _MOST_CALM + 1]
    traces = [
        points("Calm", calm[across.name], calm[up.name], colour=colours.NEUTRAL, size=5),
        points(
            "Crisis", crises[across.name], crises[up.name], colour=colours.ALERT, symbol="x", size=7
        ),
    ]
    low, high = up.values.quantile([0.005, 0.995])
    margin = 0.1 * (high - low)
    y_axis = {"title": up.label, "range": [low - margin, high + margin]}
    x_axis = joined.centrality_axis(across.values, across.label)
    return figure(traces, x_axis, y_axis, shapes=_flagged_areas(answer.detail))


def _flagged_areas(plane: Plane) -> list[dict[str, object]]:
    """Open-ended bands stop at the data; and not at 0, which a logarithmic axis lacks."""
    xs = plane.across.values
    ys = plane.up.values
    return [
        {
            "type": "rect",
            "layer": "below",
            "fillcolor": colours.ALERT_BAND,
            "line": {"width": 0},
            "x0": max(x0, xs[xs != 0].min()),
            "x1": min(x1, xs.max()),
            "y0": max(y0, ys.min()),
            "y1": min(y1, ys.max()),
        }
        for x0, x1 in plane.across.spans
        for y0, y1 in plane.up.spans
    ]
