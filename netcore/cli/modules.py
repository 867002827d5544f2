from typing import Any

import click
import pandas as pd

from netcore.cli.inputs import with_dataset, with_period
from netcore.cli.options import options
from netcore.cli.output import Table, prints_table, show_progress
from netcore.dataset import Dataset
from netcore.errors import InputError
from netcore.modules.checks import NOISE, SEARCHES, alternatives, stability
from netcore.modules.findings import changes, reporting
from netcore.modules.history import History, module_history
from netcore.modules.map import module_map
from netcore.parameters import SEED, Choice

TABLE = Choice(
    "table",
    "Table",
    "modules",
    "Stability and checks are for one period, by default the latest.",
    options={word: word for word in ("modules", "changes", "stability", "checks")},
)


@click.command()
@prints_table
@with_dataset
@with_period("all")
@click.option("--benchmark", metavar="PERIOD", help="Hold this period's modules fixed.")
@options(TABLE, NOISE, SEARCHES, SEED)
def command(
    dataset: Dataset, period: str | None, layer: str | None, table: str, seed: int, **flags: Any
) -> Table:
    """Where stress stays and where it leaks, period by period."""
    network = dataset.network(period, layer)
    if flags["benchmark"] and table != "modules":
        raise InputError("--benchmark goes only with --table modules.")
    if table == "stability":
        rows = stability(network, flags["noise"], flags["searches"], seed, show_progress)
        return Table(rows, network.provenance)
    if table == "checks":
        return Table(alternatives(network, seed), network.provenance)
    if flags["benchmark"]:
        fixed = module_map(dataset.network(flags["benchmark"], layer), seed=seed)
        periods = [network.period] if period else dataset.periods
        history = History({p: fixed.on(dataset.network(p, layer)) for p in periods})
    elif period:
        history = History({network.period: module_map(network, seed=seed)})
    else:
        history = module_history(dataset, layer, seed, show_progress)
    notes = [f"{p}: {note}" for p, found in history.maps.items() for note in found.notes]
    notes += [f"{p}: lenders change. {words}." for p, words in reporting(history).items()]
    rows = (
        changes(history)
        if table == "changes"
        else pd.concat([m.summary for m in history.maps.values()])
    )
    return Table(rows, network.provenance if period else dataset.provenance_of(layer), notes)
