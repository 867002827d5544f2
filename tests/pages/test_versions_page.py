"""The versions of a dataset on /data, used as a browser would use them."""

import pytest

from netcore.store import catalogue, versions
from tests.pages.importing import Opened
from tests.replies import actions
from tests.web import Client


@pytest.fixture
def hashes(knockon, tmp_path):
    """Alpha's claim is first stored as 3,650, and then corrected to 36.5."""
    found = []
    for amount, flags in ((3650, []), (36.5, ["--replace"])):
        path = tmp_path / "links.csv"
        path.write_text(f"period,lender,borrower,amount\n2026Q3,Alpha,Beta,{amount}\n")
        assert knockon("import", path, "--name", "mine", *flags).exit_code == 0
        found.append(versions.history("mine")[0].version[:10])
    return found


def claim():
    return catalogue.load_named("mine").exposures["amount"].item()


def test_an_earlier_version_opens_and_is_compared_with_the_latest(client, hashes):
    page = Opened(client, data="mine", tab="versions")
    assert [row["c0"] for row in page.rows("versions")] == hashes[::-1]
    assert page.link("Open it") == f"/?data=mine@{hashes[0]}"
    page.press("Compare with the latest")
    assert f"From version {hashes[0]} of mine to {hashes[1]}, 2026Q3 was changed" in page.words
    (row,) = page.rows("claims")
    assert all(cell in row.values() for cell in ("Alpha", "Beta", 3650, 36.5))
    assert f"since_version={hashes[0]}" in page.link("What it means for 2026Q3")


def test_the_reader_of_an_earlier_version_can_open_the_latest(client, hashes):
    page = Opened(client, data=f"mine@{hashes[0]}", tab="versions", row="0")
    assert page.link("Open it") == f"/?data=mine@{hashes[1]}"
    page.press("Compare versions")
    assert f"data=mine@{hashes[1]}" in page.link("What it means for 2026Q3")


def test_the_versions_are_those_of_the_dataset_in_the_picker(client, hashes):
    page = Opened(client, data="mine", item="imf-2007", tab="versions")
    assert "mine has 2 versions" in page.words


def test_restoring_makes_a_version_and_moves_the_page_to_it(client, hashes):
    page = Opened(client, data="mine", tab="versions")
    page.press("Restore it")
    assert claim() == 3650
    assert [row["c0"] for row in page.rows("versions")] == [hashes[0], hashes[1], hashes[0]]
    assert page.reply["state"]["version"] == hashes[0]
    assert "restore" not in actions(page.reply)


def test_purging_asks_first_and_no_other_answer_will_do(client, hashes):
    page = Opened(client, data="mine", tab="versions")
    for deleting in ("", "mine"):
        client.ask("/data", {"name": "purge"}, **page.reply["state"], deleting=deleting)
    page.press("Purge earlier versions…")
    assert "cannot be undone" in page.words
    client.ask("/data", {"name": "delete"}, **page.reply["state"])
    assert len(versions.history("mine")) == 2
    page.press("Yes, purge them")
    assert [row["c0"] for row in page.rows("versions")] == hashes[1:]
    assert claim() == 36.5


def test_a_viewer_sees_versions_but_not_who_made_them_and_changes_nothing(make_server, hashes):
    versions_before = versions.history("mine")
    viewer = Client(make_server(public="on"))
    page = Opened(viewer, data="mine", tab="versions")
    assert all(set(row) == {"key", "c0", "c1", "c2"} for row in page.rows("versions"))
    query = {"data": "mine", "tab": "versions", "_page": "/data", "_table": "versions"}
    file = viewer.http.get("/download/table", query_string=query | {"_format": "csv"})
    assert "version,time,action" in file.text
    assert not actions(page.reply) and "Purge" not in page.words
    state = page.reply["state"] | {"deleting": "earlier versions of mine"}
    for action in ({"name": "restore", "version": hashes[0]}, {"name": "purge"}):
        assert viewer.post("/data", state, action).status_code == 403
    assert versions.history("mine") == versions_before


def test_a_bundled_dataset_offers_no_change(client):
    page = Opened(client, tab="versions")
    assert "cannot be changed" in page.words and not actions(page.reply)
