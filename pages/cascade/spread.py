"""One scenario as a network, beside one node's loss against its capital."""

from dash import html
from dash.development.base_component import Component

from components import colours, controls
from components.answers import caveats
from components.contagion.panels import hazard_grid
from components.contagion.spread import spread_panel
from components.contagion.steps import waterfall
from components.panels import caption, facts, meter, page_link, panel, save_image
from components.view import View
from netcore.analyses.answer import Answer
from netcore.analyses.cascade.explanation import NODE, Explanation
from netcore.analyses.cascade.runs import triggers_of
from netcore.analyses.cascade.spread import Spread
from netcore.contagion.result import Contagion
from netcore.contagion.shock import TRIGGER
from pages.cascade.compare import pin_button


def draw(view: View, answer: Answer[Spread]) -> list[Component]:
    spread = answer.detail
    return [
        spread_panel(view, spread.result, spread.hits, triggers_of(view), answer.sentence),
        _explanation(view, spread.explanation, spread.result),
        caveats(answer),
        hazard_grid(answer),
    ]


def side(view: View) -> list[Component]:
    node = controls.node_select(view, NODE, "The first to fail")
    return [controls.group("This view", node, controls.buttons(pin_button(view)))]


def _explanation(view: View, answer: Answer[Explanation], result: Contagion) -> Component:
    explained = answer.detail
    words = answer.pictures["explain"]
    body: list[Component] = [html.P(answer.sentence)]
    breakdowns = [facts(lines, header) for header, *lines in explained.breakdowns]
    read = words.read
    tools = []
    if answer.inputs and not explained.steps.empty:
        is_illiquid = result.outcome()["cause"][explained.node] == "illiquid"
        names = ["liquidity", "steps"] if is_illiquid else ["steps", "liquidity"]
        drawn = [answer.pictures[name] for name in names if not answer.pictures[name].rows.empty]
        first, *more = [waterfall(steps.rows, steps.axis) for steps in drawn]
        body.append(first)
        tools.append(save_image())
        if more or breakdowns:
            body.append(controls.folded("In more detail", *more, *breakdowns))
        body.append(caption(words.note))
        read = " ".join(steps.read for steps in drawn)
    elif breakdowns:
        colour = colours.ALERT if explained.failed else colours.MAIN
        body += [meter(explained.loss, explained.capital, colour), *breakdowns, caption(words.note)]
    make_trigger = controls.button(
        "Make it the trigger",
        {TRIGGER.name: [explained.node], NODE.name: ""},
        disabled=triggers_of(view) == (explained.node,),
    )
    body.append(
        controls.buttons(make_trigger, page_link(view, "Its page", "/bank", bank=explained.node))
    )
    return panel(words.title, *body, read=read, tools=tools, width=4, name="explain")
