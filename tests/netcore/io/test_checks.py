from pathlib import Path

import pytest

from netcore.countries import country_code
from netcore.io.exposures.checks.resemblance import resembling
from netcore.io.exposures.importer import Sources, read_dataset
from netcore.io.reading import Reading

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
    alike = [("Alder Bank", "Alder Bank AG"), ("Commerzbank", "Commrezbank")]
    assert resembling([*apart, *alike[0], *alike[1]]) == alike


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
