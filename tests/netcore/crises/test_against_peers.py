from itertools import product

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from linearmodels.datasets import wage_panel

import netcore
from netcore import KnockonError, Simulation, load_panel, probit, simulate
from netcore.analyses.crises.specifications import SPECIFICATION
from netcore.crises.panel import Panel, with_centrality
from netcore.crises.signals import best_rule
from netcore.crises.system import draw_system, link_odds, shocked


def test_the_simulation_gives_the_m_for_any_number_of_workers():
    table = simulate(Simulation())
    np.testing.assert_allclose(
        table.loc[[0.01, 0.03, 0.07, 0.16, 0.25, 1], "mean_failures"],
        [4.8, 13, 8.6, 17, 1, 1],
        rtol=0.15,
    )
    assert table.equals(simulate(Simulation(), workers=2))


@pytest.mark.parametrize("topology", ["random", "money-centre"])
@pytest.mark.parametrize("probability", [0.02, 0.1, 0.6])
def test_balance_sheets_balance_and_losses_are_conserved(topology, probability):
    settings = Simulation(nodes=30, topology=topology)
    assert np.broadcast_to(link_odds(settings, probability), (30, 30))[
        ~np.eye(30, dtype=bool)
    ].mean() == pytest.approx(probability)
    for draw in range(5):
        system = draw_system(settings, probability, draw)
        assets = system.external + system.lending
        assert (assets >= system.net_worth + system.borrowing).all()
        assert (
            system.lending.sum()
            == pytest.approx(system.borrowing.sum())
            == pytest.approx(0.2 * assets.sum())
        )
        losses, passed = shocked(system, 1)
        np.testing.assert_allclose((losses - passed).sum(axis=1), system.external)
        plain, shares = (
            np.diag(system.external),
            system.links.T / np.maximum(system.links.sum(axis=0), 1)[:, None],
        )
        for _ in range(2000):
            plain = (
                np.diag(system.external)
                + np.clip(plain - system.net_worth, 0, system.borrowing) @ shares
            )
        np.testing.assert_array_equal(losses > system.net_worth, plain > system.net_worth)


@pytest.fixture
def wages(tmp_path, knockon):
    wage_panel.load().to_csv(tmp_path / "wages.csv", index=False)
    return [
        "crises",
        tmp_path / "wages.csv",
        "--outcome",
        "union",
        "--group",
        "nr",
        "--terms",
        "educ,black,hisp,exper,married",
    ]


def test_random_effects_match_gretl(wages, knockon, knockon_table):
    table = knockon_table(*wages)
    np.testing.assert_allclose(
        table["estimate"],
        [-1.04514, -0.03697, 0.98304, 0.46261, -0.02701, 0.19208, 1.69572],
        atol=0.002,
    )
    np.testing.assert_allclose(
        table["std_error"][:6], [0.63365, 0.05131, 0.26000, 0.23485, 0.01346, 0.08950], atol=0.002
    )
    assert "−1,662.42" in knockon(*wages).stderr


def test_the_pooled_fit_is_statsmodels(wages, knockon_table):
    data, table = wage_panel.load(), knockon_table(*wages, "--pooled")
    theirs = sm.Probit(
        data["union"], sm.add_constant(data[["educ", "black", "hisp", "exper", "married"]])
    ).fit(disp=False)
    np.testing.assert_allclose(
        table[["estimate", "std_error"]].T, [theirs.params, theirs.bse], atol=1e-7
    )


def test_the_known_curve_is_recovered():
    panel = load_panel("synthetic-panel")
    fit = probit(panel, ["upstream_lag", "upstream_lag^3", "gdp_growth", "depreciation"])
    turns, curve = (
        fit.turning_points("upstream_lag"),
        fit.curve("upstream_lag", panel.truth["upstream_lag"]),
    )
    assert (turns.index[0], turns["kind"].iloc[0]) == (pytest.approx(0.5, abs=0.05), "minimum")
    assert (
        curve.assign(known=100 * panel.truth["probability"].to_numpy())
        .eval("low_pct < known < high_pct")
        .all()
    )


@pytest.mark.parametrize("name", SPECIFICATION.options)
def test_every_specification_fits(knockon_table, name):
    table = knockon_table("crises", "synthetic-panel", "--specification", name)
    assert table["term"][1] == ("downstream_lag" if name == "6" else "upstream_lag")
    assert (table["std_error"] > 0).all()


@pytest.mark.parametrize(
    ("terms", "outcome", "words"),
    [
        (["x", "double"], "crisis", "double is collinear with x"),
        (["x", "tell"], "crisis", "separation: tell"),
        (["x", "rare"], "crisis", "separation: rare"),
        (["x"], "never", "no crises"),
        (["x"], "x", "must be 0 or 1"),
        (["x"], "fixed", "did not converge"),
        (["y"], "crisis", "Unknown variable"),
    ],
)
def test_a_fit_that_cannot_be_made_names_the_cause(terms, outcome, words):
    rng = np.random.default_rng(0)
    rows = pd.DataFrame(
        {
            "country": np.repeat(list("abcdefghij"), 10),
            "year": list(range(10)) * 10,
            "x": rng.normal(size=100),
            "crisis": rng.random(100) < 0.3,
        }
    )
    rows = rows.assign(
        double=2 * rows["x"],
        tell=rows["crisis"] + rng.random(100) / 2,
        never=0,
        fixed=rows["country"] < "e",
    )
    with pytest.raises(KnockonError, match=words):
        probit(Panel(rows=rows.assign(rare=rows["crisis"] & (rows["year"] == 1))), terms, outcome)


