from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from netcore import KnockonError, Reading, load, maximum_entropy, minimum_density


@pytest.mark.parametrize("method", [maximum_entropy, minimum_density])
@pytest.mark.parametrize("seed", range(10))
def test_totals_and_known_cells_are_kept(method, seed):
    rng = np.random.default_rng(seed)
    claims = rng.lognormal(size=(7, 7)) * (1 - np.eye(7))
    known = np.where(rng.random((7, 7)) < 0.05, claims, np.nan)
    found = method(claims.sum(axis=1), claims.sum(axis=0), known)
    np.testing.assert_allclose(
        [found.sum(axis=1), found.sum(axis=0)], [claims.sum(axis=1), claims.sum(axis=0)]
    )
    np.testing.assert_array_equal(found[known >= 0], known[known >= 0])
    assert not found.diagonal().any()


@pytest.mark.parametrize(
    ("lending", "borrowing", "words"),
    [
        ([1, 1], [1, 2], "must equal"),
        ([5, 1, 1], [5, 1, 1], "impossible"),
        ([-1, 1], [0, 0], "negative"),
    ],
)
def test_impossible_totals_are_refused_with_the_reason(lending, borrowing, words):
    with pytest.raises(KnockonError, match=words):
        maximum_entropy(lending, borrowing)


@pytest.mark.parametrize("case", ["known-link", "large-only"])
@pytest.mark.parametrize(
    ("method", "seed"), [("max-entropy", 0), *(("min-density", seed) for seed in range(3))]
)
def test_tight_totals_import(case, method, seed):
    folder = Path(__file__).parents[1] / "cases" / "models" / case
    reading = Reading(reconstruct=method, reconstruct_seed=seed)
    network = load(folder / "links.csv", nodes=folder / "nodes.csv", reading=reading).network()
    np.testing.assert_allclose(network.lending, network.column("interbank_assets"), rtol=1e-4)
    np.testing.assert_allclose(
        network.borrowing, network.column("interbank_liabilities"), rtol=1e-4
    )
    reported = (network.claims - network.estimated).sum()
    assert reported == pytest.approx(pd.read_csv(folder / "links.csv")["amount"].sum())
    if case == "known-link":  # worked on paper: nothing else fits
        links = network.links()
        found = dict(zip(links["lender"] + links["borrower"], links["amount"], strict=True))
        assert found == pytest.approx({"AB": 1, "AC": 8, "AD": 14, "CD": 9, "DA": 13})


@pytest.mark.parametrize("method", [maximum_entropy, minimum_density])
def test_the_totals_of_any_sparse_network_are_met_around_its_large_links(method):
    rng = np.random.default_rng(0)
    for _ in range(20):
        size = rng.integers(3, 9)
        claims = rng.integers(1, 20, (size, size)) * (rng.random((size, size)) < 0.4)
        np.fill_diagonal(claims, 0)
        known = np.where(claims > 10, claims, np.nan)
        found = method(claims.sum(axis=1), claims.sum(axis=0), known)
        for axis in (0, 1):
            np.testing.assert_allclose(found.sum(axis), claims.sum(axis), atol=1e-3)
        np.testing.assert_array_equal(found[claims > 10], claims[claims > 10])
        assert found.min() >= 0
        assert not found.diagonal().any()


def test_the_seven_banks_of_anand_craig_and_von_peter(outside):
    folder = outside / "peers/anand_7_banks"
    totals = pd.read_csv(folder / "marginals.csv")
    expected = pd.read_csv(folder / "expected_max_entropy.csv", index_col=0)
    np.testing.assert_allclose(
        maximum_entropy(totals["assets"], totals["liabilities"]), expected, atol=1e-9
    )
    assert np.count_nonzero(minimum_density(totals["assets"], totals["liabilities"])) <= 9
