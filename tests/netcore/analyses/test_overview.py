"""The worked case has claims of 28: A owes 14, B 6 and C 8."""

import numpy as np
import pytest

from netcore.analyses.briefing.report import BRIEFING, texts_in
from netcore.analyses.changes.comparison import CHANGES
from netcore.analyses.overview.findings import NO_CAPITAL, OVERVIEW
from netcore.briefing.outline import blocks_of
from tests.netcore.analyses.worked import LINKS, ask, banks, quarters


def findings(dataset=None, **values):
    return {p.title: p for p in ask(OVERVIEW, dataset, **values).pictures.values()}


def bars(picture):
    return dict(picture.rows.to_numpy().tolist())


def test_each_finding_draws_its_own_figures():
    found = findings(trigger=("A",))
    assert bars(found["The chosen scenario"]) == {"B": 100, "D": 100, "C": 80}
    assert list(bars(found["Most systemic"]).items()) == [("C", 3), ("A", 2), ("B", 1)]
    assert list(bars(found["Most vulnerable"]).items()) == [("D", 3), ("B", 2), ("A", 1)]
    tipping = bars(found["Nearest tipping point"])
    assert tipping == pytest.approx({"A": 60, "C": 62.5, "B": 500 / 6})
    assert bars(found["What would stop it"]) == pytest.approx({"B": 4, "A": 3, "D": 1})
    assert found["Largest borrowers"].says == "A owes most: 50% of all claims."
    assert ask(OVERVIEW).sentence.startswith("C's failure brings down 3 more banks")


def test_where_nothing_spreads_the_bars_show_losses():
    found = findings(banks(capital=dict.fromkeys("ABCD", 20)))
    assert bars(found["Most systemic"]) == pytest.approx({"A": 17.5, "C": 10, "B": 7.5})
    assert bars(found["Most vulnerable"])["B"] == pytest.approx(50 / 3)


def test_without_capital_only_the_claims_speak():
    answer = ask(OVERVIEW, banks(capital=dict.fromkeys("ABCD", np.nan)))
    assert list(answer.tables) == ["Leakiest module", "Largest borrowers"]
    assert answer.caveats[0] == NO_CAPITAL and answer.sentence.startswith("4 banks hold 4 claims")


def test_a_later_period_leads_with_what_changed_and_the_first_does_not():
    dataset = quarters(q2023=banks(LINKS[:1]), q2024=banks(), q2025=banks(LINKS[1:]))
    answer = ask(OVERVIEW, dataset)
    assert answer.sentence == ask(CHANGES, dataset).sentence
    assert answer.sentence.startswith("Since 2024, the capital add-on has fallen from 8 to 4")
    assert ask(OVERVIEW, dataset, period="2023").sentence.startswith("A's failure brings down")


def test_where_nothing_has_changed_the_lead_goes_on_to_how_things_stand():
    sentence = ask(OVERVIEW, quarters(q2024=banks(), q2025=banks())).sentence
    assert sentence == f"Nothing that matters has changed since 2024. {ask(OVERVIEW).sentence}"


def test_the_briefing_has_the_split_its_charts_and_the_period_compared_with():
    dataset = quarters(q2023=banks(), q2024=banks(), q2025=banks(LINKS[1:]))
    answer = ask(OVERVIEW, dataset, since="2023")
    document = ask(BRIEFING, dataset, since="2023").detail.document(["x"], ".html")
    blocks = {block.title: block for block in blocks_of(document) if hasattr(block, "title")}
    assert blocks["What changed, and why"].headings[1:3] == ("2023", "2025")
    assert "--since 2023" in dict(document.record)["To reproduce"]
    trends = blocks["The main measures, 2023 to 2025"].shape
    assert trends.charts[0].series == {"Capital add-on": pytest.approx((8, 8, 4))}
    tipping = answer.tables["changes"].in_full().set_index("measure")
    assert tipping.loc["Nearest tipping point (%)", "after"] == pytest.approx(62.5)


def test_the_record_repeats_the_settings_as_flags():
    answer = ask(BRIEFING, risk_transfers=False, rho=0.35, trigger=("a",))
    page = " ".join(texts_in(answer.detail.document(["x"], ".html")))
    assert "--rho 0.35" in page and "--no-risk-transfers" in page and "--trigger A" in page
    assert "--layer" not in page and "--assume-capital" not in page
    assert "funding shortfall ρ = 0.35, fire-sale loss δ = 1" in page


def drawn(dataset=None, **values):
    system = ask(OVERVIEW, dataset, **values).detail.system
    ids = system.picture.rows.index

    def arrows(links):
        return {ids[s] + ids[t] for s, t in zip(links.sources, links.targets, strict=True)}

    return system, system.picture.rows["role"].to_dict(), arrows(system.blows), arrows(system.later)


def test_the_picture_says_who_spreads_failure_and_who_falls():
    _, roles, at_once, later = drawn()
    assert roles == {"A": "both", "B": "both", "C": "spreads", "D": "falls"}
    assert (at_once, later) == ({"CA", "AB", "BD"}, set())


def test_one_that_falls_only_to_two_failures_has_a_dashed_arrow():
    links = [("B", "A", 10), ("C", "A", 3), ("C", "B", 3), ("D", "A", 50)]
    _, roles, at_once, later = drawn(banks(links, {"A": 5, "B": 5, "C": 5, "D": np.nan}))
    assert (at_once, later) == ({"AB"}, {"AC"})
    assert roles["D"] == "unknown"  # and not safe


def test_a_large_picture_keeps_those_named_and_owns_up_to_the_rest():
    lenders = [f"L{number}" for number in range(40)]
    links = [(lender, "Hub", 10 + place) for place, lender in enumerate(lenders)]
    system, roles, *_ = drawn(banks(links, dict.fromkeys(["Hub", *lenders], 5)))
    assert len(roles) == 26 and {"Hub", "L0", "L39"} <= set(roles)
    assert "26 of 41 banks. Of the rest, 15 would fall or bring" in system.picture.note


def test_among_equals_no_bank_is_singled_out():
    pair = banks([("A", "B", 1), ("B", "A", 1)], {"A": 5, "B": 5})
    assert findings(pair)["Largest borrowers"].says == "All owe the same: 50% of all claims each."
    assert "Each costs the others the same: 10% of all capital" in ask(OVERVIEW, pair).sentence
