"""Which losses are stored for a dataset, what they hold, and saving or deleting them."""

import math
import re
from collections.abc import Iterable, Mapping
from pathlib import PurePath

import numpy as np
import pandas as pd

from netcore.analyses.answer import MONEY, Answer, Column, Table
from netcore.analyses.inputs import LOSSES, LOSSES_VERSION, VERSION_LENGTH
from netcore.analyses.question import Analysis, Question
from netcore.analyses.scenarios.keeping import using_losses
from netcore.contagion.losses import BASES, Losses
from netcore.errors import InputError, listed, unknown
from netcore.network import OUTSIDE, Network
from netcore.store import losses as store
from netcore.units import folded
from netcore.words import amount, count, noun, percent

_LISTING = {
    "name": Column("Name"),
    "banks": Column("Banks", digits=0),
    "given_as": Column("Given as"),
    "total": Column("In all", MONEY),
    "version": Column("Version"),
    "time": Column("Saved", "UTC"),
    "earlier": Column("Earlier versions"),
}
_UNITS = {"amount": MONEY, "capital": "% of capital", "rwa": "% of RWA"}


def suggested_name(file_name: str) -> str:
    words = re.sub(r"[^a-z0-9]+", "-", folded(PurePath(file_name).stem))
    return words[:50].strip("-") or "losses"


def rows_of(network: Network, losses: Losses | None) -> pd.DataFrame:
    """A row for each bank, by id, to show or to edit. `loss` is as given, and NaN if it is not."""
    rows = network.nodes[["name", "capital", "rwa"]].drop(index=OUTSIDE, errors="ignore")
    rows["name"] = rows.index.map(dict(network.labels))
    given = dict(losses.values) if losses else {}
    rows["loss"] = pd.Series(given, dtype=float).reindex(rows.index)
    return rows


def from_rows(
    name: str,
    rows: Iterable[Mapping[str, object]],
    network: Network,
    basis: str = "amount",
    edited: Losses | None = None,
) -> Losses:
    """From a grid's rows, each with an `id` and a `loss`. An empty cell gives no loss.

    Banks that the grid does not list, being of another period, keep their loss in `edited`.
    """
    if basis not in BASES:
        raise unknown("basis of losses", basis, BASES)
    values = {}
    if edited and edited.basis == basis:
        values = {node: edited.values[node] for node in edited.unknown_to(network)}
    seen = set()
    for row in rows:
        node = network.ids[network.position(str(row.get("id")))]
        if node in seen:
            raise InputError(f"{network.labels[node]} is listed twice. Keep one of its rows.")
        seen.add(node)
        loss = _typed(row.get("loss"), network.labels[node])
        if loss is not None:
            values[node] = loss
    if not seen & set(values):
        raise InputError("No bank has a loss. Type at least one, or upload a file.")
    losses = Losses(name, values, basis)
    if np.isnan(losses.amounts(network)).all():
        raise InputError(
            f"{BASES[basis]} cannot be used: that figure is not known for any of these banks. "
            "Give amounts."
        )
    return losses


def _typed(cell: object, bank: str) -> float | None:
    """A comma may mark decimals or thousands, so it is never guessed at."""
    text = "" if cell is None else str(cell).strip().replace("−", "-")
    if not text or (isinstance(cell, float) and math.isnan(cell)):
        return None
    try:
        loss = float(text)
    except ValueError:
        loss = math.nan
    if not math.isfinite(loss):
        raise InputError(
            f"The loss of {bank}, '{text[:40]}', is not a number. Type it like 1234.5, or leave "
            "it empty."
        )
    return loss


def summary(losses: Losses, network: Network) -> str:
    """A sentence by which to check that the losses were understood."""
    amounts = losses.amounts(network)
    given = ~np.isnan(amounts)
    if not given.any():
        return f"The losses “{losses.name}” apply to no {noun(network)} in {network.period}."
    total = amounts[given].sum()
    size = amount(abs(total), network.provenance.unit)
    if total < 0:
        size = f"a gain of {size}"
    banks = count(given.sum(), noun(network))
    sentence = f"The losses “{losses.name}” come to {size} for {banks}"
    capital = network.capital[given].sum()
    if capital > 0 and total > 0:
        whose = "its" if given.sum() == 1 else "their"
        sentence += f", or {percent(100 * total / capital)} of {whose} capital"
    return f"{sentence}."


