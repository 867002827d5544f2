"""From a folder of COREP filings to a cascade and the limits, in Chromium."""

from pathlib import Path

from playwright.sync_api import expect

from benchmarks.processes import dashboard
from tests.browser.test_journeys import NODES, drag, press, settled

FILINGS = Path(__file__).parents[1] / "cases" / "corep" / "invented_4.2" / "csv"


def drop(page, *paths):
    """As from the file manager. Playwright's own ways cannot drop a folder."""
    session = page.context.new_cdp_session(page)
    data = {"items": [], "files": list(map(str, paths)), "dragOperationsMask": 1}
    for step in ("dragEnter", "dragOver", "drop"):
        session.send("Input.dispatchDragEvent", {"type": step, "x": 700, "y": 400, "data": data})


def test_one_drop_leads_to_a_live_cascade_and_the_limits_with_no_question(browser, visit, home):
    with dashboard(home) as site, visit(f"{site}/data") as page:
        drop(page, FILINGS)
        expect(page.locator(".lead")).to_contain_text("COREP returns of 3 banks for 2026")
        expect(page.locator("[data-panel=filings]")).to_contain_text("Gamma Bank")
        assert "?" not in page.inner_text(".lead")
        expect(page.locator("[data-panel=doubts]")).to_have_count(0)
        press(page, "Yes, store it")

        page.get_by_role("link", name="Check the limits").click()
        # 26% of its Tier 1, but under the EUR 150 m that is allowed on an institution.
        first = page.locator(".ag-row[row-index='0']").first
        expect(first).to_contain_text("Beta Sub")
        expect(first).to_contain_text("26")

        page.get_by_role("link", name="Cascade", exact=True).click()
        page.wait_for_selector(".network canvas")
        settled(page)
        assert "Alpha Bank" in page.evaluate(NODES)
        before = page.inner_text(".lead")
        drag(page, "lambda", 0.1)
        expect(page.locator(".lead")).not_to_have_text(before)
