"""A download whose table needs a job."""

import threading

import pytest

from components import waiting
from components.page import Page
from server import jobs

TABLE = "/download/table?_page=/cascade&tab=rankings&_table=hazard"
FROM_SCRIPT = {"Prefer": "respond-async"}


def nothing(marker, progress=None):
    return None


@pytest.fixture(autouse=True)
def job(monkeypatch, tmp_path):
    """Every answer waits for one job, whose key this gives."""
    answer = Page.answer

    def after_a_job(page, view):
        jobs.result_of(nothing, str(tmp_path))
        return answer(page, view)

    monkeypatch.setattr(Page, "answer", after_a_job)
    return jobs.key_of(nothing, str(tmp_path))


def test_a_plain_link_waits_for_its_file(client):
    reply = client.http.get(TABLE)
    assert reply.status_code == 200
    assert "United Kingdom" in reply.text


def test_the_script_is_told_the_progress_and_then_given_the_file(client):
    reply = client.http.get(TABLE, headers=FROM_SCRIPT)
    assert (reply.status_code, reply.json["done"]) == (202, 0)
    waiting.pause(0)
    assert "United Kingdom" in client.http.get(f"{TABLE}&_polling", headers=FROM_SCRIPT).text


def test_a_stopped_job_ends_the_wait_and_runs_again_when_asked_for_afresh(client, job):
    client.http.get(TABLE, headers=FROM_SCRIPT)
    client.ask("/cascade", {"name": "cancel", "job": job})
    reply = client.http.get(f"{TABLE}&_polling", headers=FROM_SCRIPT)
    assert (reply.status_code, "cancelled" in reply.text) == (503, True)
    assert client.http.get(TABLE).status_code == 200


def test_waiting_links_cannot_take_every_thread(client, monkeypatch):
    monkeypatch.setattr(waiting, "_places", threading.Semaphore(0))
    reply = client.http.get(TABLE)
    assert (reply.status_code, reply.headers["Retry-After"]) == (503, "5")


def test_an_erasure_ends_the_wait(client, monkeypatch):
    monkeypatch.setattr(waiting, "is_current", lambda: False)
    assert "deleted" in client.http.get(TABLE).text
