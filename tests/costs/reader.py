"""Somebody who opens views and files under the watch, and never has to wait for a job."""

import sys

from components.page import Page
from components.view import View
from netcore.progress import call, silent
from server.cache import cached, key_of
from server.jobs import result_of
from tests.costs import data
from tests.costs.watch import Watch
from tests.replies import words

_DONE = {"jobs": {}, "requests": {}}
"""Apart, or work that one page sends to a job would be free to another that does not."""


def _once(where, function, arguments, work):
    key = key_of(function, *arguments)
    if key not in _DONE[where]:
        _DONE[where][key] = work()
    return _DONE[where][key]


class Reader:
    """Asks for views and files under the watch. A job is done at once, out of its sight."""

    def __init__(self, client, monkeypatch):
        self.watch = Watch(data.BANKS)
        self._client = client
        self._csrf = client.csrf
        self._is_early = False
        self._was_kept_waiting = False
        self.tables = {}
        if_ready = View.if_ready
        answer_of = Page.answer

        def answer(page, view):
            found = answer_of(page, view)
            self.tables = found.tables if found else {}
            return found

        def maybe(view, function, *arguments, slow):
            if slow and self._is_early:
                self._was_kept_waiting = True
                return None
            return if_ready(view, function, *arguments, slow=slow)

        for name, module in list(sys.modules.items()):
            if name.startswith(("components.", "pages.")):
                for real, stand_in in ((result_of, self._job), (cached, self._cached)):
                    if getattr(module, real.__name__, None) is real:
                        monkeypatch.setattr(module, real.__name__, stand_in)
        monkeypatch.setattr(View, "if_ready", maybe)
        monkeypatch.setattr(Page, "answer", answer)

    def open(self, path, **state):
        """Before the jobs that only fill a page in, and again after them."""
        self._was_kept_waiting = False
        reply = self._ask(path, state, is_early=True)
        return self._ask(path, state, is_early=False) if self._was_kept_waiting else reply

    def download(self, address, **query):
        with self.watch.request():
            return self._client.http.get(address, query_string=query)

    def _ask(self, path, state, is_early):
        self._is_early = is_early
        asked = {"path": path, "state": state, "action": None}
        with self.watch.request():
            reply = self._client.http.post("/view", json=asked, headers=self._csrf)
        self._is_early = False
        assert "Something went wrong" not in words(reply.json)
        return reply.json

    def _job(self, function, *arguments, **_):
        if function.__name__ == "file_of":
            return b"A briefing takes seconds to write, and is passed on unread."

        def work():
            return self.watch.job(function, lambda: call(function, arguments, silent))

        return _once("jobs", function, arguments, work)

    def _cached(self, function, *arguments):
        return _once("requests", function, arguments, lambda: function(*arguments))
