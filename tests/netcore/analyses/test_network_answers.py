"""What the analyses of /network say, on cases worked on paper."""

import numpy as np
import pytest
from scipy import sparse

from netcore import KnockonError
from netcore.analyses.network.claims import CLAIMS
from netcore.analyses.network.matrix import MATRIX
from netcore.analyses.network.picture import LINKS, PICTURE
from netcore.analyses.network.strongest import busiest, showing, strongest
from netcore.analyses.question import Question
from tests.netcore.analyses.paper_networks import FOUR, ask, dataset, star


class Forgiving(Question):
    """Goes on after a value that cannot be used, as a page does."""

    def reject(self, error, instead=""):
        self.notice = str(error)


def in_countries(how_many):
    return star(14, country=[f"X{chr(65 + node % how_many)}" for node in range(14)])


@pytest.mark.parametrize(
    ("data", "sentence"),
    [
        (FOUR, "4 banks hold 4 claims on each other. The largest is of Birch on Alder: EUR 10 m."),
        (
            dataset({"AB": 2, "BA": 2, "AC": 1}, dict.fromkeys("ABC", 1)),
            "3 banks hold 3 claims on each other. The 2 largest are each of 2.",
        ),
        (dataset({}, {"A": 1, "B": 1}), "There are 2 banks, and no claims between them."),
        (dataset({}, {"A": 1}), "There is 1 bank, and so no claim on another."),
    ],
)
def test_every_tab_leads_with_the_largest_claim(data, sentence):
    assert {ask(analysis, data).sentence for analysis in (CLAIMS, MATRIX, PICTURE)} == {sentence}


def test_the_list_shows_names_and_its_file_holds_ids():
    table = ask(CLAIMS, FOUR).tables["links"]
    assert table.rows["lender"].tolist() == ["Birch", "Alder", "Date", "Cedar"]
    assert table.in_full().iloc[1].tolist() == ["A", "C", 8, False, 160]
    assert table.note == "Unit: EUR m."


def test_a_claim_is_a_share_only_of_capital_above_zero():
    data = dataset({"AD": 3, "BD": 2, "CD": 1}, {"A": 0, "B": np.nan, "C": 0.5, "D": 1})
    shares = ask(CLAIMS, data).tables["links"].rows["capital_pct"]
    np.testing.assert_array_equal(shares, [np.nan, np.nan, 200])


def test_a_long_list_is_cut_and_its_file_is_not():
    table = ask(CLAIMS, star(1002)).tables["links"]
    assert (len(table.rows), len(table.in_full())) == (1000, 1001)
    assert table.note.startswith("The largest 1,000 of 1,001; the download has all.")


def test_the_matrix_has_lenders_in_rows_and_the_busiest_first():
    picture = ask(MATRIX, FOUR).pictures["matrix"]
    assert picture.rows.index.tolist() == ["Alder", "Birch", "Cedar", "Date"]
    np.testing.assert_array_equal(picture.rows.loc["Birch"], [10, np.nan, np.nan, np.nan])
    assert (picture.axis, picture.note) == ("EUR m", "")
    large = ask(MATRIX, star(33)).pictures["matrix"]
    assert (large.axis, large.note) == ("Amount", "The 32 largest of 33 nodes.")
    assert large.rows.loc["Bank 000", "Bank 032"] == 32


@pytest.mark.parametrize(
    ("estimated", "marks"), [((), []), (("AB",), [["", "e"], ["", ""]]), (("AB", "BA"), [])]
)
def test_the_matrix_marks_estimates_where_only_some_are(estimated, marks):
    answer = ask(MATRIX, dataset({"AB": 0.5, "BA": 2}, {"A": 1, "B": 1}, estimated=estimated))
    assert answer.detail == marks
    assert answer.pictures["matrix"].rows.loc["A", "B"] == 0.5
    assert ("An e marks" in answer.pictures["matrix"].note) == bool(marks)


def test_the_busiest_node_is_profiled_until_one_is_sought():
    profile = ask(PICTURE, FOUR).detail.profile
    assert (profile.id, profile.name, profile.note) == ("A", "Alder", "Unit: EUR m.")
    assert profile.totals == [
        ("Lending", "EUR 8 m"),
        ("Borrowing", "EUR 14 m"),
        ("Capital", "EUR 5 m"),
    ]
    assert profile.claims.rows == [("Cedar", "EUR 8 m", "160%")]
    assert profile.debts.rows == [("Birch", "EUR 10 m", "200%"), ("Cedar", "EUR 4 m", "80%")]
    assert ask(PICTURE, FOUR, node="date").detail.profile.debts.rows == [("None", "", "")]
    assert len(ask(PICTURE, star(8)).detail.profile.claims.rows) == 5


def test_a_profile_marks_estimates_and_takes_no_share_of_nothing():
    data = dataset({"AB": 2}, {"A": 0, "B": 0.5}, estimated=("AB",))
    lender = ask(PICTURE, data, node="A").detail.profile
    assert (lender.claims.rows, lender.note) == ([("B", "2 e", "–")], "An e marks an estimate.")
    assert ask(PICTURE, data, node="B").detail.profile.debts.rows == [("A", "2 e", "400%")]


