"""Datasets, networks and what they rest on, in cases small enough to work on paper."""

import numpy as np
import pandas as pd
import pytest
from scipy import sparse

import netcore
from netcore import Dataset, KnockonError, Network, maximum_entropy, minimum_density
from netcore.countries import country_code
from netcore.errors import listed, unknown
from netcore.hashing import content_hash
from netcore.periods import in_time_order, natural_key
from netcore.provenance import Provenance
from netcore.synthetic.banks import synthetic_banks
from netcore.synthetic.panel import synthetic_panel
from netcore.synthetic.returns import synthetic_returns

LINK = {"lender": ["A"], "borrower": ["B"], "amount": [1]}


def test_a_network_keeps_the_parts_of_each_claim():
    links = {"lender": "A", "borrower": ["B", "B", "C"], "amount": [6, 4, 1]}
    links |= {"short_term": [2, None, None], "estimated": [False, True, False]}
    dataset = Dataset(pd.DataFrame(links))
    network = dataset.network()
    assert network.provenance.assumptions == ("estimates for 1 of 2 links",)
    assert dataset.provenance_of(None).assumptions == ("estimates for some links",)
    assert network.links()["estimated"].tolist() == [True, False]
    assert (network.borrowing.tolist(), network.debts[1, 0]) == ([0, 10, 1], 10)
    half = network.with_claims(network.claims / 2)
    parts = (half.claims, half.estimated, half.maturity_known, half.short_term)
    assert [part.sum() for part in parts] == [5.5, 2, 3, 1]


def test_a_periods_row_overrides_and_only_names_carry_over():
    links = pd.DataFrame(
        {"period": ["2020Q1", "2020Q2"], "lender": "A", "borrower": "B", "amount": 1}
    )
    rows = [("", "A", "", 5), ("2020Q1", "A", "Alpha", 7), ("2020Q1", "B", "", 9)]
    dataset = Dataset(links, pd.DataFrame(rows, columns=["period", "id", "name", "capital"]))
    for data in (dataset, dataset.dated()):
        assert data.network("2020-q1").capital.tolist() == [7, 9]
        assert np.nan_to_num(data.network().capital).tolist() == [5, 0]
        assert data.network().names == ("Alpha", "B")
    assert dataset.dated().nodes["name"].tolist() == ["Alpha", "", "Alpha", ""]
    with pytest.raises(
        KnockonError, match="Risk-weighted assets is not known for any node in 2020Q2"
    ):
        dataset.network().require("rwa")


@pytest.mark.parametrize(
    ("links", "more", "words"),
    [
        ({"lender": ["A"], "amount": [1]}, {}, "no 'borrower' column"),
        (LINK | {"amount": [None]}, {}, "a row with no amount"),
        (LINK | {"lender": [""]}, {}, "a row with no lender"),
        (LINK | {"amount": [-0.5]}, {}, "from A to B has a negative amount"),
        (LINK | {"amount": [np.inf]}, {}, "infinite"),
        (LINK | {"borrower": ["A"]}, {}, "the same lender and borrower"),
        (LINK | {"estimated": ["x"]}, {}, "true or false"),
        (LINK, {"quality": "good"}, "Unknown quality"),
        (LINK, {"nodes": pd.DataFrame({"id": ["A", "A"]})}, "'A' is listed twice"),
        ({"period": ["", "2020"], "lender": "A", "borrower": "B", "amount": 1}, {}, "others have"),
        ({name: [] for name in LINK}, {}, "no nodes and no exposures"),
    ],
)
def test_bad_tables_are_refused(links, more, words):
    with pytest.raises(KnockonError, match=words):
        Dataset(pd.DataFrame(links), **more)


