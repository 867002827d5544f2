"""“Save scenario”: one click keeps what is in sight, and a form then offers a name and a note."""

from collections.abc import Callable
from dataclasses import replace

from dash import dcc, html
from dash.development.base_component import Component

from components import controls
from components.attributes import attributes
from components.view import View
from netcore.analyses.question import LAYER
from netcore.analyses.scenarios import changing, keeping
from netcore.analyses.scenarios.capturing import twin_of
from netcore.analyses.scenarios.changing import NAME, NOTE
from netcore.analyses.scenarios.describing import description, suggested_name
from netcore.analyses.scenarios.record import CASCADE, SavedScenario
from netcore.errors import InputError
from netcore.network import ASSUME_CAPITAL
from netcore.parameters import Text
from server.access import user_name
from server.jobs import Unfinished

InSight = Callable[[View], SavedScenario | None]
"""Gives the scenario that a page shows, or None on a tab that shows none."""
NAMING = Text("naming", "The scenario that is being named")
PARAMETERS = (NAMING, NAME, NOTE)
_SAVE = "Save scenario"
_CLOSED = dict.fromkeys((parameter.name for parameter in PARAMETERS), "")


def tools(in_sight: InSight) -> Callable[[View], list[Component]]:
    """What stands beside a page's tabs."""

    def draw(view: View) -> list[Component]:
        try:
            scenario = in_sight(view)
        except Unfinished:  # the button keeps its place, or the page would jump with every job
            return [controls.button(_SAVE, look="save", disabled=True)] if view.is_editor else []
        twin = twin_of(scenario, keeping.saved(view)) if scenario else None
        if twin is None or view[NAMING] != twin.name or not view.is_editor:
            close(view)
        if scenario is None:
            return []
        if twin is None:
            save = controls.button(_SAVE, action={"name": "save_scenario"}, look="save")
            return [save] if view.is_editor else []
        label = f"Saved as “{twin.name}”"
        if not view.is_editor:
            return [html.Span(label, className="saved-as", title=twin.note or label)]
        status = controls.button(label, opening(twin), look="quiet saved-as", hint=label)
        return [status, _just_saved(view, twin)] if view[NAMING] else [status]

    return draw


def actions(in_sight: InSight) -> dict[str, Callable[[View], None]]:
    def save(view: View) -> None:
        scenario = in_sight(view)
        if scenario is None:
            raise InputError("This tab shows no scenario to save.")
        others = keeping.saved(view)
        # A second click, or a colleague's, must not save it twice.
        kept = twin_of(scenario, others)
        if kept is None:
            named = replace(scenario, name=suggested_name(scenario, others))
            kept = keeping.keep(view, named, user_name())
        view.values.update(opening(kept))

    return {"save_scenario": save, "name_scenario": rename}


def rename(view: View) -> None:
    replaces = view.sent.get("replaces")
    replacing = isinstance(replaces, str) and keeping.is_same_name(replaces, view[NAME])
    words = changing.reword(
        view, view[NAMING], view[NAME], view[NOTE], user_name(), replacing=replacing
    )
    view.notify(words)
    close(view)


def close(view: View) -> None:
    view.values.update(_CLOSED)


def opening(scenario: SavedScenario) -> dict[str, str]:
    """The values that open the form on it."""
    return {NAMING.name: scenario.name, NAME.name: scenario.name, NOTE.name: scenario.note}


def form(view: View, scenario: SavedScenario, cancel: str = "Cancel") -> Component:
    """A name that another scenario has is taken only by a button that says so."""
    others = [other.name for other in keeping.saved(view) if other.name != scenario.name]
    taken = [name for name in others if keeping.is_same_name(name, view[NAME])]
    buttons = [
        controls.button("Save name and note", action={"name": "name_scenario"}, look="primary"),
        controls.button(cancel, _CLOSED),
    ]
    for name in taken:
        action = {"name": "name_scenario", "replaces": name}
        buttons.append(controls.button(f"Replace “{name}”", action=action, look="danger"))
    boxes = [controls.text(view, NAME), controls.text(view, NOTE, "What it is for")]
    return html.Div([*boxes, controls.buttons(*buttons)], className="naming")


def address_of(view: View, scenario: SavedScenario, period: str) -> str:
    """The page that shows it, with no value but its own."""
    if scenario.has_remedy:
        path = "/policy"
        words = {"tab": "what-if"}
    else:
        path = "/cascade" if scenario.model == CASCADE else "/stress"
        words = {"tab": "rankings"} if scenario.is_each_in_turn else {}
    if scenario.model != CASCADE:
        words["model"] = scenario.model
    cleared = {LAYER.name: "", ASSUME_CAPITAL.name: ""}
    return view.link(path, **{**cleared, "period": period, **words, **scenario.values})


def _just_saved(view: View, scenario: SavedScenario) -> Component:
    links = [
        dcc.Link("Make a briefing →", href=view.link("/briefing"), className="onward"),
        dcc.Link(
            "All scenarios →", href=view.link("/briefing", tab="scenarios"), className="onward"
        ),
    ]
    words = html.P([html.B("Saved. "), description(scenario, view.whole.labels)])
    return html.Section(
        [html.Div([words, *links], className="about"), form(view, scenario, "Close")],
        className="panel just-saved",
        **attributes(aria_label="The saved scenario"),
    )
