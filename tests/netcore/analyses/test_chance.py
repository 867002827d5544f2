"""A pattern is claimed only where the data beat comparable random networks."""

from itertools import islice, repeat

import numpy as np
import pandas as pd
import pytest
from scipy import sparse

from benchmarks.claims.structure import TRIALS, asked_of, grouped, noise, tiered
from netcore import Dataset, Network, module_map
from netcore.analyses.bank.profile import _modules as module_facts
from netcore.analyses.changes.runs import compare
from netcore.analyses.changes.sides import sides_of
from netcore.analyses.modules.held import HELD
from netcore.analyses.modules.leaks import LEAKS
from netcore.analyses.modules.map import MAP
from netcore.analyses.modules.verdict import CHECKING
from netcore.analyses.question import Question
from netcore.analyses.structure.central import CENTRAL
from netcore.analyses.structure.core import CORE
from netcore.analyses.structure.history import HISTORY
from netcore.analyses.structure.patterns import AGAINST_CHANCE
from netcore.changes.measures import LARGEST_MODULE
from netcore.structure.chance import against_chance, core_against_chance
from netcore.structure.graph import Graph
from netcore.structure.importance import _standing_out
from netcore.structure.random_networks import random_networks


class Waiting(Question):
    """A page whose jobs never end. It records them."""

    uses_jobs = True

    def __init__(self, network):
        super().__init__({}, {"data": asked_of(network).dataset})
        self.jobs = set()

    def if_ready(self, function, *arguments, slow):
        if not slow:
            return self.compute(function, *arguments)
        self.jobs.add((function.__name__, arguments[1:]))
        return None


def over_time(*networks):
    periods = [
        asked_of(network).dataset.exposures.assign(period=str(2020 + year))
        for year, network in enumerate(networks)
    ]
    return Question({}, {"data": Dataset(pd.concat(periods, ignore_index=True))})


def test_noise_seldom_makes_a_claim_and_a_planted_pattern_is_found():
    false = [trial.mistakes(2) for trial in TRIALS if not trial.planted]
    assert sum(false) <= 0.08 * 2 * len(false) + 0.5  # to the nearest run
    assert [trial.name for trial in TRIALS if trial.planted and trial.mistakes(1)] == []


def test_a_random_network_keeps_the_amounts_the_returned_links_and_the_unlinked_nodes():
    claims = np.pad(noise(0, gravity=1).claims.toarray(), (0, 2))
    graph = Graph.of(Network.from_matrix(claims))
    for random in islice(random_networks(graph), 3):
        assert sorted(random.weights.data) == sorted(graph.weights.data)
        assert random.neighbours.nnz == graph.neighbours.nnz
        assert not random.weights.diagonal().any() and not random.degree[-2:].any()
        assert (random.links != graph.links).nnz > graph.links.nnz


def test_large_lenders_stay_large_in_random_networks():
    graph = Graph.of(noise(0, gravity=1))
    lending = [random.weights.sum(axis=1) for random in islice(random_networks(graph), 10)]
    typical = np.median(lending, axis=0)
    assert np.corrcoef(np.log(typical), np.log(graph.weights.sum(axis=1)))[0, 1] > 0.6


