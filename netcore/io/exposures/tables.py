"""From a sheet whose layout is known to rows of exposures, nodes or transfers."""

import re
from dataclasses import replace

import numpy as np
import pandas as pd

from netcore import schema
from netcore.columns import BY_NAME, HIGHEST_MINIMUM, WRITTEN_BY_KNOCKON
from netcore.errors import InputError, listed
from netcore.io import headings
from netcore.io.cells.dates import Refuse, read_periods
from netcore.io.cells.numbers import DASHES, is_missing, looks_numeric, read_numbers
from netcore.io.cells.sheet import Sheet, letter_of
from netcore.io.exposures.layout import Layout
from netcore.io.exposures.reshape.edit import Turned
from netcore.io.exposures.rivals import check_columns
from netcore.io.exposures.sums.words import TOTAL, folded
from netcore.io.reading import Reading
from netcore.io.report import Report
from netcore.words import count

_KEYS = {
    "links": ("lender", "borrower"),
    "matrix": ("lender",),
    "nodes": ("id",),
    "transfers": ("buyer", "seller"),
}
_DIAGONAL = (*"xX×✕/／\\＼*•·■□#", "xx", "XX", "xxx", "XXX", "///", "self")
_YES = ("true", "yes", "y", "1", "x", "wahr", "vrai")
_NO = ("false", "no", "n", "0", "", "falsch", "faux")


def read_layout(layout: Layout, reading: Reading, report: Report) -> dict[str, pd.DataFrame]:
    """The rows that the sheet gives to each table. `place` and `row` say where each came from."""
    check_columns(layout, reading, report)
    sheet = body_of(layout, report, reading.keep)
    columns = layout.columns
    amounts = [role for role in columns if role in schema.NUMBERS]
    if layout.kind == "matrix":
        sheet = _without_diagonal_marks(sheet, layout)
    percent = 1 if any(BY_NAME[role].kind == "ratio" for role in amounts) else 0
    values = read_numbers(
        sheet, [*(columns[r] for r in amounts), *layout.across], reading, report, percent
    )
    values = _in_unit(values, [*(columns[r] for r in amounts), *layout.across], layout, sheet)
    rows = pd.DataFrame(
        {role: _texts(sheet, role, columns, reading) for role in columns if role not in amounts}
    )
    rows = rows.assign(**dict(zip(amounts, values.T, strict=False)), row=rows.index)
    rows = rows.assign(**layout.supervisory)
    main = columns.get("amount", columns.get("capital"))
    rows = rows.assign(place=sheet.place, letter="" if main is None else sheet.letter(main))
    if isinstance(sheet, Turned):
        row = int(sheet.letters[main or 0])
        rows = rows.assign(letter=[letter_of(i - 1) for i in rows.index], row=row)
    across = values[:, len(amounts) :]
    if layout.kind == "matrix":
        return _from_matrix(layout, rows, across)
    if layout.across:
        name = _amount_named_by(sheet, report) if layout.kind == "nodes" else "amount"
        labels = [sheet.headings[i] for i in layout.across]
        periods = read_periods(
            labels,
            reading,
            lambda label, problem: InputError(f"{sheet.place}: the heading '{label}' {problem}"),
        )
        parts = [
            rows.assign(
                period=periods[label], letter=sheet.letter(layout.across[i]), **{name: across[:, i]}
            )
            for i, label in enumerate(labels)
        ]
        rows = pd.concat(parts).dropna(subset=name) if layout.kind == "nodes" else pd.concat(parts)
    return {"exposures" if layout.kind == "links" else layout.kind: rows}


def _in_unit(values: np.ndarray, positions: list[int], layout: Layout, sheet: Sheet) -> np.ndarray:
    if not layout.factors:
        return values
    factors = {i: layout.factors.get(column, 1.0) for i, column in enumerate(positions)}
    return values * pd.DataFrame(factors, index=sheet.cells.index).to_numpy(float)


def refuser(sheet: Sheet, column: int) -> Refuse:
    def refuse(label: str, problem: str) -> Exception:
        row = sheet.cells.index[(sheet.cells[column] == label).argmax()]
        return sheet.error(row, column, f"'{label[:40]}' {problem}" if label else "it is empty.")

    return refuse


