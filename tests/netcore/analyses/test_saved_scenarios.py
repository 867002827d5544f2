"""Saved scenarios, on a chain that can be worked on paper.

B has lent 10 to A, and C has lent 6 to B. Capital is 5, 7 and 8, so A's failure brings down B and
costs C 75% of its capital. A loss of 3 for C then brings C down too. D has lent 1 to A and has 4.
In 2025Q2, B has another name and D has left.
"""

from concurrent.futures import ThreadPoolExecutor

import openpyxl
import pandas as pd
import pytest

from netcore.analyses.data.losses import ask_to_delete
from netcore.analyses.question import Question
from netcore.analyses.scenarios import SavedScenario, changing, find, keeping, rerun, saved
from netcore.analyses.scenarios.capturing import captured
from netcore.analyses.scenarios.comparison import COMPARISON
from netcore.analyses.scenarios.describing import suggested_name
from netcore.contagion.losses import Losses
from netcore.dataset import Dataset
from netcore.errors import InputError
from netcore.store import beside, catalogue, log, losses, writing


def chain(scale=1, unit="EUR m"):
    claims = [("2025Q1", "D", "A", 1)]
    nodes = [("2025Q1", "D", "Delta", 4)]
    for period, name in (("2025Q1", "Beta"), ("2025Q2", "New Beta")):
        claims += [(period, "B", "A", 10), (period, "C", "B", 6)]
        nodes += [(period, "A", "Alpha", 5), (period, "B", name, 7), (period, "C", "Gamma", 8)]
    claims = pd.DataFrame(claims, columns=["period", "lender", "borrower", "amount"])
    nodes = pd.DataFrame(nodes, columns=["period", "id", "name", "capital"])
    claims["amount"] *= scale
    nodes["capital"] *= scale
    return Dataset(claims, nodes, name="chain", unit=unit)


@pytest.fixture(autouse=True)
def stored(fill_home):
    def store():
        writing.save_dataset(chain())
        losses.save("chain", Losses("adverse", {"A": 0, "B": 0, "C": 3}))

    fill_home("saved-scenarios", store)


def asking(**values):
    return Question({"data": "chain", **values})


def save(name, model="cascade", **values):
    question = asking(period="2025Q1", **values)
    scenario = changing.from_flags(question, model)
    keeping.keep(question, SavedScenario(**vars(scenario) | {"name": name}))


def run(name, **values):
    question = asking(**values)
    return rerun(question, find(question, name))


def failed(run):
    return set(run.result.outcome().dropna(subset="failed_round").index)


def test_it_runs_on_any_period_under_its_own_values_and_no_others():
    save("plain", trigger=("Alpha",))
    save("hard", trigger=("A",), losses="adverse")
    assert failed(run("plain", losses="adverse", **{"lambda": 0.1})) == {"A", "B"}
    assert failed(run("HARD", period="2025Q1")) == failed(run("hard")) == {"A", "B", "C"}


def test_it_follows_a_bank_that_is_renamed():
    save("beta", trigger=("Beta",))
    assert "New Beta" in run("beta").sentence


@pytest.mark.parametrize(
    ("values", "role"),
    [
        ({"trigger": ("A", "D")}, "fails first"),
        ({"trigger": ("A",), "guarantee": ("D",)}, "is guaranteed"),
        ({"strengthen": ("D",)}, "gets more capital"),
        ({"bias": ("D:A",)}, "is named in the concentrated protection"),
    ],
)
def test_one_whose_bank_has_left_says_so_and_is_not_run(values, role):
    save("old", **values)
    assert run("old", period="2025Q1").answer
    later = run("old")
    assert later.answer is None and later.result is None
    assert later.sentence == f"Not run. Delta, which {role}, has left: it was last in 2025Q1."


def test_it_keeps_its_losses_until_she_moves_it_to_the_latest():
    save("hard", trigger=("A",), losses="adverse")
    losses.save("chain", Losses("adverse", {"A": 0, "B": 0, "C": 1}))
    assert failed(run("hard")) == {"A", "B", "C"}
    assert run("hard").caveats[0].startswith("Newer losses named “adverse” exist")
    writing.purge("chain")
    assert "is no longer kept" in run("hard").problem
    changing.take_latest_losses(asking(), "hard")
    assert failed(run("hard")) == {"A", "B"}
    assert "will no longer run: “hard”" in ask_to_delete("chain", "adverse")
    losses.delete("chain", "adverse")
    assert run("hard").sentence == "Not run. Its losses “adverse” have been deleted."


