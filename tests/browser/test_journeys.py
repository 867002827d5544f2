"""What a supervisor does, in Chromium."""

import re
from itertools import combinations
from pathlib import Path

import pytest
from playwright.sync_api import expect

import netcore
from benchmarks.processes import SETTLED, dashboard
from tests.odd_data import FORMULA, SCRIPT

CY = "document.querySelector('.network > div')._cyreg.cy"
NODES = f"JSON.stringify({CY}.nodes().map(n => [n.data('label'), n.data('colour')]))"
ROWS = (
    "[...document.querySelectorAll('.ag-center-cols-container .ag-row, .ag-row')].map(r => "
    "r.textContent).sort().join()"
)
expect.set_options(timeout=60_000)


def press(page, name):
    page.get_by_role("button", name=name, exact=True).first.click()


def drag(page, name, share):
    track = page.locator(f"[data-control={name}] .mantine-Slider-track").bounding_box()
    page.locator(f"[data-control={name}] [role=slider]").hover()
    page.mouse.down()
    page.mouse.move(track["x"] + share * track["width"], track["y"], steps=8)
    page.mouse.up()


def settled(page):
    page.wait_for_timeout(300)
    page.wait_for_selector(SETTLED)
    page.wait_for_timeout(300)


def test_each_slider_changes_the_table_and_the_network_and_the_link_restores_them(site, visit):
    with visit(
        f"{site}/cascade?trigger=ES", permissions=["clipboard-read", "clipboard-write"]
    ) as page:
        for name, share in (("lambda", 0.3), ("rho", 0.05), ("delta", 0.02), ("theta", 0.02)):
            press(page, "Credit and funding, with risk transfers")
            settled(page)
            before = page.evaluate(NODES), page.evaluate(ROWS)
            drag(page, name, share)
            for script, was in zip((NODES, ROWS), before, strict=True):
                page.wait_for_function(f"was => {script} !== was", arg=was)
            settled(page)
        press(page, "Copy link")
        link = page.evaluate("navigator.clipboard.readText()")
        assert link == page.url
        with visit(link) as other:
            expect(other.locator(".lead")).to_have_text(page.inner_text(".lead"))
            settled(other)
            assert (other.evaluate(NODES), other.evaluate(ROWS)) == (
                page.evaluate(NODES),
                page.evaluate(ROWS),
            )


def test_a_node_is_explained_and_becomes_the_trigger(site, visit):
    with visit(f"{site}/cascade?trigger=IT") as page:
        settled(page)
        page.locator(".network").click(
            position=page.evaluate(f"{CY}.getElementById('nDE').renderedPosition()")
        )
        expect(page.locator("[data-panel=explain]")).to_contain_text("It fails in round 2")
        press(page, "Step back")
        expect(page.locator(".step")).to_have_text("Round 2 of 3")
        press(page, "Make it the trigger")
        expect(page.locator(".lead")).to_contain_text("Germany's failure")
        for button, name in (
            ("Save image", "knockon-spread.png"),
            ("Excel", "knockon-hazard.xlsx"),
        ):
            with page.expect_download() as download:
                press(page, button)
            assert download.value.suggested_filename == name


def test_the_module_map_plays_and_no_labels_overlap(site, visit):
    with visit(f"{site}/modules?data=boe-1985-2009&period=1989Q3") as page:
        settled(page)
        boxes = page.evaluate(
            f"{CY}.nodes('[?label]').map(n => [n.data('label'), "
            f"n.renderedBoundingBox({{includeNodes: false, includeOverlays: false}})])"
        )
        assert len(boxes) == 17
        assert page.evaluate(f"12 * {CY}.zoom()") >= 10
        for (a, one), (b, two) in combinations(boxes, 2):
            assert min(one["x2"], two["x2"]) < max(one["x1"], two["x1"]) or min(
                one["y2"], two["y2"]
            ) < max(one["y1"], two["y1"]), (a, b)
        press(page, "Play")
        expect(page.locator(".lead")).to_contain_text("In 2009Q3")
        drag(page, "period", 0)
        expect(page.locator(".lead")).to_contain_text("In 1985Q1")


