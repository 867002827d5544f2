"""What was settled about a sheet, passed on to its rows."""

from netcore.io.exposures.ids import Tables
from netcore.io.exposures.layout import Layout
from netcore.io.exposures.sums.state import Settled, exchanged
from netcore.io.reading import Reading
from netcore.io.report import Report

CARRIED = ("mirror", "turned", "unsaid")


def with_context(tables: Tables, layout: Layout, reading: Reading, report: Report) -> Tables:
    """The columns of `CARRIED` are there only where they say something."""
    if not isinstance(layout, Settled) or "exposures" not in tables:
        return tables
    links = exchanged(tables["exposures"]) if layout.transposed else tables["exposures"]
    if layout.instrument and "layer" in links:
        links = links.assign(layer=links["layer"] + ": " + layout.instrument)
    elif layout.instrument:
        links = links.assign(layer=layout.instrument)
    said = {name: value for name in (*CARRIED, "by_deal") if (value := getattr(layout, name))}
    return tables | {"exposures": links.assign(**said)}
