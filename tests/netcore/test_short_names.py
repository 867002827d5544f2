import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from netcore import Dataset
from netcore.analyses.question import Question
from netcore.short_names import as_read, short_names, width
from netcore.store import writing

MERIDIAN = "Meridian International Banking Corporation"
HARBOUR = "Harbour & Merchants Trust Company Ltd"


def shortened(*names, **options):
    return list(short_names(dict(zip(names, names, strict=True)), **options).values())


@pytest.mark.parametrize(
    "expected",
    [
        {MERIDIAN: "Meridian", HARBOUR: "Harbour & Merchants", "Nova Bank AG": "Nova Bank AG"},
        {"Banco Popular de Crédito Hipotecario S.A.": "Banco Popular"},
        {"Bank of the Philippine Islands": "Philippine Islands"},
        {"The Royal Bank of Scotland plc": "Royal Bank"},
        {"中国工商银行股份有限公司": "中国工商银行", "中国银行股份有限公司": "中国银行"},
        # "Meridian" alone could be either.
        {MERIDIAN: "International", "Meridian Trust": "Meridian Trust"},
        {
            "Volksbank Raiffeisenbank Oberbayern eG": "Oberbayern",
            "Volksbank Raiffeisenbank Dachau eG": "Volksbank Dachau",
        },
        {"Eastern Counties Bank plc": "Eastern plc", "Eastern Counties Bank AG": "Eastern AG"},
        {f"{MERIDIAN} (17)": "Meridian (17)", f"{MERIDIAN} (18)": "Meridian (18)"},
    ],
)
def test_a_short_name_is_what_a_colleague_would_say(expected):
    assert shortened(*expected) == list(expected.values())


WORDS = st.sampled_from(
    ["Bank", "of", "Crédit", "Credit", "International", "AG", "S.A.", "(UK)", "&", "中国银行", "7"]
)
NAMES = st.lists(WORDS, min_size=1, max_size=7).map(" ".join)


@given(st.lists(NAMES, min_size=1, max_size=12, unique_by=as_read))
def test_no_two_read_alike_and_their_order_does_not_matter(names):
    short = shortened(*names)
    assert len({as_read(name) for name in short}) == len(names)
    assert all(0 < len(brief) <= len(name) for brief, name in zip(short, names, strict=True))
    assert shortened(*names[::-1]) == short[::-1]


def test_thousands_that_differ_only_at_the_end_stay_short():
    short = shortened(*(f"Cooperative Savings and Loan Bank No. {i}" for i in range(2000)))
    assert len(set(short)) == 2000 and max(map(width, short)) <= 19


def test_an_automatic_name_gives_way_to_her_own():
    assert shortened(MERIDIAN, HARBOUR, own={HARBOUR: "MERIDIAN"}) == [MERIDIAN, "MERIDIAN"]


def dataset(first=MERIDIAN):
    links = {"period": ["2025Q4", "2026Q1"], "lender": "m", "borrower": ["gone", "h"], "amount": 5}
    nodes = pd.DataFrame({"id": ["m", "h"], "name": [first, HARBOUR], "capital": 1.0})
    return Dataset(pd.DataFrame(links), nodes, name="mine")


def in_pictures(data="mine"):
    return Question({"data": data}).short_names


@pytest.fixture
def give(knockon):
    writing.save_dataset(dataset())
    return lambda *words: knockon("datasets", "mine", "--short-name", *words)


def test_her_own_name_follows_a_rename_and_goes_with_the_dataset(give, knockon_table):
    assert "“MIBC”" in give(MERIDIAN.lower(), " MIBC ").stderr
    writing.rename("mine", "ours")
    assert in_pictures("ours") == {"m": "MIBC", "h": "Harbour & Merchants", "gone": "gone"}
    listed = knockon_table("datasets", "ours", "--short-names").set_index("id")
    assert listed["by"].to_dict() == {"m": "A user", "h": "Knockon", "gone": "Knockon"}
    writing.delete("ours")
    writing.save_dataset(dataset().changed(name="ours"))
    assert in_pictures("ours")["m"] == "Meridian"


def test_her_own_name_is_not_passed_to_another_bank_with_the_same_id(give):
    give("m", "MIBC")
    writing.save_dataset(dataset("Another Bank"), replace=True)
    assert in_pictures()["m"] == "Another Bank"


@pytest.mark.parametrize(
    ("bank", "short", "cause"),
    [
        ("m", "harbour-merchants", f"already stands for {HARBOUR}"),
        ("m", "x" * 25, "24 letters"),
        ("m", "银" * 13, "12 Chinese"),
        ("m", "a\x07", "control"),
        ("nobody", "x", "nobody"),
    ],
)
def test_a_name_that_cannot_serve_is_refused_and_nothing_is_kept(give, bank, short, cause):
    result = give("gone", "Left", "--short-name", bank, short)
    assert result.exit_code == 2 and cause in result.stderr
    assert in_pictures()["gone"] == "gone"


def test_the_data_page_gives_a_name_and_takes_it_back(give, client):
    here = {"data": "mine", "tab": "names"}
    client.ask("/data", {"name": "give_name", "bank": "m"}, **here, short_name="<b>M")
    assert in_pictures()["m"] == "<b>M"
    client.ask("/data", {"name": "reset_name", "bank": "m"}, **here)
    assert in_pictures()["m"] == "Meridian"
