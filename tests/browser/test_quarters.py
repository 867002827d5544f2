"""A supervisor goes from one quarter to the next, in Chromium."""

import docx
from playwright.sync_api import expect

from benchmarks.processes import dashboard
from netcore.store import catalogue
from tests.browser.test_journeys import press, settled
from tests.browser.test_scenario import CLIPBOARD, QUARTERS

COUNT = """() => {
  window.actions = 0;
  for (const kind of ["click", "input"]) {
    document.addEventListener(kind, (event) => (window.actions += event.isTrusted), true);
  }
}"""


def choose(page, name, button="Choose files"):
    with page.expect_file_chooser() as chooser:
        press(page, button)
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


class Counted:
    """Counts as one action each click, each box that is filled and each file that is picked."""

    def __init__(self, page):
        self.page = page
        self.picked = 0
        page.on("filechooser", self._pick)
        page.evaluate(COUNT)

    def _pick(self, chooser):
        self.picked += 1

    @property
    def actions(self):
        return self.picked + self.page.evaluate("window.actions")


def text_of(download):
    return " ".join(paragraph.text for paragraph in docx.Document(download.path()).paragraphs)


def first_briefing(page):
    counted = Counted(page)
    to_data(page)
    press(page, "Import")
    choose(page, "to-2026Q2.xlsx")
    page.locator("[data-control=name] input").fill("returns")
    store(page, "Yes, store it", "in 4 periods as returns")
    page.get_by_role("link", name="Cascade", exact=True).click()
    press(page, "Add losses")
    choose(page, "losses.xlsx", "Choose a file")
    expect(page.locator(".lead")).to_contain_text("for 25 banks")
    press(page, "Save and run")
    press(page, "Save scenario")
    expect(page.locator(".just-saved")).to_be_visible()
    page.get_by_role("link", name="Briefing", exact=True).click()
    expect(page.locator(".leaf")).to_contain_text("Scenario “")
    with page.expect_download() as download:
        press(page, "Download Word")
        expect(page.locator("progress")).to_be_visible()
    assert counted.actions <= 15
    return text_of(download.value)


def test_a_year_with_its_briefings_a_typo_a_correction_and_a_rename(browser, visit, home):
    with dashboard(home) as site, visit(f"{site}/", permissions=CLIPBOARD) as page:
        first = first_briefing(page)
        assert "returns, 2026Q2" in first and "EUR 1,363 m" in first
        assert "Applies: the losses “losses”" in first

        page.goto(f"{site}/?data=returns")  # three months later
        settled(page)
        counted = Counted(page)
        to_data(page)
        add(page, "2026Q3-typo.xlsx")
        cell = page.locator("td.is-doubt")
        expect(cell).to_have_text("3650")
        expect(cell).to_be_in_viewport(ratio=1)
        store(page, "Store it as it is", "added 2026Q3")
        overview = page.get_by_role("link", name="See what changed in 2026Q3").get_attribute("href")
        with page.expect_download() as download:
            page.get_by_role("link", name="Download the briefing of 2026Q3").click()
        assert counted.actions <= 6
        second = text_of(download.value)
        assert "returns, 2026Q3" in second and "Applies: the losses “losses”" in second
        assert "In doubt:" in second
        page.goto(site + overview)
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
