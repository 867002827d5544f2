"""The cascades that a view of /cascade asks for."""

from components.contagion.controls import shock_of
from components.view import View, compute
from netcore.contagion.cascade import cascade
from netcore.contagion.findings import most_surprising
from netcore.contagion.result import Contagion
from netcore.contagion.shock import TRIGGER
from netcore.network import Network


def every_trigger(view: View) -> Contagion:
    view.network.require("capital")
    return compute(cascade, view.network, shock_of(view))


def triggers_of(view: View) -> tuple[str, ...]:
    """The default is chosen under the plain credit shock, so that no slider can change it."""
    return view.nodes(TRIGGER) or (compute(_default_trigger, view.network),)


def _default_trigger(network: Network) -> str:
    return most_surprising(cascade(network))


def scenario(view: View) -> Contagion:
    return cascade(view.network, shock_of(view), triggers_of(view))
