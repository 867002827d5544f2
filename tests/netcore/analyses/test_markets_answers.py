"""What the market analyses say and show, on correlations that are given."""

from dataclasses import replace
from itertools import combinations

import numpy as np
import pandas as pd
import pytest

from netcore import KnockonError
from netcore.analyses.markets.cores import CORES
from netcore.analyses.markets.factors import FACTORS_AND_NOISE
from netcore.analyses.markets.fitted import is_long, stopping_rule
from netcore.analyses.markets.history import HISTORY, density_sentence, membership
from netcore.analyses.markets.links import LINKS, strongest
from netcore.analyses.markets.matrix import MATRIX
from netcore.analyses.markets.shape import SHAPE
from netcore.analyses.question import Question
from netcore.markets.fit import fit_markets
from netcore.markets.noise import Noise
from tests.shares import banks, fit_with, network_with, noise, series_of

PATH = {(0, 1): -0.6, (1, 2): 0.5, (2, 3): 0.4, (3, 4): 0.3}
COUNTRIES = ["FR", "FR", "DE", "DE", "DE"]
SUN = dict.fromkeys([*combinations(range(3), 2), (0, 3), (1, 4), (2, 5)], 0.3)
RULE = "The paper's rule, to add factors until |CD| < 1.96,"
SERIES = series_of(noise(60, 5))


def ask(analysis, fit, series=SERIES, **values):
    class Fitted(Question):
        def compute(self, function, *arguments, slow=False):
            return fit if function is fit_markets else function(*arguments)

    return Fitted(values, {"series": series}).answer(analysis)


def sequence(*cd):
    rows = pd.DataFrame({"cd": cd, "exponent": 0.9, "bai_ng": -np.arange(len(cd))})
    return rows.rename_axis("factors")


def facts(table):
    return dict(table.rows.to_numpy())


@pytest.mark.parametrize("analysis", [LINKS, MATRIX, SHAPE])
def test_the_sentence_names_the_strongest_link_as_the_user_wrote_it(analysis):
    nodes = banks(5).assign(name=["A - one", *"BCDE"])
    assert ask(analysis, fit_with(5, PATH, nodes=nodes, factors=1)).sentence == (
        "With 1 common factor removed, 4 links are found among 5 banks. The strongest joins "
        "A - one and B, at −0.60. Links weaker than about 0.56 may be missed."
    )
    assert ask(analysis, fit_with(5, {}, factors=None)).sentence == (
        "With the averages removed, no link is found among 5 banks. Links weaker than about 0.28 "
        "may be missed."
    )


@pytest.mark.parametrize(
    ("cd", "words"),
    [
        ((9, 1.96, -1.95, 0), " would stop at 2."),
        ((1, 5), " would stop at 0."),
        ((-2.04,), " is not met with no factor, where CD is −2.0."),
        (
            (1500, 9, 2.2),
            " is not met with up to 2 factors: CD is 1,500.0 with none, and 2.2 with 2.",
        ),
        (
            (30, -2.2),
            " is not met with up to 1 factor: CD is 30.0 with none, and −2.2 with 1. Removing "
            "components forces the residuals to offset each other, which pulls CD towards "
            "−√(T/2) = −20, and not towards zero.",
        ),
    ],
)
def test_where_the_papers_rule_stops(cd, words):
    assert stopping_rule(fit_with(2, {}, days=800, sequence=sequence(*cd))) == RULE + words


@pytest.mark.parametrize("analysis", [LINKS, MATRIX, SHAPE, CORES, FACTORS_AND_NOISE])
def test_every_answer_carries_the_same_caveats_and_the_days_used(analysis):
    fit = fit_with(6, SUN, factors=1, test="paper", settled=False, sequence=sequence(9, 1))
    answer = ask(analysis, fit, values="prices")
    assert answer.caveats == (
        "These figures were imported as returns, but are read here as prices.",
        "This is the paper's test, which can report links that are not there: removing factors "
        "from 6 banks lowers the correlations by about 0.2.",
        "The robust regression had not fully settled for some banks.",
        f"Factors removed: 1. {RULE} would stop at 1.",
    )
    assert answer.provenance.line == "Shares, 2000-01-03 to 2000-03-24: synthetic data"