def test_its_losses_follow_a_change_of_scale_and_refuse_another_currency():
    save("hard", trigger=("A",), losses="adverse")
    writing.save_dataset(chain(1000, "EUR thousand"), replace=True)
    assert failed(run("hard")) == {"A", "B", "C"}
    writing.save_dataset(chain(1, "USD m"), replace=True)
    assert "is now in USD m" in run("hard").problem


def test_they_follow_their_dataset_and_leave_no_name_behind(home):
    save("Alpha fails", trigger=("A",), losses="adverse")
    writing.rename("chain", "links")
    assert failed(run("Alpha fails", data="links")) == {"A", "B", "C"}
    writing.delete("links")
    assert "saved a scenario" in set(log.changes()["action"])
    assert not [x for x in home.rglob("*") if x.is_file() and b"Alpha" in x.read_bytes()]
    writing.save_dataset(chain())
    assert saved(asking()) == []


def test_a_name_is_taken_only_on_request_and_a_former_one_still_leads_to_it():
    save("one", trigger=("A",))
    save("two", trigger=("B",))
    with pytest.raises(InputError, match="already a scenario named “one”"):
        save(" ONE ")
    with pytest.raises(InputError, match="already a scenario named “one”"):
        keeping.reword(asking(), "two", "One")
    keeping.reword(asking(), "two", "三 & <b>\x00", "For\nthe board")
    found = find(asking(), "two")
    assert (found.name, found.note, found.triggers) == ("三 & <b>", "For the board", ("B",))
    keeping.reword(asking(), "三 & <b>", "one", replacing=True)
    assert [(x.name, x.triggers) for x in saved(asking())] == [("one", ("B",))]
    for name, cause in ((" ", "Give the scenario a name"), ("x" * 81, "at most 80")):
        with pytest.raises(InputError, match=cause):
            save(name)


def test_scenarios_saved_at_once_are_all_kept():
    question = asking()
    with ThreadPoolExecutor(4) as pool:
        list(pool.map(lambda n: keeping.keep(question, SavedScenario(f"s{n}")), range(8)))
    assert len(saved(question)) == 8


def test_what_is_damaged_or_from_a_later_release_is_neither_run_nor_overwritten():
    later = SavedScenario("later", values={"moratorium": "on"})
    assert "later Knockon" in rerun(asking(), later).problem
    path = catalogue.losses_folder("chain") / "scenarios.json"
    for content, cause in (("{", "is damaged"), ('{"format": 2}', "later Knockon")):
        path.write_text(content)
        with pytest.raises(InputError, match=cause):
            beside.change("chain", "scenarios", lambda record: {})
        assert path.read_text() == content


def test_a_suggested_name_is_free_and_never_holds_half_a_banks_name():
    scenario = captured(asking(losses="adverse"), triggers=("A",))
    first = suggested_name(scenario, [])
    assert first == "Alpha fails, losses ‘adverse’"
    assert suggested_name(scenario, [SavedScenario(first)]) == f"{first} (2)"
    long = SavedScenario("", values={"trigger": ["A"]}, banks={"A": "Alpha " * 14})
    assert suggested_name(long, []) == "Chosen triggers"


def test_side_by_side_gives_the_figures_worked_on_paper():
    save("plain", trigger=("A",))
    save("hard", losses="adverse")
    save("capped", trigger=("A",), cap=25.0)
    save("cleared", "clearing", no_trigger=True)
    save("old", trigger=("D",))
    answer = asking(over_time=True).answer(COMPARISON)
    rows = answer.tables["comparison"].rows.set_index("scenario")
    assert rows["induced_failures"].to_dict() == {"plain": 1, "hard": 2, "capped": 0, "cleared": 0}
    assert rows["capital_of_failed_pct"].tolist() == [60, 100, 25, 0]
    assert rows.loc["hard", "triggers"] == "Worst: Alpha"
    assert answer.sentence == (
        "In 2025Q2, apart from any that are made to fail first, 2 banks fail under “hard”, against "
        "none under “capped” and “cleared”. Where each fails in turn, that is after the worst "
        "trigger. “old” cannot be run on 2025Q2."
    )
    gamma = answer.tables["banks"].rows.loc["C"].tolist()
    assert gamma == ["Gamma", "Loses 75%", "Fails in round 2", "No loss", "No loss"]
    history = answer.tables["history"].rows
    assert history.loc["old"].fillna(-1).tolist() == [1, -1]
    assert history.loc["plain"].tolist() == [2, 2]


