"""A random dataset, written in every shape and spelling, must read back the same."""

import csv
import io
import random
import zipfile

import pandas as pd
import pycountry
import pytest
import xlwt

import netcore
from netcore import KnockonError, Reading
from netcore.io.export import FORMATS, TEMPLATES, exported, template
from tests.tiers import one_in

PERIODS = {
    "2007Q3": ["2007Q3", "2007-Q3", "Q3 2007", "30/09/2007", "2007-09-30", "39355"],
    "2007Q4": ["2007Q4", "2007-Q4", "Q4 2007", "31/12/2007", "2007-12-31", "39447"],
}
COUNTRIES = ["AT", "CI", "DE", "FR", "NA"]
HEADINGS = [
    ("lender", "borrower", "amount"),
    ("Creditor", "Debtor", "Exposure"),
    (" REPORTER ", "Counterparty", "Value (EUR m)"),
]


def random_claims(rng):
    pairs = [(p, a, b) for p in PERIODS for a in COUNTRIES for b in COUNTRIES if a != b]
    return {pair: rng.randint(1, 10**7) / 100 for pair in pairs if rng.random() < 0.8}


def tables_of(claims, shape, rng):
    """Rows of cells for each sheet, with numbers still as numbers."""
    style, spelling = rng.randrange(6), rng.choice(["alpha_2", "alpha_3", "name"])
    name = {code: getattr(pycountry.countries.get(alpha_2=code), spelling) for code in COUNTRIES}
    lender, borrower, amount = rng.choice(HEADINGS)
    missing = rng.choice(["", "..", "-", "n/a"])
    if shape == "links":
        rows = [
            [PERIODS[p][style], rng.choice([str.upper, str, " {} ".format])(name[a]), name[b], x]
            for (p, a, b), x in claims.items()
        ]
        return {
            "data": [
                ["Quarter", lender, borrower, amount],
                *rng.sample(rows, len(rows)),
                ["", "Total", "", sum(claims.values())],
            ]
        }
    if shape == "periods":
        rows = [
            [name[a], name[b], *(claims.get((p, a, b), missing) for p in PERIODS)]
            for a in COUNTRIES
            for b in COUNTRIES
            if a != b
        ]
        return {"data": [[lender, borrower, *(PERIODS[p][min(style, 4)] for p in PERIODS)], *rows]}
    sheets = {}
    for p in PERIODS:
        rows = [
            [name[a], *(claims.get((p, a, b), missing) for b in COUNTRIES), 1.5]
            for a in rng.sample(COUNTRIES, 5)
        ]
        sheets[PERIODS[p][style % 3]] = [
            ["", *name.values(), "Total"],
            *rows,
            ["Total", *[1.5] * 6],
        ]
    return sheets


def dressed(rows, rng):
    title = [["Interbank exposures"], []] * rng.randrange(2)
    return [
        *title,
        *rows[:3],
        *[[]] * rng.randrange(2),
        *rows[3:],
        *[[], ["Source: our survey"]] * rng.randrange(2),
    ]


def as_text(rows, rng):
    separator, thousands, mark = rng.choice(
        [(",", "", "."), (",", ",", "."), (";", ".", ","), (";", " ", ","), ("\t", "", ".")]
    )

    def cell(value):
        return (
            f"{value:,.2f}".translate({44: thousands, 46: mark})
            if isinstance(value, float)
            else value
        )

    text = io.StringIO()
    csv.writer(text, delimiter=separator).writerows([map(cell, row) for row in rows])
    return text.getvalue().encode(rng.choice(["utf-8", "utf-8-sig", "utf-16", "cp1252"]))


def write(sheets, path, rng):
    if path.suffix == ".parquet":
        head, *rows = sheets["data"]
        pd.DataFrame(rows, columns=head).astype(str).to_parquet(path)
        return
    sheets = {name: dressed(rows, rng) for name, rows in sheets.items()}
    if path.suffix == ".csv":
        path.write_bytes(as_text(sheets["data"], rng))
    elif path.suffix == ".zip":
        with zipfile.ZipFile(path, "w") as archive:
            for name, rows in sheets.items():
                archive.writestr(f"folder/{name}.csv", as_text(rows, rng))
    elif path.suffix == ".xls":
        book = xlwt.Workbook()
        for name, rows in sheets.items():
            sheet = book.add_sheet(name)
            for r, c, value in ((r, c, v) for r, row in enumerate(rows) for c, v in enumerate(row)):
                sheet.write(r, c, value)
        book.save(path)
    else:
        with pd.ExcelWriter(path) as book:
            for name, rows in sheets.items():
                pd.DataFrame([dict(enumerate(row)) for row in rows]).to_excel(
                    book, sheet_name=name, header=False, index=False
                )


CASES = [
    (shape, suffix)
    for shape in ("links", "periods", "matrix")
    for suffix in ("csv", "xlsx", "xls", "ods", "parquet", "zip")
    if shape != "matrix" or suffix not in ("csv", "parquet")
]


@pytest.mark.parametrize("case", one_in(2, CASES), ids="-".join)
def test_every_shape_and_spelling_reads_the_same(tmp_path, case):
    shape, suffix = case
    for seed in range(12 if suffix in ("csv", "zip") else 3):
        rng = random.Random(f"{shape}{suffix}{seed}")
        claims, path = random_claims(rng), tmp_path / f"file.{suffix}"
        write(tables_of(claims, shape, rng), path, rng)
        rows = netcore.load(path).exposures
        assert {(r.period, r.lender, r.borrower): r.amount for r in rows.itertuples()} == claims, (
            seed
        )


