"""Totals, subtotals, regions and "of which" lines, found by their words and by arithmetic."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from netcore import schema
from netcore.columns import BY_NAME
from netcore.countries import country_code
from netcore.errors import Way, listed
from netcore.io import headings
from netcore.io.exposures.sums import arithmetic, words
from netcore.io.exposures.sums.figures import figures, last_place, telling
from netcore.io.exposures.sums.state import Settled, explained, free_columns
from netcore.io.reading import KEEP, LEAVE_OUT, Reading, ask
from netcore.io.report import Report
from netcore.words import count, number

_PARTIES = ("lender", "borrower", "id", "buyer", "seller")
_TOP = "top"


@dataclass
class _Table:
    """One line of `lines` for each figure, with a code for its label along each axis.

    An axis is a column of labels, or the headings along the top.
    """

    layout: Settled
    lines: pd.DataFrame
    labels: dict[str, list[str]]
    columns: dict[str, int]
    parties: list[str]
    step: float

    def named(self, axis: str, code: int) -> str:
        return self.labels[axis][code]

    def cell(self, lines: pd.DataFrame) -> str:
        return self.layout.sheet.where(int(lines["row"].iloc[0]), int(lines["column"].iloc[0]))


def without_totals(layout: Settled, splits: list[int], reading: Reading, report: Report) -> Settled:
    """`splits` are further columns across which a claim is divided, such as its maturity."""
    kept = {name.casefold() for name in reading.keep}
    if layout.kind == "matrix":  # a margin that she keeps is a party like the others
        own = [i for i in _margins(layout) if layout.sheet.headings[i].casefold() in kept]
        layout = replace(layout, across=sorted([*layout.across, *own])) if own else layout
    table = _table(layout, splits, reading)
    if table is None:
        return layout
    lines = table.lines
    unwanted = {name.casefold() for name in reading.leave_out}
    worded: list[tuple[str, int, str]] = []
    for axis in _axes(table):
        for code, label in enumerate(table.labels[axis]):
            if label.casefold() in unwanted:
                worded.append((axis, code, "unwanted"))
                report.left_out.add(label.casefold())
            elif label.casefold() not in kept and (kind := words.kind_of(label)):
                worded.append((axis, code, kind))
    lines["plain"] = True
    lines["out"] = False
    for axis in table.labels:
        codes = [code for along, code, _ in worded if along == axis]
        lines[f"sum {axis}"] = np.isin(lines[axis], codes)
        lines["plain"] &= ~lines[f"sum {axis}"]
    if worded:
        _judge_all(table, worded, report)
    for axis in _axes(table):
        _unnamed(table, axis, kept, report)
    return _without(table, report)


def _axes(table: _Table) -> list[str]:
    return [axis for axis in table.labels if axis != _TOP or table.layout.kind == "matrix"]


def _margins(layout: Settled) -> list[int]:
    return [i for i in free_columns(layout) if words.kind_of(layout.sheet.headings[i])]


def _table(layout: Settled, splits: list[int], reading: Reading) -> _Table | None:
    sheet = layout.sheet
    roles = layout.columns
    money = [i for role, i in roles.items() if BY_NAME[role].kind == "money"]
    if layout.kind == "matrix":
        money = sorted([*layout.across, *_margins(layout)])
    elif layout.kind == "nodes":
        money = [*money, *layout.across]
    else:
        money = [roles["amount"]] if "amount" in roles else layout.across
    columns = {role: roles[role] for role in (*_PARTIES, "layer", "period") if role in roles}
    columns |= {f"split {i}": i for i in splits}
    if layout.kind == "matrix":  # a row of capital is no part of a column's sum
        names = sheet.cells[roles["lender"]]
        found = headings.assign(schema.NODE_AMOUNTS, names.tolist(), {})
        sheet = sheet.rows(~names.isin(names.iloc[list(found.values())]))
    if not money or not len(sheet.cells):
        return None
    values = figures(sheet, money, reading)
    lines = {
        "value": values.ravel(),
        "row": np.repeat(sheet.cells.index, len(money)),
        "column": np.tile(money, len(values)),
        _TOP: np.tile(np.arange(len(money)), len(values)),
    }
    labels = {_TOP: [sheet.headings[i] for i in money]}
    for axis, i in columns.items():
        cells = sheet.cells[i]
        if axis == "id" and "name" in roles:  # a total has a name, but seldom a code
            cells = cells.mask(cells == "", sheet.cells[roles["name"]])
        codes, names = pd.factorize(cells)
        lines[axis] = np.repeat(codes, len(money))
        labels[axis] = names.tolist()
    parties = [axis for axis in labels if axis in _PARTIES]
    parties += [_TOP] if layout.kind == "matrix" else []
    return _Table(layout, pd.DataFrame(lines), labels, columns, parties, last_place(values.ravel()))


def _judge_all(table: _Table, worded: list[tuple[str, int, str]], report: Report) -> None:
    lines = table.lines
    # A real bank or a region without members is one of the parts of the other totals.
    arithmetic.compare(lines, table.labels, table.step)
    doubtful = [(axis, code, kind) for axis, code, kind in worded if kind in ("subtotal", "region")]
    nodes = [found for found in doubtful if _is_node(table, *found, report)]
    for axis, code, _ in nodes:
        lines.loc[lines[axis] == code, f"sum {axis}"] = False
    if nodes:
        lines["plain"] = ~lines[[f"sum {axis}" for axis in table.labels]].any(axis=1)
        arithmetic.compare(lines, table.labels, table.step)
    said: dict[str, list[str]] = {}
    for axis, code, kind in (found for found in worded if found not in nodes):
        own = lines[axis] == code
        if kind in ("total", "subtotal") and axis not in table.parties:
            own &= lines["parts"] > 0  # a claim given only as a total is counted once
        if not own.any():
            continue
        lines["out"] |= own
        said.setdefault(kind, []).append(table.named(axis, code))
        if kind in ("total", "subtotal"):
            _check(table, lines[own], table.named(axis, code), report)
    what = {
        "total": "totals",
        "subtotal": "subtotals",
        "region": "regions beside their own members",
        "part": "parts of other figures",
        "unwanted": "names that you chose to leave out",
    }
    for kind, names in said.items():
        report.add(
            "rows left out" if kind == "unwanted" else "totals",
            f"{table.layout.sheet.place} has {what[kind]}: {listed(dict.fromkeys(names), 5)}.",
            "Left out." if kind == "unwanted" else "Left out, so that nothing is counted twice.",
            len(names),
        )


def _is_node(table: _Table, axis: str, code: int, kind: str, report: Report) -> bool:
    """Whether a label that sounds like an aggregate stands for something of its own."""
    label = table.named(axis, code)
    lines = table.lines
    own = lines[(lines[axis] == code) & (lines["value"].abs() > 0)]
    if kind == "region":
        members = words.members_of(label)
        if not members:
            return len(table.labels[axis]) == 1
        present = [i for i, name in enumerate(table.labels[axis]) if country_code(name) in members]
        if present:
            return False
        return not (len(own) and own["agrees"].all() and (own["parts"] > 1).any())
    if axis not in table.parties:
        return False
    name = words.folded(label)
    rest = words.TOTAL.sub("", name).strip()
    if any(rest == words.folded(other) for side in table.parties for other in table.labels[side]):
        return False  # "Total Alpha Bank"
    adds_up = bool(len(own)) and bool(own["agrees"].all())
    if not words.FIRM.search(name) and (adds_up or not words.ALL.search(name)):
        return False
    if adds_up and telling(own.loc[own["parts"] > 1, "value"].to_numpy()) >= 6:
        return False
    if not words.ALL.search(name) or adds_up:
        where = table.cell(lines[lines[axis] == code])
        message = f"'{label}' in {table.layout.sheet.place} could be a bank or a total."
        _doubt(report, label, message, where, left_out=False)
    return True


def _check(table: _Table, own: pd.DataFrame, label: str, report: Report) -> None:
    wrong = own[~own["agrees"] & own["value"].notna()]
    if wrong.empty:
        return
    first = wrong.iloc[0]
    message = (
        f"'{label}' in {table.layout.sheet.place} is {number(first['value'])}, but its parts add "
        f"up to {number(first['added'])}."
    )
    if len(wrong) > 1:
        message += f" In all, {count(len(wrong), 'such figure')} differ from their parts."
    _doubt(report, label, message, table.cell(wrong), left_out=True)


def _doubt(report: Report, label: str, message: str, where: str, left_out: bool) -> None:
    if left_out:
        action = f"Left out as a total. If it is not one, choose {ask(KEEP, 'NAME')}."
    else:
        action = f"Kept. If it is a total, choose {ask(LEAVE_OUT, 'NAME')}."
    ways = [Way(f"Keep {label}", "keep", label), Way(f"Leave out {label}", "leave_out", label)]
    report.doubt("totals", message, action, 1, where, ways)


def _unnamed(table: _Table, axis: str, kept: set[str], report: Report) -> None:
    """Labels that say nothing of it, but whose every figure is the sum of others."""
    if axis == "period" or len(table.labels[axis]) < 3:
        return
    lines = table.lines
    others = [other for other in table.labels if other != axis]
    live = lines.loc[~lines["out"] & (lines["value"] > 0), [*table.labels, "value"]]
    for code, sums in arithmetic.sums_of_others(live, axis, others, table.step).items():
        label = table.named(axis, code)
        weight = telling(sums)
        if not label or label.casefold() in kept or (weight < 4 and len(sums) < 3):
            continue
        facing = [side for side in table.parties if side != axis and axis in table.parties]
        is_party = any(label in table.labels[side] for side in facing)
        is_party |= bool(words.FIRM.search(words.folded(label)) or country_code(label))
        left_out = len(sums) > 1 and not is_party
        own = lines[axis] == code
        lines["out"] |= own & left_out
        message = f"The figures of '{label}' in {table.layout.sheet.place} are the sums of others."
        _doubt(report, label, message, table.cell(lines[own]), left_out)


def _without(table: _Table, report: Report) -> Settled:
    layout = table.layout
    sheet = layout.sheet
    if not table.lines["out"].any():
        return layout
    rows = table.lines.groupby("row")["out"].all()
    gone = rows.index[rows]
    if len(gone):
        labels = sheet.cells.loc[gone, list(table.columns.values())]
        parts = [x for x in pd.unique(labels.to_numpy().ravel()) if words.kind_of(x) == "part"]
        is_part = labels.isin(parts).any(axis=1).to_numpy()
        for meaning, marked in (("part", gone[is_part]), ("total", gone[~is_part])):
            if len(marked):
                report.mark(sheet.place, meaning, marked)
    layout = replace(layout, sheet=sheet.rows(~sheet.cells.index.isin(gone)))
    columns = table.lines.groupby("column")["out"].all()
    margins = [int(i) for i in columns.index[columns]]
    if layout.kind != "matrix" or not margins:
        return layout
    report.mark(sheet.place, "total", letters=[sheet.letter(i) for i in margins])
    across = [i for i in layout.across if i not in margins]
    return explained(replace(layout, across=across), *margins)
