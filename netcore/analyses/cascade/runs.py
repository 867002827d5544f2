"""The shock that a question asks for, and the cascades that several analyses share."""

import numpy as np

from netcore.analyses import costs
from netcore.analyses.cascade.in_turn import InTurn, in_turn
from netcore.analyses.question import Question
from netcore.contagion.cascade import cascade
from netcore.contagion.result import Contagion
from netcore.contagion.shock import BIAS, DELTA, HEDGED, LAMBDA, RHO, THETA, TRIGGER, Shock
from netcore.errors import InputError
from netcore.network import Network

SPELT_OUT = (LAMBDA, RHO, DELTA, THETA, HEDGED)
"""The settings that a link or a caption gives even at their defaults."""


def shock_of(question: Question) -> Shock:
    return question.once(_read_shock)


def _read_shock(question: Question) -> Shock:
    asked = Shock.from_values(question.values)
    shock = asked.within(question.network)
    for pair in asked.bias:
        if pair not in shock.bias:
            words = f"'{pair}' is not a SELLER:REFERENCE pair of ids in this period (--bias)."
            question.reject(InputError(words), "It was ignored.")
    question[BIAS] = shock.bias
    return shock


def every_trigger(question: Question) -> Contagion:
    """The cascade with each node as the trigger in turn."""
    return question.once(each_in_turn).result


def each_in_turn(question: Question) -> InTurn:
    return in_turn(question, question.network, shock_of(question))


def triggers_of(question: Question) -> tuple[str, ...]:
    """The default is chosen on the reported figures, so that no slider can change it."""
    if chosen := question.nodes(TRIGGER):
        return chosen
    network = question.reported
    if costs.is_slow(costs.cascades(network)):
        # At the default settings, the page's own tables come from this same job.
        return (most_surprising(in_turn(question, network, Shock()).result),)
    return (question.compute(_default_trigger, network),)


def scenario(question: Question) -> Contagion:
    """The cascade in which the triggers fail together."""
    return question.once(_scenario)


def _scenario(question: Question) -> Contagion:
    return cascade(question.network, shock_of(question), triggers_of(question))


def _default_trigger(network: Network) -> str:
    return most_surprising(cascade(network))


def most_surprising(result: Contagion) -> str:
    """Of the triggers that spread furthest, the one that fails most capital for its own.

    One that fails anyway adds nothing, so it is chosen only if all do.
    """
    network = result.network
    summary = result.summary
    induced = summary["induced_failures"].to_numpy()
    if not induced.any():
        fails_anyway = summary.index.isin(result.fails_anyway)
        order = np.lexsort((-network.borrowing, fails_anyway))
        return network.ids[int(order[0])]
    own_capital = np.where(network.capital > 0, network.capital, np.inf)
    leverage = summary["failed_capital_pct"].to_numpy() / own_capital
    spreads_far = induced >= induced.max() / 3
    return network.ids[int(np.argmax(np.where(spreads_far, leverage, -1)))]
