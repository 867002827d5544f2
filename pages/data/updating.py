"""Adding or correcting a quarter: what will change, and its checks, before anything is stored."""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from dash import html
from dash.development.base_component import Component

from components import controls
from components.attributes import attributes
from components.notices import editors_only, message
from components.panels import caption, facts, page_link, panel
from components.view import View
from netcore.analyses.answer import Answer
from netcore.analyses.briefing.choices import kept as kept_briefing
from netcore.analyses.data import importing, quarters, remembering
from netcore.analyses.data.importing import MODE
from netcore.analyses.data.updating import SCOPE, rehearsal
from netcore.analyses.question import DATA, PERIOD, Question
from netcore.dataset import Finding
from netcore.errors import AmbiguousError, InputError
from netcore.io.choices import Chosen
from netcore.io.describing import KIND, QUALITY, UNIT
from netcore.io.updates.plan import Update
from netcore.parameters import Text
from netcore.words import number
from pages.data import (
    background,
    cells,
    choices,
    dropping,
    fetching,
    filings,
    findings,
    remedies,
    versions,
)
from pages.data import importing as previewing
from pages.data.choices import AS_OF, TARGET, UPLOAD, previewed
from server import uploads
from server.access import can_edit, user_name

_TARGET = replace(TARGET, label="Dataset")
# Neither is in the URL, so they last only for the drawing that follows an update.
_JUST_STORED = Text("just_stored", "Period that was stored")
_CORRECTED = Text("corrected", "Version that was corrected")


def prepare(view: View) -> None:
    """To choose an update on the Import tab is to come to this one, with the same files."""
    if view.values["tab"] == "import" and view[MODE] == "update":
        view.values["tab"] = "update"
        view[MODE] = MODE.default
    if view.values["tab"] == "update":
        view[KIND] = "exposures"
        _forget_if_gone(view)


def _forget_if_gone(view: View) -> None:
    """Going back after storing leads to an upload that was discarded. She can bring another."""
    if not (view[UPLOAD] and can_edit()):
        return
    try:
        uploads.folder_of(view[UPLOAD])
    except InputError as error:
        view.notify(str(error))
        view[UPLOAD] = ""


def lead(view: View) -> str:
    if not (can_edit() and view[UPLOAD] and choices.target_of(view)):
        return quarters.INVITATION
    fetching.wait(view)
    rehearsed = view.once(_rehearsed)
    if isinstance(rehearsed, InputError):
        return previewing.not_read(isinstance(rehearsed, AmbiguousError))
    return quarters.not_yet(rehearsed.sentence)


def draw(view: View) -> list[Component]:
    if not can_edit():
        return [editors_only()]
    if not importing.targets("exposures"):
        way = controls.button("Import files", {"tab": "import"}, look="primary")
        return [message("You have no dataset of your own yet", quarters.NONE_OF_HER_OWN, way)]
    if not choices.target_of(view):
        return [_which(view)]
    if not view[UPLOAD]:
        return [_start(view)]
    seen = view.once(previewed)
    rehearsed = view.once(_rehearsed)
    offered = remedies.Remedies(view)
    if isinstance(rehearsed, InputError):
        ways = rehearsed.ways if isinstance(rehearsed, AmbiguousError) else ()
        return [
            findings.question(str(rehearsed), offered(ways), bool(ways)),
            *cells.draw(view, seen.glimpses, is_read=seen.found is not None),
            panel("Or go another way", *_settings(view), _buttons(view), name="store"),
        ]
    glimpses = choices.glimpses_for(view, rehearsed.detail)
    doubts = findings.doubts(
        rehearsed.detail, offered, lambda x: cells.way_to(x, glimpses), quarters.IF_IT_IS_A_SLIP
    )
    her_cells = [*filings.table(view, _wanted(view).found), *cells.draw(view, glimpses, True)]
    change = _what_will_change(view, rehearsed, bool(doubts))
    notes = findings.notes(rehearsed.detail, offered)
    # A doubt is settled by looking at the cells, so they come before the button that stores.
    first = [*doubts, *her_cells, change, *notes] if doubts else [change, *notes, *her_cells]
    return [*first, *_direction(view)]


def store_it(view: View) -> None:
    name = choices.target_of(view)
    kept = view.once(choices.kept)
    to_keep = remembering.to_keep(name, "update", choices.reading_of(view), kept, view.values)
    wanted = _wanted(view)
    work = partial(_store, wanted, user_name(), to_keep)
    background.store(view, work, importing.cost_of_storing(wanted.found, "update"))


