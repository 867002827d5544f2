"""Losses that are typed or pasted into a grid, over any that were stored or uploaded."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from netcore.analyses.answer import MONEY, Column, Table
from netcore.analyses.data.losses import from_rows, rows_of
from netcore.analyses.data.losses import summary as totals
from netcore.contagion.losses import Losses
from netcore.errors import InputError, listed
from netcore.io.cells.numbers import read_numbers
from netcore.io.cells.sheet import Sheet
from netcore.io.reading import Reading
from netcore.io.report import Report
from netcore.network import Network
from netcore.store import losses as store
from netcore.words import count, noun

INVITATION = "Bring each bank's loss from your stress test: upload a file, type, or paste."
_HOW_TO_TYPE = (
    "Click a loss and type, or paste from Excel: one column fills downwards, and names beside "
    "losses find their own rows. An empty cell takes no loss."
)
_UNITS = {"amount": MONEY, "capital": "% of capital", "rwa": "% of RWA"}


class _Grid(Sheet):
    """A cell is known by its bank, whose name is the row's label."""

    def error(self, row: int, column: int, problem: str) -> InputError:
        return InputError(f"{self.where(row, column)}: {problem}")

    def where(self, row: int, column: int) -> str:
        return f"The loss of {self.titles[row]}"


def summary(losses: Losses, network: Network, is_saved: bool) -> str:
    sentence = totals(losses, network)
    return sentence if is_saved else f"{sentence} Check them, and save."


def unread(file: str) -> str:
    return f"{file} cannot be read yet. Nothing has been saved."


def about_file(file: str, losses: Losses | None, network: Network) -> str:
    """How the file was read, or else what one should hold."""
    thing = noun(network)
    if not file:
        return f"Drop an Excel or CSV file here, with each {thing}'s name or id, and its loss."
    if losses is None:
        return f"Mend {file} and choose it again, or start from the template."
    given = rows_of(network, losses)["loss"]
    basis = {"capital": "percent of capital", "rwa": "percent of RWA"}.get(losses.basis, "amounts")
    return (
        f"{file} was read as {basis}, for {given.count():,} of the {count(len(given), thing)} "
        f"in {network.period}."
    )


def form(network: Network, losses: Losses | None, basis: str, may_edit: bool = True) -> Table:
    """A row for each bank, to fill in on the page or in a spreadsheet."""
    columns = {"name": Column("Name"), "capital": Column("Capital", MONEY)}
    if (network.column("rwa") > 0).any():
        columns["rwa"] = Column("RWA", MONEY)
    columns["loss"] = Column("Loss", _UNITS[basis])
    return Table(
        f"Each {noun(network)}'s loss",
        rows_of(network, losses),
        columns,
        note=_HOW_TO_TYPE if may_edit else "Only an editor may change them.",
    )


def template(network: Network, losses: Losses | None, basis: str) -> pd.DataFrame:
    """Headed so that it is read back as it was meant."""
    table = form(network, losses, basis)
    heading = table.headings(network.provenance)["loss"]
    return table.rows[["name", "loss"]].rename(columns={"loss": heading}).reset_index()


def with_typed(
    name: str,
    cells: Mapping[str, str],
    network: Network,
    basis: str,
    start: Losses | None,
    decimal: str = "auto",
) -> Losses:
    """`cells` are what was typed, by id. Every other bank keeps its figure in `start`."""
    if not name:
        raise InputError("Give the losses a name, such as adverse-2026.")
    figures = rows_of(network, start)["loss"].to_dict() | _numbers(cells, network, basis, decimal)
    rows = [{"id": node, "loss": loss} for node, loss in figures.items()]
    return from_rows(name, rows, network, basis, start)


def _numbers(
    cells: Mapping[str, str], network: Network, basis: str, decimal: str
) -> dict[str, float]:
    """Read together, as a file's column is, so that one cell settles another's decimal mark."""
    ids = [network.ids[network.position(node)] for node in cells]
    texts = pd.DataFrame({0: [text.strip() for text in cells.values()]}, dtype=str)
    grid = _Grid("", "", texts, titles=tuple(network.labels[node] for node in ids))
    percent = 0 if basis == "amount" else 1
    values = read_numbers(grid, [0], Reading(decimal=decimal), Report(), percent)
    return dict(zip(ids, values[:, 0].tolist(), strict=True))


def refuse_to_replace(dataset_name: str, name: str) -> None:
    if name in store.names(dataset_name):
        raise InputError(
            f"There are already losses named “{name}”. Give another name, or replace them."
        )


def not_saved(error: InputError) -> InputError:
    return InputError(f"{error} Nothing was saved, and what you typed is still here.")


def gains(losses: Losses, network: Network) -> tuple[str, ...]:
    """Many stress tests write a loss with a minus sign, which here would add to capital."""
    negative = np.flatnonzero(losses.amounts(network) < 0)
    if not len(negative):
        return ()
    names = listed([network.labels[network.ids[i]] for i in negative], 4)
    return (f"A figure under zero is a gain, which adds to the capital of {names}.",)
