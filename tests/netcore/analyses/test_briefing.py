"""What a briefing says, the choice that is kept, and that pseudonyms leave no name."""

import io
import re
import shlex

import docx
import pandas as pd
import pytest

from netcore import Dataset
from netcore.analyses.briefing import choices
from netcore.analyses.briefing.document import Document
from netcore.analyses.briefing.pseudonyms import disguise_of
from netcore.analyses.briefing.record import command_line
from netcore.analyses.briefing.report import BRIEFING, texts_in
from netcore.analyses.question import Question
from netcore.analyses.scenarios import SavedScenario, keeping
from netcore.briefing.files import file_of
from netcore.contagion.losses import Losses
from netcore.dataset import Finding
from netcore.errors import InputError
from netcore.io.folder import dataset_files
from netcore.store import losses, writing
from tests.queued_jobs import QueuedJobs
from tests.replies import actions, words
from tests.web import Client

NAMES = {
    "LEI001": "St. Brendan's Savings Bank",
    "LEI002": "Meridian & Sons S.A.",
    "LEI003": "中国星光银行",
    "LEI004": "Quayside Trust",
    "LEI005": "Zenith Mutual",
}
A, B, C, D, E = NAMES
# B falls with A, and C with B. D loses half its capital to C. E leaves after 2025.
CHAIN = [(B, A, 12), (C, B, 11), (D, C, 5)]
LINKS = [("2025", E, D, 1), *((year, *link) for year in ("2025", "2026") for link in CHAIN)]
NODES = [
    (year, node, name, 10)
    for year in ("2025", "2026")
    for node, name in NAMES.items()
    if (year, node) != ("2026", E)
]
DATASET = Dataset(
    pd.DataFrame(LINKS, columns=["period", "lender", "borrower", "amount"]),
    pd.DataFrame(NODES, columns=["period", "id", "name", "capital"]),
    title="Meridian and its peers",
    source="quayside.xlsx",
    unit="EUR m",
    findings=(Finding("jump", "Merdian's claim has jumped.", "Kept.", weight="doubt"),),
)


def store():
    writing.save("mine", dataset_files(DATASET))
    losses.save("mine", Losses("meridian-shock", {A: 0, B: 0, C: 0, D: 6, "Vanished Bank": 1}))
    question = Question({"data": "mine"})
    adverse = {"losses": "meridian-shock", "trigger": [A]}
    adverse["losses_version"] = losses.latest("mine", "meridian-shock")["version"][:10]
    keeping.keep(question, SavedScenario("Adverse", "Quayside is weak", values=adverse))
    keeping.keep(question, SavedScenario("Zenith", values={"trigger": [E]}, banks={E: NAMES[E]}))


@pytest.fixture(autouse=True)
def stored(fill_home):
    fill_home("briefing", store)


def briefing(**values):
    return Question({"data": "mine", **values}).answer(BRIEFING).detail


def document(**values):
    return briefing(**values).document(["mine"], ".docx")


def test_the_first_page_and_the_path_are_those_worked_on_paper():
    made = document(scenarios=("adverse", "Zenith"), banks=(E,))
    worst, tipping, adverse, left, changed, remedy = made.summary
    assert worst.claim.startswith("St. Brendan's Savings Bank's failure brings down 2 more banks")
    assert "In doubt: Merdian's claim" in worst.caveat and tipping.caveat and changed.caveat
    assert "brings down 3 more banks in 3 rounds" in adverse.claim
    assert "could not be run" in left.claim and "has left" in left.more
    # B lacks 2 and C lacks 1. With her losses, D lacks 1 too.
    assert "EUR 3 m" in remedy.claim and "EUR 4 m under “Adverse”" in remedy.more
    path = made.sections[1].points[0].blocks[0].shape
    assert [stage.title for stage in path.stages][:3] == ["Trigger", "Round 1", "Round 2"]
    assert [(x.source, x.target, x.amount) for x in path.links] == [
        (0, 1, 12),
        (1, 2, 11),
        (2, 3, 5),
    ]
    assert path.nodes[3].remark == "loses 50%"
    assert "is not in the data for 2026" in made.sections[-1].points[0].claim


def test_an_earlier_period_shows_nothing_of_a_later_one():
    made = document(period="2025", banks=(A,), without=("tables",))
    assert "2026" not in " ".join(texts_in([made.summary, made.sections]))
    assert len(made.summary) == 5 and [section.title for section in made.annex] == ["Method"]


