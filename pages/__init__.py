"""The pages. Each module or folder here defines one `PAGE`."""

from importlib import import_module

import dash
from flask import Flask

from components.notices import message
from components.page import Page, Tab
from components.panels import page_link
from components.view import View

_MODULES = (
    "overview",
    "network",
    "cascade",
    "modules",
    "structure",
    "stress",
    "policy",
    "markets",
    "crises",
    "data",
)


def register_pages(server: Flask) -> None:
    for name in _MODULES:
        module = import_module(f"pages.{name}")
        module.PAGE.register()
        if hasattr(module, "routes"):
            server.register_blueprint(module.routes)
    lost = Page("/", lambda view: "There is no such page.", {"lost": Tab("", _lost)})
    dash.register_page("pages.not_found_404", "/404", title="Knockon", layout=lost.layout)


def _lost(view: View) -> list:
    words = "Check the address, or choose a page above."
    return [message("Page not found", words, page_link(view, "Overview", "/"))]
