"""A page is a set of pure functions from a `View` to components.

The server draws the whole view for each change, computing only the tab in sight, and
assets/patch.js hands the browser's components just the properties that changed.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import dash
from dash import html
from dash.development.base_component import Component

from components import answers, notices, shell
from components.attributes import attributes
from components.bank_links import link_banks
from components.controls import button
from components.encoding import reused, to_json
from components.naming import name_banks
from components.sweeps import jobs_in
from components.view import View, address
from netcore.analyses.answer import Answer, Detail
from netcore.analyses.editions import DATA_VERSION, VERSION
from netcore.analyses.inputs import INPUTS
from netcore.analyses.question import DATA, PERIOD, SHARED, Analysis, parameters_of
from netcore.contagion.shock import TRIGGER, Shock
from netcore.errors import KnockonError
from netcore.parameters import Choice, Number, Parameter, Text, Texts
from netcore.store import versions
from server import jobs
from server.access import require_editor
from server.logs import log_fault

Draw = Callable[[View], list[Component]]
PAGES: dict[str, "Page"] = {}
_CARRIED = (*Shock.declared(), TRIGGER, *INPUTS)
"""The scenario, which follows the reader to every page that can use it."""
_RESETS = {"round": ["node", "colour"], "new_name": [], "short_name": [], "deleting": []}
"""URL parameters that are reset when any other changes, except for those listed."""
_SUBJECT = (VERSION.name, "series", "panel", "bank")
"""With the tab and the dataset, what a result is about."""
_LEAD_LETTERS = 220
_CLEARS = {
    "losses": ["losses_version", "losses_name", "losses_in", "upload", "read_as"],
    "upload": ["losses_in", "read_as"],
}
"""URL parameters whose change clears those listed."""


def _nothing(view: View) -> list[Component]:
    return []


def _the_network(view: View) -> None:
    view.rests_on(view.network.provenance)


@dataclass(frozen=True)
class Tab:
    """`controls` stand below the page's own. Make one with `showing`, unless it is a form."""

    label: str
    draw: Draw
    controls: Draw = _nothing
    lead: Callable[[View], str] = lambda view: ""
    analysis: Analysis[object] | None = None


def showing(
    label: str,
    analysis: Analysis[Detail],
    draw: Callable[[View, Answer[Detail]], list[Component]] = answers.everything,
    controls: Draw = _nothing,
) -> Tab:
    """The tab that is led by an analysis's sentence, and lays out its answer."""
    return Tab(
        label,
        lambda view: draw(view, view.answer(analysis)),
        controls,
        lambda view: view.answer(analysis).sentence,
        analysis,
    )


