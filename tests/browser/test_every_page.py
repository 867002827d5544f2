"""Each tour loads one page by its address, and goes on to the others by the bar."""

import pytest
from axe_playwright_python.sync_playwright import Axe

from benchmarks.processes import SETTLED
from pages import all_pages
from tests.tiers import slow

PAGES = all_pages()
OF_EXPOSURES = [each for each in PAGES if each.path not in ("/markets", "/crises")]
"""Those two draw the same whatever the dataset, so once at each width is enough."""
LAPTOP = {"width": 1366, "height": 768}
PHONE = {"width": 390, "height": 844}
FOLLOW = "name => [...document.querySelectorAll('nav a')].find(a => a.textContent === name).click()"
DRAWN = """path => knockon.current().path === path && !document.querySelector(
    '.dash-graph:not(:has(.main-svg)), .network:not(:has(canvas)), .grid:not(:has(.ag-header-cell))'
)"""
OF_COLOUR = ["color-contrast", "link-in-text-block"]
"""The rules whose verdict a theme can change."""
SERIOUS = """async only => (await axe.run({...only, resultTypes: ['violations']})).violations
    .filter(found => ['serious', 'critical'].includes(found.impact))
    .map(found => [location.pathname, document.documentElement.dataset.theme, found.id,
                   found.nodes[0].html.slice(0, 200)])"""


def tour(page, data, pages=PAGES):
    first = [each.path for each in pages].index(page.evaluate("knockon.current().path"))
    for each in pages[first:] + pages[:first]:
        if each is not pages[first]:
            page.evaluate(FOLLOW, each.name)
        page.wait_for_function(DRAWN, arg=each.path)
        page.wait_for_selector(SETTLED)
        page.wait_for_function(DRAWN, arg=each.path)
        assert f"data={data}" in page.url
        assert page.locator(".panel").count() and not page.locator(".fault").count(), each.path
        yield each.path


@pytest.mark.parametrize(
    ("data", "first", "pages", "screen"),
    [
        slow("boe-1985-2009", "/modules", OF_EXPOSURES, LAPTOP, id="boe"),
        slow("synthetic-banks", "/stress", OF_EXPOSURES, LAPTOP, id="synthetic"),
        pytest.param("chile-2010", "/markets", PAGES, PHONE, id="chile"),
        slow("pair", "/bank", OF_EXPOSURES, PHONE, id="pair"),
        pytest.param("linkless", "/data", OF_EXPOSURES, PHONE, id="linkless"),
    ],
)
def test_every_page_opens_with_no_error_and_fits_the_screen(
    site, visit, data, first, pages, screen
):
    with visit(f"{site}{first}?data={data}", viewport=screen) as page:
        for path in tour(page, data, pages):
            assert page.evaluate("document.documentElement.scrollWidth") <= screen["width"], path


def test_axe_finds_nothing_serious_in_either_theme(site, visit):
    def in_both_themes(page):
        found = page.evaluate(SERIOUS)
        page.evaluate("knockon.switchTheme()")
        page.wait_for_function("() => !document.getAnimations().length")  # the tabs fade
        return found + page.evaluate(SERIOUS, {"runOnly": OF_COLOUR})

    with visit(f"{site}/?data=imf-2007", color_scheme="dark") as page:
        page.evaluate(Axe().axe_script)
        found = [fault for _ in tour(page, "imf-2007") for fault in in_both_themes(page)]
        page.get_by_role("combobox", name="Find a bank").fill("an")
        page.wait_for_selector(".finder li")
        page.evaluate("document.querySelector('nav details').open = true")
        found += in_both_themes(page)
        assert not found, "\n".join(map(str, found))
