"""The quick ways to an answer, against the formulas applied to every bank in every step."""

import pickle
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from netcore import BalanceSheet, Network, cascade, stress
from netcore.contagion import causes, hits, kernel, measures, runs
from netcore.contagion.causes import failure_causes
from netcore.contagion.hits import Hits
from netcore.contagion.result import not_counting
from netcore.contagion.scenarios import NO_TRIGGER


@pytest.fixture
def as_if_large(monkeypatch):
    monkeypatch.setattr(hits, "_SMALL_PRODUCT", 0)
    monkeypatch.setattr(hits, "_GATHERED_LINKS", 200)
    monkeypatch.setattr(kernel, "_BLOCK_CELLS", 18_000)
    monkeypatch.setattr(runs, "_KEPT_CELLS", 0)


def banks(size, links, strongest, seed=0):
    """Whole amounts, so that many a loss ties with capital."""
    rng = np.random.default_rng(seed)
    is_link = (rng.random((size, size)) < links / size) & ~np.eye(size, dtype=bool)
    capital = rng.integers(2, strongest, size)
    claims = rng.integers(1, 4, (size, size)) * is_link
    return Network.from_matrix(claims, capital=capital, rwa=8 * capital, total_assets=30 * capital)


@pytest.mark.parametrize("links", [0.03, 0.6])
def test_a_sum_over_the_failed_is_the_plain_one_however_many_fail(as_if_large, links):
    rng = np.random.default_rng(0)
    matrix = rng.lognormal(0, 6, (80, 80)) * (rng.random((80, 80)) < links)
    failed = rng.random((200, 80)) < np.linspace(0, 1, 200)[:, None]
    # With no absolute tolerance, a bank that has lent only to survivors must lose exactly nothing.
    np.testing.assert_allclose(Hits(matrix).of(failed), failed @ matrix, rtol=1e-11)
    weights = (failed & (rng.random(failed.shape) < 0.03)) * rng.normal(size=failed.shape)
    np.testing.assert_allclose(Hits(matrix).times(weights), weights @ matrix, rtol=1e-11)


@pytest.mark.parametrize(("share", "scenarios"), [(0.01, 40), (0.9, 40), (0.9, 10)])
def test_adding_in_place_marks_just_those_who_are_hit(as_if_large, share, scenarios):
    matrix = banks(60, 3, 9).debts.toarray()
    failed = np.random.default_rng(0).random((40, 60)) < share
    failed[scenarios:] = False
    total = np.ones(failed.shape)
    touched = np.zeros(failed.shape, dtype=bool)
    Hits(matrix).add(np.flatnonzero(failed), total, touched)
    np.testing.assert_array_equal(total, 1 + failed @ matrix)
    np.testing.assert_array_equal(touched, failed @ matrix > 0)


def test_a_collapse_has_the_rounds_and_losses_of_the_plain_rule_ties_included(as_if_large):
    network = banks(150, 12, 16)
    own_loss = np.arange(150) % 3 * (network.capital > 5)
    result = cascade(network.with_losses(own_loss))
    rounds = np.where(np.eye(150), 0, np.nan)
    for number in range(1, 40):
        loss = ~np.isnan(rounds) @ network.debts.toarray() + own_loss
        rounds[np.isnan(rounds) & (loss > network.capital)] = number
    assert (np.isnan(rounds) & (loss == network.capital)).any()
    np.testing.assert_array_equal(result.failed_round, rounds)
    worst = result.summary["induced_failures"].argmax()
    assert result.summary["induced_failures"].iloc[worst] > 140
    np.testing.assert_array_equal(result.outcome(network.ids[worst])["loss"], loss[worst])


