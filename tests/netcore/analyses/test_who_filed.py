"""The table of who filed, on filings whose figures are known."""

from dataclasses import replace

import pytest

from benchmarks.filings import Bank, Claim, lei_of, write_bank, write_filings
from netcore.analyses.data.filings import extended_by, has_filings, who_filed
from netcore.io.exposures.importer import Sources, read_dataset
from netcore.io.reading import Reading
from netcore.store import catalogue
from netcore.words import amount

FIRM = Claim("0012345", "Firm", "DE", "Non-financial corporations", 30e6, exempt=10e6)
A, B, C = (Bank(lei_of(x), x, "DE", 90e6, 100e6, 120e6, 800e6, (FIRM,)) for x in "ABC")


def read(folder):
    return read_dataset(Sources((folder,)), Reading()).dataset


@pytest.fixture(scope="module")
def filed(tmp_path_factory):
    folder = tmp_path_factory.mktemp("filed")
    write_bank(folder, A)
    write_bank(folder, replace(B, claims=(FIRM, replace(FIRM, code="7"))), modules=["LE"])
    write_bank(folder, C, modules=["OF"], scope="IND")
    return read(folder)


def test_banks_that_lack_a_return_come_first_and_a_missing_return_is_no_zero(filed):
    answer = who_filed(filed)
    rows = answer.tables["filings"].rows
    assert list(rows.index) == [B.lei, C.lei, A.lei]
    assert list(rows["large_exposures"]) == ["Group, 2026-05-12", "Missing", "Group, 2026-05-12"]
    assert list(rows["own_funds"])[:2] == ["Missing", "Individual, 2026-05-12"]
    assert list(rows["counterparties"].fillna(-1)) == [2, -1, 1]
    assert answer.sentence == (
        f"COREP returns of 3 banks for 2026Q1, with large exposures of {amount(90e6, 'EUR')}. "
        "For 2 banks, one of the two returns is not there."
    )


def test_a_return_that_is_carried_forward_is_called_stale_among_the_banks_alone(knockon, tmp_path):
    write_filings(tmp_path / "Q1", [A, B])
    write_bank(tmp_path / "Q2", A, "2026-06-30")
    write_bank(tmp_path / "Q2", B, "2026-06-30", modules=["LE"])
    assert knockon("import", tmp_path / "Q1", "--name", "mine").exit_code == 0
    assert knockon("import", tmp_path / "Q2", "--name", "mine", "--update").exit_code == 0
    stored = catalogue.load_named("mine")
    first = who_filed(stored).tables["filings"].rows.iloc[0]
    assert list(first[["name", "period", "own_funds"]]) == [B.lei, "2026Q2", "Stale, from 2026Q1"]
    assert "(stale) for 1 of 2 banks" in stored.network().provenance.line


def test_only_filings_of_the_same_banks_are_offered_as_an_update(filed, tmp_path):
    write_bank(tmp_path, A)
    assert extended_by(read(tmp_path), filed)
    write_bank(tmp_path, replace(A, lei=lei_of("D")))
    assert not extended_by(read(tmp_path), filed)
    other = catalogue.load_named("imf-2007")
    assert not extended_by(filed, other) and not has_filings(other)
