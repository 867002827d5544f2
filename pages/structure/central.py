"""Each node's measures: by themselves, against size, against the cascade, and against capital."""

from collections.abc import Iterable
from typing import Any

import numpy as np
import pandas as pd

from components import colours, controls
from components.contagion.controls import shock_controls, shock_of
from components.figures.base import bars, figure, line, points, rule
from components.figures.shapes import named
from components.grids import table
from components.measures import LABELS
from components.notices import remarks, undefined
from components.panels import chart
from components.view import View, compute, is_large
from netcore.contagion.cascade import cascade
from netcore.errors import listed
from netcore.parameters import SEED, Choice
from netcore.structure import findings
from netcore.structure.graph import Undefined
from netcore.structure.importance import CENTRALITIES, ranks_beside, size_against
from netcore.structure.measures import NODE_MEASURES, WARNING_LEVELS
from netcore.structure.tables import ALPHA, BETA, Structure, structure_of

_GROUPS = {
    "main": (
        "lending",
        "borrowing",
        "borrowers",
        "lenders",
        "upstream",
        "downstream",
        "eigenvector_gross",
    ),
    "weighted": (
        "eigenvector_gross",
        "eigenvector_net",
        "hub",
        "authority",
        "pagerank",
        "barrat_clustering",
    ),
    "links": (
        "eigenvector_binary",
        "hub_binary",
        "authority_binary",
        "bonacich_alpha",
        "bonacich_beta",
        "clustering",
    ),
    "position": (
        "betweenness",
        "eccentricity",
        "mean_distance",
        "neighbour_degree",
        "community",
        "core",
    ),
}
_RATIOS = ("total_capital_ratio_pct", "tier1_ratio_pct", "basic_capital_ratio_pct", *WARNING_LEVELS)
MEASURE = Choice("measure", "Measure", "eigenvector_gross", options=LABELS)
COLUMNS = Choice(
    "columns",
    "Columns",
    "main",
    options={"main": "Main", "weighted": "By amounts", "links": "By links", "position": "Position"},
)
_MOST_BARS = 15


def structure(view: View) -> Structure:
    return compute(
        structure_of, view.network, view[ALPHA], view[BETA], view[SEED], slow=is_large(view.network)
    )


def lead(view: View) -> str:
    return findings.central_sentence(view.network, view.once(structure))


def side(view: View) -> list[Any]:
    return [
        controls.select(view, MEASURE),
        controls.words(NODE_MEASURES[view[MEASURE]].meaning),
        controls.folded("Bonacich's measures", *controls.each(view, ALPHA, BETA)),
    ]


def draw(view: View) -> list[Any]:
    found, measure = view.once(structure), view[MEASURE]
    if (scores := found.nodes[measure]).isna().all():
        charts = [undefined(LABELS[measure], found.undefined[measure])]
    else:
        top = scores.dropna().nlargest(_MOST_BARS)
        ranking = bars(
            [view.network.labels[node] for node in top.index],
            {LABELS[measure]: top},
            LABELS[measure],
        )
        charts = [
            chart(
                "ranking",
                f"Highest by {LABELS[measure].lower()}",
                ranking,
                read=NODE_MEASURES[measure].meaning,
                width=5,
                height=400,
            ),
            _against_size(view, scores),
        ]
    return [
        *charts,
        *_node_table(
            view,
            "nodes",
            "Every node",
            _GROUPS[view[COLUMNS]],
            measure,
            [controls.segments(view, COLUMNS, inline=True)],
        ),
    ]


def capital_lead(view: View) -> str:
    view.network.require("capital")
    return findings.warning_sentence(view.network, view.once(structure))


def capital(view: View) -> list[Any]:
    found, charts = view.once(structure), []
    for measure, level in WARNING_LEVELS.items():
        if (low := found.nodes[measure].dropna().nsmallest(_MOST_BARS)).empty:
            charts.append(undefined(LABELS[measure], found.undefined[measure], width=4))
            continue
        shades = [np.where(low < level, colours.ALERT, colours.MAIN).tolist()]
        picture = bars(
            [view.network.labels[node] for node in low.index],
            {measure: low},
            LABELS[measure],
            shades=shades,
        )
        picture["layout"]["shapes"] = [rule(x=level) | {"layer": "below"}]
        picture["data"][0] |= {"textposition": "auto", "insidetextanchor": "start"}
        meaning = NODE_MEASURES[measure].meaning
        charts.append(
            chart(
                measure,
                f"Lowest {LABELS[measure]}",
                picture,
                read="Bars that end before the dotted line are under the warning level.",
                note=meaning,
                width=4,
            )
        )
    return [
        *charts,
        *_node_table(
            view,
            "ratios",
            "Capital ratios and warnings",
            (*_RATIOS, "warnings"),
            "re1",
            ascending=True,
        ),
    ]


def cascade_side(view: View) -> list[Any]:
    return [
        controls.select(view, MEASURE, {name: LABELS[name] for name in CENTRALITIES}),
        *shock_controls(view),
    ]


