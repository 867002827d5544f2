import numpy as np
import pytest
from scipy import sparse

from components import network_view as network
from netcore.analyses.network.strongest import busiest, showing, strongest
from netcore.parameters import Text

CLAIMS = sparse.csr_array([[0, 10, -30], [0, 0, 60], [0, 0, 0]])


def data(elements, name):
    return [element["data"][name] for element in elements]


def test_the_strongest_links_are_shown_with_their_share():
    links = strongest(CLAIMS, 2)
    assert (links.sources.tolist(), links.amounts.tolist()) == ([1, 0], [60, -30])
    assert showing(links, CLAIMS) == "Showing 2 of 3 links, 90% of the value."
    assert showing(links, sparse.csr_array((3, 3))) == "There are no links."
    assert len(strongest(sparse.csr_array(np.ones((30, 30))), 900).amounts) == 500
    assert busiest(CLAIMS, 2).tolist() == [2, 1]  # 90 and 70, against 40


def test_area_follows_the_value_down_to_a_size_that_can_be_clicked():
    sizes = network.diameters([100, -25, 1, np.nan, np.inf], largest=40)
    assert sizes.tolist() == [40, 20, 12, 12, 12]
    assert network.diameters([0], largest=10).tolist() == [3]
    assert network.diameters([0.25], largest=10).tolist() == [10]
    assert [network.diameters(np.ones(n))[0] for n in (30, 31, 70, 71)] == [42, 30, 30, 24]


def test_width_follows_the_amount():
    links = strongest(CLAIMS, 3)
    edges = network.edges("ABC", links)
    assert data(edges, "width") == [5, 2.8, 1.3]
    assert network.edges("ABC", strongest(CLAIMS / 1000, 3)) == edges
    assert (data(edges, "source"), data(edges, "target")) == (
        ["nB", "nA", "nA"],
        ["nC", "nC", "nB"],
    )
    assert data(network.edges("ABC", links, widest=6.6, largest=120), "width") == [3.6, 2.1, 1.1]


def test_a_node_carries_its_place_and_its_look():
    places = np.array([(10.4, 20.6)])
    (node,) = network.nodes(
        ["A"], places, np.array([12.34]), ["x" * 23 + "\n" + "y" * 22], ring=[8]
    )
    assert node["position"] == {"x": 10, "y": 21}
    expected = {"id": "nA", "key": "A", "size": 12.3, "ring": 8, "halo": 10}
    assert expected.items() <= node["data"].items()
    assert node["data"]["label"] == "x" * 23 + "\n" + "y" * 22
    assert network.nodes([], places[:0], np.array([]), []) == []


@pytest.mark.parametrize(("first", "ranks"), [(None, [1, 0]), ([1, 0], [0, 1])])
def test_the_larger_or_the_first_is_labelled_first(first, ranks):
    places = np.array([(0, 0), (30, 0)])
    nodes = network.nodes("AB", places, np.array([10, 12]), ["Small", "Large"], first)
    assert (data(nodes, "rank"), data(nodes, "needed")) == (ranks, [bool(first), False])


def test_the_picture_is_fitted_again_only_when_nodes_move():
    def graph(x, colour="red", **options):
        nodes = network.nodes("A", np.array([(x, 0)]), np.ones(1), ["A"], colour=[colour])
        return network.network_view("map", nodes, "A map", **options).children

    assert graph(1).layout == graph(1, "blue").layout != graph(2).layout
    framed = graph(1, frame=(80, 60), sets=Text("node", "Node"))
    assert framed.layout == graph(2, frame=(80, 60)).layout
    assert [tuple(node["position"].values()) for node in framed.elements[1:]] == [(0, 0), (80, 60)]
    assert framed.id == {"network": "map", "sets": "node"}


def test_the_stylesheet_keeps_labels_legible_and_links_centred():
    graph = network.network_view("map", [], "A map").children
    styles = {rule["selector"]: rule["style"] for rule in graph.stylesheet}
    assert styles["node"]["font-size"] == 12
    assert styles["node"]["text-margin-y"] == 3
    assert styles["edge"]["haystack-radius"] == 0  # or a link would miss its nodes' centres
    assert (graph.minZoom, graph.maxZoom) == (0.3, 3)