def test_a_semicolon_file_goes_from_upload_to_a_cascade_and_outlasts_a_restart(
    browser, visit, home, tmp_path
):
    (tmp_path / "Kredite.csv").write_text(
        "Interbank claims\n\nCreditor;Debtor;Amount\nGermany;Italy;1.234,5\nItaly;France;20\n",
        encoding="cp1252",
    )
    (tmp_path / "capital.csv").write_text("Country;Equity\nDE;100\nIT;500\nFR;30\n")
    with dashboard(home) as address, visit(f"{address}/data?tab=import") as page:
        with page.expect_file_chooser() as chooser:
            press(page, "Choose files")
        chooser.value.set_files([tmp_path / "Kredite.csv", tmp_path / "capital.csv"])
        expect(page.locator(".lead")).to_contain_text(
            re.compile("Germany is owed .*1,23[45].* by Italy")
        )
        page.locator('[data-panel="store"]').get_by_label("Name", exact=True).fill("mine")
        press(page, "Yes, store it")
        page.get_by_role("link", name="Run a cascade").click()
        expect(page.locator(".lead")).to_contain_text("Italy's failure brings down 1 more")
    with dashboard(home) as address, visit(f"{address}/cascade?data=mine") as page:
        expect(page.locator(".lead")).to_contain_text("Italy's failure brings down 1 more")


def test_it_works_under_a_prefix(browser, visit, home):
    with (
        dashboard(home, prefix="/risk/", token="open-sesame") as address,
        visit(f"{address}/risk/?token=open-sesame") as page,
    ):
        page.get_by_role("navigation").get_by_role("link", name="Cascade").click()
        press(page, "Credit and funding")
        expect(page).to_have_url(re.compile(r"/risk/cascade\?.*rho=0.35"))
        with page.expect_download() as download:
            press(page, "CSV")
        assert "induced_failures" in download.value.path().read_text()


@pytest.mark.parametrize("path", ["/", "/cascade", "/network"])
def test_text_stays_text_in_the_page_and_in_the_offline_briefing(
    site, visit, browser, tmp_path, path
):
    with visit(f"{site}{path}?data=pair") as page:
        expect(page.locator(".main")).to_contain_text(SCRIPT)
        with page.expect_download() as download:
            press(page, "Download briefing")
        download.value.save_as(tmp_path / "briefing.html")
        assert page.evaluate("window.ran") is None
    with browser.new_context(offline=True) as context:
        page, requests = context.new_page(), []
        page.on("request", requests.append)
        page.goto((tmp_path / "briefing.html").as_uri())
        assert SCRIPT in page.inner_text("body") and FORMULA in page.inner_text("body")
        assert (page.evaluate("window.ran"), len(requests)) == (None, 1)
        assert page.pdf().startswith(b"%PDF")


def test_the_scenario_follows_the_reader_and_a_pasted_comma_is_a_decimal_mark(site, visit):
    with visit(f"{site}/cascade?trigger=ES&tab=impairment") as page:
        page.locator("[data-control=rho] .typed input").select_text()
        page.keyboard.insert_text("0,35")
        page.keyboard.press("Enter")
        expect(page).to_have_url(re.compile("rho=0.35"))
        for name in ("Network", "Policy", "Cascade"):
            page.get_by_role("navigation").get_by_role("link", name=name).click()
            expect(page.locator("nav .here")).to_have_text(name)
            if name != "Network":
                expect(page).to_have_url(re.compile("(?=.*trigger=ES).*rho=0.35"))
        assert "tab=impairment" in page.url


def test_one_click_settles_a_question_about_her_file(browser, visit, home):
    file = Path(__file__).parents[1] / "cases/cells/ref-error.xlsx"
    with dashboard(home) as address, visit(f"{address}/data?tab=import") as page:
        with page.expect_file_chooser() as chooser:
            press(page, "Choose files")
        chooser.value.set_files(file)
        expect(page.locator(".cells .is-doubt")).to_have_text("#REF!")
        expect(page.locator(".context .badge")).to_be_hidden()
        press(page, "Go on without broken cells")
        expect(page.locator(".lead")).to_contain_text("Alpha is owed 100 by Beta")
        expect(page.locator(".cells td.is-lender").first).to_have_text("Alpha")
        press(page, "Yes, store it")
        expect(page.get_by_role("link", name="Run a cascade")).to_be_visible()
    assert netcore.load("ref-error").exposures["amount"].sum() == 130