def test_pseudonyms_leave_no_name_or_id_and_the_command_still_repeats(knockon, tmp_path):
    values = {"scenarios": ("Adverse", "Zenith"), "banks": (B, E), "trigger": (A,)}
    text = "MERIDIAN & SONS S.A. owes 中国星光银行很多. Brendan agrees, as does LEI004."
    made = document(pseudonyms=True, text=text, title="On Zenith", **values)
    everything = " ".join(texts_in(made)).casefold()
    for word in (
        "lei0",
        "brendan",
        "meridian",
        "merdian",
        "星光",
        "quayside",
        "zenith",
        "vanished",
    ):
        assert word not in everything
    codes = briefing(pseudonyms=True).disguise.codes
    assert made.foreword.startswith(f"{codes[B]} owes {codes[C]}很多.")
    assert f"{codes[A]}'s failure brings down 2 more" in made.summary[0].claim
    assert "brings down 3 more" in made.summary[2].claim
    flags = shlex.split(dict(made.record)["To reproduce"])[1:-1]
    assert knockon(*flags, tmp_path / "again.xlsx", "--key", tmp_path / "key.csv").exit_code == 0
    again = pd.read_excel(tmp_path / "again.xlsx", engine="openpyxl")["Finding"]
    assert again[2].startswith(made.summary[2].claim)
    assert dict(pd.read_csv(tmp_path / "key.csv")[["id", "pseudonym"]].to_numpy())[A] == codes[A]


def test_a_pseudonym_depends_on_the_secret_and_not_on_the_other_banks():
    def codes(others, key):
        return disguise_of(DATASET, {}, {f"x{n}": f"x{n}" for n in range(others)}, key).codes

    few, many = codes(0, b"one"), codes(3000, b"one")
    assert all(many[node].startswith(few[node]) for node in NAMES)
    assert len(set(many.values())) == len(many)
    assert {*map(codes(0, b"two").get, NAMES)}.isdisjoint(few.values())


def test_a_template_that_names_a_bank_is_refused_with_pseudonyms():
    template = docx.Document()
    header = template.sections[0].header.paragraphs[0]
    header.add_run("Review of Quay")
    header.add_run("side Trust").bold = True
    file = io.BytesIO()
    template.save(file)
    disguise = briefing(pseudonyms=True).disguise
    with pytest.raises(InputError, match="Quayside Trust"):
        file_of(Document("Title", "Period"), ".docx", file.getvalue(), disguise)


def test_the_kept_choice_opens_the_page_and_outlives_renames(client, knockon, tmp_path):
    choice = {"scenarios": ["Adverse"], "marking": "Secret", "without": ["trends"]}
    client.ask("/briefing", {"name": "keep_choice"}, data="mine", period="2025", **choice)
    keeping.reword(Question({"data": "mine"}), "Adverse", "Severe")
    writing.rename("mine", "ours")
    reply = client.settled("/briefing", data="ours", rho="0.5")
    expected = choice | {"scenarios": ["Severe"], "period": "2026", "as_reported": "on"}
    assert expected.items() <= reply["state"].items()
    assert "Scenario “Severe”" in words(reply)
    assert "Severe" not in words(client.settled("/briefing", data="ours", chosen="yes"))
    knockon("report", "ours", "--kept-choice", "--marking", "Open", "--output", tmp_path / "b.xlsx")
    about = dict(pd.read_excel(tmp_path / "b.xlsx", "About", engine="openpyxl").to_numpy())
    assert "--scenario Severe --without trends --marking Open" in about["To reproduce"]


def test_a_viewer_may_make_a_briefing_and_keeps_nothing(make_server, monkeypatch):
    viewer = Client(make_server(public="1"), QueuedJobs(monkeypatch))
    reply = viewer.settled("/briefing", data="mine")
    assert "Download Word" in words(reply) and not actions(reply)
    assert viewer.post("/briefing", {"data": "mine"}, {"name": "keep_choice"}).status_code == 403
    assert choices.kept(Question({"data": "mine"})) is None


def test_an_uploaded_template_is_kept_used_and_removed(client):
    template = docx.Document()
    template.sections[0].header.paragraphs[0].text = "The Reserve Board"
    file = io.BytesIO()
    template.save(file)
    damaged = client.upload("house.docx", b"junk").json["batch"]
    assert "is damaged" in words(client.ask("/briefing", data="mine", upload=damaged))
    batch = client.upload("house.docx", file.getvalue()).json["batch"]
    reply = client.ask("/briefing", data="mine", upload=batch)
    query = {"data": "mine", "without": list(choices.SECTIONS), "_format": "docx"}
    made = docx.Document(io.BytesIO(client.http.get("/download/briefing", query_string=query).data))
    assert "The Reserve Board" in [line.text for line in made.sections[0].header.paragraphs]
    reply = client.ask("/briefing", actions(reply)["remove_template"], data="mine")
    assert "house.docx" not in words(reply)


