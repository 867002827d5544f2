"""The worked case has claims of 28: A owes 14, B 6 and C 8."""

import numpy as np
import pytest

from netcore.analyses.overview.findings import NO_CAPITAL, OVERVIEW
from netcore.briefing.files import as_html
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


@pytest.mark.parametrize(
    ("links", "sentence"),
    [
        (
            [*LINKS, ("A", "D", 12)],
            "all claims have grown by 42.9%, and the share owed by D has risen by 30.0 points.",
        ),
        (
            LINKS[1:],
            "all claims have shrunk by 35.7%, and the share owed by A has fallen by 27.8 points. "
            "The number of lenders went from 4 to 3.",
        ),
    ],
)
def test_what_has_changed_since_the_period_before(links, sentence):
    found = findings(quarters(q2023=banks(LINKS[:1]), q2024=banks(), q2025=banks(links)))
    assert found["What has changed"].says == f"Since 2024, {sentence}"
    assert "Largest borrowers" not in found


def test_the_record_repeats_the_settings_as_flags():
    page = as_html(ask(OVERVIEW, risk_transfers=False, rho=0.35, trigger=("a",)), ["x"]).decode()
    assert "--rho 0.35" in page and "--no-risk-transfers" in page and "--trigger A" in page
    assert "--layer" not in page and "--assume-capital" not in page
    assert "funding shortfall ρ = 0.35, fire-sale loss δ = 1" in page
