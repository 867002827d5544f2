"""From COREP filings to a dataset, and the report on them."""

import math
from dataclasses import replace
from pathlib import Path

import pandas as pd
import pytest

from benchmarks import filings as writer
from benchmarks.filings import BANKS, Bank, Claim, lei_of, write_bank, write_filings
from netcore.errors import AmbiguousError, InputError
from netcore.io.exposures.importer import Sources, read_dataset
from netcore.io.reading import Reading

CASES = Path(__file__).parents[2] / "cases/corep"
A, B, C = map(lei_of, "ABC")
LATER = "20260601000000000"
M = 10**6


def on(lei, amount, exempt=0):
    return Claim(lei, f"Bank {lei[6]}", "DE", BANKS, amount * M, exempt * M)


def bank(lei, *claims, **figures):
    return replace(Bank(lei, "", "DE", 90 * M, 100 * M, 120 * M, 700 * M, claims), **figures)


def read(*paths, **choices):
    return read_dataset(Sources(paths), Reading(**choices)).dataset


def claims(dataset):
    links = dataset.exposures.set_index(["lender", "borrower"])
    return (links["amount"] / M).to_dict()


def doubts(dataset):
    return [f"{x.where} {x.message} {x.action}" for x in dataset.findings if x.weight == "doubt"]


@pytest.mark.parametrize("form", ["csv", "xml"])
@pytest.mark.parametrize(("framework", "date"), [("3.2", "2024-12-31"), ("4.2", "2026-03-31")])
def test_the_invented_filings_give_what_is_expected(framework, date, form):
    folder = CASES / f"invented_{framework}" / form
    dataset = read(folder)
    assert dataset.periods == (str(pd.Period(date, "Q")),)
    assert (dataset.unit, doubts(dataset)) == ("EUR", [])
    expected = pd.read_csv(CASES / "expected_exposures.csv", dtype={"borrower": str})
    expected = expected[expected["period"] == date]
    network = dataset.network()
    links = dataset.exposures
    names = links["borrower"].map(network.labels)
    assert sorted(zip(links["lender"], names, links["amount"], links["exempt"], strict=True)) == (
        sorted(expected[["lender", "name", "after_crm_with_exempt", "exempt"]].itertuples(False))
    )
    assert network.nodes.loc[["DE-0012345", "FR-0012345"], "country"].tolist() == ["DE", "FR"]
    capital = pd.read_csv(CASES / "expected_capital.csv", index_col="id")
    assert network.interbank.nodes[["capital", "tier1", "rwa"]].to_numpy().tolist() == (
        capital[["own_funds", "tier1", "rwa"]].to_numpy().tolist()
    )
    sources = Sources((folder,), parents=CASES / "invented_gleif_rr.csv")
    grouped = read_dataset(sources, Reading()).dataset
    columns = ["lender", "borrower", "after_crm_with_exempt"]
    among_banks = pd.read_csv(CASES / "expected_interbank_consolidated.csv")[columns]
    found = grouped.network().interbank.links()[["lender", "borrower", "amount"]]
    assert sorted(found.itertuples(False)) == sorted(among_banks.itertuples(False))
    assert not any("Kept apart" in finding.action for finding in grouped.findings)


@pytest.mark.parametrize(
    ("measure", "capital", "minimum"),
    [("auto", 120, 9.5), ("tier1", 100, 7.125), ("cet1", 90, 5.34)],
)
def test_the_minimum_is_the_requirement_for_the_chosen_capital(tmp_path, measure, capital, minimum):
    write_bank(tmp_path, bank(A, on(B, 20)))
    row = read(tmp_path, capital_is=measure).network().nodes.loc[A]
    assert (row["capital"], row["minimum_ratio_pct"], row["tier1"]) == (
        capital * M,
        minimum,
        100 * M,
    )


