import pytest
from axe_playwright_python.sync_playwright import Axe

from benchmarks.processes import SETTLED
from pages import all_pages

DATASETS = ["imf-2007", "boe-1985-2009", "chile-2010", "synthetic-banks", "pair", "linkless"]


def each_page(page, site, data):
    for path in [each.path for each in all_pages()]:
        page.goto(f"{site}{path}?data={data}")
        page.wait_for_selector(SETTLED)
        page.wait_for_function(
            "() => !document.querySelector('.dash-graph:not(:has(.main-svg)), "
            ".network:not(:has(canvas)), .grid:not(:has(.ag-header-cell))')"
        )
        yield path


@pytest.mark.parametrize("data", DATASETS)
def test_every_page_opens_with_no_error(site, visit, data):
    with visit(site) as page:
        for path in each_page(page, site, data):
            assert page.locator(".panel").count() and not page.locator(".fault").count(), path


@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_axe_finds_nothing_serious(site, visit, scheme):
    with visit(site, color_scheme=scheme) as page:
        found = [
            (path, violation["id"], violation["nodes"][0]["html"][:200])
            for path in each_page(page, site, "imf-2007")
            for violation in Axe().run(page).response["violations"]
            if violation["impact"] in ("serious", "critical")
        ]
        assert not found


def test_no_page_is_wider_than_a_phone(site, visit):
    with visit(site, viewport={"width": 390, "height": 844}) as page:
        for path in each_page(page, site, "imf-2007"):
            assert page.evaluate("document.documentElement.scrollWidth") <= 390, path
