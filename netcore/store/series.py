"""From a name or a path to share prices or returns."""

from pathlib import Path

from netcore.io.prices.series import read_series, series_in_folder
from netcore.io.reading import Reading
from netcore.markets.series import VALUES, Series
from netcore.store import catalogue
from netcore.store.load import Where, is_name


def load_series(
    data: Where, *, nodes: Where | None = None, values: str = "auto", reading: Reading | None = None
) -> Series:
    """Open share prices or returns, for `market_network`.

    Parameters
    ----------
    data : str or Path
        The name of a bundled or imported series, or a file: either a column of dates with a
        column for each bank, or a row for each date and bank.
    nodes : str or Path, optional
        A table of id, country and region.
    values : {"auto", "prices", "returns"}
        What a file's figures are. By default the figures themselves decide.
    reading : Reading, optional
        How to read files, such as the order of day and month.

    Returns
    -------
    Series
        Has `values`, with a row a day and a column a bank; `nodes`; and `findings`, which say
        what was done to the files.

    Raises
    ------
    KnockonError
        If the name is unknown, a file cannot be read, or prices cannot be told from returns.

    Examples
    --------
    >>> import netcore
    >>> series = netcore.load_series("synthetic-returns")
    >>> series.unit, series.quality
    ('returns', 'synthetic')
    """
    if isinstance(data, str) and is_name(data):
        stored = named_series(data)
        if not nodes:
            return stored
        data = catalogue.folders()[data] / "series.csv"
    paths = [Path(path) for path in (data, nodes) if path]
    return read_series(paths, reading or Reading(), VALUES.parse(values))


def named_series(name: str) -> Series:
    return catalogue.open_named(name, "series", series_in_folder)
