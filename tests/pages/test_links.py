"""A link, a download, a briefing and NAME@VERSION give the figures as they were."""

import io
import json
import shlex
from urllib.parse import parse_qs, urlsplit

import pandas as pd
import pytest

from benchmarks.processes import walk
from netcore.contagion.losses import Losses
from netcore.dataset import Dataset
from netcore.store import log, losses, versions, writing
from tests.replies import words

NEWER = "Newer data exist"


def store(owed, name="mine", unit="EUR m", scale=1):
    """If Beta fails, Alpha loses what it is `owed`, out of a capital of 100."""
    claims = {"lender": ["Alpha", "Beta"], "borrower": ["Beta", "Alpha"], "amount": [owed, 1]}
    exposures = pd.DataFrame(claims).assign(period="2026Q1")
    exposures["amount"] *= scale
    nodes = pd.DataFrame({"id": ["Alpha", "Beta"], "capital": 100.0 * scale})
    dataset = Dataset(exposures, nodes, name=name, unit=unit)
    writing.save_dataset(dataset, replace=True)
    return dataset.content_hash[:10]


@pytest.fixture
def old():
    version = store(37)
    store(62)
    return version


def latest():
    return versions.history("mine")[0].version[:10]


def links(reply):
    hrefs = [node["props"]["href"] for node in walk(reply["tree"]) if "href" in node["props"]]
    return [parse_qs(urlsplit(href).query) for href in hrefs]


def test_a_link_shows_its_own_figures_and_one_click_shows_the_latest(client):
    store(37)
    sent = client.ask("/cascade", data="mine", trigger="Beta")
    store(62)
    opened = client.ask("/cascade", **sent["state"])
    assert "37" in words(opened) and "62%" not in words(opened) and NEWER in words(opened)
    assert opened["state"] == sent["state"]
    (button,) = [n for n in walk(opened["tree"]) if n["props"].get("children") == "Show the latest"]
    now = client.ask("/cascade", **opened["state"] | json.loads(button["props"]["data-set"]))
    assert words(now) == words(client.ask("/cascade", data="mine", trigger="Beta")) != words(sent)
    assert now["state"]["version"] == latest() and NEWER not in words(now)


@pytest.mark.parametrize("path", ["/", "/network", "/markets", "/data"])
def test_she_stays_on_an_old_version_from_page_to_page(client, old, path):
    first = client.ask("/cascade", data="mine", version=old)
    assert {link["data"][0] for link in links(first)} == {f"mine@{old}"}
    second = client.settled(path, data=first["dataForLinks"])
    assert second["state"]["data"] == "mine" and second["dataForLinks"] == f"mine@{old}"
    assert "has changed" not in words(second)
    assert client.ask("/cascade", data="mine", version=latest())["dataForLinks"] == "mine"


def test_the_listing_and_a_change_of_her_own_lead_to_the_latest(client, old):
    listing = client.ask("/data", data="mine", version=old, tab="all")
    assert ["mine"] in [link["data"] for link in links(listing)]
    batch = client.upload("x.csv", b"lender,borrower,amount\nA,B,5\n").json["batch"]
    form = {"tab": "import", "upload": batch, "mode": "replace", "target": "mine"}
    stored = client.ask("/data", {"name": "store"}, data="mine", version=old, **form)
    assert len(versions.history("mine")) == 3
    assert stored["state"]["version"] == latest() and NEWER not in words(stored)


def test_she_can_open_one_earlier_version_from_another(client, old):
    second = latest()
    store(90)
    reply = client.ask("/data", data="mine", version=old, tab="versions")
    (link,) = [link for link in links(reply) if second in str(link)]
    assert client.ask("/cascade", **link)["state"]["version"] == second


def test_a_download_and_a_briefing_say_that_newer_data_exist(client, knockon, old, tmp_path):
    query = {"data": "mine", "version": old}
    table = client.http.get(
        "/download/table", query_string=query | {"_page": "/data", "_table": "coverage"}
    )
    assert ",38" in table.text and NEWER in table.text
    briefing = client.http.get("/download/briefing", query_string=query | {"_format": "xlsx"})
    sheet = pd.read_excel(io.BytesIO(briefing.data), "About", header=None, engine="openpyxl")
    about = sheet.iloc[:, 1].astype(str)
    assert about.str.startswith(NEWER).sum() == 1
    (repeat,) = about[about.str.startswith("knockon report")]
    assert repeat.startswith(f"knockon report mine@{old} ")
    again = knockon(*shlex.split(repeat)[1:-1], tmp_path / "again.html")
    assert NEWER in again.stderr
    by_link = client.http.get("/download/briefing", query_string=query).text
    assert (tmp_path / "again.html").read_text() == by_link and NEWER in by_link


def test_a_briefing_of_the_latest_names_its_version(knockon, old, tmp_path):
    assert NEWER not in knockon("report", "mine", "--output", tmp_path / "b.html").stderr
    assert f"knockon report mine@{latest()} " in (tmp_path / "b.html").read_text()


def test_losses_are_in_the_unit_of_the_version(knockon_table, knockon, tmp_path):
    old = store(37)
    store(62, unit="EUR bn", scale=0.001)
    losses.save("mine", Losses("adverse", {"Alpha": 0.02}, "amount"))
    assert knockon_table("losses", f"mine@{old}", "--show", "adverse")["loss"].tolist() == [20]
    run = knockon("cascade", f"mine@{old}", "--losses", "adverse", "--trigger", "Beta")
    assert run.exit_code == 0 and NEWER in run.stderr
    (tmp_path / "mild.csv").write_text("id,loss\nAlpha,5\n")
    knockon("losses", f"mine@{old}", "--save", tmp_path / "mild.csv")
    assert losses.load("mine", "mild").values == {"Alpha": 0.005}


