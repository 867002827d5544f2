"""The choices that say how to read a file. The page and the commands offer the same ones."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import ClassVar

from netcore.errors import InputError, unknown
from netcore.io.headings import ROLES
from netcore.parameters import Choice, Declared, Flag, Number, Parameter, Text, Texts

AUTO = {"auto": "Work it out"}
COLUMN = Texts(
    "column", "Column", help="ROLE=HEADING, such as capital=Equity; ROLE=none leaves it out."
)
SWAP = Flag("swap", "Swap lenders and borrowers")
SHAPE = Choice(
    "shape",
    "Shape of the exposures",
    "auto",
    options=AUTO | {"links": "A row a link", "matrix": "A matrix"},
)
SHEET = Texts("sheet", "Sheets to read", help="By default, all that hold a table.")
LAYER_SHEETS = Flag("layer_sheets", "Each sheet or file is a layer")
DECIMAL = Choice(
    "decimal",
    "Decimal mark",
    "auto",
    options=AUTO | {"point": "Point: 1,234.5", "comma": "Comma: 1.234,5"},
)
DATES = Choice(
    "dates",
    "Order of dates",
    "auto",
    options=AUTO | {"day-first": "Day first: 31/12", "month-first": "Month first: 12/31"},
)
ENCODING = Text("encoding", "Text encoding", help="Such as utf-8, cp1250 or shift-jis.")
IDS = Choice(
    "ids", "Ids are", "auto", options=AUTO | {"countries": "Countries", "text": "Plain text"}
)
DUPLICATES = Choice(
    "duplicates", "Identical rows", "sum", options={"sum": "Add them up", "once": "Count them once"}
)
NEGATIVES = Choice(
    "negatives",
    "Negative amounts",
    "drop",
    options={"drop": "Leave them out", "reverse": "Read them as debts"},
)
NODE_SCALE = Number(
    "node_scale",
    "Multiply node amounts by",
    1.0,
    "Brings capital into the exposures' unit.",
    low=1e-12,
    high=1e12,
)
RECONSTRUCT = Choice(
    "reconstruct",
    "Estimate links from totals",
    "none",
    "Uses each node's interbank assets and liabilities, and keeps the known links.",
    options={"none": "No", "max-entropy": "Maximum entropy", "min-density": "Minimum density"},
)
RECONSTRUCT_SEED = Number(
    "reconstruct_seed", "Seed for minimum density", 0, low=0, high=2**32 - 1, step=1, whole=True
)
BASIS = Choice(
    "basis",
    "BIS basis",
    "auto",
    "For the consolidated statistics.",
    options=AUTO | {"immediate": "Immediate borrower", "guarantor": "Guarantor"},
)
SECTOR = Choice(
    "sector",
    "BIS sector",
    "auto",
    "Who owes the claims.",
    options=AUTO | {"all": "All sectors", "banks": "Banks", "non-banks": "Non-banks"},
)
INSTRUMENT = Choice(
    "instrument",
    "BIS instruments",
    "auto",
    options=AUTO | {"all": "All instruments", "loans": "Loans and deposits"},
)
COUNTRIES = Text(
    "countries", "BIS countries", help="Codes such as DE,FR,IT, or 'reporters'. By default, all."
)
FILL = Flag(
    "fill_non_reporters",
    "Fill in non-reporters",
    False,
    "Estimate their claims from the reporters' liabilities.",
)
FORMAT_CHOICES = (DECIMAL, DATES, ENCODING, SHEET)
BIS_CHOICES = (BASIS, SECTOR, INSTRUMENT, COUNTRIES, FILL)
_ALL = (
    COLUMN,
    SWAP,
    SHAPE,
    LAYER_SHEETS,
    *FORMAT_CHOICES,
    IDS,
    DUPLICATES,
    NEGATIVES,
    NODE_SCALE,
    RECONSTRUCT,
    RECONSTRUCT_SEED,
    *BIS_CHOICES,
)


@dataclass(frozen=True, kw_only=True)
class Reading(Declared):
    """How to read files. Each field is the flag of `knockon import` with the same name.

    "auto", the default wherever it is offered, works the choice out from the file.

    Parameters
    ----------
    column : tuple of str
        Each as ROLE=HEADING, such as "capital=Equity". ROLE=none leaves a column out.
    swap : bool
        Swap lenders and borrowers.
    shape : {"auto", "links", "matrix"}
    layer_sheets : bool
        Each sheet or file is a layer.
    decimal : {"auto", "point", "comma"}
    dates : {"auto", "day-first", "month-first"}
    encoding : str
        Such as "cp1250".
    sheet : tuple of str
        The sheets to read. By default, all that hold a table.
    ids : {"auto", "countries", "text"}
        Countries are stored under their two-letter codes.
    duplicates : {"sum", "once"}
        What to do with identical rows.
    negatives : {"drop", "reverse"}
        Leave negative amounts out, or read them as owed the other way.
    node_scale : float
        Multiplies the nodes' amounts of money, to bring them into the exposures' unit.
    reconstruct : {"none", "max-entropy", "min-density"}
        Estimate unknown links from each node's interbank assets and liabilities.
    reconstruct_seed : int
        For minimum density.
    basis : {"auto", "immediate", "guarantor"}
        For the BIS's consolidated statistics.
    sector : {"auto", "all", "banks", "non-banks"}
        Who owes the claims, in BIS files.
    instrument : {"auto", "all", "loans"}
        For the BIS's locational statistics.
    countries : str
        Those to keep from BIS files, such as "DE,FR,IT", or "reporters".
    fill_non_reporters : bool
        Estimate their claims from the BIS reporters' liabilities.

    Raises
    ------
    KnockonError
        If a value is not among its choices, or is out of range.

    Examples
    --------
    >>> Reading(column=("capital=Own funds",), decimal="comma").mapping
    {'capital': 'Own funds'}
    """

    column: tuple[str, ...] = ()
    swap: bool = False
    shape: str = "auto"
    layer_sheets: bool = False
    decimal: str = "auto"
    dates: str = "auto"
    encoding: str = ""
    sheet: tuple[str, ...] = ()
    ids: str = "auto"
    duplicates: str = "sum"
    negatives: str = "drop"
    node_scale: float = 1.0
    reconstruct: str = "none"
    reconstruct_seed: int = 0
    basis: str = "auto"
    sector: str = "auto"
    instrument: str = "auto"
    countries: str = ""
    fill_non_reporters: bool = False

    parameters: ClassVar[Mapping[str, Parameter]] = {
        parameter.name: parameter for parameter in _ALL
    }

    @property
    def mapping(self) -> dict[str, str]:
        """The heading that the user chose for each role."""
        chosen = {}
        for pair in self.column:
            role, _, heading = pair.partition("=")
            if not heading:
                raise InputError(
                    f"Write the column '{pair}' as ROLE=HEADING, such as capital=Equity."
                )
            if role.strip() not in ROLES:
                raise unknown("column role", role, ROLES)
            chosen[role.strip()] = heading.strip()
        return chosen


def ask(parameter: Parameter, value: str = "") -> str:
    """Names a choice for both kinds of user, since either may meet the message."""
    return f"“{parameter.label}” ({f'{parameter.flag} {value}'.strip()})"
