"""Losses that are stored with a dataset, the links that pin them, and their command."""

import json

import pandas as pd
import pytest

import netcore
from netcore.analyses.data import losses as answers
from netcore.analyses.question import Question
from netcore.contagion.losses import Losses
from netcore.errors import InputError
from netcore.io.folder import dataset_files
from netcore.store import catalogue, updating, writing
from netcore.store import losses as store

FIRST = Losses("adverse", {"A": 3.0, "B": 1.0})
SECOND = Losses("adverse", {"A": 6.0})


def banks(unit="EUR m", period="2026Q1"):
    links = pd.DataFrame({"period": period, "lender": ["A"], "borrower": "B", "amount": 5})
    nodes = pd.DataFrame({"id": ["A", "B"], "capital": [10, 8]})
    return netcore.Dataset(links, nodes, unit=unit)


@pytest.fixture(autouse=True)
def mine(monkeypatch, tmp_path):
    monkeypatch.setenv("KNOCKON_HOME", str(tmp_path / "home"))
    writing.save("mine", dataset_files(banks()))
    store.save("mine", FIRST, "ann")


class Page(Question):
    """Goes on after a refusal, as the dashboard does."""

    said = ""

    def notify(self, message):
        self.said += message

    def reject(self, error, instead=""):
        self.said += f"{error} {instead}"


def test_saving_again_keeps_the_earlier_content():
    store.save("mine", SECOND)
    assert store.names("mine") == ["adverse"]
    assert store.load("mine", "adverse") == SECOND
    assert store.load("mine", "adverse", FIRST.version[:10]) == FIRST
    store.save("mine", FIRST)
    assert store.load("mine", "adverse") == FIRST


def test_a_link_pins_its_losses():
    sent = Page({"data": "mine", "losses": "adverse"})
    assert sent.network.scenario_losses.tolist() == [3, 1]
    assert (sent.values["losses_version"], sent.said) == (FIRST.version[:10], "")
    store.save("mine", SECOND)
    opened = Page(sent.values)
    assert opened.network.scenario_losses.tolist() == [3, 1]
    assert "saved again" in opened.said
    assert (
        Question({"data": "mine", "losses": f"adverse@{FIRST.version[:6]}"}).inputs.losses == FIRST
    )


@pytest.mark.parametrize("losses", ["other", "adverse@0000", "../mine/adverse", "adverse@latest"])
def test_losses_that_are_not_there_are_never_replaced_by_others(losses):
    with pytest.raises(InputError):
        _ = Question({"data": "mine", "losses": losses}).inputs
    page = Page({"data": "mine", "losses": losses})
    assert page.inputs.losses is None
    assert "without any scenario losses" in page.said


@pytest.mark.parametrize("name", ["", "../x", "a b", "a@b", "nul", "Adverse"])
def test_unsafe_names_are_refused(name):
    with pytest.raises(InputError):
        store.save("mine", Losses(name, {"A": 1}))


def test_they_follow_the_dataset():
    updating.extend("mine", banks(period="2026Q2"))
    writing.rename("mine", "ours")
    assert store.load("ours", "adverse") == FIRST
    writing.save("ours", dataset_files(banks("EUR k")), replace=True)
    rescaled = store.load("ours", "adverse", FIRST.version[:10])
    assert rescaled.values == {"A": 3000, "B": 1000}
    assert store.load("ours", "adverse", rescaled.version[:10]) == rescaled
    writing.save("ours", dataset_files(banks("USD m")), replace=True)
    with pytest.raises(InputError, match="in EUR m, but ours is now in USD m"):
        store.load("ours", "adverse")
    writing.delete("ours")
    assert not list(catalogue.losses_folder("ours").parent.iterdir())


def test_a_bundled_dataset_can_have_them():
    shares = Losses("mild", {"IT": 10.0}, "capital")
    store.save("imf-2007", shares)
    assert store.load("imf-2007", "mild") == shares
    assert store.names("mine") == ["adverse"]


