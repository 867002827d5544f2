"""From a name or paths to a panel of crisis dates and macro data."""

from pathlib import Path

from netcore.crises.names import slug
from netcore.crises.panel import Panel, with_centrality
from netcore.dataset import Dataset
from netcore.errors import unknown
from netcore.io.panels.panel import panel_in_folder, read_panel
from netcore.io.reading import Reading
from netcore.store import catalogue
from netcore.store.load import Where, is_name


def load_panel(
    *data: Where, network: Dataset | None = None, group: str = "", reading: Reading | None = None
) -> Panel:
    """Open a table with a row for each country and year, for `probit`.

    Parameters
    ----------
    *data : str or Path
        The name of a bundled or imported panel, or files to join on country and year: World
        Bank downloads, the Laeven-Valencia workbook, or tables of your own.
    network : Dataset, optional
        Claims between countries, whose centralities are added as variables.
    group : str, optional
        The column that groups the rows, where that is not the country.
    reading : Reading, optional
        How to read files, such as their decimal mark.

    Returns
    -------
    Panel
        Has `rows`, `variables`, and `findings`, which say what was done to the files.

    Raises
    ------
    KnockonError
        If the name is unknown, a file has no country column, or it has two rows for one
        country and year.

    References
    ----------
    Laeven, L. and Valencia, F. (2020). Systemic banking crises database II. IMF Economic
    Review 68, 307-361.

    Examples
    --------
    >>> import netcore
    >>> panel = netcore.load_panel("synthetic-panel")
    >>> "crisis" in panel.variables, panel.quality
    (True, 'synthetic')
    """
    if len(data) == 1 and isinstance(data[0], str) and is_name(data[0]):
        panel = named_panel(data[0])
        if slug(group) not in ("", "country"):
            raise unknown("group of a stored panel", group, ["country"])
    else:
        panel = read_panel([Path(path) for path in data], reading or Reading(), group)
    if network is None:
        return panel
    return with_centrality(panel, network)


def named_panel(name: str) -> Panel:
    return catalogue.open_named(name, "panel", panel_in_folder)
