"""Failures by name and by group, and a bank's group as its peers."""

import pandas as pd
import pytest

import netcore
from netcore import Dataset
from netcore.analyses.bank.choice import peers_of
from netcore.analyses.question import Question
from netcore.analyses.stress.causes import CAUSES, causes_by_group
from netcore.errors import InputError
from netcore.synthetic.groups import synthetic_groups


def asking(group=("home", "Foreign", "foreign", ""), capital=(12, 12, 12, 6), **values):
    """After A, B fails on credit and C on lost funding. At 6%, D fails whatever happens."""
    claims = [("B", "A", 6), ("C", "A", 2), ("A", "C", 60)]
    nodes = {"capital": capital, "rwa": 100, "total_assets": [100, 200, 300, 400], "group": group}
    dataset = Dataset(
        pd.DataFrame(claims, columns=["lender", "borrower", "amount"]),
        pd.DataFrame({"id": list("ABCD"), **nodes}),
    )
    return Question({"fair_value_loss": 0, "funding_cost": 0, **values}, {"data": dataset})


def test_too_many_failures_to_name_are_still_counted_and_no_file_passes_for_all(monkeypatch):
    whole = asking().answer(CAUSES)
    for module in ("contagion.causes", "analyses.stress.casualties"):
        monkeypatch.setattr(f"netcore.{module}.MOST_NAMED", 4)
    cut = asking().answer(CAUSES)
    assert cut.sentence == whole.sentence
    assert cut.tables["group-assets"].rows.equals(whole.tables["group-assets"].rows)
    assert "download" in whole.tables["failures"].note
    assert "download" not in cut.tables["failures"].note
    with pytest.raises(InputError, match="a file may list 4"):
        cut.tables["failures"].in_full()


def test_failures_are_named_and_add_up_to_the_counts():
    answer = asking().answer(CAUSES)
    table = answer.tables["failures"]
    assert table.rows[["trigger_name", "name", "cause"]].to_numpy().tolist() == [
        ["No trigger", "D", "Common shock"],
        ["A", "B", "Credit"],
        ["A", "C", "Funding"],
        ["C", "A", "Credit"],
        ["C", "B", "Credit"],
    ]
    counted = table.in_full().groupby(["trigger", "round"])["cause"].value_counts()
    counts = answer.detail.by_round.set_index("round", append=True).stack()
    assert counted.to_dict() == counts[counts > 0].to_dict()


def test_assets_and_their_destruction_by_group():
    answer = causes_by_group(asking())
    assert answer.tables["groups"].rows.T.to_dict("list") == {
        "Foreign": [2, 500, 50],
        "No group given": [1, 400, 40],
        "home": [1, 100, 10],
    }
    destroyed = answer.tables["group-assets"].rows.set_index(["trigger", "group"])
    assert destroyed.loc[("A", "Foreign")].tolist() == ["A", 0, 20, 30, 50]
    picture = answer.pictures["by-group"]
    assert picture.rows["Foreign (2)"].to_dict() == {"A": 30}
    assert picture.says.startswith("“Foreign” holds 50% of all assets and, summed over all")


def test_with_no_failure_no_group_is_singled_out_and_no_trigger_is_worst():
    answer = asking(capital=999).answer(CAUSES)
    assert answer.pictures["by-group"].says == "Funding losses destroy no assets after any trigger."
    assert answer.pictures["assets"].note == "No trigger adds to the assets destroyed."
    assert answer.tables["failures"].in_full().empty
    assert answer.tables["group-assets"].rows.empty
    assert not asking(group="all alike").answer(CAUSES).pictures["by-group"].says


def test_tables_by_group_are_refused_without_groups():
    with pytest.raises(InputError, match="No bank has a group"):
        causes_by_group(asking(group=""))


def test_a_banks_peers_may_be_its_group():
    assert peers_of(asking(bank="B", peers="group")).ids == ("C",)
    for bank, why in (("A", "alone in its group"), ("D", "has no group")):
        with pytest.raises(InputError, match=why):
            peers_of(asking(bank=bank, peers="group"))


def test_the_bundled_groups_are_the_generators_and_say_that_they_are_invented():
    bundled = netcore.load("synthetic-groups")
    for name, table in synthetic_groups().tables.items():
        pd.testing.assert_frame_equal(table, bundled.tables[name], rtol=0, atol=1.1)
    assert bundled.quality == "synthetic"


def test_those_that_fail_anyway_lead_a_sentence_in_which_no_trigger_adds_any():
    some = asking(capital=(999, 999, 999, 6)).answer(CAUSES)
    assert some.sentence.startswith("1 bank fails with no trigger: D.")
    assert "no trigger takes" not in asking(capital=6).answer(CAUSES).sentence
