"""What the analyses of crises say, choose and refuse."""

import numpy as np
import pandas as pd
import pytest

from netcore import KnockonError
from netcore.analyses.crises.panel import CONTENTS, by_tenths
from netcore.analyses.crises.probit import COEFFICIENTS, RISK_CURVE, term_label, variables_help
from netcore.analyses.crises.sample import JOIN, outcome_options
from netcore.analyses.crises.specifications import main_variable, preset_terms
from netcore.analyses.crises.thresholds import THRESHOLDS, rule_words, signal_options
from netcore.analyses.question import Question
from netcore.crises.panel import Panel
from netcore.crises.signals import Bands
from netcore.synthetic.panel import synthetic_panel
from tests.panels import asking, by_level, chain, mixed, signalled, to_join

CONTROLS = "m2_reserves depreciation credit_growth_lag gdp_growth real_rate inflation"
SYNTHETIC = synthetic_panel().rows.head(240)
CAUSE = "That is an association, not a cause."


@pytest.mark.parametrize(
    ("crises", "terms", "words"),
    [
        ([6, 24], "x", f"The chance of a crisis rises with x. {CAUSE}"),
        ([24, 6], "x", f"The chance of a crisis falls with x. {CAUSE}"),
        # The probit indices are −1.28, 0 and 0.52: in a parabola, the last step is the smaller.
        ([4, 20, 28], "x,x^2", f"rises with x. {CAUSE}"),
        # A symmetric curve has its turn in the middle.
        ([30, 6, 6, 30], "x,x^2", f"with x up to 1.5 (percentile 50), and then rises. {CAUSE}"),
        ([6, 30, 30, 6], "x,x^2", f"with x up to 1.5 (percentile 50), and then falls. {CAUSE}"),
        # The parabola turns, but the shares only level off.
        ([30, 6, 6], "x,x^2", "falls with x up to 1.5 (percentile 67). Elsewhere its slope is"),
        ([6, 6, 30], "x,x^2", "rises with x above 0.5 (percentile 33). Elsewhere its slope is"),
        ([34, 16, 6, 6, 6, 6, 6], "x,x^2", "so no turning point is established."),
        ([6, 30, 32, 22, 10, 8, 16, 36], "x,x^2,x^3", "and then falls up to 5"),
        # The cubic through 0, c, 0, c has the slope c (6x² − 18x + 10) / 3, zero at (9 ± √21) / 6.
        # Beyond each turn lies one level, which gives no slope.
        ([20, 32, 20, 32], "x,x^2,x^3", "above 0.736 (percentile 25) up to 2.26 (percentile"),
        ([12, 12], "x", "no clear link between x and the chance of a crisis. The curve cannot"),
        ([12, 11, 11, 12], "x,x^2", "The data show no clear link"),
    ],
)
def test_the_sentence_claims_only_the_slopes_that_the_data_show(crises, terms, words):
    question = asking(mixed(dict(enumerate(crises))), terms=terms, pooled=True)
    answer = question.answer(RISK_CURVE)
    assert words in answer.sentence
    turns = answer.tables["turning-points"].rows
    assert turns["significant"].any() == (", and then" in answer.sentence)
    assert turns["significant"].all() == ("not a finding" not in answer.pictures["curve"].note)
    assert answer.sentence == question.answer(COEFFICIENTS).sentence
    assert answer.caveats[-1] == "Estimates are associations, not causes."


@pytest.mark.parametrize(
    ("panel", "words"),
    [
        (mixed({0: 30, 1: 6, 2: 6, 3: 30}, countries=1), "the sample has 1 country."),
        (mixed({0: 30, 1: 6, 2: 6, 3: 30}, countries=9), "the sample has 9 countries."),
        (Panel(rows=mixed({0: 1, 1: 1, 2: 1}).rows.iloc[1:]), "only 14 rows of the rarer outcome"),
    ],
)
def test_a_small_sample_gives_no_finding(panel, words):
    answer = asking(panel, terms="x,x^2", pooled=True).answer(RISK_CURVE)
    assert answer.sentence.startswith("The data cannot show") and words in answer.sentence
    assert not answer.tables["turning-points"].rows["significant"].any()
    assert answer.tables["curve"].rows.notna().all(axis=None)


