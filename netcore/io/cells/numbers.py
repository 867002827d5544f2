"""Numbers as people write them. One table has one decimal mark, found from all of its cells."""

import re
from collections.abc import Sequence

import numpy as np
import pandas as pd

from netcore.errors import AmbiguousError, Way
from netcore.io.cells.sheet import Sheet
from netcore.io.reading import DECIMAL, SKIP_ERRORS, Reading, ask
from netcore.io.report import Report

DASHES = ("-", "--", "---", "–", "—", "−", "‐", "‑", "‒", "－", "―", "ー")
MISSING = (
    "",
    ".",
    "..",
    "...",
    "…",
    *DASHES,
    ":",
    "n/a",
    "n.a.",
    "n.a",
    "na",
    "nan",
    "#n/a",
    "#na",
    "null",
    "none",
    "n.d.",
    "#n/a n/a",
    "#nv",
    "k.a.",
    "n.v.t.",
)
_FULL_WIDTH = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)}
_NIL = ("nil", "nil.", "zero", "néant", "neant", "nihil", "nulo", "cero")
_FOOTNOTE = r" ?(?:\*+|[†‡]|⁽?[⁰¹²³⁴-⁹]+[⁾)]?|\([a-z]\)|\[[a-z1-9]\]| \([1-9]\))$"
_BROKEN = r"#[A-ZÀ-Ü¡¿/0]+[!?]"
_PLAIN = r"[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?"
_BARE = r"(-?[0-9]{1,30}(\.[0-9]+)?)?"
_EITHER = r"[+-]?[1-9][0-9]{0,2}[.,][0-9]{3}"
_CURRENCY = r"^(US\$|EUR|USD|GBP|CHF)|[$€£¥]|(EUR|USD|GBP|CHF)$"
_FORMS = {
    "point": _PLAIN + r"|[+-]?[1-9][0-9]{0,2}(,[0-9]{2,3})*,[0-9]{3}(\.[0-9]*)?",
    "comma": r"[+-]?([0-9]+,?[0-9]*|,[0-9]+)([eE][+-]?[0-9]+)?"
    r"|[+-]?[1-9][0-9]{0,2}(\.[0-9]{3})+(,[0-9]*)?",
}


def is_missing(values: pd.Series) -> pd.Series:
    return values.str.strip().str.lower().isin(MISSING)


def looks_numeric(cell: str) -> bool:
    if cell.lower() in _NIL:
        return True
    if not cell.isascii():
        cell = cell.translate(_FULL_WIDTH)
    return bool(re.fullmatch(r"[-+−($€£ ]*[0-9][0-9.,' ’]*([eE][+-]?[0-9]+)?[ )%$€£-]*", cell))


def read_numbers(
    sheet: Sheet, columns: Sequence[int], reading: Reading, report: Report, percent: float = 0
) -> np.ndarray:
    """The columns as an array, NaN where missing. `percent` is what a % sign multiplies by."""
    if not len(columns) or not len(sheet.cells):
        return np.empty((len(sheet.cells), len(columns)))
    cells = pd.concat([sheet.cells[column] for column in columns], ignore_index=True)
    if sheet.separator == "," and reading.decimal != "comma" and cells.str.fullmatch(_BARE).all():
        return _floats(cells.mask(cells == "")).reshape(len(columns), -1).T  # as machines write
    typed = np.zeros(len(cells), dtype=bool)
    if sheet.typed is not None:
        typed = sheet.typed.loc[sheet.cells.index, list(columns)].to_numpy().ravel("F")

    def refuse(position: int, problem: str) -> Exception:
        column, row = divmod(position, len(sheet.cells))
        return sheet.error(
            sheet.cells.index[row], columns[column], f"'{cells[position][:40]}' {problem}"
        )

    given = ~is_missing(cells).to_numpy()
    broken = cells.str.fullmatch(_BROKEN).to_numpy()
    if broken.any():
        column, row = divmod(int(broken.argmax()), len(sheet.cells))
        where = sheet.where(sheet.cells.index[row], columns[column])
        _broken(where, cells[int(broken.argmax())], int(broken.sum()), reading, report)
        given = given & ~broken
    written = cells[given & ~typed]
    if (noted := written[written.str.contains(f"[0-9]{_FOOTNOTE}")]).size:
        column, row = divmod(int(noted.index[0]), len(sheet.cells))
        report.add(
            "footnote marks",
            f"{sheet.place} has figures with footnote marks, such as {noted.iloc[0][:40]}.",
            "Read without the marks.",
            len(noted),
            sheet.where(sheet.cells.index[row], columns[column]),
        )
    written = _bare(written.mask(written.str.lower().isin(_NIL), "0"))
    in_percent = written.str.endswith("%") & (percent > 0)
    written = written.mask(in_percent, written.str[:-1])
    marked = written[~written.str.fullmatch("[0-9]+")]
    fits = {mark: marked.str.fullmatch(form) for mark, form in _FORMS.items()}
    if len(wrong := marked[~(fits["point"] | fits["comma"])]):
        raise refuse(wrong.index[0], "is not a number.")
    mark = _decimal_mark(sheet, marked, fits, reading, report)
    if not mark:
        doubt = marked[marked.str.fullmatch(_EITHER)].index[0]
        raise refuse(
            doubt, f"could be in thousands or have decimals. Set {ask(DECIMAL, 'point|comma')}."
        )
    if len(wrong := marked[~fits[mark]]):
        raise refuse(wrong.index[0], f"does not fit the decimal {mark} of the other numbers.")
    written = written.str.replace("," if mark == "point" else ".", "").str.replace(",", ".")
    values = np.full(len(cells), np.nan)
    values[written.index] = _floats(written) * np.where(in_percent, percent, 1)
    values[given & typed] = _floats(cells[given & typed])
    if np.isinf(values).any():
        raise refuse(int(np.isinf(values).argmax()), "is too large.")
    return values.reshape(len(columns), -1).T


