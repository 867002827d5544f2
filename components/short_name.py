"""The form in which she gives a bank a short name. A page adds its `PARAMETERS` and `ACTIONS`."""

from dash.development.base_component import Component

from components import controls
from components.view import View
from netcore.analyses.data.short_names import SHORT_NAME, give
from netcore.errors import InputError
from netcore.store import own_names
from server.access import user_name
from server.jobs import Unfinished

PARAMETERS = (SHORT_NAME,)


def form(view: View, node: str) -> list[Component]:
    """Nothing for a viewer, who cannot change it."""
    if not view.is_editor or node not in view.dataset.labels:
        return []
    buttons = [controls.button("Save short name", action={"name": "give_name", "bank": node})]
    if node in own_names.read(view.dataset):
        buttons.append(controls.button("Reset", action={"name": "reset_name", "bank": node}))
    try:
        today = view.short_names[node]
    except Unfinished:  # thousands of long names take a job to shorten
        today = ""
    return [controls.text(view, SHORT_NAME, today), controls.buttons(*buttons)]


def _give(view: View) -> None:
    if not view[SHORT_NAME].strip():
        raise InputError("Type the short name first.")
    _keep(view, view[SHORT_NAME])


def _keep(view: View, short: str = "") -> None:
    view.notify(give(view.dataset, {str(view.sent.get("bank")): short}, user_name()))
    view[SHORT_NAME] = ""


ACTIONS = {"give_name": _give, "reset_name": _keep}
