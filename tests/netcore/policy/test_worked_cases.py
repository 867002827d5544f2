"""The policy calculations, on cases worked on paper."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from netcore import Dataset, KnockonError, Network, Remedy, Shock, margins, what_if
from netcore.policy.margins import failure_map, joint_tipping, staircase
from netcore.policy.pairs import worst_pairs
from netcore.policy.uncertainty import Doubt, uncertainty

NAN = np.nan
# B has lent 10 to A, C 4 to A, D 6 to B, and A 8 to C.
CLAIMS = [[0, 0, 8, 0], [10, 0, 0, 0], [4, 0, 0, 0], [0, 6, 0, 0]]
FOUR = Network.from_matrix(CLAIMS, "ABCD", capital=[5, 6, 5, 5])


def loan(amount, capital, estimated=False):
    """A has lent to B, whose own capital is 6."""
    exposures = {"lender": ["A"], "borrower": ["B"], "amount": [amount], "estimated": [estimated]}
    nodes = {"id": ["A", "B"], "capital": [capital, 6]}
    return Dataset(pd.DataFrame(exposures), pd.DataFrame(nodes)).network()


def test_margins_of_the_credit_shock():
    table = margins(FOUR)
    np.testing.assert_allclose(table["tipping_lambda"], [6 / 10, 5 / 6, 5 / 8, NAN])
    assert table["first_to_fail"].tolist() == ["B", "D", "A", ""]
    assert table["capital_add_on"].tolist() == [3, 4, 0, 1]
    np.testing.assert_allclose(table["add_on_pct"], [60, 400 / 6, 0, 20])
    assert table["worst_trigger"].tolist() == ["C", "A", "A", "B"]


def test_funding_losses_bring_the_tipping_point_nearer():
    # With δρ = 0.5, A's failure costs C 4λ + 4, B's costs A 5, and C's costs A 8λ + 2.
    table = margins(FOUR, Shock(lgd=0.5, funding_shortfall=0.25, fire_sale=2))
    np.testing.assert_allclose(table["tipping_lambda"], [1 / 4, 5 / 6, 3 / 8, NAN])
    assert table["first_to_fail"].tolist() == ["C", "D", "A", ""]
    assert table["capital_add_on"].tolist() == [1, 0, 1, 0]


def test_who_fails_of_funding_alone_comes_first():
    # A, with no capital, fails at any λ above 0; C fails even at 0.
    network = Network.from_matrix([[0, 1, 0], [0, 0, 9], [0, 0, 0]], "ABC", capital=[0, 1, 1])
    row = margins(network, Shock(funding_shortfall=1)).loc["B"]
    assert (row["tipping_lambda"], row["first_to_fail"]) == (0, "C")


@pytest.mark.parametrize(
    ("capital", "tipping", "add_on", "share"),
    [(10, NAN, 0, 0), (0.5, 0.05, 9.5, 1900), (0, 0, 10, NAN), (-2, NAN, 12, NAN), (NAN,) * 4],
)
def test_margins_at_a_tie_and_with_odd_capital(capital, tipping, add_on, share):
    table = margins(loan(10, capital))
    found = [table.loc["B", "tipping_lambda"], *table.loc["A", ["capital_add_on", "add_on_pct"]]]
    np.testing.assert_allclose(found, [tipping, add_on, share])
    assert table.loc["B", "worst_trigger"] == ""


def test_margins_of_a_network_that_needs_several_blocks():
    claims = np.zeros((1100, 1100))
    claims[0, [1, 1090]] = 3, 5
    table = margins(Network.from_matrix(claims, capital=np.full(1100, 2.0)))
    assert table.loc["0", ["capital_add_on", "worst_trigger"]].tolist() == [3, "1090"]
    assert table.loc["1090", "tipping_lambda"] == 0.4


def test_protection_moves_the_loss_from_buyer_to_seller():
    exposures = FOUR.links()
    transfers = pd.DataFrame({"buyer": ["B"], "seller": ["C"], "reference": ["A"], "amount": [5]})
    network = Dataset(exposures, FOUR.nodes.reset_index(), transfers).network()
    # B is left with 5, and C has 4 + 0.8 × 5.
    table = margins(network, Shock(unprovisioned=0.8))
    assert table.loc["A", ["tipping_lambda", "first_to_fail"]].tolist() == [5 / 8, "C"]
    assert table["capital_add_on"].tolist() == [3, 0, 3, 1]


def test_a_perfect_hedge_spares_a_lender_with_no_capital():
    exposures = pd.DataFrame({"lender": ["A"], "borrower": ["B"], "amount": [0.1 + 0.2]})
    nodes = pd.DataFrame({"id": list("ABC"), "capital": [0, 1, 1]})
    transfers = pd.DataFrame({"buyer": ["A"], "seller": ["C"], "reference": ["B"], "amount": [0.3]})
    table = margins(Dataset(exposures, nodes, transfers).network())
    assert np.isnan(table.loc["B", "tipping_lambda"])


def test_triggers_that_fail_together():
    # A loses 8λ on C, and 0.1 × (10 + 4) of funding.
    assert joint_tipping(FOUR, Shock(funding_shortfall=0.1), ("B", "C"))[:2] == (
        pytest.approx(0.45),
        "A",
    )
    tipping, victim, _ = joint_tipping(FOUR, Shock(), ("D",))
    assert np.isnan(tipping)
    assert victim == ""


def test_the_staircase():
    # C's failure takes A above 5/8, and with it B (above 0.6); D follows above 5/6.
    assert staircase(FOUR, Shock(), ("C",)).to_dict() == {0: 0, 0.625: 2, 0.834: 3}
    assert staircase(FOUR, Shock(), ("A",)).to_dict() == {0: 0, 0.6: 1, 0.834: 2}
    assert staircase(FOUR, Shock(), ("D",)).to_dict() == {0: 0}
    assert staircase(loan(10, 9.999999), Shock(), ("B",)).tolist() == [0, 1]


def test_the_map():
    counts = failure_map(FOUR, Shock(fire_sale=2), ("A",))
    assert counts.index.tolist() == counts.columns.tolist() == [step / 20 for step in range(21)]
    assert counts.loc[0, [0.6, 0.65, 0.85]].tolist() == [0, 1, 2]
    # At λ = 0, C loses 2ρ × 8 of funding, against capital of 5.
    assert counts.loc[[0.3, 0.35], 0].tolist() == [0, 1]
    assert failure_map(FOUR, Shock(), None).loc[0, 1] == 2 + 1 + 3


def test_every_pair():
    table = worst_pairs(FOUR, Shock())
    assert (table["a"] + table["b"]).tolist() == ["AC", "BC", "CD", "AB", "AD", "BD"]
    np.testing.assert_allclose(table["failed_capital_pct"] * 0.21, [21, 21, 21, 16, 16, 11])
    assert table["induced_failures"].tolist() == [2, 2, 2, 1, 1, 0]
    assert not table["only_together"].any()


def test_a_pair_needs_two_nodes():
    assert len(worst_pairs(loan(1, 1), Shock())) == 1
    with pytest.raises(KnockonError, match="needs two nodes"):
        worst_pairs(Network.from_matrix([[0]], capital=[1]), Shock())


def test_a_large_network_pairs_its_150_costliest_triggers():
    claims = np.zeros((152, 152))
    claims[0, 1:] = np.arange(1, 152)
    table = worst_pairs(Network.from_matrix(claims, capital=np.full(152, 1000.0)), Shock())
    assert {*table["a"], *table["b"]} == {str(node) for node in range(2, 152)}


def test_capital_is_added_before_the_cap():
    remedy = Remedy(strengthen=("B", "b"), add_ons=True, cap=50, guarantee=("D",))
    after = what_if(FOUR, remedy)
    assert after.network.capital.tolist() == [5 + 3, 6 + 3 + 4, 5, 5 + 1]
    assert after.network.links()["amount"].tolist() == [4, 6.5, 2.5, 3]
    assert after.provenance.assumptions == (
        "50% more capital for B",
        "the capital add-ons",
        "claims capped at 50% of capital",
        "a guarantee for D",
    )


@pytest.mark.parametrize(("capital", "claim"), [(NAN, 10), (-1, 0), (0.5, 0.25)])
def test_a_cap_with_odd_capital(capital, claim):
    assert what_if(loan(10, capital), Remedy(cap=50)).network.claims.sum() == claim


@pytest.mark.parametrize(("extra", "path"), [(149, [["A"]]), (150, [])])
def test_new_capital_that_equals_the_loss_is_enough(extra, path):
    remedy = Remedy(strengthen=("A",), extra_capital=extra)
    assert what_if(loan(10, 4), remedy, triggers="B").path() == path


def test_a_long_list_of_names_is_cut():
    network = Network.from_matrix(np.zeros((8, 8)), "ABCDEFGH")
    (measure,) = Remedy(guarantee=tuple("ABCDEFGH")).measures(network)
    assert "E" in measure
    assert "F" not in measure


@pytest.mark.parametrize(
    ("settings", "name", "default", "low", "high", "step"),
    [
        (Remedy, "extra_capital", 50, 0, 500, 5),
        (Remedy, "cap", None, 0, 1000, 5),
        (Doubt, "error", 50, 0, 200, 5),
        (Doubt, "lambda_range", 0.2, 0, 1, 0.01),
        (Doubt, "draws", 200, 1, 5000, 50),
    ],
)
def test_the_released_defaults_and_ranges(settings, name, default, low, high, step):
    assert getattr(settings(), name) == default
    assert settings.parameters[name].step == step
    for allowed in (low, high):
        assert getattr(settings(**{name: allowed}), name) == allowed
    for refused in (low - 1, high + 1):
        with pytest.raises(KnockonError, match=name):
            settings(**{name: refused})
    # At its lowest, each setting still gives a result. A tie on the loan survives.
    network = loan(10, 10, estimated=True)
    if settings is Remedy:
        result = what_if(network, Remedy(strengthen=("A",), **{name: low}))
        assert not result.summary["induced_failures"].any()
    else:
        doubt = Doubt(**{"error": 0, "draws": 1, name: low})
        assert not uncertainty(network, Shock(), doubt)["fails_pct"].any()


@pytest.mark.parametrize(("lgd", "capital", "chance"), [(0.5, 6, 25), (0.9, 9, 33), (0.1, 1, 67)])
def test_lambda_is_drawn_evenly_within_its_range_and_within_0_to_1(lgd, capital, chance):
    table = uncertainty(loan(10, capital), Shock(lgd), Doubt(draws=150), ("B",))
    fails = table.loc["A", "fails_pct"]
    assert fails == pytest.approx(chance, abs=8)
    assert table["spreads_pct"].tolist() == pytest.approx([0, fails])
    assert table["fails_in_scenario_pct"].tolist() == pytest.approx([fails, 100])
    median = int(chance > 50)
    assert table.filter(like="induced").loc["B"].to_dict() == {
        "induced_failures_p5": 0,
        "induced_failures_p50": median,
        "induced_failures_p95": 1,
    }
    ends = table.loc["B", ["failed_capital_p5_pct", "failed_capital_p95_pct"]]
    assert ends.tolist() == pytest.approx([600 / (6 + capital), 100])


@pytest.mark.parametrize("capital", [4, 10])
def test_an_estimated_claim_is_lognormal_with_the_same_mean(capital):
    # A standard deviation of 200% is a log variance of ln(1 + 2²).
    claim = stats.lognorm(np.log(5) ** 0.5, scale=10 / 5**0.5)
    assert (claim.mean(), claim.std()) == pytest.approx((10, 20))
    doubt = Doubt(error=200, lambda_range=0, draws=200)
    table = uncertainty(loan(10, capital, estimated=True), Shock(), doubt)
    assert table.loc["A", "fails_pct"] == pytest.approx(100 * claim.sf(capital), abs=6)


@pytest.mark.parametrize(("estimated", "redraw"), [(True, "none"), (False, "estimated")])
def test_other_claims_are_not_redrawn(estimated, redraw):
    doubt = Doubt(redraw=redraw, lambda_range=0, draws=10)
    table = uncertainty(loan(10, 9.9, estimated), Shock(), doubt)
    assert table["fails_pct"].tolist() == [100, 0]
    assert "fails_in_scenario_pct" not in table


def test_a_very_large_matrix_is_not_redrawn():
    network = Network.from_matrix(np.zeros((2001, 2001)))
    with pytest.raises(KnockonError, match="up to 2,000 nodes"):
        uncertainty(network, Shock(), Doubt(redraw="matrix", draws=1))
