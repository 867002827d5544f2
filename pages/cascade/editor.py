"""Her losses: from a file or a grid, to a stored name, to the cascade."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from dash import html
from dash.development.base_component import Component
from flask import Blueprint, Response

from components import controls
from components.attributes import attributes
from components.contagion.scenario import EDITOR_TAB, losses_picker
from components.downloads import attachment, requested_view, workbook
from components.grids import typing_grid
from components.notices import editors_only, remarks
from components.page import PAGES
from components.panels import panel
from components.view import View
from netcore.analyses.answer import Answer
from netcore.analyses.data import losses as stored
from netcore.analyses.data import typed_losses as typed
from netcore.analyses.inputs import LOSS_SCALE, LOSSES, LOSSES_VERSION
from netcore.analyses.question import DATA
from netcore.contagion.losses import Losses
from netcore.errors import InputError, Way
from netcore.io.choices import in_words, template_of
from netcore.io.reading import Reading
from netcore.store.losses import names
from pages.cascade.draft import (
    BASIS,
    DELETING,
    MARK,
    NAME,
    PARAMETERS,
    READ_AS,
    UPLOAD,
    basis_of,
    draft_of,
    name_of,
)
from pages.data import findings
from server import uploads
from server.access import user_name

routes = Blueprint("losses", __name__)


def lead(view: View) -> str:
    draft = draft_of(view)
    if draft.problem:
        return typed.unread(draft.file)
    if draft.losses is None:
        return typed.INVITATION
    shown = replace(draft.losses, name=name_of(view), basis=basis_of(view))
    return typed.summary(shown, view.reported, is_saved=not draft.file)


def draw(view: View) -> list[Component]:
    draft = draft_of(view)
    if not (view.is_editor or draft.losses):
        return [editors_only()]
    offered = partial(_remedies, view)
    if draft.problem:
        return [
            findings.question(draft.problem, offered(draft.ways), bool(draft.ways)),
            _file(view),
        ]
    network = view.reported
    table = typed.form(network, draft.losses, basis_of(view), view.is_editor)
    form = Answer("", network.provenance, None, tables={"losses": table})
    # What she types is kept in the browser under this word, until it is saved.
    origin = f"{view[DATA]}/{view[UPLOAD] or view[LOSSES] + view[LOSSES_VERSION]}"
    if not view.is_editor:
        return [typing_grid(form, "losses", "", origin)]
    notes = findings.notes(draft.findings, offered) if draft.file else []
    return [
        *findings.doubts(draft.findings, offered),
        typing_grid(form, "losses", "loss", origin, width=8),
        html.Div([_file(view), *notes], className="stack w4"),
    ]


def side(view: View) -> list[Component]:
    draft = draft_of(view)
    picker = losses_picker(view, replace(LOSSES, label="Stored losses", help=""), "New losses")
    if not view.is_editor or draft.problem:
        return [picker]
    name = name_of(view)
    replaces = name if name in names(view[DATA]) else ""
    save = controls.button(
        f"Replace “{name}” and run" if replaces else "Save and run",
        does="sendTyped",
        using={"name": "save_losses", "replaces": replaces},
        look="primary",
    )
    return [
        picker,
        controls.group(
            "Save",
            controls.segments(view, BASIS, chosen=basis_of(view)),
            controls.segments(view, MARK, chosen=view[MARK] or "auto"),
            controls.text(view, NAME, name),
            controls.buttons(save),
            *_deleting(view),
        ),
    ]


def save(view: View) -> None:
    network = view.reported
    try:
        losses = _as_typed(view)
        if view.sent.get("replaces") != losses.name:
            typed.refuse_to_replace(view[DATA], losses.name)
        saved = stored.save(view[DATA], losses, user_name(), view.dataset.unit)
    except InputError as error:
        raise typed.not_saved(error) from None
    view.notify(" ".join([saved, *typed.gains(losses, network)]))
    _start_afresh(view)
    view[LOSSES] = losses.name
    view[LOSS_SCALE] = LOSS_SCALE.default
    view.values["tab"] = "spread"


def delete(view: View) -> None:
    name = view[LOSSES]
    if not name or view[DELETING] != name:
        raise InputError("Nothing was deleted, since it was not confirmed.")
    view.notify(stored.delete(view[DATA], name, user_name()))
    _start_afresh(view)


@routes.get("/download/losses")
def template_file() -> Response:
    view = requested_view(PAGES["/cascade"])
    rows = typed.template(view.reported, draft_of(view).losses, basis_of(view))
    return attachment(workbook(view, "Losses", rows), "knockon-losses.xlsx")


def _as_typed(view: View) -> Losses:
    draft = draft_of(view)
    if draft.problem:
        raise InputError(draft.problem)
    sent = view.sent.get("cells")
    cells = {node: str(text) for node, text in sent.items()} if isinstance(sent, dict) else {}
    mark = view[MARK] or "auto"
    return typed.with_typed(name_of(view), cells, view.reported, basis_of(view), draft.losses, mark)


def _start_afresh(view: View) -> None:
    if draft_of(view).file:
        uploads.discard(view[UPLOAD])
    for parameter in (*PARAMETERS, LOSSES, LOSSES_VERSION):
        view[parameter] = parameter.default
    view.forget()


def _file(view: View) -> Component:
    file = draft_of(view).file
    choose = controls.button(
        "Choose another file" if file else "Choose a file",
        does="chooseFiles",
        using={"tab": EDITOR_TAB, "single": True},
        look="" if file else "primary",
    )
    template = controls.button(
        "Download template", does="download", using={"route": "download/losses"}
    )
    parts = [
        html.P(typed.about_file(file, draft_of(view).losses, view.reported)),
        controls.buttons(choose, template),
    ]
    if file:
        made = {item: _in_words(item) for item in view[READ_AS]}
        discard = controls.button("Discard the file", {UPLOAD.name: ""}, look="link")
        parts += [controls.chips(view, READ_AS, made), controls.buttons(discard)]
    zone = html.Div(
        parts, className="drop zone", **attributes(data_tab=EDITOR_TAB, data_single="1")
    )
    return panel("From a file", zone, name="file")


def _in_words(chosen: str) -> str:
    choice, _, value = chosen.partition("=")
    return in_words((choice, value)) if choice in Reading.parameters else chosen


def _remedies(view: View, ways: Sequence[Way]) -> list[Component]:
    """A remedy that needs something typed is left to the message, which says what to mend."""
    clicks = [
        controls.button(way.label, _sets(view, way), look="remedy")
        for way in ways
        if not template_of(way)
    ]
    return [controls.buttons(*clicks)] if clicks else []


def _sets(view: View, way: Way) -> dict[str, object]:
    if way.choice not in Reading.parameters:
        return {way.choice: way.value}
    return {READ_AS.name: [*view[READ_AS], f"{way.choice}={way.value}"]}


def _deleting(view: View) -> list[Component]:
    name = view[LOSSES]
    if not name or draft_of(view).file:
        return []
    if view[DELETING] != name:
        return [controls.buttons(controls.button("Delete…", {DELETING.name: name}, look="danger"))]
    sure = controls.button("Yes, delete them", action={"name": "delete_losses"}, look="danger")
    keep = controls.button("Keep them", {DELETING.name: ""})
    return [remarks([stored.ask_to_delete(view[DATA], name)]), controls.buttons(sure, keep)]
