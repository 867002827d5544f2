"""One small system, kept in the ways of supervisors in many countries.

At the end of 2024 Alpha lends 100 to Beta and 20 to Gamma, Beta 50 to Gamma, and Gamma 30 to
Alpha. Their capital is 80, 40 and 60. In a sheet, ; ends a cell and | a row.
"""

import re
from datetime import date

import pytest
from openpyxl import Workbook

from netcore.errors import InputError
from netcore.io.exposures.importer import Sources, read_dataset
from netcore.io.reading import Reading

CLAIMS = {
    ("Alpha", "Beta"): 100,
    ("Alpha", "Gamma"): 20,
    ("Beta", "Gamma"): 50,
    ("Gamma", "Alpha"): 30,
}
ROWS = "Alpha;Beta;100|Alpha;Gamma;20|Beta;Gamma;50|Gamma;Alpha;30"
EARLIER = "Alpha;Beta;90|Alpha;Gamma;10|Beta;Gamma;40|Gamma;Alpha;25"
LINKS = f"Lender;Borrower;Amount|{ROWS}"
OWN = "Alpha;80|Beta;40|Gamma;60"
CAPITAL = f"Bank;Capital|{OWN}"
ONE = {"2024Q4": 200}
TWO = {"2024Q3": 165, "2024Q4": 200}

