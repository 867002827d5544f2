"""What the manual promises, under real gunicorn with the settings that ship."""

import html
import re
import shutil
import sys

import pytest
import requests

from benchmarks.processes import dashboard

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="gunicorn needs POSIX")
LIMIT = 16 * 2**10


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    home = tmp_path_factory.mktemp("home")
    with dashboard(home, workers=2, viewer_password="look") as address:
        yield address, home


def browser():
    session = requests.Session()
    session.trust_env = False
    session.headers["Accept"] = "text/html"
    return session


def sign_in(address, link, password):
    session = browser()
    form = session.get(address + link, timeout=30)
    assert form.status_code == 200
    action = html.unescape(re.search('action="(.*?)"', form.text)[1])
    token = re.search('name="csrf_token" value="(.*?)"', form.text)[1]
    fields = {"password": password, "csrf_token": token}
    return session.post(address + action, fields, headers={"Referer": form.url}, timeout=30)


def test_long_links_survive_sign_in_and_two_workers_allow_ten_failures(server):
    address, home = server
    for filler in ("x", "%C3%A9", "+", ",", "&="):
        query = "trigger=" + filler * ((LIMIT - 8) // len(filler))
        link = "/cascade?" + query.ljust(LIMIT, "x")
        landed = sign_in(address, link, "look")
        assert (landed.status_code, landed.url) == (200, address + link)

    def status(path, length):
        return browser().get(f"{address}{path}?{'x' * length}", timeout=30).status_code

    assert (status("/cascade", LIMIT + 1), status("/sign-in", 50 * 2**10)) == (414, 414)
    assert "Request Line" in browser().get(f"{address}/?{'x' * 2**16}", timeout=30).text

    assert [sign_in(address, "/", "mistyped").status_code for _ in range(5)] == [401] * 5
    shutil.rmtree(home / "cache", ignore_errors=True)
    statuses = [sign_in(address, "/", "mistyped").status_code for _ in range(9)]
    assert statuses == [401] * 5 + [429] * 4
    assert sign_in(address, "/", "look").status_code == 429
