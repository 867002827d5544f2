"""The pages. Each module or folder here defines one `PAGE`."""

from dataclasses import replace
from importlib import import_module

import dash
from flask import Flask

from components.notices import message
from components.page import PAGES, Page, Tab
from components.panels import page_link
from components.view import View

_MODULES = (
    "overview",
    "network",
    "bank",
    "cascade",
    "modules",
    "policy",
    "briefing",
    "data",
    "stress",
    "structure",
    "markets",
    "crises",
)


def all_pages() -> list[Page]:
    """In the order of the bar, and then of its menu."""
    return [import_module(f"pages.{name}").PAGE for name in _MODULES]


def register_pages(server: Flask) -> None:
    for name in _MODULES:
        module = import_module(f"pages.{name}")
        module.PAGE.register()
        if hasattr(module, "routes"):
            server.register_blueprint(module.routes)
    tab = Tab("", _lost, lead=lambda view: "There is no such page.")
    lost = replace(PAGES["/"], tabs={"lost": tab}, parameters=())
    dash.register_page("pages.not_found_404", "/404", title="Knockon", layout=lost.layout)


def _lost(view: View) -> list:
    words = "Check the address, or choose a page above."
    return [message("Page not found", words, page_link(view, "Overview", "/"))]
