from dataclasses import replace
from pathlib import Path
from typing import Any

import click

from netcore.cli.inputs import with_network
from netcore.cli.options import options
from netcore.cli.output import Table, notice, prints_table, show_progress
from netcore.contagion.balance_sheet import BalanceSheet
from netcore.contagion.causes import failure_causes
from netcore.contagion.shock import TRIGGER
from netcore.contagion.stress import (
    MODEL,
    MODEL_PARAMETERS,
    MODELS,
    stress,
    stress_all,
    without_trigger,
)
from netcore.errors import InputError
from netcore.io.reading import Reading, Report
from netcore.network import ASSUME_CAPITAL, Network
from netcore.parameters import Choice

_TABLES = ("summary", "impairment", "causes", "assets")
TABLE = Choice(
    "table",
    "Table",
    "summary",
    "Causes and assets are the balance-sheet model's.",
    options={t: t for t in _TABLES},
)


@click.command()
@prints_table
@with_network
@options(MODEL, TRIGGER, TABLE, *MODEL_PARAMETERS, ASSUME_CAPITAL)
@click.option("--no-trigger", is_flag=True, help="Run the common shock alone.")
@click.option(
    "--spreads", type=Path, metavar="FILE", help="Fit --funding-cost to capital ratios and spreads."
)
def command(
    network: Network, model: str, trigger: tuple[str, ...], table: str, **flags: Any
) -> Table:
    """Who fails under the balance-sheet model, DebtRank or clearing."""
    network, settings = (
        network.assume_capital(flags["assume_capital"]),
        MODELS[model].from_values(flags),
    )
    for parameter in MODEL_PARAMETERS:
        if parameter not in settings.declared() and flags[parameter.name] != parameter.default:
            raise InputError(f"{parameter.flag} is no part of --model {model}.")
    if trigger and (flags["no_trigger"] or table in _TABLES[2:]):
        raise InputError(
            "--trigger does not go with --no-trigger, or with the causes and assets tables."
        )
    if flags["spreads"] or table in _TABLES[2:]:
        if not isinstance(settings, BalanceSheet):
            raise InputError(
                "--spreads and the causes and assets tables need --model balance-sheet."
            )
        settings = _fitted(settings, flags["spreads"]) if flags["spreads"] else settings
    alone = stress(network, settings, ())
    if isinstance(settings, BalanceSheet) and table in _TABLES[2:]:
        causes = failure_causes(network, settings, show_progress)
        return Table(
            causes.by_round if table == "causes" else causes.assets, alone.provenance, alone.notes
        )
    if flags["no_trigger"]:
        return contagion_table(alone, table)
    result = (
        stress(network, settings, trigger)
        if trigger
        else stress_all(network, settings, show_progress)
    )
    return contagion_table(result, table, without_trigger(alone))


def _fitted(settings: BalanceSheet, path: Path) -> BalanceSheet:
    from netcore.contagion.spreads import fit_cost
    from netcore.io.cells.grid import sheets_in
    from netcore.io.spreads import read_spreads

    fit = fit_cost(read_spreads(sheets_in([path], Reading(), Report())[0], Reading()), settings)
    notice(
        f"Fitted --funding-cost {fit.constant:.6g} to {len(fit.rows)} rows (R² "
        f"{fit.r_squared:.2f})."
    )
    return replace(settings, funding_cost=fit.constant)


def contagion_table(result: Any, table: str, notes: tuple[str, ...] = ()) -> Any:  # OLD
    rows = result.impairment_table() if table == "impairment" else result.summary
    return Table(
        rows.join(result.damage) if table == "summary" else rows,
        result.provenance,
        result.notes + notes,
    )
