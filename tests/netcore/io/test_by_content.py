"""Tables whose headings say nothing that is known are read by what they hold."""

import pytest

import netcore
from netcore.errors import AmbiguousError, InputError
from netcore.io.exposures.importer import Sources, read_dataset
from netcore.io.headings import candidates

ROWS = [
    ("Alpha", "Beta", 1000),
    ("Beta", "Gamma", 520),
    ("Gamma", "Alpha", 310),
    ("Alpha", "Gamma", 240),
]
CLAIMS = {(a, b): x for a, b, x in ROWS}
CAPITAL = {"Alpha": 800, "Beta": 410, "Gamma": 630}


def listing(head="lender,borrower,amount", row="{a},{b},{x}"):
    lines = [row.format(n=n, a=a, b=b, x=x, y=x + 70) for n, (a, b, x) in enumerate(ROWS, 1)]
    return "\n".join([head, *lines, ""])


def banks(head, row="{bank},{x}"):
    lines = [row.format(bank=bank, x=x, y=x * 7, z=x * 9000) for bank, x in CAPITAL.items()]
    return "\n".join([head, *lines, ""])


def claims(dataset):
    return dataset.exposures.groupby(["lender", "borrower"])["amount"].sum().to_dict()


def capital(dataset):
    return dataset.network().nodes["capital"].dropna().to_dict()


def doubts(dataset):
    return [finding for finding in dataset.findings if finding.weight == "doubt"]


def values(ways):
    return [way.value for way in ways]


@pytest.mark.parametrize(
    ("head", "row"),
    [
        ("Sorsz,lender,borrower,Osszeg", "{n},{a},{b},{x}"),
        ("lender,borrower,Osszeg,Kamat", "{a},{b},{x},6.{n}5"),
        ("lender,borrower,Osszeg,Kamat %", "{a},{b},{x},{n}"),
        ("lender,borrower,Szam,Osszeg", "{a},{b},00{y},{x}"),
        ("lender,borrower,Egyeb,Osszeg (EUR m)", "{a},{b},{y},{x}"),
    ],
)
def test_the_amount_is_the_one_column_of_money(loaded, head, row):
    dataset = loaded(listing(head, row))
    assert claims(dataset) == CLAIMS
    assert not doubts(dataset)


@pytest.mark.parametrize("other", ["Elozo", "Limit (EUR m)"])
def test_only_the_columns_of_money_are_offered(loaded, other):
    with pytest.raises(AmbiguousError) as stop:
        loaded(listing(f"Sorsz,lender,borrower,Osszeg,{other}", "{n},{a},{b},{x},{y}"))
    assert values(stop.value.ways) == ["amount=Osszeg", f"amount={other}"]


@pytest.mark.parametrize(
    ("role", "heading"),
    [("amount", "BAL_AMT"), ("tier1", "CET1_AMT"), ("period", "RPT_DT"), ("name", "InstNm")],
)
def test_short_headings_are_spelt_out(role, heading):
    assert candidates(role, ["LIMIT_AMT", "MAT_DT", "REQ_CAP", heading]) == [3]


def test_eight_digits_are_a_date(loaded):
    dataset = loaded(listing("Nap,lender,borrower,Osszeg", "20260630,{a},{b},{x}"))
    assert list(dataset.periods) == ["2026Q2"]
    assert claims(dataset) == CLAIMS


def test_row_numbers_do_not_sort_the_rows(loaded):
    text = "Lp.,lender,borrower,amount\n1,A,B,5\n2,A,B,7\n3,B,A,4\n"
    assert claims(loaded(text)) == {("A", "B"): 12, ("B", "A"): 4}


@pytest.mark.parametrize("total", ["Kopa,,,2070", ",Kopa,,2070", ",,Kopa,2070"])
def test_a_total_in_any_language_is_found_by_its_sum(loaded, total):
    text = listing("Nr,lender,borrower,amount", "{n},{a},{b},{x}")
    assert claims(loaded(text + total)) == CLAIMS


def test_a_lone_name_that_is_no_sum_stops(loaded):
    with pytest.raises(InputError, match="it is empty"):
        loaded(listing() + "Kopa,,2000")


