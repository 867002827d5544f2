"""Dates and periods as people write them."""

import functools
import re
from collections.abc import Callable, Iterable
from datetime import date, timedelta

from netcore.days import ANY_YEAR, YEAR, full_year, read_day
from netcore.errors import InputError
from netcore.io.reading import DATES, Reading, ask
from netcore.units import folded

Refuse = Callable[[str, str], Exception]
"""Makes the error for a label and its problem, naming where the label stands."""

_QUARTER = r"(?:quarter|qtr|quartal|trimestre|trim\.?|kwartaal|kvartal|kwartał|kv\.?|kw\.?|k)"
_QUARTERS = [
    re.compile(pattern)
    for pattern in (
        YEAR + r"[ \-_:/.]*[qt]0?(?P<q>[1-4])",
        r"[qt](?P<q>[1-4])[ \-_/.'’]*" + ANY_YEAR,
        r"(?P<q>[1-4])[qt][ \-_/.']*" + ANY_YEAR,
        r"(?P<y>\d\d)q(?P<q>[1-4])",
        r"(?P<q>[1-4])(?:st|nd|rd|th|er|e|ème|\.?[º°o]|\.)? ?"
        + _QUARTER
        + r",? (?:de |of )?"
        + YEAR,
        _QUARTER + r" ?(?P<q>[1-4])[ ,/-]+" + YEAR,
        YEAR + r"[ ,/-]+" + _QUARTER + r" ?(?P<q>[1-4])",
    )
]
_MONTH_NAMES = (
    "january januari janvier janeiro janner enero gennaio february februari fevrier fevereiro "
    "febrero febbraio march marz maerz mars marzo marco maart aprile avril abril mayo maio maggio "
    "june juni juin junio junho giugno july juli juillet julio julho luglio augustus augusti aout "
    "agosto september septembre septiembre setiembre settembre setembro october oktober octobre "
    "octubre ottobre outubro november novembre noviembre novembro december dezember desember "
    "decembre diciembre dicembre dezembro"
)
_IN_NAME = re.compile(
    r"(?i)(?<![0-9])((?:19|20)\d\d[ \-_]?q[1-4]|q[1-4][ \-_]?(?:19|20)\d\d"
    r"|(?:19|20)\d\d-\d\d-\d\d)(?![0-9])"
)
_END = (
    r"(?:(?:year|quarter|month|period)[ -]?end|end|ye|(?:jahres|quartals|monats)?ende|ultimo"
    r"|fin|fine|fim|final|finales|cierre|einde?)"
)
_END_OF = re.compile(
    rf"(?:as (?:at|of) |at |per |a |à )?{_END}(?:[ _.-]+(?:of|de|del|di|van))?(?:[ _.–-]+|(?=\d))"
    rf"(?:year[ -])?(?P<after>.+)|(?P<before>.+?)[ ,_-]+\(?{_END}\)?"
)


def _without_end(label: str) -> str:
    """Of "end-June 2026" the month is left, and "year-end 2025" becomes December."""
    found = _END_OF.fullmatch(label.casefold())
    if not found:
        return label
    rest = found["after"] or found["before"]
    if re.fullmatch(YEAR, rest):
        # "Exposures 2025 final" is a version of a file.
        return label if re.search(r"(?i)final(?!es| de)", label) else f"{rest}-12"
    return label if rest.isdigit() else rest


def _day(label: str, day_first: bool) -> date | None:
    return read_day(_without_end(label), day_first)


@functools.lru_cache(maxsize=4096)
def is_period(label: str) -> bool:
    return bool(_quarter_or_year(label) or _day(label, True) or _day(label, False))


def period_in(name: str) -> str:
    """The period that a sheet or a file is named for, as written; empty if there is none."""
    found = _IN_NAME.search(name)
    if found and is_period(found[1]):
        return found[1]
    words = name.replace("_", " ").split()[:40]
    for length in (5, 4, 3, 2, 1):
        for start in range(len(words) - length + 1):
            text = " ".join(words[start : start + length]).strip("(),.:;")
            if (
                re.search(r"(19|20)\d\d", text)
                and not re.fullmatch(r"\d{4,6}", text)
                and is_period(text)
                and _has_only_date_words(text)
            ):
                return text
    is_whole = is_period(name) and not re.fullmatch(r"\d{5}", name)
    return name if is_whole and _has_only_date_words(name) else ""


def _has_only_date_words(text: str) -> bool:
    """Outlook 2024 and Market 2024 begin as months do, but are none."""
    words = re.findall(r"[a-z]{4,}", folded(_without_end(text)))
    months = _MONTH_NAMES.split()
    return bool(_quarter_or_year(text)) or all(
        any(month.startswith(word) for month in months) for word in words
    )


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


def one_period(written: str, reading: Reading, subject: str) -> str:
    """A label that stands alone. An error begins with the `subject`."""

    def refuse(label: str, problem: str) -> InputError:
        return InputError(f"{subject} '{label}' {problem}")

    return read_periods([written], reading, refuse)[written]


def ends_month(label: str) -> bool:
    """True of a quarter too, but not of a bare year."""
    days = filter(None, (_day(label, True), _day(label, False)))
    return "Q" in _quarter_or_year(label) or any((day + timedelta(1)).day == 1 for day in days)


def _ends_quarter(day: date) -> bool:
    return day.month % 3 == 0 and (day + timedelta(1)).day == 1


def _quarter_or_year(label: str) -> str:
    text = _without_end(label).casefold()
    if year := re.fullmatch(YEAR + r"(\.0| \[yr\d{4}\])?", text):
        return year["y"]
    found = next((match for pattern in _QUARTERS if (match := pattern.fullmatch(text))), None)
    return f"{full_year(found['y'])}Q{found['q']}" if found else ""