def test_a_requirement_filed_in_percent_is_doubted(tmp_path):
    write_filings(tmp_path, [bank(A, on(B, 20), requirements=(9.5,)), bank(B, requirements=(950,))])
    dataset = read(tmp_path)
    first, second = dataset.network().column("minimum_ratio_pct")
    assert first == 9.5 and math.isnan(second)
    assert ["C 03.00" in doubt for doubt in doubts(dataset)] == [True, True]


def test_the_latest_stamp_wins_in_any_order_and_a_group_over_its_parent_alone(tmp_path):
    paths = write_bank(tmp_path, bank(A, on(B, 20), on(C, 11)))
    paths += write_bank(tmp_path, bank(A, on(B, 15)), form="xml", stamp=LATER, modules=["LE"])
    alone = bank(A, on(B, 5), own_funds=110 * M)
    paths += write_bank(tmp_path, alone, stamp="20270101000000000", scope="IND")
    forward, backward = read(*paths), read(*reversed(paths))
    assert claims(forward) == {(A, B): 15}
    assert forward.network().nodes.loc[A, "capital"] == 120 * M
    assert (forward.content_hash, forward.findings) == (backward.content_hash, backward.findings)
    assert not doubts(forward)


def test_two_filings_of_one_stamp_are_doubted_only_if_they_differ(tmp_path):
    first = write_bank(tmp_path, bank(A, on(B, 20)))
    assert not doubts(read(*first, *write_bank(tmp_path, bank(A, on(B, 20)), form="xml")))
    (doubt,) = doubts(read(*first, *write_bank(tmp_path, bank(A, on(B, 21)), form="xml")))
    assert "do not say which is later" in doubt


def test_who_lacks_a_return_is_named_and_a_nil_return_is_a_return(tmp_path):
    write_bank(tmp_path, bank(A, on(B, 20), on(C, 12)), modules=["LE"])
    write_bank(tmp_path, bank(B), modules=["OF"])
    write_bank(tmp_path, bank(C))
    dataset = read(tmp_path)
    no_capital, no_claims = doubts(dataset)
    assert f"no own-funds return for 2026Q1 from {A}." in no_capital
    assert "no large-exposure return for 2026Q1 from Bank B." in no_claims
    assert not dataset.network().is_outside.any()
    with pytest.raises(InputError, match="only own-funds returns"):
        read(*tmp_path.glob("*COREPOF*"))


FAULTS = [
    ({60: 19 * M}, "column 040 should be the sum of 060 to 180. For Bank B it is 20,000,000"),
    ({190: -M}, "column 210 should be 040 + 190 + 200"),
    ({300: -M}, "it is 15,000,000, and not 14,000,000"),
    ({320: 5 * M}, "Column 320 is positive"),
    ({330: None}, "Column 330 is empty"),
    ({350: 150}, "may be in thousands"),
    ({60: 20 * M + 1000}, ""),
    ({320: -20 * M, 330: None}, ""),
]


def test_the_sums_of_c28(tmp_path, monkeypatch):
    sound = writer._amounts(on(B, 20, exempt=5), 100 * M)
    lenders = [lei_of(f"L{i}X") for i in range(len(FAULTS))]
    for lender, (changes, _) in zip(lenders, FAULTS, strict=True):
        amounts = {code: value for code, value in (sound | changes).items() if value is not None}
        monkeypatch.setattr(writer, "_amounts", lambda *_, amounts=amounts: amounts)
        write_bank(tmp_path, bank(lender, on(B, 20)))
    dataset = read(tmp_path)
    assert claims(dataset) == {(lender, B): 20 for lender in lenders}
    for lender, (_, words) in zip(lenders, FAULTS, strict=True):
        said = " ".join(doubt for doubt in doubts(dataset) if doubt.startswith(lender))
        assert words in said if words else not said


