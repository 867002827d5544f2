"""One bank's return for one date, whatever format it came in."""

from dataclasses import dataclass, field
from pathlib import Path

import pandas as pd

LARGE_EXPOSURES = "LE"
OWN_FUNDS = "OF"

TEXT_COLUMNS = {27: (11, 15, 21, 35, 40, 50, 70), 28: (10, 20), 29: (10, 20)}
NUMBER_COLUMNS = {27: range(0), 28: range(40, 360, 10), 29: range(50, 370, 10)}

BROKEN = "broken"
UNSAFE = "unsafe"
OTHER_MODULE = "other module"
NOT_A_FILING = "not a filing"


def _no_rows(template: int) -> pd.DataFrame:
    kinds = dict.fromkeys(TEXT_COLUMNS[template], "str")
    kinds |= dict.fromkeys(NUMBER_COLUMNS[template], "float64")
    return pd.DataFrame({code: pd.Series(dtype=kind) for code, kind in kinds.items()})


NO_ROWS = {template: _no_rows(template) for template in TEXT_COLUMNS}


@dataclass(frozen=True, eq=False)
class Filing:
    """`module` is `LARGE_EXPOSURES` or `OWN_FUNDS`, and `date` is as in 2026-03-31.

    `scope` is "CON" or "IND", `stamp` has 17 digits and sorts by time, and `currency` is as in
    "EUR". Those, `country` and `framework` are empty where the file does not say.

    The tables have every column of `TEXT_COLUMNS` ("" where not reported) and `NUMBER_COLUMNS`
    (NaN), headed by integer, and a row for each key, in order. Money is in single units of the
    currency, with the sign that was filed. 0.095 is 9.5%.

    - `c27`: 11 code; 15 "lei" or "national"; 21 name; 35 national code; 40 country, in two
      letters; 50 one of `codes.SECTORS`; 70 "institution", "unregulated" or "shadow banking".
    - `c28`: 10 code; 20 "individual" or "group".
    - `c29`: 10 code; 20 its group's code.
    - `c01` (rows 10, 15, 20), `c02` (10) and `c03` (130 to 180) hold the rows that were reported.

    `doubts` are whole sentences that name the source. `name` is the bank's, if the file gives it.
    """

    source: str
    lei: str
    scope: str
    country: str
    date: str
    stamp: str
    module: str
    framework: str
    currency: str
    c27: pd.DataFrame = field(default_factory=lambda: NO_ROWS[27])
    c28: pd.DataFrame = field(default_factory=lambda: NO_ROWS[28])
    c29: pd.DataFrame = field(default_factory=lambda: NO_ROWS[29])
    c01: dict[int, float] = field(default_factory=dict)
    c02: dict[int, float] = field(default_factory=dict)
    c03: dict[int, float] = field(default_factory=dict)
    doubts: tuple[str, ...] = ()
    name: str = ""


@dataclass(frozen=True)
class Problem:
    """A file that gave no filing. The `message` is a whole sentence, and names the source.

    `kind` is `BROKEN`, `UNSAFE`, `OTHER_MODULE` or `NOT_A_FILING`. The last may be of use to
    another reader, so it has a `path` unless it lies in a zip. `lei`, `date`, `stamp` and `module`
    are what the file's name says, if anything: a broken resubmission leaves an older filing in use.
    """

    source: str
    kind: str
    message: str
    path: Path | None = None
    lei: str = ""
    date: str = ""
    stamp: str = ""
    module: str = ""


class Unreadable(Exception):
    """Why a file gave no filing, in words that follow its name."""

    def __init__(self, reason: str, kind: str = BROKEN) -> None:
        super().__init__(reason)
        self.kind = kind


def quoted(text: str) -> str:
    """Other people's text, short enough for a message."""
    text = " ".join("".join(x if x.isprintable() else " " for x in text[:200]).split())
    return f"'{text[:60]}…'" if len(text) > 60 else f"'{text}'"
