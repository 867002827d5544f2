"""The look that all figures share, and the few kinds that most pages need."""

import math
from collections.abc import Collection, Mapping, Sequence
from html import escape
from typing import Any

import numpy as np
import pandas as pd

from components import colours
from netcore.periods import period_end
from netcore.words import number

Figure = dict[str, Any]
Trace = dict[str, Any]
Values = Collection[Any]
"""A list, array, Series or Index, of numbers or of names."""
_TEXT_KEYS = {
    "x",
    "y",
    "text",
    "hovertext",
    "name",
    "customdata",
    "label",
    "ticktext",
    "categoryarray",
}
_DASHES = ("solid", "dash", "dot", "dashdot")


def figure(
    traces: Sequence[Trace],
    x: str | Mapping[str, Any] = "",
    y: str | Mapping[str, Any] = "",
    **layout: Any,
) -> Figure:
    """`x` and `y` are each an axis's title, or its settings with `title` among them."""
    base = {
        "font": {
            "family": "Inter, Segoe UI, system-ui, sans-serif",
            "size": 12,
            "color": colours.INK,
        },
        "paper_bgcolor": colours.PAPER,
        "plot_bgcolor": colours.PAPER,
        "margin": {"l": 10, "r": 16, "t": 10, "b": 10},
        "showlegend": sum("name" in t and t.get("showlegend", True) for t in traces) > 1,
        "legend": {
            "orientation": "h",
            "x": 0,
            "y": 1.01,
            "yanchor": "bottom",
            "traceorder": "normal",
        },
        "hovermode": "closest",
        "dragmode": False,
        "xaxis": axis(_with_log_ticks(x, traces, "x")),
        "yaxis": axis(_with_log_ticks(y, traces, "y")),
    }
    return {
        "data": [{"showlegend": "name" in trace} | trace for trace in traces],
        "layout": base | layout,
    }


def axis(given: str | Mapping[str, Any]) -> dict[str, Any]:
    settings = _axis_settings(given)
    title = {
        "text": settings.pop("title", ""),
        "standoff": 8,
        "font": {"size": 12, "color": colours.MUTED},
    }
    return {
        "title": title,
        "automargin": True,
        "gridcolor": colours.RULE,
        "zerolinecolor": colours.NEUTRAL,
        "showgrid": settings.get("type") != "category",
        "exponentformat": "B",
        "ticklabelstandoff": 4,
    } | settings


def _axis_settings(given: str | Mapping[str, Any]) -> dict[str, Any]:
    return {"title": given} if isinstance(given, str) else dict(given)


def _with_log_ticks(
    given: str | Mapping[str, Any], traces: Sequence[Trace], side: str
) -> str | Mapping[str, Any]:
    if isinstance(given, str) or given.get("type") != "log" or "tickvals" in given:
        return given
    values = np.concatenate([np.asarray(trace[side], dtype=float) for trace in traces])
    return {**log_ticks(values[values > 0]), **given}


