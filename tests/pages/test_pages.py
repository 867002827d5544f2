"""Every tab of every page, drawn by the server, and what a URL may hold."""

import io
from importlib import import_module

import openpyxl
import pandas as pd
import pytest

import netcore
from benchmarks.networks import random_banks
from benchmarks.processes import walk
from components.page import PAGES
from netcore.io.folder import dataset_files
from netcore.store import log, writing
from tests.bis import stand_in
from tests.odd_data import ODD
from tests.replies import actions, words
from tests.tiers import slow

FAULT = "Something went wrong"
LIBRARIES = {"dash_html_components": "dash.html", "dash_core_components": "dash.dcc"}


def check_components(reply):
    """The real classes refuse a property that they do not have."""
    for node in walk(reply["tree"]):
        library = import_module(LIBRARIES.get(node["namespace"], node["namespace"]))
        getattr(library, node["type"])(**node["props"])


@pytest.mark.parametrize(
    "data",
    ["imf-2007", "boe-1985-2009", "chile-2010", "synthetic-groups", slow("synthetic-banks"), *ODD],
)
def test_every_tab_draws_and_every_table_downloads(client, data):
    if data in ODD:
        writing.save(data, dataset_files(ODD[data]))
    for path, page in PAGES.items():
        for tab in page.tabs if data == "imf-2007" or path not in ("/markets", "/crises") else ():
            state = {"data": data, "tab": tab, "draws": 5, "searches": 3, "window": 1200}
            reply = client.settled(path, **state)
            assert FAULT not in words(reply) and "has stopped" not in words(reply), (path, tab)
            check_components(reply)
            assert " nan" not in words(reply), (path, tab)
            grids = [
                node["props"]["id"]["grid"]
                for node in walk(reply["tree"])
                if node["type"] == "AgGrid" and "typing" not in node["props"]["id"]
            ]
            for name in grids if data in ("imf-2007", "gappy") else ():
                for suffix in ("csv", "xlsx"):
                    file = client.http.get(
                        "/download/table",
                        query_string=state | {"_page": path, "_table": name, "_format": suffix},
                    )
                    assert file.status_code == 200, (path, tab, name)


def test_junk_in_any_parameter_gives_a_notice_or_a_message(client):
    for path, page in PAGES.items():
        for parameter in page.view({}).parameters.values():
            reply = client.ask(path, **{parameter.name: "-1e999<"})
            assert FAULT not in words(reply), (path, parameter.name)
    text = words(client.ask("/cascade", trigger="XX", period="1900Q1", **{"lambda": "2"}))
    for notice in ("Unknown id 'XX'", "Unknown period '1900Q1'", "from 0 to 1, not '2'"):
        assert notice in text


def test_the_page_the_download_and_the_command_agree(client, knockon_table):
    assert (
        "Italy's failure brings down 7 more systems in 3 rounds, with 19.3% of all capital (24.6% "
        "with the trigger's own)." in words(client.ask("/cascade", trigger="IT"))
    )
    file = client.http.get("/download/table?_page=/cascade&_table=hazard&rho=0.35&hedged=0.1")
    ours = pd.read_csv(io.BytesIO(file.data)).set_index("id").sort_index().drop(columns="name")
    pd.testing.assert_frame_equal(
        ours, knockon_table("cascade", "imf-2007", "--rho", 0.35, "--hedged", 0.1).set_index("id")
    )
    assert "assumed hedges" in ours["basis"].iloc[0]


def test_a_link_says_if_its_data_has_changed(client):
    writing.save("mine", dataset_files(ODD["pair"]))
    state = client.ask("/cascade", data="mine")["state"]
    assert "has changed" not in words(client.ask("/cascade", **state))
    writing.save(
        "mine",
        dataset_files(ODD["pair"].changed(exposures=ODD["pair"].exposures.assign(amount=1))),
        replace=True,
    )
    assert "has changed" in words(client.ask("/cascade", **state))


