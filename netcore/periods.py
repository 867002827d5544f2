"""Period labels: a quarter (2007Q4), a year (2007), a month (2007-11) or a day (2007-11-30)."""

import re
from collections.abc import Iterable

import pandas as pd

UNDATED = "undated"
"""The one period of a dataset that names none."""

_LABEL = re.compile(r"\d{4}(Q[1-4]|-\d\d(-\d\d)?)?")


def period_end(label: str) -> pd.Timestamp | None:
    """The period's last day, or None where the label is not a date."""
    if not _LABEL.fullmatch(label):
        return None
    try:
        return pd.Period(label).end_time.normalize()
    except ValueError:
        return None


def natural_key(text: str) -> tuple[list[str | tuple[int, str]], str]:
    """Sorts B2 before B10."""
    parts = re.split(r"([0-9]+)", text.casefold())
    digits = (part.lstrip("0") for part in parts[1::2])
    key: list[str | tuple[int, str]] = list(parts)
    key[1::2] = [(len(number), number) for number in digits]
    return key, text


def in_time_order(labels: Iterable[str]) -> tuple[str, ...]:
    def key(label: str) -> tuple[pd.Timestamp, object]:
        return period_end(label) or pd.Timestamp.min, natural_key(label)

    return tuple(sorted(set(labels), key=key))
