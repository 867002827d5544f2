"""What changed, and why: a tile for each measure, the split, and what did most."""

import pandas as pd
from dash import dcc, html
from dash.development.base_component import Component

from components import colours, controls
from components.attributes import attributes
from components.figures.base import Figure, as_text, figure, line, time_axis
from components.grids import download_buttons, grid
from components.panels import caption, facts, panel
from components.view import View
from netcore.analyses.answer import Answer, Picture
from netcore.analyses.changes.comparison import Move
from netcore.analyses.changes.sides import SINCE, SINCE_VERSION, earlier_periods, earlier_versions
from netcore.analyses.overview.changes import Changed

_TREND_HEIGHT = 62


def pickers(view: View) -> Component:
    """What to compare with: an earlier period, or an earlier version of this one."""
    periods = earlier_periods(view)[::-1]
    versions = {
        short: f"{version.time[:10]}, {short}" for short, version in earlier_versions(view).items()
    }
    boxes = []
    if periods:
        usual = view.network.period if view[SINCE_VERSION] else periods[0]
        boxes.append(controls.select(view, SINCE, periods, blank=usual, inline=True))
    if versions:
        boxes.append(controls.select(view, SINCE_VERSION, versions, blank="None", inline=True))
    return html.Div(boxes, className="since")


def panels(view: View, answer: Answer[object], changed: Changed) -> list[Component]:
    detail = changed.answer.detail
    trends = changed.trends().pictures
    tiles = [_tile(move, trends.get(move.measure), detail.periods) for move in detail.moves]
    parts: list[Component] = [html.Div(tiles, className="moves")]
    if "drivers" in answer.tables:
        parts += [_table(answer, "changes", 6, pickers(view)), _table(answer, "drivers", 6)]
    else:
        parts.append(_table(answer, "changes", 12, pickers(view)))
    if "entries" in answer.tables:
        parts.append(grid(answer, "entries", visible=5))
    return parts


def _tile(move: Move, trend: Picture | None, periods: tuple[str, str]) -> Component:
    figures = [html.Span(f"{move.before} → "), html.B(move.after), html.Em(move.verdict)]
    picture: Component = html.Div(className="trend")
    if trend is not None and len(trend.rows) > 1:
        graph = dcc.Graph(
            id={"graph": f"trend-{move.measure}", "sets": ""},
            figure=as_text(_trend(trend.rows.iloc[:, 0], periods, move.verdict)),
            config={"displayModeBar": False, "showSendToCloud": False, "showTips": False},
            responsive=True,
            style={"height": _TREND_HEIGHT},
        )
        label = attributes(aria_label=f"Chart: {move.label} in every period")
        picture = html.Div(graph, role="img", className="trend", **label)
    return html.Section(
        [html.H2(move.label), html.P(figures), picture, html.Small(move.who, title=move.who)],
        className=f"move {move.verdict}".strip(),
    )


def _trend(values: pd.Series, compared: tuple[str, str], verdict: str) -> Figure:
    """From zero, so that a small change looks small. The two that are compared are marked."""
    periods = values.index.tolist()
    at, _ = time_axis(periods)
    hover = "%{customdata}: %{y:,.4~r}<extra></extra>"
    style = {"color": colours.NEUTRAL, "width": 2}
    whole = line("", at, values, customdata=periods, mode="lines", line=style, hovertemplate=hover)
    marked = [period for period in periods if period in compared]
    ends = line(
        "",
        [at[periods.index(period)] for period in marked],
        values[marked],
        customdata=marked,
        mode="markers",
        marker={"size": 7, "color": colours.ALERT if verdict == "worse" else colours.MAIN},
        cliponaxis=False,
        hovertemplate=hover,
    )
    x = {
        "tickvals": [at[0], at[-1]],
        "ticktext": [periods[0], periods[-1]],
        "tickfont": {"size": 10, "color": colours.MUTED},
        "range": [at[0], at[-1]],
        "showgrid": False,
        "zeroline": False,
        "automargin": False,
    }
    y = {"rangemode": "tozero", "showticklabels": False, "showgrid": False, "automargin": False}
    margin = {"l": 22, "r": 22, "t": 4, "b": 16}
    return figure([whole, ends], x, y, margin=margin, showlegend=False)


def _table(answer: Answer[object], name: str, width: int, *above: Component) -> Component:
    table = answer.tables[name]
    rows = table.rows[list(table.columns)].to_numpy().tolist()
    return panel(
        table.title,
        *above,
        facts(rows, list(table.headings(answer.provenance).values()), look=name),
        caption(table.note),
        read=table.read,
        tools=download_buttons(name),
        width=width,
        name=name,
    )