def test_an_undirected_network_stays_so_and_keeps_its_links_within_countries():
    weights = grouped(0).claims
    nodes = pd.DataFrame({"country": list("ABCD")}).loc[np.arange(24) // 6]
    graph = Graph(nodes, sparse.csr_array(weights + weights.T), directed=False)
    groups = graph.groups("country")
    random = next(random_networks(graph, groups=groups))
    assert (random.weights != random.weights.T).nnz == 0
    within = groups[:, None] == groups
    assert random.links.toarray()[within].sum() == graph.links.toarray()[within].sum()
    # Forgiving most links lowers the error score, but no more than it does by chance.
    assert not core_against_chance(graph, "country").beats_chance


@pytest.mark.parametrize(
    ("value", "random", "draws", "beats"),
    [
        (9.5, [*range(10), *[0] * 29], 39, True),
        (9.5, [*range(10), *[0] * 28, 9.5], 39, False),
        (9, range(39), 10, False),
        (100, range(39), 10, True),
        (1, [*[0] * 20, 2], 21, False),
    ],
)
def test_the_data_must_beat_every_draw_and_a_tie_does_not(value, random, draws, beats):
    scores = iter([value, *random])
    graph = Graph.of(Network.from_matrix([[0, 1], [0, 0]]))
    found = against_chance(graph, lambda _: next(scores), repeat(graph))
    assert (len(found.random), found.beats_chance) == (draws, beats)


def test_an_outlier_is_measured_as_in_statsmodels():
    import statsmodels.api as sm

    sizes = np.array([1.0, 2, 3, 4, 9, 12])
    scores = np.array([1.0, 9, 2, 3, 6, 8])
    theirs = sm.OLS(scores, sm.add_constant(sizes)).fit().get_influence().resid_studentized_external
    np.testing.assert_allclose(_standing_out(sizes, scores), [0, theirs[1], 0, 0, 0, 0])


def test_noise_is_given_no_core_and_no_module_anywhere():
    question = asked_of(noise(0))
    assert "no more tiered than chance" in question.answer(CORE).sentence
    assert "no more modular than chance" in question.answer(MAP).sentence
    leaks = question.answer(LEAKS)
    assert leaks.sentence.endswith("so no module is singled out.")
    assert leaks.pictures["leaks"].rows.empty and leaks.tables["ranked"].rows.empty
    assert "None to speak of" in str(module_facts(question))


def test_planted_patterns_are_named():
    assert "a clear tiering, beyond chance" in asked_of(tiered(0)).answer(CORE).sentence
    sentence = asked_of(grouped(0)).answer(AGAINST_CHANCE).sentence
    assert sentence == "The network is more clustered and modular than chance."


def test_groups_that_huge_claims_hide_are_found_on_square_roots_and_labelled_so():
    rows = [
        asked_of(grouped(2, gravity)).answer(MAP).tables["chance"].rows.loc["codelength"]
        for gravity in (0, 1)
    ]
    assert [row["beats_chance"] for row in rows] == [True, True]
    assert ["square roots" in row["label"] for row in rows] == [False, True]


def test_undated_modules_are_not_said_to_be_held_fixed():
    sentence = asked_of(Network.from_matrix([[0, 1], [0, 0]])).answer(HELD).sentence
    assert sentence.startswith("0% of the stress crosses the modules' borders.")


def test_the_one_bank_that_is_followed_leads_the_sentence():
    question = over_time(noise(0, size=6, density=1), noise(1, size=6, density=1))
    question.values["follow"] = ("3",)
    sentence = question.answer(HISTORY).sentence
    assert sentence.startswith(f"{question.network.labels['3']}: Eigenvector, gross went from ")
    assert sentence.endswith("Density is 1 in every period.")


def test_only_modules_of_several_members_are_ranked():
    claims = np.pad(grouped(0).claims.toarray(), (0, 1))
    claims[24, :24] = claims[:24, 24] = 0.6  # it deals with all alike, and so stands alone
    network = Network.from_matrix(claims, capital=np.ones(25))
    assert module_map(network).summary.query("members == '24'")["prestige_pct"].item() > 3
    ranked = asked_of(network).answer(LEAKS).tables["ranked"].rows
    assert len(ranked) >= 4 and "Bank 24" not in ranked["members"].tolist()


def test_nothing_is_claimed_while_the_one_job_for_each_pattern_runs():
    question = Waiting(grouped(0))
    assert question.answer(MAP).sentence == question.answer(LEAKS).sentence == CHECKING
    assert "still being checked" in question.answer(CORE).sentence
    rows = question.answer(AGAINST_CHANCE).tables["chance"].rows
    assert rows.empty and rows["value"].dtype == rows["random_median"].dtype == float
    assert len(question.jobs) == 4
    size = Waiting(noise(0, hub=3)).answer(CENTRAL).pictures["size"]
    assert "still being checked" in size.note and not size.rows["small_but_central"].any()


def test_a_move_of_the_largest_module_matters_only_between_modular_periods():
    claims = grouped(0).claims.toarray()
    claims[:6, :6] *= 3
    swollen = Network.from_matrix(claims, capital=np.ones(24))
    for before, matters in ((grouped(0), True), (noise(0, size=24), False)):
        question = over_time(before, swollen)
        row = compare(question, sides_of(question)).rows.loc[LARGEST_MODULE]
        assert row["change"] > 10 and row["matters"] == matters


@pytest.mark.parametrize("claims", [1 - np.eye(5), np.roll(np.eye(5), 1, axis=1)])
def test_equals_are_given_no_leader_and_no_pattern(claims):
    network = Network.from_matrix(claims, capital=np.arange(1.0, 6))
    question = asked_of(network)
    assert question.answer(CENTRAL).sentence == "No one node is most central."
    assert "differ in size and in score" in question.answer(CENTRAL).pictures["size"].says
    assert question.answer(AGAINST_CHANCE).sentence.startswith("Neither")
    assert over_time(network, network).answer(HISTORY).sentence.endswith("in every period.")
