from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from statsmodels.stats.multitest import multipletests

import netcore
from benchmarks.networks import factor_returns
from netcore import KnockonError, MarketMethod, load_series, market_network
from netcore.markets import topology
from netcore.markets.dependence import cd_statistic, holm
from netcore.markets.factors import residuals
from netcore.markets.noise import marchenko_pastur_edge


def test_cd_on_grunfelds_firms():
    data = sm.datasets.grunfeld.load_pandas().data.query("firm != 'American Steel'")
    assert cd_statistic(
        data.pivot(index="year", columns="firm", values="value").to_numpy()
    ) == pytest.approx(13.843, abs=5e-4)
    left = [
        sm.OLS(f["invest"], sm.add_constant(f[["value", "capital"]])).fit().resid
        for _, f in data.groupby("firm")
    ]
    assert cd_statistic(np.column_stack(left)) == pytest.approx(5.3401, abs=5e-5)


@pytest.mark.parametrize("seed", range(5))
def test_holm_agrees_with_statsmodels(seed):
    p_values = np.random.default_rng(seed).random(40) ** 6
    assert holm(p_values, 0.05).tolist() == multipletests(p_values, 0.05, "holm")[0].tolist()


def test_the_robust_regression_agrees_with_statsmodels():
    rng = np.random.default_rng(0)
    factor = rng.normal(size=(800, 1))
    series = 0.7 * factor + rng.standard_t(2, (800, 1))
    ours = residuals(series, np.ones((800, 1), dtype=bool), factor, robust=True)[0][:, 0]
    theirs = (
        sm.RLM(series, sm.add_constant(factor), sm.robust.norms.AndrewWave())
        .fit(update_scale=False)
        .resid
    )
    np.testing.assert_allclose(ours, theirs / np.sqrt(np.mean(theirs**2)), atol=1e-3)


def test_the_noise_edge_of_the_paper():
    assert marchenko_pastur_edge(387, 4123) == pytest.approx(1.707, abs=5e-4)


@pytest.mark.parametrize(
    "series",
    [factor_returns(120, 2000), load_series("synthetic-returns")],
    ids=["generated", "bundled"],
)
def test_three_factors_and_the_planted_links_are_found(series):
    network = market_network(series)
    known = topology.recovery(network, series.planted)
    assert network.factors["chosen"].idxmax() == 3
    assert known.found >= 0.95 * known.planted
    assert known.false < 0.1 * len(network.edges)


@pytest.mark.parametrize("gaps", [False, True])
def test_independent_noise_gives_no_links_in_about_95_seeds_of_100(gaps):
    frame, empty = factor_returns(24, 300), 0
    for seed in range(100):
        values = np.random.default_rng(seed).normal(size=frame.values.shape)
        values[: 150 * gaps, :8] = np.nan
        empty += market_network(
            replace(frame, values=frame.values * 0 + values), MarketMethod(seed=seed + 1)
        ).edges.empty
    assert empty >= 90


def test_sub_networks_divide_the_links_and_the_tree_spans():
    network = market_network(load_series("synthetic-returns"), MarketMethod(remove="averages"))
    links = topology.sub_networks(network).loc["links"]
    assert (
        links["Positive"] + links["Negative"]
        == links["All links"]
        == links.filter(like="Within").sum() + links["Cross-region"]
    )
    assert links["Spanning tree"] == len(network.nodes) - 1


def test_a_correlation_is_not_an_exposure(knockon):
    assert "not an exposure" in knockon("cascade", "synthetic-returns").stderr


def test_unusable_series_are_named():
    series = factor_returns(24, 300)
    values = series.values.copy()
    values["b0"], values.iloc[:290, 1], values.iloc[150:, 2], values.iloc[:150, 3] = (
        0.01,
        np.nan,
        np.nan,
        np.nan,
    )
    notes = " ".join(market_network(replace(series, values=values)).notes)
    for words in ("constant: b0", "days of returns: b1", "b2 with b3"):
        assert words in notes
    with pytest.raises(KnockonError, match="b0"):
        market_network(series, MarketMethod(end="2000-01-20"))


