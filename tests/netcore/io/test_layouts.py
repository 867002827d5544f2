"""Small sheets of exposures, with the links, findings and refusals that each must give."""

import pytest

import netcore
from netcore import KnockonError, Reading
from netcore.io.exposures.importer import Imported, Sources, read_dataset

HEAD = "lender,borrower,amount|"
AB = HEAD + "A,B,10|B,A,20"


def links(dataset):
    rows = dataset.exposures.itertuples()
    return " ".join(f"{r.period}{r.lender}>{r.borrower}={r.amount:g}" for r in rows)


@pytest.mark.parametrize(
    ("text", "choices", "expected"),
    [
        ("A,B,1|B,C,2", {}, "A>B=1 B>C=2"),
        ("p,q,r|7,8,1", {}, "7>8=1"),
        ("bank,counterparty,size,when|A,B,1,2020-03-31", {}, "2020Q1A>B=1"),
        ("year,quarter,lender,borrower,amount|2020,Q2,A,B,1", {}, "2020Q2A>B=1"),
        (HEAD + "A,B,1|" + HEAD + "B,C,2|,,3", {}, "A>B=1 B>C=2"),
        (HEAD + "A,B,1|A total,,1|B,C,2", {}, "A>B=1 B>C=2"),
        (HEAD + "A,B,-1|B,C,2", {"negatives": "reverse"}, "B>C=2 B>A=1"),
        (HEAD + "A,B,1|A,B,1|A,B,2", {"duplicates": "once"}, "A>B=1 A>B=2"),
        (HEAD + "a,B,1|A,C,2|A,B,3", {}, "A>B=1 A>C=2 A>B=3"),
        (HEAD + "France,ITA,1", {}, "FR>IT=1"),
        (HEAD + "France,ITA,1", {"ids": "text"}, "France>ITA=1"),
        (HEAD + "France,Acme,1", {}, "France>Acme=1"),
        (HEAD + "France,Acme,1", {"ids": "countries"}, "FR>Acme=1"),
        (",A,B|A,x,1|B,2,x", {}, "A>B=1 B>A=2"),
        ("A,B|A,0,1|B,2,0", {}, "A>B=1 B>A=2"),
        (",1,2|01,0,1|02,2,0", {"ids": "text"}, "01>02=1 02>01=2"),
        ("borrower/lender,A,B|A,0,1|B,2,0", {}, "B>A=1 A>B=2"),
        ("period,,A,B|2020,A,0,1|2020,B,2,0", {}, "2020A>B=1 2020B>A=2"),
        (",X,Y|A,1,2", {"shape": "matrix"}, "A>X=1 A>Y=2"),
        ("id,assets,liabilities|A,3,0|B,0,3", {"reconstruct": "min-density"}, "A>B=3"),
    ],
)
def test_links(loaded, text, choices, expected):
    assert links(loaded(text, **choices)) == expected


@pytest.mark.parametrize(
    ("text", "nodes", "column", "expected"),
    [
        (",A,B,Capital|A,0,1,5|B,2,0,6", "", "capital", [5, 6]),
        (",A,B|A,0,1|B,2,0|Capital,5,6", "", "capital", [5, 6]),
        (AB, "who,capital|A,5|B,6|Source: us", "capital", [5, 6]),
        (AB, "capital,name|5,A|6,B", "capital", [5, 6]),
        (AB, "bank,2020Q1,2020Q2|A,1,5|B,2,6", "capital", [5, 6]),
        (AB, "id,capital,rwa|A,5,|A,,1|B,6,", "capital", [5, 6]),
        (AB, "id,normal ratio|A,5%|B,6", "normal_ratio_pct", [5, 6]),
        (HEAD + "Alpha,B,1", "id,name,capital|A,alpha,5|B,,6", "capital", [5, 6]),
        (HEAD + "FR,IT,1|DE,FR,0", "", "name", ["Germany", "France", "Italy"]),
        (HEAD + "FR,IT,1", "id,name|FR,Gaul|IT,ITA", "name", ["Gaul", "Italy"]),
        (HEAD + "A,B,1|C,A,0", "", "name", ["A", "B", "C"]),
        (",A,B,C|A,0,1,0|B,0,0,0|C,0,0,0", "", "name", ["A", "B", "C"]),
        (AB, "id,region|A,n/a|B,NA", "region", ["", "NA"]),
    ],
)
def test_node_columns(loaded, text, nodes, column, expected):
    assert loaded(text, nodes).network().nodes[column].tolist() == expected