BOOKS = {
    "germany: a dated cover, subtotals, a lender written once": (
        ONE,
        {
            "Deckblatt": "Interbankenforderungen||Stichtag:;2024-12-31|Erstellt am:;2025-02-14",
            "Forderungen": "Gläubiger;Schuldner;Betrag in Mio. EUR|Alpha;Beta;100|;Gamma;20"
            "|Summe Alpha;;120|Beta;Gamma;50|Summe Beta;;50|Gamma;Alpha;30|Summe Gamma;;30"
            "|Gesamt;;200",
            "Eigenmittel": "Institut;Eigenmittel in Tsd. EUR|Alpha;80000|Beta;40000|Gamma;60000",
        },
    ),
    "austria: stacked matrices with totals, banks across the top": (
        TWO,
        {
            "Matrix": "Forderungen zum 30.09.2024|;Alpha;Beta;Gamma;Summe|Alpha;-;90;10;100"
            "|Beta;0;-;40;40|Gamma;25;0;-;25|Summe;25;90;50;165||Forderungen zum 31.12.2024"
            "|;Alpha;Beta;Gamma;Summe|Alpha;-;100;20;120|Beta;0;-;50;50|Gamma;30;0;-;30"
            "|Summe;30;100;70;200",
            "Kennzahlen": "Kennzahl;Alpha;Beta;Gamma;Summe|Eigenmittel;80;40;60;180"
            "|Bilanzsumme;900;500;700;2100",
        },
    ),
    "france: a quarter over instruments and their total": (
        TWO,
        {
            "Expositions": "Expositions interbancaires|En millions d'euros||;;T3 2024;;;T4 2024"
            "|Prêteur;Emprunteur;Prêts;Titres;Total;Prêts;Titres;Total"
            "|Alpha;Beta;60;30;90;70;30;100|Alpha;Gamma;10;0;10;15;5;20"
            "|Beta;Gamma;30;10;40;40;10;50|Gamma;Alpha;20;5;25;20;10;30"
            "|Total;;120;45;165;145;55;200||Source : états prudentiels",
            "Fonds propres": "Établissement;T3 2024;T4 2024|Alpha;70;80|Beta;35;40|Gamma;55;60",
        },
    ),
    "belgium: rows owe, with a column of capital": (
        ONE,
        {
            "Dettes": "Dettes interbancaires au 31 décembre 2024"
            "|Emprunteur \\ Prêteur;Alpha;Beta;Gamma;Total;Fonds propres|Alpha;;;30;30;80"
            "|Beta;100;;;100;40|Gamma;20;50;;70;60|Total;120;50;30;200;180"
        },
    ),
    "spain: a sheet for each bank, with a total": (
        ONE,
        {
            "Hoja1": "Entidad: Alpha|Fecha: 31/12/2024||Contraparte;Importe|Beta;100|Gamma;20"
            "|Total;120",
            "Hoja2": "Entidad: Beta|Fecha: 31/12/2024||Contraparte;Importe|Gamma;50|Total;50",
            "Hoja3": "Entidad: Gamma|Fecha: 31/12/2024||Contraparte;Importe|Alpha;30|Total;30",
            "Capital": f"Entidad;Fondos propios|{OWN}|Total sistema;180",
        },
    ),
    "mexico: quarters side by side under their titles": (
        TWO,
        {
            "Datos": "Septiembre 2024;;;;Diciembre 2024"
            "|Acreedor;Deudor;Monto;;Acreedor;Deudor;Monto|Alpha;Beta;90;;Alpha;Beta;100"
            "|Alpha;Gamma;10;;Alpha;Gamma;20|Beta;Gamma;40;;Beta;Gamma;50"
            "|Gamma;Alpha;25;;Gamma;Alpha;30|Total;;165;;Total;;200",
            "Capital": f"Banco;Capital|{OWN}",
        },
    ),
    "italy: codes, a sheet of names, a part": (
        ONE,
        {
            "Esposizioni": "Dati al 31 dicembre 2024|Creditore;Debitore;Importo;di cui: garantito"
            "|1005;2008;100;60|1005;3069;20;0|2008;3069;50;10|3069;1005;30;30",
            "Anagrafica": "Codice;Denominazione|1005;Alpha|2008;Beta|3069;Gamma",
            "Patrimonio": "Codice;Fondi propri|1005;80|2008;40|3069;60",
        },
    ),
    "switzerland: codes in the links, names in the capital, and a key": (
        ONE,
        {
            "2024Q4": "Lender;Borrower;Amount|B1;B2;100|B1;B3;20|B2;B3;50|B3;B1;30",
            "Key": "Code;Name|B1;Alpha|B2;Beta|B3;Gamma",
            "Capital": CAPITAL,
        },
    ),
    "portugal: year and quarter written once, a list of items": (
        TWO,
        {
            "Exposições": "Ano;Trimestre;Credor;Devedor;Montante|2024;3;Alpha;Beta;90|;;;Gamma;10"
            "|;;Beta;Gamma;40|;;Gamma;Alpha;25|;4;Alpha;Beta;100|;;;Gamma;20|;;Beta;Gamma;50"
            "|;;Gamma;Alpha;30",
            "Indicadores": "Banco;Rubrica;Valor|Alpha;Fundos próprios;80|Alpha;Ativo total;900"
            "|Beta;Fundos próprios;40|Beta;Ativo total;500|Gamma;Fundos próprios;60",
        },
    ),
    "brazil: a sheet a quarter, each with its capital below": (
        TWO,
        {
            "set-24": f"Credor;Devedor;Valor|{EARLIER}||Banco;Capital|Alpha;70|Beta;35|Gamma;55",
            "dez-24": f"Credor;Devedor;Valor|{ROWS}||Banco;Capital|{OWN}",
        },
    ),
    "netherlands: a pivot table in outline": (
        ONE,
        {
            "Draaitabel": "Peildatum;2024-12-31||Som van Vorderingen;Kolomlabels"
            "|Rijlabels;Alpha;Beta;Gamma;Eindtotaal|Alpha;;100;20;120|Beta;;;50;50"
            "|Gamma;30;;;30|Eindtotaal;30;100;70;200",
            "Kapitaal": f"Bank;Eigen vermogen|{OWN}",
        },
    ),
    "britain: a period heads its rows": (
        TWO,
        {
            "Data": f"Lender;Borrower;Amount (£m)|Q3 2024|{EARLIER}|Total;;165|Q4 2024|{ROWS}"
            "|Total;;200",
            "Capital": CAPITAL,
        },
    ),
    "ireland: quarters across, with their change": (
        TWO,
        {
            "Data": "Lender;Borrower;Sep-24;Dec-24;Change;% change|Alpha;Beta;90;100;10;11.1"
            "|;Gamma;10;20;10;100|Beta;Gamma;40;50;10;25|Gamma;Alpha;25;30;5;20",
            "Capital": "Bank;Sep-24;Dec-24;Change|Alpha;70;80;10|Beta;35;40;5|Gamma;55;60;5",
        },
    ),
    "india: a bank heads its counterparties and holds their sum": (
        ONE,
        {
            "Exposure": "As on December 31, 2024|Sr. No.;Lender;Borrower;Amount|1;Alpha;;120"
            "|;;Beta;100|;;Gamma;20|2;Beta;;50|;;Gamma;50|3;Gamma;;30|;;Alpha;30",
            "Capital": "Sr. No.;Name of the Bank;Capital|1;Alpha;80|2;Beta;40|3;Gamma;60",
        },
    ),
    "kenya: groups over the banks of a matrix": (
        ONE,
        {
            "Dec 2024": "Interbank claims|;;Large banks;;Small banks"
            "|Group;Bank;Alpha;Beta;Gamma;Total"
            "|Large banks;Alpha;0;100;20;120|;Beta;0;0;50;50|Small banks;Gamma;30;0;0;30"
            "|Total;;30;100;70;200",
            "Capital": "Bank;Capital|Large banks|Alpha;80|Beta;40|Small banks|Gamma;60",
        },
    ),
    "canada: each bank's return has its capital in its head": (
        ONE,
        {
            name: f"Reporting institution:;{name}|Reporting date:;2024-12-31|Total capital:;{own}"
            f"||Counterparty;Exposure|{rows}"
            for name, own, rows in (
                ("Alpha", 80, "Beta;100|Gamma;20"),
                ("Beta", 40, "Gamma;50"),
                ("Gamma", 60, "Alpha;30"),
            )
        },
    ),
    "sweden: a sheet a bank, quarters across": (
        TWO,
        {
            "Alpha": "Counterparty;2024Q3;2024Q4|Beta;90;100|Gamma;10;20|Total;100;120",
            "Beta": "Counterparty;2024Q3;2024Q4|Gamma;40;50|Total;40;50",
            "Gamma": "Counterparty;2024Q3;2024Q4|Alpha;25;30|Total;25;30",
            "Capital": ";2024Q3;;2024Q4|Bank;Capital;RWA;Capital;RWA|Alpha;70;700;80;800"
            "|Beta;35;400;40;400|Gamma;55;600;60;600",
        },
    ),
    "australia: returns one under another": (
        ONE,
        {
            "Returns": "Large exposures at 31 December 2024||Bank: Alpha|Counterparty;Amount"
            "|Beta;100|Gamma;20||Bank: Beta|Counterparty;Amount|Gamma;50||Bank: Gamma"
            "|Counterparty;Amount|Alpha;30",
            "Capital": CAPITAL,
        },
    ),
    "japan: matrices side by side, capital with quarters down": (
        TWO,
        {
            "Claims": "2024Q3;Alpha;Beta;Gamma;;2024Q4;Alpha;Beta;Gamma"
            "|Alpha;0;90;10;;Alpha;0;100;20|Beta;0;0;40;;Beta;0;0;50|Gamma;25;0;0;;Gamma;30;0;0",
            "Capital": "Quarter;Alpha;Beta;Gamma|2024Q3;70;35;55|2024Q4;80;40;60",
        },
    ),
    "poland: a row that numbers the columns": (
        ONE,
        {
            "Exposures": "As at 31.12.2024|No.;Lender;Borrower;Amount|1;2;3;4|1;Alpha;Beta;100"
            "|2;Alpha;Gamma;20|3;Beta;Gamma;50|4;Gamma;Alpha;30",
            "Capital": "Bank;Own funds|010;020|Alpha;80|Beta;40|Gamma;60",
        },
    ),
    "chile: each bank lists what it owes": (
        ONE,
        {
            "Portada": "Obligaciones interbancarias|Al 31 de diciembre de 2024",
            "Alpha": "Acreedor;Monto|Gamma;30",
            "Beta": "Acreedor;Monto|Alpha;100",
            "Gamma": "Acreedor;Monto|Alpha;20|Beta;50",
            "Patrimonio": f"Banco;Capital|{OWN}",
        },
    ),
    "united states: a year over its quarters": (
        TWO,
        {
            "Claims": ";;2024|Lender;Borrower;Q3;Q4|Alpha;Beta;90;100|Alpha;Gamma;10;20"
            "|Beta;Gamma;40;50|Gamma;Alpha;25;30",
            "Capital": ";2024|Bank;Q3;Q4|Alpha;70;80|Beta;35;40|Gamma;55;60",
        },
    ),
    "norway: one title over two tables, and a list of the largest": (
        ONE,
        {
            "Data": "Interbank exposures, 2024Q4||Lender;Borrower;Amount;;Bank;Capital"
            "|Alpha;Beta;100;;Alpha;80|Alpha;Gamma;20;;Beta;40|Beta;Gamma;50;;Gamma;60"
            "|Gamma;Alpha;30",
            "Top 2": "Lender;Borrower;Amount|Alpha;Beta;100|Beta;Gamma;50",
        },
    ),
    "luxembourg: a list and its pivot table": (
        ONE,
        {
            "Data": f"Reference date: 31/12/2024|{LINKS}",
            "Pivot": "Sum of Amount;Column Labels|Row Labels;Alpha;Beta;Gamma;Grand Total"
            "|Alpha;;100;20;120|Beta;;;50;50|Gamma;30;;;30|Grand Total;30;100;70;200",
            "Capital": CAPITAL,
        },
    ),
}


