"""Share splits, files of another kind than was said, and crises that have not ended."""

import numpy as np
import pandas as pd
import pytest

from netcore.dataset import Finding
from netcore.errors import AmbiguousError
from netcore.io.exposures.importer import Sources
from netcore.io.kinds import read_kind
from netcore.io.reading import Reading
from netcore.io.report import located


def prices(folder, factor):
    moves = np.random.default_rng(0).normal(0, 0.01, (60, 2))
    days = pd.bdate_range("2024-01-01", periods=60, name="Date")
    table = pd.DataFrame(50 * np.exp(moves.cumsum(0)), days, ["Alder", "Birch"])
    table.iloc[30:, 0] *= factor
    table.round(2).to_csv(folder / "prices.csv")
    return Sources((folder / "prices.csv",))


def doubts(sources, **choices):
    found = read_kind("series", sources, Reading(**choices)).findings
    return [finding.message for finding in found if finding.weight == "doubt"]


@pytest.mark.parametrize(("factor", "words"), [(0.1, "10-for-1"), (0.5, "2-for-1"), (5, "1-for-5")])
def test_a_split_is_a_doubt_until_she_keeps_it(tmp_path, factor, words):
    sources = prices(tmp_path, factor)
    (doubt,) = doubts(sources)
    assert words in doubt and "Alder" in doubt and "2024-02-12" in doubt
    assert doubts(sources, keep=("Alder",)) == []


@pytest.mark.parametrize("factor", [1, 0.7])
def test_an_ordinary_crash_is_no_split(tmp_path, factor):
    assert doubts(prices(tmp_path, factor)) == []


def test_prices_given_as_exposures_are_named(tmp_path):
    with pytest.raises(AmbiguousError, match="look like share prices") as caught:
        read_kind("exposures", prices(tmp_path, 1), Reading())
    assert [(way.choice, way.value) for way in caught.value.ways] == [("kind", "series")]


@pytest.mark.parametrize(("end", "crises"), [("ongoing", [0, 1]), ("2010", [-1, -1])])
def test_an_ongoing_crisis_runs_to_the_end_of_the_panel(written, end, crises):
    spells = written(f"Country,Start,End|Spain,2008,2012|Greece,2008,{end}", "spells.csv")
    macro = written("country,year,x|Spain,2020,1|Greece,2020,2", "macro.csv")
    rows = read_kind("panel", Sources((spells, macro)), Reading()).rows
    assert rows.loc[rows["year"] == 2020, "crisis"].fillna(-1).tolist() == crises


def test_a_finding_names_its_sheet_once():
    finding = Finding("x", "a.xlsx, sheet 'B' is odd.", "", where="a.xlsx, sheet 'B', cell C2")
    assert located(finding) == "Cell C2: a.xlsx, sheet 'B' is odd."
