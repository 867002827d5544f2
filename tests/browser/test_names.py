"""A reader can name every failed bank from the picture alone."""

from itertools import combinations

from playwright.sync_api import expect

from netcore.analyses.cascade.scenario import SCENARIO
from netcore.analyses.question import Question
from tests.browser.test_journeys import settled
from tests.browser.test_scenario import QUARTERS

# What Cytoscape has drawn, in pixels of the screen.
DRAWN = """() => {
  const box = document.querySelector('.network'), cy = knockon.cytoscapeIn(box);
  const at = box.getBoundingClientRect();
  const only = {includeNodes: false, includeOverlays: false, includeUnderlays: false};
  const shown = cy.nodes('[banks]').filter((node) => node.numericStyle('text-opacity'));
  return shown.map((node) => {
    const {x1, x2, y1, y2} = node.renderedBoundingBox(only), {x, y} = node.renderedPosition();
    return {id: node.data('key'), text: node.style('label'), colour: node.style('color'),
      size: node.numericStyle('font-size') * cy.zoom(), x: at.left + x, y: at.top + y,
      x1, x2, y1, y2, inside: x1 > -4 && y1 > -4 && x2 < at.width + 4 && y2 < at.height + 4
        && at.top + y2 < innerHeight};
  });
}"""
LABELLED = """(count) => {
  const box = document.querySelector('.network'), cy = box && knockon.cytoscapeIn(box);
  return cy?.nodes('[banks]').filter((node) => node.scratch('_label')).length === count;
}"""
NEXT_FRAME = "new Promise((done) => requestAnimationFrame(() => setTimeout(done)))"
MARGINS = 8  # that Cytoscape adds to two labels' boxes, for their outlines and for safety


def overlap(a, b):
    across = min(a["x2"], b["x2"]) - max(a["x1"], b["x1"])
    down = min(a["y2"], b["y2"]) - max(a["y1"], b["y1"])
    return min(across, down) > MARGINS


def test_every_failed_bank_is_named_in_both_themes(site, visit, knockon, site_home, monkeypatch):
    monkeypatch.setenv("KNOCKON_HOME", str(site_home))
    knockon("import", QUARTERS / "to-2026Q2.xlsx", "--name", "long-names")
    values = {"data": "long-names", "fails_below": 8.0, "rho": 0.5, "delta": 0.5}
    question = Question(values)
    failed = question.answer(SCENARIO).detail.outcome()["failed_round"].dropna().index
    assert len(failed) == 24
    query = "&".join(f"{name}={value}" for name, value in values.items())
    with visit(f"{site}/cascade?{query}") as page:
        for ink in ("light", "dark"):
            assert page.evaluate("document.documentElement.dataset.theme") == ink
            page.wait_for_function(LABELLED, arg=25)
            page.evaluate(NEXT_FRAME)
            drawn = {label["id"]: label for label in page.evaluate(DRAWN)}
            for node in failed:
                label = drawn[node]
                assert (
                    label["text"].replace("-\n", "-").split() == question.short_names[node].split()
                )
                assert label["size"] > 11.9 and label["inside"]
                assert (int(label["colour"][4:].split(",")[0]) > 128) == (ink == "dark")
            assert not [(a, b) for a, b in combinations(drawn.values(), 2) if overlap(a, b)]
            page.evaluate("knockon.switchTheme()")
            page.wait_for_function(
                "knockon.cytoscapeIn(document.querySelector('.network')).nodes('[banks]')[0]"
                ".style('color') !== " + repr(label["colour"])
            )
        # Where there is no room, a name gives way, and does not cover another.
        page.evaluate("void knockon.cytoscapeIn(document.querySelector('.network')).zoom(0.5)")
        page.evaluate(NEXT_FRAME)
        crowded = page.evaluate(DRAWN)
        assert 5 < len(crowded) < 25
        assert not [(a, b) for a, b in combinations(crowded, 2) if overlap(a, b)]
        node = crowded[0]["id"]
        page.mouse.move(crowded[0]["x"], crowded[0]["y"])
        page.locator(".node-card").get_by_role("link", name=node).click()
        page.wait_for_url("**/bank?*")
        settled(page)
        expect(page.locator(".lead")).to_contain_text(node)