def as_typed(cell):
    if re.fullmatch(r"\d{4}-\d\d-\d\d", cell):
        return date.fromisoformat(cell)
    return float(cell) if re.fullmatch(r"0|[1-9]\d*(\.\d+)?", cell) else cell or None


def saved(path, sheets):
    book = Workbook()
    book.remove(book.active)
    for name, text in sheets.items():
        sheet = book.create_sheet(name)
        for row in text.split("|"):
            sheet.append([as_typed(cell) for cell in row.split(";")])
    book.save(path)
    return path


def read(*paths):
    return read_dataset(Sources(paths), Reading())


def claims(dataset):
    network = dataset.network()
    links = network.links().groupby(["lender", "borrower"])["amount"].sum()
    return {(network.labels[a], network.labels[b]): x for (a, b), x in links.items()}


def doubts(dataset):
    return [finding.message for finding in dataset.findings if finding.weight == "doubt"]


@pytest.mark.parametrize("name", BOOKS)
def test_every_habit_gives_the_same_system(tmp_path, name):
    totals, sheets = BOOKS[name]
    dataset = read(saved(tmp_path / "book.xlsx", sheets)).dataset
    network = dataset.network()
    assert dataset.exposures.groupby("period")["amount"].sum().to_dict() == totals
    assert claims(dataset) == CLAIMS
    capital = dict(zip(network.labels.values(), network.nodes["capital"], strict=True))
    assert capital == {"Alpha": 80, "Beta": 40, "Gamma": 60}
    assert doubts(dataset) == []


