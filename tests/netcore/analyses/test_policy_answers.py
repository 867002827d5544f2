"""What the analyses of policy say, on cases worked on paper."""

import numpy as np
import pytest

from netcore import KnockonError
from netcore.analyses.policy.add_ons import ADD_ONS
from netcore.analyses.policy.edge import EDGE
from netcore.analyses.policy.failure_map import FAILURE_MAP
from netcore.analyses.policy.margins import MARGINS
from netcore.analyses.policy.pairs import PAIRS
from netcore.analyses.policy.reverse import REVERSE
from netcore.analyses.policy.staircase import STAIRCASE
from netcore.analyses.policy.tipping import TIPPING
from netcore.analyses.policy.uncertainty import UNCERTAINTY
from netcore.analyses.policy.what_if import WHAT_IF, WHAT_IF_SCENARIO
from netcore.analyses.question import Question
from tests.netcore.analyses.paper_networks import FOUR, ask, dataset, star

SAFE = dataset({"AB": 1}, {"A": 5, "B": 5})
TWINS = dataset({"AB": 10, "CD": 10}, {"A": 4, "B": 6, "C": 4, "D": 6})
NO_CUSHION = dataset({"AB": 10}, {"A": 0, "B": 0})
EVERY = (EDGE, ADD_ONS, MARGINS, STAIRCASE, FAILURE_MAP, WHAT_IF, WHAT_IF_SCENARIO, PAIRS)


@pytest.mark.parametrize(
    "analysis", [*EVERY, REVERSE, UNCERTAINTY], ids=lambda analysis: analysis.name
)
def test_unknown_capital_is_a_caveat_and_none_at_all_a_refusal(analysis):
    answer = ask(analysis, dataset({"AB": 10}, {"A": 4, "B": np.nan}), draws=1)
    assert answer.caveats[0].startswith("Capital is unknown for B")
    with pytest.raises(KnockonError, match="--assume-capital"):
        ask(analysis, dataset({"AB": 10}, {"A": np.nan, "B": np.nan}))


@pytest.mark.parametrize(
    ("data", "sentence", "note", "bars"),
    [
        (
            FOUR,
            "The nearest tipping point is Alder: once more than 60% of claims on it are lost, "
            "Birch follows.",
            "The dotted line is the current λ.",
            {"A": 6 / 10, "C": 5 / 8, "B": 5 / 6},
        ),
        (
            TWINS,
            "The nearest tipping point is shared by B and D: once more than 40% of claims on any "
            "one of them are lost, another follows.",
            "The dotted line is the current λ.",
            {"B": 0.4, "D": 0.4},
        ),
        (
            SAFE,
            "No bank's failure spreads, even if claims on it are lost in full.",
            "No trigger has a tipping point.",
            {},
        ),
        (
            NO_CUSHION,
            "If B fails, A follows however little is lost on claims. 1 trigger is past the edge "
            "in that way.",
            "Not drawn: 1 that spread at any λ.",
            {},
        ),
    ],
)
def test_the_nearest_tipping_point(data, sentence, note, bars):
    answer = ask(TIPPING, data)
    picture = answer.pictures["tipping"]
    assert (answer.sentence, picture.note) == (sentence, note)
    assert list(picture.rows["λ"].items()) == list(bars.items())


def test_tipping_points_are_tabled_by_name_to_three_places():
    table = ask(TIPPING, FOUR).tables["tipping-table"]
    assert table.rows["name"].tolist() == ["Alder", "Cedar", "Birch", "Date"]
    assert table.rows["victim"].tolist() == ["Birch", "Alder", "Date", ""]
    assert table.columns["tipping_lambda"].digits == 3