PRICES = (50 * np.exp(factor_returns(4, 60).values.cumsum() / 100)).round(4).rename_axis("Date")
WRITERS = {
    "wide": lambda: PRICES.to_csv(),
    "day first, newest first": lambda: (
        "Closing prices\n\n"
        + PRICES[::-1].to_csv(sep=";", decimal=",", date_format="%d.%m.%Y")
        + "Source: exchange\n"
    ),
    "long": lambda: (
        PRICES.rename_axis(columns="Ticker").stack().to_frame("Close").assign(Volume=9).to_csv()
    ),
    "field over ticker": lambda: pd.concat(
        {"Close": PRICES, "Volume": PRICES * 7}, axis=1, names=["Price", "Ticker"]
    ).to_csv(),
    "ticker over field": lambda: (
        pd.concat({"Close": PRICES + 1, "Adj Close": PRICES}, axis=1)
        .swaplevel(axis=1)
        .sort_index(axis=1)
        .to_csv()
    ),
}


@pytest.mark.parametrize("shape", WRITERS)
def test_every_shape_of_price_file_reads_and_stores_the_same(tmp_path, knockon, shape):
    (tmp_path / "p.csv").write_text(WRITERS[shape]())
    (tmp_path / "n.csv").write_text("Ticker,Country,Region\nB0,JP,Asia\n")
    assert (
        "Read as prices"
        in knockon(
            "import", tmp_path / "p.csv", tmp_path / "n.csv", "--kind", "series", "--name", "mine"
        ).stderr
    )
    series = load_series("mine")
    pd.testing.assert_frame_equal(
        series.values, PRICES, check_names=False, check_freq=False, check_index_type=False
    )
    assert series.nodes.loc["b0", "region"] == "Asia"


def test_a_price_of_zero_ends_a_series():
    prices = PRICES.copy()
    prices.iloc[45:, 0] = 0
    series = replace(factor_returns(4, 60), values=prices, unit="prices")
    assert series.returns()["b0"].count() == 44
    assert "b0" not in market_network(series).nodes.index


def test_the_real_files(outside, knockon_table):
    for name in ("prices_flat", "prices_three_row_header"):
        assert (
            knockon_table("markets", outside / f"markets/{name}.csv", "--table", "factors")["cd"][0]
            > 50
        )
    series = netcore.load_series(outside / "markets/european_returns.csv")
    network = market_network(series, MarketMethod(exclude=("SXXP.Index",)))
    assert (series.unit, network.factors["chosen"].idxmax()) == ("returns", 1)
    assert network.factors["cd"][0] == pytest.approx(1514, abs=5)
    np.testing.assert_allclose(network.factors["cd"][1:12], -50, atol=1)
    assert (network.edges["a"] + network.edges["b"]).head(2).tolist() == [
        "BBVA.SQ.EquitySAN.SQ.Equity",
        "ALV.GY.EquityMUV2.GY.Equity",
    ]
    assert network.edges["correlation"].head(2).tolist() == pytest.approx([0.66, 0.52], abs=0.02)
    top = network.edges.head(20)
    assert (top["a"].str.split(".").str[-2] == top["b"].str.split(".").str[-2]).mean() > 0.8


def test_weekends_filled_forward_change_nothing():
    series = replace(factor_returns(4, 60), values=PRICES, unit="prices")
    filled = replace(series, values=PRICES.asfreq("D").ffill())
    pd.testing.assert_frame_equal(filled.returns(), series.returns(), check_freq=False)


def test_each_bank_gets_its_best_column(tmp_path):
    pd.concat({"Adj Close": PRICES[["b0"]], "Close": PRICES.assign(b0=1)}, axis=1).to_csv(
        tmp_path / "wide.csv"
    )
    np.testing.assert_array_equal(load_series(tmp_path / "wide.csv").values, PRICES)
    long = PRICES.rename_axis(columns="Company").stack().to_frame("Price")
    long.assign(Return=long["Price"] - 50).to_csv(tmp_path / "long.csv")
    np.testing.assert_allclose(
        load_series(tmp_path / "long.csv", values="returns").values, PRICES - 50
    )