def test_the_curve_is_drawn_over_the_sample_with_its_turns_and_any_known_curve():
    rows = by_level({0: 30, 1: 6, 2: 6, 9: 0}).rows
    rows["crisis"] = rows["other"] = rows["crisis"].where(rows["x"] < 9)
    panel = Panel(rows=rows, truth=pd.DataFrame({"x": [1], "probability": [0.25]}))
    answer = asking(panel, terms=" x, x^2,", pooled=True).answer(RISK_CURVE)
    curve = answer.pictures["curve"]
    assert (
        curve.note
        == "The bend at 1.5 is not a finding: that needs a significant slope on both sides."
    )
    np.testing.assert_allclose(curve.rows["probability_pct"].iloc[[0, -1]], [75, 15], rtol=1e-6)
    assert answer.detail.known_pct.to_dict() == {1: 25}
    table = answer.tables["coefficients"]
    assert table.rows["label"].tolist() == ["Constant", "X", "X, squared"]
    assert [column.digits for column in table.columns.values()] == [None, 4, 4, 4, 4, 4]
    for name in ("standing", "turning-points"):
        assert answer.tables[name].columns["percentile"].digits == 0
    assert set(answer.tables["standing"].rows["year"]) == {"2019"}

    other = asking(panel, terms="x", outcome="other", pooled=True).answer(RISK_CURVE)
    assert other.detail.known_pct.empty
    assert other.caveats[0] == "A crisis here is a row in which other is 1."


def test_a_model_of_year_dummies_has_coefficients_but_no_curve():
    question = asking(signalled(), terms="years", pooled=True)
    assert question.answer(COEFFICIENTS).sentence.startswith("The model has no variable")
    with pytest.raises(KnockonError, match="at least one variable"):
        question.answer(RISK_CURVE)
    assert (term_label("year 2001"), term_label("x*x^3")) == ("Year 2001", "X to the 4")


@pytest.mark.parametrize(
    ("values", "terms"),
    [
        ({}, f"U U^3 {CONTROLS} cost_income"),
        ({"curve": "linear"}, f"U {CONTROLS} cost_income"),
        ({"curve": "square"}, f"U U^2 {CONTROLS} cost_income"),
        ({"curve": "both"}, f"U U^2 U^3 {CONTROLS} cost_income"),
        ({"specification": "2"}, f"U U^3 {CONTROLS} cost_income crisis_lag"),
        ({"specification": "2", "onset": True}, f"U U^3 {CONTROLS} cost_income"),
        ({"specification": "3"}, f"U U^3 {CONTROLS} cost_income crisis_lag stock_volatility"),
        ({"specification": "4"}, f"U U^3 {CONTROLS} crisis_lag years"),
        ({"specification": "6"}, f"downstream_lag downstream_lag^3 {CONTROLS} cost_income"),
    ],
)
def test_the_presets_are_the_papers_specifications(values, terms):
    expected = tuple(terms.replace("U", "upstream_lag").split())
    assert preset_terms(Question(values), Panel(rows=SYNTHETIC)) == (expected, [])


def test_a_preset_leaves_out_what_the_panel_lacks_and_says_so():
    panel = Panel(rows=SYNTHETIC[["country", "year", "crisis", "downstream", "gdp_growth"]])
    # The panel has the centrality that this specification needs, so the dataset is left alone.
    question = asking(panel, chain(), specification="6", pooled=True, onset=True)
    answer = question.answer(COEFFICIENTS)
    terms = ["const", "downstream_lag", "downstream_lag^3", "gdp_growth"]
    assert answer.tables["coefficients"].rows.index.tolist() == terms
    assert answer.caveats[0].startswith("Only the first year of each crisis counts")
    assert answer.caveats[1].startswith("Left out of the specification, since the panel lacks")
    assert "with downstream centrality" in answer.sentence and not question[JOIN]
    crisis = SYNTHETIC["crisis"]
    onsets = ((crisis == 1) & (crisis.shift() != 1)).sum()
    assert f" {onsets} with an outcome of 1" in answer.caveats[2]


def test_the_main_variable_is_a_centrality_or_else_the_first():
    assert main_variable(["gdp", "downstream", "upstream_lag"]) == "downstream"
    assert main_variable(["gdp", "inflation"]) == "gdp"


@pytest.mark.parametrize("analysis", [COEFFICIENTS, THRESHOLDS])
def test_the_papers_methods_need_centrality_over_several_years(analysis):
    with pytest.raises(KnockonError, match=r"no upstream centrality.*\(--network\)"):
        asking(to_join()).answer(analysis)
    with pytest.raises(KnockonError, match="several years, and chain has one period"):
        asking(to_join(), chain(["2007Q4"])).answer(analysis)
    with pytest.raises(KnockonError, match="no upstream centrality"):
        asking(to_join(), chain()).answer(analysis)


def test_a_panel_without_centrality_takes_it_from_the_dataset_in_hand():
    dataset = chain()
    dataset = dataset.changed(exposures=dataset.exposures.assign(estimated=True))
    question = asking(to_join(), dataset)
    answer = question.answer(CONTENTS)
    assert question[JOIN] and answer.provenance.assumptions == ("estimates for some links",)
    assert answer.sentence == (
        "The panel has 2 usable years of 2 countries, and 1 of them is a crisis. "
        "The join lost 5 country-years."
    )
    assert answer.caveats[-1] == "Lost in the join, 2 rows: the network has no end of these years."
    assert answer.pictures["downstream"].rows.round(9).to_numpy().tolist() == [[12, 100]]
    table = answer.tables["panel"]
    assert table.rows["name"].tolist() == ["Germany", "Germany", "Spain", "France", "Italy"]
    assert len(table.in_full()) == 6


