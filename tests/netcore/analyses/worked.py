"""The four banks of the worked case in docs/methods.md, and a way to put questions about them."""

import pandas as pd

from netcore import Dataset
from netcore.analyses.question import Question

LINKS = [("B", "A", 10), ("C", "A", 4), ("D", "B", 6), ("A", "C", 8)]
CAPITAL = {"A": 5, "B": 6, "C": 5, "D": 5}


def banks(links=LINKS, capital=CAPITAL, **about):
    exposures = pd.DataFrame(links, columns=["lender", "borrower", "amount"])
    nodes = pd.DataFrame({"id": list(capital), "capital": list(capital.values())})
    return Dataset(exposures, nodes, **about)


def quarters(**by_period):
    """One dataset from several, each given under its period with a leading `q`."""
    tables = [
        pd.concat(getattr(one, table).assign(period=key[1:]) for key, one in by_period.items())
        for table in ("exposures", "nodes")
    ]
    return Dataset(*tables)


def ask(analysis, dataset=None, **values):
    return Question(values, {"data": dataset or banks()}).answer(analysis)
