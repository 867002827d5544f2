"""The models side by side: who is systemic or vulnerable under all of them, and under one."""

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from components import colours, controls
from components.figures.base import heatmap
from components.grids import table
from components.notices import offer
from components.panels import chart
from components.view import View, compute
from netcore.contagion.books import Settings
from netcore.contagion.cascade import cascade
from netcore.contagion.debtrank import DebtRank
from netcore.contagion.shock import LAMBDA, Shock
from netcore.contagion.stress import MODEL, MODELS, agreement, stress_all, top_count
from netcore.errors import listed
from netcore.network import Network
from netcore.progress import Progress, silent
from netcore.provenance import Provenance
from pages.stress import runs

_KINDS = {"systemic": "capital_lost_pct", "vulnerable": "mean_loss_pct"}
_MOST_ROWS = 15


def _compared(
    network: Network, lgd: float, models: dict[str, Settings], progress: Progress = silent
) -> tuple[dict[str, pd.DataFrame], Provenance]:
    results = {"Cascade": cascade(network, Shock(lgd))} | {
        name: stress_all(network, model, progress) for name, model in models.items()
    }
    source = network.provenance.assuming(
        *(a for result in results.values() for a in result.provenance.assumptions)
    )
    return {kind: agreement(results, measure) for kind, measure in _KINDS.items()}, source


def _tables(view: View) -> dict[str, pd.DataFrame]:
    models = {
        MODEL.options[name]: model.from_values(view.values)
        for name, model in MODELS.items()
        if name != "balance-sheet" or runs.has_ratios(view)
    }
    debtrank = DebtRank.from_values(view.values)
    if debtrank.single_hit or debtrank.runs_away(view.network):
        # Repeated hits that run away end alike for every trigger, and so rank nobody.
        del models["DebtRank"]
        models["DebtRank, single hit"] = replace(debtrank, single_hit=True)
    found, view.provenance = compute(
        _compared, view.network, view[LAMBDA], models, slow=runs.is_slow(view)
    )
    return found


def lead(view: View) -> str:
    def under_all(kind: str, rows: pd.DataFrame) -> str:
        names = rows.loc[rows["verdict"] == "All models", "name"]
        return (
            f"{listed(names, 4) or 'Nobody'} {'are' if len(names) > 1 else 'is'} {kind} under "
            "every model."
        )

    return " ".join(under_all(*item) for item in view.once(_tables).items())


def draw(view: View) -> list[Any]:
    top, charts, grids = top_count(len(view.network)), [], []
    meanings = {
        "systemic": "the capital that its failure costs the others",
        "vulnerable": "the share of its capital that it loses, on average over all other triggers",
    }
    for kind, rows in view.once(_tables).items():
        models = [column for column in rows if column not in ("name", "models", "verdict")]
        ranks = rows.head(_MOST_ROWS).set_index("name")[models]
        texts = ranks.map(lambda rank: "–" if np.isnan(rank) else f"{rank:.0f}").to_numpy().tolist()
        picture = heatmap(
            (ranks <= top) * 1,
            "",
            text=texts,
            texttemplate="%{text}",
            hover="%{y}, %{x}: rank %{text}",
            showscale=False,
            zmin=0,
            zmax=1,
            colorscale=[(0, colours.BLUES[0]), (1, colours.BLUES[4])],
        )
        picture["layout"]["xaxis"] |= {
            "side": "top",
            "tickangle": 0,
            "tickvals": list(range(len(models))),
            "ticktext": [m.replace(", ", ",\n") for m in models],
        }
        read = (
            f"Each model ranks a node by {meanings[kind]}. A dash means no loss at all. Each "
            "model uses the settings last chosen for it."
        )
        charts.append(
            chart(
                kind,
                f"Who is {kind}",
                picture,
                read=read,
                note=f"Ranks. Dark cells are in a model's top {top}.",
                width=6,
                height=400,
            )
        )
        grids.append(
            table(
                view,
                f"{kind}-ranks",
                f"Ranks as {kind}",
                rows,
                {"name": "Name", "verdict": f"In the top {top} under"} | {m: m for m in models},
                read=read,
                visible=8,
            )
        )
    missing = offer(
        "The balance-sheet model is left out, since the dataset has no risk-weighted assets. ",
        controls.button("Assume a capital ratio of 12%", {"assume_ratio": 12}, look="link"),
    )
    return [*([] if runs.has_ratios(view) else [missing]), *charts, *grids]