@pytest.mark.parametrize(
    ("head", "is_doubted"),
    [
        ("Bank,Net own funds", False),
        ("Nosaukums,Pasu kapitals", False),
        ("Nosaukums,Lidzekli", True),
    ],
)
def test_the_banks_one_column_of_money_is_capital(loaded, head, is_doubted):
    dataset = loaded(listing(), banks(head))
    assert capital(dataset) == CAPITAL
    assert bool(doubts(dataset)) == is_doubted


@pytest.mark.parametrize(
    ("head", "row", "offered"),
    [
        ("Bank,Minimum capital", "{bank},{x}", ["Minimum capital"]),
        ("Nosaukums,Riska aktivi", "{bank},{y}", ["Riska aktivi"]),
        ("Nosaukums,Lidzekli", "{bank},{z}", ["Lidzekli"]),
        ("Nosaukums,Lidzekli,Citi,Dala %", "{bank},{x},{y},14", ["Lidzekli", "Citi"]),
    ],
)
def test_what_may_not_be_capital_is_only_offered(loaded, head, row, offered):
    dataset = loaded(listing(), banks(head, row))
    assert not capital(dataset)
    (doubt,) = doubts(dataset)
    assert values(doubt.ways) == [f"capital={name}" for name in (*offered, "none")]


def test_numbered_columns_are_the_numbered_rows(loaded):
    matrix = "N.,Lender,1,2,3\n1,Alpha,,1000,240\n2,Beta,,,520\n3,Gamma,310,,\n"
    dataset = loaded(matrix, banks("Bank,Capital"))
    assert claims(dataset) == CLAIMS
    assert capital(dataset) == CAPITAL


def test_capital_under_a_matrix_with_full_width_cells(loaded):
    matrix = "Lender,Alpha,Beta,Gamma\nAlpha,－,１０００,240\nBeta,－,－,520\nGamma,310,－,－\n"
    dataset = loaded(f"{matrix}\nQualifying capital\n{banks('Bank,Amount')}")
    assert claims(dataset) == CLAIMS
    assert capital(dataset) == CAPITAL
    assert not doubts(dataset)


def test_returns_are_known_by_each_others_names(written):
    paths = []
    for bank, own in CAPITAL.items():
        rows = "".join(f"{b},{x}\n" for a, b, x in ROWS if a == bank)
        paths.append(written(f"Pasu kapitals:,{own}\n\nPartneris,Atlikums\n{rows}", f"{bank}.csv"))
    dataset = read_dataset(Sources(tuple(paths)), netcore.Reading()).dataset
    assert claims(dataset) == CLAIMS
    assert capital(dataset) == CAPITAL
    assert {doubt.kind for doubt in doubts(dataset)} == {"direction"}


def test_capital_that_meets_no_link_is_a_doubt(loaded):
    nodes = "Bank,Capital\nAlpha,\nBeta,\nGamma,\nOne,800\nTwo,410\n"
    assert any("for none of the banks" in x.message for x in doubts(loaded(listing(), nodes)))


def test_a_banks_file_without_rows_is_a_doubt(loaded):
    (doubt,) = doubts(loaded(listing(), "Bank,Capital\n"))
    assert "no rows" in doubt.message


def test_banks_listed_twice_offer_each_basis(loaded):
    nodes = banks("Bank,Basis,Capital", "{bank},Solo,{x}\n{bank},Group,{y}")
    with pytest.raises(AmbiguousError, match="differ in 'Basis'") as stop:
        loaded(listing(), nodes)
    assert values(stop.value.ways) == ["Basis=Solo", "Basis=Group"]
    assert capital(loaded(listing(), nodes, where=("Basis=Solo",))) == CAPITAL


def test_a_lone_repeated_pair_may_be_a_correction(loaded):
    text = listing() + "Beta,Gamma,550\n"
    (doubt,) = doubts(loaded(text))
    assert values(doubt.ways) == ["last", "each"]
    for choice, amount in (("last", 550), ("each", 1070)):
        dataset = loaded(text, duplicates=choice)
        assert claims(dataset)["Beta", "Gamma"] == amount
        assert not doubts(dataset)
