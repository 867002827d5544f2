"""/network: who is exposed to whom?"""

from typing import Any

import numpy as np
import pandas as pd

from components.figures.base import heatmap
from components.figures.shapes import in_logs
from components.grids import MOST_ROWS, table
from components.network_view import busiest
from components.page import Page, Tab
from components.panels import chart
from components.view import View
from netcore.findings import network_sentence
from pages.network import picture

_MOST_SIDE = 32


def _matrix(view: View) -> list[Any]:
    network, unit = view.network, view.network.provenance.unit
    top = busiest(network.claims, _MOST_SIDE)
    names = [network.labels[network.ids[i]] for i in top]
    amounts = network.claims[top][:, top].toarray()
    cells = pd.DataFrame(np.where(amounts > 0, amounts, np.nan), names, names)
    estimates = np.where(network.estimated[top][:, top].toarray() > 0, "e", "")
    marks: dict[str, Any] = (
        {"text": estimates.tolist(), "texttemplate": "%{text}"}
        if 0 < network.estimated.nnz < network.claims.nnz
        else {}
    )
    figure = heatmap(
        cells,
        unit or "Amount",
        "Borrower",
        "Lender",
        hover="%{y} is owed %{customdata:,.4~r} by %{x}",
        **marks,
    )
    note = f"The {len(top)} largest of {len(network):,} nodes. " * (
        len(top) < len(network)
    ) + "An e marks an estimate." * bool(marks)
    read = (
        "A row lends and a column borrows, the largest first. Darker is larger, on a logarithmic "
        "scale; a blank is no claim."
    )
    return [
        chart(
            "matrix",
            "Claims of each on each",
            in_logs(figure, amounts),
            read=read,
            note=note,
            height=520,
        )
    ]


def _links(view: View) -> list[Any]:
    network = view.network
    links = network.links().sort_values("amount", ascending=False, kind="stable")
    top = links.head(MOST_ROWS)
    capital = network.nodes["capital"].where(lambda values: values > 0)
    rows = top.assign(
        lender=top["lender"].map(network.labels),
        borrower=top["borrower"].map(network.labels),
        capital_pct=100 * top["amount"] / capital.reindex(top["lender"]).to_numpy(),
    )
    labels = {
        "lender": "Lender",
        "borrower": "Borrower",
        "amount": "Amount",
        "capital_pct": "Of the lender's capital (%)",
        "estimated": "Estimated",
    }
    note = (
        f"The largest {len(top):,} of {len(links):,}; the download has all. "
        * (len(top) < len(links))
        + network.provenance.unit_note
    )
    return [
        table(
            view,
            "links",
            "Every claim",
            rows,
            labels,
            read="What each lender is owed by each borrower, the largest first.",
            note=note,
            visible=16,
            whole=lambda: links,
        )
    ]


PAGE = Page(
    "/network",
    "Network",
    "Who is exposed to whom?",
    about="A claim is what a lender is owed by a borrower.",
    briefed=True,
    lead=lambda view: network_sentence(view.network),
    tabs={
        "picture": Tab("Network", picture.draw, picture.side),
        "matrix": Tab("Matrix", _matrix),
        "links": Tab("List", _links),
    },
    parameters=picture.PARAMETERS,
)
