"""A supervisor goes from one quarter to the next, in Chromium."""

from playwright.sync_api import expect

from benchmarks.processes import dashboard
from netcore.store import catalogue
from tests.browser.test_journeys import press, settled
from tests.browser.test_scenario import CLIPBOARD, QUARTERS


def choose(page, name):
    with page.expect_file_chooser() as chooser:
        press(page, "Choose files")
    chooser.value.set_files(QUARTERS / name)


def add(page, name):
    press(page, "Add or correct a quarter")
    expect(page.locator(".drop")).to_contain_text("Drop the files for “returns” here")
    choose(page, name)
    expect(page.locator(".lead")).to_contain_text("Nothing has been stored yet")


def store(page, label, outcome):
    press(page, label)
    expect(page.locator(".notices")).to_contain_text(outcome)
    expect(page.locator(".notices")).to_be_in_viewport()


def to_data(page):
    page.get_by_role("link", name="Data", exact=True).click()
    expect(page.locator("[data-panel=about]")).to_be_visible()


def test_a_year_with_a_typo_a_correction_and_a_rename(browser, visit, home):
    with dashboard(home) as site, visit(f"{site}/data?tab=import", permissions=CLIPBOARD) as page:
        choose(page, "to-2026Q2.xlsx")
        page.locator("[data-control=name] input").fill("returns")
        store(page, "Yes, store it", "in 4 periods as returns")

        add(page, "2026Q3-typo.xlsx")
        cell = page.locator("td.is-doubt")
        expect(cell).to_have_text("3650")
        expect(cell).to_be_in_viewport(ratio=1)
        store(page, "Store it as it is", "added 2026Q3")
        page.get_by_role("link", name="See what changed in 2026Q3").click()
        expect(page.locator(".lead")).to_contain_text("2026Q2")
        settled(page)
        with_typo = page.inner_text(".lead")
        press(page, "Copy link")
        link = page.evaluate("navigator.clipboard.readText()")

        to_data(page)
        add(page, "2026Q3.xlsx")
        expect(page.locator(".lead")).to_contain_text("corrects 1 claim in 2026Q3")
        store(page, "Yes, store it", "corrected 2026Q3")

        add(page, "2026Q4-renamed.xlsx")
        press(page, "It is the same bank, renamed")
        store(page, "Yes, store it", "added 2026Q4")
        stored = catalogue.load_named("returns")
        assert len(stored.periods) == 6
        assert stored.nodes["id"].nunique() == len(stored.network("2026Q4")) == 25

        page.goto(link)
        expect(page.locator(".lead")).to_have_text(with_typo)
        expect(page.locator(".notices")).to_contain_text("ewer data")
        page.locator(".notices button").click()
        expect(page.locator(".lead")).to_contain_text("2,053")
        assert "2,053" not in with_typo
