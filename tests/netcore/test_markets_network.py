"""From given correlations to links, sub-networks, cores and windows, worked on paper."""

from dataclasses import replace
from itertools import combinations

import numpy as np
import pandas as pd
import pytest

from netcore import KnockonError, MarketMethod, market_network
from netcore.markets import topology
from netcore.markets.network import signed_matrix
from netcore.markets.noise import Noise
from netcore.markets.rolling import fit_windows, rolling, window_ends
from tests.shares import fit_with, network_with, noise, series_of

LINKS = {(0, 1): 0.6, (1, 2): -0.5, (2, 3): 0.4, (3, 4): 0.3, (0, 2): 0.1, (1, 3): 0.05}
PLACES = ["DE", "DE", "FR", "JP", ""], ["Europe", "Europe", "Europe", "Asia", ""]


def pairs(edges):
    return (edges["a"] + edges["b"]).str.replace("b", "").tolist()


def test_a_pair_is_linked_when_its_two_sided_p_value_passes():
    # z = 20 × 0.1 = 2, and the normal table gives 0.0455.
    assert network_with(2, {(0, 1): -0.1}).edges["p_value"][0] == pytest.approx(0.0455, abs=1e-5)
    assert network_with(2, {(0, 1): -0.1}, level=0.045).edges.empty


@pytest.mark.parametrize(
    ("part", "expected"),
    [
        ("all", ["01", "12", "23", "34"]),
        ("Positive", ["01", "23", "34"]),
        ("negative", ["12"]),
        ("regional", ["01", "12"]),
        ("cross-country", ["12", "23"]),
        ("cross-region", ["23"]),
        ("tree", ["01", "23", "34", "02"]),
    ],
)
def test_each_part(part, expected):
    assert pairs(network_with(5, LINKS, *PLACES).part(part)) == expected


def test_a_part_by_place_needs_places():
    with pytest.raises(KnockonError, match="No region is given"):
        network_with(5, LINKS, countries="DE").part("regional")


def test_noise_marks_a_link_that_the_band_gives_with_its_sign_and_the_weakest_strength():
    band = np.zeros((5, 5))
    band[[0, 1, 2, 3], [1, 2, 3, 4]] = [0.3, -0.35, -0.4, 0.29]
    network = network_with(5, LINKS, noise=Noise(np.ones(5), 1.2, band))
    assert network.edges["noise"].tolist() == [True, True, False, False]


def test_changing_the_edges_does_not_change_the_network():
    network = network_with(5, LINKS)
    edges = network.edges
    edges["correlation"] = 0
    assert network.edges["correlation"][0] == 0.6


def test_the_signed_matrix_is_symmetric():
    network = network_with(3, {(0, 1): 0.6, (1, 2): -0.5})
    matrix = signed_matrix(network.nodes, network.edges).toarray()
    assert matrix.tolist() == [[0, 0.6, 0], [0.6, 0, -0.5], [0, -0.5, 0]]


def test_the_shape_of_each_sub_network():
    shapes = topology.sub_networks(network_with(5, LINKS, *PLACES))
    assert shapes.loc[["nodes", "links"]].to_dict("list") == {
        "All links": [5, 4],
        "Within Asia": [1, 0],
        "Within Europe": [3, 2],
        "Cross-country": [3, 2],
        "Cross-region": [2, 1],
        "Positive": [5, 3],
        "Negative": [5, 1],
        "Spanning tree": [5, 4],
    }
    assert shapes["All links"][["density", "diameter", "mean_path"]].tolist() == [0.4, 4, 2]


@pytest.mark.parametrize("countries", ["", "DE"])
def test_no_link_across_borders_makes_no_column(countries):
    shapes = topology.sub_networks(network_with(5, LINKS, countries))
    assert list(shapes) == ["All links", "Positive", "Negative", "Spanning tree"]


def test_one_link_among_many_banks_is_a_rich_club_of_two():
    shapes = topology.sub_networks(network_with(40, {(0, 1): -0.5}))
    assert shapes.loc["rich_club", "Negative"] == 1


def test_banks_along_a_path():
    measures = topology.bank_measures(network_with(5, LINKS))
    assert measures["degree"].tolist() == [1, 2, 2, 2, 1]
    assert measures["neighbour_degree"].tolist() == [2, 1.5, 2, 1.5, 2]


