"""Whose failure spreads now, that did not before?"""

from netcore.analyses.cascade.sentences import failure_of
from netcore.analyses.changes.runs import Comparison
from netcore.changes.mixing import in_common
from netcore.contagion.cascade import cascade
from netcore.errors import listed

_MOST_NAMED = 2


def newly_spreading_sentence(found: Comparison) -> str:
    """Totals can stand still while claims move to a bank that cannot bear them."""
    sides = found.sides
    if sides.without_capital:
        return ""
    harmless = set(in_common(sides.before, sides.after)) - set(found.contagion.before.spreading)
    new = tuple(node for node in found.contagion.after.spreading if node in harmless)
    if not new:
        return ""
    if len(new) > 1:
        names = listed((sides.labels[node] for node in new), _MOST_NAMED)
        return f"{names} would each now bring down another, and did not before."
    network = sides.settings.on(sides.after)
    path = cascade(network, sides.settings.shock.within(network), new).path()
    victims = listed((sides.labels[node] for ids in path for node in ids), _MOST_NAMED)
    return f"{failure_of(network, new)} now brings down {victims}."