def test_a_group_has_a_banks_sector_and_hides_no_filer_in_silence(tmp_path):
    firm = Claim("77", "Factory", "DE", "Non-financial corporations", 8 * M)
    holding = Claim("007", "Holding", "", "", 20 * M, members=(on(B, 12), firm))
    write_filings(tmp_path, [bank(A, holding, on(A, 3)), bank(B)])
    dataset = read(tmp_path)
    assert claims(dataset) == {(A, "DE-007"): 20}
    assert dataset.network().nodes.loc["DE-007", "sector"] == BANKS
    (doubt,) = doubts(dataset)
    assert "Bank B files a return, and lenders report it as part of Holding" in doubt
    assert any("EUR 3,000,000" in finding.message for finding in dataset.findings)
    (tmp_path / "parents.csv").write_text(f"id,parent\nDE-007,{B}\n")
    grouped = read(tmp_path)
    assert (claims(grouped), doubts(grouped)) == ({(A, B): 20}, [])


@pytest.mark.parametrize(("scope", "total"), [("CON", 20), ("IND", 27)])
def test_a_subsidiarys_claims_count_once(tmp_path, scope, total):
    write_bank(tmp_path, bank(A, on(C, 20)), scope=scope)
    write_bank(tmp_path, bank(B, on(C, 7)), scope="IND")
    (tmp_path / "parents.csv").write_text(f"id,parent\n{B},{A}\n")
    assert claims(read(tmp_path)) == {(A, C): total}


def test_currencies_need_a_rate(tmp_path):
    write_bank(tmp_path, bank(A, on(B, 20)))
    write_bank(tmp_path, bank(B, on(A, 40, exempt=8)), currency="PLN")
    with pytest.raises(AmbiguousError, match="EUR and PLN"):
        read(tmp_path)
    dataset = read(tmp_path, rate=("PLN=0.25 EUR",))
    assert claims(dataset) == {(A, B): 20, (B, A): 10}
    assert dataset.exposures["exempt"].sum() == 2 * M
    assert dataset.network().capital.tolist() == [120 * M, 30 * M]


def test_a_table_beside_the_filings_names_a_bank_and_changes_no_filed_figure(tmp_path):
    write_bank(tmp_path, bank(A, on(B, 20)))
    rows = f"lei,name,capital (EUR m),total assets (EUR m)\n{A},Alpha,1,900\n"
    (tmp_path / "banks.csv").write_text(rows)
    row = read(tmp_path).network().nodes.loc[A]
    assert row[["name", "capital", "total_assets"]].tolist() == ["Alpha", 120 * M, 900 * M]
    (tmp_path / "banks.csv").write_text(f"LEI,Name\n{A},Alpha\n")
    assert read(tmp_path).labels[A] == "Alpha"


def test_a_broken_package_is_named_and_stops_only_a_strict_import(tmp_path, knockon):
    folder = tmp_path / "filings"
    write_filings(folder, [bank(A, on(B, 20)), bank(B, on(A, 10))])
    (broken,) = write_bank(folder, bank(B, on(A, 12)), stamp=LATER, modules=["LE"])
    broken.write_bytes(broken.read_bytes()[:300])
    assert knockon("import", folder, "--name", "banks", "--strict").exit_code == 2
    result = knockon("import", folder, "--name", "banks", "--unit", "EUR m")
    assert result.exit_code == 0
    assert f"? {broken.name} " in result.stderr and "may be out of date" in result.stderr
    assert "Labelled EUR m, and not converted" in result.stderr
    alone = knockon("import", broken, "--name", "other")
    assert alone.exit_code == 2 and broken.name in alone.stderr


def test_progress_only_rises(tmp_path):
    write_filings(tmp_path, [bank(A, on(B, 20)), bank(B)])
    told = []
    read_dataset(Sources((tmp_path,)), Reading(), lambda done, words: told.append(done))
    assert len(set(told)) > 4 and told == sorted(told)


def test_outside_names_have_a_limit_of_their_own(tmp_path, monkeypatch):
    write_bank(tmp_path, bank(A, on(B, 20), on(C, 20)))
    monkeypatch.setattr("netcore.schema.MOST_NODES", 1)
    assert len(read(tmp_path).network()) == 3
    monkeypatch.setattr("netcore.schema.MOST_OUTSIDE_NAMES", 1)
    with pytest.raises(InputError, match="2 outside names"):
        read(tmp_path)
