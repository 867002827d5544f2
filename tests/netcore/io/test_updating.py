"""`import --update`, by command."""

import io
import subprocess
import sys
from pathlib import Path

import pandas as pd
import pytest

import netcore
from netcore.io import parts
from netcore.io.updates.period import period_of
from netcore.io.updates.renames import likely_renames
from netcore.store import versions
from tests.bis import stand_in

QUARTERS = Path(__file__).parents[2] / "cases" / "quarters"
OLD = "Meridian International Banking Corporation"
NEW = "Meridian International Banking Corp."
LINKS = "lender,borrower,amount|Alder,Birch,10|Birch,Cedar,12|Cedar,Dogwood,14|Dogwood,Alder,16"
CAPITAL = "id,capital|Alder,20|Birch,30|Cedar,40|Dogwood,50"


@pytest.fixture
def give(knockon, written):
    """Imports these tables for a period, as an update unless `flags` is given."""

    def run(period, *tables, more=(), flags=("--update",)):
        files = [written(text, f"table{'abc'[i]}.csv") for i, text in enumerate(tables)]
        return knockon("import", *files, "--name", "mine", "--period", period, *flags, *more)

    return run


@pytest.fixture
def update(give, fill_home):
    """The same, once four banks are stored for 2026Q1."""
    about = ("--title", "Ours", "--unit", "EUR m", "--source", "LE")
    fill_home("first quarter", lambda: give("2026Q1", LINKS, CAPITAL, flags=about))
    return give


def network(period=None):
    return netcore.load("mine").network(period)


def capital(period=None):
    return network(period).nodes["capital"].to_dict()


def claims(period=None):
    links = network(period).links()
    return {f"{x.lender[0]}{x.borrower[0]}": x.amount for x in links.itertuples()}


def doubts():
    return [f for f in netcore.load("mine").findings if f.weight == "doubt"]


@pytest.mark.slow
def test_a_year_of_quarters(knockon):
    def add(file, *flags):
        return knockon("import", QUARTERS / file, "--name", "mine", "--update", *flags)

    knockon("import", QUARTERS / "to-2026Q2.xlsx", "--name", "mine", "--title", "Valdoria")
    assert add("2026Q3.xlsx", "--strict", "--dry-run").exit_code == 0
    assert add("2026Q3-typo.xlsx", "--strict").exit_code == 2
    assert len(versions.history("mine")) == 1
    typo = add("2026Q3-typo.xlsx")
    assert "sheet 'Interbank exposures', cell E146" in typo.stderr
    assert "from 31.7 to 3,650 in 2026Q3" in typo.stderr
    assert [doubt.kind for doubt in doubts()] == ["jump"]
    link = f"mine@{netcore.load('mine').content_hash[:10]}"

    corrected = add("2026Q3.xlsx", "--strict")
    assert "corrects 1 claim in 2026Q3" in corrected.stdout
    assert doubts() == []
    gap = netcore.load(link).network().lending.sum() - network().lending.sum()
    assert gap == pytest.approx(3650 - 36.5)
    assert "Nothing will change" in add("2026Q3.xlsx").stdout

    assert f'--same "{NEW}={OLD}"' in add("2026Q4-renamed.xlsx", "--dry-run").stderr
    assert add("2026Q4-renamed.xlsx", "--same", f"{NEW}={OLD}", "--strict").exit_code == 0
    dataset = netcore.load("mine")
    assert dataset.nodes["id"].nunique() == 25
    assert dataset.network().labels[OLD] == NEW
    assert (dataset.title, dataset.source) == ("Valdoria", "to-2026Q2.xlsx and later updates")
    actions = [version.action for version in versions.history("mine")]
    assert actions == ["added 2026Q4", "corrected 2026Q3", "added 2026Q3", "imported"]


def test_two_updates_at_once_both_take_effect(update, written):
    commands = [
        [sys.executable, "-m", "netcore", "import", written(text, name), "--name=mine", "--update"]
        for name, text in (("a 2026Q1.csv", "id,capital|Alder,21"), ("b 2026Q2.csv", LINKS))
    ]
    running = [subprocess.Popen(command) for command in commands]
    assert [process.wait() for process in running] == [0, 0]
    assert capital("2026Q1")["Alder"] == capital("2026Q2")["Alder"] == 21
    assert len(versions.history("mine")) == 3


