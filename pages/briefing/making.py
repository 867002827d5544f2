"""Making the file: a job that the page follows, and the route that gives what it has made."""

from dash import html
from dash.development.base_component import Component
from flask import Blueprint, Response, request

from components import controls, notices
from components.attributes import attributes
from components.downloads import attachment
from components.view import View
from netcore.analyses.answer import Answer
from netcore.analyses.briefing import choices
from netcore.analyses.briefing.document import Document
from netcore.analyses.briefing.report import BRIEFING, Briefing
from netcore.analyses.editions import VERSION, pinned_name
from netcore.analyses.question import SHARED
from netcore.briefing.files import file_of
from netcore.errors import KnockonError
from netcore.parameters import Choice
from netcore.store import templates
from server.access import user_name
from server.jobs import Unfinished

routes = Blueprint("briefing", __name__)
MAKE = Choice(
    "make",
    "Format",
    "",
    options={"docx": "Word", "pptx": "PowerPoint", "html": "web page", "xlsx": "Excel"},
)


def document_of(view: View, answer: Answer[Briefing], kind: str) -> Document:
    """It says if newer data exist, and its command repeats it on this very version."""
    return answer.detail.document([pinned_name(view.dataset)], f".{kind}", view.notes_on_data)


def keep_choice(view: View) -> None:
    choices.keep(view, user_name())


def panels(view: View, answer: Answer[Briefing]) -> list[Component]:
    keep = {"name": "keep_choice"} if view.is_editor else None
    buttons = [
        controls.button(
            f"Download {label}",
            {MAKE.name: kind},
            action=keep,
            look="primary" if kind == "docx" else "",
        )
        for kind, label in MAKE.options.items()
    ]
    words = "Downloading keeps your choice for the next briefing." if view.is_editor else ""
    status = _status(view, answer) if view[MAKE] else [words]
    return [html.Div([controls.buttons(*buttons), html.Div(status)], className="toolbar making")]


def _status(view: View, answer: Answer[Briefing]) -> list[str | Component]:
    try:
        _file(view, answer, view[MAKE])
    except Unfinished as job:
        if job.stopped:
            again = controls.button("Run again", action={"name": "rerun", "job": job.key})
            return [job.stopped, again]
        view.waiting = True
        bar = html.Progress(value=f"{job.done:.3f}", max="1", **attributes(aria_label="Progress"))
        return [bar, f"{job.message}…", controls.button("Cancel", {MAKE.name: ""}, look="link")]
    except KnockonError as error:
        view.notify(notices.without_flags(str(error)))
        view[MAKE] = ""
        return []
    # assets/briefing.js sees this, and fetches the file.
    return [html.Span("Ready.", **attributes(data_made=view[MAKE]))]


def _file(view: View, answer: Answer[Briefing], kind: str) -> bytes:
    template = templates.load(view.dataset.name, f".{kind}")
    return view.compute(
        file_of,
        document_of(view, answer, kind),
        f".{kind}",
        template.content if template else None,
        answer.detail.disguise,
        slow=True,
    )


@routes.get("/download/briefing")
def briefing_file() -> Response:
    """Any page may offer it."""
    query = request.args.to_dict(flat=False)
    view = View([*SHARED, VERSION, *BRIEFING.parameters], query, strict=True)
    kind = request.args.get("_format", "")
    kind = kind if kind in MAKE.options else "html"
    return attachment(_file(view, view.answer(BRIEFING), kind), f"knockon-briefing.{kind}")
