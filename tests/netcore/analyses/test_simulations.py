"""Espinosa-Vega and Solé's simulations side by side."""

import numpy as np
import pandas as pd
import pytest

from netcore import Dataset, Network, cascade
from netcore.analyses.cascade.comparison import COMPARISON
from netcore.analyses.cascade.simulations import SIMULATIONS
from netcore.analyses.question import Question
from netcore.contagion.shock import BiasedShock, Shock

CLAIMS = [("B", "A", 10), ("C", "A", 4), ("D", "B", 6), ("A", "C", 8)]


def system(capital=(5, 6, 5, 5), transfers=(), claims=CLAIMS, **columns):
    return Dataset(
        pd.DataFrame(claims, columns=["lender", "borrower", "amount"]),
        pd.DataFrame({"id": list("ABCD")[: len(capital)], "capital": capital, **columns}),
        pd.DataFrame(transfers, columns=["buyer", "seller", "reference", "amount"]),
    )


def ask(dataset, **values):
    return Question(values, {"data": dataset}).answer(SIMULATIONS)


def test_the_first_two_are_the_papers_tables(published):
    answer = Question({"data": "imf-2007", "beside": "simulations"}).answer(COMPARISON)
    rows = answer.tables["simulations"].rows
    tables = published("imf_summary").set_index("id").groupby("scenario", sort=False)
    for name, (_, printed) in zip(("credit", "funding"), tables, strict=True):
        for measure in ("induced_failures", "absolute_hazard"):
            assert rows[f"{measure}_{name}"].to_dict() == printed[measure].to_dict()
    assert "With assumed hedges" in answer.sentence
    assert "as in the paper: Belgium on France, Switzerland on France" in answer.caveats[1]


def test_a_bias_changes_who_follows():
    # Spread, C's protection saves B from A and costs C 4 + 0.2 × 5 = 5, a tie. On D, it is idle.
    answer = ask(system(transfers=[("B", "C", "", 5)]), theta=0.2, bias=("C:D",))
    assert answer.tables["simulations-induced_failures"].rows.loc["A"].to_dict() == {
        "name": "A",
        "credit": 2,
        "funding": 3,
        "credit_spread": 0,
        "funding_spread": 3,
        "credit_biased": 2,
        "funding_biased": 3,
    }
    assert "as you chose: C on D." in answer.caveats[1]


@pytest.mark.parametrize("seed", range(5))
def test_biased_hedges_are_the_same_contracts_written_out(seed):
    rng = np.random.default_rng(seed)
    ids = list("ABCDEF")
    claims = rng.lognormal(size=(6, 6)) * (1 - np.eye(6))
    capital = rng.uniform(2, 6, 6)
    bias = {0: 1, 2: 1, 1: 3}
    contracts = []
    for buyer, reference in zip(*claims.nonzero(), strict=True):
        sellers = [s for s in range(6) if s not in (buyer, reference)]
        for seller in sellers:
            sold = 0.5 * claims[buyer, reference] * capital[seller] / capital[sellers].sum()
            on = reference if bias.get(seller, buyer) == buyer else bias[seller]
            contracts.append((ids[buyer], ids[seller], ids[on], sold))
    network = Network.from_matrix(claims, ids, capital=capital)
    written = Dataset(
        network.links(),
        network.nodes.reset_index(),
        pd.DataFrame(contracts, columns=["buyer", "seller", "reference", "amount"]),
    )
    biased = cascade(network, BiasedShock(hedged=0.5, bias=("A:B", "C:B", "B:D")))
    pd.testing.assert_frame_equal(biased.impairment, cascade(written.network(), Shock()).impairment)


def test_known_references_leave_no_biased_case():
    answer = ask(system(transfers=[("B", "C", "A", 5)]))
    assert "biased" not in answer.sentence
    assert answer.caveats[0].startswith("There is no biased case")
    assert answer.pictures["simulated-absolute_hazard"].rows.shape == (4, 5)


def test_no_effect_unknown_capital_and_one_bank():
    calm = ask(system((99, 99, 99, np.nan)))
    assert calm.sentence.endswith("bring down another bank whose capital is known.")
    assert calm.pictures["simulated-induced_failures"].note.startswith("Nobody follows")
    assert calm.tables["simulations-absolute_hazard"].rows.loc["D"].iloc[1:].isna().all()
    assert ask(system((5,), claims=[])).sentence.startswith("There is only one bank")


def test_one_that_fails_anyway_is_not_shown_as_safe():
    answer = ask(system((99, 99, 99, -1)))
    assert answer.sentence.startswith("1 bank fails with no trigger")
    assert answer.tables["simulations"].rows.loc["D"].iloc[1:].isna().all()


def test_liquidity_applies_though_the_slider_is_at_zero():
    assert ask(system(liquidity_buffer=9)).inputs.startswith("Applies")


def test_a_pinned_scenario_that_differs_in_nothing_says_so():
    pinned = Question({"data": "imf-2007", "pin_data": "imf-2007"}).answer(COMPARISON)
    assert pinned.sentence.endswith("35 failures, as does the pinned one.")
    calm = {"data": "imf-2007", "lambda": 0, "pin_data": "imf-2007", "pin_lambda": 0}
    assert Question(calm).answer(COMPARISON).sentence.startswith("In neither scenario")
