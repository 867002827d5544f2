"""The choices that go into a market network."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import ClassVar

from netcore.markets.series import VALUES
from netcore.parameters import SEED, Choice, Declared, Number, Parameter, Text, Texts

START = Text("start", "From", help="A day, such as 2008-09-15, or a year.")
END = Text("end", "To")
FACTORS = Number(
    "factors",
    "Common factors",
    None,
    "By default, chosen from the data.",
    low=0,
    high=20,
    step=1,
    whole=True,
)
REMOVE = Choice(
    "remove",
    "Remove",
    "components",
    options={
        "components": "Principal components",
        "averages": "Global, regional and national averages",
    },
)
TEST = Choice(
    "test",
    "Test",
    "robust",
    "The paper's can report links that are not there.",
    options={"robust": "Robust", "paper": "The paper's"},
)
LAG = Texts("lag", "Lag by a day", ("Asia",), "Regions or countries, or “none”.")
EXCLUDE = Texts("exclude", "Leave out", help="Such as an index.")


@dataclass(frozen=True, kw_only=True)
class MarketMethod(Declared):
    """Which banks and days `market_network` uses, and how it removes what they have in common.

    The fields are the flags of `knockon markets`, except that `read_as` is `--values`.

    Parameters
    ----------
    read_as : {"auto", "prices", "returns"}
        What the figures are. "auto" takes them as they were loaded.
    start, end : str
        The first and last day used: a day such as "2008-09-15", or a year, which counts whole.
        By default, every day.
    factors : int, optional
        How many factors to remove, from 0 to 20. By default, the number at which Bai and Ng's
        second information criterion is least; the robust test keeps only those that move many
        banks.
    remove : {"components", "averages"}
        Principal components, or the global, regional and national averages. A region or a
        country has an average if it has five banks or more. "averages" ignores `factors`, and
        always takes the paper's test.
    lag : tuple of str
        Regions or countries whose returns are taken from the day before, because their markets
        keep other hours. `("none",)` lags no bank.
    exclude : tuple of str
        Ids to leave out, such as that of an index.
    seed : int
        For the noise that fills the gaps, and for the simulated noise band.
    test : {"robust", "paper"}
        The robust test holds its level among few banks, with fat tails, shared volatility and
        gaps. The paper's does not. `market_network` describes both.

    Raises
    ------
    KnockonError
        If a number is out of its range, or a word is not one of the choices. Days, places and ids
        are checked when the method meets the series.

    References
    ----------
    Craig, B. and Saldías, M. (2016). Spatial Dependence and Data-Driven Networks of International
    Banks. Federal Reserve Bank of Cleveland, Working Paper 16-27.

    Bai, J. and Ng, S. (2002). Determining the Number of Factors in Approximate Factor Models.
    Econometrica 70(1).

    Examples
    --------
    >>> import netcore
    >>> series = netcore.load_series("synthetic-returns")
    >>> method = netcore.MarketMethod(start="2024", end="2024", factors=2)
    >>> netcore.market_network(series, method).provenance.period
    '2024-01-01 to 2024-12-31'
    """

    read_as: str = "auto"
    start: str = ""
    end: str = ""
    factors: int | None = None
    remove: str = REMOVE.default
    lag: tuple[str, ...] = LAG.default
    exclude: tuple[str, ...] = ()
    seed: int = 0
    test: str = TEST.default

    parameters: ClassVar[Mapping[str, Parameter]] = {"read_as": VALUES} | {
        p.name: p for p in (START, END, FACTORS, REMOVE, LAG, EXCLUDE, SEED, TEST)
    }