def test_a_job_can_be_cancelled_and_run_again(client):
    state = {"tab": "uncertainty", "draws": 301, "seed": 77}
    job = actions(client.ask("/policy", **state))["cancel"]
    stopped = client.ask("/policy", job, **state)
    assert "You cancelled" in words(stopped)
    client.ask("/policy", actions(stopped)["rerun"], **state)
    assert "least certain" in words(client.settled("/policy", **state))


def test_a_change_of_level_does_not_fit_again(client, monkeypatch):
    before = words(client.settled("/markets"))
    monkeypatch.setattr("netcore.markets.fit.prepared", None)
    after = words(client.ask("/markets", level=0.5))
    assert FAULT not in after and after != before


def test_an_upload_is_mapped_swapped_stored_renamed_and_deleted(client):
    state = {
        "tab": "import",
        "upload": client.upload("../../x.csv", b"n,p,q,r\n1,A,B,5\n").json["batch"],
    }
    assert "needs columns for lender" in words(client.ask("/data", **state))
    state |= {
        "column_lender": "p",
        "column_borrower": "q",
        "column_amount": "r",
        "swap": "on",
        "name": "mine",
    }
    assert "B is owed 5 by A" in words(client.ask("/data", **state))
    assert client.ask("/data", {"name": "store"}, **state)["state"]["data"] == "mine"
    client.ask("/data", {"name": "rename"}, tab="all", item="mine", new_name="ours")
    assert "not confirmed" in words(client.ask("/data", {"name": "delete"}, tab="all", item="ours"))
    assert netcore.load("ours").exposures["lender"].tolist() == ["B"]
    client.ask("/data", {"name": "delete"}, tab="all", item="ours", deleting="ours")
    assert log.changes()[["who", "action"]].iloc[0].tolist() == ["local user", "deleted"]


@pytest.mark.parametrize(
    ("status", "expected"), [(200, "Germany is owed USD 1,234"), (404, "has no data")]
)
def test_only_the_button_fetches(client, monkeypatch, status, expected):
    with stand_in(status) as (address, asked):
        monkeypatch.setenv("KNOCKON_BIS_URL", address)
        client.ask("/data", tab="fetch")
        assert not asked
        state = client.ask("/data", {"name": "fetch"}, tab="fetch", start=2023, end=2023)["state"]
        assert expected in words(client.settled("/data", **state))
        client.settled("/data", **state)
        assert len(asked) == 2


def test_the_briefing_workbook_records_its_settings(client):
    book = openpyxl.load_workbook(
        io.BytesIO(client.http.get("/download/briefing?_format=xlsx&rho=0.35").data)
    )
    about = dict(book["About"].iter_rows(values_only=True))
    assert (about["Funding shortfall ρ"], about["Content hash"]) == (
        "0.35",
        netcore.load("imf-2007").content_hash,
    )


def test_an_upload_extends_the_dataset_in_view(client):
    writing.save("mine", dataset_files(ODD["gappy"]))
    batch = client.upload("next.csv", b"lender,borrower,amount\nA,B,5\n").json["batch"]
    client.ask(
        "/data",
        {"name": "store"},
        data="mine",
        tab="import",
        upload=batch,
        mode="extend",
        as_of="Q1 2025",
    )
    assert netcore.load("mine").periods[-2:] == ("2024Q4", "2025Q1")


def test_a_large_network_never_sends_a_table_of_all_pairs(client):
    network = random_banks(500, 0.02)
    writing.save(
        "large", dataset_files(netcore.Dataset(network.links(), network.nodes.reset_index()))
    )
    for path, tab in (
        ("/network", "matrix"),
        ("/cascade", "impairment"),
        ("/structure", "shape"),
        ("/structure", "core"),
    ):
        reply = client.settled(path, data="large", tab=tab)
        assert FAULT not in words(reply) and len(str(reply)) < len(network) ** 2


def test_a_loss_on_an_estimated_claim_says_so(client):
    assert "what it is owed by Italy" in words(client.ask("/cascade", trigger="IT", node="FR"))
    assert "Estimated" not in words(client.ask("/cascade", trigger="IT", node="BE"))
