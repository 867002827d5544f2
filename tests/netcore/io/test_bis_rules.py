"""Which of the BIS's series is asked for, kept, scaled or refused."""

from datetime import date

import pytest

from netcore import KnockonError, Reading
from netcore.io.bis import fetch
from netcore.io.bis.codes import CONSOLIDATED, LOCATIONAL
from tests.bis import CBS, LBS, as_file, stand_in

HEAD = ",".join([*LOCATIONAL.dimensions, "UNIT_MULT", "OBS_STATUS", "TIME_PERIOD", "OBS_VALUE"])


def row(lender="DE", borrower="IT", sector="A", rest="6,A,2023-Q4,100", instrument="A"):
    return f"|Q,S,C,{instrument},TO1,A,5J,A,{lender},{sector},{borrower},N,{rest}"


@pytest.mark.parametrize(
    ("rows", "choices", "amounts"),
    [
        (row(rest="3,A,2023-Q4,5000"), {}, [5]),
        (row(rest="Billions,A,2023-Q4,5"), {}, [5000]),
        (row(rest="Thousands,A,2023-Q4,5000"), {}, [5]),
        (row(rest="Units,A,2023-Q4,5000000"), {}, [5]),
        (row(rest=",A,2023-Q4,5") + "|A closing note", {}, [5]),
        (row(rest="9.0,A,2023-Q4,5"), {}, [5000]),
        (row() + row(rest="6,A,2023-Q4,7"), {}, [7]),
        (row() + row("DE", "DE") + row("DE", "EU") + row("5A", "IT"), {}, [100]),
        (row() + row("IT", "DE") + row("DE", "KY"), {"countries": "reporters"}, [100, 100]),
        (row() + row(sector="N", rest="6,A,2023-Q4,30"), {"sector": "non-banks"}, [30]),
        (row() + row(sector="N") + row(sector="B", rest="6,A,2023-Q4,8"), {"sector": "banks"}, [8]),
        (row() + row(instrument="G", rest="6,A,2023-Q4,9"), {"instrument": "loans"}, [9]),
    ],
    ids=range(12),
)
def test_amounts_are_one_series_in_millions(loaded, rows, choices, amounts):
    assert loaded(HEAD + rows, **choices).exposures["amount"].tolist() == amounts


def test_gaps_breaks_and_estimates_are_counted(loaded):
    def counts(dataset):
        return {f.message: f.count for f in dataset.findings if "observation" in f.message}

    long = loaded(HEAD + row(rest="6,B,2023-Q3,1") + row(rest="6,A,2023-Q4,"), swap=True)
    assert counts(long) == {
        "1 observation missing or suppressed.": 1,
        "1 observation at a break in the series.": 1,
    }
    assert long.exposures["lender"].tolist() == ["IT"]
    assert long.title == "BIS locational, all instruments"
    head = ",".join([*LOCATIONAL.dimensions, *(f"202{year}-Q4" for year in range(5))])
    wide = loaded(head + row(rest=",1,,2,"))
    assert counts(wide) == {"1 observation missing or suppressed.": 1}
    assert wide.periods == ("2021Q4", "2023Q4")
    derived = loaded(as_file(LBS), sector="banks")
    assert counts(derived) == {"Claims on banks are not published for 1 observation.": 1}
    assert loaded(as_file(CBS)).title == "BIS consolidated, immediate borrower basis"


def test_a_lost_code_comes_from_the_key(loaded):
    text = as_file(CBS, "wide").replace(",NA,", ",,")
    assert "NA" in loaded(text).network().ids


@pytest.mark.parametrize(
    ("text", "choices", "words"),
    [
        (HEAD + row(rest="13,A,2023-Q4,1"), {}, "'13' is not a unit multiplier"),
        (HEAD + row() + "|Q,S", {}, "row 3, does not have the 16 cells"),
        (HEAD + row("5A"), {}, "no country pairs"),
        (HEAD + row(), {"basis": "guarantor"}, "no choice of basis"),
        (HEAD + row(), {"sector": "non-banks"}, "It has L_CP_SECTOR = A"),
        (HEAD + row(), {"sector": "banks"}, "It has basis –, instrument A, position C, sector A"),
        (HEAD + row(), {"countries": "DE Narnia"}, "Not a country: Narnia"),
        (
            HEAD.replace("L_DENOM", "X") + row(rest="6,A,2023-Q4,1") + row(rest="6,A,2023-Q4,2"),
            {},
            "lacks the BIS columns L_DENOM",
        ),
        ("FREQ,REF_AREA,OBS_VALUE|Q,DE,1", {}, "it has REF_AREA and OBS_VALUE"),
        (as_file(CBS), {"fill_non_reporters": True}, "only from the locational"),
    ],
    ids=range(10),
)
def test_refusals(loaded, text, choices, words):
    with pytest.raises(KnockonError, match=words):
        loaded(text, **choices)


@pytest.mark.parametrize(
    ("statistics", "choices", "key"),
    [
        (LOCATIONAL, {}, "Q.S.C.A.TO1.A.5J.A..A..N"),
        (
            LOCATIONAL,
            {"sector": "banks", "instrument": "loans", "fill_non_reporters": True},
            "Q.S.C+L.G.TO1.A.5J.A..A+B+N..N",
        ),
        (
            CONSOLIDATED,
            {"sector": "banks", "countries": "IT,DE"},
            "Q.S.DE+IT.4R.F.I.A.A.TO1.B.DE+IT",
        ),
        (CONSOLIDATED, {"sector": "banks", "basis": "guarantor"}, "Q.S..4R.U.C.A.A.TO1.B."),
    ],
)
def test_series_keys(statistics, choices, key):
    assert next(fetch.series_keys(statistics, Reading(**choices))) == key


def test_a_fetch_asks_for_three_years_at_a_time_and_waits_longer_each_try(tmp_path, monkeypatch):
    pauses = []
    monkeypatch.setattr(fetch.time, "sleep", pauses.append)
    with stand_in(500, 503, 429, 204, 200) as (address, asked):
        monkeypatch.setenv("KNOCKON_BIS_URL", address)
        saved = fetch.fetch("bis-lbs", None, None, Reading(), tmp_path)
        with pytest.raises(KnockonError, match="after the last"):
            fetch.fetch("bis-lbs", 2021, 2020, Reading(), tmp_path)
        with pytest.raises(KnockonError, match="need the locational"):
            fetch.fetch("bis-cbs", 2020, 2020, Reading(instrument="loans"), tmp_path)
    year = date.today().year
    assert pauses == [1, 2, 4]
    assert [path.name for path in saved] == ["bis-lbs-part-02.csv"]
    assert asked[0].startswith("/data/dataflow/BIS/WS_LBS_D_PUB/")
    assert f"startPeriod={year - 5}&endPeriod={year - 3}" in asked[0]
    assert f"startPeriod={year - 2}&endPeriod={year}" in asked[4]
