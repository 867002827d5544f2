"""What a table's rows and columns add up to, settled before any figure is read."""

from netcore.io.exposures.layout import Layout
from netcore.io.reading import Reading
from netcore.io.report import Report


def settled(layout: Layout, reading: Reading, report: Report) -> list[Layout]:
    return [layout]
