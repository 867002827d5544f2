"""What the analyses of structure say, on networks small enough to check by eye."""

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import stats

from netcore import Dataset, KnockonError, structure_measures
from netcore.analyses.question import Question
from netcore.analyses.structure.capital import CAPITAL
from netcore.analyses.structure.central import CENTRAL, EVERY_MEASURE
from netcore.analyses.structure.core import CORE
from netcore.analyses.structure.distances import DISTANCES
from netcore.analyses.structure.distributions import DISTRIBUTIONS
from netcore.analyses.structure.history import HISTORY
from netcore.analyses.structure.measures import LABELS, networks_table, node_values
from netcore.analyses.structure.percentiles import PERCENTILES
from netcore.analyses.structure.ranks import RANKS
from netcore.analyses.structure.shape import NETWORK, SHAPE
from netcore.structure.shapes import _values

NAN = np.nan
KITE = [("A", "B", 4), ("B", "A", 1), ("B", "C", 2), ("C", "A", 3), ("C", "D", 10)]
RING = [("A", "B", 1), ("B", "C", 1), ("C", "A", 1)]


def data(links, ids=None, extra=(), **columns):
    exposures = pd.DataFrame(links, columns=["lender", "borrower", "amount", *extra])
    ids = ids or sorted({*exposures["lender"], *exposures["borrower"]})
    return Dataset(exposures, pd.DataFrame({"id": list(ids), **columns}), unit="EUR m")


def both_ways(graph):
    return [(f"N{a}", f"N{b}", 1) for a, b in graph.to_directed().edges]


def ask(analysis, dataset, **values):
    return Question(values, {"data": dataset}).answer(analysis)


@pytest.mark.parametrize(
    ("dataset", "sentence"),
    [
        (
            data([("A", "B", 3), ("A", "C", 1)]),
            "A is most central overall and the main lender to the big borrowers. "
            "B is the main borrower from the big lenders.",
        ),
        (data(both_ways(nx.complete_graph(3))), "No one node is most central."),
        (data([], "A"), "There are no links, so nobody is central."),
    ],
)
def test_who_is_central(dataset, sentence):
    assert ask(CENTRAL, dataset).sentence == sentence


def test_the_chosen_measure_ranks_the_bars_and_the_table():
    answer = ask(CENTRAL, data(KITE, capital=[10, 20, 30, 40]), measure="borrowing")
    table = answer.tables["nodes"]
    assert table.rows.index.tolist() == ["D", "A", "B", "C"]
    assert table.headings(answer.provenance)["lending"] == "Lending (EUR m)"
    assert answer.pictures["ranking"].rows["Borrowing"].tolist() == [10, 4, 4, 2]
    note = "Small but central: none. Slope EUR 0.16 m a point, R² 0.36, p = 0.404."
    assert answer.pictures["size"].note == f"{note} Amounts are in EUR m."
    assert "Lending: All its claims." in table.read


def test_a_perfect_line_has_no_small_but_central_node():
    answer = ask(CENTRAL, data(KITE, capital=[4, 4, 2, 10]), measure="borrowing")
    note = "Small but central: none. Slope EUR 0.2 m a point, R² 1.00, p < 0.001."
    assert answer.pictures["size"].note == f"{note} Amounts are in EUR m."


def test_a_picture_that_is_undefined_says_why():
    assert (
        "no figures for capital" in ask(CENTRAL, data(KITE), measure="re1").pictures["ranking"].says
    )
    assert "three nodes" in ask(CENTRAL, data(RING), measure="lending").pictures["size"].says


def test_every_empty_column_has_its_reason_on_the_page_or_in_the_file():
    answer = ask(CENTRAL, data(KITE), columns="links")
    leaf = "is undefined. For 1 of 4 nodes: the node has fewer than two counterparties."
    assert answer.caveats == (f"Clustering {leaf}",)
    in_file = answer.tables["nodes"].file_caveats
    assert (
        f"{LABELS['barrat_clustering']} {leaf}" in in_file and f"Clustering {leaf}" not in in_file
    )
    assert f"Clustering {leaf}" in ask(EVERY_MEASURE, data(KITE)).caveats


def test_a_core_that_ignores_forgiveness_says_so():
    def warned(analysis, **values):
        return "forgives no links" in "".join(ask(analysis, data(KITE), **values).caveats)

    assert warned(NETWORK, forgive="country") and warned(EVERY_MEASURE, forgive="country")
    assert warned(CENTRAL, forgive="country", columns="position")
    assert not warned(CENTRAL, forgive="country") and not warned(NETWORK)


