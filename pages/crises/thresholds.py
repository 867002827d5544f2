"""The search for thresholds, drawn as in the paper's Figure 4."""

from typing import Any

import numpy as np

from components import colours, controls
from components.figures.base import Figure, figure, points
from components.grids import table
from components.panels import chart
from components.view import View, compute
from netcore.crises.names import label_of
from netcore.crises.signals import GRID, HOLD_OUT, SIGNALS, Bands, Signals, search_signals
from netcore.crises.specifications import CONTROLS, outcome_of, usual_signals
from netcore.parameters import Text
from netcore.words import percent
from pages.crises import joined

RULE = Text("rule", "Rule drawn")
_MOST_CALM = 1500


def _signals(view: View) -> Signals:
    panel = view.once(joined.panel_of)
    variables = view[SIGNALS] or usual_signals(panel)
    return compute(
        search_signals,
        panel,
        outcome_of(view.values),
        variables,
        view[GRID],
        view[HOLD_OUT],
        slow=view[GRID] > 9,
    )


def _chosen(view: View) -> int:
    return int(view.choose(RULE, [str(i) for i in view.once(_signals).table.index], "") or 0)


def side(view: View) -> list[Any]:
    panel = view.once(joined.stored_panel)
    names = dict.fromkeys(
        [
            *view[SIGNALS],
            "upstream_lag",
            "downstream_lag",
            *filter(panel.has, CONTROLS),
            *panel.variables,
        ]
    )
    return [
        controls.select(
            view, SIGNALS, {name: label_of(name) for name in names}, blank="The paper's"
        ),
        *controls.each(view, GRID),
        controls.number(view, HOLD_OUT, "Auto"),
        *joined.side(view),
    ]


def lead(view: View) -> str:
    found = view.once(_signals)
    row = found.table.iloc[_chosen(view)]
    start = (
        f"{'This' if view[RULE] else 'The best'} rule misses {percent(row['missed_pct'])} of "
        f"crises, with false alarms in {percent(row['false_alarms_pct'])} of calm years."
    )
    if np.isnan(row["held_out_missed_pct"]):
        return f"{start} The held-out years have no crisis to test it on."
    return (
        f"{start} From {found.hold_out}, held out, it misses "
        f"{percent(row['held_out_missed_pct'])}, with {percent(row['held_out_false_alarms_pct'])} "
        "false alarms."
    )


def draw(view: View) -> list[Any]:
    found, at = view.once(_signals), _chosen(view)
    errors = {
        "missed_pct": "Missed (%)",
        "false_alarms_pct": "False alarms (%)",
        "noise_to_signal": "Noise to signal",
    }
    labels = {"rule": "Rule", **errors} | {
        f"held_out_{name}": f"Held out: {label.lower()}" for name, label in errors.items()
    }
    read = (
        "A year is flagged when every variable of the rule is in one of its bands. A rule may "
        "flag no more years than are crises. Noise to signal is the rate of false alarms over "
        "the rate of crises caught; under 1 beats chance."
    )
    rule = found.rules[at]
    note = (
        f"{found.table['rule'][at]}."
        + " Only the years that meet the third condition are drawn." * (len(rule) > 2)
    )
    return [
        chart(
            "bands",
            "Where the rule raises the alarm",
            _bands(found, rule),
            read=f"The shaded areas are flagged. {read}",
            note=note,
            height=400,
        ),
        table(
            view,
            "rules",
            "The best rule for each set of variables",
            found.table,
            labels,
            read=f"{read} Click a row to draw it.",
            sets=RULE,
            decimals={"noise_to_signal": 2, "held_out_noise_to_signal": 2},
        ),
    ]


def _bands(found: Signals, rule: list[Bands]) -> Figure:
    across, up = rule[:2]
    rows = found.rows[rule[2].flags(found.rows)] if len(rule) > 2 else found.rows
    calm, crises = rows[rows["is_crisis"] == 0], rows[rows["is_crisis"] == 1]
    calm = calm.iloc[:: len(calm) // _MOST_CALM + 1]
    xs, ys = found.rows[across.variable], found.rows[up.variable]
    boxes = [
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
        for x0, x1 in across.spans
        for y0, y1 in up.spans
    ]
    traces = [
        points("Calm", calm[across.variable], calm[up.variable], colour=colours.NEUTRAL, size=5),
        points(
            "Crisis",
            crises[across.variable],
            crises[up.variable],
            colour=colours.ALERT,
            symbol="x",
            size=7,
        ),
    ]
    low, high = ys.quantile([0.005, 0.995])
    y = {
        "title": label_of(up.variable),
        "range": [low - 0.1 * (high - low), high + 0.1 * (high - low)],
    }
    return figure(traces, joined.centrality_axis(xs, label_of(across.variable)), y, shapes=boxes)
