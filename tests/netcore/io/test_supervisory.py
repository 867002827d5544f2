"""Minimum ratios, liquidity, `lgd` and collateral, which never refuse or change the rest."""

import numpy as np
import pytest
import xlsxwriter

import netcore
from netcore.columns import SUPERVISORY
from netcore.io.exposures.importer import Sources, read_dataset
from netcore.io.report import of_weight

LINKS = "lender,borrower,amount|A,B,100|B,C,40|C,A,10"
NODES = "id,capital,rwa|A,50,400|B,30,200|C,20,100"


def with_column(table, heading, *cells):
    rows = zip(table.split("|"), (heading, *cells), strict=True)
    return "|".join(f'{row},"{cell}"' for row, cell in rows)


def at_risk(dataset, period=None):
    network = dataset.network(period)
    return network.debts_at_risk.T.toarray()[network.claims.toarray() > 0].tolist()


def said(dataset, weight="doubt"):
    findings = of_weight(dataset.findings, weight)
    return " ".join(f"{f.where} {f.message} {f.action}" for f in findings)


def the_rest(dataset):
    tables = {
        name: table.drop(columns=list(SUPERVISORY), errors="ignore")
        for name, table in dataset.tables.items()
    }
    return dataset.changed(**tables).content_hash


@pytest.mark.parametrize(
    ("heading", "cells", "expected"),
    [
        ("LGD", (0.45, "", 1), [45, 40, 10]),
        ("Loss given default", ("45%", "50 %", "100%"), [45, 20, 10]),
        ("LGD (%)", (45, 0.5, 100), [45, 0.2, 10]),
        ("lgd_pct", (45, 50, 100), [45, 20, 10]),
        ("Verlustquote in %", ("45,5", 50, 100), [45.5, 20, 10]),
        ("Collateral held", (30, 90, "-"), [70, 0, 10]),
        ("Value of collateral", (30, "n/a", 0), [70, 40, 10]),
        ("Sicherheiten", (30, 10, 5), [70, 30, 5]),
    ],
)
def test_what_a_default_puts_at_risk(loaded, heading, cells, expected):
    dataset = loaded(with_column(LINKS, heading, *cells), NODES)
    assert at_risk(dataset) == pytest.approx(expected)
    assert not said(dataset)
    assert f"'{heading}' is read as" in said(dataset, "note")
    assert "Not used" not in said(dataset, "note")
    assert the_rest(dataset) == loaded(LINKS, NODES).content_hash


@pytest.mark.parametrize(
    ("heading", "cells", "role", "expected"),
    [
        ("minimum_ratio_pct", (8, 10.5, ""), "minimum_ratio_pct", [8, 10.5, np.nan]),
        ("Required ratio", (0.08, 0.105, 0), "minimum_ratio_pct", [8, 10.5, 0]),
        ("Overall capital requirement", ("8%", "10.5%", "9%"), "minimum_ratio_pct", [8, 10.5, 9]),
        ("Mindestkapitalquote", (8, 9, 7), "minimum_ratio_pct", [8, 9, 7]),
        ("Liquidity buffer", (5, 6, 0), "liquidity_buffer", [5, 6, 0]),
        ("Liquiditätspuffer", (5, 6, 0), "liquidity_buffer", [5, 6, 0]),
        ("Total unencumbered assets", (50, 60, 9), "saleable_assets", [50, 60, 9]),
    ],
)
@pytest.mark.parametrize("nodes", [NODES, "id,rwa|A,400|B,200|C,100"])
def test_a_banks_own_figures(loaded, nodes, heading, cells, role, expected):
    dataset = loaded(LINKS, with_column(nodes, heading, *cells))
    np.testing.assert_array_equal(dataset.network().column(role), expected)
    assert not said(dataset)
    assert the_rest(dataset) == loaded(LINKS, nodes).content_hash


def test_a_bare_45_names_the_banks_the_cell_and_the_remedy(loaded):
    links = with_column(LINKS, "LGD", 0.5, 45, 60)
    dataset = loaded(links, NODES)
    assert dataset.network().unsecured is None
    for words in ("cell D3", "the claim of B on C", "from 0 to 1", "--unit-of LGD=%"):
        assert words in said(dataset)
    assert at_risk(loaded(links, NODES, unit_of=("LGD=%",))) == pytest.approx([0.5, 18, 6])