@pytest.mark.parametrize(
    ("data", "cost", "who"),
    [
        (FOUR, "EUR 8 m (38.1% of today's)", "3 of 4 need some, Birch most."),
        (TWINS, "12 (60% of today's)", "2 of 4 need some, and each the same."),
        (NO_CUSHION, "10", "Only A needs any."),
        (dataset({"AB": 1}, {"A": 0.5, "B": -3}), "3.5 (700% of today's)", "2 of 2 need some, B"),
        (dataset({"AB": 9}, {"A": 4, "B": 96}, "% of capital"), "5% of capital", "Only A needs"),
        (
            dataset({"AE": 2, "BE": 2, "CE": 2, "DE": 2}, dict.fromkeys("ABCDE", 1)),
            "4 (80% of today's)",
            "4 of 5 need some, and each the same.",
        ),
    ],
)
def test_the_cost_of_the_add_ons(data, cost, who):
    start = f"Extra capital of {cost} would stop every single-trigger cascade. {who}"
    assert ask(ADD_ONS, data).sentence.startswith(start)


def test_who_needs_add_ons():
    answer = ask(ADD_ONS, FOUR)
    assert answer.headlines == (("EUR 8 m", "Total cost"), ("3 of 4", "Need more capital"))
    bars = [["Birch", 6, 4], ["Alder", 5, 3], ["Date", 5, 1]]
    assert answer.pictures["add-ons"].rows.to_numpy().tolist() == bars
    safe = ask(ADD_ONS, SAFE)
    assert safe.sentence.startswith("Nobody needs more capital")
    assert safe.headlines[0] == ("0", "Total cost")


@pytest.mark.parametrize(
    ("data", "triggers", "sentence"),
    [
        (FOUR, "C", "If Cedar fails, Alder follows once more than 62.5% of claims on it are lost."),
        (FOUR, "D", "If Date fails, nobody follows, even if claims on it are lost in full."),
        (NO_CUSHION, "B", "If B fails, A follows however little is lost on claims."),
        (
            FOUR,
            "BCD",
            "If Birch, Cedar and 1 more fail together, Alder follows once more than 62.5% of "
            "claims on them are lost.",
        ),
    ],
)
def test_the_sentence_is_about_the_chosen_triggers(data, triggers, sentence):
    assert ask(STAIRCASE, data, trigger=tuple(triggers)).sentence == sentence
    assert ask(MARGINS, data, trigger=tuple(triggers)).sentence.startswith(sentence)


def test_the_rows_of_the_margins():
    def rows(*triggers):
        return (
            ask(MARGINS, FOUR, trigger=triggers)
            .tables["margins"]
            .in_full()
            .astype(object)
            .fillna("")
        )

    assert rows()["id"].tolist() == list("ABCD")
    assert rows("alder").to_numpy().tolist() == [["A", 0.6, 3, 60, "B", "C", "", ""]]
    assert rows("C", "B").to_numpy().tolist() == [["B+C", 0.625, "", "", "A", "", "", ""]]


def test_a_trigger_that_was_chosen_for_the_reader_is_named_in_the_file():
    answer = ask(STAIRCASE, FOUR)
    assert answer.provenance.assumptions == ("Alder as the trigger",)
    table = answer.tables["staircase"]
    assert table.in_full().to_numpy().tolist() == [[0, 0], [0.6, 1], [0.834, 2]]
    assert table.columns["lambda"].digits == 3
    assert ask(STAIRCASE, FOUR, trigger=("A",)).provenance.assumptions == ()
    assert ask(STAIRCASE, SAFE).provenance.assumptions == ("A as the trigger",)


def test_the_map_is_of_every_trigger_unless_some_are_chosen():
    # With δ = 0, funding costs nothing, and at λ = 1 the triggers induce 2, 1, 3 and 0.
    answer = ask(FAILURE_MAP, FOUR, delta=0)
    assert (
        answer.sentence == "Over all λ and ρ, induced failures reach 6 for all triggers, added up."
    )
    table = answer.tables["map"]
    assert table.rows.loc[(0.35, 0.65), "induced_failures"] == 1 + 0 + 2
    assert [column.digits for column in table.columns.values()] == [2, 2, None]
    quiet = ask(FAILURE_MAP, FOUR, delta=0, trigger=("D",))
    assert quiet.sentence == "At no λ or ρ is a failure added by Date."


