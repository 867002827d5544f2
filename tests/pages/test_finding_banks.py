"""The search box, and the links from tables, on names as registers write them."""

import pandas as pd
import pytest

from benchmarks.processes import walk
from netcore import Dataset
from netcore.analyses import costs
from netcore.analyses.directory import find, ids_by_name
from netcore.analyses.question import Question
from netcore.store import writing
from tests.web import Client

NOW = {"1": "Société Générale S.A.", "2": "Bank Łódź", "3": "中国银行", "4": "Twin", "5": "Twin"}
BEFORE = NOW | {"2": "Old Savings", "6": "Generali Bank"}
NAMED = Dataset(
    pd.DataFrame(
        [("2024", "6", "1", 5.0), ("2025", "2", "1", 9.0), ("2025", "5", "1", 3.0)],
        columns=["period", "lender", "borrower", "amount"],
    ),
    pd.DataFrame(
        [("2024", *bank, 4.0) for bank in BEFORE.items()]
        + [("2025", *bank, 4.0) for bank in NOW.items()],
        columns=["period", "id", "name", "capital"],
    ),
    name="named",
)
QUESTION = Question({}, {"data": NAMED})


@pytest.mark.parametrize(
    ("words", "ids"),
    [
        ("SOCIETE generale sa", "1"),
        ("lodz bank", "2"),
        ("银行", "3"),
        ("twin", "45"),
        ("old sav", "2"),
        ("3", "3"),
        ("general", "61"),
        ("bank", "26"),
        ("nobody", ""),
        (" (.* ", ""),
    ],
)
def test_a_bank_is_found_however_its_name_is_typed(words, ids):
    assert [bank.id for bank in find(QUESTION, words).banks] == list(ids)


def test_a_bank_that_has_left_says_so_and_a_shared_name_leads_nowhere():
    assert find(QUESTION, "generali").banks[0].note == "Not in 2025"
    ids = ids_by_name(QUESTION)
    assert (ids["Generali Bank"], ids["Twin (5)"], ids.get("Twin")) == ("6", "5", None)


def test_a_long_list_is_cut_and_says_so():
    found = find(Question({"data": "synthetic-banks"}), "a")
    assert len(found.banks) == 8 and found.says.startswith("The first 8 of ")


def test_only_those_who_are_signed_in_can_search(make_server):
    writing.save_dataset(NAMED)
    client = Client(make_server(token="open-sesame"))

    def search(words):
        asked = {"words": words, "state": {"data": "named"}}
        return client.http.post("/find", json=asked, headers=client.csrf)

    assert search("lodz").status_code == 401
    client.sign_in("open-sesame")
    assert search("lodz").json["banks"][0]["name"] == "Bank Łódź"
    assert search(1).status_code == 400


def test_a_name_in_a_table_leads_to_its_id(client):
    writing.save_dataset(NAMED)
    tree = client.ask("/network", data="named", tab="links")["tree"]
    rows = next(node for node in walk(tree) if node["type"] == "AgGrid")["props"]["rowData"]
    assert [row["c0_banks"][0][1] for row in rows] == ["2", "5"]
    tree = client.ask("/network", data="named", node="2")["tree"]
    links = [node["props"]["href"] for node in walk(tree) if "data-bank" in node["props"]]
    assert "/bank?data=named&period=2025&bank=1" in links


def test_the_search_does_not_wait_for_short_names(client, monkeypatch):
    writing.save_dataset(NAMED)
    monkeypatch.setattr(costs, "QUICK_SECONDS", 0)
    request = {"words": "societe", "state": {"data": "named"}}
    reply = client.http.post("/find", json=request, headers=client.csrf)
    assert [bank["id"] for bank in reply.json["banks"]] == ["1"]
