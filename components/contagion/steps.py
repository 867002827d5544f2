"""A waterfall that fits a narrow panel: each step in words and figures, over its bar."""

import math

import pandas as pd
from dash import html
from dash.development.base_component import Component

from components import colours
from netcore.words import number


def waterfall(steps: pd.DataFrame, heading: str) -> Component:
    """`steps` are by `kind`: a "start", each "change", any "total", and perhaps a "limit".

    The limit is marked on every bar, so that the eye finds the step that crosses it.
    """
    spans = _spans(steps)
    ends = [end for span in spans for end in span]
    low = min(ends)
    width = max(ends) - low or 1

    def share(length: float) -> str:
        return f"{100 * length / width:.1f}%"

    limits = steps.loc[steps["kind"] == "limit", "amount"]
    has_ratios = "ratio_pct" in steps and steps["ratio_pct"].notna().any()
    head = [html.Span(heading), *([html.Span("Of RWA")] if has_ratios else [])]
    rows = [html.Div(head, className="words heading")]
    for step, (start, end) in zip(steps.to_dict("records"), spans, strict=True):
        cells = [html.Span(step["name"]), html.Span(_signed(step["amount"], step["kind"]))]
        if has_ratios:
            cells.append(html.Span(_ratio(step["ratio_pct"])))
        place = {"left": share(min(start, end) - low), "width": share(abs(end - start))}
        bar = html.Div(style=place | {"background": _shade(step["kind"], step["amount"])})
        marks = [html.I(style={"left": share(limit - low)}) for limit in limits]
        if low < 0:
            marks.append(html.I(className="zero", style={"left": share(-low)}))
        parts = [html.Div(cells, className="words"), html.Div([bar, *marks], className="track")]
        rows.append(html.Div(parts, className=step["kind"]))
    return html.Div(rows, className="waterfall")


def _spans(steps: pd.DataFrame) -> list[tuple[float, float]]:
    spans = []
    level = 0.0
    for kind, amount in zip(steps["kind"], steps["amount"], strict=True):
        start = level if kind == "change" else 0.0
        level = start + amount
        spans.append((start, level))
    return spans


def _signed(amount: float, kind: str) -> str:
    plus = "+" if kind == "change" and amount > 0 else ""
    return plus + number(amount).replace("-", "−")


def _ratio(percent: float) -> str:
    return "" if math.isnan(percent) else f"{percent:.2f}%".replace("-", "−")


def _shade(kind: str, amount: float) -> str:
    if kind == "limit":
        return colours.NEUTRAL
    return colours.ALERT if kind == "change" or amount < 0 else colours.MAIN
