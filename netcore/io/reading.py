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
    "duplicates",
    "Identical rows",
    "sum",
    options={
        "sum": "Add them up",
        "once": "Count them once",
        "each": "Each is a claim",
        "last": "Keep the last of each pair",
    },
)
NEGATIVES = Choice(
    "negatives",
    "Negative amounts",
    "drop",
    options={"drop": "Leave them out", "reverse": "Read them as debts", "nil": "No claim"},
)
DIRECTION = Choice(
    "direction",
    "Who is owed",
    "auto",
    "The first party is the row of a matrix, or the first of a list's two columns of names.",
    options=AUTO | {"first-lends": "The first party is owed", "first-owes": "The first party owes"},
)
CAPITAL_IS = Choice(
    "capital_is",
    "Capital is",
    "auto",
    options={
        "auto": "The widest measure given",
        "total": "Total capital",
        "tier1": "Tier 1",
        "cet1": "CET1",
        "ratio": "A ratio times RWA",
        "balance-sheet": "Assets less liabilities",
    },
)
UNIT_OF = Texts(
    "unit_of",
    "Unit of a column or sheet",
    help="HEADING=UNIT or SHEET=UNIT, such as Capital=EUR bn or Capital=% of RWA.",
)
RATE = Texts(
    "rate", "Exchange rate", help="What one unit is worth, such as USD=0.92 EUR. Give one for each."
)
WHERE = Texts("where", "Keep only rows", help="HEADING=VALUE, such as Indicator=Loans.")
ADD_UP = Texts("add_up", "Add up across", help="A column whose rows are parts of one claim.")
KEEP = Texts("keep", "Keep as it is", help="A name that is not a total, nor another's spelling.")
LEAVE_OUT = Texts("leave_out", "Leave out", help="The name of a total, or of anything not wanted.")
SAME = Texts("same", "The same node", help="NAME=NAME, where the first is read as the second.")
HIDDEN_ROWS = Choice(
    "hidden_rows",
    "Hidden rows and columns",
    "auto",
    options={"auto": "Keep them, and say so", "keep": "Keep them", "drop": "Leave them out"},
)
STRUCK_OUT = Choice(
    "struck_out",
    "Struck-out cells",
    "auto",
    options={"auto": "Leave them out, and say so", "keep": "Keep them", "drop": "Leave them out"},
)
SKIP_ERRORS = Flag(
    "skip_errors", "Go on without broken cells", False, "Errors such as #REF! become unknown."
)
NODE_SCALE = Number(
    "node_scale",
    "Multiply the banks' figures by",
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
    DIRECTION,
    CAPITAL_IS,
    UNIT_OF,
    RATE,
    WHERE,
    ADD_UP,
    KEEP,
    LEAVE_OUT,
    SAME,
    HIDDEN_ROWS,
    STRUCK_OUT,
    SKIP_ERRORS,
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
    duplicates : {"sum", "once", "each", "last"}
        What to do with identical rows. "last" keeps only the last row of each pair.
    negatives : {"drop", "reverse"}
        Leave negative amounts out, or read them as owed the other way.
    direction : {"auto", "first-lends", "first-owes"}
        Whether a matrix's row, or the first of a list's two parties, is owed or owes.
    capital_is : {"auto", "total", "tier1", "cet1", "ratio", "balance-sheet"}
        The measure that serves as capital.
    unit_of : tuple of str
        Each as HEADING=UNIT or SHEET=UNIT, such as "Capital=EUR bn".
    rate : tuple of str
        What one unit of a currency is worth in another, such as "USD=0.92 EUR".
    where : tuple of str
        Each as HEADING=VALUE. Rows with another value there are left out.
    add_up : tuple of str
        Headings of columns whose rows are parts of one claim.
    keep, leave_out : tuple of str
        Names to keep as nodes of their own, and names to leave out.
    same : tuple of str
        Each as NAME=NAME. The first is read as the second.
    hidden_rows, struck_out : {"auto", "keep", "drop"}
        By default, what is hidden is kept and what is struck out is not.
    skip_errors : bool
        Read errors, and formulas with no saved result, as unknown.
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
    direction: str = "auto"
    capital_is: str = "auto"
    unit_of: tuple[str, ...] = ()
    rate: tuple[str, ...] = ()
    where: tuple[str, ...] = ()
    add_up: tuple[str, ...] = ()
    keep: tuple[str, ...] = ()
    leave_out: tuple[str, ...] = ()
    same: tuple[str, ...] = ()
    hidden_rows: str = "auto"
    struck_out: str = "auto"
    skip_errors: bool = False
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


def pairs_in(reading: Reading, parameter: Texts) -> list[tuple[str, str]]:
    """The two sides of each value of a choice that is written with an equals sign."""
    pairs = []
    for text in getattr(reading, parameter.name):
        left, _, right = text.partition("=")
        if not left.strip() or not right.strip():
            raise InputError(f"'{text[:60]}' will not do for {ask(parameter)}. {parameter.help}")
        pairs.append((left.strip(), right.strip()))
    return pairs
