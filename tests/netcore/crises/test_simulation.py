"""The simulation, on systems small enough to work on paper."""

import numpy as np
import pytest

from netcore import KnockonError, Simulation, simulate
from netcore.crises import simulation
from netcore.crises.system import System, draw_system, failed, link_odds, shocked

# 1 and 2 have each lent 0.1 to 0, and 3 has lent 0.1 to 1.
TREE = System(
    links=np.array([[0, 0, 0, 0], [1, 0, 0, 0], [1, 0, 0, 0], [0, 1, 0, 0.0]]),
    external=np.array([0.4, 0.2, 0.2, 0.2]),
    lending=np.array([0, 0.1, 0.1, 0.1]),
    borrowing=np.array([0.2, 0.1, 0, 0]),
    net_worth=np.array([0.04, 0.03, 0.15, 0.02]),
)


def test_a_failed_node_passes_its_excess_loss_up_to_its_borrowing():
    losses, passed = shocked(TREE, 1)
    np.testing.assert_allclose(losses[0], [0.4, 0.1, 0.1, 0.07])
    np.testing.assert_allclose(passed[0], [0.2, 0.07, 0, 0])
    assert failed(TREE, 1).astype(int).tolist() == [
        [1, 1, 0, 1],
        [0, 1, 0, 1],
        [0, 0, 1, 0],
        [0, 0, 0, 1],
    ]


def test_a_smaller_shock_stops_sooner():
    # 0 loses 0.12 and passes 0.08; 1 loses 0.04 and passes 0.01, which 3 can bear.
    assert failed(TREE, 0.3)[0].tolist() == [True, True, False, False]
    assert not failed(TREE, 0).any()


def test_a_complete_network_has_equal_balance_sheets():
    system = draw_system(Simulation(nodes=5, net_worth=0.04), 1, 0)
    assert system.links.tolist() == (1 - np.eye(5)).tolist()
    np.testing.assert_allclose(system.external, 0.2)
    np.testing.assert_allclose([system.lending, system.borrowing], 0.05)
    np.testing.assert_allclose(system.net_worth, 0.01)


@pytest.mark.parametrize("draw", range(12))
def test_external_assets_cover_net_borrowing_and_the_rest_is_shared_equally(draw):
    system = draw_system(Simulation(nodes=5), 0.07, draw)
    rest = system.external - (system.borrowing - system.lending).clip(0)
    np.testing.assert_allclose(rest, rest[0])
    assert system.external.sum() == pytest.approx(1)
    assert system.lending.sum() == pytest.approx(0.25 if system.links.any() else 0)


def test_a_seed_gives_the_network_that_it_always_gave():
    chance = np.random.default_rng([7, 300_000, 2]).random((6, 6))
    links = draw_system(Simulation(nodes=6, seed=7), 0.3, 2).links
    assert links.tolist() == ((chance < 0.3) & ~np.eye(6, dtype=bool)).tolist()


@pytest.mark.parametrize(
    ("probability", "central", "peripheral"), [(0.09, 0.25, 0.05), (0.6, 1, 0.5)]
)
def test_a_money_centre_has_likelier_links_at_the_same_density(probability, central, peripheral):
    # One centre among ten nodes touches 18 of the 90 pairs.
    odds = link_odds(Simulation(nodes=10, topology="money-centre", centres=0.01), probability)
    np.testing.assert_allclose([odds[0], odds[:, 0]], central)
    np.testing.assert_allclose(odds[1:, 1:], peripheral)


def test_the_table_summarises_the_draws_on_a_grid_that_is_dense_where_the_m_lies(monkeypatch):
    monkeypatch.setattr(simulation, "_failures_per_shock", lambda *_: [1, 7, 1.0, 3])
    table = simulate(Simulation(nodes=50))
    assert table.iloc[0].tolist() == [3, 2, 1, 7, 6]
    thousandths = [5, 10, 20, 30, 40, 50, 70, 90, 110, 130, 160, 180, 200, 220, 250, 300, 400]
    np.testing.assert_allclose(1000 * table.index, [*thousandths, 600, 800, 1000])


@pytest.mark.parametrize(("net_worth", "failures"), [(0.04, 5), (0.06, 1)])
def test_a_complete_network_fails_whole_or_not_at_all(net_worth, failures):
    # Each creditor loses its loan of 0.0125, which is 5% of its assets.
    table = simulate(Simulation(nodes=5, draws=1, net_worth=net_worth))
    assert table.loc[1, "mean_failures"] == failures


def test_a_nodes_risk_is_counted_over_the_shocks_to_others(monkeypatch):
    five = System(*(np.pad(part, (0, 1)) for part in vars(TREE).values()))
    monkeypatch.setattr(simulation, "draw_system", lambda *_: five)
    table = simulation.by_centrality(Simulation(nodes=5, draws=1), 0.5)
    # The one chain, 3 → 1 → 0, has a weight of 1/9. Of four shocks, 1 fails in one and 3 in two.
    assert table["measure"].tolist() == ["upstream", "upstream", "downstream", "downstream"]
    np.testing.assert_allclose(
        table[["tenth", "centrality", "fails_pct"]],
        [[5, 0, 18.75], [10, 100 / 9, 0], [5, 0, 6.25], [10, 100 / 9, 50]],
    )


@pytest.mark.parametrize(
    ("name", "low", "default", "high"),
    [
        ("nodes", 5, 100, 300),
        ("net_worth", 0.001, 0.01, 0.2),
        ("interbank", 0.01, 0.2, 0.5),
        ("shock", 0, 1, 1),
        ("draws", 1, 30, 5000),
        ("centres", 0.01, 0.1, 0.5),
        ("centre_odds", 1, 5, 50),
        ("seed", 0, 0, 2**32 - 1),
    ],
)
def test_settings_have_the_documented_defaults_and_ranges(name, low, default, high):
    assert getattr(Simulation(), name) == default
    for allowed in (low, high):
        assert getattr(Simulation(**{name: allowed}), name) == allowed
    for refused in (low - 1, high + 1, 1.5 * high + high % 2):
        with pytest.raises(KnockonError, match=name):
            Simulation(**{name: refused})
