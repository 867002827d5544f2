import re

import pytest

from netcore.io.folder import dataset_files
from netcore.store import catalogue, writing
from tests.odd_data import ODD
from tests.replies import words
from tests.web import Client

PASSWORDS = {"viewer_password": "look", "editor_password": "change"}
OPEN = {"/healthz", "/sign-in"}
QUERY = {"_page": "/cascade", "_table": "hazard", "name": "x.csv"}


def every_route(server):
    for rule in server.url_map.iter_rules():
        path = (
            "/assets/view.js"
            if rule.rule.startswith("/assets")
            else re.sub(r"<[^>]+>", "cascade", rule.rule)
        )
        yield from ((method, path) for method in sorted(rule.methods - {"HEAD", "OPTIONS"}))


@pytest.mark.parametrize("password", [None, "look", "change"], ids=["nobody", "viewer", "editor"])
def test_every_route_for_every_role(make_server, password):
    server = make_server(**PASSWORDS)
    routes = list(every_route(server))
    assert {
        ("POST", "/upload"),
        ("GET", "/download/briefing"),
        ("POST", "/_dash-update-component"),
        ("POST", "/view"),
    } <= set(routes)
    for method, path in routes:
        client = Client(server)
        if password:
            client.sign_in(password)
        status = client.http.open(
            path, method=method, query_string=QUERY, headers=client.csrf
        ).status_code
        if (method, path) == ("POST", "/sign-in"):
            assert status == 401
        elif path in OPEN or password == "change" or (password and path != "/upload"):
            assert status not in (401, 403), (method, path)
        else:
            assert status == (403 if password else 401), (method, path)


@pytest.mark.parametrize("settings", [PASSWORDS, {"public": "on"}], ids=["viewer", "public"])
def test_a_viewer_can_change_nothing(make_server, settings):
    from components.page import PAGES

    client = Client(make_server(**settings))
    if settings is PASSWORDS:
        client.sign_in("look")
    writing.save("mine", dataset_files(ODD["pair"]))
    for path, page in PAGES.items():
        for name in page.actions:
            assert (
                client.post(
                    path, {"item": "mine", "deleting": "mine", "new_name": "x"}, {"name": name}
                ).status_code
                == 403
            )
    assert client.upload("x.csv", b"x").status_code == 403
    assert "for editors" in words(client.ask("/data", tab="import", upload="0" * 24))
    assert "mine" in catalogue.folders()


def test_a_shared_link_survives_sign_in_but_cannot_lead_elsewhere(make_server):
    client = Client(make_server(**PASSWORDS))
    form = client.http.get("/cascade?trigger=IT&rho=0.35", headers={"Accept": "text/html"}).location
    assert client.sign_in("look", form).location == "/cascade?trigger=IT&rho=0.35"
    assert client.sign_in("look", "/sign-in?next=//elsewhere.example").location == "/"


def test_failed_sign_ins_are_limited(make_server):
    client = Client(make_server(**PASSWORDS))
    assert [client.sign_in("guess").status_code for _ in range(11)] == [401] * 10 + [429]
    assert client.sign_in("look").status_code == 429


def test_beyond_loopback_it_needs_its_token(make_server):
    server = make_server(host="0.0.0.0")
    http = server.test_client()
    assert (
        http.get("/").status_code
        == http.get("/?token=wrong", follow_redirects=True).status_code
        == 401
    )
    assert (
        http.get(
            f"/?token={server.config['KNOCKON_GATE'].token}", follow_redirects=True
        ).status_code
        == 200
    )


def test_on_loopback_foreign_hosts_and_cross_site_posts_are_refused(client):
    assert client.http.get("/", headers={"Host": "elsewhere.example"}).status_code == 400
    assert client.http.post("/upload", data=b"x").status_code == 400
    assert client.http.get("/?" + "x" * 20_000).status_code == 414
    too_large = client.http.post(
        "/upload", headers=client.csrf, environ_overrides={"CONTENT_LENGTH": str(2 * 10**9)}
    )
    assert (too_large.status_code, "1 GB" in too_large.text) == (413, True)
    assert client.upload("big.csv", b"x" * 10**7).status_code == 200


def test_an_identity_header_counts_only_from_the_named_proxy(make_server):
    http = make_server(
        identity_header="X-User", trusted_proxies="10.0.0.1", editors="ana"
    ).test_client()

    def status(name, address):
        return http.get(
            "/", headers={"X-User": name}, environ_base={"REMOTE_ADDR": address}
        ).status_code

    assert [status("ana", "10.0.0.1"), status("ana", "10.0.0.2"), status("", "10.0.0.1")] == [
        200,
        401,
        401,
    ]


def test_headers(client):
    page, asset = (
        client.http.get("/"),
        client.http.get("/assets/view.js", headers={"Accept-Encoding": "br"}),
    )
    assert "default-src 'self'" in page.headers["Content-Security-Policy"]
    assert page.cache_control.no_store
    assert (asset.content_encoding, asset.cache_control.max_age) == ("br", 365 * 24 * 3600)


def test_a_fault_is_logged_without_its_figures(client, monkeypatch, caplog):
    monkeypatch.setattr(
        "netcore.analyses.network.picture.network_sentence",
        lambda network: float(f"{6 * 7} billion"),
    )
    assert "Something went wrong" in words(client.ask("/network"))
    assert "ValueError" in caplog.text and "42 billion" not in caplog.text
