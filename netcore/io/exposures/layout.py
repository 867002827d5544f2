"""What kind of table a sheet holds, where its headings are, and which column plays which role."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import pandas as pd

from netcore import schema
from netcore.columns import SUPERVISORY
from netcore.countries import country_code
from netcore.io import headings
from netcore.io.cells.dates import is_period
from netcore.io.cells.numbers import MISSING, looks_numeric
from netcore.io.cells.sheet import Sheet
from netcore.io.exposures import content
from netcore.io.exposures.content import is_figure, most
from netcore.io.exposures.group_column import group_column
from netcore.io.headings import LINK_ROLES, NODE_ROLES, TRANSFER_ROLES, assign, is_total, plain
from netcore.io.reading import Reading

EXPOSURE_KINDS = ("links", "matrix")
_CHANGE = re.compile(r"change|diff|growth|varia|verander|evolution|delta|mutatie|ecart")
_SIDES = ("lender", "borrower")
_NODE_TEXT = tuple(role for role in schema.NODE_TEXT if role in NODE_ROLES)


@dataclass(frozen=True)
class Layout:
    """`kind` is links, matrix, nodes or transfers.

    `across` lists the columns that are each a period or, in a matrix, each a borrower.
    `factors` bring a column, or each of its rows, into the dataset's unit.
    `percentages` are the columns whose factors turn them into money.
    `supervisory` holds the figures, by row, that the folder of that name has read.
    `guessed` is true where the headings do not name both parties.
    """

    sheet: Sheet
    kind: str
    columns: dict[str, int]
    across: list[int] = field(default_factory=list)
    factors: dict[int, float | pd.Series] = field(default_factory=dict)
    guessed: bool = False
    percentages: set[int] = field(default_factory=set)
    supervisory: dict[str, pd.Series] = field(default_factory=dict)


def find_layout(sheet: Sheet, reading: Reading, role: str = "") -> Layout | None:
    """The first row that will do for headings decides."""
    for row, cells in enumerate(sheet.top):
        if sum(map(bool, cells)) >= 2 and (layout := layout_of(sheet.below(row), reading, role)):
            return layout
    return _by_position(sheet, role)


def layout_of(table: Sheet, reading: Reading, role: str = "") -> Layout | None:
    """`role` is "nodes" or "transfers" for a file that was given as such."""
    finders = {
        "nodes": [_nodes, _nodes_by_period],
        "transfers": [_transfers],
        "links": [_transfers, _links, _links_by_names, _nodes],
        "matrix": [_matrix, _nodes, _any_matrix],
        "auto": [_transfers, _links, _matrix, _links_by_names, _nodes, _nodes_by_period],
    }[role or reading.shape]
    return next(filter(None, (find(table, reading) for find in finders)), None)


def _links(table: Sheet, reading: Reading) -> Layout | None:
    columns = assign(LINK_ROLES, table.headings, reading.mapping)
    if not set(_SIDES) & set(columns):
        # from_country_code and the like: the first word gives the side.
        firsts = [
            re.split(r"[_.]", h)[0] if re.search(r"\w[_.]\w", h) else "" for h in table.headings
        ]
        sides = assign(_SIDES, firsts, {})
        columns |= sides if len(sides) == 2 else {}
    others = [i for i, h in enumerate(table.headings) if plain(h).startswith("counterpartcountry")]
    if others and "borrower" not in columns:
        columns["borrower"] = others[0]
    if "borrower" in columns and "lender" not in columns:
        ids = headings.candidates("id", table.headings)
        ids += headings.candidates("country", table.headings) if others else []
        ids = _unused(ids, columns)
        columns |= {"lender": ids[0]} if ids else {}
    if not {"lender", "borrower"} <= set(columns):
        return None
    return _with_amounts(Layout(table, "links", columns), reading)


def _links_by_names(table: Sheet, reading: Reading) -> Layout | None:
    """Whatever their headings, two columns that draw on the same names hold the two parties."""
    if any(is_figure(heading) and not is_period(heading) for heading in table.headings):
        return None
    if assign(("capital", "tier1", "rwa", "total_assets"), table.headings, reading.mapping):
        return None  # banks and their parents, say
    pair = content.sharing_names(table)
    if pair is None:
        return None
    columns = assign(LINK_ROLES, table.headings, reading.mapping)
    if pair[0] == columns.get("borrower") or pair[1] == columns.get("lender"):
        pair = pair[::-1]
    is_named = bool(set(pair) & {columns.get(side) for side in _SIDES})
    columns = {role: i for role, i in columns.items() if i not in pair}
    columns |= dict(zip(_SIDES, pair, strict=True))
    return _with_amounts(Layout(table, "links", columns, guessed=not is_named), reading)


def _transfers(table: Sheet, reading: Reading) -> Layout | None:
    columns = assign(TRANSFER_ROLES, table.headings, reading.mapping)
    both = {"buyer", "seller"} <= set(columns)
    return _with_amounts(Layout(table, "transfers", columns), reading) if both else None


def _with_amounts(layout: Layout, reading: Reading) -> Layout:
    """Columns with unusual names are known by what they hold, where only one can be meant."""
    table = layout.sheet
    columns = dict(layout.columns)
    free = _unused(range(len(table.headings)), columns)
    if "amount" not in columns and (across := [i for i in free if is_period(table.headings[i])]):
        return replace(layout, across=across)
    samples = {i: content.sample(table, i) for i in free}
    dated = [i for i in free if content.holds_dates(samples[i])]
    periods = [i for i in dated if not content.is_other_date(table.headings[i])]
    if "period" not in columns and "period" not in reading.mapping and len(periods) == 1:
        columns["period"] = periods[0]
    numeric = [
        i
        for i, cells in samples.items()
        if table.headings[i] and i not in dated and most(list(map(looks_numeric, cells)))
    ]
    chosen = {reading.mapping.get(role, "").casefold() for role in headings.SUPERVISORY_OF_LINKS}
    numeric = [i for i in numeric if table.headings[i].casefold() not in chosen]
    numeric = [i for i in numeric if not headings.is_supervisory(table.headings[i])] or numeric
    if "amount" not in columns and len(numeric) == 1:
        columns["amount"] = numeric[0]
    elif "amount" not in columns and (money := content.amount_among(table, numeric)) is not None:
        columns["amount"] = money
    kinds = [i for i in free if content.holds_instruments(table, i)]
    if layout.kind == "links" and len(kinds) == 1 and "layer" not in {*columns, *reading.mapping}:
        columns["layer"] = kinds[0]
    return replace(layout, columns=columns)


def _matrix(table: Sheet, reading: Reading) -> Layout | None:
    """The same names must stand along the top and down one of the first columns."""
    if len(table.cells) and _is_over_names(table):
        return None
    for start in range(min(4, len(table.headings) - 2)):
        layout = _any_matrix(table, reading, start)
        if layout is None:
            continue
        labels = layout.sheet.cells[layout.columns["lender"]].head(20_000).unique()
        side = {_key(label) for label in labels}
        along = {_key(layout.sheet.headings[i]) for i in layout.across}
        shared = len((side & along) - {""})
        if shared >= max(2, min(len(side), len(along)) / 2):
            return _without_labels(layout, side)
    return None


def _is_over_names(table: Sheet) -> bool:
    """Groups or regions, each over several of the names in the next row."""
    under = [c for c, h in zip(table.top[0][2:], table.headings[2:], strict=False) if c and not h]
    return bool(
        set(under) & {cell for row in table.top[1:] for cell in row[:4] if cell[:1].isalpha()}
    )


def _without_labels(layout: Layout, side: set[str]) -> Layout:
    """Names beside the codes, in a column or a second row of headings, are not amounts."""
    table = layout.sheet
    column = layout.columns["lender"]

    def are_words(cells: Sequence[str]) -> bool:
        return most([len(c) > 1 and not is_figure(c) and c.lower() not in MISSING for c in cells])

    first = table.cells.iloc[0]
    if _key(first[column]) not in map(_key, table.headings[column + 1 :]) and are_words(
        first[layout.across].tolist()
    ):
        table = replace(table, cells=table.cells.iloc[1:])
    across = [
        i
        for i in layout.across
        if _key(table.headings[i]) in side or not are_words(table.cells[i].head(20).tolist())
    ]
    across = _before_the_margin(table, across, side)
    beside = [cell for i in range(column) for cell in table.cells[i].head(3)]
    is_turned = headings.candidates("borrower", beside) or (
        headings.candidates("lender", table.titles[-1:])
        and not headings.candidates("borrower", table.titles[-2:])
    )
    banners = assign(_SIDES, [*beside, *table.titles[-2:]], {})
    if len(banners) == 2 and not is_turned:
        is_turned = banners["borrower"] < banners["lender"]
    if banners and not assign(_SIDES, re.split(r"[\\/|]", table.headings[column]), {}):
        corner = "Borrower / Lender" if is_turned else "Lender / Borrower"
        table = replace(
            table, headings=(*table.headings[:column], corner, *table.headings[column + 1 :])
        )
    return replace(layout, sheet=table, across=across) if across else layout


def _before_the_margin(table: Sheet, across: list[int], side: set[str]) -> list[int]:
    """After the last bank, a gap, a total or a column of capital begins the banks' own figures."""
    last = max((i for i in across if _key(table.headings[i]) in side), default=0)
    while last + 1 in across:
        last += 1
    return [i for i in across if i <= last]