def save(dataset_name: str, losses: Losses, who: str = "", unit: str | None = None) -> str:
    """`unit` is that of the version for which they were read, if it may not be the latest."""
    is_again = losses.name in store.names(dataset_name)
    store.save(dataset_name, losses, who, unit)
    sentence = f"Saved the losses “{losses.name}” with {dataset_name}."
    if is_again:
        sentence += " Links made before still show the losses that they were made with."
    return sentence


def ask_to_delete(dataset_name: str, name: str) -> str:
    """The question to put first. What cannot be deleted is refused before it is asked."""
    if name not in store.names(dataset_name):
        raise unknown("losses", name, store.names(dataset_name))
    words = f"Delete the losses “{name}” for good? Links that use them will no longer show them."
    if users := [f"“{scenario}”" for scenario in using_losses(dataset_name, name)]:
        words += f" Saved scenarios that will no longer run: {listed(users, 4)}."
    return words


def delete(dataset_name: str, name: str, who: str = "") -> str:
    store.delete(dataset_name, name, who)
    return f"Deleted the losses “{name}”."


def _stored(question: Question) -> Answer[tuple[str, ...]]:
    dataset_name = question.dataset.name
    network = question.reported
    names = tuple(store.names(dataset_name))
    rows = []
    caveats = []
    for name in names:
        try:
            losses = store.load(dataset_name, name, unit=question.dataset.unit)
        except InputError as error:
            rows.append({"name": name})
            caveats.append(str(error))
            continue
        latest = store.latest(dataset_name, name)
        row = {
            "name": name,
            "banks": len(losses.values),
            "given_as": BASES[losses.basis],
            "total": np.nansum(losses.amounts(network)),
            "version": latest["version"][:VERSION_LENGTH],
            "time": latest["time"],
            "earlier": " ".join(x[:VERSION_LENGTH] for x in store.earlier(dataset_name, name)),
        }
        rows.append(row)
    sentence = f"No losses are stored with {dataset_name}."
    if names:
        sentence = f"Losses stored with {dataset_name}: {listed(names)}."
    table = Table("Stored losses", pd.DataFrame(rows, columns=list(_LISTING)), _LISTING)
    return Answer(
        sentence, network.provenance, names, tables={"losses": table}, caveats=tuple(caveats)
    )


def _shown(question: Question) -> Answer[Losses | None]:
    losses = question.inputs.losses
    if losses is None:
        return Answer("No losses are chosen.", question.reported.provenance, None)
    network = question.reported
    rows = rows_of(network, losses)[["name", "loss"]].dropna()
    others = losses.unknown_to(network)
    for node in others:
        rows.loc[node] = [node, losses.values[node]]
    columns = {"name": Column("Name"), "loss": Column("Loss", _UNITS[losses.basis])}
    if losses.basis != "amount":  # the heading lets the table be read back
        heading = f"loss_pct_of_{losses.basis}"
        rows = rows.rename(columns={"loss": heading})
        columns[heading] = columns.pop("loss")
    missing = [network.labels[node] for node in network.nodes.index[losses.missing_from(network)]]
    caveats = []
    if missing:
        caveats.append(f"No loss applies to {listed(missing, 6)}.")
    if others:
        caveats.append(f"Not in {network.period}: {listed(others, 6)}.")
    return Answer(
        summary(losses, network),
        network.provenance,
        losses,
        tables={"losses": Table("Each bank's loss", rows, columns)},
        caveats=tuple(caveats),
        inputs=f"The losses “{losses.name}” are shown as they were given, with no scale.",
    )


STORED_LOSSES = Analysis("stored-losses", _stored, covers="")
SHOWN_LOSSES = Analysis("shown-losses", _shown, (LOSSES, LOSSES_VERSION), covers="")
