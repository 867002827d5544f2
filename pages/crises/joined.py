"""The panel that a view of /crises asks for, and what is in it."""

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from components import colours, controls, shell
from components.figures.base import Figure, figure, line, points
from components.grids import table
from components.notices import undefined
from components.panels import chart
from components.view import View, compute
from netcore.countries import country_name
from netcore.crises.design import binary
from netcore.crises.names import label_of
from netcore.crises.panel import Panel, with_centrality
from netcore.crises.specifications import ONSET, OUTCOME, outcome_of
from netcore.errors import InputError
from netcore.hashing import content_hash
from netcore.parameters import Flag, Text
from netcore.store.panels import named_panel
from netcore.words import count

PANEL = Text("panel", "Panel", "synthetic-panel")
JOIN = Flag(
    "join",
    "Take centrality from the dataset",
    False,
    "Its year-end networks are joined to the panel by country.",
)
_MOST_POINTS, _MOST_COLUMNS = 1500, 12


def stored_panel(view: View) -> Panel:
    return view.stored(PANEL, named_panel)


def prepare(view: View) -> None:
    source = view.once(stored_panel).provenance
    view.rests_on(replace(source, version=content_hash(source.version, view.dataset.content_hash)))


def pickers(view: View) -> list[Any]:
    if view.values["tab"] == "simulation":
        return shell.dataset_pickers(view)
    return [shell.dataset_picker(view, PANEL, "panel"), *[shell.dataset_picker(view)] * view[JOIN]]


def panel_of(view: View) -> Panel:
    """A panel with no centrality of its own takes it from the dataset, unless terms are given."""
    panel = view.once(stored_panel)
    view[JOIN] = view[JOIN] or not (panel.has("upstream") or view.values["terms"])
    if view[JOIN]:
        if len(view.dataset.periods) < 2:
            raise InputError(
                "Centrality must come from exposures between countries over several years, and "
                f"{view.dataset.name} has one period. Choose another dataset above, or fetch the "
                "BIS's on the Data page."
            )
        panel = compute(
            with_centrality, panel, view.dataset, slow=len(view.dataset.exposures) > 50_000
        )
    view.provenance = panel.provenance
    return panel


def side(view: View) -> list[Any]:
    rows = view.once(stored_panel).rows.drop(columns=["country", "year"])
    outcomes = {
        name: label_of(name)
        for name, values in rows.items()
        if set(values.dropna().unique()[:3]) <= {0, 1}
    }
    return [controls.select(view, OUTCOME, outcomes), *controls.each(view, ONSET, JOIN)]


def lead(view: View) -> str:
    panel = view.once(panel_of)
    crises = binary(panel, outcome_of(view.values))
    rows = panel.rows[
        crises.notna() & (panel.column("upstream").notna() if panel.has("upstream") else True)
    ]
    lost = f" The join lost {count(panel.lost['rows'].sum(), 'country-year')}." * bool(
        len(panel.lost)
    )
    return (
        f"The panel has {count(len(rows), 'usable year')} of "
        f"{count(rows['country'].nunique(), 'country', 'countries')}, and "
        f"{crises[rows.index].sum():,.0f} of them are crises.{lost}"
    )


def draw(view: View) -> list[Any]:
    panel, charts = view.once(panel_of), []
    crises = binary(panel, outcome_of(view.values))
    for name in ("upstream", "downstream"):
        rows = pd.DataFrame(
            {"x": panel.column(name) if panel.has(name) else np.nan, "crisis": crises}
        ).dropna()
        read = (
            "Each mark is a country in one year: at the top if it had a crisis. The line is the "
            "share of crises in each tenth of the rows."
        )
        charts.append(
            chart(
                name,
                f"Crises against {label_of(name).lower()}",
                _against(rows, label_of(name)),
                read=read,
                width=6,
            )
            if len(rows)
            else undefined(label_of(name), "No row has both it and the outcome.", 6)
        )
    columns = [name for name in panel.rows if name != "country"][:_MOST_COLUMNS]
    rows = panel.rows.assign(
        name=panel.rows["country"].map(country_name),
        year=panel.rows["year"].astype("Int64").astype("str"),
    )
    lost = table(
        view,
        "lost",
        "Lost in the join",
        panel.lost,
        {"country": "Country", "years": "Years", "rows": "Rows", "reason": "Why"},
        read="Countries are matched by name or code, and a year by the network at its end.",
        visible=8,
    )
    return [
        *charts,
        *[lost] * bool(len(panel.lost)),
        table(
            view,
            "panel",
            "The panel",
            rows[crises.notna()],
            {"name": "Country"} | {name: label_of(name) for name in columns},
            read="The rows that have the outcome. The download holds every row and column.",
            whole=lambda: panel.rows,
            visible=8,
        ),
    ]


def _against(rows: pd.DataFrame, title: str) -> Figure:
    tenths = rows.groupby(np.ceil(10 * rows["x"].rank(pct=True))).mean()
    some = rows.iloc[:: len(rows) // _MOST_POINTS + 1]
    marks = points(
        "Country-years",
        some["x"],
        100 * some["crisis"],
        colour=colours.MUTED,
        symbol="line-ns-open",
        opacity=0.4,
    )
    return figure(
        [marks, line("Share in crisis", tenths["x"], 100 * tenths["crisis"])],
        centrality_axis(rows["x"], title),
        "In crisis (%)",
    )


def centrality_axis(values: pd.Series, title: str) -> dict[str, Any]:
    """Real centralities are so skewed that only a logarithmic axis shows the bulk of them."""
    skewed = values.min() >= 0 and values.max() > 50 * values.median() > 0
    return {"title": title} | (
        {
            "type": "log",
            "range": np.log10([values[values > 0].quantile(0.02), 1.2 * values.max()]).tolist(),
        }
        if skewed
        else {}
    )
