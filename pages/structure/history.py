"""Any measure, period by period."""

from typing import Any

import pandas as pd

from components import controls
from components.figures.base import over_time
from components.grids import table
from components.measures import LABELS
from components.notices import ONE_PERIOD, needs_periods
from components.panels import chart
from components.view import LAYER, View, compute
from netcore.parameters import SEED, Choice, Texts
from netcore.structure.measures import NETWORK_MEASURES, NODE_MEASURES
from netcore.structure.tables import ALPHA, BETA, Structure, structure_history
from netcore.words import number
from pages.structure.central import MEASURE

OVERALL = Choice(
    "overall",
    "Measure of the network",
    "density",
    options={name: m.label for name, m in NETWORK_MEASURES.items()},
)
FOLLOW = Texts("follow", "Follow over time", help="By default, the five highest in this period.")


def _history(view: View) -> dict[str, Structure]:
    dataset = view.dataset
    return compute(
        structure_history,
        dataset,
        view[LAYER],
        view[ALPHA],
        view[BETA],
        view[SEED],
        slow=len(dataset.periods) > 12 or len(dataset.exposures) > 6000,
    )


def _overall(view: View) -> pd.Series:
    return pd.Series(
        {period: found.overall[view[OVERALL]] for period, found in view.once(_history).items()}
    )


def side(view: View) -> list[Any]:
    if len(view.dataset.periods) < 2:
        return []
    return [
        controls.select(view, MEASURE),
        controls.node_select(view, FOLLOW, "The highest"),
        controls.select(view, OVERALL),
    ]


def lead(view: View) -> str:
    if len(view.dataset.periods) < 2:
        return ONE_PERIOD
    values, label = _overall(view).dropna(), OVERALL.options[view[OVERALL]]
    if values.empty:
        return f"{label} is undefined in every period."
    return (
        f"{label} went from {number(values.iloc[0])} in {values.index[0]} to "
        f"{number(values.iloc[-1])} in {values.index[-1]}."
    )


def draw(view: View) -> list[Any]:
    if len(view.dataset.periods) < 2:
        return [needs_periods()]
    view.rests_on(view.dataset.provenance_of(view[LAYER]))
    history, measure, label = view.once(_history), view[MEASURE], OVERALL.options[view[OVERALL]]
    now = history[view.network.period]
    followed = list(view.nodes(FOLLOW) or now.nodes[measure].nlargest(5).index)
    lines = pd.DataFrame(
        {period: found.nodes[measure].reindex(followed) for period, found in history.items()}
    ).T.rename_axis("period")
    gap = " A gap is a period in which it is undefined, or that lacks the node."
    labels = {"period": "Period", "overall": label} | {
        f"of {node}": view.network.labels[node] for node in followed
    }
    return [
        chart(
            "nodes-over-time",
            LABELS[measure],
            over_time(lines.rename(columns=view.network.labels), LABELS[measure]),
            read=NODE_MEASURES[measure].meaning + gap,
            note=now.undefined.get(measure, ""),
            width=7,
        ),
        chart(
            "network-over-time",
            label,
            over_time(_overall(view).to_frame(label), label),
            read=NETWORK_MEASURES[view[OVERALL]].meaning + gap,
            note=now.undefined.get(view[OVERALL], ""),
            width=5,
        ),
        table(
            view,
            "history",
            f"{label}, and {LABELS[measure].lower()} by node",
            lines.add_prefix("of ").assign(overall=_overall(view)),
            labels,
            read=gap.strip(),
            blank="undefined",
        ),
    ]
