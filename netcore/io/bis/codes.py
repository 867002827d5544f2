"""The dimensions of the two statistics, and which of their many series Knockon reads."""

import re
from dataclasses import dataclass


@dataclass(frozen=True)
class Statistics:
    """`dimensions` is in the order of a series key. A series is read only if it has the `fixed`
    codes.
    """

    title: str
    flow: str
    dimensions: tuple[str, ...]
    fixed: dict[str, tuple[str, ...]]


LOCATIONAL = Statistics(
    "locational",
    "WS_LBS_D_PUB",
    (
        "FREQ",
        "L_MEASURE",
        "L_POSITION",
        "L_INSTR",
        "L_DENOM",
        "L_CURR_TYPE",
        "L_PARENT_CTY",
        "L_REP_BANK_TYPE",
        "L_REP_CTY",
        "L_CP_SECTOR",
        "L_CP_COUNTRY",
        "L_POS_TYPE",
    ),
    {
        "L_MEASURE": ("S",),
        "L_POSITION": ("C", "L"),
        "L_INSTR": ("A", "G"),
        "L_DENOM": ("TO1",),
        "L_CURR_TYPE": ("A",),
        "L_PARENT_CTY": ("5J",),
        "L_REP_BANK_TYPE": ("A",),
        "L_CP_SECTOR": ("A", "B", "N"),
        "L_POS_TYPE": ("N",),
    },
)
CONSOLIDATED = Statistics(
    "consolidated",
    "WS_CBS_PUB",
    (
        "FREQ",
        "L_MEASURE",
        "L_REP_CTY",
        "CBS_BANK_TYPE",
        "CBS_BASIS",
        "L_POSITION",
        "L_INSTR",
        "REM_MATURITY",
        "CURR_TYPE_BOOK",
        "L_CP_SECTOR",
        "L_CP_COUNTRY",
    ),
    {
        "L_MEASURE": ("S",),
        "CBS_BANK_TYPE": ("4R", "4B"),
        "CBS_BASIS": ("F", "U"),
        "L_POSITION": ("C", "I", "K", "F"),
        "L_INSTR": ("A",),
        "REM_MATURITY": ("A",),
        "CURR_TYPE_BOOK": ("TO1",),
        "L_CP_SECTOR": ("A", "B"),
    },
)
BASES = {"immediate": "F", "guarantor": "U"}
INSTRUMENTS = {"all": "A", "loans": "G"}
BALANCE_SHEET = {"K": "capital", "F": "total_assets"}
"""Positions that, against all countries (5J), describe the reporter itself."""
FLAGS = (
    ("OBS_STATUS", ("B",), "at a break in the series"),
    ("OBS_STATUS", ("E", "I", "F"), "marked as estimated"),
    ("OBS_STATUS", ("P",), "marked as provisional"),
    ("OBS_STATUS", ("U", "V", "D"), "marked as unreliable or differently defined"),
    ("OBS_CONF", ("C", "N", "D", "S", "A", "O", "T", "G", "M", "E"), "marked as confidential"),
)
"""The column, codes and meaning of each quality flag. Its position is its bit in `flags`."""
ASKED = ".bis-years"
"""Beside a fetch's replies: the first and last year that it asked for."""


def is_country(code: str) -> bool:
    return bool(re.fullmatch("[A-Z]{2}", code)) and code not in ("EU", "XM", "XW")
