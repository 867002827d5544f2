"""The DATA argument, with the flags that say how to read it."""

from collections.abc import Callable
from functools import wraps
from typing import Any

import click

from netcore.io.load import load


def with_dataset(command: Callable[..., Any]) -> Callable[..., Any]:
    """Add DATA and its flags. The command gets `dataset`."""

    @click.argument("data")
    @click.option("--nodes", metavar="FILE", help="Capital and other columns for each node.")
    @click.option("--transfers", metavar="FILE", help="Risk transfers.")
    @wraps(command)
    def run(data: str, nodes: str | None, transfers: str | None, **flags: Any) -> Any:
        return command(dataset=load(data, nodes=nodes, transfers=transfers), **flags)

    return run


def with_network(command: Callable[..., Any]) -> Callable[..., Any]:
    """Add DATA, its flags, `--period` and `--layer`. The command gets `network`."""

    @with_dataset
    @click.option("--period", help="Such as 2007Q4.  [default: the latest]")
    @click.option("--layer", help="One kind of exposure.  [default: all, added up]")
    @wraps(command)
    def run(dataset: Any, period: str | None, layer: str | None, **flags: Any) -> Any:
        return command(network=dataset.network(period, layer), **flags)

    return run
