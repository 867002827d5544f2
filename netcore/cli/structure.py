from typing import Any

import click

from netcore.cli.inputs import with_network
from netcore.cli.options import options
from netcore.cli.output import Table, prints_table, show_progress
from netcore.errors import InputError
from netcore.network import ASSUME_CAPITAL, Network
from netcore.parameters import SEED, Choice
from netcore.structure.core import FORGIVE, fit_core
from netcore.structure.graph import Graph
from netcore.structure.shapes import VARIABLE, shape_of
from netcore.structure.tables import ALPHA, BETA, distances, percentiles, structure_of

_TABLES = ("nodes", "network", "core", "percentiles", "distances", "fits", "tails")
TABLE = Choice("table", "Table", "nodes", options={word: word for word in _TABLES})
_MOST_DISTANCES = 5000


@click.command()
@prints_table
@with_network
@options(TABLE, ALPHA, BETA, FORGIVE, VARIABLE, ASSUME_CAPITAL, SEED)
def command(network: Network, table: str, seed: int, **flags: Any) -> Table:
    """Who is central, and what shape the system has. An undefined measure is left empty."""
    network = network.assume_capital(flags["assume_capital"])
    source = network.provenance
    if table == "percentiles":
        return Table(percentiles(network), source)
    if table == "distances":
        if len(network) > _MOST_DISTANCES:
            raise InputError(f"The table of distances is limited to {_MOST_DISTANCES:,} nodes.")
        return Table(distances(network), source)
    if table == "core":
        core = fit_core(Graph.of(network), flags["forgive"], seed)
        rows = network.nodes[["name"]].assign(core=core.members.astype(int), error_score=core.score)
        return Table(rows, source)
    if table in ("fits", "tails"):
        shape = shape_of(network, flags["variable"], seed, show_progress)
        return Table(shape.ranking if table == "fits" else shape.tails, source, shape.notes)
    found = structure_of(network, flags["alpha"], flags["beta"], seed, show_progress)
    names = found.nodes.columns if table == "nodes" else found.overall.index
    notes = [
        f"{name} is undefined. {why}" for name, why in found.undefined.items() if name in names
    ]
    return Table(found.nodes if table == "nodes" else found.overall.to_frame(), source, notes)
