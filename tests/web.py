"""The dashboard inside the test's own process."""

import json
import re

from benchmarks.processes import walk
from tests.replies import until


def bundle(files):
    """Several files in one body, by path, as assets/uploads.js sends them."""
    listed = json.dumps([[path, len(content)] for path, content in files.items()])
    return f"{listed}\n".encode() + b"".join(files.values())


class Client:
    def __init__(self, server, jobs=None):
        self.http = server.test_client()
        self._jobs = jobs

    def sign_in(self, password, address="/sign-in"):
        token = re.search(r'name="csrf_token" value="([^"]+)', self.http.get(address).text)[1]
        return self.http.post(address, data={"password": password, "csrf_token": token})

    @property
    def csrf(self):
        """The header that a page of ours would send, whether or not it is signed in."""
        page = self.http.get("/", headers={"Accept": "text/html"}, follow_redirects=True)
        cookie = self.http.get_cookie(self.http.application.config["KNOCKON_CSRF_COOKIE"])
        return {
            "X-CSRFToken": cookie.value
            if cookie
            else re.search(r'name="csrf_token" value="([^"]+)', page.text)[1]
        }

    def post(self, path, state, action=None):
        request = {"path": path, "state": state, "action": action}
        return self.http.post("/view", json=request, headers=self.csrf)

    def ask(self, path, action=None, **state):
        reply = self.post(path, state, action)
        assert reply.status_code == 200, reply.text
        ids = [
            str(node["props"]["id"]) for node in walk(reply.json["tree"]) if "id" in node["props"]
        ]
        assert len(ids) == len(set(ids)), f"The browser updates by id, so none may repeat: {ids}"
        return reply.json

    def settled(self, path, **state):
        def ask():
            reply = self.ask(path, **state)
            if reply["waiting"] and self._jobs:
                self._jobs.finish()
            return reply

        return until(ask)

    def upload(self, name, content, batch=""):
        return self.http.post(
            "/upload", query_string={"name": name, "batch": batch}, data=content, headers=self.csrf
        )
