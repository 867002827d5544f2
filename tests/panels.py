"""Panels whose results can be worked on paper."""

from functools import cache

import numpy as np
import pandas as pd

from netcore import Dataset
from netcore.analyses.question import Question
from netcore.crises.panel import Panel
from netcore.io.panels.panel import panel_files
from netcore.store import writing
from netcore.synthetic.panel import synthetic_panel


def by_level(crises, variable="x"):
    """A country for each level of the variable, with that many crises in its 40 years."""
    rows = [
        (f"Country {level}", 1980 + year, level, float(year < how_many))
        for level, how_many in crises.items()
        for year in range(40)
    ]
    return Panel(rows=pd.DataFrame(rows, columns=["country", "year", variable, "crisis"]))


def mixed(crises, countries=20):
    """Five times the rows of `by_level`, dealt out so that each country has every level.

    So are the years, or the crises would all come in one wave.
    """
    rows = pd.concat([by_level(crises).rows] * 5, ignore_index=True)
    dealt = np.random.default_rng(0).permutation(len(rows)) % countries
    years = np.random.default_rng(1).permutation(rows["year"])
    return Panel(rows=rows.assign(country=[f"Country {i}" for i in dealt], year=years))


def signalled():
    """Four countries over eight years. Up to 2005, a crisis comes just where a and b are both 1.

    In 2006 and 2007 that is so for one crisis of four, and for one calm year of four.
    """
    rows = pd.DataFrame(
        {
            "country": list("PQRS") * 8,
            "year": sorted([*range(2000, 2008)] * 4),
            "a": [1, 1, 0, 0] * 8,
            "b": [1, 0, 1, 0] * 8,
            "c": [0, 0, 0, 0, 1, 1, 1, 1] * 4,
            "crisis": [1, 0, 0, 0] * 6 + [1, 1, 1, 1, 0, 0, 0, 0],
        }
    )
    return Panel(rows=rows)


def to_join():
    """France has no known outcome in 2007, Spain is not in `chain`, and nor is 2006."""
    rows = [
        ("DE", 2006, 0),
        ("DE", 2007, 1),
        ("FR", 2006, 0),
        ("FR", 2007, None),
        ("ES", 2007, 0),
        ("IT", 2007, 0),
    ]
    return Panel(rows=pd.DataFrame(rows, columns=["country", "year", "crisis"]), name="macro")


def chain(periods=("2007Q3", "2007Q4"), **about):
    """Germany lends 1 to France, which lends 3 to Italy; and so does Japan, 1 to Italy."""
    links = [("DE", "FR", 1), ("FR", "IT", 3), ("JP", "IT", 1)]
    rows = [(period, *link) for period in periods for link in links]
    exposures = pd.DataFrame(rows, columns=["period", "lender", "borrower", "amount"])
    return Dataset(exposures, name="chain", **about)


@cache
def _small_panel_files():
    rows = synthetic_panel().rows[["country", "year", "crisis", "upstream", "gdp_growth"]]
    return panel_files(Panel(rows=rows.head(240), quality="synthetic"))


def store_small_panel():
    writing.save("small-panel", _small_panel_files())


def asking(panel=None, dataset=None, **values):
    """As a page does if there is a dataset, and as a command does if there is none."""
    if dataset is None:
        return Question(values, {"panel": panel})
    return Question(values | {"data": dataset.name}, {"panel": panel, "data": dataset})
