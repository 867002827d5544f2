"""The briefing, downloaded or written by command, says what each finding's own page says."""

import html
import io

import pandas as pd
import pytest

from netcore.analyses.cascade.rankings import RANKINGS
from netcore.analyses.cascade.scenario import SCENARIO
from netcore.analyses.modules.leaks import LEAKS
from netcore.analyses.overview.findings import NO_CAPITAL
from netcore.analyses.policy.add_ons import ADD_ONS
from netcore.analyses.policy.tipping import TIPPING
from netcore.analyses.question import Question
from netcore.errors import MissingDataError
from netcore.io.folder import dataset_files
from netcore.store import writing
from tests.contract.data import DATASETS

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
    text = html.unescape(files["html"][0].decode())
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
