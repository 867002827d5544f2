"""The EBA's ids and code lists, from its data point model, for frameworks 3.2 to 4.2."""

import csv
import re
from functools import cache, lru_cache
from importlib.resources import files
from typing import NamedTuple

SECTORS = {
    "Central banks": ("CT:x10", "qSR:qx2012"),
    "General governments": ("CT:x1", "qSR:qx2001"),
    "Credit institutions": ("CT:x12", "qSR:qx2023"),
    "Investment firms": ("CT:x599", "qTE:qx2024"),
    "Other financial corporations": ("CT:x598", "qES:qx2009", "CT:x18", "qSR:qx2042"),
    "Non-financial corporations": ("CT:x20", "qSR:qx2040"),
    "Households": ("CT:x5", "qSR:qx2043"),
}
CHOICES: dict[tuple[int, int], dict[str, tuple[str, ...]]] = {
    (27, 15): {"lei": ("BT:x15", "qCO:qx2000"), "national": ("BT:x16", "qCO:qx2001")},
    (27, 50): dict(SECTORS),
    (27, 70): {
        "institution": ("ZZ:x27", "qTE:qx2056"),
        "unregulated": ("ZZ:x28",),
        "shadow banking": ("ZZ:x662", "qTE:qx2055"),
    },
    (28, 20): {"individual": ("ZZ:x1", "qRP:qx2097"), "group": ("ZZ:x2", "qRP:qx2085")},
}
"""By template and column: each meaning, with its code in framework 3.2 and then in 4.2."""

COUNTRY = (27, 40)
KEYS = {27: ("INC", "CLE"), 28: ("INC",), 29: ("INC", "GCC")}
"""The dimensions that tell a template's rows apart: the code, and its type or its group."""
KEY_OF = {"INC": "INC", "qINC": "INC", "CLE": "CLE", "qNCO": "CLE", "GCC": "GCC", "qGCC": "GCC"}
SHARES = {28: (230, 350), 29: (240, 360), 3: range(130, 190, 10)}
LEI = re.compile(r"[A-Z0-9]{18}[0-9]{2}")


class Datapoint(NamedTuple):
    """`code` is a column of C 27 to C 29, or a row of C 01 to C 03."""

    since: str
    template: int
    code: int
    id: str
    concept: str
    members: tuple[tuple[str, str], ...]


@cache
def datapoints() -> tuple[Datapoint, ...]:
    lines = files("netcore.io.corep").joinpath("datapoints.csv").read_text("utf-8").splitlines()
    found = []
    for row in csv.DictReader(line for line in lines if not line.startswith("#")):
        concept, *pairs = row["signature"].split()
        members = tuple((pair.split("=")[0], pair.split("=")[1]) for pair in pairs)
        place = int(row["template"]), int(row["code"])
        found.append(Datapoint(row["since"], *place, row["datapoint"], concept, members))
    return tuple(found)


@lru_cache(1024)
def member(name: str) -> str:
    """eba_CT:x12 is CT:x12, whichever version of the dictionary its prefix names."""
    prefix, _, local = name.partition(":")
    domain = prefix.removeprefix("eba_").split("_")[0]
    return f"{domain}:{local}"


def is_money(template: int, code: int) -> bool:
    if template == 27 or code in SHARES.get(template, ()):
        return False
    return template < 27 or code >= 40
