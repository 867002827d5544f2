from dataclasses import replace
from typing import Any

import click

from netcore.cli.inputs import tell, with_reading
from netcore.cli.options import options
from netcore.cli.output import Table, prints_table, show_progress
from netcore.io.reading import Reading
from netcore.markets import rolling, topology
from netcore.markets.fit import fit_markets
from netcore.markets.method import MarketMethod
from netcore.markets.network import LEVEL, PART, MarketNetwork
from netcore.markets.notes import stopping_rule
from netcore.parameters import Choice
from netcore.store.series import load_series

_TABLES = ("edges", "factors", "network", "sub-networks", "banks", "cores", "rolling")
TABLE = Choice("table", "Table", "edges", options={word: word for word in _TABLES})


@click.command()
@prints_table
@click.argument("file")
@click.option("--nodes", metavar="FILE", help="A table of id, country and region.")
@click.option("--returns", "are_returns", is_flag=True, help="Short for --values returns.")
@with_reading(hidden=True)
@options(TABLE, *MarketMethod.declared(), LEVEL, PART, rolling.WINDOW)
def command(
    file: str, nodes: str | None, are_returns: bool, reading: Reading, table: str, **flags: Any
) -> Table:
    """The network that share prices imply. FILE may also be a bundled or imported name."""
    method = MarketMethod.from_values(flags)
    method = replace(method, read_as="returns") if are_returns else method
    series = load_series(file, nodes=nodes, values=method.read_as, reading=reading)
    tell(series.findings)
    fit = fit_markets(series, method, show_progress)
    network = MarketNetwork(fit, flags["level"])
    tables = {
        "edges": lambda: network.part(flags["part"]),
        "factors": lambda: network.factors,
        "network": lambda: topology.sub_networks(network)["All links"].to_frame("value"),
        "sub-networks": lambda: topology.sub_networks(network),
        "banks": lambda: topology.bank_measures(network),
        "cores": lambda: topology.cores(network),
        "rolling": lambda: rolling.rolling(
            rolling.fit_windows(series, method, flags["window"], show_progress), network.level
        ),
    }
    removed = (
        "Removed the averages."
        if fit.factors is None
        else f"Factors removed: {fit.factors}. {stopping_rule(fit)}"
    )
    return Table(tables[table](), fit.provenance, [removed, *network.notes])
