"""The Limits tab, of the whole network or of one bank."""

from dash.development.base_component import Component

from components import answers, colours, controls
from components.figures.base import bars
from components.grids import grid
from components.panels import page_link
from components.view import View
from netcore.analyses.answer import Answer
from netcore.analyses.limits.claims import NEAR_FROM
from netcore.analyses.limits.wording import BREACH, NEAR, WITHIN
from netcore.policy.limits import BANK_LIMIT, LIMIT, Rule
from netcore.policy.remedy import TO_LIMITS
from netcore.words import number

_SHADES = {BREACH: colours.ALERT, NEAR: colours.MAIN, WITHIN: colours.NEUTRAL}


def rule_controls(view: View) -> list[Component]:
    usual = Rule().on_banks(view.reported)
    return [
        controls.number(view, LIMIT),
        controls.number(view, BANK_LIMIT, number(usual) if usual else "None"),
    ]


def side(view: View) -> list[Component]:
    return [*rule_controls(view), controls.slider(view, NEAR_FROM)]


def draw(view: View, answer: Answer[None]) -> list[Component]:
    parts = [answers.headlines(answer)] if answer.headlines else []
    if answer.pictures:
        parts.append(_picture(view, answer))
    parts.append(answers.caveats(answer))
    return parts + [grid(answer, name, visible=12) for name in answer.tables]


def _picture(view: View, answer: Answer[None]) -> Component:
    words = answer.pictures["use"]
    rows = words.rows
    figure = bars(
        rows["name"].tolist(),
        {words.axis: rows["of_limit_pct"]},
        {"title": words.axis, "range": [0, 1.04 * max(100, rows["of_limit_pct"].max())]},
        shades=[rows["status"].map(_SHADES).tolist()],
        digits=",.1f",
    )
    # Beside a bar that is near its limit, the figure would be struck through by the line.
    inside = {"textposition": "auto", "insidetextanchor": "start", "constraintext": "none"}
    figure["data"][0] |= inside
    at_limit = {"type": "line", "x0": 100, "x1": 100, "yref": "paper", "y0": 0, "y1": 1}
    figure["layout"]["shapes"] = [at_limit | {"line": {"color": colours.INK, "width": 1.5}}]
    shown = set(rows["status"])
    tools = []
    if BREACH in shown:
        rule = {p.name: view[p] for p in Rule.declared() if view.given(p)}
        asked = {"tab": "what-if", TO_LIMITS.name: True, **rule}
        tools.append(
            page_link(view, "What if every claim were cut to its limit?", "/policy", **asked)
        )
    return answers.picture(
        answer,
        "use",
        figure,
        height=max(70 + 22 * len(rows), 190),
        tools=tools,
        keys=[(shade, status) for status, shade in _SHADES.items() if status in shown],
    )