def test_only_the_neighbours_are_read(update, monkeypatch):
    for period in ("2026Q2", "2026Q3"):
        update(period, LINKS, CAPITAL)
    read = set()
    one, several = parts.read_part, parts._read_together
    monkeypatch.setattr(parts, "read_part", lambda f, part: read.add(part.period) or one(f, part))
    monkeypatch.setattr(
        parts, "_read_together", lambda f, xs: read.update(x.period for x in xs) or several(f, xs)
    )
    assert update("2026Q4", LINKS, CAPITAL).exit_code == 0
    assert read == {"2026Q3", "2026Q4"}


@pytest.mark.slow
def test_capital_is_stale_until_it_comes(update):
    assert "carried forward" in update("2026Q2", LINKS).stdout
    update("2026Q3", LINKS)
    stale = "capital carried forward from 2026Q1 (stale) for {} of 4 banks"
    assert network("2026Q3").provenance.assumptions == (stale.format(4),)
    assert network("2026Q1").provenance.assumptions == ()
    assert "stale" in netcore.load("mine").provenance_of(None).basis
    update("2026Q3", "id,capital|Alder,22")
    assert network().provenance.assumptions == (stale.format(3),)
    update("2026Q2", CAPITAL.replace("30", "33"))
    assert capital("2026Q3") == {"Alder": 22, "Birch": 33, "Cedar": 40, "Dogwood": 50}
    assert "from 2026Q2 (stale) for 3 of 4" in network().provenance.basis
    update("2026Q3", CAPITAL)
    dataset = netcore.load("mine")
    assert dataset.provenance_of(None).assumptions == ()
    assert not [finding for finding in dataset.findings if finding.kind == "carried forward"]


def test_claims_are_stale_until_they_come(update, knockon):
    update("2026Q2", CAPITAL.replace("20", "25"))
    assert (claims(), capital()["Alder"]) == (claims("2026Q1"), 25)
    stale = "claims carried forward from 2026Q1 (stale) for 4 of 4 lenders"
    result = knockon("cascade", "mine")
    assert stale in result.stdout + result.stderr
    update("2026Q2", "lender,borrower,amount|Alder,Cedar,9")
    assert "for 3 of 4 lenders" in network().provenance.basis
    update("2026Q2", LINKS)
    assert (network().provenance.assumptions, capital()["Alder"]) == ((), 25)


def test_an_export_keeps_the_mark(update, knockon, tmp_path):
    update("2026Q2", LINKS)
    update("2026Q3", CAPITAL)
    assert "stale" in knockon("export", "mine", "--output", tmp_path / "all.xlsx").stderr
    again = netcore.load(tmp_path / "all.xlsx")
    for period in again.periods:
        assert again.network(period).provenance.basis == network(period).provenance.basis
    assert "stale" in again.network("2026Q2").provenance.basis


def test_nothing_is_carried_backwards(update):
    result = update("2025Q4", CAPITAL)
    assert (result.exit_code, "no earlier period" in result.stderr) == (2, True)


def test_one_banks_resubmission(update):
    assert update("2026Q1", "id,capital|Birch,31", more=["--strict"]).exit_code == 0
    assert capital() == {"Alder": 20, "Birch": 31, "Cedar": 40, "Dogwood": 50}
    own = "lender,borrower,amount|Alder,Cedar,9"
    result = update("2026Q1", own, more=["--strict"])
    assert "resubmission" in result.stderr
    assert "--scope whole" in result.stderr
    assert claims() == {"AC": 9, "BC": 12, "CD": 14, "DA": 16}
    assert "no claims of Birch" in update("2026Q1", own, more=["--scope", "whole"]).stderr
    assert (claims(), capital()["Birch"]) == ({"AC": 9}, 31)


@pytest.mark.slow
def test_a_bank_that_stops_reporting(update):
    links = "lender,borrower,amount|Alder,Birch,10|Birch,Cedar,12|Cedar,Alder,3"
    three = CAPITAL.removesuffix("|Dogwood,50")
    assert (
        "nothing for Dogwood in 2026Q2" in update("2026Q2", links, three, more=["--dry-run"]).stderr
    )
    update("2026Q2", links, three, more=["--scope", "part"])
    assert claims()["DA"] == 16
    assert "for 1 of 4 lenders" in network().provenance.basis
    update("2026Q2", links, three, more=["--keep", "Dogwood"])
    assert (len(network()), doubts()) == (3, [])


@pytest.mark.slow
def test_a_jump_stays_on_record_until_it_is_corrected(update):
    result = update("2026Q2", LINKS, CAPITAL.replace("30", "3000"))
    assert "tableb.csv, cell B3: The capital of Birch goes from 30 to 3,000" in result.stderr
    assert update("2026Q2", "id,capital|Alder,21", more=["--strict"]).exit_code == 0
    assert [doubt.where for doubt in doubts()] == ["tableb.csv, cell B3"]
    assert update("2026Q2", "id,capital|Birch,31", more=["--strict"]).exit_code == 0
    assert doubts() == []