def test_a_figure_about_a_node_is_read_or_computed():
    question = Question({}, {"data": data(KITE, capital=[1, 2, 3, 4])})
    assert node_values(question, "capital").tolist() == [1, 2, 3, 4]
    assert node_values(question, "borrowers").tolist() == [1, 2, 2, 0]


@pytest.mark.parametrize(
    ("capital", "sentence"),
    [
        ([4, 3, 13, NAN], "Every lender's capital covers all its interbank lending."),
        ([4, 2, 12, 0], "Capital does not cover interbank lending at 2 of 4 banks: B and C."),
        (
            [4, NAN, 13, 1],
            "Where a lender's capital is known, it covers all its interbank lending. "
            "Capital is not known for 1 lender.",
        ),
        (
            [NAN, NAN, NAN, 1],
            "Capital is not known for any lender, so it cannot be set against lending.",
        ),
    ],
)
def test_whose_capital_covers_its_lending(capital, sentence):
    assert ask(CAPITAL, data(KITE, capital=capital)).sentence == sentence


def test_the_thinnest_capital_comes_first():
    answer = ask(CAPITAL, data(KITE, capital=[4, 6, 6.5, 1]))
    assert answer.pictures["re1"].rows["re1"].to_dict() == {"C": 0.5, "A": 1, "B": 2}
    assert answer.tables["ratios"].rows.index[0] == "C"
    assert "no figures for tier 1" in answer.pictures["re2"].says
    assert ask(CAPITAL, data([], "A", capital=[1])).sentence.startswith("Nobody lends")


def test_where_centrality_and_the_cascade_disagree():
    """Nobody fails, so a trigger costs what it owes: D 10, B 5, A 4 and C 2."""
    dataset = data([("A", "B", 5), *KITE[1:]], capital=100)
    answer = ask(RANKS, dataset, measure="downstream")
    assert answer.sentence == (
        "Centrality and the cascade disagree most on D: number 4 by centrality, but number 1 by "
        "what its failure would cost the others."
    )
    assert answer.pictures["ranks"].rows["cascade"].to_dict() == {"D": 1, "B": 2, "A": 3, "C": 4}
    assert answer.pictures["ranks"].note == ""
    assert ask(RANKS, dataset, measure="re1").pictures["ranks"].axis == "Rank by eigenvector, gross"


@pytest.mark.parametrize(
    ("links", "words"),
    [
        ([], "Fewer than two nodes can be ranked"),
        (RING, "Neither centrality nor the cascade ranks any node above another"),
        ([("A", "B", 1), ("A", "C", 1), ("B", "A", 1)], "The cascade ranks no node above another"),
    ],
)
def test_ranks_with_nothing_to_tell_apart(links, words):
    assert words in ask(RANKS, data(links, "ABC", capital=100)).sentence


def test_the_shape_of_the_kite():
    answer = ask(SHAPE, data(KITE))
    assert answer.sentence == (
        "41.7% of all possible links exist, and 40% of them are returned. Connected nodes are "
        "1.56 links apart on average. Neither tiering, modules nor clustering stand out from "
        "chance."
    )
    assert answer.pictures["rich-club"].rows["density"].tolist() == pytest.approx([2 / 3, 1])
    assert answer.tables["overall"].rows.at["density", "of Value"] == "0.417"
    assert ask(PERCENTILES, data(KITE)).sentence == "The median exposure is EUR 3 m."


def test_a_single_bank_has_no_shape():
    answer = ask(SHAPE, data([], "A"))
    assert (answer.sentence, answer.pictures) == ("There are no links.", {})
    table = answer.tables["overall"]
    assert table.rows.loc["diameter", ["of Value", "meaning"]].tolist() == [
        "undefined",
        "There are no links.",
    ]
    assert "Diameter is undefined. There are no links." in table.file_caveats


def test_a_layer_has_the_same_figures_beside_the_others_as_alone():
    links = [(*link, "loans") for link in both_ways(nx.wheel_graph(8))] + [("N1", "N4", 1, "bonds")]
    dataset = data(links, extra=["layer"])
    beside = ask(SHAPE, dataset, seed=5).tables["overall"].whole
    alone = ask(SHAPE, dataset, seed=5, layer="loans").tables["overall"].whole
    assert beside.loc["links"].to_dict() == {"All layers": 29, "loans": 28, "bonds": 1}
    pd.testing.assert_frame_equal(beside[["loans"]], alone)


@pytest.mark.parametrize(("networks", "has_room"), [(6, True), (7, False)])
def test_meanings_give_way_to_many_networks(networks, has_room):
    values = pd.DataFrame([[1.0] * networks], ["links"])
    assert ("meaning" in networks_table("", values, {}).columns) == has_room


