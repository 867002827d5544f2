"""Every sentence on data that invite a false claim: no effect, ties, one bank, gaps in capital."""

import pkgutil
import re
from functools import cache
from importlib import import_module
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import netcore.analyses
from benchmarks.claims.sentences import TRIALS
from netcore import BalanceSheet, Dataset
from netcore.analyses.leaders import highest, lowest
from netcore.analyses.question import Analysis, Question
from netcore.analyses.stress.assumptions import blame
from netcore.contagion.spreads import fit_cost
from netcore.errors import KnockonError
from tests.netcore.analyses.worked import banks, quarters

CASES = Path(__file__).parents[2] / "cases" / "sentences"
UNJUDGED = "but 2 of 3 banks cannot be judged"
MARKS = re.compile(
    r"from (−?\d[\d.,]*%?) to \1(?![\d%]|[.,]\d)|by 0%"
    r"|(?<![\d.,])1 (banks|others|periods|triggers|pairs|rounds)\b"
    r"|\b(nan|inf)\b|[a-z,] None\b|\.\.|  | [.,;]( |$)"
)


def case(name):
    return Dataset(pd.read_csv(CASES / name / "links.csv"), pd.read_csv(CASES / name / "banks.csv"))


def twice(dataset):
    return quarters(q2024=dataset, q2025=dataset)


def with_ratios(capital, **columns):
    """Four banks in a ring of small claims. At fair value each loses 2% of its 200 of assets."""
    links = pd.DataFrame({"lender": [*"ABCD"], "borrower": [*"BCDA"], "amount": 0.1})
    nodes = {"id": [*"ABCD"], "capital": capital, "rwa": 100, "total_assets": 200} | columns
    return Dataset(links, pd.DataFrame(nodes))


DATA = {
    "quiet": lambda: case("quiet"),
    "unknown": lambda: twice(case("unknown-capital")),
    "equal": lambda: case("all-equal"),
    "ring": lambda: twice(case("ring")),
    "swapped": lambda: case("swapped"),
    "one": lambda: banks([], {"A": 5}),
    "unlinked": lambda: banks([], {"A": 5, "B": 5}),
    "assumed": lambda: banks(capital=dict.fromkeys("ABCD", np.nan)),
    "one left": lambda: banks(capital={"A": -1, "B": -1, "C": -1, "D": 50}),
    "two left": lambda: banks(capital={"A": -1, "B": -1, "C": 50, "D": 50}),
    "thin": lambda: with_ratios(10),
    "no ratio": lambda: with_ratios(20, rwa=[100, 100, 100, np.nan]),
}


@cache
def every_analysis():
    """Of a network, by name. Those that read the store have nothing to say of these data."""
    found = {}
    for module in pkgutil.walk_packages(netcore.analyses.__path__, "netcore.analyses."):
        for each in vars(import_module(module.name)).values():
            if isinstance(each, Analysis) and each.of == "exposures":
                topic = each.work.__module__.split(".")[-2]
                if topic not in ("data", "scenarios", "briefing"):
                    found[each.name] = each
    return found


@cache
def question(kind):
    values = {"draws": 3} | ({"assume_capital": 10} if kind == "assumed" else {})
    return Question(values, {"data": DATA[kind]()})


def said(kind, name):
    return question(kind).answer(every_analysis()[name]).sentence