def body_of(layout: Layout, report: Report, keep: tuple[str, ...] = ()) -> Sheet:
    """Without notes, repeated headings and totals, each of which is reported."""
    sheet = layout.sheet
    columns = layout.columns
    cells = sheet.cells
    keys = [columns[role] for role in _KEYS[layout.kind]]
    numeric = [*(i for role, i in columns.items() if role in schema.NUMBERS), *layout.across]
    repeated = (cells[keys] == [sheet.headings[i] for i in keys]).all(axis=1)
    if repeated.any():
        repeated[repeated] = (cells[repeated] == list(sheet.headings)).all(axis=1)
    unnamed = (cells[keys] == "").any(axis=1)
    no_amounts = (cells[numeric] == "").all(axis=1)
    if (nameless := (cells[keys] == "").all(axis=1)).any() and numeric:  # a rule made of dashes
        no_amounts[nameless] = cells.loc[nameless, numeric].apply(is_missing).all(axis=1)
    notes = no_amounts & (unnamed if len(keys) > 1 else _footnotes(sheet, keys[0]) | unnamed)
    labelled = [*keys, columns["period"]] if "period" in columns else keys
    totals = pd.concat([_totals(cells[i], keep) for i in labelled], axis=1).any(axis=1)
    totals |= unnamed & _is_bare_last(cells, keys, notes)
    for i in keys:  # "Subtotal Alpha", with no other party beside it
        totals |= unnamed & cells[i].isin([x for x in cells[i][unnamed] if TOTAL.search(folded(x))])
    for left_out, what in ((notes, "with a note but no figures"), (totals & ~notes, "of totals")):
        if left_out.any():
            numbers = listed(cells.index[left_out], 5)
            report.mark(sheet.place, "total" if "totals" in what else "note", cells.index[left_out])
            report.add(
                "rows left out",
                f"{sheet.place} has {count(left_out.sum(), 'row')} {what} (row {numbers}).",
                "Left out.",
                left_out.sum(),
            )
    sheet = sheet.rows(~(repeated | notes | totals))
    for i in keys:
        if (sheet.cells[i] == "").any():
            raise sheet.error(
                sheet.cells.index[(sheet.cells[i] == "").argmax()],
                i,
                "it is empty. Every row needs its own name; fill in merged cells.",
            )
    _check_no_overflow(sheet)
    return sheet


def _footnotes(sheet: Sheet, key: int) -> pd.Series:
    """Rows of one cell that read like a sentence. A bare id is a node with nothing known."""
    alone = (sheet.cells != "").sum(axis=1) == 1
    return alone & sheet.cells[key].str.contains(
        r"(?i):|^[*#(`]|\.$|^(?:source|note|end of)|(?: .*){4}|^\d+ rows"
    )


def _totals(labels: pd.Series, keep: tuple[str, ...]) -> pd.Series:
    kept = {name.casefold() for name in keep}
    totals = [label for label in labels.unique() if headings.is_total(label)]
    return labels.isin([label for label in totals if label.casefold() not in kept])


def _is_bare_last(cells: pd.DataFrame, keys: list[int], notes: pd.Series) -> pd.Series:
    """A sum under the table, with no name beside it."""
    last = cells.index[~notes][-1:]
    return (cells[keys] == "").all(axis=1) & cells.index.isin(last)


def _check_no_overflow(sheet: Sheet) -> None:
    """1,234 without quotes in a comma-separated file would otherwise be read as 1."""
    beyond = (
        max((i for i, heading in enumerate(sheet.headings) if heading), default=len(sheet.headings))
        + 1
    )
    if sheet.separator and beyond < len(sheet.headings):
        extra = sheet.cells[beyond]
        if (extra := extra[extra != ""]).map(looks_numeric).any():
            raise sheet.error(
                extra.index[0],
                beyond,
                f"'{extra.iloc[0][:40]}' has no heading. Does a number or a name in this row hold "
                f"a '{sheet.separator}' without quotes?",
            )


def _without_diagonal_marks(sheet: Sheet, layout: Layout) -> Sheet:
    cells = sheet.cells.copy()
    names = sheet.cells[layout.columns["lender"]]
    for i in layout.across if cells.isin(_DIAGONAL).any(axis=None) else ():
        cells[i] = cells[i].mask((names == sheet.headings[i]) & cells[i].isin(_DIAGONAL), "")
    return replace(sheet, cells=cells)


