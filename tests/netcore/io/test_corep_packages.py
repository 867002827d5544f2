"""From bytes to filings: xBRL-CSV and XBRL XML, and the guards on other people's archives."""

import io
import random
import re
import zipfile
from dataclasses import replace
from pathlib import Path

import pandas as pd
import pytest

from benchmarks.filings import invented_banks, lei_of, write_bank
from netcore.io.corep import archives
from netcore.io.corep.filing import BROKEN, NOT_A_FILING, OTHER_MODULE, UNSAFE, Filing
from netcore.io.corep.packages import filings_in, is_corep

CASES = Path(__file__).parents[2] / "cases" / "corep"
ALPHA = "TEST00ALPHA000000074"
PACKAGE = next(CASES.glob(f"invented_4.2/csv/{ALPHA}*COREPLE*"))
INSTANCE = next(CASES.glob(f"invented_4.2/xml/{ALPHA}*COREPLE*"))
EXEMPT = "dp5488700"  # of C 29, so it has no place in C 28


def one(*paths):
    (found,) = filings_in(paths)
    return found


def assert_same(found, expected):
    assert isinstance(found, Filing), found
    for table in ("c27", "c28", "c29"):
        pd.testing.assert_frame_equal(getattr(found, table), getattr(expected, table))
    for name in ("lei", "scope", "country", "date", "stamp", "currency", "c01", "c03", "doubts"):
        assert getattr(found, name) == getattr(expected, name)


def zipped(files, method=zipfile.ZIP_DEFLATED):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", method, compresslevel=1) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return stream.getvalue()


def files_of(package=PACKAGE):
    with zipfile.ZipFile(package) as archive:
        return {name: archive.read(name).decode() for name in archive.namelist()}


