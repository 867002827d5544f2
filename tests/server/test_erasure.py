"""After a deletion, no byte under KNOCKON_HOME, or in Redis, holds a name or an amount."""

import struct
import subprocess
import sys

import pytest
from redis import Redis

from netcore.contagion.losses import Losses
from netcore.store import catalogue, losses, traces, versions, writing
from server import cache, jobs
from tests.queued_jobs import QueuedJobs
from tests.replies import words
from tests.web import Client

BANK = "Zyxwell"
AMOUNT = 7351.4375
LINKS = f"lender,borrower,amount\n{BANK},Qorvath,{AMOUNT}\nQorvath,{BANK},20\nC,{BANK},9\n".encode()
TELLTALES = (BANK.encode(), BANK.lower().encode(), b"7351.4", b"7,351", struct.pack("<d", AMOUNT))
VIEW = {"data": "mine", "assume_capital": 10}


def content(path):
    """To close one of SQLite's files here would drop this process's locks on it."""
    if not path.name.startswith("cache.db"):
        return path.read_bytes()
    copy = "import sys; sys.stdout.buffer.write(open(sys.argv[1], 'rb').read())"
    command = [sys.executable, "-S", "-c", copy, path]
    return subprocess.run(command, capture_output=True, check=True).stdout


def holders(home):
    files = {path: content(path) for path in home.rglob("*") if path.is_file()}
    return {
        path.relative_to(home).parts[0]
        for path in files
        if any(telltale in files[path] + bytes(path) for telltale in TELLTALES)
    }


def use(client):
    """An import and a second version, losses, pages, a job, and an upload that waits."""
    for content, mode in ((LINKS, "new"), (LINKS + b"C,Qorvath,3\n", "replace")):
        batch = client.upload("x.csv", content).json["batch"]
        form = {"upload": batch, "name": "mine", "mode": mode, "target": "mine"}
        client.ask("/data", {"name": "store"}, tab="import", **form)
    losses.save("mine", Losses(f"{BANK}-fails", {BANK: AMOUNT}, "amount"))
    for path in ("/", "/cascade", "/network"):
        assert BANK in str(client.settled(path, **VIEW))
    batch = client.upload(f"{BANK}.csv", LINKS).json["batch"]
    client.settled("/data", tab="import", upload=batch)
    assert client.ask("/policy", tab="uncertainty", draws=20, **VIEW)["waiting"]
    assert "stopped" not in words(client.settled("/policy", tab="uncertainty", draws=20, **VIEW))
    cache.cache.set("large", BANK.encode() * 10_000, 60)  # which is a file beside the database


def delete_in_another_process():
    command = [sys.executable, "-m", "netcore", "datasets", "mine", "--delete", "--yes"]
    return subprocess.run(command, capture_output=True, text=True, check=True).stderr


@pytest.fixture(autouse=True)
def fresh_memory(monkeypatch):
    monkeypatch.setattr(cache, "_recent", cache.Recent())


@pytest.mark.parametrize("where", ["on the page", "by command"])
def test_nothing_is_left(make_server, home, where):
    client = Client(make_server())  # whose jobs are real processes
    use(client)
    assert holders(home) == {"datasets", "losses", "cache", "uploads"}
    if where == "on the page":
        client.ask("/data", {"name": "delete"}, tab="all", item="mine", deleting="mine", **VIEW)
    else:
        assert delete_in_another_process() == "Deleted mine.\n"
        client.http.get("/healthz")
    assert holders(home) == set()
    assert not cache._recent._items and not catalogue._read.cache_info().currsize
    assert "least certain" in words(client.settled("/policy", tab="uncertainty", draws=20))


def deleted_meanwhile(figures, progress=None):
    writing.delete("mine")
    if progress:
        progress(0.5, figures)
    return figures * 200_000


@pytest.fixture
def stored(knockon, tmp_path):
    (tmp_path / "x.csv").write_bytes(LINKS)
    assert knockon("import", tmp_path / "x.csv", "--name", "mine").exit_code == 0


def test_a_job_that_ends_after_the_deletion_stores_nothing(stored, bare_server, home, monkeypatch):
    queued = QueuedJobs(monkeypatch)
    with bare_server().app_context(), pytest.raises(jobs.Unfinished):
        jobs.result_of(deleted_meanwhile, BANK)
    assert "datasets" in holders(home)
    queued.finish()
    assert holders(home) == set() and not cache._held._items


def test_a_request_that_ends_after_the_deletion_stores_nothing(stored, bare_server, home):
    def work():
        cache.cached(deleted_meanwhile, BANK)
        with pytest.raises(jobs.Unfinished):
            jobs.result_of(deleted_meanwhile, BANK * 2)
        return f"{len(server.extensions['job pool'])} jobs"

    server = bare_server()
    server.add_url_rule("/work", view_func=work)
    assert server.test_client().get("/work").text == "0 jobs"
    assert holders(home) == set() and not cache._recent._items


def test_a_result_written_in_the_very_moment_is_taken_back(bare_server, home):
    bare_server()
    answers = iter([True, False])
    assert not cache.keep("key", BANK, 60, lambda: next(answers))
    assert holders(home) == set()


def test_a_deletion_that_was_killed_is_finished_by_the_next_change(stored, bare_server, home):
    bare_server()
    cache.cache.set("key", BANK, 60)
    losses.save("mine", Losses("adverse", {BANK: 1}, "amount"))
    (home / "datasets" / ".deleting").touch()
    (home / "datasets" / "mine").rename(home / "datasets" / ".scratch-1")
    with writing.locked():
        assert holders(home) == set()


def test_a_purge_empties_the_cache_and_spares_the_uploads(client, home):
    client.upload("x.csv", LINKS)
    writing.save_dataset(catalogue.load_named("imf-2007").changed(name="mine"))
    cache.cache.set("key", BANK, 60)
    writing.purge("mine")
    assert holders(home) == {"uploads"} and len(versions.history("mine")) == 1


@pytest.fixture
def redis_url(start_redis):
    return start_redis().url


@pytest.mark.parametrize("command_knows_of_it", [True, False])
def test_redis_is_emptied(make_server, redis_url, home, monkeypatch, command_knows_of_it):
    client = Client(make_server(redis_url=redis_url))
    redis = Redis.from_url(redis_url)
    redis.set("another program's", "own")
    use(client)
    assert any(BANK.encode() in (redis.get(key) or b"") for key in redis.keys("knockon:*"))
    if not command_knows_of_it:
        monkeypatch.delenv("KNOCKON_REDIS_URL")
    assert delete_in_another_process() == "Deleted mine.\n"
    if not command_knows_of_it:
        client.http.get("/healthz")
    assert redis.keys("knockon:*") == [] and redis.get("another program's") == b"own"
    assert holders(home) == set()


def test_it_says_so_if_redis_cannot_be_reached(stored, knockon, redis_url, monkeypatch):
    monkeypatch.setenv("KNOCKON_REDIS_URL", redis_url)
    Redis.from_url(redis_url).config_set("requirepass", "changed")
    said = knockon("datasets", "mine", "--delete", "--yes").stderr
    assert said.startswith("Deleted mine. Redis could not be reached") and traces.mark()
