"""A bank's own figures that stand beside each of its links, as in a column "Lender capital"."""

import re
from dataclasses import replace

from netcore.columns import BY_NAME
from netcore.errors import InputError
from netcore.io import headings
from netcore.io.exposures.layout import Layout, is_figure, layout_of
from netcore.io.exposures.reshape.edit import only_columns
from netcore.io.exposures.supervisory.headings import columns_in
from netcore.io.reading import COLUMN, Reading, ask
from netcore.units import folded, parse_unit

_FIGURES = ("capital", "tier1", "rwa", "total_assets")
_SIDES = ("lender", "borrower")
_JOINING = ("of", "the", "s", "des", "der", "du", "de", "del", "la", "bank")


def with_own_figures(layouts: list[Layout], reading: Reading) -> list[Layout]:
    """Each such list becomes a list without them, and a table of banks for each party."""
    given = {role for x in layouts if x.kind != "links" for role in x.columns}
    result = []
    for layout in layouts:
        found = _figures_in(layout, given, reading) if layout.kind == "links" else {}
        if not found:
            result.append(layout)
            continue
        taken = {i for columns in found.values() for i in columns.values()}
        result.append(_without(layout, taken, reading))
        result += [_banks(layout, side, columns) for side, columns in found.items()]
    return result


def check_columns_used(layouts: list[Layout], reading: Reading) -> None:
    """A choice that changes nothing would leave her believing that it had."""
    used = {
        ("party" if role in _SIDES else role, x.sheet.headings[i].casefold())
        for x in layouts
        for role, i in (x.columns | columns_in(x, reading)).items()
    }
    for role, heading in reading.mapping.items():
        choice = ("party" if role in _SIDES else role, heading.casefold())
        if choice[1] != "none" and choice not in used:
            raise InputError(
                f"'{heading}' cannot be read as “{BY_NAME[role].label}”, since its table has no "
                f"place for that. Take back this choice of {ask(COLUMN, f'{role}={heading}')}."
            )


def _figures_in(layout: Layout, given: set[str], reading: Reading) -> dict[str, dict[str, int]]:
    """For each party, the column of each figure."""
    sheet = layout.sheet
    chosen = {name.casefold(): role for role, name in reading.mapping.items()}
    found: dict[str, dict[str, int]] = {}
    for i, heading in enumerate(sheet.headings):
        if not heading or i in layout.columns.values() or i in layout.across:
            continue
        side, role = whose_figure(sheet.labels.get(heading) or heading)
        is_chosen = chosen.get(heading.casefold()) in _FIGURES
        if is_chosen:
            role = chosen[heading.casefold()]
        elif not (side and role) or role in given or role in reading.mapping:
            continue
        steady = [party for party in _SIDES if _is_steady(layout, party, i)]
        if not side and len(steady) == 1:
            side = steady[0]
        if side not in steady:
            if not is_chosen:
                continue
            raise InputError(
                f"In {sheet.place}, '{heading}' is not one figure for each lender, or else for "
                "each borrower. Give the banks' figures in a table of their own."
            )
        found.setdefault(side, {}).setdefault(role, i)
    return found


def whose_figure(heading: str) -> tuple[str, str]:
    """The party and the figure that a heading names. Either may be empty."""
    side, rest = "", []
    for word in re.findall(r"[^\W_]+", folded(heading)):
        if party := next((x for x in _SIDES if headings.candidates(x, [word])), ""):
            side = party
        elif word not in _JOINING:
            rest.append(word)
    roles = headings.assign(("tier1", *_FIGURES), [" ".join(rest)], {})
    return side, "" if parse_unit(heading).percent else next(iter(roles), "")


def _keys(layout: Layout, side: str) -> list[int]:
    return [layout.columns[role] for role in (side, "period") if role in layout.columns]


def _is_steady(layout: Layout, side: str, column: int) -> bool:
    """Whether each bank has one figure in a period, however many links it has."""
    keys = _keys(layout, side)
    rows = layout.sheet.cells[[*keys, column]].drop_duplicates()
    rows = rows[rows[column].map(is_figure).astype(bool) & (rows[keys[0]] != "")]
    return len(rows) > 0 and not rows.duplicated(keys).any()


def _without(layout: Layout, taken: set[int], reading: Reading) -> Layout:
    kept = [i for i in range(len(layout.sheet.headings)) if i not in taken]
    table = only_columns(layout.sheet, kept)
    columns = {role: kept.index(i) for role, i in layout.columns.items()}
    if "amount" not in columns and not layout.across:
        again = layout_of(table, reading)  # one column of figures may now be left
        if again and "amount" in again.columns:
            columns["amount"] = again.columns["amount"]
    across = [kept.index(i) for i in layout.across]
    return replace(layout, sheet=table, columns=columns, across=across)


def _banks(layout: Layout, side: str, figures: dict[str, int]) -> Layout:
    keys = _keys(layout, side)
    table = only_columns(layout.sheet, [*keys, *figures.values()])
    roles = [*("id", "period")[: len(keys)], *figures]
    has_figure = (table.cells.iloc[:, len(keys) :] != "").any(axis=1)
    table = table.rows(has_figure & (table.cells[0] != "") & ~table.cells.duplicated())
    return Layout(table, "nodes", {role: i for i, role in enumerate(roles)})
