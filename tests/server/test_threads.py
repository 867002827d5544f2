"""One reader's work holds up nobody else's."""

import threading
from concurrent.futures import ThreadPoolExecutor

from netcore.store import versions
from tests.web import Client


def test_a_page_is_drawn_while_another_reader_is_still_opening_a_dataset(client, monkeypatch):
    has_begun = threading.Event()
    may_end = threading.Event()
    open_dataset = versions.open_dataset

    def held_up(data):
        if data == "chile-2010":
            has_begun.set()
            may_end.wait()
        return open_dataset(data)

    monkeypatch.setattr(versions, "open_dataset", held_up)
    other = Client(client.http.application)
    assert client.csrf and other.csrf
    with ThreadPoolExecutor(2) as pool:
        try:
            pool.submit(client.ask, "/network", data="chile-2010", tab="links")
            assert has_begun.wait(30)
            reply = pool.submit(other.ask, "/network", tab="links").result(30)
        finally:
            may_end.set()
    assert reply["state"]["data"] == "imf-2007"
