"""What is served before the dashboard is ready, and what a tab's leaving does."""

import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import nullcontext

import pytest
from werkzeug import Response
from werkzeug.test import Client

from components import callbacks
from components.starting import Starting
from server import jobs


def test_the_first_browser_sees_a_page_at_once_and_all_others_wait_for_the_dashboard():
    starting = Starting()

    def get(accept):
        return Client(starting).get("/", headers={"Accept": accept})

    with ThreadPoolExecutor() as pool:
        try:
            script = pool.submit(get, "*/*")
            first = pool.submit(get, "text/html").result(30)
            refreshed = pool.submit(get, "text/html")
            with pytest.raises(TimeoutError):
                refreshed.result(0.05)
        finally:
            starting.hand_over(Response("The dashboard"))
    assert "Starting Knockon" in first.text and first.headers["Refresh"] == "0"
    assert script.result().text == refreshed.result().text == "The dashboard"


def test_a_tab_that_leaves_lets_go_at_once_and_one_that_may_be_reloading_a_little_later(
    client, monkeypatch
):
    threads, is_done = {}, threading.Event()

    def replying_to(reader):
        threads[reader] = threading.current_thread()
        if reader == "closing":
            is_done.set()
        return nullcontext()

    monkeypatch.setattr(jobs, "replying_to", replying_to)
    monkeypatch.setattr(callbacks, "_RELOAD_SECONDS", 0)
    for body in ([], {"reader": "left"}, {"reader": "closing", "closing": True}):
        assert client.http.post("/leave", json=body, headers=client.csrf).status_code == 204
    assert is_done.wait(30)
    assert threads["left"] is threading.current_thread()
    assert isinstance(threads["closing"], threading.Timer)
