"""What to offer when capital and exposures seem to be in different units."""

import math

from netcore.errors import Way
from netcore.io.reading import Reading
from netcore.io.report import Report
from netcore.units import Unit
from netcore.words import number


def rescaled(unit: Unit, factor: float) -> Unit:
    """The unit that is so many times as large. It is false if it has no name."""
    scales = (1, 1e3, 1e6, 1e9, 1e12)
    scale = next((x for x in scales if math.isclose(x, unit.scale * factor)), 0)
    return Unit(unit.currency, scale) if scale else Unit()


def way_to_match(factor: float, reading: Reading, report: Report) -> Way:
    """Capital is `factor` times too small. The side that states no unit is the one to doubt."""
    scale = reading.node_scale * factor
    if len({of_links for of_links, _, _ in report.borrowed}) == 1:
        of_links, name, borrowed = report.borrowed[0]
        unit = rescaled(borrowed, 1 / factor if of_links else factor)
        label = f"The exposures are in {unit}" if of_links else f"The capital is in {unit}"
        is_one_column = len(set(report.borrowed)) == 1 and "=" not in name
        if unit and of_links and is_one_column and reading.node_scale == 1:
            return Way(label, "unit_of", f"{name}={unit}")
        if unit:  # this also moves the banks' other figures, such as RWA
            return Way(label, "node_scale", f"{scale:g}")
    verb = f"Multiply capital by {number(factor)}"
    if factor < 1:
        verb = f"Divide capital by {number(1 / factor)}"
    return Way(verb, "node_scale", f"{scale:g}")
