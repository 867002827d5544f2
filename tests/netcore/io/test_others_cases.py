"""BIS extracts, price downloads and crisis panels, as people hold them."""

import zipfile
from pathlib import Path

import pandas as pd
import pytest

import netcore
from netcore.errors import InputError
from netcore.io.bis.codes import ASKED
from netcore.io.bis.read import read_bis
from netcore.io.cells.files import files_in
from netcore.io.panels.panel import read_panel
from netcore.io.prices.series import read_series
from netcore.io.reading import Reading
from netcore.io.report import Report
from netcore.progress import silent

CASES = Path(__file__).parents[2] / "cases"


def saved(folder, text, name="file.csv"):
    (folder / name).write_text(text, encoding="utf-8")
    return folder / name


def bis(path, **choices):
    report = Report()
    tables, about = read_bis(files_in(path), Reading(**choices), report, silent)
    return tables["exposures"], about, " ".join(f.message for f in report.findings)


def prices(*names):
    return read_series([CASES / "prices" / name for name in names], Reading())


def crises(path):
    rows = read_panel([path], Reading()).rows
    return rows[rows["crisis"] == 1].groupby("country")["year"].agg(list).to_dict()


@pytest.mark.parametrize(("basis", "total"), [("immediate", 40), ("guarantor", 38)])
def test_a_trimmed_extract(basis, total):
    links, about, said = bis(CASES / "exposures/bis-trimmed.csv", basis=basis)
    assert links.loc[links["period"] == "2025Q4", "amount"].sum() == total
    assert "L_MEASURE" in said
    assert "ross-border" not in about["description"]


def test_rows_that_cannot_be_told_apart(tmp_path):
    with pytest.raises(InputError, match="AT on BE in 2025Q4"):
        bis(saved(tmp_path, "L_REP_CTY,L_CP_COUNTRY,2025-Q4\nAT,BE,1\nAT,BE,2\n"))


def test_spaces_after_the_commas(tmp_path):
    path = CASES / "exposures/bis-flags.csv"
    spaced = saved(tmp_path, path.read_text().replace(",", ", "))
    pd.testing.assert_frame_equal(bis(spaced)[0], bis(path)[0])


def test_an_extract_with_no_rows(tmp_path):
    with pytest.raises(InputError, match="no rows"):
        bis(saved(tmp_path, "L_REP_CTY,L_CP_COUNTRY,2025-Q4\n"))


def test_only_the_flags_of_what_is_used_count():
    said = bis(CASES / "exposures/bis-flags.csv")[2]
    assert "1 observation marked as confidential" in said
    assert "break" not in said and "missing" not in said
    assert "break" in bis(CASES / "exposures/bis-flags.csv", basis="guarantor")[2]


def test_years_that_a_fetch_lacks(tmp_path):
    saved(tmp_path, "2019 2024", ASKED)
    text = (CASES / "exposures/bis-flags.csv").read_text()
    assert "2019 to 2022 and 2024" in bis(saved(tmp_path, text, "bis-cbs-part-01.csv"))[2]


def test_each_bank_keeps_its_own_dates():
    own, aligned = prices("own-dates.csv").values, prices("aligned.csv").values
    own = own.set_axis(aligned.columns, axis=1)
    pd.testing.assert_frame_equal(own, aligned, check_freq=False)


@pytest.mark.parametrize(
    ("names", "banks", "first"),
    [
        (["ticker-dot-field.csv"], "ALDR,BRCH,CEDR", 90),
        (["currency-row.csv"], "ALDER BANK,BIRCH BANK,CEDAR BANK", 100),
        (["missing-mark.csv"], "ALDR,BRCH,CEDR", 100),
        (["a-file-each/ALDR.csv", "a-file-each/BRCH.csv"], "ALDR,BRCH", 100),
        (["a-file-each/aldr_d.csv", "a-file-each/brch_d.csv"], "aldr,brch", 100),
    ],
)
def test_downloads(names, banks, first):
    table = prices(*names).values
    assert ",".join(table.columns) == banks
    assert table.iloc[0, 0] == first


