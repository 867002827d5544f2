"""Outside names change no figure of the banks, and can be triggers wherever a bank can."""

import numpy as np
import pandas as pd
import pytest

import netcore
from netcore import Network
from netcore.analyses.bank.profile import BANK
from netcore.analyses.cascade.history import HISTORY
from netcore.analyses.cascade.rankings import RANKINGS
from netcore.analyses.cascade.scenario import SCENARIO
from netcore.analyses.changes.comparison import CHANGES
from netcore.analyses.coverage import LARGE_ONLY
from netcore.analyses.modules.tables import ONE_PERIOD
from netcore.analyses.network.outside import IN_COMMON
from netcore.analyses.policy.add_ons import ADD_ONS
from netcore.analyses.question import Question
from netcore.analyses.structure.central import EVERY_MEASURE
from netcore.errors import InputError
from netcore.io.exposures.importer import Sources, read_dataset
from netcore.io.folder import dataset_files
from netcore.sectors import non_bank
from netcore.store import writing
from tests.contract.data import FULL, WITH_OUTSIDE_NAMES
from tests.replies import words


def ask(analysis, dataset=WITH_OUTSIDE_NAMES, **values):
    return Question(values, {"data": dataset}).answer(analysis)


@pytest.mark.parametrize(
    "analysis",
    [RANKINGS, HISTORY, ADD_ONS, CHANGES, EVERY_MEASURE, ONE_PERIOD],
    ids=lambda analysis: analysis.name,
)
def test_the_banks_figures_are_those_without_outside_names_even_beside_such_a_trigger(analysis):
    alone = ask(analysis, FULL)
    answer = ask(analysis, trigger=("State",))
    for name, table in alone.tables.items():
        pd.testing.assert_frame_equal(answer.tables[name].in_full(), table.in_full())
    assert LARGE_ONLY in answer.caveats and LARGE_ONLY not in alone.caveats
    assert not any("State" in caveat for caveat in answer.caveats)


def state_and_two_banks(**columns):
    """A has lent 10 to the state and B 8 to A. The state has placed 50 with B."""
    claims = [[0, 0, 10], [8, 0, 0], [0, 50, 0]]
    return Network.from_matrix(claims, "ABS", sector=["", "Savings bank", "Government"], **columns)


def test_an_outside_name_starts_a_cascade_but_is_in_no_rate_and_passes_nothing_on():
    network = state_and_two_banks(capital=[5, 5, 1])
    result = netcore.cascade(network.assume_capital(1))
    assert result.path("S") == [["A"], ["B"]] and result.path("B") == []
    assert result.summary["hazard_rate_pct"].tolist()[:2] == [0, 100]
    assert result.damage["mean_loss_pct"].tolist()[:2] == [0, 100]
    assert result.notes == ()
    assert netcore.cascade(network.plain()).path("B") == [["S"], ["A"]]


def test_a_bank_with_a_return_or_with_capital_is_never_outside():
    network = Network.from_matrix(
        np.zeros((4, 4)),
        sector=["Investment firms", "", "", ""],
        filed=["large exposures", "nothing", "nothing", ""],
        capital=[None, 5, None, None],
    )
    assert network.is_outside.tolist() == [False, False, True, False]


def test_only_a_plain_word_marks_a_non_bank():
    assert all(map(non_bank, ["General governments ", "S.11", "Ménages", "Central Bank", "NBFI"]))
    banks = ["", "Corporate", "Retail", "State-owned", "Government-owned bank", "S122", "Financial"]
    assert not any(map(non_bank, banks))


def test_each_outside_name_does_in_its_batch_what_it_does_alone(monkeypatch):
    monkeypatch.setattr("netcore.contagion.outside._AT_ONCE", 2)
    answer = ask(RANKINGS)
    rows = answer.tables["outside"].rows
    assert set(rows.index) == {"State", "Firm", "Abroad"}
    for node, row in rows.iterrows():
        alone = netcore.cascade(WITH_OUTSIDE_NAMES.network(), triggers=node)
        assert row["induced_failures"] == alone.summary["induced_failures"].iloc[0]
        assert row["capital_lost_pct"] == pytest.approx(alone.damage["capital_lost_pct"].iloc[0])
    assert "State would bring down 11 banks" in answer.sentence
    assert ask(SCENARIO, trigger=("state",)).sentence.startswith("State's failure brings down 11 b")


def test_names_in_common():
    rows = ask(IN_COMMON).tables["outside"].rows
    capital = FULL.network().nodes["capital"]
    assert rows["lenders"].to_dict() == {"State": 12, "Firm": 2, "Abroad": 1}
    assert rows["kind"].tolist() == ["Government", "Firm", "Bank that did not file"]
    firm = rows.loc["Firm"]
    assert firm["of_their_capital_pct"] == pytest.approx(50500 / capital[["A", "Bank B"]].sum())
    assert (firm["most_exposed"], firm["of_its_capital_pct"]) == ("A", 50000 / capital["A"])
    assert ask(IN_COMMON, FULL).sentence.startswith("There are no outside names")


def test_no_bank_is_said_to_survive_a_failure_that_was_not_tried():
    assert "survives any single bank's failure" in ask(BANK, bank="Bank D").sentence
    assert "from a single bank's failure" in ask(ADD_ONS).sentence


def test_sectors_and_exemptions_are_read(tmp_path):
    claims, banks = tmp_path / "claims.csv", tmp_path / "banks.csv"
    claims.write_text("lender,borrower,amount,Amounts exempted\nA,B,10,\nA,G,50,40\n")
    banks.write_text("id,capital,Sector\nA,5,Savings bank\nB,4,\nG,9,Sovereign\n")
    dataset = read_dataset(Sources((claims, banks)), netcore.Reading()).dataset
    network = dataset.network()
    assert network.is_outside.tolist() == [False, False, True] and network.exempt.sum() == 40
    assert any("Capital is given for 1 non-bank" in x.message for x in dataset.findings)


def test_an_outside_name_has_no_page_of_a_bank():
    with pytest.raises(InputError, match="State is an outside name"):
        ask(BANK, bank="State")


@pytest.mark.parametrize(
    ("path", "tab"), [("/network", "picture"), ("/network", "outside"), ("/cascade", "rankings")]
)
def test_the_pages_show_them(client, path, tab):
    writing.save("outside", dataset_files(WITH_OUTSIDE_NAMES))
    text = words(client.settled(path, data="outside", tab=tab))
    assert "outside names" in text and LARGE_ONLY in text
    assert "Something went wrong" not in text
