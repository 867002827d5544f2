"""While a job runs, a page keeps its controls, and they say what it is about."""

import pytest

from components.view import View
from netcore.analyses import costs
from pages import all_pages
from server.jobs import Unfinished
from tests.contract.test_contract import store_all
from tests.costs import data
from tests.costs.test_requests import plain_state


@pytest.fixture(autouse=True)
def no_job_ends(client, fill_home, monkeypatch):
    def unfinished(*arguments, **_):
        raise Unfinished("key", 0, "Starting")

    fill_home("costs", lambda: (store_all(), data.store()))
    monkeypatch.setattr(costs, "QUICK_SECONDS", -1)  # so that even short names take a job
    monkeypatch.setattr("components.view.result_of", unfinished)
    monkeypatch.setattr("components.sweeps.swept", unfinished)
    monkeypatch.setattr(View, "sweep_if_ready", lambda view, sweep: 0)
    with client.http.application.test_request_context():
        yield


def test_no_control_waits_for_a_job():
    tabs = [(page, key, tab) for page in all_pages() for key, tab in page.tabs.items()]
    for page, key, tab in tabs:
        view = page.view(plain_state(tab) | {"tab": key})
        page.draw(view)
        for draw in filter(None, (page.controls, tab.controls, page.beside_tabs)):
            draw(view)  # if it raises Unfinished, the page leaves out all that it would draw
        for picker in page.pickers(view):
            for box in picker.children:
                assert box.value or box.placeholder, f"{page.path}?tab={key}: no {box.label}"
