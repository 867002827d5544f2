"""Settings, all of them KNOCKON_* environment variables. docs/deployment.md lists them."""

import os
from dataclasses import dataclass
from pathlib import Path

from netcore import cores
from netcore.errors import InputError
from netcore.parameters import Flag, Number
from netcore.paths import home_folder

_MOST_JOBS_UNASKED = 16  # each takes memory, of which a container may have little for its cores


@dataclass(frozen=True, repr=False)
class Settings:
    home: Path
    host: str
    port: int
    prefix: str
    allowed_hosts: tuple[str, ...]
    token: str
    viewer_password: str
    editor_password: str
    trusted_proxies: tuple[str, ...]
    identity_header: str
    editors: tuple[str, ...]
    public: bool
    https: bool
    secret_key: str
    redis_url: str
    cache_mb: int
    most_jobs: int
    job_seconds: int


def read_settings() -> Settings:
    prefix = _text("PREFIX").strip("/")
    return Settings(
        home=home_folder(),
        host=_text("HOST"),
        port=_whole("PORT", 8050, 65_535),
        prefix=f"/{prefix}/" if prefix else "/",
        allowed_hosts=_list("ALLOWED_HOSTS"),
        token=_text("TOKEN"),
        viewer_password=_text("VIEWER_PASSWORD"),
        editor_password=_text("EDITOR_PASSWORD"),
        trusted_proxies=_list("TRUSTED_PROXIES"),
        identity_header=_text("IDENTITY_HEADER"),
        editors=_list("EDITORS"),
        public=_switch("PUBLIC"),
        https=_switch("HTTPS"),
        secret_key=_text("SECRET_KEY"),
        redis_url=_redis_url(),
        cache_mb=_whole("CACHE_MB", 1000, 1_000_000),
        most_jobs=_whole("MAX_JOBS", min(cores.count(), _MOST_JOBS_UNASKED), 64),
        job_seconds=_whole("JOB_SECONDS", 1800, 86_400),
    )


def _text(name: str) -> str:
    return os.environ.get(f"KNOCKON_{name}", "").strip()


def _list(name: str) -> tuple[str, ...]:
    return tuple(item.strip().lower() for item in _text(name).split(",") if item.strip())


def _switch(name: str) -> bool:
    return Flag(f"KNOCKON_{name}", "A setting").parse(_text(name) or "off")


def _whole(name: str, default: int, most: int) -> int:
    number = Number(f"KNOCKON_{name}", "A setting", default, low=1, high=most, whole=True)
    return number.parse(_text(name) or default)


def _redis_url() -> str:
    url = _text("REDIS_URL")
    if url and not url.startswith(("redis://", "rediss://")):
        raise InputError("KNOCKON_REDIS_URL must start with redis:// or rediss://.")
    return url
