"""A reader who came by an old link stays on its version, until she chooses otherwise."""

from playwright.sync_api import expect

from benchmarks.processes import SETTLED, dashboard
from tests.pages.test_links import NEWER, store


def test_an_old_link_holds_from_page_to_page_and_one_click_leaves_it(visit, home):
    old = store(37)
    latest = store(62)

    def go(page, name, path):
        page.click(f"a.section:text-is('{name}')")
        page.wait_for_url(f"**{path}?*data=mine&*version=*")
        page.wait_for_selector(SETTLED)

    with dashboard(home) as site, visit(f"{site}/cascade?data=mine&version={old}") as page:
        page.click("nav summary")
        go(page, "Markets", "/markets")
        go(page, "Network", "/network")
        assert f"version={old}" in page.url
        expect(page.locator(".notices")).to_contain_text(NEWER)
        page.click("button:text-is('Show the latest')")
        page.wait_for_url(f"**version={latest}*")
        go(page, "Cascade", "/cascade")
        assert f"version={latest}" in page.url
        expect(page.locator(".notices")).not_to_contain_text(NEWER)
