"""Networks small enough to work on paper, and questions about them."""

import pandas as pd

from netcore import Dataset
from netcore.analyses.question import Question


def dataset(claims, capital, unit="", estimated=(), **columns):
    """`claims` maps a lender and a borrower to an amount, and `capital` every id to its own."""
    links = [(*pair, amount, pair in estimated) for pair, amount in claims.items()]
    exposures = pd.DataFrame(links, columns=["lender", "borrower", "amount", "estimated"])
    nodes = pd.DataFrame({"id": list(capital), "capital": list(capital.values()), **columns})
    return Dataset(exposures, nodes, unit=unit)


def ask(analysis, data, **values):
    return Question(values, {"data": data}).answer(analysis)


def star(size, **columns):
    """Node 000, with capital of 1, has lent 1 to node 001, 2 to node 002, and so on."""
    ids = [f"{node:03}" for node in range(size)]
    claims = {(ids[0], node): int(node) for node in ids[1:]}
    return dataset(claims, dict.fromkeys(ids, 1), **columns)


FOUR = dataset(
    {"BA": 10, "CA": 4, "DB": 6, "AC": 8},
    {"A": 5, "B": 6, "C": 5, "D": 5},
    "EUR m",
    name=["Alder", "Birch", "Cedar", "Date"],
)