def test_a_lone_quarter_is_checked_against_its_stored_figures(update):
    result = update("2026Q1", LINKS.replace("12", "1200"))
    assert "cell C3: The claim of Birch on Cedar goes from 12 to 1,200" in result.stderr


def test_an_earlier_quarter_is_checked_against_the_next(update):
    assert "cell C3" in update("2025Q4", LINKS.replace("12", "1200"), CAPITAL).stderr


def test_a_change_of_unit(update):
    links, banks = (
        "|".join([x.split("|")[0], *(f"{row}000" for row in x.split("|")[1:])])
        for x in (LINKS, CAPITAL)
    )
    result = update("2026Q2", links, banks, more=["--strict"])
    assert (result.exit_code, '--unit "EUR k"' in result.stderr) == (2, True)
    result = update("2026Q2", links, banks, more=["--strict", "--unit", "EUR k"])
    assert "Divided by 1,000" in result.stderr
    assert (claims(), capital()) == (claims("2026Q1"), capital("2026Q1"))


def test_a_stated_unit_is_converted_with_no_doubt(update):
    result = update("2026Q1", "id,capital (EUR bn)|Alder,0.025", more=["--strict"])
    assert (result.exit_code, capital()["Alder"]) == (0, 25)


@pytest.mark.parametrize("pair", ["Elm=Alder", "Alder=Elm"])
@pytest.mark.parametrize("is_stored_first", [False, True])
def test_a_rename_is_accepted_once(update, pair, is_stored_first):
    renamed = [text.replace("Alder", "Elm") for text in (LINKS, CAPITAL)]
    if is_stored_first:
        assert "--same Elm=Alder" in update("2026Q2", *renamed).stderr
    assert update("2026Q2", *renamed, more=["--same", pair, "--strict"]).exit_code == 0
    assert update("2026Q3", *renamed, more=["--strict"]).exit_code == 0
    assert netcore.load("mine").nodes["id"].nunique() == 4
    assert (network().labels["Alder"], doubts()) == ("Elm", [])


@pytest.mark.parametrize(
    ("new", "old", "is_likely"),
    [
        ("FNB Valdoria", "First National Bank of Valdoria plc", True),
        ("Meridian Intl", "Meridian International Banking Corporation", True),
        ("Harbour Bank", "Harbour Savings Bank Ltd", True),
        ("Bank 13", "Bank 12", False),
        ("Bank", "Bank of Valdoria", False),
        ("North Savings Bank", "South Savings Bank", False),
    ],
)
def test_names_that_resemble_with_no_other_evidence(new, old, is_likely):
    links = {"period": ["2025", "2026"], "lender": [old, new], "borrower": "X", "amount": 1}
    dataset = netcore.Dataset(pd.DataFrame(links))
    earlier, given = (period_of(dataset, label) for label in dataset.periods)
    assert bool(likely_renames(given, earlier, [new], [old])) == is_likely


def test_spellings_join_the_stored_ids(give):
    banks = "id,name,capital|007,Crédit Nord,5|008,Süd Bank,6|009,Ost Bank,7"
    give("2026Q1", "lender,borrower,amount|007,008,1|008,009,2", banks, flags=())
    links = "lender,borrower,amount|CREDIT NORD,8,3|8,ost  bank,4"
    assert give("2026Q2", links, more=["--strict"]).exit_code == 0
    assert network().nodes["name"].to_dict() == {
        "007": "Crédit Nord",
        "008": "Süd Bank",
        "009": "Ost Bank",
    }
    assert network().lending.tolist() == [3, 4, 0]


def test_files_with_no_period(update, knockon, written):
    result = knockon("import", written(CAPITAL, "capital.csv"), "--name", "mine", "--update")
    assert result.exit_code == 2
    assert "--period 2026Q2" in result.stderr
    assert "--period 2026Q1" in result.stderr


@pytest.mark.slow
def test_findings_go_with_their_period(give, knockon, written):
    rows = "period,lender,borrower,amount|2026Q1,A,B,5|2026Q1,B,A,4|2026Q2,A,B,5|2026Q2,B,A,-4"
    knockon("import", written(rows), "--name", "mine")
    give("2026Q1", "lender,borrower,amount|A,B,6|B,A,4")
    give("2026Q2", "id,capital|A,20|B,30")
    assert [doubt.kind for doubt in doubts()] == ["negative amounts"]
    give("2026Q2", "lender,borrower,amount|A,B,6|B,A,4")
    assert doubts() == []


