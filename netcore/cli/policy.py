from typing import Any

import click
import pandas as pd

from netcore.cli.inputs import with_network
from netcore.cli.options import options
from netcore.cli.output import Table, prints_table, show_progress
from netcore.contagion.cascade import Cascade, cascade
from netcore.contagion.findings import side_by_side
from netcore.contagion.shock import TRIGGER, Shock
from netcore.errors import InputError
from netcore.network import ASSUME_CAPITAL, Network
from netcore.parameters import Choice
from netcore.policy.margins import add_on_sentence, failure_map, joint_tipping, margins, staircase
from netcore.policy.pairs import MOST_CANDIDATES, worst_pairs
from netcore.policy.remedy import Remedy, what_if
from netcore.policy.uncertainty import Doubt, uncertainty

_TABLES = ("margins", "staircase", "map", "what-if", "pairs", "uncertainty")
TABLE = Choice("table", "Table", "margins", options={word: word for word in _TABLES})


@click.command()
@prints_table
@with_network
@options(*Shock.declared(), TRIGGER, ASSUME_CAPITAL, TABLE, *Remedy.declared(), *Doubt.declared())
def command(network: Network, trigger: tuple[str, ...], table: str, **flags: Any) -> Table:
    """Tipping points, capital add-ons, and what would stop the contagion."""
    network, shock = network.assume_capital(flags["assume_capital"]), Shock.from_values(flags)
    model, remedy = Cascade(network, shock), Remedy.from_values(flags)
    source, notes = model.provenance, list(model.notes)
    if bool(remedy.measures(network)) != (table == "what-if"):
        raise InputError(
            "--table what-if goes with one or more of --strengthen, --add-ons, --cap and "
            "--guarantee."
        )
    if table == "what-if":
        if trigger:
            runs = {
                "before": cascade(network, shock, trigger),
                "after": what_if(network, remedy, shock, trigger),
            }
            return Table(
                pd.concat({when: r.summary for when, r in runs.items()}, names=["when"]),
                runs["after"].provenance,
                notes,
            )
        after = what_if(network, remedy, shock)
        return Table(side_by_side(cascade(network, shock), after), after.provenance, notes)
    if table == "staircase":
        if not trigger:
            raise InputError("--table staircase needs a --trigger.")
        return Table(staircase(network, shock, trigger).to_frame(), source, notes)
    if table == "map":
        counts = failure_map(network, shock, trigger or None, show_progress)
        return Table(counts.stack().to_frame("induced_failures"), source, notes)
    if table == "pairs":
        if trigger:
            raise InputError("--table pairs chooses its own triggers: leave out --trigger.")
        notes += [f"Only pairs among the {MOST_CANDIDATES} costliest triggers were tried."] * (
            len(network) > MOST_CANDIDATES
        )
        return Table(worst_pairs(network, shock, show_progress), source, notes)
    if table == "uncertainty":
        doubt = Doubt.from_values(flags)
        return Table(
            uncertainty(network, shock, doubt, trigger, show_progress),
            source,
            notes + doubt.notes(network),
        )
    rows = margins(network, shock)
    chosen = rows
    if trigger:
        # Several fail together, as one row. An add-on belongs to a node, so that row has none.
        chosen = rows.reindex(cascade(network, shock, trigger).summary.index).assign(
            tipping_lambda=joint_tipping(network, shock, trigger)[0]
        )
    return Table(chosen, source, [*notes, add_on_sentence(network, rows)])
