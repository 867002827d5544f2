import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import netcore
from netcore import Dataset, Network, Shock, cascade, loss_split
from netcore.contagion import hits, kernel, runs
from netcore.errors import InputError

SCENARIOS = {"credit": Shock(), "credit_funding": Shock(funding_shortfall=0.35)}


@pytest.fixture(scope="module")
def imf():
    return netcore.load("imf-2007").network("2007Q4")


def worked(transfers=(), capital=(5, 6, 5, 5)):
    claims = [("B", "A", 10), ("C", "A", 4), ("D", "B", 6), ("A", "C", 8)]
    return Dataset(
        pd.DataFrame(claims, columns=["lender", "borrower", "amount"]),
        pd.DataFrame({"id": list("ABCD"), "capital": capital}),
        pd.DataFrame(transfers, columns=["buyer", "seller", "reference", "amount"]),
    ).network()


@pytest.mark.parametrize("scenario", SCENARIOS)
def test_tables_1_and_3_to_the_printed_digit(imf, published, scenario):
    printed = published("imf_summary").query("scenario == @scenario").set_index("id")
    ours = cascade(imf, SCENARIOS[scenario]).summary.loc[printed.index]
    ours = ours.round({"failed_capital_pct": 2, "hazard_rate_pct": 1})
    assert ours.to_dict() == printed[ours.columns].to_dict()


@pytest.mark.parametrize("scenario", SCENARIOS)
def test_tables_2_and_4(imf, published, scenario):
    printed = published("imf_impairment").query("scenario == @scenario")
    ours = cascade(imf, SCENARIOS[scenario]).impairment_table()
    both = printed.merge(ours, on=["trigger", "id"], suffixes=("", "_ours"))
    assert len(both) == 18 * 17
    assert (both.failed_round.notna() == both.failed.astype(bool)).all()
    assert (both.loss_pct_ours[both.failed == 1] == 100).all()
    assert (both.loss_pct - both.loss_pct_ours).abs().max() < 0.1


def test_italys_path(imf):
    assert cascade(imf).path("IT") == [["FR"], ["BE", "CH", "DE"], ["AT", "NL", "SE"]]


@pytest.mark.parametrize(("theta", "failures"), [(0, 1), (0.5, 14)])
def test_theta_matters_for_spain(imf, theta, failures):
    shock = Shock(funding_shortfall=0.35, hedged=0.1, unprovisioned=theta)
    run = cascade(imf, shock)
    assert run.summary.induced_failures["ES"] == failures
    assert "assumed hedges on 10%" in run.provenance.basis


@pytest.mark.parametrize(
    ("shock", "transfers", "path", "losses"),
    [
        (Shock(), [], [["B"], ["D"]], {"C": 4}),
        (Shock(funding_shortfall=0.35), [], [["B", "C"], ["D"]], {}),
        (Shock(), [("B", "C", "A", 5)], [["C"], ["B"], ["D"]], {}),
        (Shock(unprovisioned=0.2), [("B", "C", "A", 5)], [], {"B": 5, "C": 5, "D": 0}),
        (Shock(hedged=0.5, unprovisioned=0.2), [], [], {"B": 5.21818, "C": 2.5, "D": 0.68182}),
    ],
)
def test_worked_case(shock, transfers, path, losses):
    run = cascade(worked(transfers), shock, "A")
    assert run.path() == path
    assert run.outcome().loss[list(losses)].to_dict() == pytest.approx(losses, abs=1e-5)


def test_triggers_together_make_one_row_with_no_hazard():
    summary = cascade(worked(), triggers=["C", "A"]).summary
    assert summary.index.tolist() == ["A+C"]
    assert summary.iloc[0, :3].tolist() == [100, 2, 2]
    assert summary.iloc[0, 3:].isna().all()


def test_unknown_capital_never_fails_and_no_capital_fails_at_once():
    run = cascade(worked(capital=[5, np.nan, -3, 0]))
    assert run.baseline.path() == [["C"], ["A"]]
    assert cascade(worked(capital=[9, np.nan, 0, 0])).path("A") == [["C"]]
    assert np.isnan(run.impairment.loc["A", "B"])
    assert run.impairment.loc["A", "D"] == 0
    assert run.summary.failed_capital_pct["A"] == 100
    assert "unknown for B" in run.notes[0] and "zero for D" in run.notes[1]
    assert "negative for C: that counts as having failed" in run.notes[2]