@pytest.mark.parametrize(
    ("kind", "name", "words"),
    [
        (
            "quiet",
            "overview",
            "Beta would cost the others most. Alpha is hit hardest, and loses 10%",
        ),
        ("quiet", "what-if", "induced failures over all triggers stay at 0."),
        ("quiet", "pairs", "which leaves no third to follow."),
        ("quiet", "claims", "there is one claim, of Alpha on Beta: 10."),
        ("unknown", "scenario", "no other bank, but 2 that it hits cannot be judged"),
        ("equal", "overview", "Each costs the others the same: 8.3% of all capital"),
        ("equal", "scenario", "Each of the 5 that survive loses 10% of its capital."),
        ("equal", "pairs", "The capital that fails is all their own: at most 33.3% of the total."),
        ("equal", "stress-agreement", "No model finds any bank more systemic than another."),
        ("ring", "rankings", "Any of the 6 banks would bring down 5 others by failing. All are"),
        ("ring", "cascade-history", "Each of the 2 periods has 30 induced failures"),
        ("ring", "tipping", "The nearest tipping point is shared by all 6 banks"),
        ("ring", "add-ons", "6 of 6 need some, and each the same."),
        ("ring", "pairs", "Every pair does the same harm: it brings down others with 66.7%"),
        ("swapped", "overview", "Beta's failure now brings down Gamma."),
        # Of 570, Gamma holds 20 and Beta 50.
        ("swapped", "scenario", "with 3.5% of all capital (12.3% with the trigger's own)."),
        ("swapped", "rankings", "Gamma would fall with Beta, and with no other."),
        ("one", "overview", "There is only one bank"),
        ("one left", "overview", "Only D is left standing"),
        ("one left", "scenario", "finds no other bank left to bring down."),
        ("one left", "tipping", "3 of 4 banks fail with no trigger, which leaves only D."),
        ("two left", "rankings", "Of the 2 banks left standing, none would bring down another."),
        ("assumed", "overview", "This rests on assumed capital."),
        ("assumed", "add-ons", "This rests on assumed capital."),
        ("assumed", "stress-rankings", "This rests on assumed capital."),
        ("thin", "stress-scenario", "20% of its assets at fair value, taken to be 10% of all its"),
        ("thin", "stress-rankings", "minimum ratio of 7%: at 4.5%, none fails with no trigger."),
        ("thin", "stress-agreement", "Balance sheet cannot rank, since it fails every bank"),
        ("no ratio", "stress-rankings", "1 bank cannot be judged, for want of risk-weighted"),
    ],
)
def test_the_right_words(kind, name, words):
    assert words in said(kind, name)


@pytest.mark.parametrize(
    "name",
    [
        "overview",
        "rankings",
        "cascade-history",
        "changes",
        "tipping",
        "add-ons",
        "reverse",
        "staircase",
        "failure-map",
        "pairs",
        "uncertainty",
        "what-if",
        "stress-rankings",
        "stress-agreement",
    ],
)
def test_unknown_capital_is_in_the_sentence_itself(name):
    assert said("unknown", name).count(UNJUDGED) == 1


@pytest.mark.parametrize("kind", ["equal", "ring"])
@pytest.mark.parametrize("name", ["overview", "rankings", "tipping", "pairs", "stress-agreement"])
def test_among_equals_nobody_is_named(kind, name):
    assert not re.search("Alpha|Beta|Gamma|Delta|Omega|Sigma", said(kind, name))


@pytest.mark.parametrize("kind", ["unknown", "ring", "one", "unlinked", "one left"])
def test_no_analysis_bears_the_marks_of_a_false_claim(kind):
    found = []
    for name, analysis in every_analysis().items():
        try:
            answer = question(kind).answer(analysis)
        except KnockonError:
            continue
        lines = [answer.sentence, *answer.caveats, *(x.says for x in answer.pictures.values())]
        found += [(name, line) for line in lines if MARKS.search(line)]
    assert found == []


def test_the_card_on_the_vulnerable_opens_with_those_that_cannot_be_judged():
    cards = question("unknown").answer(every_analysis()["overview"]).pictures.values()
    (card,) = (each for each in cards if each.title == "Most vulnerable")
    assert card.says.startswith("2 of 3 banks cannot be judged")


def test_a_shared_peak_names_both_periods():
    calm = banks(capital=dict.fromkeys("ABCD", 20))
    asked = Question({}, {"data": quarters(q2023=banks(), q2024=calm, q2025=banks())})
    assert asked.answer(every_analysis()["cascade-history"]).sentence == (
        "Contagion peaks in 2023 and 2025, with 6 induced failures over all triggers in each."
    )


