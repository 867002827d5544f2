"""The tabs of /data, used as a browser would use them."""

import json
from pathlib import Path

from benchmarks.processes import walk
from tests.replies import words
from tests.web import bundle


class Opened:
    def __init__(self, client, **state):
        self.client = client
        self.reply = client.settled("/data", **state)

    def drop(self, *paths):
        self.set(upload=_uploaded(self.client, paths))

    @property
    def words(self):
        return words(self.reply)

    def set(self, **values):
        self.reply = self.client.settled("/data", **self.reply["state"] | values)

    def press(self, label):
        buttons = [node["props"] for node in self.all("Button") if _text(node) == label]
        (button,) = [x for x in buttons if "tab" not in x["className"].split()] or buttons
        sets = json.loads(button.get("data-set", "{}"))
        state = self.reply["state"] | {name: _word(value) for name, value in sets.items()}
        if "data-action" in button:
            self.reply = self.client.ask("/data", json.loads(button["data-action"]), **state)
            if not self.reply["waiting"]:
                return
            state = self.reply["state"]
        self.reply = self.client.settled("/data", **state)

    def store(self):
        (button,) = [x for x in self.all("Button") if "store" in x["props"].get("data-action", "")]
        self.press(_text(button))
        assert "upload" not in self.reply["state"], self.words

    def all(self, kind):
        return [node for node in walk(self.reply["tree"]) if node.get("type") == kind]

    def rows(self, name):
        (grid,) = [x["props"] for x in self.all("AgGrid") if x["props"]["id"]["grid"] == name]
        return grid["rowData"]

    def link(self, label):
        (link,) = [node for node in self.all("Link") if _text(node) == f"{label} →"]
        return link["props"]["href"]

    def coloured(self, look):
        """The texts of her cells that have this colour."""
        cells = self.all("Td")
        return [_text(x) for x in cells if f"is-{look}" in x["props"].get("className", "").split()]


class Preview(Opened):
    def __init__(self, client, *paths, **state):
        super().__init__(client, tab="import", upload=_uploaded(client, paths), **state)


def _uploaded(client, paths):
    batch = ""
    for path in paths:
        if path.is_dir():
            files = filter(Path.is_file, path.rglob("*"))
            body = bundle({str(x.relative_to(path.parent)): x.read_bytes() for x in files})
            address = f"/upload?several=on&batch={batch}"
            batch = client.http.post(address, data=body, headers=client.csrf).json["batch"]
        else:
            batch = client.upload(path.name, path.read_bytes(), batch).json["batch"]
    return batch


def _text(node):
    return node["props"].get("children")


def _word(value):
    if isinstance(value, bool):
        return "on" if value else "off"
    return value
