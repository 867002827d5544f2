"""Groups: cases worked on paper, through `knockon import`'s own steps."""

import zipfile

import numpy as np
import pandas as pd
import pytest
from click.testing import CliRunner

from benchmarks.processes import ROOT
from netcore.cli.import_ import command
from netcore.dataset import Dataset
from netcore.errors import InputError
from netcore.groups.consolidation import consolidated
from netcore.groups.heads import Parents
from netcore.io.cells.files import files_in
from netcore.io.exposures.importer import Sources, read_dataset
from netcore.io.parents import gleif, grouping
from netcore.io.parents.read import parent_files, read_parents
from netcore.io.reading import Reading
from netcore.io.report import Report
from netcore.store import catalogue

LINKS = [("A", "B", 10), ("A", "B2", 4), ("B2", "A", 3), ("B", "B2", 50), ("B2", "B", 20)]
CAPITAL = {"A": 100, "B": 80, "B2": 30}
GROUPED = {("A", "B"): 14, ("B", "A"): 3}


@pytest.fixture(autouse=True)
def home(tmp_path, monkeypatch):
    monkeypatch.setenv("KNOCKON_HOME", str(tmp_path / "home"))
    monkeypatch.chdir(tmp_path)


def dataset(links=LINKS, capital=CAPITAL, **columns):
    nodes = pd.DataFrame({"capital": capital, **columns}).rename_axis("id").reset_index()
    return Dataset(pd.DataFrame(links, columns=["lender", "borrower", "amount"]), nodes)


def claims(data, period=None):
    return data.network(period).links().set_index(["lender", "borrower"])["amount"].to_dict()


def capital(data, period=None):
    return data.network(period).nodes["capital"].dropna().to_dict()


def said(data):
    return " ".join(f"{finding.message} {finding.action}" for finding in data.findings)


def quarter(folder, period="2025Q1", links=LINKS):
    rows = [f"{period},{lender},{borrower},{amount}" for lender, borrower, amount in links]
    return written(folder / "links.csv", "\n".join(["period,lender,borrower,amount", *rows]))


def written(path, text):
    path.write_text(text)
    return path


def register(path, *rows):
    kinds = {"D": "IS_DIRECTLY_CONSOLIDATED_BY", "U": "IS_ULTIMATELY_CONSOLIDATED_BY"}
    kinds |= {"B": "IS_INTERNATIONAL_BRANCH_OF", "F": "IS_FUND-MANAGED_BY"}
    lines = [f"{a},{b},{kinds[kind]},{(*more, 'ACTIVE')[0]}" for a, b, kind, *more in rows]
    return written(path, "\n".join([",".join(gleif.HEADINGS), *lines]))


def run(*arguments):
    result = CliRunner().invoke(command, [*map(str, arguments), "--name", "own"])
    assert result.exit_code == 0, (result.output, result.exception)
    return result.output


def test_claims_on_a_subsidiary_are_claims_on_its_group_whose_capital_counts_once():
    grouped, [done] = consolidated(dataset(), Parents({"B2": "B"}))
    assert claims(grouped) == GROUPED
    assert capital(grouped) == {"A": 100, "B": 80}
    assert (done.within, done.within_count) == (70, 2)


def test_a_groups_return_already_has_its_subsidiaries_claims():
    data = dataset(filed=dict.fromkeys(CAPITAL, "large exposures"))
    assert claims(consolidated(data, Parents({"B2": "B"}))[0]) == {("A", "B"): 14}
    data = dataset(filed=dict.fromkeys(CAPITAL, "large exposures"), stamp_c28={"B": "IND 2026"})
    grouped, [done] = consolidated(data, Parents({"B2": "B"}))
    assert (claims(grouped), done.solo) == (GROUPED, ["B"])


@pytest.mark.parametrize("owner", [{"sector": {"X": "Firm"}}, {"filed": {"X": "nothing"}}])
def test_a_bank_joins_neither_a_carmaker_nor_a_bank_that_did_not_file(owner):
    data = dataset([*LINKS, ("A", "X", 1)], **owner)
    grouped, [done] = consolidated(data, Parents({"B2": "B", "B": "X", "A": "X"}))
    assert claims(grouped) == GROUPED | {("A", "X"): 1}
    assert done.apart == {"A": "X", "B": "X"}