def test_the_worst_pair_is_not_merely_the_largest():
    data = banks([("D", "C", 9)], {"A": 45, "B": 40, "C": 10, "D": 5})
    answer = Question({}, {"data": data}).answer(every_analysis()["pairs"])
    assert "A and C, which brings down 1 more bank, with 5% of all capital (60%" in answer.sentence
    assert answer.pictures["failed_capital_pct"].rows["name"].tolist() == ["A + C", "B + C"]
    assert answer.tables["pairs"].rows.loc[0, ["first", "second"]].tolist() == ["A", "C"]
    assert answer.tables["by-id"].rows.loc[0, ["a", "b"]].tolist() == ["A", "B"]


@pytest.mark.parametrize(
    "name",
    [
        "overview",
        "bank",
        "explanation",
        "simulations",
        "tipping",
        "margins",
        "staircase",
        "failure-map",
        "reverse",
        "pairs",
        "uncertainty",
        "what-if",
        "what-if-scenario",
        "stress-agreement",
    ],
)
def test_assumed_capital_is_in_the_sentence_itself(name):
    assert said("assumed", name).count("This rests on assumed capital.") == 1


@pytest.mark.parametrize("name", ["scenario", "bank"])
@pytest.mark.parametrize(("claim", "is_on_the_edge"), [(100, True), (99.97, False)])
def test_a_survivor_that_loses_everything_is_on_the_edge(name, claim, is_on_the_edge):
    data = banks([("A", "B", claim)], {"A": 100, "B": 50})
    sentence = Question({}, {"data": data}).answer(every_analysis()[name]).sentence
    assert ("any further loss would fail it" in sentence) == is_on_the_edge


def test_capital_that_goes_unreported_is_not_good_news():
    known, unknown = (banks([("A", "B", 100)], {"A": x, "B": 50}) for x in (50, np.nan))
    asked = Question({}, {"data": quarters(q2024=known, q2025=unknown)})
    overview = asked.answer(every_analysis()["overview"]).sentence
    assert overview.startswith("The capital of A is unknown in 2025 only")
    assert "capital of A is unknown" in asked.answer(every_analysis()["bank-history"]).sentence


def test_negative_capital_is_not_unknown():
    asked = Question({}, {"data": twice(banks(capital=dict.fromkeys("ABCD", -1)))})
    assert "4 in 2025 and 4 in 2024" in asked.answer(every_analysis()["cascade-history"]).sentence


def test_each_way_on_saves_the_banks_and_none_is_offered_in_vain():
    offers = blame(question("thin")).offers
    assert [way.values for way in offers] == [{"fair_value_loss": 0}, {"minimum": 4.5}]
    for way in offers:
        eased = Question(way.values, {"data": with_ratios(10)})
        assert not eased.answer(every_analysis()["stress-scenario"]).detail.fails_anyway
    assert not blame(Question({}, {"data": with_ratios(2)})).offers


def test_the_way_on_leads_to_the_largest_borrower_and_not_to_the_first_id():
    thin = with_ratios(10)
    data = thin.changed(exposures=thin.exposures.assign(amount=[0.1, 0.2, 0.1, 0.1]))
    eased = Question({"fair_value_loss": 0}, {"data": data})
    assert "C's failure" in eased.answer(every_analysis()["stress-scenario"]).sentence


def test_the_fit_has_the_p_value_of_a_regression():
    rows = pd.DataFrame({"ratio_pct": [8, 9, 10, 11, 12], "spread_pct": [3, 1, 2.5, 2, 1]})
    peer = stats.linregress((14.62 - rows["ratio_pct"]) ** 3, rows["spread_pct"])
    assert fit_cost(rows, BalanceSheet()).p_value == pytest.approx(peer.pvalue)


@pytest.mark.parametrize("trial", TRIALS, ids=lambda trial: trial.name)
def test_a_few_seeds_of_each_trial(trial):
    assert trial.mistakes(8) == 0


def test_first_place_is_shared_or_empty():
    values = pd.Series({"A": 0.1 + 0.2, "B": 0.3, "C": np.nan})
    assert highest(values).ids == lowest(values).ids == ("A", "B")
    assert highest(values).is_everyone and not highest(0 * values)