@pytest.mark.parametrize(
    ("text", "nodes", "expected"),
    [
        (AB, "id,capital|A,0.5|B,0.5", []),
        (AB, "id,capital|A,990|B,1980", []),
        (AB, "id,capital|A,1010|B,2020", [("Capital is 101 times what the banks lend", 0)]),
        (AB, "id,capital|A,0.09|B,0", [("zero or negative for B.", 1), ("lend 111 times", 0)]),
        (
            AB,
            "id,capital|A,1|Z,1",
            [("nodes: B.", 1), ("Z match no link.", 0), ("exposure: Z.", 1), ("period, for B.", 1)],
        ),
        (AB, "id,capital|A,1|A,1|B,1", [("figures that agree: A.", 1)]),
        (AB, "id,2020,2021|A,1,1|B,1,1", [("does not say of what", 0), ("have no period", 0)]),
        (AB + "|A,B,1", "", [("already has one, such as A to B (links.csv, row 4)", 1)]),
        (AB + "|A,C,|A,A,|B,B,0|C,C,0.5", "", [("no amount, such as A to C", 1), ("C to C", 1)]),
        (AB + "|A,C,-0.5|C,A,0.5", "", [("1 exposure with a negative amount", 1)]),
        (AB + "|Total,,30|A note", "", [("has totals: Total.", 1), ("no figures (row 5)", 1)]),
        (HEAD + "A,B,1|a,C,1", "", [("letter case", 1)]),
        (HEAD + "FR,IT,1", "", [("The ids are countries.", 0)]),
        ("from,to,amount|A,B,1", "", [("does not say who lends", 0)]),
        ("debtor/creditor,A,B|A,0,1|B,2,0", "", []),
        (
            "lender,borrower,value,amount|A,B,1,2",
            "",
            [("amount and value could each be", 0), ("1 other column: value", 1)],
        ),
        (
            "lender,borrower,amount,short term|A,B,2,2|B,A,2,3|A,C,2,-1|C,A,2,0",
            "",
            [("2 exposures with a short-term part below zero or above the amount, such as B", 2)],
        ),
        (
            "period," + HEAD + "2020,A,B,1|2021,A,B,1|2021,B,A,0.5",
            "period,id,capital|2022,A,1|2022,B,1",
            [("exposures lack: 2022.", 0), ("from 1 in 2020 to 2 in 2021", 0)],
        ),
    ],
)
def test_findings(loaded, text, nodes, expected):
    findings = [f for f in loaded(text, nodes).findings if f.message != "No capital is given."]
    assert len(findings) == len(expected)
    for finding, (words, count) in zip(findings, expected, strict=True):
        assert words in finding.message
        assert finding.count == count


@pytest.mark.parametrize(
    ("text", "more", "words"),
    [
        (HEAD + "A,A,1", {}, "No exposure is left to import. 1 exposure of a node to itself"),
        (AB, {"nodes": "id,capital|X,1"}, r"exposures \(A and B\) is among the nodes \(X\)"),
        (AB, {"nodes": "id,capital|A,1|A,2|A,3"}, "row 3, column 'capital': A already"),
        (AB, {"nodes": "colour|red"}, "needs an id column"),
        (AB, {"transfers": "a,b,c|A,B,1"}, "needs columns for buyer"),
        (AB, {"column": ("amount=size",)}, "Unknown column 'size'"),
        (AB, {"column": ("amount",)}, "as ROLE=HEADING"),
        (AB, {"column": ("size=amount",)}, "Unknown column role"),
        (AB, {"reconstruct": "max-entropy"}, "missing for A and B"),
        ("id,capital|A,1", {}, "holds no exposures"),
        ("lender,borrower,x,y|A,B,1,2", {}, "which of .* holds the amounts"),
        ("lender,borrower,amount,amount|A,B,1,2", {}, "two columns headed 'amount'"),
        ("period," + HEAD + "2020,A,B,1|,B,A,1", {}, "row 3, column 'period': it is empty"),
        ("estimated," + HEAD + "no,A,B,1|maybe,A,C,1", {}, "row 3.*neither true nor false"),
        ("x,y,z|A,1.5,2|B,2.5,3", {}, "has the headings x, y and z"),
        ("x,y,z|2020Q1,A,2|2020Q1,B,3", {}, "has the headings"),
    ],
)
def test_refusals(loaded, text, more, words):
    with pytest.raises(KnockonError, match=words):
        loaded(text, **more)