def test_firms_join_their_parent_but_not_the_state():
    sectors = {"F": "Firm", "F2": "Firm", "S": "Government"}
    data = dataset([("A", "F", 1), ("A", "F2", 2), ("A", "S", 4)], {"A": 9}, sector=sectors)
    grouped, _ = consolidated(data, Parents(direct={"F2": "F", "F": "S"}))
    assert claims(grouped) == {("A", "F"): 3, ("A", "S"): 4}


def test_only_sisters_capital_is_added_up_and_only_for_a_group_with_no_figures():
    links = [("A", "C", 1), ("B", "C", 2), ("B2", "C", 4)]
    parents = {"A": "G", "B": "G", "B2": "B"}
    ratios = {"rwa": {"A": 300, "B": 100}, "minimum_ratio_pct": {"A": 8, "B": 12}}
    grouped, _ = consolidated(dataset(links, **ratios), Parents(parents))
    assert (claims(grouped), capital(grouped)) == ({("G", "C"): 7}, {"G": 180})
    assert grouped.network().nodes.loc["G", "minimum_ratio_pct"] == 9
    grouped, [done] = consolidated(dataset(capital={"A": 1, "B2": 30}), Parents({"B2": "B"}))
    assert (capital(grouped), done.unknown) == ({"A": 1}, ["B"])
    assert consolidated(dataset(links), Parents(direct=parents))[1][0].heads == {"B2": "B"}


def test_every_period_layer_and_term_adds_up_as_the_matrices_do():
    random = np.random.default_rng(1)
    pairs = np.array([random.choice(list("abcdef"), 2, replace=False) for _ in range(200)])
    links = pd.DataFrame(pairs, columns=["lender", "borrower"]).assign(
        amount=random.uniform(1, 9, 200),
        period=random.choice(["2025Q1", "2025Q2"], 200),
        layer=random.choice(["repo", "term"], 200),
        lgd=random.choice([np.nan, np.nan, 0.4], 200),
        **{c: random.choice([np.nan, 2, 7], 200) for c in ("collateral", "exempt", "short_term")},
    )
    transfers = pd.DataFrame({"buyer": "b", "seller": ["a", "d"], "reference": "f", "amount": 1})
    data = Dataset(links, transfers=transfers)
    grouped, _ = consolidated(data, Parents({"b": "a", "c": "b", "f": "e"}))
    member = np.eye(3)[[0, 0, 0, 1, 2, 2]]
    for period in data.periods:
        for layer in data.layers:
            for part in ("claims", "unsecured", "exempt", "short_term", "maturity_known"):
                old, new = (getattr(x.network(period, layer), part) for x in (data, grouped))
                expected = member.T @ old.toarray() @ member * (1 - np.eye(3))
                assert new.toarray() == pytest.approx(expected)
        assert grouped.network(period).transfers.to_numpy().tolist() == [["a", "d", "e", 1]]


@pytest.mark.parametrize(
    "text",
    [
        "id,parent\nB2,B\nB,\nA,A\n",
        "Groups at the year's end\n\nParent LEI;Subsidiary;Notes\n b ;b2;bought in 2020\n-;A;\n",
    ],
)
def test_a_list_among_the_other_files_is_recognised(tmp_path, text):
    parents = written(tmp_path / "who.csv", text)
    data = read_dataset(Sources((parents, quarter(tmp_path))), Reading()).dataset
    assert claims(data) == GROUPED
    assert "Claims within a group total 70 in 2025Q1." in said(data)


def test_a_sheet_of_parents_is_recognised_in_a_workbook(tmp_path):
    with pd.ExcelWriter(tmp_path / "book.xlsx") as book:
        dataset().exposures[["lender", "borrower", "amount"]].to_excel(book, index=False)
        pd.DataFrame({"Bank": ["B2"], "Parent": "B"}).to_excel(book, sheet_name="P", index=False)
    assert claims(read_dataset(Sources((tmp_path / "book.xlsx",)), Reading()).dataset) == GROUPED


def test_the_invented_filings_give_the_expected_network_of_groups():
    folder = ROOT / "tests/cases/corep"
    sources = Sources((folder / "invented_4.2/csv", folder / "invented_gleif_rr.csv"))
    data = read_dataset(sources, Reading()).dataset
    expected = pd.read_csv(folder / "expected_interbank_consolidated.csv", index_col=[0, 1])
    between_banks = {pair: x for pair, x in claims(data).items() if pair[1] in capital(data)}
    assert between_banks == expected["after_crm_with_exempt"].to_dict()
    assert not [finding for finding in data.findings if finding.weight == "doubt"]