def test_distances_show_the_busiest_first():
    table = ask(DISTANCES, data(KITE)).tables["distance-table"]
    assert (table.rows["to D"].to_dict(), table.note) == ({"C": 1, "D": 0, "A": 3, "B": 2}, "")
    assert table.rows.index.tolist() == ["C", "D", "A", "B"]


def test_a_download_of_only_some_distances_says_so():
    small = ask(DISTANCES, data(both_ways(nx.path_graph(31)))).tables["distance-table"]
    assert (len(small.in_full()), small.note) == (31, "Among the 30 busiest nodes.")
    large = ask(DISTANCES, data(both_ways(nx.path_graph(5001)))).tables
    assert len(large["distance-table"].in_full()) == 30
    assert "So is the download" in large["distance-table"].note
    with pytest.raises(KnockonError, match="limited to 5,000"):
        large["every-pair"].in_full()


@pytest.mark.parametrize(
    ("links", "words"),
    [
        (
            both_ways(nx.star_graph(11)),
            "The core holds 1 of 12 banks. Its error score is 0.00, against",
        ),
        (both_ways(nx.star_graph(11)), "a clear tiering, beyond chance"),
        (both_ways(nx.star_graph(3)), "no more tiered than chance"),
        (both_ways(nx.cycle_graph(8)), "holds 2 of 8 banks, has an error score of 0.62, against"),
        (both_ways(nx.complete_graph(4)), "no more tiered than chance"),
        ([("A", "B", 1)], "No core fits"),
    ],
)
def test_the_verdict_on_the_core(links, words):
    assert words in ask(CORE, data(links)).sentence


def test_the_matrix_has_the_core_first_and_countries_together():
    links = [*both_ways(nx.star_graph(4)), ("N1", "N3", 1)]
    dataset = data(links, country=list("ZYXYX"))
    matrix = ask(CORE, dataset).pictures["core-matrix"]
    assert matrix.rows.index.tolist() == ["N0", "N2", "N4", "N1", "N3"]
    assert matrix.rows.count(axis=1).tolist() == [4, 1, 1, 2, 1]
    assert matrix.note == "The core is the top left block. There is 1 error in 9 links."
    forgiving = ask(CORE, dataset, forgive="country")
    assert "There are 0 errors" in forgiving.pictures["core-matrix"].note
    assert forgiving.tables["members"].rows["core"].tolist() == [1, 0, 0, 0, 0]


def test_a_large_matrix_keeps_the_best_linked():
    links = [*both_ways(nx.star_graph(129)), ("N98", "N99", 1)]
    matrix = ask(CORE, data(links)).pictures["core-matrix"]
    assert matrix.note.endswith(" Showing 125 of 130 nodes.")
    assert matrix.rows.index[:3].tolist() == ["N0", "N98", "N99"]


def test_each_variable_of_the_kite():
    network = data(KITE, capital=[5, 6, 7, 8]).network()
    expected = {
        "exposure": [4, 1, 2, 3, 10],
        "lending": [4, 3, 13, 0],
        "borrowing": [4, 4, 2, 10],
        "size": [5, 6, 7, 8],
        "borrowers": [1, 2, 2, 0],
        "lenders": [2, 1, 1, 1],
        "degree": [3, 3, 3, 1],
    }
    assert {name: _values(network, name).tolist() for name in expected} == expected


def test_a_small_sample_comes_with_its_caveats():
    sizes = [NAN, *stats.pareto(1).ppf((np.arange(8) + 0.5) / 8)]
    answer = ask(DISTRIBUTIONS, data([], "ABCDEFGHI", capital=sizes), variable="size")
    assert answer.caveats == (
        "Left out as zero or unknown: 1.",
        "With only 8 values, a law that is not rejected may still be wrong.",
        "The upper tail has only 8 values, too few to trust its exponent.",
        "There are too few small values to fit the lower tail.",
    )
    assert answer.sentence.endswith("too short to tell a power law from a lognormal.")
    assert not answer.detail.discrete
    assert answer.tables["tails"].rows.loc[0, ["low", "high"]].tolist() == pytest.approx(
        [16 / 15, 16]
    )


def quarters(first, second):
    links = [(*link, "2025Q4") for link in first] + [(*link, "2026Q1") for link in second]
    return Dataset(pd.DataFrame(links, columns=["lender", "borrower", "amount", "period"]))


