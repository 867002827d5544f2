"""What a reader sees while she waits: for the scripts, for a job, and for the server."""

import threading
from types import SimpleNamespace

import pandas as pd
import pytest
from playwright.sync_api import expect
from werkzeug.serving import make_server as make_http_server

from benchmarks.processes import SETTLED
from components import controls, grids, panels
from components.page import PAGES, Page, showing
from netcore.analyses.answer import Answer, Column, Table
from netcore.analyses.question import Analysis
from netcore.parameters import Number
from server import jobs
from tests.browser.test_journeys import press
from tests.browser.test_patching import type_in

SIZE = Number("size", "Size", 2, low=0, high=10, step=1)


@pytest.fixture
def site(browser, make_server, monkeypatch):
    """Its /network has an answer for the sizes in `ready`, and a job that never ends for others."""
    site = SimpleNamespace(ready={2}, stopped="", readers=[])

    def work(question):
        size = question[SIZE]
        if size not in site.ready:
            raise jobs.Unfinished("job", 0.25, f"Sizing {size:g}", site.stopped)
        table = Table("Sizes", pd.DataFrame({"size": [size]}), {"size": Column("Size")})
        provenance = question.network.provenance
        return Answer(f"The size is {size:g}.", provenance, None, tables={"sizes": table})

    def draw(view, answer):
        return [panels.panel(f"Size {view[SIZE]:g}", tools=grids.download_buttons("sizes"))]

    replying_to = jobs.replying_to
    monkeypatch.setattr(jobs, "replying_to", lambda r: site.readers.append(r) or replying_to(r))
    monkeypatch.setattr(jobs, "cancel", lambda key: setattr(site, "stopped", "Cancelled."))
    monkeypatch.setattr(jobs, "forget", lambda key: setattr(site, "stopped", ""))
    server = make_http_server("127.0.0.1", 0, make_server(), threaded=True)
    replaced = PAGES["/network"]
    tabs = {"only": showing("Only", Analysis("sizes", work, (SIZE,)), draw)}
    side = lambda view: [controls.slider(view, SIZE)]  # noqa: E731
    Page("/network", "Network", "How large?", tabs, controls=side).register()
    threading.Thread(target=server.serve_forever, daemon=True).start()
    site.address = f"http://127.0.0.1:{server.port}/network"
    yield site
    server.shutdown()
    replaced.register()


def label_of_sentence(page):
    return page.evaluate("getComputedStyle(document.querySelector('.lead'), '::before').content")


def test_a_reader_is_never_left_with_a_blank_page_or_an_unmarked_old_result(site, browser):
    with browser.new_context(color_scheme="dark") as context:
        page = context.new_page()
        lead, cards = page.locator(".lead"), page.locator("#cards")

        # With no script and no style sheet fetched, the frame is there, in her theme.
        page.route(lambda url: url != site.address, lambda route: route.abort())
        page.goto(site.address)
        expect(page.locator("#opening h1")).to_have_text("How large?")
        expect(page.locator(".pulse")).to_be_visible()
        expect(page.locator("body")).to_have_css("background-color", "rgb(16, 21, 29)")
        page.unroute_all()
        page.reload()
        page.wait_for_selector(SETTLED)
        expect(page.locator("#opening")).to_have_count(0)

        # A job keeps the old result in view, which cannot be saved, and stays old once cancelled.
        type_in(page, "size", "7")
        expect(cards).to_contain_text("Sizing 7")
        expect(lead).to_have_text("The size is 2.")
        expect(page.locator(".panel h2")).to_have_text("Size 2")
        press(page, "CSV")
        expect(page.locator("#toast")).to_contain_text("old result")
        press(page, "Cancel")
        expect(cards).to_contain_text("Cancelled.")
        press(page, "Light or dark")
        assert label_of_sentence(page) == '"Old result"'
        site.ready.add(7)
        press(page, "Run again")
        expect(lead).to_have_text("The size is 7.")
        assert label_of_sentence(page) == "none"
        assert len(set(site.readers)) == 1 and site.readers[0]

        # A download shows its job's progress, and then gives the file.
        site.ready.clear()
        with page.expect_download() as download:
            press(page, "CSV")
            expect(cards).to_contain_text("Sizing 7")
            site.ready |= {4, 7}
        assert download.value.path().read_text().splitlines()[1].startswith("7")

        # The server goes away and comes back.
        page.route("**/view?", lambda route: route.abort())
        type_in(page, "size", "4")
        expect(cards).to_contain_text("not answering")
        assert label_of_sentence(page) == '"Old result"'
        page.unroute_all()
        expect(lead).to_have_text("The size is 4.")
        expect(cards).to_be_empty()

        # No result outlives its dataset, and no job its page.
        site.ready.clear()
        page.evaluate("knockon.set({data: 'chile-2010'})")
        expect(page.locator(".panel.job")).to_contain_text("Sizing 4")
        expect(lead).to_have_text("How large?")
        with page.expect_request("**/leave?") as leaving:
            page.get_by_role("link", name="Data", exact=True).click()
        assert leaving.value.post_data_json == {"reader": site.readers[0], "closing": False}