def test_the_links_in_brief_and_against_the_truth():
    planted = pd.DataFrame([("b1", "b0"), ("b0", "b4"), ("b1", "b4")], columns=["a", "b"])
    answer = ask(LINKS, fit_with(5, PATH, COUNTRIES), replace(SERIES, planted=planted))
    assert facts(answer.tables["brief"]) == {
        "Read as": "returns",
        "Days": "400",
        "Positive links": "3",
        "Negative links": "1",
        "Found 19 times in 20, from": "0.28",
        "For the hardest pair, from": "0.28",
        "Across countries": "1",
    }
    assert facts(answer.tables["truth"]) == {
        "Planted": "3",
        "Of those, found": "33.3%",
        "Reported, but false": "3",
    }
    edges = answer.tables["edges"]
    assert edges.rows.loc[0, ["first", "second"]].tolist() == ["Bank b0", "Bank b1"]
    assert [column.digits for column in edges.columns.values()] == [None, None, 3, 4, None, None]
    assert "truth" not in ask(LINKS, fit_with(5, PATH)).tables


@pytest.mark.parametrize(
    ("part", "rows", "note"),
    [
        ("all", 4, ""),
        ("negative", 1, "This is one sub-network only: negative."),
        ("tree", 4, "This is the minimum spanning tree, whose links need not pass the test."),
    ],
)
def test_a_part_says_that_it_is_one(part, rows, note):
    table = ask(LINKS, fit_with(5, PATH), part=part).tables["edges-by-id"]
    assert (len(table.rows), table.note) == (rows, note)
    picture = ask(MATRIX, fit_with(5, PATH), part=part).pictures["signed"]
    assert picture.note == note
    assert ("pass the test" in picture.title) == (part != "tree")


@pytest.mark.parametrize(
    ("size", "pairs", "shown"),
    [
        (9, [], (9, 0)),
        (130, [], (120, 0)),
        (9, [(3, 7)], (2, 1)),
        (7, combinations(range(7), 2), (7, 14)),
        (119, combinations(range(30), 2), (30, 220)),
        (140, [(i, i + 70) for i in range(70)], (120, 60)),
    ],
)
def test_the_picture_holds_only_so_many_banks_and_links(size, pairs, shown):
    network = network_with(size, dict.fromkeys(pairs, 0.5))
    top = strongest(network.nodes, network.edges)
    assert (len(top.nodes), len(top.edges)) == shown


def test_the_matrix_is_in_the_order_of_places_with_gaps_for_no_link():
    answer = ask(MATRIX, fit_with(5, PATH, COUNTRIES))
    cells = answer.pictures["signed"].rows
    assert cells.index.tolist() == cells.columns.tolist() == ["b2", "b3", "b4", "b0", "b1"]
    assert cells["b1"].dropna().to_dict() == {"b2": 0.5, "b0": -0.6}
    assert answer.detail.tolist() == sorted(COUNTRIES)


@pytest.mark.parametrize(
    ("countries", "shown", "label"), [(0, 36, ""), (14, 150, "C0"), (15, 150, "Europe")]
)
def test_a_large_matrix_keeps_the_most_linked(countries, shown, label):
    places = [f"C{i % countries}" for i in range(160)] if countries else ""
    answer = ask(MATRIX, fit_with(160, {(158, 159): -0.5}, places, "Europe"))
    picture = answer.pictures["signed"]
    assert picture.note == f"The {shown} most linked of 160 banks."
    assert picture.rows.loc["b158", "b159"] == -0.5
    assert answer.detail.iloc[0] == label


@pytest.mark.parametrize(
    ("values", "used", "words"),
    [
        ({}, 2, ""),
        ({}, 1, ", but only those that move many banks are removed: 1"),
        ({"factors": 0}, 0, ", and you chose 0"),
        ({"factors": 1, "remove": "averages"}, None, ", but you chose to remove the averages"),
    ],
)
def test_the_factors_sentence_says_what_was_used(values, used, words):
    fit = fit_with(5, {}, factors=used, exponent=0.25, sequence=sequence(9, 5, 1))
    fit.sequence.loc[1:, "exponent"] = 0.1
    answer = ask(FACTORS_AND_NOISE, fit, **values)
    change = "is 0.90" if used == 0 else "goes from 0.90 to 0.25"
    assert answer.sentence == (
        f"Bai and Ng's criterion picks 2 factors{words}. The exponent of dependence {change}, "
        "where about 0.5 or less is weak."
    )
    assert " ".join(answer.caveats).count(RULE) == 1
    table = answer.tables["factors"]
    assert table.rows["chosen"].tolist() == [row == used for row in range(3)]
    assert [column.digits for column in table.columns.values()] == [None, 1, 2, 4]


