"""Numbers and names as they are written in a sentence."""

import math
import re

from netcore.network import Network
from netcore.units import parse_unit, without_unit

_IN_MILLIONS_FROM = 1e7


def number(value: float) -> str:
    """About three significant digits, and never an exponent for an amount of money."""
    if not math.isfinite(value):
        return "unknown"
    if value == 0:
        return "0"
    places = min(max(2 - math.floor(math.log10(abs(value))), 0), 12)
    text = f"{value:,.{places}f}"
    return (text.rstrip("0").rstrip(".") if places else text).replace("-", "−")


def amount(value: float, unit: str) -> str:
    """As in "EUR 1,363 m". A unit that is more than a currency and a scale follows the number.

    Large sums in single units, as COREP gives them, are put in millions.

    >>> amount(274_487_246_000, "EUR"), amount(-26_937_000, "EUR"), amount(9_500_000, "EUR")
    ('EUR 274,487 m', 'EUR −26.9 m', 'EUR 9,500,000')
    >>> amount(26_937_000, "EUR m"), amount(26_937_000, "")
    ('EUR 26,937,000 m', '26,937,000')
    """
    known = parse_unit(unit)
    if known.currency and not without_unit(unit) and math.isfinite(value):
        currency, _, scale = str(known).partition(" ")
        if not scale and abs(value) >= _IN_MILLIONS_FROM:
            return f"{currency} {number(value / 1e6)} m"
        return f"{currency} {number(value)} {scale}".strip()
    return f"{number(value)}{'' if unit.startswith('%') else ' '}{unit}".strip()


def percent(value: float) -> str:
    """Never rounds something to 0%, nor nearly all to 100%."""
    if not math.isfinite(value):
        return "unknown"
    if 0 < value < 0.05:
        return "under 0.1%"
    if 99.95 <= value < 100 - 1e-9:
        return "over 99.9%"
    return f"{value:.1f}".removesuffix(".0").replace("-", "−") + "%"


def count(how_many: float, thing: str, plural: str = "") -> str:
    return f"{int(how_many):,} {thing if how_many == 1 else plural or thing + 's'}"


def noun(network: Network) -> str:
    """What the nodes are: countries' banking systems if the ids are country codes."""
    codes = all(re.fullmatch("[A-Z]{2}", node) for node in network.ids[:50])
    return "system" if codes else "bank"