def every_bank_in_every_step(network, short_term, failed, loss):
    """The formulas under `BalanceSheet`, at a = 0.01 and 0.5% of assets lost at fair value."""
    claims = network.claims.toarray()
    rounds = np.where(failed, 0, np.nan)
    for _ in range(200):
        ratio = 100 * (network.capital - loss) / network.column("rwa")
        depth = (12.5 - ratio.clip(7)) / (12.5 - 7)
        withdrawn = failed @ claims
        needed = depth**2 * withdrawn
        liquid = np.minimum(needed, 0.8 * 0.2 * network.column("total_assets"))
        repriced = withdrawn - needed + ~failed @ short_term
        now = claims @ failed + liquid * 0.2 / 0.8 + (needed - liquid) * 0.7 / 0.3
        now += 0.01 * (5.5 * depth) ** 3 / 100 * repriced + 0.005 * network.column("total_assets")
        loss = np.where(failed, loss, now)
        falls = ~failed & (100 * (network.capital - loss) / network.column("rwa") < 7)
        rounds[falls] = np.nanmax(rounds, initial=0) + 1
        failed = failed | falls
    return rounds, loss, np.maximum(now, loss)


@pytest.mark.parametrize("short_share", [None, 0.25])
def test_balance_sheets_of_the_touched_alone_are_those_of_every_bank(as_if_large, short_share):
    network = banks(80, 4, 30, seed=1)
    network = network.with_nodes(total_assets=network.column("total_assets").clip(40))
    if short_share:
        network = replace(
            network, maturity_known=network.claims, short_term=short_share * network.claims
        )
    short_term = (short_share or 0.5) * network.claims.toarray()
    result = stress(network, BalanceSheet(funding_cost=0.01, fair_value_loss=0.05))
    nobody = np.zeros(80, dtype=bool)
    alone, before, _ = every_bank_in_every_step(network, short_term, nobody, np.zeros(80))
    assert result.summary["rounds"].max() > 3
    for trigger in result.summary["rounds"].nlargest(4).index:
        start = (alone > 0) | (network.nodes.index == trigger)
        rounds, _, loss = every_bank_in_every_step(network, short_term, start, before)
        np.testing.assert_array_equal(result.outcome(trigger)["failed_round"], rounds)
        np.testing.assert_allclose(result.outcome(trigger)["loss"], loss, rtol=1e-9)


def test_a_large_result_holds_no_table_of_all_pairs_and_gives_the_same_answers(request):
    network = banks(300, 3, 30)
    network = network.with_losses(network.capital * np.resize([0, 0.2, -0.1] * 33 + [2], 300))

    def results():
        result = cascade(network)
        return result, not_counting(result, result.summary["absolute_hazard"].nlargest(2).index)

    with pytest.MonkeyPatch.context() as whole_tables:
        whole_tables.setattr(measures, "_FEW_CHANGED", 0)
        small = results()
        assert all(result.damage["capital_lost_pct"].any() for result in small)
    assert small[1].summary["induced_failures"].sum() < small[0].summary["induced_failures"].sum()
    request.getfixturevalue("as_if_large")
    for kept, large in zip(small, results(), strict=True):
        stored = pickle.dumps(large)
        assert len(stored) < 2 * 300**2
        for table in ("summary", "damage", "impairment", "failed_round"):
            pd.testing.assert_frame_equal(
                getattr(pickle.loads(stored), table), getattr(kept, table)
            )


def test_past_the_limit_only_the_worst_triggers_failures_are_named_but_all_are_counted(monkeypatch):
    network = banks(80, 4, 30, seed=1)
    model = BalanceSheet(fair_value_loss=0.05)
    network = network.with_losses(network.capital * (np.arange(80) == 0))
    groups = pd.Series(["odd", "even"] * 40)
    whole = failure_causes(network, model, groups=groups)
    assert whole.count == len(whole.failures)
    monkeypatch.setattr(causes, "MOST_NAMED", whole.count - 1)
    cut = failure_causes(network, model, groups=groups)
    for table in ("by_round", "assets", "by_group"):
        pd.testing.assert_frame_equal(getattr(cut, table), getattr(whole, table))
    every = whole.failures
    every = every[(every["cause"] != "common") | (every["trigger"] == NO_TRIGGER)]
    assert cut.victims == every["id"].nunique()
    named = cut.failures["trigger"].unique()
    assert NO_TRIGGER in named and len(cut.failures) < whole.count
    assert cut.failures.equals(every[every["trigger"].isin(named)].reset_index(drop=True))
    added = (whole.assets["credit_pct"] + whole.assets["funding_pct"]).drop(NO_TRIGGER)
    assert added[added.index.isin(named)].min() >= added[~added.index.isin(named)].max() > 0