def test_a_file_with_periods_across_is_read_as_what_it_is_named(written):
    nodes = written("bank,2020Q1,2020Q2|A,1,5|B,2,6", "RWA.csv")
    assert netcore.load(written(AB), nodes=nodes).network().column("rwa").tolist() == [5, 6]


def test_several_files(written):
    def read(*names, **choices):
        paths = tuple(written(HEAD + "A,B,1", f"{name}.csv") for name in names)
        return read_dataset(Sources(paths), Reading(**choices))

    quarters = read("x 2020Q1", "x 2020Q2")
    assert quarters.sentence == "A is owed 1 by B in 2020Q2."
    assert quarters.tables[0].roles == {role: role for role in ("lender", "borrower", "amount")}
    assert read("repo 2020Q1", "term 2020Q1", layer_sheets=True).dataset.layers == ("repo", "term")
    with pytest.raises(KnockonError, match=r"a.csv and b.csv hold the same links"):
        read("a", "b", "c")
    with pytest.raises(KnockonError, match=r"2020Q1.csv gives a period, but rows of a.csv"):
        read("a", "2020Q1")


def test_transfers_and_side_files_of_a_stored_dataset(loaded, written):
    dataset = loaded(AB, transfers="buyer,guarantor,notional,underlying|A,C,4,B|A,B,-1,-")
    assert dataset.network().transfers.to_numpy().tolist() == [["A", "C", "B", 4]]
    assert "1 transfer with a negative amount" in dataset.findings[0].message
    network = netcore.load("imf-2007", nodes=written("id,capital|IT,3", "n.csv")).network()
    assert network.nodes["capital"].dropna().to_dict() == {"IT": 3}
    assert Imported(loaded(HEAD + "A,B,0")).sentence == "There are no links in the latest period."


def test_reconstruction_keeps_and_marks_the_known_links(loaded):
    totals = "id,lending,borrowing|A,3,8|B,7,7|C,11,6"
    dataset = loaded(HEAD + "A,B,1", totals, reconstruct="max-entropy")
    assert links(dataset) == "A>B=1 A>C=2 B>A=3 B>C=4 C>A=5 C>B=6"
    assert dataset.exposures["estimated"].tolist() == [False, True, True, True, True, True]
    assert dataset.quality == "estimated"


@pytest.mark.parametrize("words", ["Exported:", "Downloaded on", "Run date:", "Abgerufen am"])
def test_the_day_of_an_export_is_not_the_period(loaded, words):
    links = f"{words} 2025-01-15|{HEAD}A,B,1"
    assert loaded(links).periods == loaded(HEAD + "A,B,1").periods
    assert loaded(f"Export credits, 2024Q4|{links}").periods == ("2024Q4",)


def test_a_rule_of_dashes_is_no_row(loaded):
    dataset = loaded("Lender / Borrower,A,B|,-,-|A,0,5|B,3,0")
    assert dataset.network().lending.tolist() == [5, 3]


def test_headings_with_no_links_beneath_are_a_doubt(loaded):
    dataset = loaded("lender,borrower,amount", "id,capital|A,1|B,2")
    assert ["no rows" in f.message for f in dataset.findings if f.weight == "doubt"] == [True]
