from pathlib import Path

import numpy as np
import pytest

from netcore import (
    BalanceSheet,
    Clearing,
    DebtRank,
    cascade,
    maximum_entropy,
    minimum_density,
    stress,
)
from netcore.countries import country_code
from netcore.errors import InputError
from netcore.io.exposures.checks.resemblance import resembling
from netcore.io.exposures.importer import Sources, read_dataset
from netcore.io.reading import Reading
from netcore.network import OUTSIDE

CASES = Path(__file__).parents[2] / "cases"


def read(*names, **choices):
    files = tuple(next(CASES.rglob(name)) for name in names)
    return read_dataset(Sources(files), Reading(**choices)).dataset


def test_countries_in_other_words():
    names = ["Korea, Rep. of", "Poland, Rep. of", "Deutschland", "Pays-Bas", "Alpha"]
    assert [country_code(name) for name in names] == ["KR", "PL", "DE", "NL", ""]


def test_an_outside_node_takes_the_difference():
    dataset = read("unbalanced.csv", reconstruct="max-entropy")
    first, second = (dataset.network(period) for period in dataset.periods)
    assert first.borrowing[list(first.ids).index("Outside the sample")] == pytest.approx(30)
    assert second.lending[list(second.ids).index("Outside the sample")] == pytest.approx(40)


@pytest.mark.parametrize(("name", "jumps"), [("2026Q3.xlsx", 0), ("2026Q3-typo.xlsx", 1)])
def test_a_hundredfold_slip_is_a_doubt(name, jumps):
    findings = read("to-2026Q2.xlsx", name).findings
    assert sum(finding.kind == "jump" for finding in findings) == jumps


def test_resemblance():
    apart = ["Bank 1", "Bank 2", "Bank Nord", "Bank Süd", "Bank A", "Bank B"]
    apart += ["Nord", "Nurd", "LenderA", "LenderB", "Bank AG", "Bank SA", "Com Bank", "Comet Bank"]
    alike = [("Alder Bank", "Alder Bank AG"), ("Commerzbank", "Commrezbank")]
    alike += [("First Nat. Bank", "First National Bank")]
    assert resembling([*apart, *alike[0], *alike[1], *alike[2]]) == alike


def test_banks_join_on_their_names():
    assert read("capital/links.csv", "capital/banks.csv").network().capital.tolist() == [30, 50, 70]
    assert len(read("names/links.csv", "names/capital.csv").network()) == 4


@pytest.mark.parametrize("method", ["max-entropy", "min-density"])
@pytest.mark.parametrize("case", ["known-link", "large-only"])
def test_tight_totals_are_met(case, method):
    network = read(f"{case}/links.csv", f"{case}/nodes.csv", reconstruct=method).network()
    assert network.lending == pytest.approx(network.column("interbank_assets"), abs=1e-3)
    assert network.borrowing == pytest.approx(network.column("interbank_liabilities"), abs=1e-3)


def test_no_capital_is_assumed_outside():
    network = read("unbalanced.csv", reconstruct="max-entropy").network().assume_capital(5)
    assert network.nodes["capital"].isna()["Outside the sample"]


def test_a_clean_file_raises_no_doubt():
    assert [f for f in read("to-2026Q2.xlsx").findings if f.weight == "doubt"] == []


def knocked_down(network, names):
    ids = {label: node for node, label in network.labels.items()}
    return [int((cascade(network, triggers=ids[n]).failed_round > 0).sum(axis=None)) for n in names]


def test_the_joined_cases_give_their_cascades():
    banks = read("capital/links.csv", "capital/banks.csv").network()
    assert knocked_down(banks, ["Alder", "Birch", "Cedar"]) == [0, 1, 2]
    assert knocked_down(read("names/links.csv", "names/capital.csv").network(), ["Czechia"]) == [3]


@pytest.mark.parametrize("model", [None, BalanceSheet(assume_ratio=12), Clearing(), DebtRank()])
def test_the_outside_node_never_fails(model):
    network = read("unbalanced.csv", reconstruct="max-entropy").network().assume_capital(1)
    banks = [node for node in network.ids if node != OUTSIDE]
    result = stress(network, model, banks) if model else cascade(network, triggers=banks)
    assert network.labels[OUTSIDE] == "Outside the sample"
    assert result.failed_round[OUTSIDE].isna().all()


@pytest.mark.parametrize("method", [maximum_entropy, minimum_density])
def test_totals_that_only_fail_together_are_refused(method):
    # A and B can each lend their 5 to D, but D borrows only 6, and they lend to nobody else.
    known = np.full((7, 7), np.nan)
    known[:2, 4:6] = 0
    with pytest.raises(InputError, match=r"4 of the lending of (A|B|A and B) finds no borrower"):
        method([5, 5, 5, 0, 0, 0, 5], [0, 0, 0, 6, 7, 7, 0], known, list("ABCDEFG"))