def test_a_triangle_with_a_leaf_on_each_corner_is_a_perfect_core():
    links = dict.fromkeys([*combinations(range(3), 2), (0, 3), (1, 4), (2, 5)], 0.3)
    cores = topology.cores(network_with(6, links))
    assert cores.index.tolist() == ["b0", "b1", "b2"]
    assert (
        cores[["forgive", "community", "error_score"]].to_numpy().tolist() == [["none", 1, 0]] * 3
    )
    with pytest.raises(KnockonError, match="no links"):
        topology.cores(network_with(3, {}))


def test_recovery_counts_pairs_either_way_round_among_the_banks_present():
    planted = pd.DataFrame([("b1", "b0"), ("b0", "b4"), ("b0", "gone")], columns=["a", "b"])
    assert topology.recovery(network_with(5, LINKS), planted) == (2, 1, 3)


def test_windows_end_with_the_sample_and_are_thirty_at_most():
    assert list(window_ends(160, 100)) == [110, 135, 160]
    assert list(window_ends(120, 100)) == [120]
    assert list(window_ends(150, 100)) == [100, 125, 150]
    assert window_ends(100 + 29 * 40 - 1, 100).step == 40
    assert max(len(window_ends(days, 60)) for days in range(80, 3000)) <= 30
    with pytest.raises(KnockonError, match="119 days, too few for windows of 100"):
        window_ends(119, 100)


@pytest.mark.parametrize("level", [0.001, 0.05, 0.5])
def test_a_window_is_the_network_of_its_days_at_any_level(level):
    values = noise(130, 6)
    values[40:] += 0.9 * noise(90, 1, seed=1)
    windows = fit_windows(series_of(values), MarketMethod(factors=0), 80)
    rows = rolling(windows, level)
    assert rows.index.tolist() == ["2000-05-05", "2000-06-02", "2000-06-30"]
    for (_, row), end in zip(rows.iterrows(), (90, 110, 130), strict=True):
        alone = market_network(series_of(values[end - 80 : end]), MarketMethod(factors=0), level)
        assert (row["links"], row["factors"]) == (len(alone.edges), 0)
        assert row["density"] == pytest.approx(len(alone.edges) / 15)
        assert len(row["core"]) == (row["core_size"] if row["links"] else 0)


def test_a_window_without_averages_has_no_count_of_factors():
    windows = fit_windows(series_of(noise(80, 6)), MarketMethod(remove="averages"), 60)
    assert rolling(windows, 0.05)["factors"].isna().all()


@pytest.mark.parametrize(
    ("ids", "note"),
    [
        (["^DJI", "b1"], "^DJI looks like an index. Leave it out (--exclude)."),
        (["^DJI", "X.Index"], "^DJI and X.Index look like indices. Leave them out (--exclude)."),
    ],
)
def test_an_index_is_pointed_out(ids, note):
    assert network_with(2, {}, fitted=pd.Index(ids)).notes[0] == note


def test_a_notebook_shows_the_links_the_notes_and_the_provenance_as_text():
    network = network_with(5, LINKS, factors=1)
    source = replace(network.provenance, title="<b>Mine</b>")
    html = network_with(5, LINKS, factors=1, provenance=source)._repr_html_()
    assert repr(network) == "<MarketNetwork: 5 banks and 4 links, at a level of 0.05>"
    for words in ("<td>-0.5</td>", "With only 5 banks", "synthetic data", "&lt;b&gt;Mine"):
        assert words in html


def test_a_note_names_eight_banks_and_counts_the_rest():
    ids = tuple(f"x{i}" for i in range(9))
    cleaning = replace(fit_with(2, {}).cleaning, constant=ids, short=ids)
    notes = network_with(2, {}, cleaning=cleaning, fitted=pd.Index(["b0", "b1", *ids])).notes
    assert [note.split(": ")[1] for note in notes] == [
        "x0, x1, x2, x3, x4, x5, x6, x7 and 1 more."
    ] * 3
    indices = pd.Index(["^A", "^B", "^C", "^D"])
    assert network_with(2, {}, fitted=indices).notes[0].startswith("^A, ^B, ^C and 1 more look")


def test_the_level_is_five_percent_and_bounded():
    series = series_of(noise(60, 2))
    assert market_network(series).level == 0.05
    with pytest.raises(KnockonError, match=r"from 0\.001 to 0\.5, not '0\.6'"):
        market_network(series, level=0.6)
