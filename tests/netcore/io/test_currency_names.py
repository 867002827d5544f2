"""Currencies and scales in words, and the unit that is borrowed from the banks' figures."""

import pytest

from netcore.units import Unit, is_unit, parse_unit, without_unit

NAMED = {
    "Millions of Canadian dollars": ("CAD", 1e6),
    "Amount (Australian dollars, thousands)": ("AUD", 1e3),
    "Egyptian pounds million": ("EGP", 1e6),
    "in millions of South Sudanese pounds": ("SSP", 1e6),
    "Millions of New Zealand dollars": ("NZD", 1e6),
    "Trinidad and Tobago dollars, millions": ("TTD", 1e6),
    "Canadian $m": ("CAD", 1e6),
    "$ millions (Canadian)": ("CAD", 1e6),
    "(millones de pesos chilenos)": ("CLP", 1e6),
    "en millions de dollars canadiens": ("CAD", 1e6),
    "en millions de francs suisses": ("CHF", 1e6),
    "Millions of Pakistani rupees": ("PKR", 1e6),
    "Millions of U.S. dollars": ("USD", 1e6),
    "Millions of dollars": ("USD", 1e6),
    "in constant dollars": ("USD", 0),
    "CA$m": ("CAD", 1e6),
    "CAD $m": ("CAD", 1e6),
    "J$ million": ("JMD", 1e6),
    "Citi $m": ("USD", 1e6),
    "Loan $m": ("USD", 1e6),
    "Millions of pounds sterling": ("GBP", 1e6),
    "Millions of Ruritanian dollars": ("Ruritanian dollars", 1e6),
    "Millions of Manx pounds": ("Manx-pounds", 1e6),
    "milyon TL": ("TRY", 1e6),
    "Tutar (bin TL)": ("TRY", 1e3),
    "(dalam miliar rupiah)": ("IDR", 1e9),
    "Rp juta": ("IDR", 1e6),
    "млрд руб.": ("RUB", 1e9),
    "в тысячах рублей": ("RUB", 1e3),
    "σε εκατ. ευρώ": ("EUR", 1e6),
    "mii lei": ("RON", 1e3),
    "millió forintban": ("HUF", 1e6),
    "eFt": ("HUF", 1e3),
    "单位：万元": ("CNY", 1e4),
    "单位：亿元": ("CNY", 1e8),
    "人民币百万元": ("CNY", 1e6),
    "單位：新台幣千元": ("TWD", 1e3),
    "残高（百万円）": ("JPY", 1e6),
    "億円": ("JPY", 1e8),
    "(단위: 십억원)": ("KRW", 1e9),
    "(مليون ريال سعودي)": ("SAR", 1e6),
}


@pytest.mark.parametrize("text", NAMED)
def test_a_unit_in_words_is_known_and_reads_back(text):
    unit = parse_unit(text)
    assert unit == Unit(*NAMED[text])
    assert parse_unit(str(unit)) == unit


@pytest.mark.parametrize(
    "text", ["Bank (LEI)", "Rand Merchant Bank", "Bin Zayed", "貸出元", "千葉銀行", "지원", "Won"]
)
def test_a_name_is_no_unit(text):
    assert not parse_unit(text)


def test_the_whole_name_leaves_a_heading():
    assert without_unit("Capital in millions of Canadian dollars") == ["capital"]
    assert is_unit("(dalam miliar rupiah)")


def test_two_dollars_are_not_added_up(loaded):
    with pytest.raises(ValueError, match="CAD and USD"):
        loaded("Lender,Borrower,Amount (Canadian dollars)|A,B,1", "Bank,Capital (US dollars)|A,2")


def test_ten_thousands_and_hundred_millions_meet_in_millions(loaded):
    found = loaded("Lender,Borrower,Amount (万元)|A,B,5000", "Bank,Capital (亿元)|A,2|B,1")
    assert found.unit == "CNY m"
    assert found.exposures["amount"].tolist() == [50]
    assert found.network().capital.tolist() == [200, 100]


BARE = "Lender,Borrower,Amount|A,B,100000|B,A,50000"
BANKS = "Bank,Capital (CHF m)|A,200|B,100"


@pytest.mark.parametrize(("scale", "unit"), [(1000, "CHF k"), (1e6, "CHF"), (7, "")])
def test_a_borrowed_unit_follows_rescaled_capital(loaded, scale, unit):
    assert loaded(BARE, BANKS, node_scale=scale).unit == unit


def test_the_remedy_names_the_unit_of_the_exposures(loaded):
    (doubt,) = [x for x in loaded(BARE, BANKS).findings if x.weight == "doubt"]
    assert doubt.ways[0].label == "The exposures are in CHF k"
    mended = loaded(BARE, BANKS, unit_of=(doubt.ways[0].value,))
    assert (mended.unit, mended.network().capital.tolist()) == ("CHF k", [200_000, 100_000])
