"""From a file to `Losses`, with what was found on the way."""

from dataclasses import replace
from pathlib import Path

from netcore.contagion.losses import Losses
from netcore.dataset import Dataset, Finding
from netcore.errors import InputError
from netcore.io.cells.files import files_in
from netcore.io.cells.grid import chosen, read_sheets
from netcore.io.exposures.sums.splits import chosen_rows
from netcore.io.exposures.sums.state import Settled
from netcore.io.losses import checks
from netcore.io.losses.banks import Banks
from netcore.io.losses.figures import figures_of
from netcore.io.losses.rows import banks_by_row
from netcore.io.losses.table import loss_table
from netcore.io.reading import Reading
from netcore.io.report import Report


def read_losses(
    path: Path | str,
    dataset: Dataset,
    period: str | None = None,
    name: str = "",
    reading: Reading | None = None,
) -> tuple[Losses, tuple[Finding, ...]]:
    """Banks are looked for in every period, and the checks are against the one that is named."""
    path = Path(path)
    reading = reading or Reading()
    report = Report()
    network = dataset.network(period)
    sheets = [sheet for file in files_in(path) for sheet in read_sheets(file, reading, report)]
    if not sheets:
        raise InputError(f"{path.name} holds no table to read.")
    banks = Banks(dataset, reading)
    table = loss_table(chosen(sheets, reading), banks, reading, report)
    wanted = chosen_rows(Settled(table.sheet, "nodes", {}), reading, report)
    table = replace(table, sheet=wanted.sheet)
    ids = banks_by_row(table, banks, reading, report)
    values, basis = figures_of(table, ids, sheets, network, reading, report)
    values = values.groupby(level=0, sort=False).sum()
    if values.empty or not set(values.index) & set(network.ids):
        raise InputError(
            f"{path.name} gives no loss for any bank of {network.period}. Choose another period "
            "(--period), or check the file."
        )
    values = checks.with_losses_positive(values, table, banks.labels, reading, report)
    losses = Losses(name or path.stem, dict(zip(values.index, values.tolist(), strict=True)), basis)
    checks.check_coverage(losses, network, banks.labels, report)
    checks.check_size(losses, table, network, report)
    return losses, tuple(report.findings)
