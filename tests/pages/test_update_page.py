"""Adding and correcting a quarter on /data, as a browser would do it."""

import pytest

from netcore.paths import home_folder
from netcore.store import catalogue, versions
from tests.pages.importing import Opened, Preview
from tests.replies import actions, words
from tests.web import Client

LINKS = "period,lender,borrower,amount\n{0},Alpha,Beta,{1}\n{0},Beta,Gamma,20\n{0},Gamma,Alpha,30\n"
CAPITAL = "period,id,capital\n{0},Alpha,{1}\n{0},Beta,200\n{0},Gamma,300\n"


@pytest.fixture
def file(tmp_path):
    def written(text, name="links.csv"):
        (tmp_path / name).write_text(text)
        return tmp_path / name

    return written


@pytest.fixture
def first(knockon, file):
    """Stores 2026Q1 under this name."""

    def stored(name="mine", *flags):
        paths = file(LINKS.format("2026Q1", 10)), file(CAPITAL.format("2026Q1", 100), "banks.csv")
        assert knockon("import", *paths, "--name", name, *flags).exit_code == 0

    return stored


def updating(client, *paths, **state):
    page = Opened(client, tab="update", **state)
    page.drop(*paths)
    return page


def claims(period, name="mine"):
    rows = catalogue.load_named(name).exposures.query("period == @period")
    return dict(zip(rows["lender"] + rows["borrower"], rows["amount"], strict=True))


def test_one_click_leads_from_her_dataset_to_its_next_quarter_read_as_the_last(client, first, file):
    first("mine", "--swap")
    first("other")
    page = Opened(client, data="mine")
    page.press("Add or correct a quarter")
    page.drop(file(LINKS.format("2026Q2", 11)))
    assert "adds 2026Q2 to mine" in page.words and "capital carried forward" in page.words
    assert len(versions.history("mine")) == 1
    page.press("Yes, store it")
    assert claims("2026Q2") == {"BetaAlpha": 11, "GammaBeta": 20, "AlphaGamma": 30}
    assert versions.history("mine")[0].version.startswith(page.reply["state"]["version"])
    assert page.link("See what changed in 2026Q2") == "/?data=mine&period=2026Q2"
    assert not list((home_folder() / "uploads").iterdir())


def test_capital_alone_corrects_an_earlier_quarter_and_leads_to_what_it_changed(
    client, first, file
):
    first()
    updating(client, file(LINKS.format("2026Q2", 11))).press("Yes, store it")
    before = versions.history("mine")[0].version[:10]
    page = updating(client, file(CAPITAL.format("2026Q1", 90), "banks.csv"))
    assert "corrects the capital of 1 bank in 2026Q1" in page.words
    page.press("Yes, store it")
    assert catalogue.load_named("mine").network("2026Q1").capital.tolist() == [90, 200, 300]
    link = page.link("See what the correction changed")
    assert link == f"/?data=mine&period=2026Q1&since_version={before}"


def test_a_jump_is_marked_in_her_cells_until_she_says_that_it_is_right(client, first, file):
    first()
    page = updating(client, file(LINKS.format("2026Q2", 1000)))
    assert page.coloured("doubt") == ["1000"]
    page.press("Show cell D2")
    assert page.coloured("sought") == ["1000"]
    page.press("It is right")
    assert not page.coloured("doubt")
    page.press("Yes, store it")
    assert "doubt" not in page.words


def test_files_with_no_period_and_a_lender_missing_are_settled_by_clicks(client, first, file):
    first()
    page = updating(client, file("lender,borrower,amount\nAlpha,Beta,12\nBeta,Gamma,20\n"))
    assert "name no period" in page.words
    assert "update" not in actions(page.reply)
    page.press("They are for 2026Q2")
    assert "no claims of Gamma in 2026Q2" in page.words
    page.press("Change only the banks in the files")
    page.press("Yes, store it")
    assert claims("2026Q2") == {"AlphaBeta": 12, "BetaGamma": 20, "GammaAlpha": 30}


def test_the_same_figures_again_make_no_version(client, first, file):
    first()
    page = updating(client, file(LINKS.format("2026Q1", 10)))
    assert "Nothing will change" in page.words
    page.press("Yes, store it")
    assert len(versions.history("mine")) == 1 and "See what" not in page.words


def test_of_several_datasets_she_chooses_and_a_discarded_file_keeps_the_choice(client, first, file):
    assert "no dataset of your own" in Opened(client, tab="update").words
    first()
    first("other")
    page = Opened(client, tab="update")
    assert "Which dataset" in page.words
    page.press("other")
    page.drop(file("Nothing of use"))
    assert "cannot be read yet" in page.words and "update" not in actions(page.reply)
    page.press("Discard")
    assert "Drop the files for “other”" in page.words


def test_an_upload_that_was_stored_cannot_be_stored_twice(client, first, file):
    first()
    page = updating(client, file(LINKS.format("2026Q2", 11)))
    state = page.reply["state"]
    page.press("Yes, store it")
    again = words(client.ask("/data", {"name": "update"}, **state))
    assert "no longer here" in again and "Drop the files for “mine”" in again
    assert len(versions.history("mine")) == 2


def test_files_dropped_on_the_import_tab_can_become_an_update(client, first, file):
    first()
    page = Preview(client, file(LINKS.format("2026Q2", 11)))
    page.set(mode="update")
    assert "adds 2026Q2 to mine" in page.words
    page.press("Import")
    assert "store" in actions(page.reply)


def test_a_viewer_is_offered_no_update_and_is_refused_one(client, make_server, first, file):
    first()
    state = updating(client, file(LINKS.format("2026Q2", 11))).reply["state"]
    viewer = Client(make_server(public="on"))
    page = Opened(viewer, **state)
    assert "for editors" in page.words and "Alpha" not in page.words
    assert viewer.post("/data", state, {"name": "update"}).status_code == 403
    assert len(versions.history("mine")) == 1
