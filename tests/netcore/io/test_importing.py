"""The command and the page store, and refuse, alike."""

import io

import pandas as pd
import pytest

import netcore
from netcore import KnockonError
from netcore.analyses.data.about import coverage
from netcore.analyses.data.stored import STORED
from netcore.analyses.question import Question
from netcore.io.preview import preview
from netcore.store import catalogue, log, writing
from tests.replies import words
from tests.web import Client

LINKS = "period,lender,borrower,amount|2024Q1,A,B,5|2024Q1,B,A,2"
PRICES = "date,A,B|2024-01-02,10,20|2024-01-03,11,21|2024-01-04,12,22"
PANEL = "country,year,gdp|France,2000,1|Italy,2000,2"


@pytest.mark.parametrize(
    ("kind", "text", "sentence", "stored"),
    [
        ("exposures", LINKS, "A is owed 5 by B.", "Stored 2 exposures in 1 period as mine."),
        ("series", PRICES, "Read as prices: 2 series over 3 days.", "Stored as mine."),
        ("panel", PANEL, "Read 2 variables for 2 countries.", "Stored as mine."),
    ],
)
def test_both_say_the_same_of_each_kind(knockon, client, written, kind, text, sentence, stored):
    path = written(text)
    printed = knockon("import", path, "--name", "mine", "--kind", kind).stdout
    assert printed == f"{sentence}\n{stored}\n"
    batch = client.upload("x.csv", path.read_bytes()).json["batch"]
    state = {"tab": "import", "upload": batch, "kind": kind, "mode": "replace", "target": "mine"}
    assert sentence in words(client.ask("/data", **state))
    assert stored in words(client.ask("/data", {"name": "store"}, **state))
    assert catalogue.names(kind)[-1] == "mine"


@pytest.mark.parametrize(
    ("text", "flags", "refusal"),
    [
        (PRICES, "mine --kind series --replace", "holds exposures, not share prices"),
        (PRICES, "mine --kind series --extend", "Only exposures can be extended"),
        (LINKS, "mine --extend --dry-run", "already has 2024Q1"),
        ("junk", "other --extend", "Unknown dataset 'other'"),
        (LINKS, "mine --extend --replace", "Choose one"),
        (LINKS, "mine", "ask to replace or extend"),
        (LINKS, "MINE --replace", "already a dataset named 'mine'"),
        (LINKS, "imf-2007 --replace", "Choose another name."),
        (LINKS, "mine --extend --period 2024Q2 --unit USD", "in EUR, and the new data in USD"),
        ("lender,borrower,amount|A,B,1", "mine --extend", "need periods"),
        (LINKS + "|2024Q2,A,B,1", "new --period 2025Q1", "several periods"),
        (LINKS, "new --period 2025Q7", "The period '2025Q7' is not a date"),
        ("lender,borrower,amount,estimated|A,B,1,yes", "new --quality observed", "Every link"),
    ],
)
def test_a_refused_import_changes_nothing(knockon, written, text, flags, refusal):
    knockon("import", written(LINKS), "--name", "mine", "--unit", "EUR")
    result = knockon("import", written(text), "--name", *flags.split())
    assert result.exit_code == 2
    assert refusal in result.stderr
    assert len(log.changes()) == 1


def test_an_extension_keeps_each_quarters_own_figures(knockon, written):
    for period, links, nodes, more in [
        ("2024Q1", "A,B,5", "A,3", ["--source", "Survey", "--title", "Ours"]),
        ("Q2 2024", "A,C,7", "C,4", ["--extend", "--source", "Guess", "--quality", "estimated"]),
    ]:
        files = [
            written(f"lender,borrower,amount|{links}"),
            written(f"id,capital|{nodes}", "n.csv"),
        ]
        knockon("import", *files, "--name", "mine", "--period", period, *more)
    dataset = netcore.load("mine")
    assert (dataset.title, dataset.source, dataset.quality) == (
        "Ours",
        "Survey; Guess",
        "estimated",
    )
    assert dataset.network().nodes["capital"].dropna().to_dict() == {"C": 4}
    assert coverage(dataset).to_numpy().tolist() == [[2, 1, 1, 0, 5, 1], [2, 1, 1, 0, 7, 1]]
    messages = [finding.message for finding in dataset.findings]
    assert "New in 2024Q2: C." in messages
    assert [m for m in messages if m.startswith("Capital")] == [
        "Capital is missing, in at least one period, for A and B."
    ]
    assert writing.suggested_name("Mine!") == "mine-2"
    knockon("datasets", "mine", "--rename", "mine-2")
    assert catalogue.titles()["mine-2"] == "Ours"


