"""The document that a browser gets first. It paints the frame before any script has loaded.

It imports no library, since `knockon` shows it while they are still being imported.
"""

import base64
import functools
import hashlib
import re
from collections.abc import Iterable
from html import escape
from pathlib import Path

ASSETS = Path(__file__).parent.parent / "assets"
_LATE_LIBRARIES = ("dash_cytoscape", "dash_ag_grid")
"""assets/libraries.js loads these, so that Dash starts without them. The overview's is first."""

# In the head, or a reader of the dark theme would see a flash of the light one.
_THEME = """{
let chosen;
try { chosen = localStorage.getItem("knockon-theme"); } catch {}
const preferred = matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light";
document.documentElement.dataset.theme = chosen || preferred;
}"""
THEME_HASH = f"'sha256-{base64.b64encode(hashlib.sha256(_THEME.encode()).digest()).decode()}'"

_DOCUMENT = """<!DOCTYPE html>
<html lang="en">
<head>{head}<title>{title}</title><script>{theme}</script><style>{styles}</style></head>
<body>{body}</body>
</html>"""

_FRAME = """<div id="opening">
<header><span class="brand">Knockon</span><nav>{bar}</nav></header>
<div class="context"><h1>{question}</h1></div>
<div class="body">
<div class="side"><div class="blank"></div><div class="blank"></div><div class="blank"></div></div>
<div class="main"><div class="blank"></div>
<section class="panel message" role="status"><h2>{doing}</h2><div class="pulse"></div>
<noscript><p>Knockon needs JavaScript, which this browser has switched off.</p></noscript>
<p class="overdue">This is taking long. Check that Knockon is still running, and reload.</p>
</section></div></div></div>"""

_CARDS = """<div id="cards" role="status"></div>
<template id="card"><div class="card"><div><b></b><p class="words"></p>
<progress aria-label="Progress"></progress><p class="warning"></p></div>
<button class="button"></button></div></template>"""


def frame(doing: str, bar: Iterable[str] = (), here: str = "", question: str = "") -> str:
    """As components/shell.py draws it. The bar has no links, which would lose the dataset."""
    entries = [
        f'<span class="{"here" if name == here else ""}">{escape(name)}</span>' for name in bar
    ]
    return _FRAME.format(bar="".join(entries), question=escape(question), doing=escape(doing))


def index(title: str, first_frame: str, parts: dict[str, str]) -> str:
    """`parts` are those that Dash gives to `interpolate_index`."""
    scripts = parts["scripts"]
    head = [parts["metas"], parts["favicon"], parts["css"]]
    for name in _LATE_LIBRARIES:
        if tag := re.search(rf'<script src="([^"]*/{name}/{name}\.[^"]*)"></script>', scripts):
            scripts = scripts.replace(tag[0], "")
            head.append(f'<meta name="knockon-library" data-name="{name}" data-src="{tag[1]}">')
    entry = '<div id="react-entry-point"></div>'
    body = f"{first_frame}{entry}{_CARDS}<div>{parts['config']}{scripts}{parts['renderer']}</div>"
    return _document(title, "".join(head), body)


def starting() -> str:
    """For a browser that has come before the dashboard is ready."""
    head = '<meta name="viewport" content="width=device-width"><link rel="icon" href="data:,">'
    return _document("Knockon", head, frame("Starting Knockon"))


def _document(title: str, head: str, body: str) -> str:
    return _DOCUMENT.format(
        head=head, title=escape(title), theme=_THEME, styles=_styles(), body=body
    )


@functools.cache
def _styles() -> str:
    """Within the document, since a browser paints nothing until every linked sheet has come."""
    return "".join(path.read_text(encoding="utf-8") for path in sorted(ASSETS.glob("*.css")))
