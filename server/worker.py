"""Celery, which hands jobs to other machines. A message holds only keys into the cache."""

import functools

from celery import Celery
from flask import Flask
from kombu.exceptions import OperationalError

from netcore.errors import InputError
from server.cache import init_cache
from server.settings import Settings, read_settings
from server.supervisor import LEASE_SECONDS, supervise


@functools.cache
def celery_app(redis_url: str) -> Celery:
    app = Celery("knockon", broker=redis_url)
    app.conf.update(
        task_default_queue="knockon",
        task_ignore_result=True,
        task_publish_retry=False,
        worker_prefetch_multiplier=1,
        broker_connection_max_retries=None,
        broker_transport_options={"socket_connect_timeout": 1, "socket_timeout": 5},
    )
    app.task(name="supervise")(supervise)
    return app


def send(settings: Settings, key: str, run: str, slot: str) -> bool:
    """False if the broker cannot be reached; the caller then runs the job itself."""
    app = celery_app(settings.redis_url)
    arguments = (key, run, slot, settings.job_seconds)
    try:
        with app.connection_for_write() as connection:
            connection.ensure_connection(max_retries=0)
            app.send_task("supervise", arguments, expires=LEASE_SECONDS, connection=connection)
    except OperationalError:
        return False
    return True


def work() -> None:
    """Each job runs in a process of its own, so threads are enough to watch over them."""
    settings = read_settings()
    if not settings.redis_url:
        raise InputError("A worker needs KNOCKON_REDIS_URL. One machine alone needs no worker.")
    host = Flask(__name__)
    host.config["KNOCKON"] = settings
    init_cache(host)
    flags = ["--pool=threads", f"--concurrency={settings.most_jobs}", "--loglevel=WARNING"]
    quiet = ["--without-gossip", "--without-mingle", "--without-heartbeat"]
    celery_app(settings.redis_url).worker_main(["worker", *flags, *quiet])