def test_a_panel_is_shown_as_it_is_to_those_who_bring_their_own_terms():
    wide = Panel(rows=signalled().rows.assign(**{f"v{i}": 2 for i in range(50)}))
    question = asking(wide, chain(), terms="a")
    answer = question.answer(CONTENTS)
    assert answer.sentence == (
        "The panel has 32 usable years of 4 countries, and 10 of them are crises."
    )
    assert answer.caveats == () and len(answer.tables["panel"].columns) == 13
    assert answer.pictures["upstream"].note == "No row has both it and the outcome."
    assert outcome_options(question) == {"a": "A", "b": "B", "c": "C", "crisis": "Banking crisis"}
    assert variables_help(question).endswith("v34, v35. Add _lag or _growth to any.")
    assert list(signal_options(question))[:3] == ["upstream_lag", "downstream_lag", "a"]


def test_a_panel_without_the_outcome_is_still_shown():
    answer = asking(signalled(), outcome="year").answer(CONTENTS)
    assert answer.sentence.startswith("The panel has 32 rows, but no usable outcome. The outcome")
    assert len(answer.tables["panel"].rows) == 32
    assert asking(signalled(), outcome="absent").answer(CONTENTS).caveats == ()


def test_the_line_through_the_panel_is_the_mean_of_each_tenth():
    tenths = by_tenths(pd.DataFrame({"centrality": range(20), "crisis_pct": [0, 100] * 10}))
    assert tenths.to_numpy().tolist() == [[2 * i + 0.5, 50] for i in range(10)]


@pytest.mark.parametrize(
    ("last_row", "values", "sentence"),
    [
        (
            32,
            {},
            "10 countries. From 2006, held out, it misses 75% of crises, with false alarms in 25%",
        ),
        (
            32,
            {"rule": "2"},
            "This rule cannot be judged against chance on fewer than 10 countries.",
        ),
        (28, {"hold_out": 2006}, "no held-out year is calm. From 2006, held out, it misses 75%"),
        (24, {"hold_out": 2006}, "the held-out years have no crisis to test it on."),
    ],
)
def test_a_rule_is_given_with_its_errors_in_and_out_of_sample(last_row, values, sentence):
    panel = Panel(rows=signalled().rows.head(last_row))
    answer = asking(panel, chain(), signal=("c", "a", "b"), grid=2, **values).answer(THRESHOLDS)
    assert sentence in answer.sentence
    assert answer.caveats == ("The years from 2006 are held out.",)
    table = answer.tables["rules"]
    assert table.rows.iloc[0, 0] == "A: above 0; B: above 0"
    assert [c.digits for name, c in table.columns.items() if "noise" in name] == [2]
    assert not table.rows["beats_chance"].any()


def test_a_third_condition_filters_the_picture():
    question = {"panel": signalled(), "signal": ("c", "a", "b"), "grid": 2}
    pair = asking(**question).answer(THRESHOLDS).pictures["bands"]
    assert (len(pair.rows), pair.note) == (32, "A: above 0; B: above 0.")
    answer = asking(**question, rule="1").answer(THRESHOLDS)
    triple = answer.pictures["bands"]
    assert (answer.detail.across.label, answer.detail.up.label) == ("C", "A")
    assert triple.rows["b"].tolist() == [1] * 16
    assert triple.note.endswith("Only the years that meet the third condition are drawn.")


def test_the_search_takes_the_papers_variables_and_joins_for_a_centrality_that_is_named():
    panel = Panel(rows=SYNTHETIC[["country", "year", "crisis", "upstream", "inflation"]])
    answer = asking(panel).answer(THRESHOLDS)
    assert (answer.detail.across.name, answer.detail.up.name) == ("upstream_lag", "inflation")
    cuts = np.setdiff1d(answer.detail.up.spans, [-np.inf, np.inf])
    known = answer.pictures["bands"].rows.query("year < 2013")["inflation"]
    assert set(cuts) <= set(known.quantile(np.arange(1, 8) / 8, interpolation="lower"))
    with pytest.raises(KnockonError, match="No node of chain"):
        asking(panel, chain(), signal=("inflation", "downstream_lag")).answer(THRESHOLDS)


@pytest.mark.parametrize(
    ("chosen", "words"),
    [
        ([1, 1, 1], "at any level"),
        ([0, 0, 0], "at no level"),
        ([1, 0, 1], "up to −1 or above 2.5"),
        ([0, 1, 0], "−1 to 2.5"),
    ],
)
def test_bands_are_put_into_words(chosen, words):
    assert rule_words([Bands("gdp", np.array([-1, 2.5]), np.array(chosen) > 0)]) == f"GDP: {words}"
