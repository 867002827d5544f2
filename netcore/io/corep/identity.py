"""Whose filing it is, for when, and of which module: from its name and from what it declares."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date

from netcore.io.corep.filing import LARGE_EXPOSURES, OTHER_MODULE, OWN_FUNDS, Unreadable, quoted

_NAME = re.compile(
    r"(?P<lei>[A-Z0-9]{20})(?:\.(?P<scope>[A-Z]+))?_(?P<country>[A-Z]{2})_[A-Z0-9]+_"
    r"(?P<module>[A-Z0-9]+)_(?P<date>\d{4}-\d\d-\d\d)(?:_(?P<stamp>\d{8,17}))?",
    re.IGNORECASE,
)
_MODULES = {"corep_le": LARGE_EXPOSURES, "corep_of": OWN_FUNDS}
_OTHERS = {
    "corep_lcr": "LCR, liquidity coverage",
    "corep_nsfr": "NSFR, stable funding",
    "corep_lr": "the leverage ratio",
    "corep_alm": "ALMM, liquidity monitoring",
    "corep_frtb": "FRTB, market risk",
    "finrep": "FINREP, financial statements",
    "ipu": "IPU, intermediate parent undertakings",
}
# Frameworks before 4.0 go by the day of their taxonomy.
_FIRST_TAXONOMY = "2022-03-01"


@dataclass(frozen=True)
class Named:
    """What a name in the EBA's pattern says. Only the name has the country and the stamp."""

    lei: str = ""
    scope: str = ""
    country: str = ""
    module: str = ""
    date: str = ""
    stamp: str = ""


def named(names: Iterable[str]) -> Named:
    """By the first name that follows the pattern: a renamed zip keeps its folder's name."""
    for name in names:
        if found := _NAME.search(name):
            parts = {key: text.upper() for key, text in found.groupdict("").items()}
            parts["module"] = parts["module"].removeprefix("COREP")
            parts["stamp"] = parts["stamp"] and parts["stamp"].ljust(17, "0")
            return Named(**parts)
    return Named()


def module_of(address: str) -> tuple[str, str]:
    """The module and the framework that a taxonomy's address names. It is never fetched."""
    module = re.sub(r"\.(json|xsd)$", "", address.strip().rpartition("/")[2].lower())
    plain = re.sub("_(con|ind)$", "", module)
    if not module:
        raise Unreadable("does not say which module it is")
    if plain not in _MODULES:
        about = next((f" ({text})" for key, text in _OTHERS.items() if module.startswith(key)), "")
        raise Unreadable(
            f"is of the module {quoted(module)}{about}. Knockon reads large exposures (corep_le) "
            "and own funds (corep_of)",
            OTHER_MODULE,
        )
    if version := re.search(r"/(\d\.\d)(\.\d)*/", address):
        return _MODULES[plain], version[1]
    day = re.search(r"/(\d{4}-\d\d-\d\d)/", address)
    if day and day[1] < _FIRST_TAXONOMY:
        raise Unreadable(f"follows the taxonomy of {day[1]}. Knockon reads frameworks 3.2 to 4.2")
    return _MODULES[plain], "3.2" if day else ""


def entity_of(text: str) -> tuple[str, str]:
    """The LEI and the scope in rs:LEI.CON."""
    lei, _, scope = text.strip().rpartition(":")[2].upper().partition(".")
    if not re.fullmatch(r"[A-Z0-9_-]{1,40}", lei) or not re.fullmatch("[A-Z]{0,20}", scope):
        raise Unreadable(f"does not say whose it is: its entity is {quoted(text)}")
    return lei, scope


def day_of(text: str) -> str:
    try:
        return date.fromisoformat(text.strip()[:10]).isoformat()
    except ValueError:
        raise Unreadable(
            f"has {quoted(text)} for its reference date, not a date such as 2026-03-31"
        ) from None