def test_the_askers_assumed_capital_neither_applies_nor_labels_the_figures():
    save("plain", trigger=("A",))
    answer = asking(assume_capital=1.0).answer(COMPARISON)
    assert answer.sentence == asking().answer(COMPARISON).sentence
    assert not answer.provenance.assumptions and "are ignored" in answer.caveats[0]


def test_a_file_that_is_named_like_a_dataset_has_none_of_its_scenarios():
    save("plain", trigger=("A",))
    assert saved(Question({}, {"data": chain(2)})) == []


def test_the_sentence_holds_for_none_one_and_a_tie():
    def sentence(*names):
        return asking(compare=names).answer(COMPARISON).sentence

    assert sentence() == "No scenarios are saved with chain."
    for name, triggers in {"a": "A", "ac": "AC", "b": "B", "c": "C"}.items():
        save(name, trigger=tuple(triggers))
    assert sentence("a").startswith(f"“a” in 2025Q2: {run('a').sentence}")
    assert "1 bank fails in each of the 2 scenarios" in sentence("a", "ac")
    assert sentence("b", "c").endswith(
        "no bank fails in the 2 scenarios that were run. Left out: 2 other saved scenarios."
    )


@pytest.mark.parametrize(
    ("command", "flags", "more"),
    [
        ("cascade", "--trigger A --losses adverse --loss-scale 2 --lambda 0.8 --rho 0.35", ""),
        ("stress", "--model debtrank --losses adverse", ""),
        ("stress", "--model clearing --no-trigger --losses adverse", ""),
        ("policy", "--trigger A --strengthen Beta --extra-capital 20", "--table what-if"),
    ],
)
def test_a_command_prints_the_same_from_the_scenario_as_from_its_flags(
    knockon, command, flags, more
):
    data = ("chain", "--period", "2025Q1")
    assert knockon("scenarios", *data, "--save", "s", *flags.split()).exit_code == 0
    typed = knockon(command, *data, *flags.split(), *more.split())
    assert typed.exit_code == 0
    assert knockon(command, *data, "--scenario", "s").stdout == typed.stdout


def test_a_flag_overrules_the_scenario_and_the_workbook_says_what_was_run(knockon, tmp_path):
    save("old", trigger=("D",), losses="adverse", **{"lambda": 0.9})
    refused = knockon("cascade", "chain", "--scenario", "old")
    assert (refused.exit_code, refused.stdout) == (2, "") and "has left" in refused.stderr
    book = tmp_path / "a.xlsx"
    result = knockon("cascade", "chain", "--scenario", "old", "--trigger", "A", "--output", book)
    assert "not of the scenario as saved: --trigger changed it" in result.stderr
    about = dict(openpyxl.load_workbook(book)["About"].iter_rows(values_only=True, max_col=2))
    assert (about["--lambda"], about["--trigger"], about["--losses"]) == ("0.9", "A", "adverse")


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("cascade chain --scenario capped", "has a remedy. Run it with `knockon policy`"),
        ("policy chain --scenario ranked", "Run it with `knockon stress`"),
        ("stress chain --scenario capped", "Run it with `knockon policy`"),
        ("cascade chain --scenario caped", "Did you mean 'capped'"),
        ("scenarios chain --save x --model debtrank --cap 25", "--cap is no part of"),
        ("scenarios chain --save x --trigger Z", "Unknown id 'Z'"),
        ("scenarios chain --cap 25", "--cap needs --save"),
        ("scenarios chain --save x --delete capped", "Choose one of"),
    ],
)
def test_a_command_refuses_what_would_be_another_scenario(knockon, words, cause):
    keeping.keep(asking(), SavedScenario("capped", values={"cap": "25"}))
    keeping.keep(asking(), SavedScenario("ranked", model="debtrank"))
    result = knockon(*words.split())
    assert result.exit_code == 2 and cause in result.stderr
    assert len(saved(asking())) == 2