@pytest.mark.parametrize(
    ("flags", "refusal"),
    [
        ("--scenario Mild --output b.docx", "Unknown scenario 'Mild'"),
        ("--bank Nobody --output b.docx", "Unknown id 'Nobody'"),
        ("--without jokes --output b.docx", "Unknown section 'jokes'"),
        ("--output b.pdf", "must end in .docx"),
        ("--key k.csv --output b.docx", "--key needs --pseudonyms"),
        ("--kept-choice --output b.docx", "No choice is kept"),
    ],
)
def test_a_bad_choice_is_refused_and_nothing_is_written(knockon, tmp_path, flags, refusal):
    result = knockon("report", "mine", *re.sub(r"\b([bk]\.)", rf"{tmp_path}/\1", flags).split())
    assert result.exit_code == 2 and refusal in result.stderr
    assert not list(tmp_path.glob("b.*"))


def test_the_command_is_in_double_quotes_and_runs_nothing_else():
    given = ["mine@1a", "St. Brendan's", 'The "big" one', "US$ `x`"]
    line = command_line(given)
    assert line == """mine@1a "St. Brendan's" 'The "big" one' 'US$ `x`'"""
    assert shlex.split(line) == given


def test_a_text_that_is_too_long_is_refused_and_stays_in_its_box(client):
    reply = client.ask("/briefing", data="mine", text="word " * 200)
    assert "has room for 800" in words(reply) and reply["state"]["text"] == "word " * 200


@pytest.mark.parametrize(
    ("typed", "shown"),
    [
        ("Northern Provinces Savings & Loan is weak", "{N} is weak"),
        ("Credito Popular SA and Northern Provinces.", "{C} and {N}."),
        ("Banco de Crédito's claim on NorthernProvincesCapped", "{C}'s claim on {N}Capped"),
        ("credito is weak", "[withheld] is weak"),
        ("Popular savings and a loan", "[withheld] savings and a loan"),
        ("Northern Provinces and its savings", "{N} and its savings"),
        ("The banks, and one bank's loan to Bank S", "The banks, and one bank's loan to {S}"),
    ],
)
def test_no_rest_of_a_name_is_left_beside_its_code(typed, shown):
    names = {"N": "Northern Provinces Savings and Loan Bank", "C": "Banco de Crédito Popular S.A."}
    names["S"] = "Bank S"
    disguise = disguise_of(DATASET, {"N": "Northern Provinces", "C": "Crédito"}, names, b"key")
    assert disguise.text(typed) == shown.format(**disguise.codes)
    with pytest.raises(InputError, match="would still be named"):
        disguise.check(["BANCO DE CREDITO POPULAR S.A."])


def test_a_command_whose_losses_are_disguised_says_so():
    def notes(**values):
        return " ".join(text for _, text in document(pseudonyms=True, **values).record)

    assert "Put the real one back" in notes(losses="meridian-shock")
    assert "Put the real one back" not in notes()


def test_no_add_on_is_offered_against_several_failures_and_settings_are_on_the_first_page():
    both = SavedScenario("Both", values={"trigger": [A, B], "lambda": "0.95"})
    keeping.keep(Question({"data": "mine"}), both)
    made = document(scenarios=("Both",), trigger=(A, C), rho=0.35)
    chosen, _, scenario, _, remedy = made.summary
    assert "ρ = 0.35" in chosen.caveat and "λ = 0.95" in scenario.caveat
    assert "under “Both”" not in remedy.more and "not sized for “Both”" in remedy.more
    assert "not sized for the chosen scenario" in remedy.more
    assert len(made.sections[-1].points) == 1


@pytest.mark.parametrize(
    ("capital", "said"),
    [(0.5, "2 other triggers each bring down as many."), (2, "No other single failure spreads")],
)
def test_among_equals_the_first_page_singles_nobody_out(capital, said):
    ring = pd.DataFrame({"lender": [*"XYZ"], "borrower": [*"YZX"], "amount": 1})
    nodes = pd.DataFrame({"id": [*"XYZ"], "capital": capital})
    writing.save("ring", dataset_files(Dataset(ring, nodes)))
    worst, _, borrowers, *_ = briefing(data="ring").draft.summary
    assert said in worst.more
    assert borrowers.claim == "All owe the same: 33.3% of all claims each."