def test_the_spectra_and_their_bands():
    band = Noise(np.array([2, 0.0015, 0.0009]), 1.5, np.full((4, 4), 0.4))
    links = {(0, 1): 0.3, (2, 3): -0.3}
    answer = ask(FACTORS_AND_NOISE, fit_with(4, links, eigenvalues=np.ones(50), noise=band))
    assert answer.detail.band_edges == pytest.approx({"eigenvalues": 1.1**2, "noise": 1.5})
    assert len(answer.pictures["eigenvalues"].rows) == 40
    assert answer.pictures["noise"].rows["Eigenvalues"].to_dict() == {1: 2, 2: 0.0015}
    assert answer.pictures["noise"].note.endswith("give 1 of the 2 links.")


def test_the_shape_is_shown_in_words_and_filed_as_figures():
    tables = ask(SHAPE, fit_with(5, PATH)).tables
    shapes = tables["sub-networks"]
    assert shapes.rows.loc["density", "of All links"] == "0.4"
    assert shapes.rows.loc["mean_clustering", "of Negative"] == "undefined"
    assert "claim" not in shapes.read
    assert shapes.in_full()["All links"].equals(tables["network"].in_full()["value"])
    assert tables["banks"].rows.index.tolist() == ["b1", "b2", "b3", "b0", "b4"]
    assert tables["banks-by-id"].rows["degree"].tolist() == [1, 2, 2, 2, 1]


def test_the_core_sentence_says_which_core_it_means():
    fit = fit_with(6, SUN, [*"ABCDEF"])
    answer = ask(CORES, fit)
    # Six links among six banks often fall this way by chance.
    assert "more tiered than chance: its error score is 0.00" in answer.sentence
    assert "Bank b0" not in answer.sentence
    assert answer.detail.members.tolist() == [True] * 3 + [False] * 3
    summary = answer.tables["three-cores"]
    assert summary.rows[list(summary.columns)].to_numpy().tolist() == [
        ["Original", 3, 1, 0],
        ["Forgiving links within a country", 3, 1, 0],
    ]
    forgiving = ask(CORES, fit, forgive="country")
    assert forgiving.sentence.startswith("Forgiving links within a country, the network is no")
    with pytest.raises(KnockonError, match="each node's region"):
        ask(CORES, fit, forgive="region")


def test_forgiving_every_link_leaves_no_core():
    answer = ask(CORES, fit_with(6, SUN, "DE"), forgive="country")
    assert answer.sentence.endswith("country, no core fits the network better than none.")


@pytest.mark.parametrize(
    ("density", "words"),
    [
        ([3], "There is room for only one window, in which density is 3%."),
        ([0, 0], "No link is found in any of the 2 windows."),
        ([0, 0.2], "The windows differ by too few links to single out a peak."),
        ([2.41, 2.39], "Density is 2.4% in all 2 windows."),
        ([1, 4, 2], "density runs from 1% to 4%. It peaks in the window that ends on B."),
        ([4, 1, 4], "density runs from 1% to 4%. It peaks in the windows that end on A and C."),
        ([4, 4, 4, 4, 1], "It peaks in the windows that end on A, B, C and 1 more."),
    ],
)
def test_the_density_sentence(density, words):
    density = pd.Series(density, [*"ABCDE"][: len(density)])
    assert density_sentence(density, links=10 * density).endswith(words)


def test_who_is_in_the_core_most_often():
    picture = membership(pd.Series({"May": ("a", "b"), "June": (), "July": ("b",)}))
    assert picture.rows.fillna(0).T.to_dict("list") == {"b": [1, 0, 1], "a": [1, 0, 0]}
    assert membership(pd.Series({"May": tuple(range(25))})).note.endswith("most often in one.")
    assert membership(pd.Series({"May": ()})).note == "No window is more tiered than chance."


def test_windows_are_cautioned_by_their_own_banks_and_not_the_whole_samples():
    values = noise(100, 20)
    values[:55, 0] = np.nan  # too short for the first window
    values[75:, 1] = np.nan  # delisted, but in the first window's network
    question = Question(
        {"window": 80, "factors": 1, "test": "paper"}, {"series": series_of(values)}
    )
    answer = question.answer(HISTORY)
    assert "from 19 banks" in answer.caveats[0]
    assert "No longer listed" not in " ".join(answer.caveats)
    assert answer.provenance.period == "2000-01-03 to 2000-05-19"


