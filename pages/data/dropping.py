"""The ways by which files come in: a drop anywhere on the page, or the browser's dialogs."""

from dash import html
from dash.development.base_component import Component

from components import controls
from components.attributes import attributes


def choosers(tab: str) -> list[Component]:
    """A browser's dialog takes either files or a folder, so each has its button."""
    return [
        controls.button("Choose files", does="chooseFiles", using={"tab": tab}, look="primary"),
        controls.button("Choose a folder", does="chooseFiles", using={"tab": tab, "folder": True}),
    ]


def catcher(tab: str, batch: str = "") -> Component:
    """Takes the drops of a view that has no zone for them. It is seen only during a drag."""
    words = "Drop to add these to the other files" if batch else "Drop to read these files"
    return html.Div(words, className="takes-drops", **attributes(data_tab=tab, data_batch=batch))