def log_ticks(values: np.ndarray) -> dict[str, list[Any]]:
    """A few round numbers in plain digits. Plotly's own run together, and write 0.0001 as 100µ."""
    low, high = np.log10([values.min(), values.max()]) if len(values) else (0, 0)
    decades = high - low
    powers = range(math.floor(low), math.ceil(high) + 1, int(decades) // 6 + 1)
    multiples = (1,) if decades > 2.2 else (1, 2, 5)
    ticks = [multiple * 10.0**power for power in powers for multiple in multiples]
    return {"tickvals": ticks, "ticktext": [number(tick) for tick in ticks]}


def categories(labels: Sequence[str], title: str = "", **more: Any) -> dict[str, Any]:
    """An axis of names, with long ones cut short."""
    short = [label if len(label) <= 24 else label[:23] + "…" for label in labels]
    settings: dict[str, Any] = {"title": title, "type": "category", "categoryarray": list(labels)}
    if short != list(labels):
        settings |= {"tickvals": list(range(len(labels))), "ticktext": short}
    return settings | more


def bars(
    labels: Sequence[str],
    series: Mapping[str, Values],
    title: str | Mapping[str, Any],
    *,
    ids: Sequence[str] = (),
    stacked: bool = False,
    shades: Sequence[Any] = colours.SERIES,
    digits: str = "",
) -> Figure:
    """Horizontal bars, first label at the top. One series has its values written beside it."""
    single = len(series) == 1
    every = np.nan_to_num(np.concatenate([np.asarray(v, dtype=float) for v in series.values()]))
    low = every.min(initial=0)
    high = every.max(initial=0)
    digits = digits or (",.0f" if max(high, -low) >= 1000 else ",.3~r")
    x_axis: dict[str, Any] = {"rangemode": "tozero"}
    if single and low < 0:
        # A negative bar's value is written on the side of the names, and needs room there.
        x_axis["range"] = [low - 0.3 * (high - low), high]
    hover = f"%{{y}}: %{{x:{digits}}}"
    if single:
        hover += "<extra></extra>"  # hides the name of the series
    traces = [
        {
            "type": "bar",
            "orientation": "h",
            "name": name,
            "x": np.asarray(values, dtype=float),
            "y": list(labels),
            "ids": list(ids) or None,
            "marker": {"color": shades[i % len(shades)]},
            "texttemplate": f"%{{x:{digits}}}" if single else "",
            "textposition": "outside" if single else "none",
            "cliponaxis": False,
            "hovertemplate": hover,
        }
        for i, (name, values) in enumerate(series.items())
    ]
    return figure(
        traces,
        x_axis | _axis_settings(title),
        categories(labels, autorange="reversed", dtick=1),
        barmode="relative" if stacked else "group",
        bargap=0.3 if len(labels) > 5 else 0.6,
        margin={"l": 10, "r": 44, "t": 10, "b": 10},
    )


def line(name: str, x: Values, y: Values, position: int = 0, **more: Any) -> Trace:
    """Lines differ in their dashes as well as in their colour."""
    style = {
        "color": colours.series(position),
        "width": 2,
        "dash": _DASHES[position % len(_DASHES)],
    }
    mode = "lines+markers" if len(x) <= 30 else "lines"
    base = {"type": "scatter", "mode": mode, "name": name, "x": _list(x), "y": _list(y)}
    return base | {"line": style | more.pop("line", {}), "marker": {"size": 5}} | more


def band(name: str, x: Values, low: Values, high: Values, colour: str = colours.BAND) -> Trace:
    return {
        "type": "scatter",
        "mode": "none",
        "name": name,
        "x": _list(x) + _list(x)[::-1],
        "y": _list(high) + _list(low)[::-1],
        "fill": "toself",
        "fillcolor": colour,
        "hoverinfo": "skip",
    }


def points(
    name: str,
    x: Values,
    y: Values,
    labels: Values | None = None,
    colour: str = colours.MAIN,
    **marker: Any,
) -> Trace:
    who = "" if labels is None else "%{hovertext}<br>"
    return {
        "type": "scatter",
        "mode": "markers",
        "name": name,
        "x": _list(x),
        "y": _list(y),
        "hovertext": None if labels is None else _list(labels),
        "marker": {"color": colour, "size": 8, "opacity": 0.8} | marker,
        "hovertemplate": who + "%{x:,.3~r}, %{y:,.3~r}<extra></extra>",
    }


def heatmap(
    table: pd.DataFrame, title: str, x: str = "", y: str = "", *, hover: str = "", **trace: Any
) -> Figure:
    """Rows from the top down. An empty cell stays blank."""
    rows = _list(table.index)
    columns = _list(table.columns)
    cells = {
        "type": "heatmap",
        "z": table.to_numpy(dtype=float).round(6).tolist(),
        "x": columns,
        "y": rows,
        "colorscale": colours.scale(colours.BLUES),
        "colorbar": {"title": {"text": title, "side": "right"}, "thickness": 12, "outlinewidth": 0},
        "xgap": int(len(columns) <= 60),
        "ygap": int(len(rows) <= 60),
        "hoverongaps": False,
        "hovertemplate": (hover or "%{y}, %{x}: %{z:,.3~r}") + "<extra></extra>",
    }
    font = {"tickfont": {"size": 11 if max(table.shape) <= 25 else 9}}
    y_axis = categories(rows, y, autorange="reversed", **font)
    if len(rows) <= 40:
        y_axis["dtick"] = 1  # name every row
    return figure([cells | trace], categories(columns, x, **font), y_axis)


def over_time(table: pd.DataFrame, title: str, marked: Sequence[str] = ()) -> Figure:
    """A line for each column, over the periods of the index, spaced as they are in time."""
    periods = _list(table.index)
    at, x_axis = time_axis(periods)
    hover = "%{customdata}: %{y:,.3~r}"
    traces = [
        line(str(name), at, values, i, customdata=periods, hovertemplate=hover)
        for i, (name, values) in enumerate(table.items())
    ]
    shapes = [rule(x=at[periods.index(period)]) for period in marked if period in periods]
    return figure(traces, x_axis, {"title": title, "rangemode": "tozero"}, shapes=shapes)


def time_axis(periods: Sequence[str]) -> tuple[list[float], dict[str, Any]]:
    """Each period's place on an axis, and the axis, with only the ticks that have room."""
    ends = [period_end(period) for period in periods]
    at = [float(end.toordinal()) for end in ends if end]
    if len(at) < len(periods):  # not all are dates, so space them evenly
        at = [float(i) for i in range(len(periods))]
    ticks: list[int] = []
    for i, place in enumerate(at):
        if not ticks or place - at[ticks[-1]] >= (at[-1] - at[0]) / 5.5:
            ticks.append(i)
    marks = {"tickvals": [at[i] for i in ticks], "ticktext": [periods[i] for i in ticks]}
    return at, marks | {
        "showgrid": False,
        "zeroline": False,
        "ticks": "outside",
        "tickcolor": colours.NEUTRAL,
    }


def rule(*, x: float | None = None, y: float | None = None, label: str = "") -> dict[str, Any]:
    """A dotted line across the plot, upright at `x` or level at `y`."""
    upright = {"x0": x, "x1": x, "yref": "paper", "y0": 0, "y1": 1}
    level = {"y0": y, "y1": y, "xref": "paper", "x0": 0, "x1": 1}
    words = {
        "text": f" {label} ",
        "textposition": "end",
        "textangle": 0,
        "xanchor": "left" if y is None else "right",
        "yanchor": "top" if y is None else "bottom",
        "font": {"size": 11, "color": colours.MUTED},
    }
    style = {"color": colours.MUTED, "width": 1, "dash": "dot"}
    return {"type": "line", "line": style, "label": words, **(upright if y is None else level)}


def as_text(value: Any, is_text: bool = False) -> Any:
    """Plotly reads text as HTML, so escape all of it. A newline is the only markup."""
    if isinstance(value, str):
        return escape(value, quote=False).replace("\n", "<br>") if is_text else value
    if isinstance(value, dict):
        return {
            key: item if key == "z" else as_text(item, key in _TEXT_KEYS)  # z is large, and numbers
            for key, item in value.items()
            if item is not None
        }
    if isinstance(value, list | tuple):
        return [as_text(item, is_text) for item in value]
    if isinstance(value, np.ndarray) and value.dtype.kind in "OU":
        return as_text(value.tolist(), is_text)
    if hasattr(value, "to_plotly_json"):
        return as_text(value.to_plotly_json())
    return value


def _list(values: Values) -> list[Any]:
    return values.tolist() if hasattr(values, "tolist") else list(values)