@dataclass(frozen=True)
class Page:
    """`name` stands in the bar, `question` heads the page, and `about` names its method.

    A page takes the parameters of its tabs' analyses; `parameters` adds those that only change the
    layout. `always` lists those that the URL spells out even at their defaults, and `lasting` the
    text parameters that outlive a change of dataset. `prepare` opens the data. `actions` change
    stored data, and only editors may call them. A `briefed` page offers the briefing, which runs
    the default cascade, and so would mislead on a page with other models.
    """

    path: str
    name: str
    question: str
    tabs: Mapping[str, Tab]
    about: str = ""
    parameters: Sequence[Parameter] = ()
    controls: Draw = _nothing
    prepare: Callable[[View], None] = _the_network
    pickers: Draw = shell.dataset_pickers
    always: Sequence[Parameter] = ()
    lasting: Sequence[Parameter] = ()
    tab_controls_first: bool = False
    briefed: bool = False
    beside_tabs: Draw | None = None
    actions: Mapping[str, Callable[[View], None]] = field(default_factory=dict)

    @cached_property
    def own_parameters(self) -> tuple[Parameter, ...]:
        analyses = [tab.analysis for tab in self.tabs.values() if tab.analysis]
        by_name = {p.name: p for p in (*parameters_of(*analyses), *self.parameters)}
        return tuple(by_name.values())

    @cached_property
    def tab(self) -> Choice:
        labels = {key: tab.label for key, tab in self.tabs.items()}
        return Choice("tab", "Tab", next(iter(labels)), options=labels)

    @property
    def title(self) -> str:
        return f"{self.name} · Knockon"

    def layout(self, /, **query: Any) -> dash.dcc.Store:
        return dash.dcc.Store(id="opened", data=self.reply(query))

    def register(self) -> None:
        PAGES[self.path] = self
        dash.register_page(f"pages.{self.name}", self.path, title=self.title, layout=self.layout)

    def view(self, query: Mapping[str, Any], strict: bool = False) -> View:
        kinds = {tab.analysis.of for tab in self.tabs.values() if tab.analysis}
        pins = [VERSION, DATA_VERSION] if kinds & {"series", "panel"} else [VERSION]
        return View([*SHARED, *self.own_parameters, self.tab, *pins], query, strict)

    def answer(self, view: View) -> Answer[object] | None:
        """That of the tab in sight, unless it is a form."""
        self.prepare(view)
        analysis = self.tabs[view[self.tab]].analysis
        if analysis is None:
            return None
        answer = view.answer(analysis)
        view.provenance = answer.provenance or view.provenance
        view.inputs_line = answer.inputs
        return answer

    def reply(self, query: Mapping[str, Any], action: Mapping[str, str] | None = None) -> str:
        """The page, its address, and what the browser needs to ask for the next one."""
        view = self.view(query)
        if action:
            self._act(view, action)
        tree = self.draw(view)
        state = view.state([DATA, PERIOD, *self.always])
        texts = [p for p in view.parameters.values() if isinstance(p, Text | Texts)]
        reply = {
            "path": self.path,
            "tree": tree,
            "state": state,
            "address": address(self.path, state),
            "dataForLinks": view.data_for_links(),
            "bound": [p.name for p in texts if p not in self.lasting],
            "carried": [p.name for p in view.parameters.values() if p in _CARRIED],
            "resets": _RESETS,
            "clears": _CLEARS,
            "waiting": view.waiting,
            "source": f"{view.provenance.line}. {self._settings(view)}" if view.provenance else "",
        }
        return to_json(reply)

    def draw(self, view: View) -> list[Component]:
        tab = self.tabs[view[self.tab]]
        lead = ""
        is_drawn = False

        def content(view: View) -> list[Component]:
            nonlocal lead, tab, is_drawn
            self.answer(view)
            tab = self.tabs[view[self.tab]]  # `prepare` may have turned to another
            lead = tab.lead(view)
            drawn = tab.draw(view)
            if "reported" in vars(view):  # or the page is of other data, such as prices
                link_banks(view, drawn)
                name_banks(view, drawn)
            is_drawn = True
            return drawn

        panels = guarded(view, content)
        # Controls come last, so that they show the values that drawing has settled.
        controls = (_quietly(view, self.controls), _quietly(view, tab.controls))
        if self.tab_controls_first:
            controls = controls[::-1]
        pickers = guarded(view, self.pickers)
        main = [
            html.P(lead or self.question, className=_lead_look(lead), role="status"),
            notices.banner(view),
            self._tab_strip(view),
            self._panels(view, panels, is_drawn),
        ]
        return shell.frame(view, self, PAGES.values(), pickers, controls, main)

    def _panels(self, view: View, panels: list[Component], is_drawn: bool) -> Component:
        """assets/previous.js keeps a result in view while a job makes another of its subject."""
        key = f"{self.path}/{view[self.tab]}/{view[DATA]}"
        subject = "/".join([key, *(str(view.values.get(name, "")) for name in _SUBJECT)])
        marks = {}
        if self.tabs[view[self.tab]].analysis:
            marks = attributes(data_result=subject) if is_drawn else attributes(data_awaits=subject)
        return html.Div(panels, className="panels", key=key, **marks)

    def _settings(self, view: View) -> str:
        """For the foot of a saved picture."""
        numbers = [p for p in self.own_parameters if isinstance(p, Number)]
        shown = [p for p in numbers if p in self.always or view[p] != p.default]
        return "; ".join(f"{p.symbol or p.label} = {p.text(view[p])}" for p in shown)

    def _tab_strip(self, view: View) -> Component:
        strip = _tabs(tuple(self.tab.options.items()), view[self.tab])
        if self.beside_tabs is None:
            return strip
        return html.Div([strip, *_quietly(view, self.beside_tabs)], className="tab-row")

    def _act(self, view: View, action: Mapping[str, str]) -> None:
        name = str(action.get("name"))
        if name in ("cancel", "rerun"):
            for key in jobs_in(str(action.get("job"))):
                (jobs.cancel if name == "cancel" else jobs.forget)(key)
        elif name in self.actions:
            require_editor()
            view.sent = action
            before = (versions.kept(view[DATA]), view[view.version_parameter])
            try:
                self.actions[name](view)
            except KnockonError as error:
                view.notify(str(error))
            except jobs.Unfinished:
                view.notify("The files are still being read. Try again when they are ready.")
            # Whoever has just changed the figures, or purged them, wants to see the result.
            if (versions.kept(view[DATA]), view[view.version_parameter]) != before:
                view.move_to_latest()


@reused
def _tabs(labels: tuple[tuple[str, str], ...], chosen: str) -> Component:
    tabs = [button(label, {"tab": key}, pressed=key == chosen, look="tab") for key, label in labels]
    return html.Div(tabs if len(tabs) > 1 else [], className="tabs")


def _lead_look(lead: str) -> str:
    """A long sentence is set smaller, so that the picture under it stays in sight."""
    return "lead long" if len(lead) > _LEAD_LETTERS else "lead"


def guarded(view: View, draw: Draw) -> list[Component]:
    """What `draw` gives or, in its place, why there is nothing to show yet."""
    try:
        return draw(view)
    except jobs.Unfinished as job:
        view.waiting |= not job.stopped
        return [notices.job_panel(job)]
    except KnockonError as error:
        return [notices.problem(view, error)]
    except Exception as error:
        log_fault(error)
        return [notices.fault()]


def _quietly(view: View, draw: Draw) -> list[Component]:
    """Controls that cannot be drawn yet are left out: the panels already say why."""
    try:
        return draw(view)
    except (jobs.Unfinished, KnockonError):
        return []
