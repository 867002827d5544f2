"""Everything that can be opened, with renaming, deleting and the log of changes."""

from dataclasses import replace

from dash import html
from dash.development.base_component import Component

from components import controls
from components.grids import grid
from components.panels import page_link, panel
from components.view import View
from netcore.analyses.answer import Answer
from netcore.analyses.data import stored
from netcore.analyses.data.stored import ITEM, QUALITY_REPORT, Item
from netcore.analyses.question import DATA
from netcore.errors import InputError
from netcore.parameters import Text
from pages.data import findings
from server.access import user_name

NEW_NAME = Text("new_name", "New name")
DELETING = Text("deleting", "About to delete")
PARAMETERS = (NEW_NAME, DELETING)


def draw(view: View, answer: Answer[Item]) -> list[Component]:
    item = answer.detail
    names = answer.tables["datasets"].rows.index.tolist()
    manage = panel(
        item.name,
        controls.select(view, replace(ITEM, label="Manage"), names),
        controls.buttons(_open_link(view, item), *_versions_link(view, item)),
        *_changes(view, item),
        width=4,
    )
    parts = [grid(answer, "datasets", sets=ITEM, width=8), manage]
    if item.kind != "exposures":
        found = view.answer(QUALITY_REPORT).detail
        parts += [*findings.doubts(found), *findings.notes(found)]
    if "changes" in answer.tables:
        parts.append(grid(answer, "changes"))
    return parts


def rename(view: View) -> None:
    old = view[ITEM]
    new = view[NEW_NAME].strip()
    view.notify(stored.rename(old, new, user_name()))
    view[ITEM] = new
    view[NEW_NAME] = ""
    if view[DATA] == old:
        view[DATA] = new


def delete(view: View) -> None:
    name = view[ITEM]
    if not name or view[DELETING] != name:
        raise InputError("Nothing was deleted, since it was not confirmed.")
    view.notify(stored.delete(name, user_name()))
    view[ITEM] = view[DELETING] = ""
    if view[DATA] == name:
        view.fall_back(DATA)


def _open_link(view: View, item: Item) -> Component:
    if item.kind == "series":
        return page_link(view, "Open it", "/markets", series=item.name)
    if item.kind == "panel":
        return page_link(view, "Open it", "/crises", panel=item.name, tab="probit")
    return page_link(view, "Open it", "/", data=item.name, period="", layer="")


def _versions_link(view: View, item: Item) -> list[Component]:
    if item.kind != "exposures":
        return []
    words = {"data": item.name, "period": "", "layer": "", "version": ""}
    return [page_link(view, "Its versions", "/data", tab="versions", **words)]


def _changes(view: View, item: Item) -> list[Component]:
    if item.locked:
        return [html.P(item.locked)]
    if view[DELETING] == item.name:
        sure = controls.button("Yes, delete it", action={"name": "delete"}, look="danger")
        keep = controls.button("Keep it", {DELETING.name: ""})
        return [html.P(stored.ask_to_delete(item.name)), controls.buttons(sure, keep)]
    actions = controls.buttons(
        controls.button("Rename", action={"name": "rename"}),
        controls.button("Delete…", {DELETING.name: item.name}, look="danger"),
    )
    return [controls.text(view, NEW_NAME), actions]
