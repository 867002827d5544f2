"""Datasets at the edges of what a page must cope with."""

import numpy as np
import pandas as pd

from netcore import Dataset

SCRIPT, FORMULA = "<script>window.ran=1</script>", "=1+1"


def _dataset(links, nodes):
    exposures = pd.DataFrame(links, columns=["period", "lender", "borrower", "amount"])
    return Dataset(exposures, pd.DataFrame(nodes, columns=["period", "id", "capital", "rwa"]))


ODD = {
    "pair": _dataset([("", SCRIPT, FORMULA, 10)], [("", SCRIPT, 4, 30), ("", FORMULA, 5, 40)]),
    "linkless": _dataset([], [("2023Q4", "A", 1, 9), ("2024Q4", "A", 1, 9), ("2024Q4", "B", 2, 9)]),
    "single": _dataset([], [("", "A", 1, 9)]),
    "gappy": _dataset(
        [
            ("2023Q4", "X", "Y", 0),
            ("2024Q1", "A", "B", 3),
            ("2024Q4", "A", "B", 5),
            ("2024Q4", "B", "A", 1),
            ("2024Q4", "C", "name", 2),
            ("2024Q4", "name", "E", 9),
        ],
        [
            ("2024Q4", "A", -1, 9),
            ("2024Q4", "B", 0, np.nan),
            ("2024Q4", "C", 1, 0),
            ("2024Q4", "Z", 4, 20),
        ],
    ),
}