def cascade_lead(view: View) -> str:
    return findings.disagreement_sentence(view.once(_ranks), view[MEASURE])


def against_cascade(view: View) -> list[Any]:
    ranks, measure = view.once(_ranks), view[MEASURE]
    shown = ranks.dropna(subset=[measure, "cascade"]).head(300)
    apart = shown.loc[np.log(shown[measure] / shown["cascade"]).abs().nlargest(8).index]
    last = float(np.max(shown[[measure, "cascade"]].to_numpy(), initial=1))
    traces = [
        line(
            "Same rank",
            [1, last],
            [1, last],
            mode="lines",
            line={"color": colours.NEUTRAL, "dash": "dot"},
            showlegend=False,
        ),
        points("Nodes", shown[measure], shown["cascade"], shown["name"]),
        named(apart[measure], apart["cascade"], apart["name"], (last, last)),
    ]
    picture = figure(
        traces,
        {"title": f"Rank by {LABELS[measure].lower()}", "autorange": "reversed", "zeroline": False},
        {"title": "Rank by cost to the others", "autorange": "reversed", "zeroline": False},
    )
    read = (
        "Rank 1 is the most central, or the trigger that costs the others most capital. A node "
        "above the dotted line is more dangerous than its centrality suggests."
    )
    labels = {"name": "Name", "cascade": "Cascade rank", "induced_failures": "Induced failures"} | {
        name: LABELS[name] for name in CENTRALITIES
    }
    note = f"The {len(shown)} costliest triggers." * (len(shown) == 300)
    return [
        chart("ranks", "Centrality against the cascade", picture, read=read, note=note, height=400),
        table(
            view, "rank-table", "Ranks side by side", ranks, labels, read=read, blank="undefined"
        ),
    ]


def _ranks(view: View) -> pd.DataFrame:
    view.network.require("capital")
    view[MEASURE] = view[MEASURE] if view[MEASURE] in CENTRALITIES else MEASURE.default
    result = compute(cascade, view.network, shock_of(view))
    view.rests_on(result.provenance)
    return ranks_beside(view.once(structure).nodes, result)


def _against_size(view: View, scores: pd.Series) -> Any:
    try:
        fit = size_against(view.network, scores)
    except Undefined as reason:
        return undefined("The regression on size", str(reason), width=7)
    rows, small = fit.nodes, fit.nodes[fit.nodes["small_but_central"]]
    others, ends = (
        rows[~rows["small_but_central"]].nlargest(1000, "size_pct"),
        rows.loc[[rows["size_pct"].idxmin(), rows["size_pct"].idxmax()]],
    )
    marked = pd.concat([rows.nlargest(3, "score"), small.head(6), rows.nlargest(3, "size_pct")])
    traces = [
        line(
            "Least squares",
            ends["size_pct"],
            ends["fitted"],
            mode="lines",
            line={"color": colours.NEUTRAL},
        ),
        points("Others", others["size_pct"], others["score"], others["name"]),
        points(
            "Small but central",
            small["size_pct"],
            small["score"],
            small["name"],
            colours.ALERT,
            symbol="diamond",
            size=10,
        ),
        named(
            marked["size_pct"],
            marked["score"],
            marked["name"],
            (np.ptp(rows["size_pct"]), np.ptp(rows["score"])),
        ),
    ]
    note = (
        f"Small but central: {listed(small['name'], 5) or 'none'}. Slope {fit.slope:.3g}, R² "
        f"{fit.r_squared:.2f}, p {'< 0.001' if fit.p_value < 0.001 else f'= {fit.p_value:.3f}'}."
    )
    read = (
        "A node is small but central if it is no larger than the mean or a tenth of the largest, "
        "scores above the median, "
        "and lies more than half a standard deviation above the line."
    )
    return chart(
        "size",
        "Against size",
        figure(traces, f"Share of {fit.basis} (%)", LABELS[view[MEASURE]]),
        read=read,
        note=note,
        width=7,
        height=380,
    )


def _node_table(
    view: View,
    name: str,
    title: str,
    columns: Iterable[str],
    by: str,
    tools: Iterable[Any] = (),
    ascending: bool = False,
) -> list[Any]:
    found = view.once(structure)
    rows = found.nodes.assign(name=list(view.network.labels.values())).sort_values(
        by, ascending=ascending, kind="stable"
    )
    labels = {"name": "Name"} | {column: LABELS.get(column, "Warnings") for column in columns}
    read = " ".join(f"{LABELS[c]}: {NODE_MEASURES[c].meaning}" for c in labels if c in LABELS)
    reasons = [
        f"{LABELS[c]} is undefined. {found.undefined[c]}" for c in labels if c in found.undefined
    ]
    grid = table(
        view,
        name,
        title,
        rows,
        labels,
        read=read,
        note="The download holds every measure.",
        blank="undefined",
        tools=list(tools),
    )
    return [grid, remarks(reasons)]