def test_what_is_bundled_is_refused_before_any_question(knockon):
    result = knockon("datasets", "imf-2007", "--delete")
    assert "bundled" in result.stderr
    assert "for good" not in result.stderr
    with pytest.raises(KnockonError, match="a correlation is not an exposure"):
        netcore.load("synthetic-returns")
    with pytest.raises(KnockonError, match="Unknown series"):
        netcore.load_series("imf-2007")
    with pytest.raises(KnockonError, match="no file or folder"):
        netcore.load("absent.csv")


def test_the_list_counts_and_sorts_what_is_stored(knockon, knockon_table, written):
    knockon("import", written(LINKS), "--name", "mine")
    rows = knockon_table("datasets").set_index("name")
    assert rows.loc["mine", ["kind", "origin", "title"]].tolist() == ["dataset", "imported", "mine"]
    assert rows.loc["synthetic-panel", ["kind", "origin"]].tolist() == ["panel", "bundled"]
    sentence = Question({}).answer(STORED).sentence
    assert sentence == "This server holds 7 bundled examples and 1 of your own."


def test_only_an_editor_sees_who_changed_what(make_server):
    client = Client(make_server(public="on"))
    assert "Who changed what" not in words(client.ask("/data", tab="all"))
    address = "/download/table?_page=/data&tab=all&_table="
    assert client.http.get(address + "changes").status_code == 404
    assert client.http.get(address + "datasets").status_code == 200
    links = client.http.get("/download/dataset?data=imf-2007&_format=csv").data
    assert len(pd.read_csv(io.BytesIO(links))) == len(netcore.load("imf-2007").exposures)


def test_an_export_of_one_period_and_layer(knockon, knockon_table, written, tmp_path):
    path = written("period,lender,borrower,amount,layer|2023,A,B,1,x|2024,A,B,2,x|2023,A,B,4,y")
    assert knockon_table("export", path, "--period", 2023)["amount"].tolist() == [1, 4]
    assert knockon_table("export", path, "--layer", "x")["amount"].tolist() == [1, 2]
    assert knockon("export", path, "--output", tmp_path / "out").exit_code == 0
    assert netcore.load(tmp_path / "out").content_hash == netcore.load(path).content_hash
    assert "not empty" in knockon("export", path, "--output", tmp_path / "out").stderr
    assert "needs --output" in knockon("export", path, "--format", "xlsx").stderr
    assert "Unknown format" in knockon("export", path, "--output", tmp_path / "x.doc").stderr


def test_a_preview_of_a_file_that_cannot_be_read_shows_its_corner(written):
    heading = ",".join("abcdefghijkl")
    path = written(f"{'x' * 50}|{heading}" + "|1,2,3,4,5,6,7,8,9,10,11,12" * 9)
    seen = preview((path,), (), "exposures", netcore.Reading(), "auto")
    assert seen.found is None
    assert "needs columns" in seen.problem
    assert seen.headings == heading.split(",")
    (corner,) = seen.glimpses
    assert [line.number for line in corner.lines] == list(range(1, 12))
    assert [cell.text for cell in corner.lines[1].cells] == list("abcdefghijkl")
    assert corner.lines[0].cells[0].text == "x" * 50


@pytest.mark.parametrize(("unit", "code"), [("EUR bn", 2), ("USD m", 2), ("euro millions", 0)])
def test_a_unit_that_the_files_contradict_is_a_doubt(knockon, written, unit, code):
    path = written("lender,borrower,amount (EUR m)|A,B,5")
    assert knockon("import", path, "--name", "mine", "--strict", "--unit", unit).exit_code == code


@pytest.mark.parametrize(
    ("row", "flag", "total"), [("A,B,5", "--duplicates=each", 10), ("B,A,-2", "--negatives=nil", 5)]
)
def test_a_doubt_can_be_settled_as_it_was_read(knockon, written, row, flag, total):
    command = ("import", written(f"lender,borrower,amount|A,B,5|{row}"), "--name", "a", "--strict")
    assert knockon(*command).exit_code == 2
    assert knockon(*command, flag).exit_code == 0
    assert netcore.load("a").network().lending.sum() == total


def test_a_borrowed_unit_is_reported(tmp_path):
    (tmp_path / "links.csv").write_text("lender,borrower,amount\nA,B,5\n")
    (tmp_path / "banks.csv").write_text("bank,capital (EUR bn)\nA,9\nB,8\n")
    dataset = netcore.load(tmp_path / "links.csv", nodes=tmp_path / "banks.csv")
    assert any("Taken to be EUR bn" in finding.action for finding in dataset.findings)