def test_a_perfect_hedge_does_not_fail_by_rounding():
    exposures = pd.DataFrame(
        [("B", "A", 0.1), ("B", "A", 0.2)], columns=["lender", "borrower", "amount"]
    )
    nodes = pd.DataFrame({"id": list("ABC"), "capital": [1, 0, 1]})
    transfers = pd.DataFrame(
        [("B", "C", "A", 0.3)], columns=["buyer", "seller", "reference", "amount"]
    )
    assert cascade(Dataset(exposures, nodes, transfers).network()).path("A") == []


def test_bad_parameters_are_named():
    with pytest.raises(InputError, match=r"lambda.* from 0 to 1, not '1.5'"):
        Shock(lgd=1.5)
    with pytest.raises(InputError, match="not 'nan'"):
        Shock(fire_sale=float("nan"))
    with pytest.raises(InputError, match=r"Unknown id 'Z'.*A, B, C and D"):
        cascade(worked(), triggers="Z")


def protection_cube(network, shock):
    """cube[buyer, seller, reference], written out the slow way."""
    size, claims = len(network), network.claims.toarray()
    capital = np.nan_to_num(network.capital).clip(0)
    bias = dict(pair.split(":") for pair in shock.bias)
    cube = np.zeros((size,) * 3)
    for row in network.transfers.itertuples():
        b, s = network.position(row.buyer), network.position(row.seller)
        third = [r for r in range(size) if r not in (b, s)]
        if row.reference:
            cube[b, s, network.position(row.reference)] += row.amount
        elif bias.get(row.seller, row.buyer) != row.buyer:
            cube[b, s, network.position(bias[row.seller])] += row.amount
        else:
            follows = shock.spread == "claims" and claims[b, third].any()
            weights = claims[b, third] if follows else np.ones(len(third))
            cube[b, s, third] += row.amount * weights / weights.sum()
    for b, r in zip(*claims.nonzero(), strict=True):
        sellers = [s for s in range(size) if s not in (b, r)]
        if total := capital[sellers].sum():
            cube[b, sellers, r] += shock.hedged * claims[b, r] * capital[sellers] / total
    return cube


def plain_loop(network, shock, cube, trigger):
    size, claims = len(network), network.claims.toarray()
    rounds = {}
    if trigger is not None:
        anyway, _ = plain_loop(network, shock, cube, None)
        rounds = dict.fromkeys([*anyway, trigger], 0)
    while True:
        standing, losses = [j for j in range(size) if j not in rounds], {}
        for j in standing:
            losses[j] = sum(
                shock.lgd * claims[j, h]
                + shock.fire_sale * shock.funding_shortfall * claims[h, j]
                - shock.lgd * cube[j, standing, h].sum()
                + shock.unprovisioned * shock.lgd * cube[standing, j, h].sum()
                for h in rounds
            )
        new = [j for j in standing if losses[j] > network.capital[j] + 1e-11]
        if not new:
            return rounds, losses
        rounds |= dict.fromkeys(new, max(rounds.values(), default=0) + 1)


def random_case(seed, scale=1.0, shuffle=False):
    rng = np.random.default_rng(seed)
    size = int(rng.integers(3, 10))
    ids = np.array([f"N{i}" for i in range(size)])
    claims = rng.lognormal(size=(size, size)) * (rng.random((size, size)) < rng.uniform(0.1, 0.9))
    lender, borrower = np.nonzero(claims * (1 - np.eye(size)))
    capital = rng.lognormal(0.7, 0.7, size) * rng.choice(
        [1, 0, -1, np.nan], size, p=[0.85, 0.05, 0.05, 0.05]
    )
    deals = [
        (*rng.choice(ids, 3, replace=False), rng.lognormal() * scale)
        for _ in range(rng.integers(8))
    ]
    transfers = pd.DataFrame(deals, columns=["buyer", "seller", "reference", "amount"])
    transfers.loc[rng.random(len(deals)) < 0.5, "reference"] = ""
    tables = [
        pd.DataFrame(
            {
                "lender": ids[lender],
                "borrower": ids[borrower],
                "amount": claims[lender, borrower] * scale,
            }
        ),
        pd.DataFrame({"id": ids, "capital": capital * scale}),
        transfers,
    ]
    shock = Shock(
        *rng.random(4),
        hedged=rng.choice([0, rng.random()]),
        spread=rng.choice(["claims", "even"]),
        bias=("N0:N1",) * int(rng.integers(2)),
    )
    tables = [table.sample(frac=1, random_state=1) if shuffle else table for table in tables]
    return Dataset(*tables).network(), shock


