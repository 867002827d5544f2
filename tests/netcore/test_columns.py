"""A column is declared once, and adding one changes no stored hash."""

import json
import subprocess
import sys
from pathlib import Path

import pytest

import netcore
from netcore import columns

# As release a5cb1ae printed them.
HASHES = {
    "imf-2007": "27823267ca0c87fe",
    "boe-1985-2009": "7c56703d297f0a14",
    "chile-2010": "99b2b3e2f8af550c",
    "synthetic-banks": "a97b6c372902c33d",
    "synthetic-returns": "2e8086f3d868f5fd",
    "synthetic-panel": "e70b38e49082fdda",
}
MORE = """
NODES += (
    Column("gold", "Gold held", "money", "bullion"),
    Column("gold_pct", "Gold (%)", "ratio"),
    Column("motto", "Motto", "text"),
    Column("listed", "Listed", "flag"),
)
EXPOSURES += (Column("pledged", "Pledged", "money"), Column("secret", "Secret", "flag"))
TABLES = """
USE = """
import importlib.util, io, json, pathlib, sys
spec = importlib.util.spec_from_file_location("netcore.columns", "columns.py")
sys.modules[spec.name] = importlib.util.module_from_spec(spec)
spec.loader.exec_module(sys.modules[spec.name])

import netcore, pandas as pd
from netcore.io.export import template
from netcore.io.folder import dataset_files
from netcore.store import writing
from pages.data.choices import COLUMNS

reading = netcore.Reading(node_scale=1000, negatives="reverse")
read = netcore.load("links.csv", nodes="nodes.csv", reading=reading)
writing.save("mine", dataset_files(read))
stored = netcore.load("mine")
try:
    clash = netcore.load("links.csv", nodes="clash.csv") and ""
except netcore.KnockonError as error:
    clash = str(error)
sheets = pd.read_excel(io.BytesIO(template("links")), sheet_name=None)
hashes = [read, stored, stored.changed(nodes=stored.nodes.assign(gold=1.0))]
print(json.dumps({
    "nodes": stored.network().nodes.loc["A", ["gold", "gold_pct", "motto", "listed"]].tolist(),
    "links": stored.exposures[["lender", "pledged", "secret"]].to_numpy().tolist(),
    "clash": clash,
    "template": [*sheets["Nodes"], *sheets["Exposures"]],
    "choice": COLUMNS["gold"].label,
    "hashes": [dataset.content_hash for dataset in hashes],
    "old": netcore.load("chile-2010").content_hash,
}, default=bool))
"""


@pytest.mark.parametrize("name", HASHES)
def test_stored_data_keep_their_hash(name):
    loaders = {"synthetic-returns": netcore.load_series, "synthetic-panel": netcore.load_panel}
    assert loaders.get(name, netcore.load)(name).provenance.version.startswith(HASHES[name])


def test_no_heading_is_usual_for_two_columns_of_a_table():
    for table in columns.TABLES.values():
        headings = [heading for column in table for heading in column.headings]
        assert len(set(headings)) == len(headings)


def test_a_column_that_is_only_declared_works_everywhere(tmp_path, monkeypatch):
    source = Path(columns.__file__)
    files = {
        "columns.py": source.read_text(encoding="utf-8").replace("\nTABLES = ", MORE),
        "links.csv": "lender,borrower,amount,pledged,secret\nA,B,-10,-4,yes\n",
        "nodes.csv": "id,Bullion (EUR m),gold_pct,motto,listed\nA,2,8%,Onward,yes\nB,,,n/a,\n",
        "clash.csv": "id,gold\nA,2\nA,3\n",
    }
    for name, text in files.items():
        (tmp_path / name).write_text(text, encoding="utf-8")
    monkeypatch.setenv("PYTHONPATH", str(source.parent.parent))
    run = subprocess.run([sys.executable, "-c", USE], cwd=tmp_path, capture_output=True, text=True)
    assert run.returncode == 0, run.stderr
    found = json.loads(run.stdout)
    assert found["nodes"] == [2000, 8, "Onward", True]
    assert found["links"] == [["B", 4, True]]
    assert "column 'gold': A already has another value" in found["clash"]
    assert {"gold", "gold_pct", "motto", "listed", "pledged", "secret"} <= set(found["template"])
    assert found["choice"] == "Gold held"
    assert found["hashes"][0] == found["hashes"][1] != found["hashes"][2]
    assert found["old"].startswith(HASHES["chile-2010"])
