"""Layouts that people keep, each read as the plain table that it stands for."""

from pathlib import Path

import pytest

from netcore.io.cells.dates import period_in
from netcore.io.exposures.importer import Sources, read_dataset
from netcore.io.reading import Reading

CASES = Path(__file__).parents[2] / "cases"
LINKS = "Lender,Borrower,Amount\nAlpha,Beta,100\nBeta,Gamma,50\n"


def read(*paths):
    return read_dataset(Sources(tuple(CASES / path for path in paths)), Reading()).dataset


def typed(tmp_path, *texts):
    paths = [tmp_path / f"file{i}.csv" for i in range(len(texts))]
    for path, text in zip(paths, texts, strict=True):
        path.write_text(text, encoding="utf-8")
    return read(*paths)


def claims(dataset):
    network = dataset.network()
    links = network.links().groupby(["lender", "borrower"])["amount"].sum()
    return {(network.labels[a], network.labels[b]): x for (a, b), x in links.items()}


def capital(dataset):
    return sorted(dataset.nodes["capital"].dropna())


@pytest.mark.parametrize("path", sorted((CASES / "layouts").iterdir()), ids=lambda p: p.stem)
def test_each_layout_gives_the_same_links(path):
    found = claims(read(path))
    assert (found["Alpha", "Beta"], found["Beta", "Gamma"]) == (100, 50)


@pytest.mark.parametrize(
    ("files", "totals", "capitals"),
    [
        ("maturity/links.csv maturity/cap.csv", [180], [40, 60, 80]),
        ("periods/month-col.xlsx", [150] * 3, [40, 60, 80]),
        ("periods/two-quarters-stacked.xlsx", [180, 210], [40, 60, 80]),
        ("periods/capital-by-period-with-id-name.xlsx", [150] * 2, [40, 41, 60, 61, 80, 81]),
        ("hidden/summary-sheet.xlsx", [180], [40, 60, 80]),
        ("../layouts/capital-across.xlsx", [180], [40, 60, 80]),
        ("bare/dense4.csv", [175], []),
        ("bare/header-only.csv", [130], []),
        ("names/from-r.csv", [23.25], []),
    ],
)
def test_cases(files, totals, capitals):
    dataset = read(*(f"exposures/{name}" for name in files.split()))
    assert dataset.exposures.groupby("period")["amount"].sum().tolist() == totals
    assert capital(dataset) == capitals


def test_rows_of_figures_under_a_matrix_are_not_banks():
    nodes = read("exposures/totals/matrix-tier1-rwa-rows.xlsx").nodes.sort_values("id")
    assert nodes[["tier1", "rwa"]].to_numpy().tolist() == [[80, 800], [40, 400], [60, 600]]


def test_a_date_is_one_period_in_all_files():
    dataset = read("exposures/periods/links.csv", "exposures/periods/cap.csv")
    assert set(dataset.nodes.dropna(subset="capital")["period"]) == {"2024-12"}


@pytest.mark.parametrize(
    "text",
    [
        "Counterparty,Amount\nAlpha,\nBeta,100\nBeta,\nGamma,50\n",
        "Lender,Borrower,Amount\nAlpha,,\n,Beta,100\nBeta,,\n,Gamma,50\n",
        "Row Labels,Sum of Amount\nAlpha,100\nBeta,100\nBeta,50\nGamma,50\nGrand Total,150\n",
        ",,Lender,,\n,,Alpha,Beta,Gamma\nBorrower,Alpha,0,0,0\n,Beta,100,0,0\n,Gamma,0,50,0\n",
        "Code,Name,A,B,G\n,,Alpha,Beta,Gamma\nA,Alpha,0,100,0\nB,Beta,0,0,50\nG,Gamma,0,0,0\n",
        ",,2024Q3,2024Q4\nLender,Borrower,Amount,Amount\nAlpha,Beta,1,100\nBeta,Gamma,2,50\n",
        "Jahr,Monat,Lender,Borrower,Amount\n2024,Mai,Alpha,Beta,100\n2024,Mai,Beta,Gamma,50\n",
        "30 juin 2024\n,Alpha,Beta\nAlpha,0,1\nBeta,2,0\n\n"
        "3e trimestre 2024\n,Alpha,Beta,Gamma\nAlpha,0,100,0\nBeta,0,0,50\n",
    ],
)
def test_other_layouts(tmp_path, text):
    assert claims(typed(tmp_path, text)) == {("Alpha", "Beta"): 100, ("Beta", "Gamma"): 50}


@pytest.mark.parametrize(
    "texts",
    [
        [LINKS, "Bank,Item,Value\nAlpha,Capital,80\nAlpha,RWA,800\nBeta,Capital,40\n"],
        [LINKS + "\nBank,Capital\nAlpha,80\nBeta,40\n"],
        [
            "Lender,Borrower,Amount,,Bank,Capital\nAlpha,Beta,100,,Beta,40\nBeta,Gamma,50,,Alpha,80\n"
        ],
    ],
)
def test_capital_elsewhere(tmp_path, texts):
    dataset = typed(tmp_path, *texts)
    assert capital(dataset) == [40, 80]
    assert dataset.exposures["amount"].sum() == 150


def test_periods_in_titles():
    assert period_in("Posiciones a 31 de marzo de 2024") != ""
    assert period_in("Regulation 575/2013") == ""