def test_names_positions_and_assumed_capital():
    claims = np.diag([0.5, 20, 30], 1)
    network = Network.from_matrix(claims, list("abcd"), name=["X", "X", "7", "Y"])
    assert list(network.labels.values()) == ["X (a)", "X (b)", "Bank 7", "Y"]
    assert network.positions(["B", " y"]).tolist() == [1, 3]
    with pytest.raises(KnockonError, match="Unknown id 'x'"):
        network.position("x")
    with pytest.raises(KnockonError, match="Unknown node column"):
        network.column("name")
    assumed = network.with_nodes(capital=[None, 9, None, None]).assume_capital(10)
    np.testing.assert_array_equal(assumed.capital, [0.05, 9, 3, np.nan])
    assert assumed.provenance.assumptions == ("capital of 10% of lending for 2 of 4 nodes",)
    assert assumed.assume_capital(20) is assumed
    assert network.assume_capital(None) is network


def test_different_contents_have_different_hashes():
    def values():
        table = pd.DataFrame({"a": [1]})
        arrays = [np.array([1]), np.array([2]), np.array(["a" * 9], object), sparse.eye_array(2)]
        tables = [table, table + 1, table.rename(columns={"a": "b"}), table["a"]]
        return [1, "1", b"1", None, {1}, {1: 2}, {1: 3}, [1], Provenance("a"), *arrays, *tables]

    hashes = list(map(content_hash, values()))
    assert len(set(hashes)) == len(hashes)
    assert hashes == list(map(content_hash, values()))
    assert content_hash({1: 2, 3: 4}) == content_hash({3: 4, 1: 2})
    with pytest.raises(TypeError):
        content_hash(object())


def test_orders_lists_and_names():
    assert sorted(["B10", "b2", "B03", "A"], key=natural_key) == ["A", "b2", "B03", "B10"]
    periods = ("early", "2020-13", "2020Q1", "2020-04", "2020")
    assert in_time_order(periods) == ("2020-13", "early", "2020Q1", "2020-04", "2020")
    assert [listed("A"), listed("AB"), listed("ABCD", 2)] == ["A", "A and B", "A, B and 2 more"]
    assert listed(range(13)).endswith("11 and 1 more")
    assert (
        str(unknown("id", "x" * 61, []))
        == f"Unknown id '{'x' * 60}…': there are none to choose from."
    )
    assert str(unknown("id", "x", map(str, range(26)))).endswith("24 and 1 more.")
    names = ["St. Lucia", "Bahamas, The", "ST", "Acme"]
    assert list(map(country_code, names)) == ["LC", "BS", "ST", ""]
    assert Provenance("T", unit="m").rows() == [
        ("Dataset", "T"),
        ("Quality", "Reported figures"),
        ("Unit", "m"),
    ]
    assert [Provenance(unit=unit).in_shares for unit in ("% of all", "m")] == [True, False]


@pytest.mark.parametrize("method", [maximum_entropy, minimum_density])
def test_totals_that_leave_no_choice(method):
    star = [[0, 1, 2], [3, 0, 0], [4, 0, 0]]
    np.testing.assert_allclose(method([3, 3, 4], [7, 1, 2]), star)
    assert not method([0, 0], [0, 0]).any()
    np.testing.assert_allclose(method([1, 0], [0, 1 + 9e-7]), [[0, 1], [0, 0]])
    for lending, known, words in [
        ([1, 1 + 3e-6], None, "must equal"),
        ([1, np.nan], None, "one number for every node"),
        ([1, 1], [[0, 2], [np.nan, 0]], "known links of node 0 add up to more"),
        ([1, 1], [[0, -1], [1, 0]], "not negative"),
        ([1, 1], [[0]], "2 by 2"),
    ]:
        with pytest.raises(KnockonError, match=words):
            method(lending, [1, 1], known)


def test_every_table_of_the_bundled_examples_comes_from_its_generator():
    def same(first, second, atol):
        pd.testing.assert_frame_equal(first, second, atol=atol, rtol=0, check_dtype=False)

    banks = synthetic_banks()
    for name, table in netcore.load("synthetic-banks").tables.items():
        same(table, banks.tables[name], 1 if name == "nodes" else 0.11)
    same(netcore.load_panel("synthetic-panel").truth, synthetic_panel().truth, 2e-6)
    same(netcore.load_series("synthetic-returns").planted, synthetic_returns().planted, 0)
