"""With all money a thousand times larger, whatever figure changes is an amount, and has a unit."""

import re
from importlib import import_module
from itertools import permutations

import numpy as np
import pandas as pd
import pytest

from netcore.analyses.amounts import brief, headline
from netcore.analyses.answer import MONEY
from netcore.analyses.question import Question
from netcore.dataset import Dataset

ANALYSES = """
overview.findings.OVERVIEW network.claims.CLAIMS network.matrix.MATRIX cascade.scenario.SCENARIO
cascade.explanation.EXPLANATION cascade.rankings.RANKINGS cascade.spread.SPREAD
cascade.comparison.COMPARISON cascade.impairment.IMPAIRMENT cascade.history.HISTORY
policy.add_ons.ADD_ONS policy.tipping.TIPPING policy.margins.MARGINS policy.pairs.PAIRS
policy.what_if.WHAT_IF policy.what_if.WHAT_IF_SCENARIO structure.central.CENTRAL
structure.core.CORE structure.capital.CAPITAL structure.history.HISTORY
structure.percentiles.PERCENTILES
"""


def asked(scale, capital=True):
    chance = np.random.default_rng(3)
    links = [(period, *pair) for period in ("2025", "2026") for pair in permutations("ABCDE", 2)]
    links = pd.DataFrame(links, columns=["period", "lender", "borrower"])
    links["amount"] = scale * chance.uniform(5, 60, len(links))
    nodes = pd.DataFrame({"id": list("ABCDE"), "capital": scale * chance.uniform(30, 70, 5)})
    dataset = Dataset(links, nodes if capital else None, unit="EUR m")
    return Question({"measure": "lending"}, {"data": dataset})


QUESTIONS = asked(1), asked(1000)


def analysis(path):
    module, _, name = path.rpartition(".")
    return getattr(import_module(f"netcore.analyses.{module}"), name)


def words(answer):
    texts = [answer.sentence, *answer.caveats, *(value for value, _ in answer.headlines)]
    texts += [picture.says + picture.note for picture in answer.pictures.values()]
    return [re.sub(r"EUR [−\d.,]+ m", "", text) for text in texts]


def changed(small, large):
    numbers = small.select_dtypes("number")
    return [c for c in numbers if not np.allclose(small[c], large[c], equal_nan=True, atol=1e-6)]


@pytest.mark.parametrize("path", ANALYSES.split())
def test_whatever_grows_with_money_has_its_unit(path):
    small, large = (question.answer(analysis(path)) for question in QUESTIONS)
    assert words(small) == words(large)
    for name, table in small.tables.items():
        grown = set(changed(table.rows, large.tables[name].rows)) & set(table.columns)
        bare = [column for column in grown if table.columns[column].unit != MONEY]
        assert not bare or "EUR m" in table.note, name
    for name, picture in small.pictures.items():
        if changed(picture.rows, large.pictures[name].rows):
            assert "EUR m" in picture.axis + picture.note, name


def test_a_long_unit_goes_to_the_label_and_an_unknown_amount_has_none():
    assert headline(8, "Cost", "% of all banks' capital") == ("8", "Cost, % of all banks' capital")
    assert headline(8, "Cost", "") == ("8", "Cost")
    assert brief(np.nan, "EUR m") == "unknown"


def test_an_overview_with_no_capital_describes_no_cascade():
    assert not asked(1, capital=False).answer(analysis("overview.findings.OVERVIEW")).detail.shock