@pytest.mark.parametrize(
    ("overall", "sentence"),
    [
        ("density", "Density went from 0.5 in 2025Q4 to 0.417 in 2026Q1."),
        (
            "assortativity",
            "Assortativity is −0.714 in 2026Q1, and undefined in every other period.",
        ),
    ],
)
def test_the_history_of_the_network(overall, sentence):
    assert ask(HISTORY, quarters(RING, KITE), overall=overall).sentence == sentence


def test_a_history_with_nothing_defined():
    answer = ask(HISTORY, quarters(RING, RING), overall="assortativity")
    assert answer.sentence == "Assortativity is undefined in every period."
    assert answer.provenance.assumptions == ()


def test_assumed_capital_reaches_every_period():
    answer = ask(HISTORY, quarters(RING, KITE), measure="re1", assume_capital=10, follow=("C",))
    assert answer.tables["history"].rows.columns.tolist() == ["of C", "overall"]
    assert answer.tables["history"].rows["of C"].tolist() == pytest.approx([0.1, 0.1])
    assert answer.provenance.assumptions == ("capital of 10% of lending wherever it is unknown",)


def test_the_history_follows_the_five_highest_and_uses_the_seed():
    wheel = both_ways(nx.wheel_graph(8))
    dataset = quarters(RING, wheel)
    rows = ask(HISTORY, dataset, overall="small_world", seed=5).tables["history"].rows
    assert (len(rows.columns), rows.columns[0]) == (6, "of N0")
    alone = structure_measures(dataset.network(), seed=5).overall["small_world"]
    assert rows.at["2026Q1", "overall"] == alone


def test_python_and_the_command_have_the_same_defaults():
    dataset = data(both_ways(nx.wheel_graph(8)))
    by_command = ask(NETWORK, dataset).tables["network"].rows["value"]
    pd.testing.assert_series_equal(by_command, structure_measures(dataset.network()).overall)


class Job(Exception):
    pass


def is_job(analysis, dataset, function):
    """Whether the dashboard would run that function in the background."""

    class Watching(Question):
        def compute(self, work, *arguments, slow=False):
            if work.__name__ == function:
                raise Job(slow)
            return super().compute(work, *arguments)

    with pytest.raises(Job) as raised:
        analysis(Watching({}, {"data": dataset}))
    return raised.value.args[0]


def dense(size, periods=1):
    lender, borrower = np.nonzero(1 - np.eye(size))
    links = pd.DataFrame(
        {"lender": lender.astype(str), "borrower": borrower.astype(str), "amount": 1.0}
    )
    return Dataset(pd.concat(links.assign(period=f"{2000 + year}Q4") for year in range(periods)))


@pytest.mark.parametrize(
    ("work", "function", "large"),
    [
        (CORE.work, "_fitted", (201,)),
        (DISTRIBUTIONS.work, "shape_of", (56,)),
        (HISTORY.work, "structure_history", (2, 13)),
        (HISTORY.work, "structure_history", (80, 2)),
        (lambda question: node_values(question, "betweenness"), "node_measure", (201,)),
    ],
)
def test_only_long_work_is_a_job(work, function, large):
    assert is_job(work, dense(*large), function)
    assert not is_job(work, dense(2), function)


@pytest.mark.parametrize(("measure", "overall"), [("hub", "density"), ("re1", "mean_path")])
def test_a_long_history_takes_only_the_measures_in_view(monkeypatch, measure, overall):
    def answer():
        return Question({"measure": measure, "overall": overall}, {"data": dataset}).answer(HISTORY)

    links = {"period": ["2020Q4"] * 3 + ["2021Q4"] * 2, "amount": [1, 2, 3, 4, 5]}
    dataset = Dataset(pd.DataFrame(links | {"lender": list("ABCAC"), "borrower": list("BCABB")}))
    of_all = answer()
    monkeypatch.setattr("netcore.analyses.structure.history._SECONDS_FOR_ALL", 0)
    monkeypatch.delattr("netcore.structure.tables.structure_of")
    of_two = answer()
    pd.testing.assert_frame_equal(of_two.tables["history"].rows, of_all.tables["history"].rows)
    assert of_two.sentence == of_all.sentence
    assert of_two.pictures["nodes-over-time"].note == of_all.pictures["nodes-over-time"].note


def test_pictures_of_many_nodes_show_the_first():
    dataset = data([(f"N{i}", "Hub", i + 1) for i in range(301)], capital=1000)
    question = Question({}, {"data": dataset})
    assert len(question.answer(CENTRAL).pictures["ranking"].rows) == 15
    ranks = question.answer(RANKS).pictures["ranks"]
    assert (len(ranks.rows), ranks.note) == (300, "The 300 costliest triggers.")
