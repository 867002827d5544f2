"""Returns as supervisors write them. In each, A is owed 100 m, B 50 m; capital is 200 and 100."""

import openpyxl
import pytest

import netcore
from netcore.errors import AmbiguousError, InputError
from netcore.io.export import exported
from netcore.io.exposures.importer import Sources, read_dataset
from netcore.io.reading import Reading
from netcore.units import parse_unit

LINKS = "Lender;Borrower;Amount (EUR m)|A;B;100|B;A;50"
BARE = "Lender;Borrower;Amount|A;B;100|B;A;50"
BANKS = "Bank;Capital (EUR m)|A;200|B;100"
THOUSANDS = "Bank;Capital|A;200000|B;100000"
SHARES = "Lender;Borrower;Exposure (% of {})|A;B;50|B;A;50"


def typed(cell):
    try:
        return float(cell)
    except ValueError:
        return cell or None


def read(folder, sheets, csv=False, **choices):
    if isinstance(sheets, tuple):
        sheets = dict(zip(("One", "Two", "Notes"), sheets, strict=False))
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, text in sheets.items():
        (folder / f"{name}.csv").write_text(text.replace("|", "\n"), encoding="utf-8")
        sheet = book.create_sheet(name)
        for line in text.split("|"):
            sheet.append([typed(cell.replace("¦", ";")) for cell in line.split(";")])
    book.save(folder / "return.xlsx")
    names = [f"{name}.csv" for name in sheets] if csv else ["return.xlsx"]
    return read_dataset(Sources(tuple(folder / n for n in names)), Reading(**choices)).dataset


def doubts(dataset):
    return [f.message for f in dataset.findings if "doubt" in vars(f).values()]


def check(dataset, currency="EUR"):
    unit = parse_unit(dataset.unit)
    assert unit.currency == currency
    links = dataset.exposures.sort_values("lender")
    assert list(links["amount"] * unit.scale / 1e6) == pytest.approx([100, 50])
    assert list(dataset.network().capital * unit.scale / 1e6) == pytest.approx([200, 100])
    assert not doubts(dataset)


