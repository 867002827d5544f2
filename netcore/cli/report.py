from dataclasses import replace
from pathlib import Path
from typing import Any

import click

from netcore.briefing.files import as_html, as_workbook
from netcore.briefing.items import brief
from netcore.cli.inputs import data_words, with_dataset, with_period
from netcore.cli.options import options
from netcore.cli.output import notice, show_progress
from netcore.contagion.shock import TRIGGER, Shock
from netcore.dataset import Dataset
from netcore.errors import InputError
from netcore.network import ASSUME_CAPITAL

_WRITERS = {".html": as_html, ".xlsx": as_workbook}


@click.command()
@with_dataset
@with_period("the latest")
@options(*Shock.declared(), TRIGGER, ASSUME_CAPITAL)
@click.option(
    "--output",
    type=Path,
    metavar="FILE",
    required=True,
    help="A .html briefing, or a .xlsx workbook.",
)
def command(
    dataset: Dataset, period: str | None, layer: str | None, output: Path, **flags: Any
) -> None:
    """Write a briefing that opens offline, or a workbook of its tables."""
    if output.suffix.lower() not in _WRITERS:
        raise InputError(f"--output must end in .html or .xlsx, not '{output.name}'.")
    briefing = brief(
        dataset,
        period,
        layer,
        flags["assume_capital"],
        Shock.from_values(flags),
        flags["trigger"],
        show_progress,
    )
    briefing = replace(briefing, data=data_words())
    output.write_bytes(_WRITERS[output.suffix.lower()](briefing))
    show_progress(1, "")
    notice(f"Wrote {output}. {briefing.provenance.line}")