def test_shares_under_a_heading_of_percent_are_a_doubt(loaded):
    dataset = loaded(with_column(LINKS, "LGD (%)", 0.45, 0.5, 1), NODES)
    assert at_risk(dataset) == [45, 20, 10]
    assert "0.45" not in said(dataset, "note")
    assert "Read as shares" in said(dataset)


@pytest.mark.parametrize(
    ("heading", "cells"),
    [
        ("LGD", ("high", "low", 0.3)),
        ("LGD", ("#REF!", 0.2, 0.3)),
        ("LGD", ("120%", "20%", "30%")),
        ("LGD (EUR m)", (0.5, 0.2, 0.3)),
        ("Collateral", ("Bonds", "Equities", "Bonds")),
        ("Collateral", ("Secured", "Unsecured", "Secured")),
        ("Collateral", ("yes", "no", "yes")),
        ("Collateral", (-5, 1, 1)),
        ("Collateral", ("1e999", 1, 1)),
        ("Collateral (%)", (50, 10, 0)),
        ("Collateral", ("50%", "10%", "0%")),
    ],
)
def test_a_column_of_links_that_cannot_be_used_is_set_aside(loaded, heading, cells):
    dataset = loaded(with_column(LINKS, heading, *cells), NODES)
    assert "set aside" in said(dataset)
    assert dataset.content_hash == loaded(LINKS, NODES).content_hash


@pytest.mark.parametrize(
    ("heading", "cells"),
    [
        ("Minimum ratio", ("see SREP", 8, 8)),
        ("Minimum ratio", (0.08, 8, 8)),
        ("Minimum ratio", (800, 8, 8)),
        ("Capital requirement", (32, 16, 8)),
        ("Capital requirement (EUR m)", (12, 16, 8)),
        ("Liquidity buffer", ("#DIV/0!", 1, 1)),
        ("Liquidity buffer", ("140%", "120%", "180%")),
        ("Saleable assets", (-1, 1, 1)),
    ],
)
def test_a_column_of_banks_that_cannot_be_used_is_set_aside(loaded, heading, cells):
    dataset = loaded(LINKS, with_column(NODES, heading, *cells))
    assert "set aside" in said(dataset)
    assert dataset.content_hash == loaded(LINKS, NODES).content_hash


def test_two_figures_for_one_bank_set_the_column_aside(loaded):
    dataset = loaded(LINKS, with_column(NODES + "|C,20,100", "Liquidity buffer", 1, 2, 3, 4))
    assert "two different figures for C" in said(dataset)
    assert dataset.content_hash == loaded(LINKS, NODES).content_hash


@pytest.mark.parametrize(
    ("heading", "cells", "expected"),
    [
        ("LGD", (1, 0.5, 0, 1), [100, 20, 10]),
        ("Collateral", (0, 70, 9, 0), [100, 0, 1 + 10]),
        ("Secured", ("yes", "no", "yes", "no"), [100, 40, 20]),
        ("Collateral type", ("Bonds", "Cash", "Bonds", "Equities"), [100, 40, 20]),
        ("Collateral", ("Bonds", "Cash", "Bonds", "Cash"), [100, 40, 20]),
    ],
)
def test_rows_of_a_pair_that_differ_only_there_are_added_up(loaded, heading, cells, expected):
    links = LINKS + "|C,A,10"
    dataset = loaded(with_column(links, heading, *cells), NODES)
    assert at_risk(dataset) == expected
    assert the_rest(dataset) == loaded(links, NODES).content_hash
    assert "identical" not in said(dataset)


def test_collateral_covers_only_its_own_row(loaded):
    assert at_risk(loaded("lender,borrower,amount,collateral|A,B,10,50|A,B,30,0")) == [30]


@pytest.mark.parametrize("headings", ["Loans,Bonds", "Up to 1 month,1-3 months"])
def test_one_collateral_for_several_amounts_counts_once(loaded, headings):
    dataset = loaded(f"lender,borrower,{headings},Collateral|A,B,60,20,40|B,A,,10,4")
    assert at_risk(dataset) == [40, 6]


