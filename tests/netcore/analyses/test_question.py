import pandas as pd
import pytest

from netcore.analyses.answer import MONEY, Answer, Column, Table
from netcore.analyses.files import caveats_of, with_basis
from netcore.analyses.question import PERIOD, Analysis, Question
from netcore.analyses.refusals import heading_of, offers_for
from netcore.errors import InputError, MissingDataError
from netcore.parameters import Text, Texts
from netcore.provenance import Provenance
from netcore.words import amount, count, number, percent


def test_a_heading_carries_its_unit():
    euros = Provenance(unit="EUR m")
    assert Column("Capital", MONEY).heading(euros) == "Capital (EUR m)"
    assert Column("Capital", MONEY).heading(Provenance()) == "Capital"
    assert Column("Lost", "%").heading(euros) == "Lost (%)"


def test_a_file_holds_the_whole_table_its_index_its_basis_and_its_caveats():
    rows = pd.DataFrame({"x": [1, 2]}, pd.Index(["A", "B"], name="id"))
    tables = {
        "all": Table("", rows, {}, note="Only some were tried."),
        "part": Table("", rows.head(1), {}, note="The first of two.", whole=rows),
    }
    answer = Answer("", Provenance(quality="synthetic"), None, tables=tables, caveats=("Beware.",))
    assert with_basis(answer, "part").to_numpy().tolist()[1] == ["B", 2, "synthetic data"]
    assert caveats_of(answer, "all") == ["Beware.", "Only some were tried."]
    assert caveats_of(answer, "part") == ["Beware."]


def test_an_answer_is_worked_out_once_and_long_work_reports_progress():
    heard = []

    def long_work(progress):
        progress(0.5, "Half")

    analysis = Analysis("long", lambda question: Answer("", None, question.compute(long_work)))
    question = Question({}, progress=lambda *report: heard.append(report))
    assert question.answer(analysis) is question.answer(analysis)
    assert heard == [(0.5, "Half")]


def test_values_are_settled_as_the_data_spell_them():
    one, several = Text("one", "One"), Texts("several", "Several")
    question = Question({"one": "italy", "several": ("fr", "France", "DE")})
    assert (question.nodes(one), question.nodes(several)) == (("IT",), ("FR", "DE"))
    assert (question[one], question[PERIOD], question.given(PERIOD)) == ("IT", "2007Q4", False)
    assert question.choose(one, ["it", "fr"], "fr") == "it"
    with pytest.raises(InputError, match="Unknown one 'it'"):
        question.choose(one, ["fr"], "fr")


def test_the_ways_on_fit_what_is_missing():
    def ways(column, data):
        return [dict(offer.values) for offer in offers_for(MissingDataError("", column), data)]

    assert ways("rwa", "mine") == [{"assume_ratio": 12}, {"data": "chile-2010"}]
    assert ways("capital", "imf-2007") == [{"assume_capital": 10}]
    periods = MissingDataError("", "periods")
    assert heading_of(periods) == "This needs several periods"
    assert offers_for(periods, "mine")[0].label == "Open synthetic-banks, which has 24 quarters"


def test_numbers_in_words():
    numbers = [0, 0.012345, -1.5, 1363.4, float("nan")]
    assert list(map(number, numbers)) == ["0", "0.0123", "−1.5", "1,363", "unknown"]
    shares = [0, 0.04, 0.06, 17.46, 99.96, 100, float("inf")]
    expected = ["0%", "under 0.1%", "0.1%", "17.5%", "over 99.9%", "100%", "unknown"]
    assert list(map(percent, shares)) == expected
    assert (amount(5, "% of claims"), amount(5, "pesos")) == ("5% of claims", "5 pesos")
    assert (count(1, "bank"), count(1200, "bank")) == ("1 bank", "1,200 banks")
