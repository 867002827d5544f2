"""The panel that a view of /crises asks for, and what is in it."""

from dataclasses import replace

import numpy as np
import pandas as pd
from dash.development.base_component import Component

from components import colours, controls, shell
from components.answers import caveats, picture
from components.figures.base import Figure, figure, line, points
from components.grids import grid
from components.notices import undefined
from components.view import View
from netcore.analyses.answer import Answer, Picture
from netcore.analyses.crises.panel import by_tenths
from netcore.analyses.crises.sample import (
    JOIN,
    ONSET,
    OUTCOME,
    PANEL,
    outcome_options,
    stored_panel,
)
from netcore.analyses.editions import DATA_VERSION, VERSION
from netcore.analyses.question import DATA, PERIOD
from netcore.hashing import content_hash
from netcore.store import versions

_MOST_POINTS = 1500


def prepare(view: View) -> None:
    source = view.once(stored_panel).provenance
    if view[VERSION] and not view[DATA_VERSION]:
        # A link of the first release has only one version, made of the panel's and the dataset's.
        for version in versions.kept(view[DATA]):
            if content_hash(source.version, version).startswith(view[VERSION]):
                view[DATA_VERSION] = version
    view.rests_on(replace(source, version=content_hash(source.version, view.dataset.content_hash)))


def pickers(view: View) -> list[Component]:
    if view.values["tab"] == "simulation":
        view[PERIOD] = view.whole.period  # the simulation opens the network only after its job
        return shell.dataset_pickers(view)
    shown = [shell.dataset_picker(view, PANEL, "panel")]
    if view[JOIN]:
        shown.append(shell.dataset_picker(view))
    return shown


def side(view: View) -> list[Component]:
    outcome = controls.select(view, OUTCOME, outcome_options(view))
    return [outcome, *controls.each(view, ONSET, JOIN)]


def draw(view: View, answer: Answer[None]) -> list[Component]:
    parts = []
    for name, words in answer.pictures.items():
        if words.rows.empty:
            parts.append(undefined(words.axis, words.note, 6))
        else:
            parts.append(picture(answer, name, _against(words), width=6))
    parts.append(caveats(answer))
    if len(answer.tables["lost"].rows):
        parts.append(grid(answer, "lost", visible=8))
    return [*parts, grid(answer, "panel", visible=8)]


def _against(words: Picture) -> Figure:
    rows = words.rows
    some = rows.iloc[:: len(rows) // _MOST_POINTS + 1]
    marks = points(
        "Country-years",
        some["centrality"],
        some["crisis_pct"],
        colour=colours.MUTED,
        symbol="line-ns-open",
        opacity=0.4,
    )
    tenths = by_tenths(rows)
    shares = line("Share in crisis", tenths["centrality"], tenths["crisis_pct"])
    return figure([marks, shares], centrality_axis(rows["centrality"], words.axis), "In crisis (%)")


def centrality_axis(values: pd.Series, title: str) -> dict[str, object]:
    """Real centralities are so skewed that only a logarithmic axis shows the bulk of them."""
    skewed = values.min() >= 0 and values.max() > 50 * values.median() > 0
    if not skewed:
        return {"title": title}
    ends = [values[values > 0].quantile(0.02), 1.2 * values.max()]
    return {"title": title, "type": "log", "range": np.log10(ends).tolist()}