def _texts(sheet: Sheet, role: str, columns: dict[str, int], reading: Reading) -> pd.Series:
    values = sheet.cells[columns[role]]
    refuse = refuser(sheet, columns[role])
    if role == "period":
        if (
            "id" not in columns
            and "buyer" not in columns
            and (values == "").any()
            and (values != "").any()
        ):
            raise refuse("", "")
        labels = [label for label in values.unique() if label]
        return values.map(read_periods(labels, reading, refuse) | {"": ""}).astype("str")
    if BY_NAME[role].kind == "flag":
        if len(odd := values[~values.str.lower().isin(_YES + _NO)]):
            raise refuse(odd.iloc[0], "is neither true nor false.")
        return values.str.lower().isin(_YES)
    if role in WRITTEN_BY_KNOCKON and sheet.headings[columns[role]] != role:
        return values.str[:0]  # only Knockon's own heading marks figures as stale
    if BY_NAME[role].required:
        return values
    return values.mask(is_missing(values) & (values != "NA"), "")  # NA is Namibia


def _from_matrix(
    layout: Layout, rows: pd.DataFrame, amounts: np.ndarray
) -> dict[str, pd.DataFrame]:
    sheet = layout.sheet
    names = np.array([sheet.headings[i] for i in layout.across], dtype=object)
    described = [c for c in rows if c in (*schema.NODE_TEXT, *schema.NODE_AMOUNTS)]
    shared = [c for c in ("period", "row", "place") if c in rows]
    letters = np.array([sheet.letter(i) for i in layout.across], dtype=object)
    figures = _node_rows(rows["lender"], names)
    is_figure = rows["lender"].isin(list(figures)).to_numpy()
    nodes = [
        rows.loc[~is_figure, ["lender", *described, *shared, "letter"]].rename(
            columns={"lender": "id"}
        )
    ]
    for position in np.flatnonzero(is_figure):
        role = figures[rows["lender"].iloc[position]]
        if role:
            values = amounts[position]
            if role == "minimum_ratio_pct":
                values = _as_ratios(values, layout)
            given = {"id": names, role: values, "letter": letters}
            nodes.append(pd.DataFrame({**given, **rows[shared].iloc[position]}))
    dashes = sheet.cells.loc[rows.index, list(layout.across)].isin(DASHES).to_numpy(dtype=bool)
    i, j = np.nonzero((amounts != 0) & ~dashes & ~is_figure[:, None])
    links = rows[["lender", *shared]].iloc[i]
    links = links.assign(borrower=names[j], amount=amounts[i, j], letter=letters[j])
    links = links[links["amount"].notna() | (links["lender"] != links["borrower"])]
    corner = re.split(r"[\\/|]", sheet.headings[layout.columns["lender"]])[0]
    if headings.candidates("borrower", [corner]):
        links = links.rename(columns={"lender": "borrower", "borrower": "lender"})
    return {
        "exposures": links,
        "nodes" if described or is_figure.any() else "named": pd.concat(nodes),
    }


def _as_ratios(values: np.ndarray, layout: Layout) -> np.ndarray:
    """A row of minimum ratios is no money, whatever the unit of the matrix above it."""
    factors = [layout.factors.get(i, 1.0) for i in layout.across]
    values = values / [x if isinstance(x, float | int) else np.nan for x in factors]
    are_shares = not (values > HIGHEST_MINIMUM / 100).any()
    return (values * (100 if are_shares else 1)).round(10)


def _node_rows(labels: pd.Series, banks: np.ndarray) -> dict[str, str]:
    """Rows such as Tier 1 or RWA under a matrix. The best of each kind has a role."""
    others = list(labels[~labels.isin(banks)].unique())
    found = {
        others[i]: "" for role in schema.NODE_AMOUNTS for i in headings.candidates(role, others)
    }
    return found | {
        others[i]: role for role, i in headings.assign(schema.NODE_AMOUNTS, others, {}).items()
    }


def _amount_named_by(sheet: Sheet, report: Report) -> str:
    roles = [
        role
        for role in schema.NODE_AMOUNTS
        if headings.candidates(role, [sheet.label, sheet.headings[0]])
    ]
    roles = [*headings.assign(schema.NODE_AMOUNTS, sheet.titles[-1:], {}), *roles]
    if not roles:
        report.add(
            "columns",
            f"{sheet.place} has a column for each period, and does not say of what.",
            "Read as capital. Name the sheet, such as 'RWA', to say otherwise.",
        )
    return roles[0] if roles else "capital"
