"""What is said of laws, tails, ranks and percentiles where the data show little or nothing."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from netcore import Dataset, KnockonError
from netcore.analyses.question import Question
from netcore.analyses.structure import law_words, ranks
from netcore.analyses.structure.distributions import DISTRIBUTIONS, line_label
from netcore.analyses.structure.percentiles import PERCENTILES
from netcore.structure.goodness import Contest
from netcore.structure.power_law import Tail
from netcore.structure.tail_rivals import Rivalry

LONG = Rivalry(size=500, span=1000, lead=20, lag=0)
CLOSER = "From 7 up, the tail is closer to a power law, with exponent 2.50, than to a lognormal"
SHORT = "The upper tail is too short to tell a power law from a lognormal."


def data(links, capital=100.0, **about):
    exposures = pd.DataFrame(links, columns=["lender", "borrower", "amount"])
    ids = sorted({*exposures["lender"], *exposures["borrower"]})
    return Dataset(exposures, pd.DataFrame({"id": ids, "capital": capital}), **about)


def ask(analysis, dataset, **values):
    return Question(values, {"data": dataset}).answer(analysis)


def star(amounts, **about):
    return data([(f"N{i}", "Hub", amount) for i, amount in enumerate(amounts)], **about)


@pytest.mark.parametrize(
    ("standing", "size", "p_value", "sentence"),
    [
        ((), 101, 0, "None of the five laws fits the 101 sums."),
        (("Weibull",), 101, 0.5, "Of five laws, the Weibull fits the 101 sums best."),
        (("Weibull",), 101, 0.03, "best, but only roughly (p = 0.030)."),
        (("Weibull",), 100, 0.5, "but the 100 sums are too few to establish it."),
        (("Weibull", "Lognormal"), 101, 0.5, "Weibull and lognormal laws cannot be told apart"),
    ],
)
def test_the_verdict_on_the_laws(standing, size, p_value, sentence):
    table = pd.DataFrame({"distribution": ["Weibull"], "p_value": p_value})
    assert sentence in law_words.of_laws(Contest(table, standing, size, False), "sums")


@pytest.mark.parametrize(
    ("change", "p_value", "sentence", "verdict"),
    [
        ({}, 0.1, f"{CLOSER}.", "Beats a lognormal"),
        ({}, 0.09, f"{CLOSER}, though an exact power law is rejected.", "Rejected"),
        ({"size": 49}, 0.9, SHORT, "Too short to tell"),
        ({"span": 99}, 0.9, SHORT, "Too short to tell"),
        ({"lead": 5}, 0.9, "does not tell a power law from", "A lognormal fits as well"),
        ({"lag": 7}, 0.9, "a lognormal fits better than a power law.", "A lognormal fits better"),
    ],
)
def test_the_verdict_on_a_power_law(change, p_value, sentence, verdict):
    rivalry = replace(LONG, **change)
    tail = Tail(2.5, 7, np.inf, rivalry.size, 0)
    assert sentence in law_words.of_tail(tail, rivalry, p_value, "")
    tails = pd.DataFrame({"size": [rivalry.size, 49], "p_value": [p_value, 0.5]})
    assert law_words.tail_verdicts(tails, rivalry) == [verdict, "Too short to tell"]


def test_estimated_lognormal_amounts_are_called_so_and_have_no_power_law():
    amounts = stats.lognorm(1.5).ppf((np.arange(300) + 0.5) / 300)
    answer = ask(DISTRIBUTIONS, star(amounts, quality="estimated"), variable="lending")
    assert answer.sentence == (
        f"Of five laws, the lognormal fits the 300 estimated totals of lending best. {SHORT}"
    )
    assert "the way they were estimated" in answer.caveats[0]
    assert line_label(answer.detail) == "Straight line fitted to the tail"
    assert answer.tables["fits"].rows["verdict"].iloc[[0, -1]].tolist() == [
        "Not rejected",
        "Rejected at 1%",
    ]


def test_a_law_of_assumed_capital_is_the_assumptions():
    dataset = star(np.arange(1.0, 12), capital=np.nan)
    answer = ask(DISTRIBUTIONS, dataset, variable="size", assume_capital=10)
    assert "capital is assumed" in answer.caveats[0]


@pytest.mark.parametrize("amounts", [[5], [5] * 20, [0.3, 0.1 + 0.2, 0.7 - 0.4] * 4])
def test_one_amount_or_equal_ones_follow_no_law(amounts):
    with pytest.raises(KnockonError, match="three different"):
        ask(DISTRIBUTIONS, star(amounts))


def test_one_exposure_or_equal_ones_have_no_middle():
    assert ask(PERCENTILES, star([5])).sentence == "The only exposure is 5."
    assert ask(PERCENTILES, star([5, 5])).sentence == "Every exposure is 5."


@pytest.mark.parametrize(
    ("centrality", "cascade", "words"),
    [
        ([1, 2, 2, 2], [1, 2, 3, 4], "do not disagree"),
        ([1, 2, 3, 4], [2, 1, 3, 4], "disagree most, and equally, on A and B."),
        ([1, 1, 1, 1], [1, 2, 3, 4], "All nodes are equally central, so"),
        ([1, 1, np.nan, np.nan], [1, 2, 3, 4], "equally central, among the 2 that both can rank"),
        ([3, 3, 2, 1], [1, 2, 2, 2], "on A: joint number 3 by centrality, but number 1 by"),
        ([1, np.nan, np.nan, np.nan], [1, 2, 3, 4], "Fewer than two"),
    ],
)
def test_a_tie_in_rank_is_no_disagreement(centrality, cascade, words):
    ids = list("ABCD")
    every = pd.DataFrame({"name": ids, "centrality": centrality, "cascade": cascade}, ids)
    assert words in ranks._sentence(every.assign(gap=ranks._gaps(every)).dropna(), every)


def test_ranks_say_that_capital_is_unknown():
    dataset = data([("A", "B", 5), ("B", "C", 2), ("C", "A", 1)], capital=[10, np.nan, 10])
    sentence = ask(ranks.RANKS, dataset).sentence
    assert sentence.endswith("The cost leaves out losses at 1 bank of unknown capital.")
