"""Large uploads are checked and stored, and large files are written, in jobs."""

import io
import zipfile

import pandas as pd
import pytest

from netcore.analyses import costs
from netcore.analyses.data.importing import INTERRUPTED
from netcore.paths import home_folder
from netcore.store import catalogue, versions, writing
from tests.pages.importing import Opened, Preview
from tests.replies import words

LINKS = "period,lender,borrower,amount\n{0},Alpha,Beta,{1}\n{0},Beta,Gamma,20\n{0},Gamma,Alpha,30\n"
POLLING = {"Prefer": "respond-async"}


def read_sheet(file):
    return pd.read_excel(file, engine="calamine")


@pytest.fixture
def all_is_large(monkeypatch):
    return lambda: monkeypatch.setattr(costs, "QUICK_SECONDS", 0)


@pytest.fixture
def quarter(tmp_path):
    def written(period, amount=10):
        (tmp_path / "links.csv").write_text(LINKS.format(period, amount), encoding="utf-8")
        return tmp_path / "links.csv"

    return written


def test_an_import_is_stored_by_a_job_and_the_page_then_says_so(client, all_is_large, quarter):
    all_is_large()
    page = Preview(client, quarter("2026Q1"), name="mine")
    begun = client.ask("/data", {"name": "store"}, **page.reply["state"])
    assert begun["waiting"] and "mine" not in catalogue.names()
    done = Opened(client, **begun["state"])
    assert "Stored 3 exposures in 1 period as mine." in done.words
    assert done.reply["state"]["data"] == "mine"
    assert not {"storing", "upload"} & set(done.reply["state"])
    assert not list((home_folder() / "uploads").iterdir())


def test_no_address_can_store_an_upload(client, all_is_large, quarter):
    page = Preview(client, quarter("2026Q1"), name="mine")
    all_is_large()
    state = page.reply["state"]
    reply = client.settled("/data", **state, storing=f"{state['upload']}-0")
    assert INTERRUPTED in words(reply) and "Yes, store it" in words(reply)
    assert "mine" not in catalogue.names()


def test_an_update_is_rehearsed_again_once_the_stored_figures_change(
    client, all_is_large, quarter, knockon
):
    knockon("import", quarter("2026Q1"), "--name", "mine")
    all_is_large()
    page = Opened(client, tab="update", data="mine")
    page.drop(quarter("2026Q2", 11))
    assert "adds 2026Q2 to mine" in page.words
    assert knockon("import", quarter("2026Q2", 12), "--name", "mine", "--update").exit_code == 0
    page.set()
    assert "corrects 1 claim in 2026Q2" in page.words
    before = versions.history("mine")[0].version[:10]
    page.press("Yes, store it")
    assert catalogue.load_named("mine").network().lending.tolist() == [11, 20, 30]
    assert page.link("See what the correction changed").endswith(f"since_version={before}")


@pytest.mark.parametrize(("suffix", "read"), [("csv", pd.read_csv), ("xlsx", read_sheet)])
def test_a_table_from_a_job_is_the_same_file(client, all_is_large, suffix, read):
    address = f"/download/table?_page=/network&tab=links&_table=links&_format={suffix}"
    at_once = client.http.get(address, headers=POLLING).data
    all_is_large()
    assert client.http.get(address, headers=POLLING).status_code == 202
    by_job = client.http.get(address).data
    pd.testing.assert_frame_equal(read(io.BytesIO(by_job)), read(io.BytesIO(at_once)))


def test_an_export_is_a_job_and_follows_a_change_of_title(client, all_is_large):
    all_is_large()
    address = "/download/dataset?data=mine&_format=zip"
    for title in ("First title", "Second title"):
        dataset = catalogue.load_named("imf-2007").changed(name="mine", title=title)
        writing.save_dataset(dataset, replace=True)
        assert client.http.get(address, headers=POLLING).status_code == 202
        archive = zipfile.ZipFile(io.BytesIO(client.http.get(address).data))
        assert title in archive.read("dataset.toml").decode()


def test_too_many_rows_for_a_sheet_are_refused_before_any_job(client, all_is_large, monkeypatch):
    all_is_large()
    monkeypatch.setattr("netcore.io.sheets.MOST_SHEET_ROWS", 100)
    for route in ("dataset?", "table?_page=/network&tab=links&_table=links&"):
        reply = client.http.get(f"/download/{route}_format=xlsx", headers=POLLING)
        assert reply.status_code == 400 and "too many for a sheet" in reply.text
