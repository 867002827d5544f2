from typing import Any

import click

from netcore.cli.inputs import with_network
from netcore.cli.options import options
from netcore.cli.output import Table, prints_table
from netcore.contagion.cascade import cascade, loss_split
from netcore.contagion.result import Contagion
from netcore.contagion.shock import TRIGGER, Shock
from netcore.errors import InputError
from netcore.network import ASSUME_CAPITAL, Network
from netcore.parameters import Choice, Text

TABLE = Choice(
    "table",
    "Table",
    "summary",
    options={"summary": "A row a trigger", "impairment": "A row a trigger and node"},
)
EXPLAIN = Text("explain", "Explain", help="Split this node's loss by counterparty and channel.")


@click.command()
@prints_table
@with_network
@options(*Shock.declared(), TRIGGER, ASSUME_CAPITAL, TABLE, EXPLAIN)
def command(network: Network, trigger: tuple[str, ...], explain: str, **flags: Any) -> Table:
    """Who fails if the triggers do; by default, each node in turn."""
    network, shock = network.assume_capital(flags["assume_capital"]), Shock.from_values(flags)
    if explain and not trigger:
        raise InputError("--explain needs a --trigger.")
    result = cascade(network, shock, trigger or None)
    if explain:
        return Table(loss_split(network, shock, trigger, explain), result.provenance, result.notes)
    return contagion_table(result, flags["table"])


def contagion_table(result: Contagion, table: str, notes: tuple[str, ...] = ()) -> Table:
    rows = result.impairment_table() if table == "impairment" else result.summary
    return Table(rows, result.provenance, result.notes + notes)
