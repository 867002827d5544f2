"""Columns that a table lacks, has twice, or leaves unused."""

from collections import Counter

from netcore.errors import AmbiguousError, InputError, Way, listed
from netcore.io import headings
from netcore.io.cells.dates import is_period
from netcore.io.exposures.content import money_columns
from netcore.io.exposures.layout import Layout
from netcore.io.exposures.sums.state import Settled
from netcore.io.reading import COLUMN, Reading, ask
from netcore.io.report import Report
from netcore.units import parse_unit
from netcore.words import count


def _are_alike(first: str, second: str) -> bool:
    same_words = headings.plain(first) == headings.plain(second)
    return same_words and parse_unit(first) == parse_unit(second)


def check_columns(layout: Layout, reading: Reading, report: Report) -> None:
    sheet = layout.sheet
    columns = layout.columns
    names = sheet.headings
    if layout.kind in ("links", "transfers") and "amount" not in columns and not layout.across:
        free = [i for i in range(len(names)) if i not in columns.values()]
        money = [names[i] for i in money_columns(sheet, free)]
        raise AmbiguousError(
            f"{sheet.place}: which of {listed(money if len(money) > 1 else filter(None, names))} "
            f"holds the amounts? Choose the {ask(COLUMN, 'amount=HEADING')}.",
            [Way(f"Use {name}", "column", f"amount={name}") for name in money[:12]],
        )
    used = {*columns.values(), *layout.across}
    uses = Counter(names)
    for i in used:
        if names[i] and uses[names[i]] > 1:
            raise InputError(
                f"{sheet.place} has two columns headed '{names[i]}'. Rename or remove one."
            )
    if isinstance(layout, Settled):
        used |= set(layout.explained)
    for role in {"amount", "capital"} & set(columns) - set(reading.mapping):
        if others := [names[i] for i in headings.candidates(role, names) if i not in used]:
            rivals = [names[columns[role]], *others]
            # Headings that differ only in a remark give no ground to prefer one.
            is_toss_up = any(_are_alike(rivals[0], other) for other in others)
            (report.doubt if is_toss_up else report.add)(
                "columns",
                f"In {sheet.place}, {listed(rivals)} could each be the {role}.",
                f"Used {rivals[0]}. To change that, choose the {ask(COLUMN, f'{role}=HEADING')}.",
                where=sheet.place,
                ways=[Way(f"Use {name}", "column", f"{role}={name}") for name in rivals[:5]],
            )
    if unused := [
        name for i, name in enumerate(names) if name and i not in used and not is_period(name)
    ]:
        report.add(
            "columns",
            f"{sheet.place} has {count(len(unused), 'other column')}: {listed(unused, 6)}.",
            "Not used.",
            len(unused),
        )