def test_a_file_for_each_bank(tmp_path):
    returns = {"Alpha": "Beta;100|Gamma;20", "Beta": "Gamma;50", "Gamma": "Alpha;30"}
    paths = [
        saved(tmp_path / f"{bank}_2024Q4.xlsx", {"Sheet1": f"Counterparty;Amount|{rows}"})
        for bank, rows in returns.items()
    ]
    dataset = read(*paths).dataset
    assert claims(dataset) == CLAIMS
    assert list(dataset.periods) == ["2024Q4"]


def test_a_file_for_each_bank_from_one_template(tmp_path):
    returns = {"Alpha": "Beta;100|Gamma;20", "Beta": "Gamma;50", "Gamma": "Alpha;30"}
    paths = [
        saved(tmp_path / f"{bank}.xlsx", {"Interbank": f"Counterparty;Amount|{rows}"})
        for bank, rows in returns.items()
    ]
    assert claims(read(*paths).dataset) == CLAIMS


def test_regions_over_countries(tmp_path):
    text = (
        ";Europe;;Asia|Lender;France;Italy;Japan;China|France;0;1;2;3|Italy;4;0;5;6|Japan;7;8;0;9"
    )
    found = claims(read(saved(tmp_path / "book.xlsx", {"Claims": text})).dataset)
    assert (len(found), sum(found.values()), found["Italy", "China"]) == (9, 45, 6)


@pytest.mark.parametrize(
    ("text", "is_doubt"),
    [
        ("Wer;An wen;Wieviel;Seit|Alpha;Beta;5;3|Beta;Gamma;6;2", True),
        ("Own funds|Alpha;x;80;1|Beta;y;40;2", True),
        ("Prepared by;Statistics|Pages;3", False),
    ],
)
def test_a_skipped_sheet_is_a_doubt_if_it_may_matter(tmp_path, text, is_doubt):
    dataset = read(saved(tmp_path / "book.xlsx", {"Claims": LINKS, "Other": text})).dataset
    [finding] = [f for f in dataset.findings if f.kind == "sheets"]
    assert (finding.weight == "doubt") == is_doubt


@pytest.mark.parametrize(
    "cover",
    ["Published 31 January 2025", "14 February 2025", "Outlook 2024", "2024Q3|2024Q4", "Year;2024"],
)
def test_other_dates_on_a_cover_are_no_period(tmp_path, cover):
    dataset = read(saved(tmp_path / "book.xlsx", {"Cover": cover, "Claims": LINKS})).dataset
    assert set(dataset.exposures["period"]) == {""}


def test_a_summary_with_other_figures_is_not_dropped(tmp_path):
    sheets = {"Claims": LINKS, "Top": "Lender;Borrower;Amount|Alpha;Beta;100|Beta;Alpha;7"}
    with pytest.raises(InputError, match=r"'Claims' and .*'Top' hold the same links"):
        read(saved(tmp_path / "book.xlsx", sheets))  # adding them would count a claim twice


def test_numbered_banks_are_not_column_numbers(tmp_path):
    sheets = {"Claims": "Lender;Borrower;Amount|1;2;3|2;3;5"}
    assert read(saved(tmp_path / "book.xlsx", sheets)).dataset.exposures["amount"].sum() == 8


def test_banks_across_the_top_have_their_letters(tmp_path):
    sheets = {"Claims": LINKS, "Banks": "Figures||Item;Alpha;Beta|Capital;80;40|RWA;800;400"}
    table = read(saved(tmp_path / "book.xlsx", sheets)).tables[1]
    assert (table.letters, table.rows) == ({"B": "amount", "C": "amount"}, (4, 5))
