"""Small cases worked on paper, for what the comparisons with papers and peers do not reach."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from netcore import (
    BalanceSheet,
    Clearing,
    Dataset,
    DebtRank,
    Network,
    Reading,
    Shock,
    cascade,
    loss_split,
    stress,
)
from netcore.contagion import kernel, result, runs, settle
from netcore.contagion.books import books_of
from netcore.contagion.cascade import Cascade
from netcore.contagion.causes import failure_causes, ratio_steps
from netcore.contagion.clearing import ClearingModel
from netcore.contagion.history import cascade_history
from netcore.contagion.hits import Hits
from netcore.contagion.shock import presets
from netcore.contagion.spreads import fit_cost
from netcore.contagion.transfers import _total_without
from netcore.errors import ConvergenceError, InputError, MissingDataError
from netcore.io.cells.grid import sheet_from_text
from netcore.io.spreads import read_spreads

NAN = float("nan")
PLAIN = BalanceSheet(fair_value_loss=0, funding_cost=0)


def chain(capital=(5, 7, 8), **columns):
    """B has lent 10 to A, and C has lent 2 to B."""
    claims = [[0, 0, 0], [10, 0, 0], [0, 2, 0]]
    return Network.from_matrix(claims, "ABC", capital=list(capital), **columns)


def insured(*transfers, ids="ABCD"):
    """The second node has lent 10 to the first, and everybody has ample capital."""
    return Dataset(
        pd.DataFrame([(ids[1], ids[0], 10)], columns=["lender", "borrower", "amount"]),
        pd.DataFrame({"id": list(ids), "capital": 100}),
        pd.DataFrame(transfers, columns=["buyer", "seller", "reference", "amount"]),
    ).network()


def losses(outcome):
    return pytest.approx(outcome.outcome()["loss"].tolist())


SHARE = (0, 1, 0.01)
OFFERED = {
    "lambda": (1, *SHARE),
    "rho": (0, *SHARE),
    "delta": (1, 0, 4, 0.05),
    "theta": (1, *SHARE),
    "hedged": (0, *SHARE),
    "minimum": (7, 0, 30, 0.25),
    "buffer": (0, *SHARE),
    "normal_cap": (14.62, 0, 100, 0.25),
    "funding_cost": (0.0006495, 0, 1, 0.0001),
    "liquid_discount": (0.2, 0, 0.99, 0.01),
    "illiquid_discount": (0.7, 0, 0.99, 0.01),
    "fair_value_loss": (0.2, *SHARE),
    "liquid_share": (0.2, *SHARE),
    "fair_value_share": (0.1, *SHARE),
    "short_term_share": (0.5, *SHARE),
    "assume_ratio": (None, 0.1, 100, 0.5),
    "common_loss": (0, *SHARE),
    "asset_shock": (0, 0, 1, 0.005),
    "capital_to_assets": (6, 0.1, 100, 0.5),
    "trigger_loss": (1, *SHARE),
    "external_recovery": (1, *SHARE),
    "interbank_recovery": (1, *SHARE),
}


def test_defaults_are_the_papers_and_ranges_are_the_released_ones():
    declared = [p for model in (Shock, BalanceSheet, DebtRank, Clearing) for p in model.declared()]
    numbers = [p for p in declared if hasattr(p, "step")]
    assert {p.name: (p.default, p.low, p.high, p.step) for p in numbers} == OFFERED


def test_the_presets_are_the_papers_four_simulations():
    def settings(network):
        shocks = presets(network).values()
        return [(s.funding_shortfall, s.hedged, s.uses_transfers(network)) for s in shocks]

    assert settings(chain()) == [(0, 0, False), (0.35, 0, False), (0, 0.1, True), (0.35, 0.1, True)]
    own = insured(("B", "C", "A", 5))
    assert settings(own) == [(0, 0, False), (0.35, 0, False), (0, 0, True), (0.35, 0, True)]


def test_summary_and_damage_of_a_chain():
    run = cascade(chain(total_assets=[10, 30, 60]))
    assert run.summary.to_numpy().tolist() == [
        [60, 1, 1, 0, 0],
        [35, 0, 0, 1, 50],
        [40, 0, 0, 0, 0],
    ]
    # After A, B has lost 100% and C 25%; after B, C has lost 25%.
    right = [[45, 30 + 15, 0, 35, 10 / 35], [10, 15, 50, 10, 0], [0, 0, 25, 0, NAN]]
    np.testing.assert_allclose(run.damage, right)


def test_distress_is_weighted_by_capital_unless_all_assets_are_known():
    damage = cascade(chain(total_assets=[10, NAN, 60]), triggers="A").damage
    assert damage.iloc[0].tolist() == pytest.approx([45, 45, NAN, 35, 10 / 35], nan_ok=True)


def test_small_amounts_count_like_large_ones():
    pair = Network.from_matrix([[0, 0], [0.1, 0]], "AB", capital=0.4, total_assets=[0.25, 0.75])
    run = cascade(pair, triggers="A")
    assert run.damage.iloc[0, :2].tolist() == pytest.approx([12.5, 18.75])
    assert run.notes == ()


def test_a_lone_bank_has_no_hazard_and_no_capital_has_no_shares():
    lone = cascade(Network.from_matrix([[0]], "A", capital=[1]))
    assert lone.summary.iloc[0].tolist() == [100, 0, 0, 0, 0]
    pair = cascade(Network.from_matrix([[0, 0], [2, 0]], "AB", capital=1))
    assert pair.summary["hazard_rate_pct"].tolist() == [0, 100]
    assert cascade(chain([NAN] * 3)).summary["failed_capital_pct"].isna().all()


def test_a_result_gives_only_the_scenarios_it_holds(monkeypatch):
    one = cascade(chain(), triggers="A")
    assert one.path("a") == one.path("A") == [["B"]]
    assert cascade(chain(), triggers=["A", "B"]).path("A+B") == []
    with pytest.raises(InputError, match="only the scenario 'A'"):
        one.outcome("B")
    with pytest.raises(InputError, match="name one"):
        cascade(chain()).path()
    monkeypatch.setattr(result, "_MOST_CELLS", 6)
    assert cascade(chain()).impairment_of(["B", "A"])["C"].tolist() == [25, 25]
    with pytest.raises(InputError, match="over 6 cells"):
        cascade(chain()).impairment_of(None)


def test_a_notebook_shows_the_summary_or_the_worst_hit_first():
    assert "induced_failures" in cascade(chain())._repr_html_()
    shown = cascade(chain([5, NAN, 8]), triggers="B")._repr_html_()
    assert "Contagion from B" in shown and "Capital is unknown for B" in shown
    assert shown.index("<th>B<") < shown.index("<th>C<") < shown.index("<th>A<")


def test_a_note_names_six_nodes_at_most():
    (note,) = cascade(Network.from_matrix(np.zeros((8, 8)), "ABCDEFGH", capital=0)).notes
    assert "for A, B, C, D, E, F and 2 more:" in note


@pytest.mark.parametrize("model", [Shock(), PLAIN, Clearing()])
def test_rounding_breaks_no_tie_but_a_real_excess_fails(model):
    def fails(claim):
        pair = Network.from_matrix([[0, 0], [claim, 0]], "AB", capital=[0.01, 0.3], rwa=1)
        if model is PLAIN:
            return stress(pair, replace(model, minimum=0), "A").path()
        return (cascade if model == Shock() else stress)(pair, model, "A").path()

    assert not fails(0.1 + 0.2)
    assert fails(0.3000001)


def test_debtrank_fails_a_bank_that_has_lost_exactly_its_capital():
    assert stress(chain([5, 10, 8]), DebtRank(), "A").path() == [["B"]]
    assert stress(chain([5, 10.001, 8]), DebtRank(), "A").path() == []
    assert losses(stress(chain([5, 10, 8]), DebtRank(lgd=0.5), "A")) == [5, 5, 0.5]


def test_a_split_is_largest_first_and_stops_at_the_round_of_failure():
    claims = [[0, 0, 0, 0], [0, 0, 0, 0], [1, 3, 0, 9], [5, 0, 0, 0]]
    network = Network.from_matrix(claims, "ABCD", capital=[1, 1, 3.5, 1])
    split = loss_split(network, Shock(), ["A", "B"], "C")
    assert list(split["total"].items()) == [("B", 3), ("A", 1)]


def test_unreferenced_protection_is_spread_and_labelled():
    network = insured(("B", "C", "", 6))
    assert losses(cascade(network, Shock(), "A")) == [0, 4, 6, 0]
    even = cascade(network, Shock(spread="even"), "A")
    assert losses(even) == [0, 7, 3, 0]
    assert even.provenance.assumptions == ("unknown references spread evenly",)
    assert cascade(insured(("B", "C", "A", 6))).provenance.assumptions == ()
    assert losses(cascade(insured(("B", "C", "", 6), ids="ABC"), Shock(), "A")) == [0, 4, 6]
    assert losses(cascade(insured(("B", "A", "", 6), ids="AB"), Shock(), "A")) == [0, 10]


def test_kinds_of_protection_add_up():
    # B has 2 on A from C, 3 with no reference from D, and hedges of 1, half from each.
    network = insured(("B", "C", "A", 2), ("B", "D", "", 3))
    assert losses(cascade(network, Shock(hedged=0.1), "A")) == [0, 4, 2.5, 3.5]


def test_a_bias_moves_only_that_sellers_unreferenced_protection():
    network = insured(("B", "C", "", 6), ("B", "C", "A", 1), ("B", "D", "", 2), ("D", "C", "", 8))
    # C's 6 to B go on D. Its 8 to D stay spread, half on A, since D is the buyer.
    assert losses(cascade(network, Shock(bias=("C:D",)), "A")) == [0, 7, 5, -2]


def test_hedges_need_a_third_party_with_capital():
    hedged = Shock(hedged=0.5)
    assert losses(cascade(chain([0.1, 0.2, 0]), hedged, "A")) == [0, 10, 2]
    assert losses(cascade(chain([5, 7, 8]), hedged, "A")) == [0, 5, 5]


def test_no_third_party_leaves_exactly_no_capital():
    first, second = np.array([1]), np.array([0])
    assert _total_without(np.array([0.1, 0.2, 0]), first, second).tolist() == [0]
    assert _total_without(np.array([1, 2, 4]), first, second).tolist() == [4]


def test_the_datasets_transfers_can_be_switched_off():
    network = insured(("B", "C", "A", 6))
    off = Shock(risk_transfers=False)
    assert losses(cascade(network, off, "A")) == [0, 10, 0, 0]
    failed = np.array([[True, False, False, False]])
    assert not np.any(Cascade(network, off).protection(failed, ~failed))


def test_a_large_result_keeps_no_losses_and_solves_again_for_them(monkeypatch):
    assert cascade(chain())._runs._kept is not None
    monkeypatch.setattr(runs, "_KEPT_CELLS", 8)
    large = cascade(chain())
    assert large._runs._kept is None and large.outcome("A")["loss"].tolist() == [0, 10, 2]


@pytest.mark.parametrize(
    ("bias", "words"),
    [(["C:C"], "other than itself"), (["C:A", "C:D"], "one reference"), (["C"], "must be written")],
)
def test_a_bias_that_cannot_hold_is_refused(bias, words):
    with pytest.raises(InputError, match=words):
        cascade(insured(("B", "C", "", 6)), Shock(bias=bias))


def test_an_id_in_a_bias_may_hold_a_colon():
    network = insured(("B", "C:1", "", 6), ids=["A", "B", "C:1", "D"])
    shock = Shock(bias=("C:1:D",))
    assert "sales by C:1 all on D" in cascade(network, shock).provenance.basis
    assert Shock(bias=("C:1:D", "B:Z")).within(network) == shock


def test_history_leaves_out_a_period_with_no_capital():
    periods = ["2020Q1", "2020Q2", "2020Q3"]
    exposures = pd.DataFrame({"period": periods, "lender": "B", "borrower": "A", "amount": 10})
    nodes = pd.DataFrame(
        {"period": np.repeat(periods, 2), "id": list("AB") * 3, "capital": [1, 9, 1, 11, NAN, NAN]}
    )
    history = cascade_history(Dataset(exposures, nodes), Shock()).query("id == 'A'")
    assert history[["period", "induced_failures"]].to_numpy().tolist() == [
        ["2020Q1", 1],
        ["2020Q2", 0],
    ]


def test_books_fill_and_raise_total_assets_and_say_so():
    # A's 12 cannot cover its borrowing of 10 and capital of 5. C's assets are 0.8 / 10%.
    books = books_of(chain([5, 7, 0.8], total_assets=[12, 50, NAN]), 10)
    assert books.assets.tolist() == [15, 50, 8]
    assert books.external_assets.tolist() == [15, 40, 6]
    assert books.debts.tolist() == [10, 43, 7.2]
    assert books.assumed == (
        "capital of 10% of total assets for 1 of 3 nodes",
        "total assets raised to cover interbank positions for 1 of 3 nodes",
    )
    assert books_of(chain(total_assets=[15, 50, 50]), 10).assumed == ()


def test_the_common_shock_adds_its_two_parts_and_names_assets_only_if_it_uses_them():
    lone = Network.from_matrix([[0]], "A", capital=[6])
    both = stress(lone, DebtRank(common_loss=0.5, asset_shock=0.02), [])
    assert losses(both) == [3 + 2]
    assert "capital of 6% of total assets" in both.provenance.basis
    assert stress(lone, DebtRank(common_loss=0.5), []).provenance.assumptions == ()


def test_the_balance_sheet_labels_each_figure_that_it_assumes():
    network = chain([5, 7, 0.5], total_assets=100, rwa=[50, 50, NAN], liquid_assets=[1, NAN, NAN])
    run = stress(network, BalanceSheet(assume_ratio=10), [])
    assert run.network.column("rwa").tolist() == [50, 50, 5]
    assert run.network.column("liquid_assets").tolist() == [1, 20, 20]
    assert run.provenance.assumptions == (
        "liquid assets of 20% of assets for 2 nodes",
        "10% of assets at fair value",
        "a capital ratio of 10% for 1 node",
        "50% of funding short-term where maturity is unknown",
    )


def test_the_balance_sheet_assumes_nothing_that_is_reported():
    columns = {"rwa": 50, "total_assets": 100, "liquid_assets": 9, "fair_value_assets": 9}
    lone = Network.from_matrix([[0]], "A", capital=6, **columns)
    assert stress(lone, BalanceSheet(assume_ratio=10)).provenance.assumptions == ()


def test_known_maturities_replace_the_assumed_share():
    pair = Network.from_matrix(
        [[0, 40], [0, 0]], "AB", capital=[50, 7], rwa=100, total_assets=200, normal_ratio_pct=12
    )
    known = replace(pair, maturity_known=pair.claims, short_term=pair.claims / 4)
    run = stress(known, replace(PLAIN, funding_cost=0.04), [])
    assert losses(run) == [40, 0.05 * 10]  # which fails B, and so costs A its claim
    assert "maturity" not in run.provenance.basis
    # Short-term funding from a failed lender is gone, and so costs nothing more.
    free_sales = replace(PLAIN, funding_cost=0.04, liquid_discount=0, illiquid_discount=0)
    _, model = free_sales.prepared(known)
    _, final = model.all_at_once(np.array([[True, False]]))
    assert final["loss"].tolist() == [[0, 0]]


def test_a_bank_with_no_risk_weighted_assets_never_fails():
    run = stress(chain(rwa=[10, 0, 0.5]), PLAIN, "A")
    assert run.path() == []
    assert run.notes == ("Risk-weighted assets are unknown for B: they never fail.",)
    with pytest.raises(MissingDataError, match="--assume-ratio"):
        stress(chain(), PLAIN)


def test_the_waterfall_is_in_points_of_the_ratio():
    # B's ratio is 14 / 200. It replaces none of the 4 from A, and raises it at a 20% haircut.
    pair = Network.from_matrix([[0, 4], [3, 0]], "AB", capital=[50, 14], rwa=200, total_assets=100)
    model = BalanceSheet(common_loss=0.5, funding_cost=0, minimum=2.5)
    steps = ratio_steps(pair, model, ("A",), "B")
    assert steps.tolist() == pytest.approx([7, -3.5, -1, -1.5, -0.5, 0])


def test_credit_is_the_cause_if_it_suffices_on_top_of_the_common_losses(monkeypatch):
    # B starts at 12, and loses 1.2 in common, 2 at fair value and 2 on A: 6.8 is under 7.
    monkeypatch.setattr(kernel, "_BLOCK_CELLS", 2)
    pair = Network.from_matrix([[0, 0], [2, 0]], "AB", capital=12, rwa=100, total_assets=100)
    causes = failure_causes(pair, BalanceSheet(common_loss=0.1, funding_cost=0))
    assert causes.by_round.to_dict("index") == {
        "A": {"round": 1, "common": 0, "credit": 1, "funding": 0}
    }
    assert causes.assets["credit_pct"].tolist() == [0, 50, 0]


def test_clearing_with_default_costs_along_a_chain():
    # A pays 45 of 90, so B gets 20 of 40 and fails. It pays 0.9 × 60 + 0.5 × 20 = 64 of 90.
    claims = [[0, 0, 0], [40, 0, 0], [0, 45, 0]]
    network = Network.from_matrix(claims, "ABC", capital=[10, 10, 20], total_assets=100)
    model = Clearing(trigger_loss=0.5, external_recovery=0.9, interbank_recovery=0.5)
    run = stress(network, model, "A")
    assert run.path() == [["B"]] and run.notes == ()
    assert losses(run) == [50, 20, 13]
    paid = ClearingModel(network, model).payments(np.array([[True, False, False]]))
    assert paid[0].tolist() == pytest.approx([45, 64, 80])


def test_a_trigger_that_fails_only_with_help_still_fails_in_round_0():
    network = chain(total_assets=[20, 20, 100])
    run = stress(network, Clearing(trigger_loss=0.6), ["A", "B"])
    assert run.failed_round.iloc[0].tolist() == pytest.approx([0, 0, NAN], nan_ok=True)
    assert run.notes[0].startswith("As triggers, B lose no more than their capital")


def test_in_clearing_unknown_capital_never_fails_and_negative_capital_always_does():
    assert stress(chain([5, NAN, -1], total_assets=50), Clearing(), "A").fails_anyway == ("C",)


def test_repeated_hits_run_away_from_a_spectral_radius_of_1():
    def cycle(claim):
        return Network.from_matrix([[0, claim], [claim, 0]], "AB", capital=0.5)

    assert DebtRank().runs_away(cycle(0.51))
    assert not DebtRank().runs_away(cycle(0.49))
    assert not DebtRank(lgd=0.9).runs_away(cycle(0.51))
    assert not DebtRank(single_hit=True).runs_away(cycle(0.51))
    assert not DebtRank().runs_away(chain([1, 1, 1]))


def test_losses_that_do_not_settle_give_no_result(monkeypatch):
    monkeypatch.setattr(settle, "_MOST_STEPS", 1)
    with pytest.raises(ConvergenceError, match="not settled"):
        stress(chain(), DebtRank(), "A")


@pytest.mark.parametrize("links", [0.01, 0.3])
@pytest.mark.parametrize("filled", [0.01, 0.04, 0.5])
def test_every_way_to_multiply_gives_the_plain_product(links, filled):
    rng = np.random.default_rng(0)
    matrix = rng.random((60, 60)) * (rng.random((60, 60)) < links)
    weights = rng.random((30, 60)) * (rng.random((30, 60)) < filled)
    hits = Hits(matrix)
    np.testing.assert_allclose(hits.times(weights), weights @ matrix)
    np.testing.assert_allclose(hits.of(weights > 0), (weights > 0) @ matrix)


@pytest.mark.parametrize(
    ("rows", "width", "stops"),
    [
        (1024, 1024, [1024]),
        (1025, 1024, [513, 1025]),
        (5, 2**19, [2, 4, 5]),
        (2, 2**21, [1, 2]),
    ],
)
def test_blocks_stay_near_8_mb_and_more_than_one_is_halved(rows, width, stops):
    found = [(block.start, block.stop) for block in kernel.on_each_block(lambda s: s, rows, width)]
    assert found == list(zip([0, *stops], stops, strict=False))


def spreads(text):
    return read_spreads(sheet_from_text("The table", text), Reading())


@pytest.mark.parametrize(
    "text",
    [
        "12,1\n8,2",
        "bank,capital spread (bp),CAR\nX,100,12\nY,200,8\nZ,,9\nTotal,300,20",
        "ratio,spread,old spread,old ratio\n12%,1%,7,7\n8%,2%,7,7",
    ],
)
def test_spreads_are_read_in_percent(text):
    assert spreads(text).to_numpy().tolist() == [[8, 2], [12, 1]]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("0.08,0.02\n0.12,0.01", "all under 1"),
        ("8,2,1\n9,1,1", "needs two columns"),
        ("ratio,cost\n8,2", "needs two columns"),
        ("8,2\n9,1", "three rows or more"),
        ("15,2\n16,1\n17,1", "different capital ratios"),
        ("8,1\n9,2\n10,3", "do not rise"),
        ("8,1\n9,1\n10,1", "do not rise"),
    ],
)
def test_spreads_that_give_no_constant_are_refused(text, words):
    with pytest.raises(InputError, match=words):
        fit_cost(spreads(text), BalanceSheet())


def test_the_fit_is_least_squares():
    # Cubed gaps 8, 1, 0 and spreads 3, 2, 1: Sxx = 38, Sxy = 8 and Syy = 2.
    fit = fit_cost(spreads("8,3\n9,2\n10,1"), BalanceSheet(normal_cap=10))
    assert (fit.constant, fit.base, fit.r_squared) == pytest.approx((8 / 38, 52 / 38, 64 / 76))
    assert fit.rows["fitted_pct"].tolist() == pytest.approx([116 / 38, 60 / 38, 52 / 38])