def test_derived_variables_follow_the_years_and_not_the_rows():
    rows = pd.DataFrame(
        {
            "country": "DE",
            "year": [2003, 2000, 2001],
            "exchange_rate": [9.0, 2, 3],
            "crisis": [1, 1, 1],
        }
    )
    panel = Panel(rows=rows)
    np.testing.assert_array_equal(panel.column("depreciation"), [np.nan, np.nan, 50])
    np.testing.assert_array_equal(panel.column("crisis_onset"), [1, 1, np.nan])


def test_world_bank_downloads_and_crisis_dates_join_to_a_network(tmp_path):
    head = (
        '"Data Source","World Development Indicators",\n\n"Last Updated '
        'Date","2024-06-28",\n\nCountry Name,Country Code,Indicator Name,Indicator '
        "Code,2006,2007,\n"
    )
    (tmp_path / "wb.csv").write_text(
        head
        + "".join(
            f"{c},GDP growth,NY.GDP.MKTP.KD.ZG,1,2,\n"
            for c in ("Germany,DEU", "Namibia,NAM", "Italy,ITA", "World,WLD")
        )
    )
    (tmp_path / "lv.csv").write_text(
        "Country,Start,End\nGermany 8/,2007,2008 7/\nNamibia,1990,ongoing\n"
    )
    panel = with_centrality(
        load_panel(tmp_path / "wb.csv", tmp_path / "lv.csv"), netcore.load("imf-2007")
    )
    rows = panel.rows.set_index(["country", "year"])
    assert rows.loc["DE"].loc[2006:2008, "crisis"].tolist() == [0, 1, 1]
    assert (
        rows.loc[("DE", 2007), "upstream"]
        == netcore.structure_measures(netcore.load("imf-2007").network()).nodes.loc[
            "DE", "upstream"
        ]
    )
    assert rows.loc[("NA", 2007), "gdp_growth"] == 2
    assert {"Namibia", "Italy", "France"} <= set(panel.lost["country"])


@pytest.mark.parametrize("seed", range(6))
def test_the_threshold_search_equals_brute_force(seed):
    rng, limits = (
        np.random.default_rng(seed),
        dict(zip("abc"[: 2 + seed % 2], (3, 2, 2), strict=False)),
    )
    rows = pd.DataFrame(rng.random((60, 3)), columns=list("abc")).assign(
        is_crisis=(rng.random(60) < 0.25) * 1.0
    )
    bins = {name: np.ceil(rows[name].rank() / 12).astype(int).to_numpy() - 1 for name in limits}
    options = [
        [
            np.array(on)[bins[name]]
            for on in product([False, True], repeat=5)
            if np.diff(on).sum() <= most
        ]
        for name, most in limits.items()
    ]
    crisis = rows["is_crisis"].to_numpy()
    flags = (np.all(chosen, axis=0) for chosen in product(*options))
    best = max((crisis[f].sum(), -f.sum()) for f in flags if f.sum() <= crisis.sum())
    ours = np.all([bands.flags(rows) for bands in best_rule(rows, limits, 5)], axis=0)
    assert (crisis[ours].sum(), -ours.sum()) == best


@pytest.mark.slow
def test_the_real_files_run_from_import_to_a_curve(outside, knockon, knockon_table):
    knockon("import", outside / "bis/lbs_bulk_rows.csv", "--name", "lbs")
    assert (
        "lists 151 crises"
        in knockon(
            "import", *(outside / "macro").iterdir(), "--kind", "panel", "--name", "macro"
        ).stderr
    )
    crises = load_panel("macro").rows.query("country == 'US' and crisis == 1")["year"]
    assert crises.tolist() == [1988, 2007, 2008, 2009, 2010, 2011]
    curve = knockon_table("crises", "macro", "--network", "lbs", "--table", "curve")
    assert curve["probability_pct"].between(curve["low_pct"], curve["high_pct"]).all()


def test_a_named_group_is_taken_as_it_is_and_columns_keep_their_headings(tmp_path):
    (tmp_path / "p.csv").write_text(
        "state,period,gfddoi19\nCA,2000Q1,1\nCA,2000Q1,0\nDE,2000Q2,0\nTX,2000Q1,1\n"
    )
    panel = load_panel(tmp_path / "p.csv", group="state")
    assert panel.rows["country"].tolist() == ["CA", "CA", "DE", "TX"]
    assert panel.column("gfddoi19").tolist() == panel.column("crisis").tolist() == [1, 0, 0, 1]