def test_pence(tmp_path):
    assert prices("hundredfold.csv").returns().abs().max().max() < 0.2
    rows = [f"2021-01-1{i},{p},5" for i, p in enumerate([2, 2.1, 220, 230, 2.2, 2.1])]
    table = read_series([saved(tmp_path, "\n".join(["Date,A,B", *rows]))], Reading()).values
    assert table["A"].tolist() == pytest.approx([2, 2.1, 2.2, 2.3, 2.2, 2.1])


def test_panels(tmp_path):
    assert 2005 in crises(CASES / "panels/words.csv")["AT"]
    assert crises(CASES / "panels/sub-heading.csv") == {"AT": [1991]}
    assert crises(CASES / "panels/spells.csv") == {"AT": [2001, 2002, 2003], "BE": [2005]}
    text = "Pays,Crises\nAT,1999–00; 2007-09\nBE,2008-ongoing\nDK,Mar 1990 to Jun 1991\nFI,\n"
    assert crises(saved(tmp_path, text)) == {
        "AT": [1999, 2000, 2007, 2008, 2009],
        "BE": [2008, 2009],
        "DK": [1990, 1991],
    }


@pytest.mark.parametrize(
    "head",
    [
        "Price,Close,Close\nTicker,A,B\nDate,,",
        "Ticker,A,B\nPrice,Adj Close,Adj Close\nDate,,",
        "Start Date,2021-01-04,\n,A,B\n,Last Price,Last Price\nDates,PX_LAST,PX_LAST",
        "Date,A,B\n,EUR,GBp",
        "Name,A,B\nCode,X:A(RI),X:B(RI)\nCURRENCY,E,SF",
    ],
)
def test_rows_of_headings(tmp_path, head):
    text = f"{head}\n2021-01-04,1,2\n2021-01-05,1.1,2.1\n2021-01-06,1.2,2.2\n"
    assert read_series([saved(tmp_path, text)], Reading()).values.iloc[0].to_dict() == {
        "A": 1,
        "B": 2,
    }


def test_dates_in_the_last_column(tmp_path):
    text = "A,B,Name\nE,SF,CURRENCY\n1,2,2021-01-04\n1.1,2.1,2021-01-05\n1.2,2.2,2021-01-06\n"
    assert list(read_series([saved(tmp_path, text)], Reading()).values) == ["A", "B"]


def test_a_folder_of_downloads(tmp_path):
    text = (
        'Date,Price,Open,Vol.,Change %\n01/14/2021,"1,010.5",9,1.2M,1%\n01/13/2021,999,9,8K,-1%\n'
    )
    for bank in "AB":
        saved(tmp_path, text, f"{bank} Stock Price History.csv")
    table = read_series([tmp_path], Reading()).values
    assert table.to_dict("list") == {"A": [999, 1010.5], "B": [999, 1010.5]}


@pytest.mark.parametrize(
    "names", [["aligned.csv"], ["a-file-each/ALDR.csv", "a-file-each/BRCH.csv"]]
)
def test_zipped_prices(tmp_path, names):
    with zipfile.ZipFile(tmp_path / "download.zip", "w") as archive:
        for name in names:
            archive.write(CASES / "prices" / name, name)
    table = read_series([tmp_path / "download.zip"], Reading()).values
    pd.testing.assert_frame_equal(table, prices(*names).values)


def test_a_stata_panel_is_stored(knockon):
    result = knockon("import", CASES / "panels/panel.dta", "--kind", "panel", "--name", "mine")
    assert result.exit_code == 0
    assert netcore.load_panel("mine").rows[["country", "year", "crisis"]].to_numpy().tolist() == [
        ["AT", 2000, 0],
        ["AT", 2001, 1],
        ["BE", 2000, 0],
        ["BE", 2001, 0],
    ]
