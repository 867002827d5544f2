"""How far one period's map can be trusted."""

from typing import Any

import pandas as pd

from components import controls
from components.figures.base import bars
from components.grids import table
from components.panels import chart
from components.view import View, compute, is_large
from netcore.modules.checks import NOISE, SEARCHES, alternatives, stability
from netcore.parameters import SEED

_SURE_PCT, _MOST_BARS = 90, 21


def side(view: View) -> list[Any]:
    return controls.each(view, NOISE, SEARCHES, SEED)


def _stability(view: View) -> pd.DataFrame:
    slow = view[SEARCHES] * max(view.network.claims.nnz, 100) > 30_000
    rows = compute(stability, view.network, view[NOISE], view[SEARCHES], view[SEED], slow=slow)
    return rows.sort_values(["stays_pct", "prestige_pct"], ascending=[True, False])


def lead(view: View) -> str:
    rows = view.once(_stability)
    doubtful = rows[rows["stays_pct"] < _SURE_PCT]
    least = (
        f" {doubtful['name'].iloc[0]} stays least often: {doubtful['stays_pct'].iloc[0]:.0f}%."
        if len(doubtful)
        else ""
    )
    return (
        f"With errors of {view[NOISE]:g}% in the amounts, {len(rows) - len(doubtful):,} of "
        f"{len(rows):,} nodes stay in their module in at least {_SURE_PCT}% of searches.{least}"
    )


def draw(view: View) -> list[Any]:
    rows = view.once(_stability)
    top = rows.head(_MOST_BARS)
    read = (
        "Every amount is given a random error, and the search is run again. A node stays if it "
        "is found with the bulk of its old module."
    )
    others = compute(alternatives, view.network, view[SEED], slow=is_large(view.network))
    methods = {
        "method": "Partition",
        "modules": "Modules",
        "largest_pct": "Largest (%)",
        "codelength_bits": "Bits a step",
        "bits_saved": "Bits the map saves",
    }
    labels = {
        "name": "Name",
        "module": "Module",
        "prestige_pct": "Prestige (%)",
        "stays_pct": "Stays (%)",
        "same_members_pct": "Module unchanged (%)",
    }
    figure = bars(
        top["name"].tolist(),
        {"Stays": top["stays_pct"]},
        "Searches in which it stays (%)",
        digits=".0f",
    )
    return [
        chart(
            "stability",
            "How often each stays in its module",
            figure,
            read=read,
            note=f"The {len(top)} least sure." * (len(top) < len(rows)),
            width=5,
            height=440,
        ),
        table(view, "stability-table", "Every node", rows, labels, read=read, width=7, visible=13),
        table(
            view,
            "checks",
            "Against other partitions",
            others,
            methods,
            read="Fewer bits describe the flow of stress better. If the map saves almost none "
            "against a trivial partition, its modules mean little.",
            decimals={"codelength_bits": 3, "bits_saved": 3},
        ),
    ]
