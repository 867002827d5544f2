"""Each tour loads one page by its address, and goes on to the others by the bar."""

import pytest
from axe_playwright_python.sync_playwright import Axe

from benchmarks.processes import SETTLED
from pages import all_pages

PAGES = all_pages()
OTHER_DATASETS = ["boe-1985-2009", "chile-2010", "synthetic-banks", "pair", "linkless"]
DRAWN = """path => knockon.current().path === path && !document.querySelector(
    '.dash-graph:not(:has(.main-svg)), .network:not(:has(canvas)), .grid:not(:has(.ag-header-cell))'
)"""
SERIOUS = """async runOnly => (await axe.run({runOnly, resultTypes: ['violations']})).violations
    .filter(found => ['serious', 'critical'].includes(found.impact))
    .map(found => [location.pathname, document.documentElement.dataset.theme, found.id,
                   found.nodes[0].html.slice(0, 200)])"""


def tour(page, data):
    first = [each.path for each in PAGES].index(page.evaluate("knockon.current().path"))
    for each in PAGES[first:] + PAGES[:first]:
        if each is not PAGES[first]:
            link = page.locator(f"nav a:text-is('{each.name}')")
            if not link.is_visible():
                page.click("nav summary")
            link.click()
        page.wait_for_function(DRAWN, arg=each.path)
        page.wait_for_selector(SETTLED)
        page.wait_for_function(DRAWN, arg=each.path)
        assert f"data={data}" in page.url
        assert page.locator(".panel").count() and not page.locator(".fault").count(), each.path
        yield each.path


@pytest.mark.parametrize("data", OTHER_DATASETS)
def test_every_page_opens_with_no_error(site, visit, data):
    first = PAGES[2 * OTHER_DATASETS.index(data) - 1]
    with visit(f"{site}{first.path}?data={data}") as page:
        assert len(list(tour(page, data))) == len(PAGES)


def test_axe_finds_nothing_serious_in_either_theme(site, visit):
    def in_both_themes(page):
        found = page.evaluate(SERIOUS)
        page.evaluate("knockon.switchTheme()")
        return found + page.evaluate(SERIOUS, ["cat.color"])  # a theme changes nothing else

    with visit(f"{site}/?data=imf-2007", color_scheme="dark") as page:
        page.evaluate(Axe().axe_script)
        found = [fault for _ in tour(page, "imf-2007") for fault in in_both_themes(page)]
        page.get_by_role("combobox", name="Find a bank").fill("an")
        page.wait_for_selector(".finder li")
        page.evaluate("document.querySelector('nav details').open = true")
        assert not found + in_both_themes(page)


def test_no_page_is_wider_than_a_phone(site, visit):
    with visit(f"{site}/network?data=imf-2007", viewport={"width": 390, "height": 844}) as page:
        for path in tour(page, "imf-2007"):
            assert page.evaluate("document.documentElement.scrollWidth") <= 390, path