def test_a_link_survives_renames_and_a_command_names_the_present_name(client, knockon, old):
    before = words(client.ask("/cascade", data="mine", version=old, trigger="Beta"))
    writing.rename("mine", "ours")
    writing.rename("ours", "theirs")
    for refused in (["cascade", "mine"], ["datasets", "mine"], ["datasets", "mine", "--purge"]):
        assert "Use 'theirs'" in knockon(*refused).stderr
    store(90)  # another dataset takes the name
    reply = client.ask("/cascade", data="mine", version=old, trigger="Beta")
    assert reply["state"]["data"] == "theirs" and "renamed to theirs" in words(reply)
    assert "37" in before and "37" in words(reply)
    briefing = client.http.get(f"/download/briefing?data=mine&version={old}").text
    assert "renamed to theirs" in briefing and f"report theirs@{old}" in briefing
    assert f"Use 'theirs@{old}'" in knockon("cascade", f"mine@{old}").stderr


def test_a_link_does_not_lead_to_a_stranger_that_took_the_new_name(old):
    writing.rename("mine", "ours")
    writing.delete("ours")
    store(5, "ours")
    assert log.later_names("mine") == [] and versions.follow("mine") == "mine"


def test_a_purged_version_gives_the_latest_on_a_page_and_is_refused_elsewhere(client, knockon, old):
    losses.save("mine", first := Losses("adverse", {"Alpha": 1}, "amount"))
    losses.save("mine", Losses("adverse", {"Alpha": 2}, "amount"))
    assert knockon("datasets", "mine", "--purge").exit_code == 1  # not confirmed
    purged = knockon("datasets", "mine", "--purge", "--yes").stderr
    assert "1 earlier version and 1 earlier set of losses" in purged
    reply = client.ask("/cascade", data="mine", version=old)
    assert "may have been purged" in words(reply) and "the latest figures" in words(reply)
    assert (reply["state"]["data"], reply["state"]["version"]) == ("mine", latest())
    assert client.http.get(f"/download/briefing?data=mine&version={old}").status_code == 400
    assert knockon("cascade", f"mine@{old}").exit_code == 2
    assert knockon("losses", "mine", "--show", f"adverse@{first.version[:8]}").exit_code == 2
    assert losses.load("mine", "adverse").values == {"Alpha": 2}


def test_a_pinned_scenario_keeps_its_version(client, old):
    state = {"data": "mine", "tab": "compare", "pin_data": "mine", "pin_version": old}
    assert f"Pinned: {NEWER}" in words(client.ask("/cascade", **state))


def test_versions_are_listed_compared_and_restored(knockon, knockon_table, old):
    second = latest()
    (period,) = knockon_table("datasets", "mine", "--compare", old).itertuples()
    assert (period.status, period.claims_before, period.claims_after) == ("changed", 38, 63)
    assert (period.claims_changed, period.capital_changed) == (1, 0)
    back = knockon_table("datasets", "mine", "--compare", second, old, "--table", "claims")
    assert back[["lender", "borrower", "change"]].to_numpy().tolist() == [["Alpha", "Beta", -25]]
    assert "Restored" in knockon("datasets", "mine", "--restore", old).stderr
    assert "already the latest" in knockon("datasets", "mine", "--restore", old).stderr
    listed = knockon_table("datasets", "mine", "--versions")
    assert list(listed) == ["version", "time", "who", "action"]
    assert listed["version"].tolist() == [old, second, old]
    assert listed["action"].tolist() == [f"restored {old}", "replaced", "imported"]


def test_a_comparison_tells_periods_capital_and_other_columns_apart(knockon, knockon_table):
    def save(periods, capital, rwa):
        claims = pd.DataFrame({"period": periods, "lender": "A", "borrower": "B", "amount": 5})
        nodes = {"period": ["Q2", "Q3"], "id": "A", "capital": [capital, 9], "rwa": [90, rwa]}
        dataset = Dataset(claims, pd.DataFrame(nodes), name="mine")
        writing.save_dataset(dataset, replace=True)
        return dataset.content_hash[:10]

    old = save(["Q1", "Q2", "Q3"], 9, 90)
    save(["Q2", "Q3", "Q4"], 7, 80)
    periods = knockon_table("datasets", "mine", "--compare", old).fillna({"also": ""})
    assert periods["status"].tolist() == ["removed", "changed", "changed", "added"]
    assert periods["also"].tolist() == ["", "", "rwa", ""]
    capital = knockon_table("datasets", "mine", "--compare", old, "--table", "capital")
    assert capital[["period", "id", "before", "after"]].to_numpy().tolist() == [["Q2", "A", 9, 7]]
    assert "Q4 was added; Q1 was removed" in knockon("datasets", "mine", "--compare", old).stderr


def test_a_change_of_unit_alone_changes_no_figure(knockon):
    old = store(37)
    store(37, unit="EUR bn", scale=0.001)
    said = knockon("datasets", "mine", "--compare", old).stderr
    assert "no figure differs" in said and "The unit was EUR m" in said
