import re

from playwright.sync_api import expect


def test_a_table_and_the_search_box_lead_to_a_bank_with_the_scenario(site, visit):
    def arrives(page, bank, name):
        expect(page).to_have_url(re.compile(rf"/bank\?(?=.*bank={bank})(?=.*rho=0.35)"))
        expect(page.locator("html[data-busy=false] .lead")).to_contain_text(name)

    with visit(f"{site}/cascade?tab=rankings&rho=0.35") as page:
        page.evaluate("window.loadedOnce = true")
        page.locator(".grid a:text-is('United Kingdom')").click()
        arrives(page, "GB", "United Kingdom")
        page.keyboard.press("/")
        page.keyboard.type("SWÉDEN\n")
        arrives(page, "SE", "Sweden")
        page.go_back()
        arrives(page, "GB", "United Kingdom")
        assert page.evaluate("window.loadedOnce")