def _any_matrix(table: Sheet, reading: Reading, start: int = 0) -> Layout | None:
    names = table.headings
    if names[0] and not names[-1] and len(table.cells) and table.cells[0].iloc[0] == names[0]:
        table = replace(table, headings=("", *names[:-1]))  # R writes no corner cell
        names = table.headings
    dated = headings.candidates("period", names[: max(start, 1)])
    columns = {"period": dated[0], "lender": max(start, 1)} if dated else {"lender": start}
    extras = assign((*schema.NODE_AMOUNTS, *_NODE_TEXT), ["", *names[1:]], reading.mapping)
    banks = set(table.cells[columns["lender"]].head(20_000))  # one may be called OCR
    columns |= {
        role: i
        for role, i in extras.items()
        if i > columns["lender"] and not (role in SUPERVISORY and names[i] in banks)
    }
    of_banks = {i for i, name in enumerate(names) if name in banks}
    columns |= group_column(table, {0, *columns.values(), *of_banks}, reading.mapping)
    across = [
        i
        for i in _unused(range(columns["lender"], len(names)), columns)
        if names[i] and not (is_total(names[i]) or headings.is_remark(names[i]))
    ]
    return Layout(table, "matrix", columns, across) if len(across) >= 2 else None


def _nodes(table: Sheet, reading: Reading) -> Layout | None:
    if any(is_figure(heading) and not is_period(heading) for heading in table.headings[1:]):
        return None  # a row such as "Capital, 80, 40" holds figures, not headings
    columns = assign(NODE_ROLES, table.headings, reading.mapping)
    names = [plain(heading) for heading in table.headings]
    if (
        reading.reconstruct != "none"
        and "interbank_assets" not in columns
        and {"assets", "liabilities"} <= set(names)
    ):
        columns = {role: i for role, i in columns.items() if names[i] != "assets"}
        columns |= {f"interbank_{word}": names.index(word) for word in ("assets", "liabilities")}
    if not set(columns) & set(schema.NUMBERS) and (wide := _nodes_by_period(table, reading)):
        return wide
    described = len(set(columns) - {"id", "period"})
    has_id = "id" in columns
    if not has_id:
        first = _unused(range(min(2, len(names))), columns)
        spare = [columns[role] for role in ("name", "country") if role in columns]
        columns |= {"id": [*spare, *first][0]} if spare or first else {}
    group = group_column(table, set(columns.values()), reading.mapping)
    # A list of banks and their groups has no amounts; the head of a form has some below it.
    labels = [group[role] for role in ("group", "sector") if role in group]
    if group and (described or (has_id and labels and not _holds_figures(table, labels))):
        columns |= group
        described += 1
    informative = set(columns) & set(schema.NODE_AMOUNTS) or len(set(columns.values())) > 1
    parties = assign(("lender", "borrower"), table.headings, {}).values()
    if "id" not in columns or not (described and informative) or set(parties) - {columns["id"]}:
        return None
    return Layout(table, "nodes", columns)