def test_choices_stay_through_a_file_that_they_do_not_fit(give):
    own = LINKS.replace("amount", "Gross,Net").replace("|", ",1|").replace("Net,1", "Net") + ",1"
    give("2026Q1", own, CAPITAL, flags=("--column", "amount=Net"))
    give("2026Q2", CAPITAL)
    give("2026Q2", own)
    assert (set(claims().values()), network().provenance.assumptions) == ({1}, ())


def test_a_sheet_chosen_for_one_half_is_not_kept(update, knockon, tmp_path):
    book = tmp_path / "2026Q2.xlsx"
    with pd.ExcelWriter(book) as writer:
        for name, text in (("Links", LINKS), ("Capital", CAPITAL)):
            table = pd.read_csv(io.StringIO(text), lineterminator="|")
            table.to_excel(writer, sheet_name=name, index=False)
    knockon("import", book, "--name", "mine", "--update", "--sheet", "Links")
    assert "stale" in network().provenance.basis
    knockon("import", book, "--name", "mine", "--update")
    assert network().provenance.assumptions == ()


def test_capital_for_an_unknown_bank_is_a_doubt(update):
    result = update("2026Q1", "id,capital|Brich,90", more=["--strict"])
    assert (result.exit_code, "--same Brich=Birch" in result.stderr) == (2, True)


def test_a_banks_code_is_not_taken_for_a_country(give):
    banks = "id,capital|BRA,5|DE,6|XQ1,7|XQ2,8"
    give("2026Q1", "lender,borrower,amount|BRA,XQ1,1|DE,XQ2,2", banks, flags=())
    give("2026Q1", "id,capital|BRA,9|DE,10")
    assert capital() == {"BRA": 9, "DE": 10, "XQ1": 7, "XQ2": 8}
    assert network().nodes["name"].tolist() == ["BRA", "DE", "XQ1", "XQ2"]


def test_a_heading_of_her_own_marks_nothing_as_stale(loaded):
    dataset = loaded("Carried from,creditor,debtor,amount|ledger 4,A,B,1")
    assert dataset.network().provenance.assumptions == ()


def test_a_fetch_corrects_its_own_quarter(knockon, monkeypatch):
    fetch = ("fetch", "bis-cbs", "--name", "mine", "--start", 2023, "--end", 2023)
    with stand_in(200) as (address, _):
        monkeypatch.setenv("KNOCKON_BIS_URL", address)
        knockon(*fetch)
        assert "Nothing will change" in knockon(*fetch, "--update").stdout
        knockon(*fetch, "--update", "--sector", "banks", "--scope", "whole")
    assert claims() == {"DI": 300}
    assert network().labels["DE"] == "Germany"


LAYERED = (
    "lender,borrower,layer,amount|Alder,Birch,Repo,10|Alder,Cedar,Repo,11|Alder,Birch,Loans,12"
    "|Alder,Cedar,Loans,13|Birch,Cedar,Repo,14|Birch,Alder,Loans,15|Cedar,Dogwood,Repo,16"
    "|Dogwood,Alder,Loans,17"
)
ONE_ROW = "lender,borrower,layer,amount|Alder,Birch,Repo,9"
WITH_RWA = "id,capital,rwa|Alder,20,200|Birch,30,300|Cedar,40,400|Dogwood,50,500"


def test_one_row_changes_one_claim(give):
    give("2026Q1", LAYERED, CAPITAL, flags=())
    result = give("2026Q1", ONE_ROW, more=["--strict"])
    assert (result.exit_code, "--scope part" in result.stderr) == (2, True)
    result = give("2026Q1", ONE_ROW, more=["--scope", "part", "--dry-run"])
    assert "corrects 1 claim and removes 3 claims in 2026Q1" in result.stdout
    assert give("2026Q1", ONE_ROW, more=["--scope", "rows", "--strict", "--dry-run"]).exit_code == 0
    assert "corrects 1 claim in 2026Q1" in give("2026Q1", ONE_ROW).stdout
    assert claims() == {"AB": 21, "AC": 24, "BA": 15, "BC": 14, "CD": 16, "DA": 17}
    give("2026Q1", "lender,borrower,amount|Alder,Cedar,25", more=["--scope", "rows"])
    assert (claims()["AB"], claims()["AC"]) == (21, 25)


