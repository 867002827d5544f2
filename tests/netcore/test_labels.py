"""pandas objects are matched by label wherever a vector or a matrix comes in."""

import numpy as np
import pandas as pd
import pytest

from netcore import KnockonError, Network, maximum_entropy, minimum_density

IDS = ["A", "B", "C"]
CLAIMS = [[0, 1, 2], [3, 0, 4], [5, 6, 0]]
FRAME = pd.DataFrame(CLAIMS, IDS, IDS)
CAPITAL = pd.Series({"C": 30, "A": 10, "B": 20})


def cells(network):
    return network.claims.toarray().tolist()


@pytest.mark.parametrize(
    ("claims", "ids", "expected"),
    [
        (FRAME[["C", "A", "B"]], None, "ABC"),
        (FRAME.loc[["B", "C", "A"], ["C", "A", "B"]], IDS, "ABC"),
        (FRAME[["C", "A", "B"]], ["X", "Y", "Z"], "XYZ"),
        (pd.DataFrame(CLAIMS, columns=IDS), None, "ABC"),
        (pd.DataFrame(CLAIMS, index=IDS), None, "ABC"),
        (pd.DataFrame(CLAIMS), None, "012"),
        (pd.DataFrame(CLAIMS), ["2", "0", "1"], "201"),
        (pd.DataFrame(CLAIMS)[[2, 0, 1]], None, "012"),
        (pd.DataFrame(CLAIMS, range(1, 4), ["1", "2", "3"])[["3", "1", "2"]], None, "123"),
    ],
)
def test_a_frame_gives_the_same_links_in_any_order(claims, ids, expected):
    network = Network.from_matrix(claims, ids)
    assert network.ids == tuple(expected)
    assert cells(network) == CLAIMS


@pytest.mark.parametrize(
    ("claims", "ids", "words"),
    [
        (FRAME.rename(columns={"C": "D"}), None, "column labels .* lack C, and also name D"),
        (FRAME, ["A", "B", "D"], "row labels .* lack D, and also name C"),
        (FRAME.rename(index={"C": "A"}), None, "name A more than once"),
        (FRAME[["A", "B"]], None, "square"),
        ([1, 2], None, "square"),
        ([[0, 1], [2]], None, "square"),
        ([[0, "x"], [1, 0]], None, "numbers"),
        (CLAIMS, ["A", "A", "B"], "3 different ids"),
        (CLAIMS, ["A", "A", "B", "C"], "3 different ids"),
        ([[0, -0.5], [0, 0]], None, "not negative"),
        ([[0, np.nan], [0, 0]], None, "finite"),
        ([[1, 0], [0, 0]], None, "diagonal"),
    ],
)
def test_a_matrix_that_does_not_fit_is_refused(claims, ids, words):
    with pytest.raises(KnockonError, match=words):
        Network.from_matrix(claims, ids)


def test_with_claims_goes_by_label():
    network = Network.from_matrix(np.ones((3, 3)) - np.eye(3), IDS)
    assert cells(network.with_claims(FRAME.loc[["C", "B", "A"], ["B", "C", "A"]])) == CLAIMS
    assert cells(network.with_claims(pd.DataFrame(CLAIMS))) == CLAIMS
    with pytest.raises(KnockonError, match="lack C"):
        network.with_claims(FRAME.rename(index={"C": "D"}, columns={"C": "D"}))
    with pytest.raises(KnockonError, match="3 by 3"):
        network.with_claims([[0]])


@pytest.mark.parametrize(
    ("claims", "ids", "capital"),
    [
        (FRAME, None, CAPITAL),
        (CLAIMS, IDS, CAPITAL),
        (CLAIMS, IDS, CAPITAL.to_dict()),
        (FRAME, ["X", "Y", "Z"], CAPITAL),
        (FRAME, ["X", "Y", "Z"], CAPITAL.set_axis(["Z", "X", "Y"])),
        (CLAIMS, [7, 8, 9], CAPITAL.set_axis([9, 7, 8])),
        (CLAIMS, None, CAPITAL.set_axis([2, 0, 1])),
        (CLAIMS, None, CAPITAL.sort_index()),
        (CLAIMS, IDS, pd.Series([10, 20, 30])),
        (CLAIMS, IDS, pd.Series([10, 20, 30], [14, 3, 5])),
        (CLAIMS, pd.Series([1, 2, 3], [3, 1, 2]), pd.Series([10, 20, 30], [3, 1, 2])),
    ],
)
def test_a_node_column_lands_on_its_nodes(claims, ids, capital):
    assert Network.from_matrix(claims, ids, capital=capital).capital.tolist() == [10, 20, 30]


@pytest.mark.parametrize(
    ("columns", "words"),
    [
        ({"capital": CAPITAL.rename({"C": "D"})}, "labels of 'capital' .* lack C"),
        ({"capital": CAPITAL.iloc[:2]}, "lack B"),
        ({"capital": [1, 2]}, "needs 3 values, not 2"),
        ({"capital": ["a", "b", "c"]}, "must hold numbers"),
        ({"capitol": 1}, "Did you mean 'capital'"),
    ],
)
def test_a_node_column_that_does_not_fit_is_refused(columns, words):
    with pytest.raises(KnockonError, match=words):
        Network.from_matrix(FRAME).with_nodes(**columns)


@pytest.mark.parametrize("method", [maximum_entropy, minimum_density])
def test_totals_and_known_links_go_by_label(method):
    # With one of three nodes' links known, the totals settle the other five.
    lending = FRAME.sum(axis=1)
    borrowing = FRAME.sum().iloc[::-1]
    known = FRAME.where(FRAME == 1).loc[["B", "C", "A"], ["C", "A", "B"]]
    np.testing.assert_allclose(method(lending, borrowing, known), CLAIMS, atol=1e-6)
    backwards = method(lending, borrowing, known, ["C", "B", "A"])
    np.testing.assert_allclose(backwards[::-1, ::-1], CLAIMS, atol=1e-6)
    with pytest.raises(KnockonError, match=r"labels of 'borrowing' .* lack C"):
        method(lending, borrowing.rename({"C": "D"}))