ABROAD = {
    "PLN": (
        "Wierzyciel;Dłużnik;Kwota w tys. zł|A;B;100000|B;A;50000",
        "Bank;Fundusze własne (mln PLN)|A;200|B;100",
    ),
    "SEK": (
        "Långivare;Låntagare;Fordringar i mkr|A;B;100|B;A;50",
        "Institut;Kärnprimärkapital, TSEK|A;200000|B;100000",
    ),
    "CZK": (
        "Věřitel;Dlužník;Částka v mil. Kč|A;B;100|B;A;50",
        "Banka;Kapitál (tis. Kč)|A;200000|B;100000",
    ),
    "JPY": (
        "(Unit: 100 million yen)|Lender;Borrower;Amount|A;B;1|B;A;0.5",
        "Bank;Capital (JPY bn)|A;0.2|B;0.1",
    ),
    "BRL": (
        "Credor;Devedor;Valor (R$ mil)|A;B;100000|B;A;50000",
        "Banco;Patrimônio de Referência (R$ milhões)|A;200|B;100",
    ),
    "INR": (
        "Lender;Borrower;Amount (₹ crore)|A;B;10|B;A;5",
        "Bank;Tier I, Rs lakh|A;2000|B;1000",
    ),
}
IN_EUROS = {
    "row of units": (LINKS, "Bank;Capital;RWA|;EUR k;EUR bn|A;200000;1|B;100000;1"),
    "labelled row of units": (LINKS, "Bank;Capital;RWA|Unit;EUR k;EUR bn|A;200000;1|B;100000;1"),
    "rows of currency and scale": (LINKS, "Bank;Capital|Currency;EUR|Unit;bn|A;0.2|B;0.1"),
    "units under links": ("Lender;Borrower;Amount|name;name;TEUR|A;B;100000|B;A;50000", BANKS),
    "units under a ratio": (LINKS, "Bank;CET1 ratio;RWA|Unit;%;EUR bn|A;10;2|B;5;2"),
    "units in a matrix": ("Lender / Borrower;A;B|;EUR k;EUR m|A;;100|B;50000;", BANKS),
    "1.000 EUR": (LINKS, "Institut;Eigenmittel (1.000 EUR)|A;200000|B;100000"),
    "EUR 1 000": (LINKS, "Bank;Own funds, EUR 1 000|A;200000|B;100000"),
    "Dutch": (LINKS, "Bedragen x € 1.000|Instelling;Eigen vermogen|A;200000|B;100000"),
    "powers": (LINKS, "Banco;Fundos próprios (10³ euros)|A;200000|B;100000"),
    "Italian": (LINKS, "Importi in migliaia di euro|Banca;Fondi propri¹|A;200000|B;100000"),
    "plain euros": (LINKS, "Amounts in euros|Bank;Capital|A;200000000|B;100000000"),
    "heading in euros": (LINKS, "Bank;Capital (EUR)|A;200000000|B;100000000"),
    "share of a converted whole": (
        LINKS,
        "Bank;Capital (% of RWA);RWA (EUR bn);Total assets (EUR m)|A;20;1;3000|B;10;1;3000",
    ),
    "limit in a title": ("Exposures of at least 10% of capital|" + BARE, BANKS),
    "limit in a footnote": (BARE + "||The limit on exposures is 25 per cent of capital.", BANKS),
    "currency of the deals": ("Exposures denominated in euros|" + BARE, BANKS),
    "the euro area": ("Banks in the euro area|" + BARE, BANKS),
    "one bank's capital": (LINKS, "Bank;Capital|A;200|B;100||B raised capital of USD 2 bn in May."),
    "footnote": (LINKS, THOUSANDS + "||Note: amounts in thousands of euros."),
    "remark": (LINKS, "Bank;Capital|A;200|B;100||* B reports in USD thousands to its parent."),
    "title with ratios": (LINKS, "EUR thousands, ratios in %|" + THOUSANDS),
    "title of two units": (LINKS, "Exposures in EUR m, capital in EUR k|" + THOUSANDS),
    "threshold": ("Exposures above EUR 25 k, in EUR m|" + BARE, BANKS),
    "ratio beside money": (LINKS, "Bank;Own funds;Tier 1 (%)|A;200;14|B;100;12"),
    "tiers in two units": (LINKS, "Bank;Tier 1 (EUR bn);Tier 2 (EUR m)|A;0.15;50|B;0.09;10"),
    "tiers with affixes": (LINKS, "Bank;Tier 1;Tier 2|A;€0.15bn;€50m|B;€90m;€10m"),
    "in words": (LINKS, "Bank;Capital in percent of total assets;Total assets|A;10;2000|B;5;2000"),
    "converted": (
        "Lender;Borrower;Amount;Currency;EUR m equivalent|A;B;110;USD;100|B;A;8000;JPY;50",
        BANKS,
    ),
    "multiplier": (LINKS, "Bank;Capital;Currency;Multiplier|A;200000;EUR;1000|B;100;EUR;1000000"),
    "items": (LINKS, "Bank;Item;Value;Unit|A;Own funds;0.2;EUR bn|B;Own funds;100;EUR m"),
    "banks across": (LINKS, "Item;Unit;A;B|Own funds;EUR bn;0.2;0.1|RWA;EUR m;900;800"),
    "of CET1": (
        SHARES.format("CET1"),
        "Bank;Capital;Tier 1;CET1 (EUR m)|A;200;200;200|B;100;110;100",
    ),
    "of capital, with Tier 1": (SHARES.format("capital"), "Bank;Tier 1 (EUR m)|A;200|B;100"),
    "of the borrower's": (
        "Lender;Borrower;Exposure (% of borrower's capital)|A;B;100|B;A;25",
        BANKS,
    ),
    "shares by other spellings": (
        "Lender;Borrower;Exposure (% of capital)|societe a;B;50|B;Société A;50|Source: returns",
        "Code;Name;Capital (EUR m)|A;Société A.;200|B;Banque B;100",
    ),
    "shares in a matrix": ("Exposures in % of capital|Lender / Borrower;A;B|A;;50|B;50;", BANKS),
    "shares, borrowers down": ("In % of lender's capital|Borrower / Lender;A;B|A;;50|B;50;", BANKS),
    "shares by period": (
        "Date;Lender;Borrower;Exposure (% of capital)|31.12.2025;A;B;50|31.12.2025;B;A;50",
        "Quarter;Bank;Capital (EUR m)|2025Q4;A;200|2025Q4;B;100",
    ),
}
COVERED = {
    "one for all": (BARE, "Bank;Capital (EUR bn)|A;0.2|B;0.1", "Return|All amounts in EUR million"),
    "unless stated": (LINKS, THOUSANDS, "Angaben in Tsd. Euro, soweit nicht anders angegeben"),
    "items": (LINKS, THOUSANDS, "Currency;EUR|Unit;thousands|Threshold;EUR 5 million"),
    "one each": (BARE, THOUSANDS, "Exposures are in EUR m. Capital is in EUR thousands."),
    "scope": (LINKS, "Bank;Capital|A;200|B;100", "Data cover all banks in the euro area"),
    "summary": (LINKS, "Bank;Capital|A;200|B;100", "Figures in EUR bn|Lent;0.15|Held;0.3"),
}


@pytest.mark.parametrize("csv", [False, True])
@pytest.mark.parametrize("currency", ABROAD)
def test_other_countries(tmp_path, currency, csv):
    check(read(tmp_path, ABROAD[currency], csv), currency)