def test_the_links_of_the_node_sought_come_first():
    answer = ask(PICTURE, FOUR, node="C", links=3, size="capital")
    assert answer.detail.own_links.amounts.tolist() == [8, 4]
    assert answer.detail.links.amounts.tolist() == [10]
    assert answer.detail.sizes.tolist() == [5, 6, 5, 5]
    note = "Showing 3 of 4 links, 78.6% of the value. Area: capital."
    assert answer.pictures["network"].note == note
    assert len(ask(PICTURE, star(20), node="000").detail.own_links.amounts) == 16


def test_a_large_network_is_cut_to_the_ends_of_its_strongest_links():
    answer = ask(PICTURE, star(70))
    assert answer.detail.nodes.index.astype(int).tolist() == [0, *range(11, 70)]
    assert "Of 70 nodes, the 60 with the strongest links." in answer.pictures["network"].note
    assert len(ask(PICTURE, star(70), node="069").detail.nodes) == 60


def test_room_is_made_for_a_small_node_and_its_eight_main_counterparties():
    large = {("L00", f"L{node:02}"): 1000 + node for node in range(1, 70)}
    lent = {("small", f"S{node}"): node for node in range(1, 6)}
    borrowed = {(f"S{node}", "small"): node for node in range(6, 11)}
    claims = large | lent | borrowed
    data = dataset(claims, {node: 1 for pair in claims for node in pair})
    ids = ask(PICTURE, data, node="small").detail.nodes.index
    assert len(ids) == 60
    assert {node for node in ids if node[0] != "L"} == {"small", *(f"S{n}" for n in range(3, 11))}


@pytest.mark.parametrize(
    ("data", "asked", "layout"),
    [
        (star(26), "auto", "ring"),
        (star(27), "auto", "force"),
        (FOUR, "concentric", "concentric"),
        (in_countries(2), "groups", "groups"),
        (in_countries(12), "groups", "groups"),
    ],
)
def test_the_layout(data, asked, layout):
    assert ask(PICTURE, data, layout=asked).detail.layout == layout


@pytest.mark.parametrize("countries", [1, 13])
def test_the_layout_by_country_needs_a_few_countries(countries):
    question = Forgiving({"layout": "groups"}, {"data": in_countries(countries)})
    assert question.answer(PICTURE).detail.layout == "force"
    assert "from 2 to 12 countries" in question.notice


@pytest.mark.parametrize(
    ("countries", "by_country"), [(1, False), (2, True), (8, True), (9, False)]
)
def test_a_few_countries_colour_the_nodes_and_else_borrowing_does(countries, by_country):
    colouring = ask(PICTURE, in_countries(countries)).detail.colouring
    if by_country:
        assert colouring[:2] == ["XA", "XB"]
    else:
        assert colouring.values.tolist() == list(range(14))


def test_other_colourings():
    def colouring(data, by):
        return ask(PICTURE, data, colour=by).detail.colouring

    assert colouring(in_countries(1), "country") == ["XA"] * 14
    assert colouring(FOUR, "capital").values.tolist() == [5, 6, 5, 5]
    hub = dataset(dict.fromkeys(("AB", "BA", "AC", "CA"), 1), dict.fromkeys("ABC", 1))
    assert colouring(hub, "core") == ["Core", "Periphery", "Periphery"]
    apart = dataset({"AB": 1, "CD": 1}, dict.fromkeys("ABCD", 1))
    first, second, third, _ = colouring(apart, "community")
    assert first == second != third
    assert first.startswith("Community ")


def test_a_figure_that_the_data_lack_gives_way_to_the_usual_one():
    with pytest.raises(KnockonError, match="is undefined"):
        ask(PICTURE, FOUR, size="rwa")
    answer = Forgiving({"size": "rwa", "colour": "rwa"}, {"data": FOUR}).answer(PICTURE)
    assert answer.detail.sizes.tolist() == [8, 10, 4, 6]
    assert answer.detail.colouring.values.tolist() == [14, 6, 8, 0]
    assert answer.pictures["network"].note.endswith("Area: lending.")


def test_the_released_range_of_links():
    assert (LINKS.default, LINKS.low, LINKS.high, LINKS.step) == (60, 0, 500, 5)
    none = ask(PICTURE, FOUR, links=0).pictures["network"]
    assert none.note.startswith("Showing 0 of 4 links, 0% of the value.")


def test_a_negative_link_is_as_strong_as_its_size():
    weights = sparse.csr_array([[0, 1, 0], [0, 0, -4], [3, 0, 0]])
    links = strongest(weights, 2)
    assert links.amounts.tolist() == [-4, 3]
    assert showing(links, weights) == "Showing 2 of 3 links, 87.5% of the value."
    assert busiest(weights, 2).tolist() == [2, 1]
    assert showing(links, sparse.csr_array((3, 3))) == "There are no links."