def test_the_edge_maps_its_default_trigger_beside_all():
    answer = ask(EDGE, FOUR)
    assert [picture.title for picture in answer.pictures.values()] == [
        "Nearest the edge",
        "Failures as λ rises: Alder",
        "Failures by λ and ρ: Alder",
        "Failures by λ and ρ: all triggers, added up",
    ]
    large = ask(EDGE, star(151))
    assert "map-all" not in large.pictures
    assert len(large.pictures["tipping"].rows) == 15


@pytest.mark.parametrize(
    ("analysis", "size", "triggers", "is_job"),
    [
        (FAILURE_MAP, 40, (), False),
        (FAILURE_MAP, 200, (), True),
        (FAILURE_MAP, 1000, ("001",), False),
        (FAILURE_MAP, 10_000, ("001",), True),
        (PAIRS, 60, (), False),
        (PAIRS, 2000, (), True),
        (REVERSE, 300, (), False),
        (REVERSE, 3000, (), True),
        (UNCERTAINTY, 2, (), True),
    ],
)
def test_long_work_is_a_job(analysis, size, triggers, is_job):
    class Unworked(Question):
        def compute(self, function, *arguments, slow=False):
            raise InterruptedError(f"slow={slow}")

    with pytest.raises(InterruptedError, match=f"slow={is_job}"):
        Unworked({"trigger": triggers}, {"data": star(size)}).answer(analysis)


def test_with_no_remedy_the_usual_cap_is_an_example():
    answer = ask(WHAT_IF, FOUR)
    assert answer.sentence == (
        "With claims capped at 25% of capital, induced failures over all triggers go from 6 to 0. "
        "This is an example: choose your own remedy."
    )
    # Claims of 28 are cut to a quarter of capital of 21.
    assert answer.headlines == (
        ("3 → 0", "Triggers that spread"),
        ("EUR 0 m", "Capital added"),
        ("EUR 22.8 m", "Claims cut"),
    )
    assert answer.caveats == ()


def test_a_chosen_remedy():
    answer = ask(WHAT_IF, FOUR, strengthen=("date",), extra_capital=20)
    assert answer.sentence == (
        "With 20% more capital for Date, induced failures over all triggers go from 6 to 3."
    )
    assert [value for value, _ in answer.headlines] == ["3 → 2", "EUR 1 m", "EUR 0 m"]
    assert answer.caveats == ()
    assert "it is unused" in ask(WHAT_IF, FOUR, extra_capital=20, cap=50).caveats[0]


def test_a_remedy_in_one_scenario():
    answer = ask(WHAT_IF_SCENARIO, FOUR, guarantee=("B",), trigger=("C",))
    assert answer.sentence == (
        "With a guarantee for Birch, induced failures from Cedar go from 3 to 1."
    )
    induced = answer.tables["comparison"].rows["induced_failures"]
    assert induced.to_dict() == {("before", "C"): 3, ("after", "C"): 1}


@pytest.mark.parametrize(
    ("data", "sentence"),
    [
        (
            FOUR,
            "2 pairs tie as the worst. One is Alder and Cedar, which brings down 2 more banks, "
            "with 52.4% of all capital (100% with their own).",
        ),
        (
            dataset({"CA": 3, "CB": 3}, {"A": 1, "B": 1, "C": 5, "D": 1}),
            "The worst pair, A and B, brings down 1 more bank, with 62.5% of all capital (87.5% "
            "with their own). A and B bring down 1 that neither would alone.",
        ),
        (
            NO_CUSHION,
            "Nobody has capital above zero, so pairs cannot be ranked by the capital that fails.",
        ),
    ],
)
def test_the_worst_pair(data, sentence):
    assert ask(PAIRS, data).sentence == sentence