@pytest.mark.parametrize("name", IN_EUROS)
def test_habits(tmp_path, name):
    check(read(tmp_path, IN_EUROS[name]))


@pytest.mark.parametrize("name", COVERED)
def test_covers(tmp_path, name):
    check(read(tmp_path, COVERED[name]))


def test_cover_with_rival_units(tmp_path):
    sheets = (LINKS, THOUSANDS, "Amounts in EUR k|Figures in EUR m")
    assert "names no unit" in doubts(read(tmp_path, sheets))[0]
    check(read(tmp_path, sheets, unit_of=("Two=EUR k",)))


@pytest.mark.parametrize("rate", ["USD=0.5 EUR", "EUR=2 USD"])
def test_row_of_currencies(tmp_path, rate):
    sheets = ("In millions|Lender / Borrower;A;B|Currency;EUR;USD|A;;200|B;50;", BANKS)
    with pytest.raises(AmbiguousError, match="USD"):
        read(tmp_path, sheets)
    dataset = read(tmp_path, sheets, rate=(rate,))
    factor = 2 if "USD" in dataset.unit else 1
    assert sorted(dataset.exposures["amount"]) == [50 * factor, 100 * factor]


def test_rates_lead_to_one_another(tmp_path):
    links = "Lender;Borrower;Amount (m);Currency|A;B;800;JPY|B;A;100;USD"
    check(read(tmp_path, (links, BANKS), rate=("USD=0.5 EUR", "USD=4 JPY")))
    check(read(tmp_path, (links, BANKS), rate=("USD=0.5 EUR", "JPY=0.25 USD")))
    with pytest.raises(InputError, match="will not do"):
        read(tmp_path, (links, BANKS), rate=("USD=0",))


def test_shares_follow_her_choices(tmp_path):
    links = "Lender;Borrower;Exposure (% of capital)|Old A;B;50|B;A;50"
    with pytest.raises(AmbiguousError, match="'Old A'"):
        read(tmp_path, (links, BANKS))
    check(read(tmp_path, (links, BANKS), same=("Old A=A",)))
    scaled = read(tmp_path, (SHARES.format("capital"), THOUSANDS), node_scale=0.001)
    assert sorted(scaled.exposures["amount"]) == pytest.approx([50, 100])


def test_shares_of_each_quarter(tmp_path):
    sheets = {f"Links {q}": SHARES.format("capital") for q in ("2025Q3", "2025Q4")}
    sheets |= {"Banks 2025Q3": "Bank;Capital|A;20|B;10", "Banks 2025Q4": BANKS}
    assert sorted(read(tmp_path, sheets).exposures["amount"]) == [5, 10, 50, 100]


@pytest.mark.parametrize("heading", ["CET1 capital", "Kernkapital"])
def test_fallback_is_named(tmp_path, heading):
    dataset = read(tmp_path, (LINKS, f"Bank;{heading}|A;200|B;100"))
    assert f"'{heading}' serves as capital." in [f.action for f in dataset.findings]


def test_tier1_includes_additional(tmp_path):
    dataset = read(tmp_path, (LINKS, "Bank;CET1;AT1;Tier 2|A;150;20;30|B;90;;10"))
    assert list(dataset.nodes["tier1"]) == [170, 90]


def test_ratio_as_a_fraction(tmp_path):
    check(read(tmp_path, (LINKS, "Bank;Capital ratio;RWA|A;0.2;1000|B;0.1;1000")))
    dataset = read(tmp_path, (LINKS, "Bank;Capital (% of RWA);RWA|A;0.2;1000|B;0.1;1000"))
    assert list(dataset.network().capital) == pytest.approx([200, 100])
    assert "below 1" in doubts(dataset)[0]


@pytest.mark.parametrize("suffix", ["xlsx", "zip"])
def test_own_files_keep_capital_unknown(tmp_path, suffix):
    dataset = read(tmp_path, (LINKS, "Bank;Capital;Tier 1|A;;200|B;;100"), capital_is="total")
    (tmp_path / f"own.{suffix}").write_bytes(exported(dataset, suffix))
    again = netcore.load(tmp_path / f"own.{suffix}")
    assert again.nodes["capital"].isna().all()
    assert again.nodes.equals(dataset.nodes)
    assert again.unit == dataset.unit


def test_capital_from_external_figures(tmp_path):
    check(read(tmp_path, (LINKS, "Bank;External assets;External liabilities|A;950;800|B;450;300")))


def test_shares_of_liabilities_are_of_the_reporter(tmp_path):
    links = "Reporting bank;Counterparty;Liabilities (% of capital)|A;B;25|B;A;100"
    check(read(tmp_path, (links, BANKS)))


def test_negative_capital_with_a_sign(tmp_path):
    dataset = read(tmp_path, (LINKS, "Bank;Capital|A;€0.2bn|B;-€5m"))
    assert list(dataset.nodes["capital"]) == pytest.approx([200, -5])
