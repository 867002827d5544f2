"""What a page says when something is assumed, missing, wrong or still being computed."""

import json
import re
from collections.abc import Iterable

from dash import html
from dash.development.base_component import Component

from components.attributes import attributes
from components.controls import button
from components.view import View
from netcore.analyses.editions import TO_LATEST
from netcore.analyses.question import DATA
from netcore.analyses.refusals import heading_of, offers_for
from netcore.errors import KnockonError, MissingDataError
from server.jobs import Unfinished


def without_flags(words: str) -> str:
    """Messages name a choice with its flag in brackets, which a page has no use for."""
    return re.sub(r" \(--[a-z-]+( [^)]*)?\)", "", words)


def banner(view: View) -> Component:
    lines = [
        html.P(without_flags(notice), className="notice", role="alert") for notice in view.notices
    ]
    if newer_data := view.newer_data:
        latest = button(TO_LATEST, dict.fromkeys(view.pins, ""), look="link")
        lines.append(html.P([newer_data, " ", latest], className="notice", role="alert"))
    assumptions = view.provenance.assumptions if view.provenance else ()
    # Her own inputs are among the assumptions, and are said once.
    others = "; ".join(words for words in assumptions if words not in view.inputs_line)
    parts: list[str | Component] = [f"{view.inputs_line} "] if view.inputs_line else []
    if others:
        parts += [html.B("Assumed: "), f"{others}."]
    if parts:
        lines.append(html.P(parts, className="notice assumed"))
    return html.Div(lines, className="notices")


def remarks(lines: Iterable[str]) -> Component:
    """Caveats that belong to a result, across the width of the page."""
    return html.Div(
        [html.P(without_flags(line), className="notice") for line in lines], className="remarks"
    )


def problem(view: View, error: KnockonError) -> Component:
    if not isinstance(error, MissingDataError):
        return message("This cannot be computed", str(error))
    offers = [
        button(way.label, way.values, look="" if position else "primary")
        for position, way in enumerate(offers_for(error, view[DATA]))
        if way.values.keys() <= view.parameters.keys()
    ]
    return message(heading_of(error), str(error), *offers)


def offer(*parts: str | Component) -> Component:
    """A remark with a button in it."""
    return html.Div([html.P(list(parts), className="notice")], className="remarks")


def undefined(what: str, reason: str, width: int = 12) -> Component:
    return message(f"{what} is undefined", reason, look=f"w{width}")


def editors_only() -> Component:
    return message(
        "This is for editors", "You may look at all the data, but not add to it or change it."
    )


def fault() -> Component:
    words = "This is a fault in Knockon, not in your data. The server's log says where it arose."
    return message("Something went wrong", words, look="fault")


def message(title: str, words: str, *offers: Component, look: str = "", job: str = "") -> Component:
    parts = [
        html.H2(title),
        html.P(without_flags(words)),
        html.Div(list(offers), className="buttons"),
    ]
    marks = attributes(data_job=job) if job else {}
    return html.Section(parts, className=f"panel message {look}", **marks)


def job_panel(job: Unfinished) -> Component:
    """The scripts show the same on a card instead, if they have an old result to keep in view."""
    state = json.dumps(
        {"key": job.key, "done": job.done, "message": job.message, "stopped": job.stopped}
    )
    if job.stopped:
        again = button("Run again", action={"name": "rerun", "job": job.key}, look="primary")
        return message("The job has stopped", job.stopped, again, job=state)
    share = {"value": f"{job.done:.3f}"} if job.done else {}  # with none, the bar keeps moving
    bar = html.Progress(max="1", **attributes(aria_label="Progress", **share))
    cancel = button("Cancel", action={"name": "cancel", "job": job.key})
    return message("Working on it", f"{job.message}…", bar, cancel, look="job", job=state)
