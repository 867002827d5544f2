from pathlib import Path

import click

from netcore.cli.inputs import with_dataset, with_period
from netcore.cli.output import notice
from netcore.cli.targets import check_output, write_output
from netcore.dataset import Dataset
from netcore.errors import InputError
from netcore.io.export import FORMATS, exported, part_of
from netcore.io.folder import dataset_files


@click.command()
@with_dataset
@with_period("all; for a graph, the latest")
@click.option(
    "--format",
    "style",
    type=click.Choice(list(FORMATS)),
    help="[default: by the ending of --output, else csv]",
)
@click.option(
    "--output", type=Path, metavar="PATH", help="A file or, with no ending, a new dataset folder."
)
def command(
    dataset: Dataset, period: str | None, layer: str | None, style: str | None, output: Path | None
) -> None:
    """Write a dataset as CSV, xlsx, GraphML or GEXF, or as a dataset folder."""
    if output:
        check_output(output)
    notice(dataset.provenance.line)
    if output is None:
        if style in ("xlsx", "zip"):
            raise InputError(f"--format {style} needs --output.")
        click.echo(exported(dataset, style or "csv", period, layer), nl=False)
    elif output.suffix or style:
        write_output(output, exported(dataset, style or output.suffix[1:].lower(), period, layer))
    else:
        if output.exists() and any(output.iterdir()):
            raise InputError(f"The folder '{output}' is not empty.")
        output.mkdir(exist_ok=True)
        for name, content in dataset_files(part_of(dataset, period, layer)).items():
            (output / name).write_bytes(content)
