import pytest

from netcore.errors import InputError
from server.secrets import kept_secret
from tests.conftest import modes


def test_the_defaults_are_those_of_the_manual(configure, monkeypatch):
    monkeypatch.setattr("netcore.cores.count", lambda: 6)
    settings = configure()
    assert (settings.port, settings.prefix, settings.allowed_hosts) == (8050, "/", ())
    assert (settings.cache_mb, settings.most_jobs, settings.job_seconds) == (1000, 6, 1800)
    assert not settings.public and not settings.https


def test_values_are_tidied(configure):
    settings = configure(prefix=" risk", editors=" Ana, ,BO ", https="on", redis_url="rediss://r")
    assert (settings.prefix, settings.editors) == ("/risk/", ("ana", "bo"))
    assert (settings.https, settings.redis_url) == (True, "rediss://r")


@pytest.mark.parametrize(
    ("name", "most"),
    [("port", 65_535), ("cache_mb", 1_000_000), ("max_jobs", 64), ("job_seconds", 86_400)],
)
def test_numbers_run_from_one_to_their_limit(configure, name, most):
    configure(**{name: 1})
    configure(**{name: most})
    for value in (0, most + 1, 1.5):
        with pytest.raises(InputError, match=f"KNOCKON_{name.upper()}"):
            configure(**{name: value})


@pytest.mark.parametrize(
    ("settings", "says"),
    [
        ({"redis_url": "localhost"}, "must start with redis://"),
        ({"identity_header": "X-User"}, "needs KNOCKON_TRUSTED_PROXIES"),
        ({"trusted_proxies": "the proxy"}, "addresses or ranges"),
        ({"viewer_password": "a", "editor_password": "a"}, "must differ"),
        ({"public": "on", "token": "a"}, "KNOCKON_PUBLIC"),
        ({"public": "on", "viewer_password": "a"}, "KNOCKON_PUBLIC"),
        ({"public": "on", "editor_password": "a"}, "KNOCKON_PUBLIC"),
        ({"public": "on", "identity_header": "X", "trusted_proxies": "::1"}, "KNOCKON_PUBLIC"),
    ],
)
def test_settings_that_make_no_sense_stop_the_server(bare_server, settings, says):
    with pytest.raises(InputError, match=says):
        bare_server(**settings)


def test_a_secret_is_kept_private_and_made_again_if_empty(home):
    secret = kept_secret(home, "token")
    assert len(secret) == 43  # 32 bytes in base 64
    assert kept_secret(home, "token") == secret != kept_secret(home, "other")
    assert modes(home, home / "token") == [0o700, 0o600]
    (home / "token").write_text("")
    assert kept_secret(home, "token") not in ("", secret)
