"""Places in a picture, worked on paper."""

import numpy as np
import pytest
from scipy import sparse
from scipy.spatial.distance import pdist, squareform

from netcore import layouts


def two_cliques():
    """Nodes 0, 2, 4 and 6 all lend to each other, and so do 1, 3, 5 and 7."""
    same_parity = np.add.outer(range(8), range(8)) % 2 == 0
    return sparse.csr_array(same_parity - np.eye(8))


def test_points_go_clockwise_round_a_circle():
    corners = np.array([(1, -1), (1, 1), (-1, 1), (-1, -1)])
    assert layouts.ellipse(4, np.array([10, 10])) == pytest.approx(corners * 50**0.5)
    assert layouts.ellipse(1, np.array([10, 10])).tolist() == [[0, 0]]


def test_points_on_a_flat_ellipse_are_evenly_spaced():
    places = layouts.ellipse(8, np.array([100, 0]))
    assert places[:, 0] == pytest.approx([25, 75, 75, 25, -25, -75, -75, -25])


@pytest.mark.parametrize(
    ("count", "inner", "rings"),
    [
        (10, 0, {42: 3, 100: 7}),
        (28, 5, {42: 5, 100: 23}),  # the last 4 join the 19
        (32, 5, {42: 5, 71: 19, 100: 8}),
        (4, 4, {100: 4}),
        (1, 0, {0: 1}),
    ],
)
def test_the_most_important_stand_in_the_inner_rings(count, inner, rings):
    places = layouts.concentric(np.arange(count), (200, 200), inner)
    radii = np.linalg.norm(places[::-1] - 100, axis=1)
    assert radii == pytest.approx(np.repeat(list(rings), list(rings.values())), abs=0.01)


def test_each_group_is_a_sunflower_in_its_own_cell():
    places = layouts.clusters(list("aabcde"), np.array([1, 9, 1, 1, 1, 1]), (300, 200))
    centres = np.array([(50, 50), (150, 50), (250, 50), (50, 150), (150, 150)])
    assert places[1:] == pytest.approx(centres + np.array([43 * 0.15**0.5, 0]))
    second = complex(*(places[0] - 50))
    assert abs(second) == pytest.approx(43 * 0.65**0.5)
    assert np.angle(second, deg=True) == pytest.approx(137.508, abs=0.001)  # the golden angle


def test_linked_nodes_gather_and_the_picture_is_filled():
    places = layouts.force(two_cliques(), (3000, 1000))
    assert "".join(map(str, np.argsort(places[:, 0]) % 2)) in ("00001111", "11110000")
    assert places.min(axis=0) == pytest.approx([0, 0], abs=40)
    assert places.max(axis=0) == pytest.approx([3000, 1000], abs=40)
    assert pdist(places).min() > 87


def test_linked_nodes_are_neighbours_on_the_ring():
    places = layouts.ring(two_cliques(), (400, 400))
    assert np.linalg.norm(places - 200, axis=1) == pytest.approx(200, abs=0.01)
    neighbours = np.argwhere(np.triu(squareform(pdist(places) < 160)))
    assert len(neighbours) == 8
    assert (neighbours.sum(axis=1) % 2).sum() == 2  # the cliques meet in two places


def test_overlapping_discs_part_until_they_touch():
    places = layouts.apart(np.array([(45, 50), (55, 50)]), np.array([10, 20]), (100, 100))
    assert places == pytest.approx(np.array([(35, 50), (65, 50)]), abs=0.25)


def test_discs_stay_inside_the_margin():
    crowded = np.array([(25, 50), (35, 50)])
    places = layouts.apart(crowded, np.array([40, 40]), (60, 100), margin=0.25)
    assert (places >= 10).all() and (places <= (50, 90)).all()
    assert places[:, 0].tolist() == [10, 50]


def test_a_ring_begins_at_the_top_and_a_small_network_has_one_node_in_the_middle():
    places = layouts.concentric(np.array([4, 3, 2, 1]), (200, 200), inner=4)
    assert np.sign(places - 100).tolist() == [[1, -1], [1, 1], [-1, 1], [-1, -1]]
    pair = layouts.concentric(np.array([2, 1]), (200, 200))
    assert pair[0].tolist() == [100, 100]


def test_a_merged_ring_leaves_no_gap():
    outer = layouts.concentric(-np.arange(28), (200, 200), inner=5)[5:]
    assert outer.mean(axis=0) == pytest.approx([100, 100], abs=0.01)


def test_nodes_stand_closer_in_a_small_picture():
    # Each of 8 nodes has a square of side 70.7, and keeps 0.42 of that clear on every side.
    places = layouts.force(two_cliques(), (200, 200))
    assert pdist(places).min() == pytest.approx(59.4, abs=0.5)
