"""What a page keeps, and what it changes, when the server draws it again."""

import threading

import pytest
from playwright.sync_api import expect
from werkzeug.serving import make_server as make_http_server

from components.page import PAGES
from tests.browser import newcomer
from tests.browser.test_journeys import CY, drag, settled


def type_in(page, name, value):
    page.locator(f"[data-control={name}] .typed input").fill(value)
    page.keyboard.press("Enter")


@pytest.fixture
def site_with_a_new_page(browser, make_server):
    server = make_http_server("127.0.0.1", 0, make_server(), threaded=True)
    replaced = PAGES[newcomer.PAGE.path]
    newcomer.PAGE.register()
    threading.Thread(target=server.serve_forever, daemon=True).start()
    yield f"http://127.0.0.1:{server.port}"
    server.shutdown()
    replaced.register()


def test_any_dash_component_is_drawn_and_follows_a_control(site_with_a_new_page, visit):
    with visit(site_with_a_new_page + newcomer.PAGE.path) as page:
        expect(page.locator("strong")).to_have_text("Bold 2")
        expect(page.locator("[data-panel=bars] .xtick").first).to_have_text("<b>A</b>")
        page.get_by_text("Two", exact=True).click()
        type_in(page, "size", "7")
        for name in ("Plain", "Bold", "Badge", "Inside", "Two"):
            expect(page.get_by_text(f"{name} 7").last).to_be_visible()
        page.wait_for_function(
            "() => document.querySelector('.own .js-plotly-plot')?.data?.[0].y[1] === 7"
        )


def test_sorting_zoom_and_drags_outlast_a_slider_and_a_failed_request(site, visit):
    picture = f"[{CY}.zoom(), {CY}.getElementById('nDE').position()]"
    with visit(f"{site}/cascade?trigger=IT") as page:
        heading = page.locator(".ag-header-cell[col-id=c0]")
        heading.locator(".ag-header-cell-text").click()
        page.locator(".network").scroll_into_view_if_needed()
        settled(page)
        node = page.evaluate(f"{CY}.getElementById('nDE').renderedPosition()")
        page.locator(".network").hover(position=node)
        page.mouse.down()
        page.locator(".network").hover(position={"x": node["x"] + 30, "y": node["y"] + 20})
        page.mouse.up()
        page.evaluate(f"void {CY}.zoom(0.7)")
        settled(page)
        before = page.evaluate(picture)

        page.route("**/view?", lambda route: route.fulfill(body="not a page"), times=1)
        type_in(page, "rho", "0.01")
        expect(page.locator("#cards")).to_contain_text("the old result")
        drag(page, "lambda", 0.95)
        page.wait_for_url(lambda url: "rho=0.01" in url and "lambda=0.9" in url)
        settled(page)
        expect(page.locator("#cards")).to_be_empty()
        expect(heading).to_have_attribute("aria-sort", "ascending")
        assert page.evaluate(picture) == before
