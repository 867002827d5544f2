from pathlib import Path

import pandas as pd
import pytest

from netcore.errors import AmbiguousError, InputError
from netcore.io.cells.grid import sheets_in
from netcore.io.cells.numbers import read_numbers
from netcore.io.reading import Reading
from netcore.io.report import Report

CASES = Path(__file__).parents[2] / "cases" / "cells"


def links(name):
    sheet = sheets_in([CASES / f"{name}.xlsx"], Reading(), Report())[0].below(0)
    return sheet.rows(sheet.cells[1] != "")


@pytest.mark.parametrize(
    "name",
    ["footnote-on-amount", "footnote-on-name", "struck-out", "shown-in-millions", "padded-codes"],
)
def test_three_banks_have_claims_of_180(name):
    sheet = links(name)
    assert len({*sheet.cells[0], *sheet.cells[1]}) == 3
    assert read_numbers(sheet, [2], Reading(), Report()).sum() == 180


@pytest.mark.parametrize("name", ["ref-error", "formula-no-value"])
def test_a_broken_amount_stops_unless_skipped(name):
    with pytest.raises(AmbiguousError, match="cell C3"):
        read_numbers(links(name), [2], Reading(), Report())
    assert read_numbers(links(name), [2], Reading(skip_errors=True), Report())[0, 0] == 100


@pytest.mark.parametrize(("ending", "what"), [("rda", "R data"), ("json", "JSON")])
def test_other_files_are_named(ending, what):
    with pytest.raises(InputError, match=f"it is {what}"):
        sheets_in([CASES.parent / f"exposures/bare/links.{ending}"], Reading(), Report())


def test_stata_labels_and_dates_are_read(tmp_path):
    table = pd.DataFrame({"bank": pd.Categorical(["Alpha"]), "day": pd.to_datetime(["2024-03-31"])})
    table.to_stata(tmp_path / "a.dta", write_index=False, convert_dates={"day": "td"})
    sheet = sheets_in([tmp_path / "a.dta"], Reading(), Report())[0]
    assert sheet.top == [["bank", "day"], ["Alpha", "2024-03-31"]]