def test_windows_give_density_in_percent_and_no_core_for_a_single_link():
    values = noise(80, 4)
    values[:, 1] += 3 * values[:, 0]
    values[:, 3] = 0
    question = Question({"window": 60, "factors": 0}, {"series": series_of(values)})
    answer = question.answer(HISTORY)
    rows = answer.tables["windows"].rows
    assert rows["density_pct"].tolist() == pytest.approx([100 / 3] * 2)
    assert set(rows["members"]) == {""}
    assert answer.caveats[1:] == ("Left out, since the series is constant: b3.",)


def test_only_a_long_series_needs_a_job():
    assert not is_long(series_of(np.zeros((1000, 50))))
    assert is_long(series_of(np.zeros((1000, 100))))


def test_equal_links_one_link_and_a_sample_too_small():
    assert "6 are equally strong, at 0.30." in ask(LINKS, fit_with(6, SUN)).sentence
    one = ask(LINKS, fit_with(5, {(0, 1): 0.5})).sentence
    assert one.startswith("With no common factor removed, 1 link is found among 5 banks. It joins")
    none = ask(LINKS, fit_with(5, {}, errors=np.full((5, 5), 0.2)))
    assert none.sentence.endswith("too small to be sure of finding even a strong link.")
    assert none.pictures["market"].note == "There are no links to show."


def two_regions():
    """North has three hubs, with four banks linked to each. South is a path, and West one bank."""
    hubs = [*combinations(range(3), 2), *((bank % 3, bank) for bank in range(3, 15))]
    path = [(bank, bank + 1) for bank in range(15, 19)]
    regions = ["North"] * 15 + ["South"] * 5 + ["West"]
    return fit_with(21, dict.fromkeys([*hubs, *path, (3, 15)], 0.3), regions=regions)


def test_a_region_has_its_own_links():
    answer = ask(LINKS, two_regions(), region="south")
    assert "4 links are found among 5 banks in South." in answer.sentence
    assert len(answer.detail.nodes) == 5
    assert len(ask(MATRIX, two_regions(), region="South").pictures["signed"].rows) == 5
    assert ask(LINKS, two_regions(), region="West").sentence.startswith("West has only one bank")
    with pytest.raises(KnockonError, match="Unknown region 'Mars'"):
        ask(LINKS, two_regions(), region="Mars")
    with pytest.raises(KnockonError, match="No region is given"):
        ask(LINKS, fit_with(5, PATH), region="North")


def test_a_regions_core_is_named_only_if_it_beats_chance():
    answer = ask(CORES, two_regions(), region="North")
    assert answer.sentence.startswith("The network within North is more tiered than chance")
    assert answer.sentence.endswith("The core holds 3 banks: Bank b0, Bank b1 and Bank b2.")
    rows = answer.tables["regional-cores"].rows.groupby("network").first()
    assert rows.loc["North", "members"] == "Bank b0, Bank b1, Bank b2"
    assert rows.loc["South", "verdict"] == "No more tiered than chance"


def test_no_core_is_claimed_while_the_comparison_is_pending(monkeypatch):
    monkeypatch.setattr(Question, "if_ready", lambda *_, slow: None)
    answer = ask(CORES, two_regions(), region="North")
    assert answer.sentence.startswith("It is not yet known whether")
    assert set(answer.tables["cores"].rows["verdict"]) == {"Not ready yet"}


def test_the_last_rows_of_table_2():
    shapes = ask(SHAPE, two_regions()).tables["sub-networks"].in_full().set_index("measure")
    assert shapes.loc["core_size", "Within North"] == 3
    assert shapes.loc["degree_exponent", "All links"] > 1
    assert shapes.loc["new_core_size"].isna().all()  # no bank has a country
    forgiven = ask(SHAPE, fit_with(6, SUN, "DE")).tables["network"].rows["value"]
    assert forgiven[["core_size", "new_core_size"]].tolist() == [3, 0]


def test_the_sample_counts_delisted_banks_by_country():
    values = noise(60, 5)
    values[40:, 0] = np.nan
    question = Question({}, {"series": series_of(values, COUNTRIES)})
    assert question.answer(SHAPE).tables["sample"].in_full().to_numpy().tolist() == [
        ["Not given", "DE", 3, 3, 60],
        ["Not given", "FR", 2, 1, 50],
    ]