def test_a_liability_keeps_its_collateral_when_it_is_turned_round(loaded):
    sides = "Bank,Counterparty,Side,Amount,Collateral|A,B,Asset,10,1|A,C,Liability,20,5"
    assert loaded(sides).network().unsecured.toarray()[[0, 2], [1, 0]].tolist() == [9, 15]
    signed = "lender,borrower,amount,collateral|A,B,10,1|A,C,-20,-5"
    assert at_risk(loaded(signed, negatives="reverse")) == [9, 15]
    assert at_risk(loaded("Bank,Counterparty,Claims,Liabilities,Collateral|A,B,10,20,4")) == [6, 20]


def test_periods_across_share_an_lgd_but_not_collateral(loaded):
    dataset = loaded("lender,borrower,2025Q4,2026Q1,LGD,Collateral|A,B,10,20,0.5,3|B,A,4,8,,1")
    assert (at_risk(dataset, "2025Q4"), at_risk(dataset)) == ([5, 4], [10, 8])
    assert "which of the periods" in said(dataset)


def test_totals_do_not_spoil_the_column(loaded):
    links = with_column(LINKS + "|Total,,150", "LGD", 0.5, 0.5, 0.5, 1.5)
    assert at_risk(loaded(links, NODES)) == [50, 20, 5]


def test_money_is_converted_and_never_sets_the_unit(loaded):
    links = LINKS.replace("amount", "Amount (EUR m)")
    nodes = "id,Capital (EUR bn),Liquidity buffer (EUR k),Saleable assets|A,0.05,7000,0.2"
    dataset = loaded(with_column(links, "Collateral (EUR k)", 30000, 0, 0), nodes)
    assert at_risk(dataset) == [70, 40, 10]
    figures = dataset.network().nodes.loc["A", ["liquidity_buffer", "saleable_assets"]]
    assert figures.tolist() == [7, 200]
    dollars = with_column(links, "Collateral (USD m)", 30, 0, 0)
    assert "set aside" in said(loaded(dollars, NODES))
    assert at_risk(loaded(dollars, NODES, rate=("USD=0.5 EUR",))) == [85, 40, 10]
    assert loaded(with_column(LINKS, "Collateral (EUR m)", 1, 1, 1), NODES).unit == ""


def test_other_headings_are_not_stolen(loaded):
    nodes = "id,Buffer,HQLA,Assets,Liquidity buffer|A,1,2,30,4"
    row = loaded(LINKS, nodes).network().nodes.loc["A"]
    assert row[["capital", "liquid_assets", "total_assets", "liquidity_buffer"]].tolist() == [
        1,
        2,
        30,
        4,
    ]
    dataset = loaded("lender,borrower,Collateral amount,Betrag xy|A,B,4,10")
    assert at_risk(dataset) == [6]


def test_she_may_choose_the_column_or_leave_it_out(loaded):
    chosen = loaded(with_column(LINKS, "Cover", 30, 0, 0), column=("collateral=Cover",))
    assert at_risk(chosen) == [70, 40, 10]
    plain = loaded(with_column(LINKS, "LGD", 0.5, 0, 0), column=("lgd=none",))
    assert plain.network().unsecured is None
    nodes = loaded(LINKS, "id,Buffer,Equity|A,3,9", column=("liquidity_buffer=Buffer",))
    assert nodes.network().nodes.loc["A", ["capital", "liquidity_buffer"]].tolist() == [9, 3]


def test_a_matrix(loaded):
    matrix = "Lender \\ Borrower,A,B,OCR,Capital|A,0,5,1,9|B,2,0,1,8|OCR,3,3,0,7"
    plain = loaded(matrix)
    assert plain.network().claims.sum() == 15
    dataset = loaded(with_column(matrix, "Liquidity buffer", 1, 2, 3))
    assert dataset.network().column("liquidity_buffer").tolist() == [1, 2, 3]
    assert the_rest(dataset) == plain.content_hash
    assert (
        loaded(with_column(matrix, "Minimum ratio", "n.k.", 8, 8)).content_hash
        == plain.content_hash
    )


def test_a_row_of_minimums_under_a_matrix(loaded):
    dataset = loaded(
        "Lender \\ Borrower,A,B|A,0,5|B,2,0|Capital,9,8|RWA,90,80|Minimum ratio,0.08,0.1"
    )
    assert dataset.network().column("minimum_ratio_pct").tolist() == [8, 10]
    assert "'Minimum ratio' is read as" in said(dataset, "note")


