"""The chosen dataset's versions: opening, comparing, restoring and purging them."""

from collections.abc import Sequence

from dash import html
from dash.development.base_component import Component

from components import answers, controls
from components.grids import grid
from components.panels import caption, page_link, panel
from components.view import View
from netcore.analyses.answer import Answer
from netcore.analyses.data import versions
from netcore.analyses.data.stored import ITEM, chosen_item
from netcore.analyses.data.versions import COMPARE, COMPARE_WITH, VERSIONS
from netcore.analyses.editions import VERSION
from netcore.analyses.question import LAYER, PERIOD
from netcore.errors import InputError
from netcore.parameters import Text
from netcore.store.versions import SHOWN_LENGTH, Found, Version
from pages.data.listing import DELETING
from server.access import user_name
from server.jobs import Unfinished

ROW = Text("row", "Version")
PARAMETERS = (ROW,)
LATEST = {p.name: "" for p in (VERSION, PERIOD, LAYER, COMPARE, COMPARE_WITH, DELETING, ROW)}
"""The values that leave behind whatever was chosen within one version."""


def draw(view: View, answer: Answer[tuple[Version, ...]]) -> list[Component]:
    history = answer.detail
    rows = {str(row): _label(entry, history) for row, entry in enumerate(history)}
    chosen = history[int(view.choose(ROW, list(rows), "1" if history[1:] else "0"))]
    manage = panel(
        "Open, compare or restore",
        controls.select(view, ROW, rows),
        controls.buttons(*_uses(view, chosen, history[0])),
        *_changes(view, chosen, history),
        width=4,
        name="version",
    )
    return [grid(answer, "versions", sets=ROW, width=8), manage]


def draw_comparison(view: View, answer: Answer[tuple[Found, Found]]) -> list[Component]:
    tables = [name for name in ("claims", "capital") if len(answer.tables[name].rows)]
    return [
        answers.caveats(answer),
        *(grid(answer, name, visible=6) for name in (*tables, "periods")),
    ]


def comparison_controls(view: View) -> list[Component]:
    history = view.answer(VERSIONS).detail
    labels: dict[str, str] = {}
    for entry in history:
        labels.setdefault(_short(entry), _label(entry, history))
    if len(labels) < 2:
        return []
    parts = [controls.select(view, parameter, labels) for parameter in (COMPARE, COMPARE_WITH)]
    if view[COMPARE] and view[COMPARE_WITH]:
        try:
            rows = view.answer(versions.COMPARISON).tables["periods"].rows
        except Unfinished:
            return parts
        changed = rows.loc[rows["status"] == "changed", "period"].tolist()[::-1]
        data = f"{view[ITEM]}@{view[COMPARE_WITH]}"
        both = {"data": data, "since_version": view[COMPARE], "layer": ""}
        links = [
            page_link(view, f"What it means for {period}", "/", period=period, **both)
            for period in changed[:4]
        ]
        parts.append(controls.buttons(*links))
    return parts


def restore(view: View) -> None:
    view.notify(versions.restore(view[ITEM], str(view.sent.get("version", "")), user_name()))
    to_the_latest(view)
    view[ROW] = "0"


def purge(view: View) -> None:
    name = view[ITEM]
    if not name or view[DELETING] != _earlier_of(name):
        raise InputError("Nothing was purged, since it was not confirmed.")
    view.notify(versions.purge(name, user_name()))
    to_the_latest(view)


def to_the_latest(view: View) -> None:
    view.values.update(LATEST)


def _earlier_of(name: str) -> str:
    """No dataset has such a name, so to confirm a purge can never confirm a deletion."""
    return f"earlier versions of {name}"


def _short(entry: Version) -> str:
    return entry.version[:SHOWN_LENGTH]


def _label(entry: Version, history: Sequence[Version]) -> str:
    latest = " (latest)" if entry is history[0] else ""
    return f"{_short(entry)}{latest}: {entry.action}"


def _uses(view: View, chosen: Version, latest: Version) -> list[Component]:
    data = f"{view[ITEM]}@{_short(chosen)}"
    opened = page_link(view, "Open it", "/", data=data, period="", layer="")
    if chosen.version == latest.version:
        return [opened]
    both = {"tab": "compare", COMPARE.name: _short(chosen), COMPARE_WITH.name: _short(latest)}
    return [opened, controls.button("Compare with the latest", both)]


def _changes(view: View, chosen: Version, history: Sequence[Version]) -> list[Component]:
    item = view.once(chosen_item)
    if item.locked:
        return [html.P(item.locked)]
    if view[DELETING] == _earlier_of(item.name):
        sure = controls.button("Yes, purge them", action={"name": "purge"}, look="danger")
        keep = controls.button("Keep them", {DELETING.name: ""})
        return [html.P(versions.ask_to_purge(item.name)), controls.buttons(sure, keep)]
    parts = []
    if chosen.version != history[0].version:
        again = {"name": "restore", "version": _short(chosen)}
        parts += [
            controls.buttons(controls.button("Restore it", action=again)),
            caption("It becomes the latest version, and the others are kept."),
        ]
    asks = {DELETING.name: _earlier_of(item.name)}
    drop = controls.button("Purge earlier versions…", asks, look="danger")
    return [*parts, html.H3("Keep only the latest"), controls.buttons(drop)]
