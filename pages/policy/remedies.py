"""What if: before and after a remedy."""

from dash import html
from dash.development.base_component import Component

from components import controls, limits
from components.answers import caveats, headlines
from components.contagion.panels import comparison_panels
from components.panels import panel
from components.view import View
from netcore.analyses.answer import Answer
from netcore.analyses.policy.what_if import USUAL_CAP, WHAT_IF_SCENARIO, has_remedy
from netcore.contagion.shock import TRIGGER
from netcore.policy.remedy import ADD_ONS, CAP, EXTRA_CAPITAL, GUARANTEE, STRENGTHEN, TO_LIMITS


def side(view: View) -> list[Component]:
    empty_cap = "None" if has_remedy(view) else str(USUAL_CAP)
    is_usual = view[CAP] == USUAL_CAP
    toggle = {CAP.name: "" if is_usual else USUAL_CAP}
    preset = controls.button(f"Cap at {USUAL_CAP}% of capital", toggle, pressed=is_usual)
    parts = [controls.node_select(view, STRENGTHEN, "Nobody")]
    if view[STRENGTHEN]:
        parts.append(controls.slider(view, EXTRA_CAPITAL))
    return [
        *parts,
        controls.switch(view, ADD_ONS),
        controls.number(view, CAP, empty_cap),
        controls.buttons(preset),
        *_to_limits(view),
        controls.node_select(view, GUARANTEE, "Nobody"),
        controls.node_select(view, TRIGGER, "Each in turn"),
    ]


def _to_limits(view: View) -> list[Component]:
    """Offered only where Tier 1 is known, but one that is on can always be turned off."""
    if view[TO_LIMITS]:
        return [controls.switch(view, TO_LIMITS), *limits.rule_controls(view)]
    has_tier1 = view.reported.nodes["tier1"].notna().any()
    return [controls.switch(view, TO_LIMITS)] if has_tier1 else []


def draw(view: View, answer: Answer[None]) -> list[Component]:
    *charts, table = comparison_panels(answer)
    if not any(
        words.rows.drop(columns="name").any(axis=None) for words in answer.pictures.values()
    ):
        charts = []
    parts = [headlines(answer), caveats(answer), *charts, table]
    if not view.nodes(TRIGGER):
        return parts
    chosen = view.answer(WHAT_IF_SCENARIO)
    own = [html.P(line) for line in chosen.caveats if line not in answer.caveats]
    return [panel("With the chosen triggers", html.P(chosen.sentence), *own), *parts]
