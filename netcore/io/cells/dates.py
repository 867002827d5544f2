"""Dates and periods as people write them."""

import calendar
import functools
import re
from collections.abc import Callable, Iterable
from datetime import date, timedelta

from netcore.io.reading import DATES, Reading, ask

Refuse = Callable[[str, str], Exception]
"""Makes the error for a label and its problem, naming where the label stands."""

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
}
_YEAR = r"(?P<y>(?:19|20)\d\d)"
_ANY_YEAR = r"(?P<y>(?:19|20)?\d\d)"
_QUARTERS = [
    re.compile(pattern)
    for pattern in (
        _YEAR + r"[ \-_:/.]*[qt]0?(?P<q>[1-4])",
        r"[qt](?P<q>[1-4])[ \-_/.'’]*" + _ANY_YEAR,
        r"(?P<q>[1-4])[qt][ \-_/.']*" + _ANY_YEAR,
        r"(?P<y>\d\d)q(?P<q>[1-4])",
    )
]
_CLOCK = re.compile(r"[ t]\d\d?:\d\d(:\d\d(\.\d+)?)? ?([ap]m)? ?(z|utc|[+-]\d\d:?\d\d)?$")
_DAYS = [
    re.compile(pattern)
    for pattern in (
        _YEAR + r"[-/._](?P<m>\d\d?)[-/._](?P<d>\d\d?)",
        _YEAR + r"(?P<m>\d\d)(?P<d>\d\d)",
        r"(?P<d>\d\d?)[ \-./]*(?P<m>[^\W\d]{3,9})[ \-.,/]*" + _ANY_YEAR,
        r"(?P<m>[^\W\d]{3,9})[ .]+(?P<d>\d\d?),? " + _YEAR,
        _YEAR + r"(?:[-/_]|-?m)(?P<m>\d\d?)",
        _YEAR + r"(?P<m>\d\d)",
        r"(?P<m>\d\d?)[-/]" + _YEAR,
        r"(?P<m>[^\W\d]{3,9})[ \-./]*" + _ANY_YEAR,
    )
]
_TWO_WAYS = re.compile(r"(\d\d?)[-/.] ?(\d\d?)[-/.] ?((?:19|20)?\d\d)")
_IN_NAME = re.compile(
    r"(?i)(?<![0-9])((?:19|20)\d\d[ \-_]?q[1-4]|q[1-4][ \-_]?(?:19|20)\d\d"
    r"|(?:19|20)\d\d-\d\d-\d\d)(?![0-9])"
)


@functools.lru_cache(maxsize=4096)
def is_period(label: str) -> bool:
    return bool(_quarter_or_year(label) or _day(label, True) or _day(label, False))


def period_in(name: str) -> str:
    """The period that a sheet or a file is named for, as written; empty if there is none."""
    found = _IN_NAME.search(name)
    if found and is_period(found[1]):
        return found[1]
    return name if is_period(name) and not re.fullmatch(r"\d{5}", name) else ""


def read_days(labels: Iterable[str], reading: Reading, refuse: Refuse) -> dict[str, date]:
    """Each label's date. One file has one order of day and month, found from all its dates."""
    labels = list(labels)
    orders = {"day-first": [True], "month-first": [False]}.get(reading.dates, [True, False])
    readings = [{label: _day(label, day_first) for label in labels} for day_first in orders]
    whole = [
        {label: day for label, day in days.items() if day}
        for days in readings
        if all(days.values())
    ]
    if not whole:
        best = max(readings, key=lambda days: sum(map(bool, days.values())))
        raise refuse(
            next(label for label in labels if not best[label]), "is not a date like the others."
        )
    if whole[0] != whole[-1]:
        doubt = next(label for label in labels if whole[0][label] != whole[-1][label])
        raise refuse(
            doubt,
            f"could have the day or the month first. Set {ask(DATES, 'day-first|month-first')}.",
        )
    return whole[0]


def read_periods(labels: Iterable[str], reading: Reading, refuse: Refuse) -> dict[str, str]:
    """Dates that all end a quarter become quarters. If no label is a date, all stay as written."""
    labels = list(labels)
    if not any(map(is_period, labels)) and not any(
        re.search(r"(19|20)\d\d", text) for text in labels
    ):
        return {label: label for label in labels}
    named = {label: period for label in labels if (period := _quarter_or_year(label))}
    days = read_days((label for label in labels if label not in named), reading, refuse)
    if all(_ends_quarter(day) for day in days.values()):
        return named | {label: f"{day.year}Q{day.month // 3}" for label, day in days.items()}
    monthly = all((day + timedelta(1)).day == 1 for day in days.values())
    return named | {label: day.isoformat()[: 7 if monthly else 10] for label, day in days.items()}


def _ends_quarter(day: date) -> bool:
    return day.month % 3 == 0 and (day + timedelta(1)).day == 1


def _quarter_or_year(label: str) -> str:
    text = label.casefold()
    if year := re.fullmatch(_YEAR + r"(\.0| \[yr\d{4}\])?", text):
        return year["y"]
    found = next((match for pattern in _QUARTERS if (match := pattern.fullmatch(text))), None)
    return f"{_year(found['y'])}Q{found['q']}" if found else ""


def _year(digits: str) -> int:
    return int(digits) + (0 if len(digits) == 4 else 1900 if int(digits) >= 60 else 2000)


def _day(label: str, day_first: bool) -> date | None:
    """A month counts as its last day, and five digits as one of Excel's day numbers."""
    text = _CLOCK.sub("", label.casefold())
    if re.fullmatch(r"[2-6]\d{4}(\.0)?", text):
        return date(1899, 12, 30) + timedelta(int(text[:5]))
    if both := _TWO_WAYS.fullmatch(text):
        parts = {"d": both[1 if day_first else 2], "m": both[2 if day_first else 1], "y": both[3]}
    else:
        parts = next((m.groupdict() for pattern in _DAYS if (m := pattern.fullmatch(text))), {})
    try:
        year, month = (
            _year(parts["y"]),
            int(parts["m"]) if parts["m"].isdigit() else _MONTHS[parts["m"][:3]],
        )
        return date(year, month, int(parts.get("d") or calendar.monthrange(year, month)[1]))
    except (KeyError, ValueError):
        return None
