"""Each bank's `group`: a label of the user's own, such as "foreign"."""

import pandas as pd

from netcore.network import Network

NO_GROUP = "No group given"


def groups_of(network: Network) -> pd.Series:
    """By id, and "" where none is given. "Foreign" and "foreign" are one group."""
    given = network.nodes["group"].str.strip()
    return given.groupby(given.str.casefold()).transform("first")
