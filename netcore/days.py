"""One day, however people write it: in a cell of a file, in a flag or in a control."""

import calendar
import re
from datetime import date, timedelta

_NAMES = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_MONTHS = {name: i for i, name in enumerate(_NAMES, 1)}
_MONTHS |= {
    "mär": 3,
    "mrz": 3,
    "mai": 5,
    "okt": 10,
    "dez": 12,
    "déc": 12,
    "dic": 12,
    "ene": 1,
    "abr": 4,
    "ago": 8,
    "gen": 1,
    "fév": 2,
    "fev": 2,
    "maa": 3,
    "mrt": 3,
    "avr": 4,
    "mag": 5,
    "mei": 5,
    "giu": 6,
    "lug": 7,
    "aoû": 8,
    "set": 9,
    "ott": 10,
    "out": 10,
    "juin": 6,
    "juil": 7,
}
YEAR = r"(?P<y>(?:19|20)\d\d)"
ANY_YEAR = r"(?P<y>(?:19|20)?\d\d)"
_CLOCK = re.compile(r"[ t]\d\d?:\d\d(:\d\d(\.\d+)?)? ?([ap]m)? ?(z|utc|[+-]\d\d:?\d\d)?$")
_DAYS = [
    re.compile(pattern)
    for pattern in (
        YEAR + r"[-/._](?P<m>\d\d?)[-/._](?P<d>\d\d?)",
        YEAR + r"(?P<m>\d\d)(?P<d>\d\d)",
        r"(?P<d>\d\d?)[ \-./]*(?P<m>[^\W\d]{3,9})[ \-.,/]*" + ANY_YEAR,
        r"(?P<m>[^\W\d]{3,9})[ .]+(?P<d>\d\d?),? " + YEAR,
        YEAR + r"(?:[-/_]|-?m)(?P<m>\d\d?)",
        YEAR + r"(?P<m>\d\d)",
        r"(?P<m>\d\d?)[-/]" + YEAR,
        r"(?P<m>[^\W\d]{3,9})[ \-./]*" + ANY_YEAR,
    )
]
_TWO_WAYS = re.compile(r"(\d\d?)[-/.] ?(\d\d?)[-/.] ?((?:19|20)?\d\d)")
_EXCEL_DAY = re.compile(r"[2-6]\d{4}(\.0)?")
_EXCEL_EPOCH = date(1899, 12, 30)


def full_year(digits: str) -> int:
    """Two digits are a year from 1960 to 2059."""
    year = int(digits)
    if len(digits) == 4:
        return year
    if year >= 60:
        return 1900 + year
    return 2000 + year


def read_day(label: str, day_first: bool) -> date | None:
    """A month counts as its last day, and five digits as one of Excel's day numbers."""
    text = _CLOCK.sub("", label.casefold()).replace(" de ", " ").replace("septiembre", "sep")
    if _EXCEL_DAY.fullmatch(text):
        return _EXCEL_EPOCH + timedelta(int(text[:5]))
    parts = _parts(text, day_first)
    try:
        year = full_year(parts["y"])
        month = int(parts["m"]) if parts["m"].isdigit() else _month(parts["m"])
        day = int(parts.get("d") or calendar.monthrange(year, month)[1])
        return date(year, month, day)
    except (KeyError, ValueError):
        return None


def _month(name: str) -> int:
    """French needs a fourth letter to tell June from July."""
    return _MONTHS.get(name[:4]) or _MONTHS[name[:3]]


def _parts(text: str, day_first: bool) -> dict[str, str]:
    """The year, month and day as written, under "y", "m" and "d"."""
    if either_way := _TWO_WAYS.fullmatch(text):
        return dict(zip("dmy" if day_first else "mdy", either_way.groups(), strict=True))
    for pattern in _DAYS:
        if match := pattern.fullmatch(text):
            return match.groupdict()
    return {}
