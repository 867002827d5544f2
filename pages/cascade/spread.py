"""One scenario as a network, beside one node's loss against its capital."""

from dash import html
from dash.development.base_component import Component

from components import colours, controls
from components.answers import caveats
from components.contagion.panels import hazard_grid
from components.contagion.spread import spread_panel
from components.panels import caption, facts, meter, panel
from components.view import View
from netcore.analyses.answer import Answer
from netcore.analyses.cascade.explanation import NODE, Explanation
from netcore.analyses.cascade.runs import triggers_of
from netcore.analyses.cascade.spread import Spread
from netcore.contagion.shock import TRIGGER
from pages.cascade.compare import pin_button


def draw(view: View, answer: Answer[Spread]) -> list[Component]:
    spread = answer.detail
    return [
        spread_panel(view, spread.result, spread.hits, triggers_of(view)),
        _explanation(view, spread.explanation),
        caveats(answer),
        hazard_grid(answer),
    ]


def side(view: View) -> list[Component]:
    node = controls.node_select(view, NODE, "The first to fail")
    return [controls.group("This view", node, controls.buttons(pin_button(view)))]


def _explanation(view: View, answer: Answer[Explanation]) -> Component:
    explained = answer.detail
    words = answer.pictures["explain"]
    body: list[Component] = [html.P(answer.sentence)]
    if explained.breakdowns:
        colour = colours.ALERT if explained.failed else colours.MAIN
        body.append(meter(explained.loss, explained.capital, colour))
        body += [facts(lines, header) for header, *lines in explained.breakdowns]
        body.append(caption(words.note))
    make_trigger = controls.button(
        "Make it the trigger",
        {TRIGGER.name: [explained.node], NODE.name: ""},
        disabled=triggers_of(view) == (explained.node,),
    )
    body.append(controls.buttons(make_trigger))
    return panel(words.title, *body, read=words.read, width=4, name="explain")