@pytest.mark.parametrize(
    ("text", "problem"),
    [
        ("id,parent\nB,B2\nB2,X\nX,B", "B belongs to B2, which belongs to X, which belongs to B"),
        ("id,parent\nB2,B\nB2,A", "row 3: B2 has two parents, B and A"),
        ("B2,B\nA,B", "needs the columns id and parent"),
        (",".join(gleif.HEADINGS[:3]) + "\nB2,B,X", "no column Relationship.RelationshipStatus"),
        (",".join(gleif.HEADINGS) + "\nB2,B,X,ACTIVE\nA,B", "row 3, does not have the 4 cells"),
    ],
)
def test_parents_that_cannot_be_used_are_refused_by_name(tmp_path, text, problem):
    with pytest.raises(InputError, match=problem):
        read_parents(files_in(written(tmp_path / "p.csv", text)), dataset(), Reading(), Report())


@pytest.mark.parametrize(
    "rows",
    [
        [("B2", "B", "U"), ("A", "B", "U", "INACTIVE"), ("A", "B", "F")],
        [("H", "B", "D"), ("B", "CARS", "D"), ("B2", "CARS", "U"), ("B2", "H", "B")],
        [("B2", "H", "D"), ("B2", "B", "U"), ("X", "Y", "D"), ("Y", "X", "D")],
    ],
)
def test_gleifs_lines_are_followed_to_the_highest_bank(tmp_path, rows):
    with zipfile.ZipFile(tmp_path / "rr.zip", "w") as archive:
        archive.write(register(tmp_path / "rr.csv", *rows), "rr.csv")
    data = dataset()
    parents = read_parents(parent_files([tmp_path]), data, Reading(), Report())
    assert claims(consolidated(data, parents)[0]) == GROUPED


def test_parents_that_fit_nobody_are_doubted():
    groups = grouping.Groups(Parents({"Q": "R"}), sources="p.csv")
    findings = grouping.grouped(dataset(), groups, Reading())[0].findings
    assert [f.weight for f in findings if f.kind == "parents"] == ["doubt"]


def test_a_parent_column_applies_by_period_and_is_set_aside_if_it_loops(tmp_path):
    rows = [(p, *link) for p in ("2025Q1", "2025Q2") for link in LINKS]
    links = pd.DataFrame(rows, columns=["period", "lender", "borrower", "amount"])
    links.to_csv(tmp_path / "l.csv", index=False)
    text = "period,id,capital,parent\n2025Q1,B,8,\n2025Q1,B2,3,\n2025Q2,B2,3,b\n2025Q2,B,8,"
    sources = Sources((tmp_path / "l.csv", written(tmp_path / "n.csv", text)))
    data = read_dataset(sources, Reading()).dataset
    assert (len(claims(data, "2025Q1")), claims(data, "2025Q2")) == (5, GROUPED)
    data, _ = grouping.grouped(dataset(parent={"B": "B2", "B2": "B"}), grouping.Groups(), Reading())
    assert len(claims(data)) == 5
    assert "B belongs to B2, which belongs to B" in said(data)


def test_the_next_quarter_is_grouped_as_the_last_and_so_is_a_new_subsidiary(tmp_path):
    rows = [("B2", "B", "D"), ("B3", "B2", "D")]
    run(quarter(tmp_path), "--parents", register(tmp_path / "rr.csv", *rows))
    run(quarter(tmp_path, "2025Q2", [*LINKS, ("A", "B3", 1)]), "--update")
    data = catalogue.load_named("own")
    assert [claims(data, period)["A", "B"] for period in data.periods] == [14, 15]


def test_a_subsidiarys_correction_does_not_pass_for_its_groups():
    old, groups = grouping.grouped(dataset(), grouping.Groups(Parents({"B2": "B"})), Reading())
    kept = groups.as_choices()
    files = dataset([("B2", "A", 4)], {"B2": 31})
    new, _ = grouping.regrouped(files, old, grouping.Groups(), kept, Reading())
    assert (claims(new), capital(new)) == ({("B", "A"): 4}, {})
    doubts = [finding.message for finding in new.findings if finding.weight == "doubt"]
    assert any("only part of B: none of B" in doubt for doubt in doubts)
    assert "subsidiaries stand apart" in said(grouping.noting_loss(dataset(), kept))
