"""The quarters of a stored dataset are parsed together, and come back as each would alone."""

import pandas as pd
import pytest

from netcore import Dataset, load
from netcore.errors import InputError
from netcore.io import parts
from netcore.store import writing

LINKS = pd.DataFrame(
    {
        "period": ["2020", "2021", "2022", "2023", "2024"],
        "lender": ["A", "=B", 'two\nlines, "quoted"', "Å", "007"],
        "borrower": "C",
        "amount": [1.5, 2, 3, 4, 5],
        "lgd": [None, None, 0.4, None, None],
    }
)


@pytest.fixture
def stored(tmp_path):
    (tmp_path / parts.PARTS).mkdir()
    files = parts.split(Dataset(LINKS))
    for part, content in files.items():
        (tmp_path / parts.PARTS / part.file).write_bytes(content)
    return {part: tmp_path / parts.PARTS / part.file for part in files}


def test_quarters_keep_their_order_columns_and_text(stored, tmp_path):
    read = parts.read_parts(tmp_path, stored, {})
    pd.testing.assert_frame_equal(read.exposures, Dataset(LINKS).exposures)


def test_a_file_that_lost_its_last_line_end_does_not_run_into_the_next(stored, tmp_path):
    first = next(iter(stored.values()))
    first.write_bytes(first.read_bytes().rstrip())
    assert parts.read_parts(tmp_path, stored, {}).content_hash == Dataset(LINKS).content_hash


def test_windows_line_ends_and_byte_order_marks_change_nothing(stored, tmp_path):
    for path in stored.values():
        text = path.read_bytes().decode("utf-8-sig").replace("\n", "\r\n")
        path.write_bytes(text.encode("utf-8-sig" if text.isascii() else "utf-8"))
    assert parts.read_parts(tmp_path, stored, {}).content_hash == Dataset(LINKS).content_hash


def test_importing_again_mends_a_quarter_that_was_cut_short(home):
    dataset = Dataset(LINKS, name="mine")
    writing.save_dataset(dataset)
    path = home / "datasets/mine/parts" / next(iter(parts.split(dataset))).file
    path.write_bytes(path.read_bytes().splitlines(keepends=True)[0])
    with pytest.raises(InputError, match="exposures of 2020, was changed outside Knockon"):
        load("mine")
    writing.save_dataset(dataset, replace=True)
    assert load("mine").content_hash == dataset.content_hash


@pytest.mark.parametrize("amount", [b",two", b",3"])
def test_a_damaged_file_is_named_and_not_its_neighbour(stored, tmp_path, amount):
    second = list(stored.values())[1]
    second.write_bytes(second.read_bytes().replace(b",2.0", amount))
    with pytest.raises(InputError, match=second.name):
        parts.read_parts(tmp_path, stored, {})