def saved(folder, content, name=PACKAGE.name):
    (folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
    return folder / name


def edited(folder, ending, change):
    files = {k: change(text) if k.endswith(ending) else text for k, text in files_of().items()}
    return saved(folder, zipped({k: text for k, text in files.items() if text is not None}))


@pytest.mark.parametrize("folder", ["3.2/csv", "3.2/xml", "4.2/csv", "4.2/xml"])
def test_each_framework_and_format_gives_the_expected_figures(folder):
    filings = list(filings_in([CASES / f"invented_{folder}"]))
    claims = pd.read_csv(CASES / "expected_exposures.csv", dtype={"borrower": str})
    capital = pd.read_csv(CASES / "expected_capital.csv", index_col="id")
    assert len(filings) == 6
    for filing in filings:
        assert (filing.framework, filing.currency, filing.doubts) == (folder[:3], "EUR", ())
        if filing.module == "OF":
            row = capital.loc[filing.lei]
            assert filing.c01 == {10: row["own_funds"], 15: row["tier1"], 20: row["cet1"]}
            assert filing.c02 == {10: row["rwa"]}
            continue
        rows = claims[(claims["lender"] == filing.lei) & (claims["period"] == filing.date)]
        rows = rows.sort_values("borrower")
        assert filing.c28[10].tolist() == rows["borrower"].tolist()
        assert filing.c28[330].tolist() == rows["after_330"].tolist()
        assert (-filing.c28[320].fillna(0)).tolist() == rows["exempt"].tolist()
        assert (filing.c28[20] == "group").tolist() == rows["is_group"].astype(bool).tolist()
        assert filing.c27[21].tolist() == rows["name"].tolist()
        assert filing.c27[40].tolist() == rows["country"].fillna("").tolist()
        assert filing.c27[15].str[:3].tolist() == rows["code_type"].tolist()


@pytest.mark.parametrize("date", ["2024-12-31", "2026-03-31"])
def test_both_formats_give_the_requirements_and_the_same_tables(tmp_path, date):
    bank = invented_banks(4, 6)[0]
    group = replace(bank.claims[1], code="G1", sector="", members=bank.claims[1:3])
    bank = replace(bank, claims=(*bank.claims, group))
    tables = list(filings_in(write_bank(tmp_path, bank, date, "csv")))
    instances = list(filings_in(write_bank(tmp_path, bank, date, "xml")))
    for table, instance in zip(tables, instances, strict=True):
        assert_same(instance, table)
    assert [tables[1].c03[row] for row in (130, 150, 140)] == [0.095, 0.07125, 0.0534]
    assert tables[0].c29[20].tolist() == ["G1", "G1"]
    assert lei_of("ALPHA") == ALPHA


def test_the_order_of_rows_and_columns_and_empty_facts_change_nothing(tmp_path):
    def shuffled(text):
        table = pd.read_csv(io.StringIO(text), dtype=str)
        table["factValue"] = table["factValue"].str.replace("Müller, ", "Mu\u0308ller,\x1b")
        nothing = table.head(2).assign(factValue=["#nil", "#empty"])
        table = pd.concat([table, nothing]).sample(frac=1, random_state=1)
        return "\ufeff" + table.iloc[:, ::-1].to_csv(index=False, lineterminator="\r\n")

    assert_same(one(edited(tmp_path, ".00.csv", shuffled)), one(PACKAGE))


def test_the_order_prefixes_and_encoding_of_xml_change_nothing(tmp_path):
    lines = INSTANCE.read_text("utf-8").splitlines()
    body = lines[3:-1]
    random.Random(0).shuffle(body)
    text = "\n".join([*lines[:3], *body, lines[-1]]).replace("UTF-8", "UTF-16")
    text = re.sub(r"eba_q(OR|SR|CO)\b", r"own\1", text).replace("xbrli", "i")
    assert_same(one(saved(tmp_path, text.encode("utf-16"), INSTANCE.name)), one(PACKAGE))


def test_a_package_is_found_however_it_is_wrapped(tmp_path):
    expected = one(PACKAGE)
    with zipfile.ZipFile(PACKAGE) as archive:
        archive.extractall(tmp_path / "unzipped" / "2026" / "Q1")
    wrapped = [
        tmp_path / "unzipped",
        saved(tmp_path, PACKAGE.read_bytes(), "renamed.zip"),
        saved(tmp_path, zipped({f"a/{PACKAGE.name}": PACKAGE.read_bytes()}), "bundle.zip"),
        saved(tmp_path, zipped({"1.zip": PACKAGE.read_bytes(), "__MACOSX/._1.zip": ""}), "mac.zip"),
        saved(tmp_path, zipped({"report.xbrl": INSTANCE.read_bytes()})),
    ]
    for path in wrapped:
        assert is_corep(path)
        assert_same(one(path), expected)


def test_other_files_are_left_to_other_readers(tmp_path):
    tables = saved(tmp_path, zipped({"claims.csv": "lender,borrower,amount\nA,B,1"}), "tables.zip")
    for path in (tables, CASES / "invented_gleif_rr.csv", CASES.parent / "quarters"):
        assert not is_corep(path)
    assert (one(tables).kind, one(tables).path) == (NOT_A_FILING, tables)


def test_one_broken_package_does_not_stop_the_rest_and_progress_rises(tmp_path):
    whole = PACKAGE.read_bytes()
    bundle = zipped({PACKAGE.name: whole[:900], "b.zip": whole, "c.zip": whole})
    shares = []
    path = saved(tmp_path, bundle, "all.zip")
    broken, *rest = filings_in([path], lambda share, words: shares.append(share))
    assert broken.message == f"{PACKAGE.name} is damaged or was cut short."
    assert (broken.lei, broken.date, broken.module) == (ALPHA, "2026-03-31", "LE")
    assert [filing.lei for filing in rest] == [ALPHA, ALPHA]
    assert shares == pytest.approx([0, 1 / 3, 2 / 3])


@pytest.mark.parametrize(
    ("file", "change", "words"),
    [
        ("c_28.00.csv", lambda text: None, "has no C 28.00"),
        ("c_28.00.csv", lambda text: text + "dp5487339,0012345,5\n", "both 120,000,000 and 5"),
        ("c_28.00.csv", lambda text: text.replace("120000000", "NaN"), "'NaN', not a number"),
        ("c_28.00.csv", lambda text: text.replace("120000000", "120,000"), "4 cells in row"),
        ("c_28.00.csv", lambda text: text.replace("dp", "dp9"), "not of frameworks 3.2 to 4.2"),
        ("c_28.00.csv", lambda text: text.replace(",", ";"), "needs one column 'datapoint'"),
        ("c_28.00.csv", lambda text: text.replace("0012345", "#nil"), "no counterparty's code"),
        ("parameters.csv", lambda text: text.replace("03-31", "31-03"), "reference date"),
        ("parameters.csv", lambda text: None, "has no parameters.csv"),
        ("report.json", lambda text: "[" * 5000, "report.json that is damaged"),
        ("report.json", lambda text: text.replace("4.2", "its/2020-11-15"), "of 2020-11-15"),
    ],
)
def test_a_faulty_package_is_named_with_its_fault(tmp_path, file, change, words):
    problem = one(edited(tmp_path, file, change))
    assert problem.kind == BROKEN
    assert problem.message.startswith(PACKAGE.name)
    assert words in problem.message


@pytest.mark.parametrize(
    ("file", "old", "new", "words"),
    [
        ("c_28.00.csv", "dp5487230", EXEMPT, "They are left out"),
        ("c_27.00.csv", "qx2040", "qx9", "'eba_qSR:qx9' in C 27.00, column 050"),
        ("c_27.00.csv", "0012345", "12345", "sector in C 27.00 for '0012345'"),
        ("parameters.csv", "2026-03-31", "2026-06-30", "is named for 2026-03-31"),
    ],
)
def test_what_is_read_in_part_is_doubted(tmp_path, file, old, new, words):
    (doubt,) = one(edited(tmp_path, file, lambda text: text.replace(old, new))).doubts
    assert words in doubt


@pytest.mark.parametrize(
    ("old", "new", "kind", "words"),
    [
        ("<xbrli:xbrl", '<!DOCTYPE x [<!ENTITY a "b">]><xbrli:xbrl', UNSAFE, "an entity"),
        ("<xbrli:xbrl", '<!DOCTYPE x SYSTEM "x.dtd"><xbrli:xbrl', UNSAFE, "outside reference"),
        (
            "Treasury",
            '<include xmlns="http://www.w3.org/2001/XInclude" href="x.txt"/>',
            UNSAFE,
            "XInclude",
        ),
        pytest.param("Treasury", "x" * 2_100_000, UNSAFE, "limit of 2 MB", id="long"),
        ("Treasury", "&unknown;", BROKEN, "undefined entity"),
        ("</xbrli:xbrl>", "", BROKEN, "cut short"),
        ("2026-03-31", "2025-12-31", BROKEN, "more than one reference date"),
        ('unitRef="uE"', 'unitRef="none"', BROKEN, "no currency"),
        ('id="c4"', 'id="c5"', BROKEN, "two contexts"),
        ('id="c4"', 'id="other"', BROKEN, "'c4', is missing"),
        ("corep_le.xsd", "finrep9.xsd", OTHER_MODULE, "'finrep9' (FINREP"),
    ],
)
def test_faulty_or_unsafe_xml_is_refused_by_name(tmp_path, old, new, kind, words):
    path = saved(tmp_path, INSTANCE.read_text("utf-8").replace(old, new, 1), "return.xbrl")
    problem = one(path)
    assert (problem.source, problem.kind) == ("return.xbrl", kind)
    assert words in problem.message


@pytest.mark.parametrize("entry", ["../x.csv", "a/../../x.csv", "/x.csv", "..\\x.csv", "C:/x.csv"])
def test_an_entry_outside_its_folder_is_refused(tmp_path, entry):
    problem = one(saved(tmp_path, zipped(files_of() | {entry: "x"})))
    assert problem.kind == UNSAFE
    assert f"outside its folder: '{entry}'" in problem.message


def test_an_archive_that_expands_too_far_is_refused(tmp_path, monkeypatch):
    monkeypatch.setattr(archives, "_ALWAYS_ALLOWED", 10**6)
    monkeypatch.setattr(archives, "MOST_EXPANSION", 20)
    large = zipped(files_of() | {"META-INF/padding": "0" * 2 * 10**6})
    fair = zipped(files_of() | {"META-INF/padding": "0" * 6 * 10**5})
    assert isinstance(one(saved(tmp_path, fair)), Filing)
    # Each of the two is within the limit, but not both.
    for content in (large, zipped({"a.zip": fair, "b.zip": fair})):
        assert one(saved(tmp_path, content, "big.zip")).message == (
            "big.zip expands past the limit of 20 times its size."
        )
    monkeypatch.setattr(archives, "MOST_FILE_BYTES", 10**5)
    assert "for one file: 'META-INF/padding'" in one(saved(tmp_path, fair)).message


def test_zips_too_deep_or_oddly_packed_are_refused(tmp_path):
    content = PACKAGE.read_bytes()
    for _ in range(3):
        content = zipped({"inner.zip": content})
    assert "too deep" in one(saved(tmp_path, content)).message
    odd = saved(tmp_path, zipped(files_of(), zipfile.ZIP_BZIP2))
    assert "unusual method" in one(odd).message


@pytest.mark.parametrize(
    ("file", "module"),
    [("corep_lcr_3.2.zip", "corep_lcr_da"), ("ipu_3.3.zip", "ipu"), ("ipu_3.3.xbrl", "ipu")],
)
def test_the_ebas_samples_of_other_modules_are_declined(outside, file, module):
    path = outside / "corep" / file
    assert is_corep(path)
    assert one(path).kind == OTHER_MODULE
    assert f"is of the module '{module}'" in one(path).message