def _store(wanted: Update, who: str, to_keep: Sequence[Chosen]) -> background.Outcome:
    done = quarters.store(wanted, who, to_keep)
    onward = {
        "tab": "about",
        DATA.name: wanted.found.name,
        PERIOD.name: done.period,
        _JUST_STORED.name: done.period,
        _CORRECTED.name: done.corrected,
    }
    return background.Outcome(done.sentence, previewing.afresh() | versions.LATEST | onward)


def onward(view: View) -> list[Component]:
    """After an update, the way to the overview of its period."""
    period = view[_JUST_STORED]
    if not period:
        return []
    links = [page_link(view, f"See what changed in {period}", "/")]
    if view[_CORRECTED]:
        label = "See what the correction changed"
        links.append(page_link(view, label, "/", since_version=view[_CORRECTED]))
    if kept_briefing(view) is not None:
        links.append(
            page_link(view, f"Download the briefing of {period}", "/briefing", make="docx")
        )
    return [html.Div(links, className="toolbar next")]


def _wanted(view: Question) -> Update:
    seen = view.once(previewed)
    if seen.ways:
        raise AmbiguousError(seen.problem, seen.ways)
    data = previewing.as_described(view, choices.target_of(view))
    return quarters.update_of(data, seen.found, view[SCOPE])


def _rehearsed(view: Question) -> Answer[tuple[Finding, ...]] | InputError:
    """A refusal is drawn beside her cells and its remedies, and not in place of the page."""
    try:
        wanted = _wanted(view)
        rehearse = partial(rehearsal, wanted.found, wanted.files, wanted.scope)
        seconds = importing.cost_of_storing(wanted.found, "update")
        return background.once_for_upload(view, "updating", rehearse, seconds)
    except InputError as error:
        return error


def _which(view: View) -> Component:
    ways = [controls.button(name, {TARGET.name: name}) for name in importing.targets("exposures")]
    return message("Which dataset is the quarter for?", quarters.HER_OWN, *ways, look="updating")


def _start(view: View) -> Component:
    targets = importing.targets("exposures")
    parts = [
        html.H2(f"Drop the files for “{view[TARGET]}” here"),
        html.P(quarters.WHAT_TO_BRING),
        controls.buttons(*dropping.choosers("update")),
        *([controls.select(view, _TARGET, targets, inline=True)] if targets[1:] else []),
    ]
    look = "panel message drop updating"
    return html.Section(parts, className=look, **attributes(data_tab="update"))


def _what_will_change(view: View, answer: Answer[object], in_doubt: bool) -> Component:
    table = answer.tables["periods"]
    rows = [
        [_in_words(cell, table.blank) for cell in row]
        for row in table.rows[list(table.columns)].itertuples(index=False)
    ]
    headings = list(table.headings(answer.provenance).values())
    label = "Store it as it is" if in_doubt else "Yes, store it"
    keep = controls.button(label, action={"name": "update"}, look="primary")
    return panel(
        table.title,
        html.Div(facts(rows, headings, look="periods"), className="scrolls"),
        caption(table.read),
        *_settings(view),
        _buttons(view, keep),
        name="store",
    )


def _in_words(cell: str | float, blank: str) -> str:
    if isinstance(cell, str):
        return cell
    return blank if math.isnan(cell) else number(cell)


def _settings(view: View) -> list[Component]:
    """Those that she or a remedy has set stay in sight, so that she can take them back."""
    boxes = {p: controls.each(view, p)[0] for p in (AS_OF, UNIT, QUALITY, SCOPE)}
    made = [box for p, box in boxes.items() if view[p] != p.default]
    rest = [box for p, box in boxes.items() if view[p] == p.default]
    target = controls.select(view, _TARGET, importing.targets("exposures"))
    return [
        html.Div(made, className="fields"),
        controls.folded(
            "Another dataset, period or unit", html.Div([target, *rest], className="fields")
        ),
    ]


def _buttons(view: View, *first: Component) -> Component:
    return controls.buttons(*first, *previewing.other_ways(view))


def _direction(view: View) -> list[Component]:
    wanted = _wanted(view)
    data = wanted.found
    if data.exposures.empty or not wanted.files or view.once(choices.are_filings):
        return []
    return [previewing.what_was_read(view, data, wanted.files.tables, importing.read_as(data))]
