"""/modules: where does stress stay, where does it leak, and how has that changed?"""

from dash.development.base_component import Component

from components import controls
from components.answers import bar_chart, caveats
from components.grids import grid
from components.page import Page, showing
from components.view import View
from netcore.analyses.answer import Answer
from netcore.analyses.modules import A_HISTORY, ABOUT, TRY_A_HISTORY
from netcore.analyses.modules.arms import SPLIT
from netcore.analyses.modules.certainty import CERTAINTY
from netcore.analyses.modules.comparison import COMPARISON, HOLD
from netcore.analyses.modules.map import MAP
from netcore.analyses.modules.over_time import OVER_TIME
from netcore.analyses.modules.runs import BENCHMARK
from netcore.analyses.modules.tables import EVERY_PERIOD
from netcore.analyses.question import PERIOD
from pages.modules import arms, maps, over_time


def _period_controls(view: View) -> list[Component]:
    periods = view.dataset.periods
    if len(periods) < 2:
        other = controls.button(f"Open {A_HISTORY['data']}", A_HISTORY)
        return [controls.buttons(other), controls.words(TRY_A_HISTORY)]
    period = view.network.period
    steps = controls.stepper(PERIOD, periods, periods.index(period), period)
    return [steps, controls.step_slider(view, PERIOD, periods)]


def _benchmark_controls(view: View) -> list[Component]:
    if len(view.dataset.periods) < 2:
        return []
    return [controls.select(view, BENCHMARK, view.dataset.periods)]


def _comparison_controls(view: View) -> list[Component]:
    if len(view.dataset.periods) < 2:
        return []
    return [*_benchmark_controls(view), controls.switch(view, HOLD)]


def _certainty_controls(view: View) -> list[Component]:
    return controls.each(view, *CERTAINTY.parameters)


def _tables(view: View, answer: Answer[None]) -> list[Component]:
    return [grid(answer, "changes", visible=7), grid(answer, "history"), caveats(answer)]


def _certainty(view: View, answer: Answer[None]) -> list[Component]:
    return [
        bar_chart(answer, "stability", digits=".0f", width=5, height=440),
        grid(answer, "stability-table", width=7, visible=13),
        caveats(answer),
        grid(answer, "chance"),
        grid(answer, "checks"),
    ]


PAGE = Page(
    "/modules",
    "Modules",
    "Where does stress stay, and where does it leak?",
    {
        "map": showing("Map", MAP, maps.draw),
        "compare": showing("Two periods", COMPARISON, maps.compare, _comparison_controls),
        "time": showing("Over time", OVER_TIME, over_time.draw, _benchmark_controls),
        "tables": showing("Tables", EVERY_PERIOD, _tables),
        "arms": showing("Credit and funding arms", SPLIT, arms.draw),
        "certainty": showing("How sure it is", CERTAINTY, _certainty, _certainty_controls),
    },
    about=ABOUT,
    controls=_period_controls,
    briefed=True,
)