def _holds_figures(table: Sheet, but: list[int]) -> bool:
    return any(map(is_figure, table.cells.drop(columns=but).head(50).to_numpy().ravel()))


def _nodes_by_period(table: Sheet, reading: Reading) -> Layout | None:
    """One amount, with a column for each period."""
    across = [i for i, heading in enumerate(table.headings) if i and is_period(heading)]
    labels = _unused(range(len(table.headings)), dict(zip(map(str, across), across, strict=True)))
    labels = [i for i in labels if not (i and _CHANGE.search(plain(table.headings[i])))]
    columns = assign(("id", *_NODE_TEXT), table.headings, reading.mapping)
    if "id" in columns:
        columns |= group_column(table, {*columns.values(), *across}, reading.mapping)
    is_entry = table.headings[0].endswith(":") or headings.candidates("period", table.headings[:1])
    if is_entry and len(across) == 1:
        return None  # "Reporting date" and the date, at the head of a form
    if not across or len(labels) > max(len(columns), 1) or looks_numeric(table.headings[0]):
        return None
    if not any(map(is_figure, table.cells[across].head(50).to_numpy().ravel())):
        return None
    return Layout(table, "nodes", {"id": 0} | columns, across)


def _by_position(sheet: Sheet, role: str) -> Layout | None:
    """Three columns with no known names: two parties, then an amount."""
    full = [row for row, cells in enumerate(sheet.top) if all(cells)]
    if (
        role
        or sheet.cells.shape[1] != 3
        or not most([looks_numeric(sheet.top[row][2]) for row in full[1:] or full])
    ):
        return None
    if looks_numeric(sheet.top[full[0]][2]):
        table = replace(sheet, cells=sheet.cells.iloc[full[0] :], headings=("", "", ""))
    else:
        table = sheet.below(full[0])
    if any(
        (looks_numeric(cell) and not cell.isdigit()) or (is_period(cell) and not cell.isdigit())
        for i in (0, 1)
        for cell in table.cells[i].head(20)
    ):
        return None
    first, second = (most(list(map(is_figure, table.cells[i].head(20)))) for i in (0, 1))
    if second and not first:
        return None  # a bank and two of its figures
    return Layout(table, "links", {"lender": 0, "borrower": 1, "amount": 2}, guessed=True)


def _key(label: str) -> str:
    return country_code(label) or re.sub(r"^0+(?=\d)", "", label.casefold())


def _unused(positions: Sequence[int], columns: dict[str, int]) -> list[int]:
    used = set(columns.values())
    return [i for i in positions if i not in used]
