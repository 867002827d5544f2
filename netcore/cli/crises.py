from typing import Any

import click

from netcore.cli.inputs import opened, tell, with_reading
from netcore.cli.options import options
from netcore.cli.output import Table, prints_table, show_progress
from netcore.crises import specifications as chosen
from netcore.crises.probit import probit
from netcore.crises.signals import GRID, HOLD_OUT, SIGNALS, search_signals
from netcore.io.reading import Reading
from netcore.parameters import Choice
from netcore.store.panels import load_panel

_TABLES = ("coefficients", "curve", "turning-points", "standing", "thresholds", "panel", "lost")
TABLE = Choice("table", "Table", "coefficients", options={word: word for word in _TABLES})


@click.command()
@prints_table
@click.argument("files", metavar="PANEL...", nargs=-1, required=True)
@click.option(
    "--network", metavar="DATA", help="Join the year-end centralities of these exposures."
)
@click.option(
    "--group", default="", metavar="COLUMN", help="What groups the rows.  [default: country]"
)
@with_reading(hidden=True)
@options(
    TABLE,
    chosen.OUTCOME,
    chosen.TERMS,
    chosen.SPECIFICATION,
    chosen.CURVE,
    chosen.POOLED,
    chosen.ONSET,
    SIGNALS,
    GRID,
    HOLD_OUT,
)
def command(
    files: tuple[str, ...],
    network: str | None,
    group: str,
    reading: Reading,
    table: str,
    **flags: Any,
) -> Table:
    """Whether crises go with interconnectedness. PANEL is a name, or files to join."""
    dataset = opened(network, None, None, reading) if network else None
    panel = load_panel(*files, network=dataset, group=group, reading=reading)
    tell(panel.findings)
    source, outcome = panel.provenance, chosen.outcome_of(flags)
    notes = [
        f"Lost in the join, {n:,} rows: {why.lower()}."
        for why, n in panel.lost.groupby("reason")["rows"].sum().items()
    ]
    if table in ("panel", "lost"):
        return Table(panel.rows if table == "panel" else panel.lost, source, notes)
    if table == "thresholds":
        variables = flags["signal"] or chosen.usual_signals(panel)
        found = search_signals(
            panel, outcome, variables, flags["grid"], flags["hold_out"], show_progress
        )
        return Table(
            found.table, source, [*notes, f"The years from {found.hold_out} are held out."]
        )
    terms, lacking = chosen.chosen_terms(panel, flags)
    fit = probit(panel, terms, outcome, flags["pooled"])
    along = {"curve": fit.curve, "turning-points": fit.turning_points, "standing": fit.standing}
    rows = along[table](chosen.main_variable(fit.variables)) if table in along else fit.coefficients
    return Table(
        rows, source, [*notes, *lacking, *fit.notes, "Estimates are associations, not causes."]
    )
