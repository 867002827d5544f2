"""Failures in simulated networks, as links become more likely."""

from dataclasses import replace
from typing import Any

import pandas as pd

from components import controls
from components.figures.base import band, figure, line, rule
from components.grids import table
from components.panels import chart
from components.view import View, compute
from netcore.crises import simulation as model
from netcore.parameters import SEED, Number
from netcore.progress import Progress, silent
from netcore.words import number

_OTHERS = [
    Number(
        f"net_worth_{i}",
        f"Net worth, line {i}",
        level,
        low=0,
        high=model.NET_WORTH.high,
        step=0.001,
        help=words,
    )
    for i, level, words in (
        (2, 0.02, ""),
        (3, 0.04, "Other levels of net worth; 0 leaves one out."),
    )
]
_AT = Number(
    "link_probability",
    "Link probability",
    0.05,
    "For the chart of centrality.",
    low=0.005,
    high=1,
    step=0.005,
)
_DRAWS = replace(model.DRAWS, default=10)
PARAMETERS = (*(p for p in model.Simulation.declared() if p != model.DRAWS), _DRAWS, *_OTHERS, _AT)
_PAPER_DRAWS = 1000


def _levels(
    settings: model.Simulation, levels: tuple[float, ...], progress: Progress = silent
) -> pd.DataFrame:
    tables: dict[float, pd.DataFrame] = {}

    def overall(done: float, words: str) -> None:
        progress((len(tables) + done) / len(levels), words)

    for level in levels:
        tables[level] = model.simulate(replace(settings, net_worth=level), progress=overall)
    return pd.concat(tables, names=["net_worth"])


def _is_slow(settings: model.Simulation) -> bool:
    return settings.draws * max(settings.nodes, 60) ** 3 > 1.5e7


def _curves(view: View) -> pd.DataFrame:
    view.provenance, settings = model.SOURCE, model.Simulation.from_values(view.values)
    levels = tuple(dict.fromkeys(filter(None, [settings.net_worth, *(view[p] for p in _OTHERS)])))
    return compute(_levels, settings, levels, slow=_is_slow(settings))


def side(view: View) -> list[Any]:
    full = controls.button(
        f"Run the paper's {_PAPER_DRAWS:,} draws",
        {_DRAWS.name: _PAPER_DRAWS},
        pressed=view[_DRAWS] == _PAPER_DRAWS,
    )
    centres = (model.CENTRES, model.CENTRE_ODDS) if view[model.SHAPE] != "random" else ()
    return [
        *controls.each(view, model.SHAPE, *centres, model.NODES, model.NET_WORTH),
        *(controls.number(view, p) for p in _OTHERS),
        *controls.each(view, model.INTERBANK, model.SHOCK),
        controls.number(view, _DRAWS),
        controls.buttons(full),
        *controls.each(view, _AT, SEED),
    ]


def lead(view: View) -> str:
    failures = view.once(_curves).loc[view[model.NET_WORTH], "mean_failures"]
    return (
        "In simulated networks, a shock does most harm at a link probability of "
        f"{failures.idxmax():g}, where it fails {number(failures.max())} of {view[model.NODES]}. "
        "With every link "
        f"present, it fails {number(failures.iloc[-1])}."
    )


def draw(view: View) -> list[Any]:
    rows, settings, traces = view.once(_curves), model.Simulation.from_values(view.values), []
    for i, (level, part) in enumerate(rows.groupby("net_worth", sort=False)):
        shares = 100 * part.droplevel(0) / settings.nodes
        spread = band(
            "Least to most", shares.index, shares["min_failures"], shares["max_failures"]
        ) | {"showlegend": not i}
        traces += [
            spread,
            line(f"Net worth {100 * level:g}%", shares.index, shares["median_failures"], i),
        ]
    size = len(view.network)
    density = view.network.claims.nnz / max(size * (size - 1), 1)
    marks = [rule(x=max(density, model.LINK_PROBABILITIES[0]))]
    ticks = {
        "title": "Link probability",
        "type": "log",
        "tickvals": [0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1],
    }
    own = compute(
        model.by_centrality,
        settings,
        view[_AT],
        slow=_is_slow(replace(settings, draws=max(settings.draws // 20, 1))),
    )
    lines = [
        line(f"{side.capitalize()}", part["centrality"], part["fails_pct"], i)
        for i, (side, part) in enumerate(own.groupby("measure", sort=False))
    ]
    read = (
        "Each node's external assets are hit in turn. A line is the median over the draws of the "
        "share of nodes that fail, the shocked one included. Links first spread a shock, and "
        "then dilute it."
    )
    labels = {"net_worth": "Net worth", "link_probability": "Link probability"} | {
        f"{name}_failures": f"Failures, {label}"
        for name, label in (
            ("mean", "mean"),
            ("median", "median"),
            ("min", "least"),
            ("max", "most"),
        )
    }
    note = (
        f"Synthetic networks. The dotted line is the density of {view.dataset.name}, "
        f"{number(density)}{', at the edge of the axis' * (density < model.LINK_PROBABILITIES[0])}."
    )
    return [
        chart(
            "frequency",
            "Crisis frequency against link probability",
            figure(
                traces, ticks, {"title": "Nodes that fail (%)", "rangemode": "tozero"}, shapes=marks
            ),
            read=read,
            note=note,
            width=7,
            height=420,
        ),
        chart(
            "centrality",
            "A node's own risk",
            figure(
                lines,
                "Its centrality",
                {"title": "Fails when another is shocked (%)", "rangemode": "tozero"},
            ),
            read="Nodes are sorted into tenths by their upstream, and by their downstream, "
            "centrality.",
            note=f"Synthetic networks, at a link probability of {view[_AT]:g}.",
            width=5,
            height=420,
        ),
        table(
            view,
            "simulation",
            "Failures per shock",
            rows.reset_index(),
            labels,
            read=read,
            decimals={"net_worth": 3, "link_probability": 3},
        ),
    ]
