"""Who is let in, as whom, and with what headers. Flask's test client opens no socket."""

import re
from datetime import timedelta

import pytest

from netcore.errors import InputError
from server.flask_app import add_security_headers

HTML = {"Accept": "text/html"}
PASSWORDS = {"viewer_password": "look", "editor_password": "change"}


def get(server, path="/", peer="127.0.0.1", **headers):
    named = {name.replace("_", "-"): value for name, value in headers.items()}
    return server.test_client().get(path, headers=named, environ_base={"REMOTE_ADDR": peer})


def test_a_local_server_answers_only_its_own_machine(bare_server):
    server = bare_server(host="localhost")
    assert get(server).json["user"] == "local user: editor"
    assert get(server, Host="[::1]:8050").status_code == 200
    assert get(server, Host="knockon.example").status_code == 400
    assert get(server, peer="192.0.2.1").status_code == 403
    assert get(server, X_Forwarded_For="127.0.0.1, 192.0.2.1").status_code == 403
    assert get(server, "/sign-in").location == "/"
    health = get(server, "/healthz", Host="knockon.example")
    assert (health.status_code, health.text) == (200, "ok")


@pytest.mark.parametrize(
    "shared", [{"host": ""}, {"allowed_hosts": "a.example"}, {"trusted_proxies": "192.0.2.1"}]
)
def test_any_sign_of_sharing_asks_for_the_token(bare_server, home, shared):
    server = bare_server(**shared)
    assert (get(server).status_code, get(server).text) == (401, "Sign in first.")
    token = (home / "token").read_text()
    reply = server.test_client().get(f"/?a=1&token={token}", follow_redirects=True)
    assert reply.json["user"] == "token holder: editor"
    assert reply.request.query_string == b"a=1"


def test_allowed_hosts_are_the_only_names(bare_server):
    server = bare_server(public="on", allowed_hosts="a.example")
    assert get(server, peer="192.0.2.1", Host="A.example:80").json["user"] == "visitor: viewer"
    assert get(server, Host="b.example").status_code == 400


def test_a_trusted_proxy_names_the_user_and_the_last_address(bare_server):
    server = bare_server(identity_header="X-User", trusted_proxies="192.0.2.0/30", editors="ana")
    forwarded = {"X_Forwarded_For": "198.51.100.1, 198.51.100.2", "X_Forwarded_Proto": "https"}
    assert get(server, peer="::ffff:192.0.2.3", X_User="Ana", **forwarded).json == {
        "user": "Ana: editor",
        "from": "198.51.100.2",
        "scheme": "https",
        "root": "",
    }
    assert get(server, peer="192.0.2.1", X_User="bo").json["user"] == "bo: viewer"
    for peer in ("192.0.2.4", ""):
        refusal = get(server, peer=peer, X_User="Ana", Accept="text/html")
        assert (refusal.status_code, "sign-on proxy" in refusal.text) == (401, True)


def test_forwarded_headers_from_anyone_else_are_ignored(bare_server):
    reply = get(bare_server(public="on"), X_Forwarded_For="192.0.2.9", X_Forwarded_Proto="https")
    assert (reply.json["from"], reply.json["scheme"]) == ("127.0.0.1", "http")


def test_a_prefix_may_be_passed_on_or_stripped(bare_server):
    server = bare_server(prefix="risk")
    for path in ("/risk", "/risk/", "/"):
        assert get(server, path).json["root"] == "/risk"
    assert get(server, "/risky").status_code == 404


def test_a_password_gives_its_role_until_sign_out_or_a_new_password(bare_server):
    server = bare_server(**PASSWORDS)
    http = server.test_client()
    assert http.get("/", headers=HTML).location == "/sign-in?next=/"
    assert http.post("/", headers=HTML).status_code == 401
    assert http.get("/sign-in?token=change").status_code == 401
    for password, user in ((" look ", "viewer: viewer"), ("change", "editor: editor")):
        http.post("/sign-in", data={"password": password})
        assert http.get("/").json["user"] == user
    assert server.permanent_session_lifetime == timedelta(days=7)

    cookie = http.get_cookie(server.config["SESSION_COOKIE_NAME"])
    for password, status in (("change", 200), ("changed", 401)):
        restarted = bare_server(editor_password=password).test_client()
        restarted.set_cookie(cookie.key, cookie.value)
        assert restarted.get("/").status_code == status
    assert http.post("/sign-out").status_code == 204
    assert http.get("/").status_code == 401


@pytest.mark.parametrize(
    ("settings", "label"),
    [
        ({"viewer_password": "a"}, "Password"),
        ({"token": "t"}, "Token"),
        ({"viewer_password": "a", "token": "t"}, "Password or token"),
    ],
)
def test_the_form_asks_for_what_there_is(bare_server, settings, label):
    form = get(bare_server(**settings), "/sign-in")
    assert form.status_code == 200
    assert re.search(r"<label[^>]*>([^<]+)", form.text)[1].strip() == label


def test_failures_at_one_address_do_not_shut_out_another(bare_server):
    http = bare_server(**PASSWORDS).test_client()

    def status(password, peer):
        form = {"password": password}
        return http.post("/sign-in", data=form, environ_base={"REMOTE_ADDR": peer}).status_code

    assert {status("mistyped", "192.0.2.1") for _ in range(10)} == {401}
    assert (status("look", "192.0.2.1"), status("look", "192.0.2.2")) == (429, 302)


def test_requests_are_bounded(bare_server):
    http = bare_server(**PASSWORDS).test_client()
    assert http.get("/healthz?" + "x" * 16_384).status_code == 200
    assert http.get("/healthz?" + "x" * 16_385).status_code == 414
    form = {"content_type": "application/x-www-form-urlencoded"}
    assert http.post("/sign-in", data="x" * 262_144, **form).status_code == 401
    too_large = http.post("/sign-in", data="x" * 262_145, **form)
    assert (too_large.status_code, "1 GB" in too_large.text) == (413, False)


def test_a_refusal_is_explained_and_a_fault_is_not(bare_server):
    server = bare_server()
    errors = {"refusal": InputError("No such bank."), "fault": ValueError("42 billion")}

    @server.get("/<kind>")
    def fail(kind):
        raise errors[kind]

    refusal = get(server, "/refusal")
    assert (refusal.status_code, refusal.text) == (400, "No such bank.")
    fault = get(server, "/fault")
    assert (fault.status_code, "42" in fault.text) == (500, False)


def test_only_assets_that_exist_may_be_kept_by_the_browser(bare_server):
    server = bare_server(public="on", https="on")
    server.add_url_rule("/assets/a.css", "asset", lambda: "")
    server.add_url_rule("/page", "page", lambda: "<p>")
    add_security_headers(server, lambda: ["'sha256-x'"])
    kept = get(server, "/assets/a.css").cache_control
    assert kept.private and not kept.no_store
    assert get(server, "/assets/b.css").cache_control.no_store
    assert "Set-Cookie" not in get(server).headers
    page = get(server, "/page")
    assert "script-src 'self' 'sha256-x'" in page.headers["Content-Security-Policy"]
    assert re.match(r"knockon_\w{6}_csrf=.*Secure", page.headers["Set-Cookie"])


@pytest.mark.parametrize(
    "body",
    [
        [],
        {"path": "/nowhere", "state": {}, "action": None},
        {"path": "/", "state": [], "action": None},
        {"path": "/", "state": {}, "action": "delete"},
    ],
)
def test_a_malformed_request_for_a_view_is_refused(client, body):
    assert client.http.post("/view", json=body, headers=client.csrf).status_code == 400
