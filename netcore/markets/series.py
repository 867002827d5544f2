"""Share prices or returns, a row a day and a column a bank."""

from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from netcore.dataset import Described
from netcore.errors import InputError, listed
from netcore.parameters import Choice

VALUES = Choice(
    "values",
    "The figures are",
    "auto",
    options={"auto": "Work it out", "prices": "Prices", "returns": "Returns"},
)
_LONGEST_HOLIDAY = 5


@dataclass(frozen=True, eq=False, kw_only=True)
class Series(Described):
    """Banks' daily share prices or returns, as `load_series` gives them.

    Attributes
    ----------
    values : pandas.DataFrame
        A row a day and a column a bank. A day without a figure is NaN.
    unit : {"prices", "returns"}
        What `values` holds.
    nodes : pandas.DataFrame
        Each bank's `name`, `country` and `region`, by id.
    planted : pandas.DataFrame
        The ends `a` and `b` of the true links. Only synthetic series have any.

    Examples
    --------
    >>> import netcore
    >>> series = netcore.load_series("synthetic-returns")
    >>> list(series.nodes.columns)
    ['name', 'country', 'region']
    """

    values: pd.DataFrame
    nodes: pd.DataFrame
    planted: pd.DataFrame = field(default_factory=lambda: pd.DataFrame(columns=["a", "b"]))

    def read_as(self, choice: str) -> str:
        """Whether the figures count as "prices" or "returns", given the choice of `VALUES`."""
        return self.unit if choice == "auto" else choice

    def returns(self, read_as: str = "auto") -> pd.DataFrame:
        """Log returns, ln(p_t / p_(t−1)), or the returns as given.

        A price of zero is a gap. A return spans a gap of up to five days, but none longer.

        Parameters
        ----------
        read_as : {"auto", "prices", "returns"}
            What the figures are. "auto" goes by `unit`.

        Returns
        -------
        pandas.DataFrame
            A column a bank, and a row for each day on which some share moved.

        Raises
        ------
        KnockonError
            If prices are negative.

        Examples
        --------
        >>> days = pd.bdate_range("2024-01-01", periods=3)
        >>> prices = pd.DataFrame({"A": [100.0, 110.0, 99.0]}, days)
        >>> series = Series(values=prices, nodes=pd.DataFrame(index=["A"]), unit="prices")
        >>> series.returns()["A"].round(4).tolist()
        [0.0953, -0.1054]
        """
        if self.read_as(read_as) == "returns":
            return _trading_days(self.values)
        negative = self.values.columns[(self.values < 0).any()]
        if len(negative):
            raise InputError(
                f"These cannot be prices: some are negative, for {listed(negative, 4)}."
            )
        log_prices = np.log(self.values.where(self.values > 0))
        previous = log_prices.ffill(limit=_LONGEST_HOLIDAY).shift()
        return _trading_days(log_prices - previous)


def _trading_days(returns: pd.DataFrame) -> pd.DataFrame:
    """A day on which nothing moves is a weekend or a holiday filled in, and would inflate T."""
    moved = returns.fillna(0).ne(0)
    return returns[moved.any(axis=1)]
