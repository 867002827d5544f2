"""Reading the component trees that pages reply with."""

import json
import time

from benchmarks.processes import walk


def words(reply):
    """All the text of a page."""
    children = [node["props"].get("children") for node in walk(reply["tree"])]
    flat = [item for child in children for item in (child if isinstance(child, list) else [child])]
    return " ".join(item for item in flat if isinstance(item, str))


def actions(reply):
    """What each button that asks the server for something would ask, by its name."""
    found = [
        json.loads(node["props"]["data-action"])
        for node in walk(reply["tree"])
        if "data-action" in node["props"]
    ]
    return {action["name"]: action for action in found}


def until(ask, done=lambda reply: not reply["waiting"]):
    """Asks as the browser does, until the page has settled."""
    deadline = time.monotonic() + 120
    while not done(reply := ask()):
        assert time.monotonic() < deadline, words(reply)
        time.sleep(0.1)
    return reply
