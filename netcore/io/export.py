"""A dataset as files for other programs, and the template workbooks."""

import io
import re
import zipfile
from collections.abc import Iterable
from typing import cast

import pandas as pd

from netcore import columns
from netcore.dataset import About, Dataset
from netcore.errors import unknown
from netcore.io.cells.sheet import Sheet
from netcore.io.folder import dataset_files, filled_tables
from netcore.io.sheets import csv_bytes, write_workbook
from netcore.network import Network
from netcore.provenance import QUALITIES

FORMATS = {
    "xlsx": "Excel workbook",
    "csv": "CSV of the links",
    "zip": "Dataset folder, zipped",
    "graphml": "GraphML",
    "gexf": "GEXF, for Gephi",
}
TEMPLATES = {
    "links": "A row a link",
    "matrix": "A matrix for each quarter",
    "totals": "Totals only",
}


def exported(
    dataset: Dataset, suffix: str, period: str | None = None, layer: str | None = None
) -> bytes:
    """A graph holds one period, by default the latest; the other formats by default hold all."""
    if suffix not in FORMATS:
        raise unknown("format", suffix, FORMATS)
    if suffix in ("graphml", "gexf"):
        return _graph(dataset.network(period, layer), suffix)
    dataset = part_of(dataset, period, layer)
    file = io.BytesIO()
    if suffix == "csv":
        return csv_bytes(links_table(dataset).assign(basis=dataset.provenance.basis))
    if suffix == "xlsx":
        tables = {name.capitalize(): table for name, table in filled_tables(dataset).items()}
        write_workbook(file, tables, dataset.provenance.rows())
    else:
        with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
            for name, content in dataset_files(dataset).items():
                archive.writestr(name, content)
    return file.getvalue()


def own_labels(sheets: Iterable[Sheet]) -> About:
    """What our own workbooks and CSV files say of themselves, so that an estimate stays one."""
    found: dict[str, str] = {}
    for sheet in sheets:
        is_about = sheet.name == "About" and sheet.top[0] == ["Item", "Value"]
        said = {row[0]: row[1] for row in sheet.top} if is_about else {}
        found |= {
            name: said[label]
            for name, label in (("title", "Dataset"), ("unit", "Unit"), ("source", "Source"))
            if label in said
        }
        basis = sheet.top[-1][-1] if sheet.top[0][-1] == "basis" else ""
        for word, text in QUALITIES.items():
            if text == said.get("Quality") or basis.startswith(f"{word} data"):
                found["quality"] = word
    return cast(About, found)


def links_table(dataset: Dataset) -> pd.DataFrame:
    return filled_tables(dataset)["exposures"]


def part_of(dataset: Dataset, period: str | None, layer: str | None) -> Dataset:
    chosen = dataset.network(period, layer).provenance
    tables = dataset.tables
    if period:
        tables = {name: t[t["period"].isin(["", chosen.period])] for name, t in tables.items()}
    if layer:
        tables["exposures"] = tables["exposures"][tables["exposures"]["layer"] == chosen.layer]
    return dataset.changed(**tables) if period or layer else dataset


def template(kind: str) -> bytes:
    """A workbook that imports as it is, with invented figures to type over."""
    if kind not in TEMPLATES:
        raise unknown("template", kind, TEMPLATES)
    banks = ["Bank A", "Bank B", "Bank C"]
    matrix = pd.DataFrame([[0, 40.0, 10], [25, 0, 30], [15, 5, 0]], banks, banks).rename_axis(
        "Lender \\ Borrower"
    )
    nodes = pd.DataFrame({"id": banks, "capital": [35.0, 28, 12]}).reindex(
        columns=[
            name
            for name in columns.names(columns.NODES)
            if name not in ("period", *columns.WRITTEN_BY_KNOCKON)
        ]
    )
    links = (
        matrix.stack()
        .rename_axis(["lender", "borrower"])
        .reset_index(name="amount")
        .query("amount > 0")
    )
    typed_in = [
        name
        for name in columns.names(columns.EXPOSURES)
        if name not in ("estimated", columns.CARRIED_FROM)
    ]
    sheets = {
        "links": {
            "Exposures": links.assign(period="2024Q4").reindex(columns=typed_in),
            "Nodes": nodes,
            "Transfers": pd.DataFrame(columns=columns.names(columns.TRANSFERS)),
        },
        "matrix": {
            "2024Q3": matrix.reset_index(),
            "2024Q4": (matrix * 1.2).reset_index(),
            "Nodes": nodes,
        },
        "totals": {
            "Nodes": nodes.assign(
                interbank_assets=matrix.sum(axis=1).tolist(),
                interbank_liabilities=matrix.sum().tolist(),
            )
        },
    }[kind]
    about = [
        ("How to use it", "Type over the invented figures. Columns left empty are ignored."),
        ("Direction", "An amount is what the lender is owed by the borrower."),
        ("Units", "Use one currency and one unit on every sheet."),
    ]
    file = io.BytesIO()
    write_workbook(file, sheets, about)
    return file.getvalue()


def _graph(network: Network, suffix: str) -> bytes:
    import networkx as nx

    def legal(text: str) -> str:
        return re.sub(r"[\x00-\x08\x0b\x0c\x0e-\x1f]", " ", text)

    graph = nx.DiGraph(name=legal(network.provenance.line))
    basis = network.provenance.basis
    for node, row in network.nodes.rename(columns={"name": "label"}).to_dict("index").items():
        known = {
            k: legal(v) if isinstance(v, str) else v
            for k, v in row.items()
            if pd.notna(v) and v != ""
        }
        graph.add_node(legal(node), **known, basis=basis)
    for lender, borrower, amount, estimated in network.links().itertuples(index=False):
        graph.add_edge(legal(lender), legal(borrower), weight=amount, estimated=estimated)
    file = io.BytesIO()
    (nx.write_gexf if suffix == "gexf" else nx.write_graphml)(graph, file)
    return file.getvalue()
