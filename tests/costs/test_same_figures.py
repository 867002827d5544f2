"""What comes from a job is what the request itself would have worked out."""

import pickle

import pandas as pd
import pytest

from netcore.analyses import costs
from netcore.analyses.question import Question
from netcore.analyses.stress.causes import CAUSES
from netcore.progress import call, silent
from tests.costs import data

HERS = {"data": data.NAME, "losses": "adverse", "rho": 0.5}


@pytest.fixture(autouse=True)
def stored(fill_home):
    fill_home("large", data.store)


def as_a_job(function, *arguments, **_):
    result = call(function, pickle.loads(pickle.dumps(arguments)), silent)
    return pickle.loads(pickle.dumps(result))


@pytest.mark.parametrize(
    ("path", "state", "table"),
    [
        ("/cascade", {"tab": "impairment"}, "impairment-table"),
        ("/policy", {"tab": "what-if", "add_ons": "on"}, "comparison"),
    ],
)
def test_a_page_and_its_file(client, monkeypatch, path, state, table):
    def shown():
        query = HERS | state | {"_page": path, "_table": table}
        file = client.http.get("/download/table", query_string=query)
        assert file.status_code == 200
        return client.ask(path, **HERS, **state)["tree"], file.text

    monkeypatch.setattr(costs, "QUICK_SECONDS", float("inf"))
    in_the_request = shown()
    monkeypatch.setattr(costs, "QUICK_SECONDS", 0)
    monkeypatch.setattr("netcore.contagion.runs._KEPT_CELLS", data.BANKS)
    monkeypatch.setattr("components.view.result_of", as_a_job)
    assert shown() == in_the_request


def test_a_long_list_of_failures_shows_the_head_of_its_file():
    table = Question({"data": data.NAME, "fair_value_loss": 0}).answer(CAUSES).tables["failures"]
    every = table.in_full()
    once = every[(every["cause"] != "common") | (every["trigger_name"] == "No trigger")]
    assert f"the first 1,000 of {len(once):,}." in table.note
    keys = ["trigger", "round", "id"]
    pd.testing.assert_frame_equal(table.rows[keys], once[keys].head(1000).reset_index(drop=True))