def test_pairs_say_when_some_were_not_tried():
    small = ask(PAIRS, FOUR)
    assert small.tables["pairs"].note == ""
    assert small.pictures["failed_capital_pct"].rows.iloc[0].tolist() == [
        "Alder + Cedar",
        pytest.approx(100 * 11 / 21),
    ]
    large = ask(PAIRS, star(151))
    notes = {part.note for part in (*large.tables.values(), *large.pictures.values())}
    assert notes == {"Only pairs among the 150 costliest triggers were tried."}
    assert len(large.pictures["only_together"].rows) == 14


@pytest.mark.parametrize(
    ("data", "lambda_range", "sentence"),
    [
        (SAFE, 1, "In no draw does a single failure bring down another."),
        (NO_CUSHION, 1, "Nobody has capital above zero, so no share of it can fail."),
        (
            FOUR,
            0,
            "Each trigger fails the same share of all capital in at least nine draws of ten.",
        ),
        (
            dataset({"AB": 10}, {"A": 4, "B": 6, "C": 10}),
            1,
            "The least certain trigger is B: in nine draws of ten it fails from 30% to 50% of all "
            "capital, its own included.",
        ),
        (
            TWINS,
            1,
            "2 triggers tie as the least certain. One is B: in nine draws of ten it fails from 30% "
            "to 50% of all capital, its own included.",
        ),
    ],
)
def test_the_least_certain_trigger(data, lambda_range, sentence):
    assert ask(UNCERTAINTY, data, lambda_range=lambda_range, draws=12).sentence == sentence


def test_how_often_each_fails():
    answer = ask(UNCERTAINTY, FOUR, lambda_range=0, draws=1, trigger=("A",))
    assert answer.provenance.assumptions == ("1 random draw",)
    assert answer.pictures["frequency"].rows["Fails"].to_dict() == {"B": 100, "D": 100, "C": 0}
    assert answer.pictures["ranges"].rows.index.tolist() == list("CABD")
    pictures = ask(UNCERTAINTY, star(20), draws=1).pictures
    assert [len(picture.rows) for picture in pictures.values()] == [16, 16]


@pytest.mark.parametrize(
    ("estimated", "redraw", "said"),
    [((), "estimated", True), ((), "none", False), (("AB",), "estimated", False)],
)
def test_it_is_said_when_no_claim_could_be_redrawn(estimated, redraw, said):
    data = dataset({"AB": 1}, {"A": 5, "B": 5}, estimated=estimated)
    caveats = ask(UNCERTAINTY, data, redraw=redraw, draws=1).caveats
    assert any("only λ was redrawn" in caveat for caveat in caveats) == said


@pytest.mark.parametrize(
    ("words", "refusal"),
    [
        ("boe-1985-2009", "--assume-capital"),
        ("imf-2007 --cap 25", "go with --table what-if"),
        ("imf-2007 --table pairs --trigger IT", "leave out --trigger"),
        ("imf-2007 --table reverse --trigger IT", "leave out --trigger"),
        ("imf-2007 --table what-if --guarantee XX", "Unknown id 'XX'"),
    ],
)
def test_the_command_refuses(knockon, words, refusal):
    printed = knockon("policy", *words.split())
    assert (printed.exit_code, printed.stdout) == (2, "")
    assert refusal in printed.stderr


@pytest.mark.parametrize(
    ("words", "columns"),
    [
        ("margins", "id tipping_lambda capital_add_on add_on_pct first_to_fail worst_trigger"),
        ("staircase", "lambda induced_failures"),
        ("reverse", "trigger multiple first_to_fail name first_to_fail_name"),
        ("map", "rho lambda induced_failures"),
        ("pairs", "a b failed_capital_pct induced_failures only_together"),
        ("what-if", "id name failed_capital_pct_before"),
        ("what-if --trigger IT", "when id failed_capital_pct"),
        ("uncertainty --draws 1", "id fails_pct spreads_pct induced_failures_p5"),
    ],
)
def test_the_command_keeps_its_released_columns(knockon_table, words, columns):
    rows = knockon_table("policy", "imf-2007", "--table", *words.split())
    assert " ".join(rows.columns).startswith(columns)
