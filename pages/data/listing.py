"""Everything that can be opened, with renaming, deleting and the log of changes."""

from typing import Any

from dash import html

from components import controls
from components.grids import table
from components.panels import page_link, panel
from components.view import DATA, LAYER, PERIOD, VERSION, View
from netcore.errors import InputError
from netcore.io.folder import read_about
from netcore.parameters import Text
from netcore.store import catalogue, writing
from pages.data.about import quality_report
from server.access import can_edit, user_name

ITEM = Text("item", "Manage")
NEW_NAME = Text("new_name", "New name")
DELETING = Text("deleting", "About to delete")
PARAMETERS = (ITEM, NEW_NAME, DELETING)
_OPENS = {
    "exposures": ("/", "data", {}),
    "series": ("/markets", "series", {}),
    "panel": ("/crises", "panel", {"tab": "probit"}),
}


def lead(view: View) -> str:
    origins = catalogue.listing()["origin"]
    return (
        f"This server holds {(origins == 'bundled').sum()} bundled examples and "
        f"{(origins == 'imported').sum():,} of your own."
    )


def draw(view: View) -> list[Any]:
    rows = catalogue.listing().set_index("name")
    name = view.choose(ITEM, rows.index.tolist(), view[DATA])
    labels = {
        "name": "Name",
        "title": "Title",
        "kind": "Kind",
        "origin": "Origin",
        "quality": "Quality",
    }
    parts = [
        table(
            view,
            "datasets",
            "All data",
            rows,
            labels,
            read="Click a row to open, rename or delete it.",
            sets=ITEM,
            width=8,
            whole=lambda: rows,
        ),
        _manage(view, name),
    ]
    if catalogue.kind_of(catalogue.folders()[name]) != "exposures":
        parts.append(quality_report(read_about(catalogue.folders()[name])["findings"]))
    if can_edit():
        changes = {"time": "When (UTC)", "who": "Who", "dataset": "Dataset", "action": "What"}
        parts.append(
            table(
                view,
                "changes",
                "Who changed what",
                writing.changes(),
                changes,
                read="Every import, extension, renaming and deletion, the latest first.",
            )
        )
    return parts


def rename(view: View) -> None:
    old, new = view[ITEM], view[NEW_NAME].strip()
    writing.rename(old, new, user_name())
    view[ITEM], view[NEW_NAME], view[DATA] = new, "", new if view[DATA] == old else view[DATA]
    view.notify(f"Renamed {old} to {new}. Links that name {old} no longer open it.")


def delete(view: View) -> None:
    name = view[ITEM]
    if not name or view[DELETING] != name:
        raise InputError("Nothing was deleted, since it was not confirmed.")
    writing.delete(name, user_name())
    for parameter in (
        ITEM,
        DELETING,
        *((DATA, PERIOD, LAYER, VERSION) if view[DATA] == name else ()),
    ):
        view[parameter] = parameter.default
    view.notify(f"Deleted {name}.")


def _manage(view: View, name: str) -> Any:
    path, word, words = _OPENS.get(
        catalogue.kind_of(catalogue.folders()[name]), _OPENS["exposures"]
    )
    fresh = {"period": "", "layer": ""} if word == "data" else {}
    parts = [
        controls.select(view, ITEM, catalogue.folders().keys()),
        controls.buttons(page_link(view, "Open it", path, **{word: name}, **words, **fresh)),
    ]
    if catalogue.is_bundled(name) or not can_edit():
        return panel(
            name,
            *parts,
            html.P(
                "It is bundled, and cannot be changed."
                if can_edit()
                else "Only an editor may change it."
            ),
            width=4,
        )
    if view[DELETING] == name:
        sure = controls.buttons(
            controls.button("Yes, delete it", action={"name": "delete"}, look="danger"),
            controls.button("Keep it", {DELETING.name: ""}),
        )
        return panel(
            name, *parts, html.P(f"Delete {name} for good? This cannot be undone."), sure, width=4
        )
    actions = controls.buttons(
        controls.button("Rename", action={"name": "rename"}),
        controls.button("Delete…", {DELETING.name: name}, look="danger"),
    )
    return panel(name, *parts, controls.text(view, NEW_NAME), actions, width=4)