def without_broken_names(
    sheet: Sheet, columns: Sequence[int], reading: Reading, report: Report
) -> Sheet:
    """An error in place of a name stops the import, or it would become a bank."""
    for column in columns:
        names = sheet.cells[column]
        if not names.str.startswith("#").any():
            continue
        broken = names[names.str.fullmatch(_BROKEN)]
        if len(broken):
            where = sheet.where(broken.index[0], column)
            _broken(where, broken.iloc[0], len(broken), reading, report)
            sheet = sheet.rows(~names.index.isin(broken.index))
    return sheet


def _broken(where: str, error: str, count: int, reading: Reading, report: Report) -> None:
    problem = f"{where} holds the error {error}"
    remedy = "Mend it"
    if error == "#UNSAVED!":
        problem = f"{where} holds a formula with no saved result"
        remedy = "Open the workbook and save it"
    if not reading.skip_errors:
        way = Way("Go on without broken cells", "skip_errors")
        raise AmbiguousError(f"{problem}. {remedy}, or choose {ask(SKIP_ERRORS)}.", [way])
    report.add("broken cells", f"{problem}.", "Broken cells were read as unknown.", count, where)


def _floats(texts: pd.Series) -> np.ndarray:
    return texts.astype("float64[pyarrow]").to_numpy(dtype=float, na_value=np.nan)


def _bare(cells: pd.Series) -> pd.Series:
    """Without currency signs or spaces between thousands, and with a plain minus in front."""
    cells = cells.str.lstrip("$€£¥")  # the usual case, spared the slower steps
    odd = cells.str.contains(r"[^0-9.,]")
    texts = (
        cells[odd]
        .str.replace(f"([0-9]){_FOOTNOTE}", r"\1", regex=True)
        .str.normalize("NFKC")
        .str.replace(_CURRENCY, "", regex=True)
        .str.replace("[−–]", "-", regex=True)
        .str.strip()
    )
    for _ in range(2):  # neighbouring groups share a digit
        texts = texts.str.replace(r"([0-9])[ '’]([0-9]{3})", r"\1\2", regex=True)
    texts = texts.str.replace(r"^\( ?(.*?) ?\)$", r"-\1", regex=True).str.replace(
        r"^(.*[0-9])-$", r"-\1", regex=True
    )
    return cells.mask(odd, texts.str.replace(r"^\+ ?|^(-) | (%)$", r"\1\2", regex=True))


def _decimal_mark(
    sheet: Sheet, cells: pd.Series, fits: dict[str, pd.Series], reading: Reading, report: Report
) -> str:
    """Empty if the cells allow both marks and the file's separator does not settle it."""
    if reading.decimal != "auto":
        return reading.decimal
    point = (fits["point"] & ~fits["comma"]).sum()
    comma = (fits["comma"] & ~fits["point"]).sum()
    if point or comma:
        return "point" if point >= comma else "comma"
    doubtful = cells[cells.str.fullmatch(_EITHER)]
    if doubtful.empty:
        return "point"
    points = doubtful.str.contains(".", regex=False)
    mark = ""
    if sheet.separator == ",":
        mark = "point"
    elif sheet.separator == ";" and not points.any():
        mark = "comma"
    if mark and not points.all():
        example = doubtful[~points].iloc[0]
        meaning = example.replace(",", "" if mark == "point" else ".")
        report.add(
            "decimal mark",
            f"{sheet.place} has numbers like {example}, which can be read two ways.",
            f"Read as {meaning}, as is usual in files separated by '{sheet.separator}'. If not, "
            f"set {ask(DECIMAL)}.",
        )
    return mark