def test_one_layer_replaces_only_itself(give):
    give("2026Q1", LAYERED, CAPITAL, flags=())
    repo = f"{ONE_ROW}|Birch,Cedar,Repo,14|Cedar,Dogwood,Repo,16|Cedar,Alder,Repo,8"
    result = give("2026Q1", repo, more=["--strict"])
    assert "corrects 1 claim, adds 1 new claim and removes 1 claim in" in result.stdout
    assert claims() == {"AB": 21, "AC": 13, "BA": 15, "BC": 14, "CA": 8, "CD": 16, "DA": 17}
    give("2026Q2", repo)
    assert any("no claims in Loans" in doubt.message for doubt in doubts())


def test_rows_beside_carried_ones_outlast_a_correction(give):
    give("2026Q1", LAYERED, CAPITAL, flags=())
    give("2026Q2", ONE_ROW, more=["--scope", "rows"])
    give("2026Q1", LAYERED.replace("13", "18"))
    assert (claims()["AB"], claims()["AC"]) == (9 + 12, 11 + 18)


def test_a_column_that_a_correction_lacks_stays(give):
    links = "lender,borrower,amount,lgd,collateral|Alder,Birch,10,0.5,4|Birch,Cedar,12,0.25,6"
    give("2026Q1", links, WITH_RWA, flags=())
    fewer = "lender,borrower,amount|Alder,Birch,11|Birch,Cedar,12"
    assert give("2026Q1", fewer, CAPITAL.replace("20", "21"), more=["--strict"]).exit_code == 0
    stored = netcore.load("mine").exposures.sort_values("lender")
    assert stored[["amount", "lgd", "collateral"]].to_numpy().tolist() == [
        [11, 0.5, 4],
        [12, 0.25, 6],
    ]
    assert network().nodes["rwa"].tolist() == [200, 300, 400, 500]
    give("2026Q2", fewer, WITH_RWA)
    assert [doubt.ways[0].value for doubt in doubts()] == ["lgd", "collateral"]


def test_a_column_that_some_banks_lose_is_a_doubt_until_it_comes(give):
    give("2026Q1", LINKS, WITH_RWA, flags=())
    give("2026Q2", "id,capital|Alder,21")
    assert ["for Alder, unlike 2026Q1" in doubt.message for doubt in doubts()] == [True]
    give("2026Q2", "id,capital,rwa|Alder,21,210")
    assert doubts() == []


def test_the_unit_offered_allows_for_the_kept_one(update):
    links, banks = (
        "|".join([x.split("|")[0], *(f"{row}000" for row in x.split("|")[1:])])
        for x in (LINKS, CAPITAL)
    )
    update("2026Q2", links, banks, more=["--unit", "EUR k"])
    assert '--unit "EUR m"' in update("2026Q3", LINKS, CAPITAL, more=["--dry-run"]).stderr
    assert update("2026Q3", LINKS, CAPITAL, more=["--unit", "EUR m", "--strict"]).exit_code == 0
    assert claims() == claims("2026Q1")


@pytest.mark.parametrize(("own", "is_doubt"), [("20", True), ("101", False)])
def test_a_jump_is_weighed_against_the_lenders_capital(give, own, is_doubt):
    banks = CAPITAL.replace("20", own)
    give("2026Q1", LAYERED, banks, flags=())
    result = give("2026Q2", LAYERED.replace("10", "0.2"), banks)
    assert ("Alder on Birch (Repo) goes from 10 to 0.2" in result.stderr) == is_doubt


@pytest.mark.parametrize(("period", "code"), [("2027Q1", 0), ("2027Q2", 2), ("2016Q1", 2)])
def test_a_period_far_from_the_stored_ones(update, period, code):
    assert update(period, LINKS, CAPITAL, more=["--strict"]).exit_code == code
    gap = " to ".join(sorted([period, "2026Q1"]))
    assert update(period, LINKS, CAPITAL, more=["--strict", "--keep", gap]).exit_code == 0


@pytest.mark.slow
def test_settling_a_doubt_makes_a_version(update):
    tables = (LINKS.replace("12", "1200"), CAPITAL)
    update("2026Q2", *tables)
    assert "Nothing was stored" in update("2026Q2", *tables, more=["--keep", "Alder"]).stdout
    assert "jump" in [doubt.kind for doubt in doubts()]
    before = netcore.load("mine").content_hash
    assert "Settled 1 doubt" in update("2026Q2", *tables, more=["--keep", "Birch on Cedar"]).stdout
    assert "jump" not in [doubt.kind for doubt in doubts()]
    assert versions.history("mine")[0].action == "settled doubts about 2026Q2"
    assert (netcore.load("mine").content_hash, netcore.load("mine").source) == (before, "LE")
    assert "Nothing was stored" in update("2026Q2", *tables).stdout
