"""The briefing, downloaded or written by command, says what each finding's own page says."""

import html
import io
import re
from unittest.mock import ANY

import docx
import pandas as pd
import pptx
import pytest

from benchmarks.processes import walk
from netcore.analyses.bank import BANK
from netcore.analyses.cascade.rankings import RANKINGS
from netcore.analyses.cascade.scenario import SCENARIO
from netcore.analyses.changes.comparison import CHANGES
from netcore.analyses.modules.leaks import LEAKS
from netcore.analyses.overview.findings import NO_CAPITAL
from netcore.analyses.policy.add_ons import ADD_ONS
from netcore.analyses.policy.tipping import TIPPING
from netcore.analyses.question import Question
from netcore.errors import MissingDataError
from netcore.io.folder import dataset_files
from netcore.store import losses, writing
from tests.contract.data import ADVERSE, DATASETS, EVERY_INPUT, HER_VALUES

SHEETS = {
    "The chosen scenario": (SCENARIO, "outcome"),
    "Most systemic": (RANKINGS, "hazard"),
    "Nearest tipping point": (TIPPING, "tipping-table"),
    "What would stop it": (ADD_ONS, "add-on-table"),
    "Leakiest module": (LEAKS, "summary"),
}


@pytest.mark.parametrize("data", DATASETS)
def test_the_briefing_has_the_pages_figures_and_caveats(client, knockon, tmp_path, data):
    writing.save(data, dataset_files(DATASETS[data]))
    files = {}
    for suffix in ("html", "xlsx"):
        path = tmp_path / f"briefing.{suffix}"
        knockon("report", data, "--rho", 0.35, "--trigger", "A", "--output", path)
        address = f"/download/briefing?data={data}&rho=0.35&trigger=A&_format={suffix}"
        files[suffix] = [path.read_bytes(), client.http.get(address).data]
    assert files["html"][0] == files["html"][1]
    text = html.unescape(re.sub("</?b>", "", files["html"][0].decode()))
    written, book = (
        pd.read_excel(io.BytesIO(file), sheet_name=None, engine="openpyxl")
        for file in files["xlsx"]
    )
    question = Question({"data": data, "rho": 0.35, "trigger": ("A",)})
    for title, (analysis, name) in SHEETS.items():
        try:
            answer = question.answer(analysis)
        except MissingDataError:
            assert title not in book and NO_CAPITAL in text
            continue
        pd.testing.assert_frame_equal(written[title], book[title])
        assert all(sentence in text for sentence in answer.sentence.split(". "))
        for caveat in answer.caveats:
            assert caveat in text and caveat in book["About"].to_numpy()
        table = answer.tables[name]
        figures = table.rows.rename(columns=table.headings(answer.provenance)).select_dtypes(
            "number"
        )
        shared = [heading for heading in figures if heading in book[title]]
        assert shared
        expected = figures[shared].astype(float).replace(float("inf"), None).astype(float)
        shown = book[title][shared].apply(pd.to_numeric, errors="coerce")
        assert shown.replace(float("inf"), None).to_numpy(float) == pytest.approx(
            expected.to_numpy(), nan_ok=True
        )


def read_word(file):
    document = docx.Document(file)
    return [paragraph.text for paragraph in document.paragraphs], document.tables


def read_slides(file):
    shapes = [shape for slide in pptx.Presentation(file).slides for shape in slide.shapes]
    texts = [shape.text_frame.text for shape in shapes if shape.has_text_frame]
    return texts, [shape.table for shape in shapes if shape.has_table]


def rows_under(tables, headings):
    """A long table goes on over several slides, each with its head."""
    cells = [[[cell.text for cell in row.cells] for row in table.rows] for table in tables]
    found = [rows for rows in cells if set(headings) <= set(rows[0])]
    return [dict(zip(rows[0], row, strict=True)) for rows in found for row in rows[1:]]


def assert_as_on_the_page(shown, grid):
    """Row by row and in its order, to the last digit that is printed."""
    fields = {column["headerName"]: column["field"] for column in grid["columnDefs"]}
    compared = 0
    for row, theirs in zip(shown, grid["rowData"], strict=True):
        for heading in row.keys() & fields.keys():
            figure = theirs[fields[heading]]
            if figure is None:
                assert row[heading] == "–"
            elif not isinstance(figure, str):
                places = len(row[heading].partition(".")[2])
                assert row[heading] == f"{figure:,.{places}f}".replace("-", "−")
                compared += 1
    assert compared


PAGES = {
    ("/cascade", "rankings", "hazard"): ["Induced failures"],
    ("/policy", "edge", "tipping-table"): ["Tipping λ"],
    ("/policy", "add-ons", "add-on-table"): ["Add-on (EUR m)"],
}


@pytest.mark.parametrize(("suffix", "read"), [("docx", read_word), ("pptx", read_slides)])
def test_word_and_powerpoint_have_the_pages_figures_and_sentences(client, suffix, read):
    writing.save("hers", dataset_files(EVERY_INPUT))
    losses.save("hers", ADVERSE)
    values = {"data": "hers", **HER_VALUES, "trigger": "A"}
    query = values | {"banks": "Bank B", "without": ["network", "trends"], "_format": suffix}
    texts, tables = read(io.BytesIO(client.http.get("/download/briefing", query_string=query).data))
    text = " ".join(" ".join(texts).split())
    for (path, tab, name), headings in PAGES.items():
        nodes = list(walk(client.settled(path, tab=tab, **values)["tree"]))
        (grid,) = (x["props"] for x in nodes if x["props"].get("id") == {"grid": name, "sets": ANY})
        assert_as_on_the_page(rows_under(tables, [*headings, "Name"]), grid)
    question = Question(values | {"trigger": ("A",), "bank": "Bank B"})
    for analysis in (SCENARIO, TIPPING, ADD_ONS, CHANGES, BANK):
        for sentence in question.answer(analysis).sentence.split(". "):
            assert sentence in text
    changes = question.answer(CHANGES).tables["changes"]
    shown = [list(row.values()) for row in rows_under(tables, ["From exposures"])]
    assert shown == changes.rows[list(changes.columns)].to_numpy().tolist()
