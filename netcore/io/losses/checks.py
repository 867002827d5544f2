"""Doubts about losses: their sign, their size, and the banks that have none."""

import numpy as np
import pandas as pd

from netcore.contagion.losses import Losses
from netcore.errors import Way, listed
from netcore.io.exposures.money.mismatch import rescaled
from netcore.io.losses.figures import ways_to_percent
from netcore.io.losses.table import LossTable, counts_gains
from netcore.io.reading import UNIT_OF, Reading, ask
from netcore.io.report import Report
from netcore.network import Network
from netcore.units import parse_unit
from netcore.words import number

# Stress tests take from a few percent of capital to most of it, and units differ by 100 or more.
_LEAST_SHARE = 0.005
_MOST_SHARE = 1.5
_MOST_FOR_ONE = 3


def with_losses_positive(
    values: pd.Series, table: LossTable, labels: dict[str, str], reading: Reading, report: Report
) -> pd.Series:
    """Many tables show the change in capital, in which a loss has a minus sign."""
    is_kept = table.heading.casefold() in map(str.casefold, reading.keep)
    says_gain = counts_gains(table.heading)
    is_turned = not is_kept and (says_gain or (values < 0).sum() > (values > 0).sum())
    if is_turned and says_gain:
        (report.add if (values < 0).any() else report.doubt)(
            "negative amounts",
            f"'{table.heading}' is a profit or a change in capital.",
            "Read so that a minus sign marks a loss, and any other figure a gain.",
            ways=[Way("A minus sign marks a gain", "keep", table.heading)],
        )
    elif is_turned and reading.negatives != "reverse":
        report.doubt(
            "negative amounts",
            f"{'Most' if (values > 0).any() else 'All'} of the losses in '{table.heading}' are "
            "negative.",
            "Read as changes in capital, so that a minus sign marks a loss.",
            where=table.sheet.place,
            ways=[
                Way("A minus sign marks a loss", "negatives", "reverse"),
                Way("A minus sign marks a gain", "keep", table.heading),
            ],
        )
    if is_turned:
        values = 0 - values
    if gainers := [labels[node] for node in values.index[values < 0]]:
        message = f"The figure is a gain, not a loss, for {listed(gainers, 6)}."
        report.add("negative amounts", message, "Added to capital.", len(gainers))
    return values


def check_size(losses: Losses, table: LossTable, network: Network, report: Report) -> None:
    amounts = np.abs(losses.amounts(network))
    known = (amounts > 0) & (network.capital > 0)
    if not any(losses.values.values()):
        report.doubt("losses", f"Every loss in '{table.heading}' is zero.", "Kept.")
    if not known.any():
        return
    shares = amounts[known] / network.capital[known]
    typical = float(np.median(shares))
    if not _LEAST_SHARE <= typical <= _MOST_SHARE:
        size = f"{number(typical)} times" if typical > 1 else f"only {number(100 * typical)}% of"
        report.doubt(
            "units",
            f"A typical loss in '{table.heading}' is {size} the bank's capital.",
            f"Kept. If they are in another unit, set {ask(UNIT_OF)}.",
            where=table.sheet.place,
            ways=_other_units(typical, losses, table, network),
        )
    elif (shares > _MOST_FOR_ONE).any():
        ids = network.nodes.index[known][shares > _MOST_FOR_ONE]
        report.doubt(
            "losses",
            f"The loss is over {_MOST_FOR_ONE} times capital for "
            f"{listed((network.labels[node] for node in ids), 6)}.",
            "Kept. Check the figure for a slip.",
            len(ids),
        )


def _other_units(typical: float, losses: Losses, table: LossTable, network: Network) -> list[Way]:
    """Those that would give losses of a usual size."""
    written = parse_unit(table.heading)
    unit = written if written.scale else parse_unit(network.provenance.unit)
    ways = []
    if losses.basis == "amount" and unit.scale:
        for factor in (1e-9, 1e-6, 1e-3, 1e3, 1e6, 1e9):
            is_usual = _LEAST_SHARE <= typical * factor <= _MOST_SHARE
            if (
                is_usual
                and 1 <= unit.scale * factor <= 1e12
                and str(other := rescaled(unit, factor))
            ):
                ways.append(Way(f"They are in {other}", "unit_of", f"{table.heading}={other}"))
    if losses.basis == "amount" and max(map(abs, losses.values.values())) <= 100:
        ways += ways_to_percent(table)
    return ways


def check_coverage(
    losses: Losses, network: Network, labels: dict[str, str], report: Report
) -> None:
    can_fail = network.nodes.index[losses.missing_from(network)]
    if np.isnan(network.capital).all():  # capital may yet be assumed for any of them
        can_fail = network.nodes.index[network.is_bank]
    if missing := [network.labels[node] for node in can_fail if node not in losses.values]:
        report.doubt(
            "missing banks",
            f"No loss is given for {listed(missing, 20)}.",
            "Taken to be none. Add a row for each, with 0 if it loses nothing.",
            len(missing),
        )
    if others := [labels[node] for node in losses.unknown_to(network)]:
        report.add(
            "coverage",
            f"In the dataset, but not in {network.period}: {listed(others, 6)}.",
            "Their losses are kept for the periods that have them.",
            len(others),
        )