def test_a_minimum_without_rwa_names_the_bank(loaded):
    dataset = loaded(LINKS, "id,capital,rwa,Minimum ratio|A,50,400,8|B,30,,8|C,20,,")
    assert "no RWA, for B." in said(dataset)
    assert "Add their risk-weighted assets" in said(dataset)


def test_negative_capital_is_said_to_have_failed_already(loaded):
    assert "failed already" in said(loaded(LINKS, "id,capital|A,-1|B,30|C,20"), "note")


@pytest.mark.parametrize(
    ("name", "text", "expected"),
    [
        ("srep.csv", "Bank,Minimum ratio|a,8%|B,9%|Z,7%", [8, 9, np.nan]),
        ("srep.csv", "Bank,Date,Minimum ratio|A,2026Q1,8|A,2030Q1,9", [8, np.nan, np.nan]),
        ("minimum ratio.csv", "Bank,2025Q4,2026Q1|A,7%,8%|B,7%,9%", [8, 9, np.nan]),
        ("srep.csv", "Bank,Minimum ratio|A,tbd|B,9%", [np.nan] * 3),
    ],
)
def test_a_table_of_their_own_adds_no_bank_and_no_period(written, name, text, expected):
    links = with_column(LINKS, "period", *["2026Q1"] * 3)
    files = (written(links), written(with_column(NODES, "period", *["2026Q1"] * 3), "nodes.csv"))
    plain = read_dataset(Sources(files), netcore.Reading()).dataset
    dataset = read_dataset(Sources((*files, written(text, name))), netcore.Reading()).dataset
    np.testing.assert_array_equal(dataset.network().column("minimum_ratio_pct"), expected)
    assert the_rest(dataset) == plain.content_hash


def test_cell_formats_of_percent(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "book.xlsx") as book:
        percent = book.add_format({"num_format": "0.0%"})
        for rows in (
            [["Lender", "Borrower", "Amount", "LGD"], ["A", "B", 100, 0.45]],
            [["Bank", "Capital", "RWA", "Minimum"], ["A", 50, 400, 0.105], ["B", 50, 400, 0.08]],
        ):
            sheet = book.add_worksheet()
            for i, row in enumerate(rows):
                sheet.write_row(i, 0, row[:3])
                sheet.write(i, 3, row[3], percent)
    dataset = netcore.load(tmp_path / "book.xlsx")
    assert at_risk(dataset) == [45]
    assert dataset.network().column("minimum_ratio_pct").tolist() == [10.5, 8]


def test_they_survive_the_store_export_extension_and_reconstruction(knockon, written, tmp_path):
    def files(period, unit, scale):
        links = (
            f"period,lender,borrower,Amount ({unit}),LGD,Collateral|{period},A,B,{10 * scale},0.5,"
        )
        links += f"|{period},B,C,{8 * scale},,{2 * scale}"
        nodes = (
            "id,capital,rwa,Minimum ratio,Liquidity buffer,interbank_assets,interbank_liabilities"
        )
        for node, lent, owed in (("A", 10, 5), ("B", 8, 10), ("C", 5, 8)):
            nodes += f"|{node},{9 * scale},{60 * scale},8,{3 * scale},{lent * scale},{owed * scale}"
        return written(links), "--nodes", written(nodes, "nodes.csv"), "--name", "secured"

    assert not knockon(
        "import", *files("2025Q4", "EUR m", 1), "--reconstruct", "min-density"
    ).exit_code
    assert not knockon("import", *files("2026Q1", "EUR k", 1000), "--extend").exit_code
    dataset = netcore.load("secured")
    for period in dataset.periods:
        assert at_risk(dataset, period) == [5, 6, 5]
        figures = dataset.network(period).nodes[["minimum_ratio_pct", "liquidity_buffer"]]
        assert figures.to_numpy().tolist() == [[8, 3]] * 3
    for name in ("copy.xlsx", "copy.zip"):
        assert not knockon("export", "secured", "--output", tmp_path / name).exit_code
        assert netcore.load(tmp_path / name).content_hash == dataset.content_hash
