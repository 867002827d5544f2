"""The first map waits for no other period, and each period is searched once for every page."""

import numpy as np
import pytest

from benchmarks.processes import walk
from netcore.analyses import costs
from netcore.analyses.modules.map import MAP
from netcore.analyses.question import Question
from netcore.modules import search
from netcore.store import writing
from server import cache
from tests.netcore.test_module_answers import dataset, pair
from tests.replies import actions, words

YEARS = [str(year) for year in range(2020, 2026)]
DATA = dataset(
    {
        year: [*pair("A", "B", 30 + step), ("B", "C", 4), *pair("C", "D", 18)]
        for step, year in enumerate(YEARS)
    },
    name="mine",
)


@pytest.fixture(autouse=True)
def searches(home, monkeypatch):
    """Every search is a job. This lists those for a map, as against those of random networks."""
    writing.save_dataset(DATA)
    cache.forget()
    monkeypatch.setattr(costs, "module_search", lambda *_: 10)
    monkeypatch.setattr("netcore.cores.count", lambda: 1)
    made = []
    run_infomap = search.run_infomap

    def counted(graph, seed, trials):
        if trials > 3:
            made.append(graph)
        return run_infomap(graph, seed, 1)

    monkeypatch.setattr(search, "run_infomap", counted)
    return made


def discs(reply):
    (drawn,) = [node for node in walk(reply["tree"]) if node["type"] == "Cytoscape"]
    parts = [element["data"] for element in drawn["props"]["elements"]]
    return [part for part in parts if part.get("key") in ("A", "B", "C", "D")]


def after_its_jobs(client, **state):
    client.ask("/modules", data="mine", **state)
    client._jobs.finish()
    return client.ask("/modules", data="mine", **state)


def test_the_first_map_needs_one_search_and_its_figures_stand_when_the_rest_are_in(
    client, searches
):
    first = after_its_jobs(client)
    assert len(searches) == 1
    assert first["waiting"] and "Periods searched: 1 of 6." in words(first)
    assert len({disc["colour"] for disc in discs(first)}) == 1
    last = client.settled("/modules", data="mine")
    assert len(searches) == len(YEARS) and "Periods searched" not in words(last)
    assert len({disc["colour"] for disc in discs(last)}) == 2
    assert [disc["label"] for disc in discs(first)] == [disc["label"] for disc in discs(last)]
    assert Question({}, {"data": DATA}).answer(MAP).sentence in words(first)


def test_nothing_is_said_of_the_history_from_a_part_and_cancel_stops_it_all(client, searches):
    part = after_its_jobs(client, tab="time", benchmark="2020")
    assert "2 of 6 periods done" in words(part) and "held fixed" not in words(part)
    stopped = client.ask("/modules", actions(part)["cancel"], data="mine", tab="time")
    assert not stopped["waiting"] and "You cancelled" in words(stopped)
    after_its_jobs(client, tab="time")
    assert len(searches) == 2
    client.ask("/modules", actions(stopped)["rerun"], data="mine", tab="time")
    assert "held fixed" in words(client.settled("/modules", data="mine", tab="time"))


def test_a_download_waits_for_the_whole_history_even_if_that_was_cancelled(client, searches):
    cancel = actions(client.ask("/modules", data="mine", tab="time"))["cancel"]
    client.ask("/modules", cancel, data="mine", tab="time")
    reply = client.http.get("/download/table?_page=/modules&data=mine&_table=history&tab=tables")
    assert reply.status_code == 200 and len(searches) == len(YEARS)


def test_every_page_and_the_briefing_share_one_search_of_each_period(client, searches):
    assert "Largest module" in words(client.settled("/", data="mine", assume_capital="10"))
    assert len(searches) == len(YEARS)
    client.settled("/modules", data="mine", tab="tables")
    history = client.settled("/bank", data="mine", id="A", tab="history")
    assert "Its module in each period" in words(history)
    assert "Largest module" in client.http.get("/download/briefing?data=mine").text
    assert len(searches) == len(YEARS)


def test_a_new_period_is_the_only_one_that_is_searched(client, searches):
    client.settled("/modules", data="mine")
    rows = DATA.exposures
    amounts = np.where(rows["period"] == YEARS[-1], rows["amount"] + 1, rows["amount"])
    writing.save_dataset(DATA.changed(exposures=rows.assign(amount=amounts), name="other"))
    client.settled("/modules", data="other")
    assert len(searches) == len(YEARS) + 1
