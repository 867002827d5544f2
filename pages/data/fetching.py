"""Fetching from the BIS. Only the button starts it; its files then go through the preview."""

import json
from pathlib import Path

from dash import html
from dash.development.base_component import Component

from components import controls
from components.notices import editors_only
from components.panels import panel
from components.view import View
from netcore import disk
from netcore.errors import InputError, KnockonError
from netcore.io.bis.fetch import END, START, STATISTICS, fetch
from netcore.io.reading import BIS_CHOICES, Reading
from netcore.progress import Progress
from pages.data.choices import NAME, UPLOAD
from server import uploads
from server.access import can_edit
from server.jobs import result_of

PARAMETERS = (STATISTICS, START, END)
_PROBLEM = ".problem"


def lead(view: View) -> str:
    return "Fetch the claims between countries' banks from the Bank for International Settlements."


def draw(view: View) -> list[Component]:
    if not can_edit():
        return [editors_only()]
    words = (
        "This is the only time that Knockon contacts another host. It sends the choices below, "
        "and none of your data."
    )
    fields = html.Div(controls.each(view, *PARAMETERS, *BIS_CHOICES), className="fields")
    return [
        panel(
            "What to fetch",
            html.P(words),
            fields,
            controls.buttons(
                controls.button("Fetch from the BIS", action={"name": "fetch"}, look="primary")
            ),
        )
    ]


def start(view: View) -> None:
    view[UPLOAD] = uploads.new_batch()
    view[NAME] = view[STATISTICS]
    view.values["tab"] = "import"
    asked = {p.name: view[p] for p in (*PARAMETERS, *BIS_CHOICES)}
    (uploads.folder_of(view[UPLOAD]) / uploads.REQUEST).write_bytes(json.dumps(asked).encode())


def wait(view: View) -> None:
    """Raises while the fetch is under way, or if it failed."""
    folder = uploads.folder_of(view[UPLOAD])
    if uploads.awaited(view[UPLOAD]):
        result_of(_fetch_into, folder, keep=True)
    if (folder / _PROBLEM).exists():
        view[UPLOAD] = ""
        raise InputError((folder / _PROBLEM).read_text(encoding="utf-8"))


def _fetch_into(folder: Path, progress: Progress) -> None:
    """The request is used up even if it fails, so that no reload can repeat it."""
    asked = json.loads((folder / uploads.REQUEST).read_bytes())
    try:
        fetch(
            asked["statistics"],
            asked["start"],
            asked["end"],
            Reading.from_values(asked),
            folder,
            progress,
        )
    except KnockonError as error:
        (folder / _PROBLEM).write_text(str(error), encoding="utf-8")
    disk.remove(folder / uploads.REQUEST)
