"""The cascades that a view of /cascade asks for."""

from components.contagion.controls import shock_of
from components.view import View, compute
from netcore.contagion.cascade import cascade
from netcore.contagion.findings import most_surprising
from netcore.contagion.result import Contagion
from netcore.contagion.shock import TRIGGER


def every_trigger(view: View) -> Contagion:
    view.network.require("capital")
    return compute(cascade, view.network, shock_of(view))


def triggers_of(view: View) -> tuple[str, ...]:
    if not view.nodes(TRIGGER):
        view[TRIGGER] = (most_surprising(view.once(every_trigger)),)
    return view[TRIGGER]


def scenario(view: View) -> Contagion:
    return cascade(view.network, shock_of(view), triggers_of(view))
