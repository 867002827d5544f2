"""The overview shows what changed, and does not wait for the slow parts of it."""

import pytest

from netcore.store import writing
from server import cache
from server.jobs import Unfinished
from tests.netcore.analyses.worked import LINKS, banks, quarters
from tests.replies import words

RISE = "the capital add-on has risen from 4 to 8"


@pytest.fixture(autouse=True)
def stored(home):
    dataset = quarters(q2023=banks(), q2024=banks(LINKS[1:]), q2025=banks())
    writing.save_dataset(dataset.changed(name="mine"))


def test_the_reader_chooses_what_to_compare_with(client):
    assert f"Since 2024, {RISE}" in words(client.ask("/", data="mine"))
    assert "has changed since 2023" in words(client.ask("/", data="mine", since="2023"))
    too_late = client.ask("/", data="mine", period="2024", since="2025")
    assert "must come before 2024" in words(too_late) and "since" not in too_late["state"]


def test_slow_work_holds_up_nothing_else_but_no_file_goes_without_it(client, monkeypatch):
    stopped = ""

    cache.forget()

    def slow_to_fill_in(work, *given, **_):
        if work.__name__ not in ("_overview", "_contagion", "gather", "file_of"):
            raise Unfinished("key", message="Starting", stopped=stopped)
        return work(*given)

    monkeypatch.setattr("netcore.analyses.costs.QUICK_SECONDS", 0.015)
    monkeypatch.setattr("components.view.result_of", slow_to_fill_in)
    reply = client.ask("/", data="mine")
    assert reply["waiting"] and RISE in words(reply) and "Largest module" not in words(reply)
    query = {"data": "mine", "_page": "/", "_table": "changes"}
    stopped = "It was cancelled."
    refused = client.http.get("/download/table", query_string=query)
    assert refused.status_code != 200 and stopped in refused.text
    assert "Largest module" in client.http.get("/download/briefing?data=mine").text
