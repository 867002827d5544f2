"""Layouts that people keep, each read as the plain table that it stands for."""

import pytest

from netcore.io.cells.dates import period_in
from netcore.io.exposures.importer import Sources, read_dataset
from netcore.io.reading import Reading

LINKS = "Lender,Borrower,Amount\nAlpha,Beta,100\nBeta,Gamma,50\n"


def read(*paths):
    return read_dataset(Sources(paths), Reading()).dataset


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