@pytest.fixture
def read(tmp_path):
    def opened(text, nodes=None, **choices):
        (tmp_path / "links.csv").write_text(text, encoding="utf-8")
        (tmp_path / "nodes.csv").write_text(nodes or "")
        return netcore.load(
            tmp_path / "links.csv",
            nodes=nodes and tmp_path / "nodes.csv",
            reading=Reading(**choices),
        )

    return opened


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("lender,borrower,amount\nA,B,1\nA,C,lots\n", "links.csv, row 3, column 'amount'"),
        ("lender\tborrower\tamount\nA\tB\t1,234\n", "--decimal"),
        ("date,lender,borrower,amount\n01/02/2020,A,B,1\n", "--dates"),
        ("lender,borrower,amount\nA,B,1,234\nB,A,5\n", "without quotes"),
        ("lender,borrower,amount\n,B,1\nB,A,2\n", "row 2"),
        ("colour,size\nred,1\n", "headings"),
        ("", "empty"),
    ],
)
def test_bad_or_ambiguous_input_names_its_cause(read, text, words):
    with pytest.raises(KnockonError, match=words):
        read(text)


def test_the_quality_report_says_what_was_done(read):
    dataset = read(
        "lender,borrower,amount\n007,NA,1\n007,NA,2\nC,C,3\nC,NA,-4\nC,007,5\nD,C,1\n",
        "id,equity\n007,10\nNA,0\nC,\nZ,3\n",
    )
    assert dataset.network().links()[["lender", "borrower", "amount"]].to_numpy().tolist() == [
        ["007", "NA", 3],
        ["C", "007", 5],
        ["D", "C", 1],
    ]
    report = " ".join(finding.message for finding in dataset.findings)
    for word in ("negative amount", "itself", "zero or negative", "Z", "D"):
        assert word in report
    assert all(finding.action for finding in dataset.findings)


def test_capital_in_another_unit_is_noticed_and_can_be_scaled(read):
    links, nodes = (
        "lender,borrower,amount\nA,B,10\nB,C,20\nC,A,30\n",
        "id,capital\nA,5e6\nB,9e6\nC,2e7\n",
    )
    assert any("unit" in finding.message for finding in read(links, nodes).findings)
    assert read(links, nodes, node_scale=1e-6).network().capital.tolist() == [5, 9, 20]


def test_columns_can_be_named_and_swapped(read):
    dataset = read("x,y,z\nA,B,1\n", column=("lender=x", "borrower=y", "amount=z"), swap=True)
    assert dataset.exposures.loc[0, ["lender", "borrower"]].tolist() == ["B", "A"]


def test_too_many_nodes_are_refused(read):
    with pytest.raises(KnockonError, match="10,000"):
        read("lender,borrower,amount\n" + "".join(f"a{i},b{i},1\n" for i in range(5001)))


@pytest.mark.parametrize("suffix", ["xlsx", "zip"])
def test_an_export_reads_back_whole(tmp_path, suffix):
    dataset = netcore.load("chile-2010")
    (tmp_path / f"out.{suffix}").write_bytes(exported(dataset, suffix))
    again = netcore.load(tmp_path / f"out.{suffix}")
    assert abs(again.network().claims - dataset.network().claims).max() < 1e-6
    pd.testing.assert_frame_equal(again.network().nodes, dataset.network().nodes)
    assert again.quality == "estimated"


def test_graphs_open_in_networkx():
    import networkx as nx

    dataset = netcore.load("imf-2007")
    for suffix, reader in (("graphml", nx.read_graphml), ("gexf", nx.read_gexf)):
        assert suffix in FORMATS
        assert reader(io.BytesIO(exported(dataset, suffix))).size("weight") == pytest.approx(
            dataset.network().lending.sum()
        )


@pytest.mark.parametrize("kind", TEMPLATES)
def test_templates_import_as_they_are(tmp_path, kind):
    (tmp_path / "t.xlsx").write_bytes(template(kind))
    dataset = netcore.load(
        tmp_path / "t.xlsx",
        reading=Reading(reconstruct="max-entropy" if kind == "totals" else "none"),
    )
    assert dataset.network(dataset.periods[0]).lending.tolist() == pytest.approx([50, 55, 20])
    assert dataset.network().capital.tolist() == [35, 28, 12]


def test_a_period_of_zeros_stays_a_period(read):
    dataset = read("period,lender,borrower,amount\n2007Q4,A,B,10\n2008Q1,A,B,0\n")
    assert (dataset.network().period, dataset.network().claims.nnz) == ("2008Q1", 0)


def test_an_exported_csv_stays_synthetic(read):
    assert (
        read(exported(netcore.load("synthetic-banks"), "csv", "2024Q4").decode()).quality
        == "synthetic"
    )


def test_a_matrix_with_remarks_and_wide_digits(read):
    dataset = read(",A,B,Remarks\nA,0,１２．５,checked\nB,3,0,\n")
    assert dataset.network().claims.toarray().tolist() == [[0, 12.5], [3, 0]]


def test_one_stray_byte_in_utf_8_is_named_and_garbles_nothing(tmp_path):
    (tmp_path / "x.csv").write_bytes(
        "lender,borrower,amount\nSociété,Crédit,1\n".encode() + b"A\xeb,B,2\n"
    )
    with pytest.raises(KnockonError, match="row 3"):
        netcore.load(tmp_path / "x.csv")
