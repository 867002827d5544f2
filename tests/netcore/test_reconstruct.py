import numpy as np
import pandas as pd
import pytest

from netcore import KnockonError, maximum_entropy, minimum_density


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


def test_the_seven_banks_of_anand_craig_and_von_peter(outside):
    folder = outside / "peers/anand_7_banks"
    totals = pd.read_csv(folder / "marginals.csv")
    expected = pd.read_csv(folder / "expected_max_entropy.csv", index_col=0)
    np.testing.assert_allclose(
        maximum_entropy(totals["assets"], totals["liabilities"]), expected, atol=1e-9
    )
    assert np.count_nonzero(minimum_density(totals["assets"], totals["liabilities"])) <= 9
