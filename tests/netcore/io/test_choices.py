"""What she chooses overrules what the file seems to say."""

import pytest

RING = "Lender,Borrower,Amount|A,B,100|B,C,50|C,A,30"
OWED = {"AB": 100, "BC": 50, "CA": 30}
TURNED = {"BA": 100, "CB": 50, "AC": 30}


def claims(dataset):
    links = dataset.network().links()
    return {row.lender + row.borrower: row.amount for row in links.itertuples()}


def doubts(dataset):
    return [found.message for found in dataset.findings if found.weight == "doubt"]


@pytest.mark.parametrize(
    "text",
    [
        "Lender,Borrower,Amount|A,B,10|A,C,20|A,Total,30|B,C,5|B,A,7|B,Total,12",
        "Lender \\ Borrower,A,B,C,Total|A,0,10,20,30|B,7,0,5,12|C,0,0,0,0",
    ],
)
def test_a_party_that_is_kept_is_no_total(loaded, text):
    parts = {"AB": 10, "AC": 20, "BA": 7, "BC": 5}
    assert claims(loaded(text)) == parts
    kept = loaded(text, keep=("Total",))
    assert claims(kept) == parts | {"ATotal": 30, "BTotal": 12}
    assert doubts(kept) == []


@pytest.mark.parametrize("name", ["Rest", "rest"])
@pytest.mark.parametrize(
    "text",
    [
        f"{RING}|A,Rest,7|Rest,B,9",
        "Lender \\ Borrower,A,B,C,Rest|A,0,100,0,7|B,0,0,50,0|C,30,0,0,0|Rest,0,9,0,0",
    ],
)
def test_a_party_that_is_left_out_goes_from_every_table(loaded, text, name):
    banks = "Bank,Capital|A,60|B,40|C,35|Rest,20"
    assert "Rest" in loaded(text, banks).network().ids
    dataset = loaded(text, banks, leave_out=(name,))
    assert claims(dataset) == OWED
    assert dataset.network().ids == ("A", "B", "C")


@pytest.mark.parametrize(("direction", "right"), [("first-lends", OWED), ("first-owes", TURNED)])
@pytest.mark.parametrize(
    "text",
    [
        RING,
        "Debtor,Creditor,Amount|A,B,100|B,C,50|C,A,30",
        "Reporting bank,Counterparty,Liabilities|A,B,100|B,C,50|C,A,30",
        ",A,B,C|A,0,100,0|B,0,0,50|C,30,0,0",
        "Row owes column,A,B,C|A,0,100,0|B,0,0,50|C,30,0,0",
        "Borrower \\ Lender,A,B,C|A,0,100,0|B,0,0,50|C,30,0,0",
    ],
)
def test_the_direction_is_of_the_first_party_whatever_the_words(loaded, text, direction, right):
    dataset = loaded(text, direction=direction)
    assert claims(dataset) == right
    assert doubts(dataset) == []


@pytest.mark.parametrize("name", ["DE", "Germany"])
@pytest.mark.parametrize(
    "text",
    [
        "L_REP_CTY,L_CP_COUNTRY,2025-Q4|AT,BE,1|BE,DE,2|DE,AT,4",
        "Lender,Borrower,Amount|Austria,Belgium,1|Belgium,Germany,2|Germany,Austria,4",
    ],
)
def test_a_country_is_left_out_by_code_or_by_name(loaded, text, name):
    dataset = loaded(text, leave_out=(name,))
    assert claims(dataset) == {"ATBE": 1}
    assert dataset.network().ids == ("AT", "BE")


def test_a_mistyped_name_to_leave_out_is_a_doubt(loaded):
    text = f"{RING}|A,Gamma,7"
    doubt = next(f for f in loaded(text, leave_out=("Gama",)).findings if f.weight == "doubt")
    assert [(way.choice, way.value) for way in doubt.ways] == [("leave_out", "Gamma")]
    assert doubts(loaded(text, leave_out=("Gone since",))) == []
    assert doubts(loaded(f"{text}|B,Gamma 2,4", leave_out=("Gamma",))) == []
