"""The saved scenarios: side by side on the chosen period, and a list in which to manage them."""

from dash import dcc, html
from dash.development.base_component import Component

from components import colours, controls
from components.answers import bar_figure, caveats, picture
from components.contagion import saving
from components.contagion.saving import NAMING
from components.grids import download_buttons, grid
from components.notices import message, without_flags
from components.page import showing
from components.panels import caption, page_link, panel
from components.view import View
from netcore.analyses.answer import Answer
from netcore.analyses.scenarios import changing, keeping
from netcore.analyses.scenarios.comparison import (
    COMPARE,
    COMPARISON,
    OVER_TIME,
    Compared,
)
from netcore.analyses.scenarios.describing import description, saved_by
from netcore.analyses.scenarios.record import SavedScenario
from netcore.errors import InputError
from netcore.parameters import Text
from server.access import user_name

DELETING = Text("deleting", "About to delete")
PARAMETERS = (*saving.PARAMETERS, DELETING)


def _draw(view: View, answer: Answer[Compared]) -> list[Component]:
    compared = answer.detail
    if not compared.scenarios:
        onward = page_link(view, "Go to the cascade", "/cascade")
        return [message("No saved scenarios yet", changing.NONE_YET, onward)]
    items = [_item(view, scenario, compared) for scenario in compared.scenarios]
    listing = panel(
        answer.tables["scenarios"].title,
        html.Ul(items, className="saved"),
        tools=download_buttons("scenarios"),
        name="scenarios",
    )
    history = [grid(answer, "history")] if "history" in answer.tables else []
    if not answer.pictures:
        return [*history, listing, caveats(answer)]
    parts = [_bars(answer)] if len(compared.reruns) > 1 else []
    parts += [*history, grid(answer, "comparison"), listing]
    return [*parts, caveats(answer), grid(answer, "banks")]


def _bars(answer: Answer[Compared]) -> Component:
    words = answer.pictures["failures"]
    figure = bar_figure(words, stacked=True, shades=(colours.NEUTRAL, colours.MAIN, colours.ALERT))
    # Scenarios often differ only in the last words of their names, so none is cut short.
    names = words.rows["name"].tolist()
    figure["layout"]["yaxis"] |= {"tickvals": list(range(len(names))), "ticktext": names}
    return picture(answer, "failures", figure, height=110 + 34 * len(words.rows))


def _item(view: View, scenario: SavedScenario, compared: Compared) -> Component:
    problem = compared.problems.get(scenario.name, "")
    title = [html.H3(scenario.name), _tools(view, scenario, problem)]
    parts: list[Component] = [html.Div(title, className="title")]
    if scenario.note:
        parts.append(html.P(scenario.note, className="note"))
    if problem:
        parts.append(html.P(without_flags(problem), className="notice"))
    elif run := compared.reruns.get(scenario.name):
        parts.append(html.P(without_flags(run.sentence)))
    words = description(scenario, view.whole.labels)
    parts.append(caption(f"{words} {saved_by(scenario, view.is_editor)}"))
    if view.is_editor and view[NAMING] == scenario.name:
        parts.append(saving.form(view, scenario))
    if view.is_editor and view[DELETING] == scenario.name:
        sure = controls.button("Yes, delete it", action={"name": "delete_scenario"}, look="danger")
        keep = controls.button("Keep it", {DELETING.name: ""})
        question = html.P(changing.ask_to_delete(view, scenario.name))
        parts.append(controls.buttons(question, sure, keep))
    return html.Li(parts)


def _tools(view: View, scenario: SavedScenario, problem: str) -> Component:
    """On a period in which it cannot run, a page would show another scenario in its place."""
    tools: list[Component] = []
    if not problem:
        address = saving.address_of(view, scenario, view.reported.period)
        tools.append(dcc.Link("Open →", href=address, className="onward", title=scenario.name))
    elif scenario.period in set(view.dataset.periods) - {view.reported.period}:
        label = f"See it in {scenario.period}"
        tools.append(controls.button(label, {"period": scenario.period}, look="quiet"))
    if not view.is_editor:
        return controls.buttons(*tools)
    if changing.newer_losses_of(view, scenario):
        action = {"name": "renew_scenario", "scenario": scenario.name}
        tools.append(controls.button("Use the newer losses", action=action, look="quiet"))
    tools += [
        controls.button("Rename…", saving.opening(scenario), look="quiet", hint=scenario.name),
        controls.button(
            "Delete…", {DELETING.name: scenario.name}, look="quiet", hint=scenario.name
        ),
    ]
    return controls.buttons(*tools)


def _side(view: View) -> list[Component]:
    names = [scenario.name for scenario in keeping.saved(view)]
    if not names:
        return []
    parts = [controls.select(view, COMPARE, names, blank="Choose scenarios")]
    if len(view.dataset.periods) > 1:
        parts.append(controls.switch(view, OVER_TIME))
    return parts


def _delete(view: View) -> None:
    name = view[DELETING]
    if not name:
        raise InputError("Nothing was deleted, since it was not confirmed.")
    view.notify(changing.delete(view, name, user_name()))
    view[COMPARE] = tuple(other for other in view[COMPARE] if other != name)
    view[DELETING] = ""


def _renew(view: View) -> None:
    view.notify(changing.take_latest_losses(view, str(view.sent.get("scenario")), user_name()))


TAB = showing("Saved scenarios", COMPARISON, _draw, _side)
ACTIONS = {"name_scenario": saving.rename, "delete_scenario": _delete, "renew_scenario": _renew}