@pytest.mark.parametrize(
    ("change", "words"), [({"format": 2}, "later Knockon"), ({"values": {"A": 4}}, "damaged")]
)
def test_a_file_that_cannot_be_trusted_is_refused(change, words):
    path = catalogue.losses_folder("mine") / "adverse" / f"{FIRST.version}.json"
    path.write_text(json.dumps(json.loads(path.read_text()) | change))
    with pytest.raises(InputError, match=words):
        store.load("mine", "adverse")


def test_rows_of_a_grid():
    network = banks().network()
    rows = [{"id": "A", "loss": "2.5"}, {"id": "B", "loss": None}]
    edited = Losses("old", {"B": 1, "Gone": 7})
    assert answers.from_rows("new", rows, network, edited=edited).values == {"A": 2.5, "Gone": 7}
    with pytest.raises(InputError, match="The loss of A, '1,500', is not a number"):
        answers.from_rows("new", [{"id": "A", "loss": "1,500"}], network)
    with pytest.raises(InputError, match="No bank has a loss"):
        answers.from_rows("new", rows[1:], network)


def test_the_command(knockon, knockon_table, written):
    file = written("id,Baseline,Adverse|A,1,4|B,1,2", "Test 2026.csv")
    assert "--column loss=Adverse" in knockon("losses", "mine", "--save", file).stderr
    saved = knockon("losses", "mine", "--save", file, "--column", "loss=Adverse")
    assert "EUR 6 m for 2 banks, or 33.3% of their capital" in saved.stderr
    assert knockon_table("losses", "mine")["total"].tolist() == [4, 6]
    assert knockon_table("losses", "mine", "--show", "test-2026")["loss"].tolist() == [4, 2]
    assert knockon("losses", "mine", "--delete", "test-2026").exit_code
    assert not knockon("losses", "mine", "--delete", "test-2026", "--yes").exit_code
    assert knockon("losses", "mine", "--save", written("id,loss|A,1"), "--strict").exit_code == 2
    assert store.names("mine") == ["adverse"]


def test_what_is_shown_can_be_saved_again(knockon, tmp_path):
    store.save("mine", Losses("shares", {"A": 30.0, "B": 12.5}, "capital"))
    knockon("losses", "mine", "--show", "shares", "--output", tmp_path / "copy.xlsx")
    knockon("losses", "mine", "--save", tmp_path / "copy.xlsx", "--strict")
    assert store.load("mine", "copy").version == store.load("mine", "shares").version


def test_a_command_takes_a_file_or_a_name(knockon, written):
    def cascade(*words):
        result = knockon("cascade", "mine", "--losses", *words)
        assert result.exit_code == 0, result.stderr
        return [line.rsplit(",", 1)[0][:40] for line in result.stdout.splitlines()]

    store.save("mine", SECOND)
    file = written("id,Baseline,Adverse|A,3,6|B,1,0", "test.csv")
    assert cascade(file, "--column", "loss=Adverse") == cascade("adverse")
    assert cascade(file, "--column", "loss=Baseline") == cascade(f"adverse@{FIRST.version[:10]}")
    assert cascade("adverse") != cascade(f"adverse@{FIRST.version[:10]}")


def test_earlier_losses_are_listed_and_come_with_a_notice(knockon, knockon_table):
    first = Losses("adverse", {"IT": 0.1})
    store.save("imf-2007", first)
    store.save("imf-2007", Losses("adverse", {"IT": 0.2}))
    assert knockon_table("losses", "imf-2007")["earlier"].tolist() == [first.version[:10]]
    pinned = knockon("cascade", "imf-2007", "--losses", f"adverse@{first.version[:10]}")
    assert "Newer losses named “adverse” exist" in pinned.stderr
    assert "Newer" not in knockon("cascade", "imf-2007", "--losses", "adverse").stderr