@given(st.integers(0, 10**6))
def test_agrees_with_a_plain_loop(seed):
    network, shock = random_case(seed)
    run, cube = cascade(network, shock), protection_cube(network, shock)
    for i, trigger in enumerate(network.ids):
        rounds, losses = plain_loop(network, shock, cube, i)
        outcome = run.outcome(trigger).reset_index()
        assert outcome.failed_round.dropna().to_dict() == rounds
        assert outcome.loss[list(losses)].to_dict() == pytest.approx(losses, abs=1e-9)


@given(st.integers(0, 10**6), st.sampled_from([1e-9, 0.37, 1e12]))
def test_units_and_row_order_change_nothing(seed, scale):
    first, second = cascade(*random_case(seed)), cascade(*random_case(seed, scale, shuffle=True))
    pd.testing.assert_frame_equal(first.summary, second.summary)
    pd.testing.assert_frame_equal(first.impairment, second.impairment)


@given(st.integers(0, 10**6))
def test_a_split_adds_up_to_the_loss_that_decided_the_node(seed):
    network, shock = random_case(seed)
    for node, row in cascade(network, shock, "N0").outcome().iloc[1:].iterrows():
        total = loss_split(network, shock, "N0", node).total.sum()
        if np.isnan(row.failed_round):
            assert total == pytest.approx(row.loss, abs=1e-9)
        else:
            assert total > row.capital


def test_split_by_channel():
    shock = Shock(funding_shortfall=0.1, unprovisioned=0.2)
    split = loss_split(worked([("B", "C", "A", 5)]), shock, "A", "C")
    assert split.loc["A"].tolist() == pytest.approx([0, 4, 0.8, 0, 1, 5.8])


@pytest.mark.parametrize("shock", [Shock(funding_shortfall=0.2), Shock(1, 0.3, hedged=0.05)])
def test_every_size_of_network_takes_a_path_to_the_same_answer(monkeypatch, shock):
    rng = np.random.default_rng(1)
    claims = rng.lognormal(size=(150, 150)) * (rng.random((150, 150)) < 0.1) * (1 - np.eye(150))
    network = Network.from_matrix(claims, capital=claims.max(1) * rng.uniform(0.6, 1.8, 150))
    small = cascade(network, shock)
    assert 0 < (small.summary.induced_failures > 50).sum() < 150
    monkeypatch.setattr(hits, "_DENSE_CELLS", 0)
    monkeypatch.setattr(kernel, "_BLOCK_CELLS", 2000)
    monkeypatch.setattr(runs, "_KEPT_CELLS", 0)
    large = cascade(network, shock)
    for table in ("summary", "impairment", "failed_round", "damage"):
        pd.testing.assert_frame_equal(getattr(small, table), getattr(large, table))


@pytest.mark.parametrize(("percent", "induced"), [(100, 29), (80, 16)])
def test_the_failed_sets_of_systemicrisk(outside, knockon_table, percent, induced):
    folder = outside / "peers/seeded_n30"
    files = (folder / "exposures.csv", "--nodes", folder / "banks.csv")
    rows = knockon_table("cascade", *files, "--lambda", percent / 100, "--table", "impairment")
    failed = rows.pivot(index="trigger", columns="id", values="failed_round").notna()
    expected = pd.read_csv(folder / f"expected_cascade_defaults_lgd{percent}.csv", index_col=0)
    np.testing.assert_array_equal(failed, expected == 1)
    assert (rows["failed_round"] > 0).sum() == induced


def test_the_bis_matrix_runs_on_assumed_capital(outside, knockon_table):
    rows = knockon_table("cascade", outside / "bis/cbs_matrix_2022Q4.csv", "--assume-capital", 10)
    assert len(rows) == 16 and rows["induced_failures"].any()
    assert rows["basis"].str.contains("assumed capital of 10%").all()
