"""A supervisor runs her own scenario, in Chromium."""

import json
from pathlib import Path

from playwright.sync_api import expect

from benchmarks.processes import dashboard
from netcore.store import losses as store
from tests.browser.test_journeys import NODES, ROWS, drag, press, settled

QUARTERS = Path(__file__).parents[1] / "cases" / "quarters"
CLIPBOARD = ["clipboard-read", "clipboard-write"]


def figures(page):
    settled(page)
    return page.inner_text(".lead"), sorted(json.loads(page.evaluate(NODES))), page.evaluate(ROWS)


def test_her_losses_go_from_a_file_to_a_link_that_outlasts_an_edit(browser, visit, home, knockon):
    assert knockon("import", QUARTERS / "to-2026Q2.xlsx", "--name", "quarters").exit_code == 0
    with (
        dashboard(home) as site,
        visit(f"{site}/cascade?data=quarters", permissions=CLIPBOARD) as page,
    ):
        press(page, "Add losses")
        with page.expect_file_chooser() as chooser:
            press(page, "Choose a file")
        chooser.value.set_files(QUARTERS / "losses.xlsx")
        expect(page.locator(".lead")).to_contain_text("for 25 banks")
        page.get_by_label("Name", exact=True).fill("adverse")
        press(page, "Save and run")
        page.get_by_label("Minimum capital ratio").fill("6")
        page.keyboard.press("Enter")
        expect(page.locator(".assumed")).to_contain_text("“adverse”; a minimum capital ratio of 6%")
        for name, share in (("loss_scale", 0.1), ("lambda", 0.5)):
            before = figures(page)
            drag(page, name, share)
            page.wait_for_function(f"was => {ROWS} !== was", arg=before[2])
        seen = figures(page)
        press(page, "Copy link")
        link = page.evaluate("navigator.clipboard.readText()")

        page.get_by_role("link", name="Data", exact=True).click()
        page.wait_for_url(lambda address: "/data" in address and "losses" not in address)
        with page.expect_download() as briefing:
            press(page, "Download briefing")
        assert "the losses “adverse” ×0.5" in briefing.value.path().read_text(encoding="utf-8")
        page.get_by_role("link", name="Cascade", exact=True).click()
        expect(page.locator(".lead")).to_have_text(seen[0])

        uploaded = store.load("quarters", "adverse")
        press(page, "Edit losses")
        cells = page.locator(".to-type")
        cells.nth(0).click()
        page.evaluate("navigator.clipboard.writeText('120,5\\r\\nabc\\r\\n')")
        page.keyboard.press("Control+V")
        press(page, "Replace “adverse” and run")
        expect(page.locator(".notices")).to_contain_text(
            "Alderney Private Bank (Valdoria) Ltd: 'abc'"
        )
        expect(cells.nth(0)).to_have_text("120,5")
        cells.nth(1).click()
        page.keyboard.type("80")
        press(page, "Replace “adverse” and run")
        expect(page.locator(".notices")).to_contain_text("Saved the losses")
        edited = store.load("quarters", "adverse").values
        assert [x for node, x in edited.items() if x != uploaded.values[node]] == [120.5, 80]

        with visit(link) as other:
            expect(other.locator(".lead")).to_have_text(seen[0])
            assert figures(other) == seen
