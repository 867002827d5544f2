"""Celery, which queues jobs for other machines. A message holds only a key into the cache.

A job on its way has three notes: `queued` holds its call, `fresh` says that it has only just
been sent, and `sent` that it has been sent once, and so must not be again. Redis expires them by
its own clock, so the machines' clocks need not agree.
"""

import functools
import threading
import time
from typing import Any
from urllib.parse import parse_qsl, urlencode, urlsplit

from celery import Celery, signals
from flask_caching.backends.base import BaseCache
from kombu import Queue
from kombu.exceptions import KombuError
from redis import RedisError

from netcore.errors import InputError
from server.cache import code_version, keep
from server.cache_backend import Backend
from server.job import Job, remembered_for
from server.job_notes import LEASE_SECONDS, Notes, entry
from server.job_pool import Pool
from server.logs import log, start_logging
from server.settings import read_settings

_FRESH_SECONDS = 5
_BEAT_SECONDS = 2
_FIRST, _LAST = 0, 9
_WAITS = {"socket_connect_timeout": 1, "socket_timeout": 5}
_VERIFIED = {"ssl_cert_reqs": "required", "ssl_check_hostname": "true"}


@functools.cache
def celery_app(redis_url: str) -> Celery:
    app = Celery("knockon", broker=_verified(redis_url))
    app.conf.update(
        # Another version of Knockon might give other figures under the same key.
        task_default_queue=_workers("queue"),
        # Declaring it would be a write, and Celery ends if a full Redis refuses one.
        task_queues=[Queue(_workers("queue"), no_declare=True)],
        task_ignore_result=True,
        task_publish_retry=False,
        # Together these leave a job in the queue until a worker can start it.
        task_acks_late=True,
        worker_prefetch_multiplier=1,
        worker_enable_remote_control=False,
        broker_connection_max_retries=None,
        worker_cancel_long_running_tasks_on_connection_loss=False,
        # An acknowledgement would be a write too. Nor is one needed: the server notices a lost job.
        broker_transport_options=_WAITS | {"ack_emulation": False},
    )
    return app


def send(job: Job, redis_url: str) -> bool:
    """False if no worker is there, or Redis cannot carry the job. The caller then runs it."""
    shared = job.notes.shared
    if not shared.get(_workers("alive")):
        return False
    if not shared.add(entry(job.key, "sent"), True, remembered_for(job.seconds)):
        return bool(shared.get(entry(job.key, "fresh")))  # another request may be sending it
    is_sent = (
        shared.set(entry(job.key, "fresh"), True, _FRESH_SECONDS)
        and shared.set(entry(job.key, "queued"), True, job.seconds)
        and keep(entry(job.key, "call"), job.call, job.seconds, job.is_current, shared)
        and _published(job, redis_url)
    )
    if not is_sent:
        _take_off_queue(job.key, job.notes)
    return bool(is_sent)


def place_in_queue(key: str, notes: Notes, is_urgent: bool) -> tuple[float, str] | None:
    """As progress. None if the job is not queued, or has just been taken back.

    Once it is no longer fresh, it is taken back if no worker is working, since they or its
    message must be gone, or if it `is_urgent`, and should not wait for them.
    """
    if not notes.shared.get(entry(key, "queued")):
        return None
    if notes.shared.get(entry(key, "fresh")):
        return 0.0, "Starting"
    if notes.shared.get(_workers("busy")) and not is_urgent:
        return 0.0, "Waiting for a worker"
    _take_off_queue(key, notes)
    return None


def work() -> None:
    """Each job runs in a process of its own, so threads are enough to wait for them."""
    settings = read_settings()
    if not settings.redis_url:
        raise InputError("A worker needs KNOCKON_REDIS_URL. One machine alone needs no worker.")
    start_logging()
    shared, pool = Backend(settings), Pool(settings)
    app = celery_app(settings.redis_url)

    @app.task(name="job")
    def run(key: str, mark: str, seconds: int, filling: bool) -> None:
        shared.set(_workers("busy"), True, LEASE_SECONDS)
        if call := shared.get(entry(key, "call")):
            notes = Notes(shared)  # its own, since no page could undo one left in this memory
            job = Job(key, call, mark, notes, seconds, filling, on_worker=True)
            is_taken = pool.take(job)
            _take_off_queue(key, notes)
            if is_taken:
                job.ended.wait()

    def on_ready(**_: Any) -> None:
        threading.Thread(target=_beat, args=(shared, pool), daemon=True).start()

    def on_shutdown(**_: Any) -> None:
        log.warning("Stopping. The servers will run again the jobs that were under way")
        pool.close()

    signals.worker_ready.connect(on_ready, weak=False)
    signals.worker_shutting_down.connect(on_shutdown, weak=False)
    flags = ["--pool=threads", f"--concurrency={settings.most_jobs + 1}", "--loglevel=WARNING"]
    quiet = ["--without-gossip", "--without-mingle", "--without-heartbeat"]
    app.worker_main(["worker", *flags, *quiet])


def _beat(shared: BaseCache, pool: Pool) -> None:
    while True:
        shared.set(_workers("alive"), True, LEASE_SECONDS)
        if len(pool):
            shared.set(_workers("busy"), True, LEASE_SECONDS)
        time.sleep(_BEAT_SECONDS)


def _published(job: Job, redis_url: str) -> bool:
    app = celery_app(redis_url)
    arguments = (job.key, job.mark, job.seconds, job.filling)
    try:
        with app.connection_for_write() as connection:
            connection.ensure_connection(max_retries=0)
            priority = _LAST if job.filling else _FIRST
            app.send_task("job", arguments, priority=priority, connection=connection)
    except (KombuError, RedisError, OSError) as error:
        log.warning("The queue failed (%s); running the job here", type(error).__name__)
        return False
    return True


def _take_off_queue(key: str, notes: Notes) -> None:
    """Its message may stay, and means nothing without the call."""
    for name in ("call", "queued", "fresh"):
        notes.shared.delete(entry(key, name))


def _workers(name: str) -> str:
    return f"knockon-{code_version()[:12]}-{name}"


def _verified(url: str) -> str:
    """Kombu checks no certificate unless the address tells it to."""
    parts = urlsplit(url)
    if parts.scheme != "rediss":
        return url
    return parts._replace(query=urlencode(_VERIFIED | dict(parse_qsl(parts.query)))).geturl()
