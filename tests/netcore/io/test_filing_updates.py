"""A later quarter, or one bank's resubmission, leaves the other banks as they were."""

from itertools import count

import pytest

import netcore
from benchmarks import filings as writer
from benchmarks.filings import Claim, write_bank, write_filings
from tests.netcore.io.test_filings import LATER, A, B, C, M, bank, doubts, on

JUNE = "2026-06-30"
FIRM = Claim("1", "Treasury", "DE", "General governments", 50 * M, 50 * M)
FIRST = [bank(A, on(B, 20), FIRM), bank(B, on(C, 15)), bank(C, on(A, 12))]


@pytest.fixture
def update(knockon, tmp_path, fill_home):
    def first():
        write_filings(tmp_path / "first", FIRST)
        assert knockon("import", tmp_path / "first", "--name", "banks", "--strict").exit_code == 0

    fill_home("filings", first)
    numbers = count()

    def run(*banks, flags=(), **options):
        folder = tmp_path / str(next(numbers))
        for each in banks:
            write_bank(folder, each, **options)
        result = knockon("import", folder, "--name", "banks", "--update", *flags)
        assert result.exit_code == 0, result.stderr
        return result

    return run


def claims(period="2026Q1"):
    links = netcore.load("banks").network(period).links().set_index(["lender", "borrower"])
    return (links["amount"] / M).to_dict()


def capital(period="2026Q1"):
    return (netcore.load("banks").network(period).interbank.capital / M).tolist()


def test_a_resubmission_replaces_one_return_and_an_older_one_cannot_undo_it(update):
    before = netcore.load("banks").network().nodes
    other = Claim("1", "Treasury", "FR", "General governments", 9 * M)
    update(bank(A, on(C, 21), other), stamp=LATER, modules=["LE"], flags=["--strict"])
    wanted = {(A, C): 21, (A, "FR-1"): 9, (B, C): 15, (C, A): 12}
    assert claims() == wanted
    after = netcore.load("banks").network().nodes
    assert after.loc[[B, C]].equals(before.loc[[B, C]]) and "DE-1" not in after.index
    result = update(bank(A, on(B, 1), own_funds=130 * M), stamp="20260520000000000")
    assert "large-exposure return for 2026Q1 from Bank A is older" in result.stderr
    assert (claims(), capital()) == (wanted, [130, 120, 120])
    assert "Nothing was stored" in update(FIRST[0]).stdout


@pytest.mark.slow
def test_a_nil_return_removes_every_claim_and_an_individual_one_none(update):
    update(bank(B, on(A, 1)), stamp=LATER, scope="IND")
    assert claims()[B, C] == 15
    update(bank(B), stamp=LATER, modules=["LE"], flags=["--strict"])
    assert (B, C) not in claims() and capital() == [120, 120, 120]


@pytest.mark.slow
def test_a_quarter_that_comes_bank_by_bank_ends_as_one_that_comes_whole(update):
    june = [bank(A, on(C, 18), own_funds=125 * M), bank(B), bank(C, on(B, 14))]
    update(*june[:2], date=JUNE)
    assert claims("2026Q2") == {(A, C): 18, (C, A): 12}
    assert "stale" in netcore.load("banks").network().provenance.line
    (doubt,) = doubts(netcore.load("banks"))
    assert "no return at all for 2026Q2 from Bank C" in doubt
    update(bank(B, on(A, 2)), bank(C, on(A, 13), own_funds=121 * M), stamp=LATER)
    assert (claims("2026Q2"), capital("2026Q2")) == ({(A, C): 18, (C, A): 13}, [125, 120, 121])
    update(june[2], date=JUNE, flags=["--strict"])
    dataset = netcore.load("banks")
    assert not doubts(dataset) and "stale" not in dataset.provenance.line
    assert "Nothing was stored" in update(*june, date=JUNE).stdout


@pytest.mark.slow
def test_a_bank_that_no_longer_files_becomes_an_outside_name(update):
    update(*FIRST[:2], date=JUNE, flags=["--scope", "whole"])
    assert netcore.load("banks").network().interbank.ids == (A, B)


@pytest.mark.slow
def test_a_doubt_goes_with_the_return_that_it_is_about(update, monkeypatch):
    sound = writer._amounts
    with monkeypatch.context() as patch:
        patch.setattr(writer, "_amounts", lambda *given: sound(*given) | {190: -M})
        update(*FIRST[1:], stamp=LATER, modules=["LE"])
    assert len(doubts(netcore.load("banks"))) == 2
    update(FIRST[1], stamp="20260701000000000", modules=["LE"])
    (doubt,) = doubts(netcore.load("banks"))
    assert doubt.startswith(C)


@pytest.mark.slow
def test_kept_parents_apply_to_a_resubmission(update, knockon, tmp_path):
    daughter = writer.lei_of("D")
    (tmp_path / "parents.csv").write_text(f"id,parent\n{daughter},{B}\n")
    flags = ["--parents", tmp_path / "parents.csv"]
    update(bank(C, on(daughter, 11)), stamp=LATER, modules=["LE"], flags=flags)
    update(bank(A, on(daughter, 7), on(B, 10)), stamp=LATER, flags=["--strict"])
    assert claims() == {(A, B): 17, (B, C): 15, (C, B): 11}
    update(bank(daughter, on(A, 5)), stamp=LATER, scope="IND")
    assert claims() == {(A, B): 17, (B, C): 15, (C, B): 11} and capital() == [120, 120, 120]


@pytest.mark.slow
def test_an_export_keeps_the_stamps_and_a_table_in_millions_is_converted(update, knockon, tmp_path):
    knockon("export", "banks", "--output", tmp_path / "banks.zip")
    assert netcore.load(tmp_path / "banks.zip").content_hash == netcore.load("banks").content_hash
    (tmp_path / "more.csv").write_text(f"period,id,capital (EUR m)\n2026Q1,{A},140\n")
    assert knockon("import", tmp_path / "more.csv", "--name", "banks", "--update").exit_code == 0
    assert capital() == [140, 120, 120]
    update(bank(B), stamp="20260101000000000")
    assert claims()[B, C] == 15
