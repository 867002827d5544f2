"""Small files of prices and of macro data, with what each must give."""

import numpy as np
import pytest

from netcore import KnockonError, Reading, load_panel, load_series

D1, D2, D3 = "2024-01-02", "2024-01-03", "2024-01-04"
WIDE = f"date,A,B|{D1},10,20|{D2},11,21"
DAYS = f"|{D1},1,10,2,20|{D2},1,11,2,21"


@pytest.mark.parametrize(
    "text",
    [
        WIDE,
        f"Our prices|date,B,A|{D2},21,11|{D1},20,10|{D1},20,10|Mean,20.5,10.5|Source: us",
        f"index,date,A,B,Notes|0,{D1},10,20,|1,{D2},11,21,x",
        f"date,A,B|,n/a,n/a|{D1},10,20|{D2},11,21",
        f"date,ticker,open,close|{D1},A,1,10|{D1},B,1,20|{D2},A,1,11|{D2},B,1,21",
        f"company,date,quote|A,{D1},10|B,{D1},20|A,{D2},11|B,{D2},21",
        "Price,Close,Close,Adj Close,Adj Close|Ticker,A,B,A,B"
        f"|Date,,,,|{D1},1,20,10,|{D2},1,21,11,",
        ",A,,B,|Date,Open,Close,Open,Close" + DAYS,
    ],
)
def test_every_layout_of_prices(written, text):
    series = load_series(written(text))
    assert series.values.to_dict("list") == {"A": [10, 11], "B": [20, 21]}
    assert (series.unit, series.values.index.day.tolist()) == ("prices", [2, 3])
    assert series.findings[-1].message == "There are 2 series over 2 days."


def test_returns_in_percent_and_a_named_column(written):
    series = load_series(written(f"date,A,B|{D1},-1%,2%|{D2},3%,-4%"))
    assert (series.unit, series.values["B"].tolist()) == ("returns", [0.02, -0.04])
    path = written(f"date,id,close,return,mine|{D1},A,9,1%,5|{D2},A,8,2%,6")
    assert load_series(path, values="returns").values["A"].tolist() == [0.01, 0.02]
    assert load_series(path, reading=Reading(column=("amount=mine",))).values["A"].tolist() == [
        5,
        6,
    ]


def test_files_of_prices_are_joined_and_given_their_countries(written, tmp_path):
    written(WIDE, "1.csv")
    written(f"date,A|{D3},12", "2.csv")
    written(f"date,C|{D1},30", "3.csv")
    written("id,name,country|a,Alpha,FR|B,,IT", "4.csv")
    series = load_series(tmp_path)
    assert series.values.fillna(0).to_numpy().tolist() == [[10, 20, 30], [11, 21, 0], [12, 0, 0]]
    assert series.nodes["name"].tolist() == ["Alpha", "B", "C"]
    assert series.nodes["country"].tolist() == ["FR", "IT", ""]
    assert series.findings[-1].message == "The table of countries lacks C."
    written(f"date,A|{D1},12", "5.csv")
    with pytest.raises(KnockonError, match="two series for A"):
        load_series(tmp_path)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("a,b|x,1", "no column of dates"),
        (f"date,A,A|{D1},1,2", "two series for A"),
        (f"{WIDE}|{D2},5,5", "different figures for the same day, 2024-01-03"),
        (f"date,A,|{D1},1,2|{D2},1,2", "row 2, column 3: these figures have no heading"),
        (f"date,A,B|{D1},-1,20|{D2},1,21", "A can be negative"),
        (f"date,id,x,y|{D1},A,1,2|{D1},B,1,2", "Name it with --amount"),
        (f"date,id,close|{D1},A,1|{D1},,1", "row 3, column 'id': it is empty"),
        (",A,,B,|Date,Open,Close,Open,High" + DAYS, "no closing prices for B"),
        (
            "date,A" + "".join(f"|{np.datetime64(D1) + i},{1 + i % 2}" for i in range(31)),
            "do not move like prices",
        ),
    ],
    ids=range(9),
)
def test_prices_that_cannot_be_read(written, text, words):
    with pytest.raises(KnockonError, match=words):
        load_series(written(text))


@pytest.mark.parametrize(
    "text",
    [
        "country,year,x|Italy,2000,3|France,2000,1|France,2001,2%|Total,2000,4|Source: us",
        "iso3,country,date,x,remark|FRA,Gaul,2000Q4,TRUE,a|FRA,Gaul,2001-12-31,2,b|ITA,,2000,3,c",
        "Title|Country Name,Indicator Name,2000,2001 [YR2001]|France,x,1,2%|Italy,x,3,.."
        "|World,x,4,5",
    ],
)
def test_every_layout_of_a_panel(written, text):
    rows = load_panel(written(text)).rows.dropna()
    assert list(rows) == ["country", "year", "x"]
    assert rows.to_numpy().tolist() == [["FR", 2000, 1], ["FR", 2001, 2], ["IT", 2000, 3]]


def test_crisis_dates_mark_every_year_and_the_narrower_file_keeps_a_name(written):
    dates = written("Country,Start,End|France 1/,1990,1991|Italy,1993,ongoing|Spain,1994,1994")
    macro = written("country,year,crisis,x|France,1990,0,7", "macro.csv")
    panel = load_panel(dates, macro)
    crises = panel.rows.query("crisis == 1")[["country", "year"]].to_numpy().tolist()
    assert crises == [["ES", 1994], ["FR", 1990], ["FR", 1991], ["IT", 1993], ["IT", 1994]]
    assert len(panel.rows) == 3 * 25
    assert panel.rows["crisis_2"].dropna().tolist() == [0]
    assert "from 1970 to 1994 count as calm in the 3 countries" in panel.findings[0].action


def test_groups_that_are_not_countries(written):
    panel = load_panel(written("state,time,x|AL,1,5|AR,2,6"), group="state")
    assert panel.rows.to_numpy().tolist() == [["AL", 1, 5], ["AR", 2, 6]]
    panel = load_panel(written("state,time,x|AL,early,5|AL,late,6"), group="state")
    assert panel.rows["year"].isna().all()
    with pytest.raises(KnockonError, match="group of a stored panel"):
        load_panel("synthetic-panel", group="state")


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("a,b|1,2", "needs a country column"),
        ("country,year|France,2000", "needs a country column"),
        ("country,year,x|France,2000,1|France,2000,2", "two rows for FR in 2000"),
        ("country,indicator,2000|France,x,1|France,x,2", "two rows for FR, x"),
        ("country,year,x|France,soon,1", "row 2, column 'year': it must be a year"),
        ("country,year,x|,2000,1", "row 2, column 'country': it is empty"),
        ("country,year,x,X|France,2000,1,2", "two columns headed 'x'"),
        ("country,start,end|France,1990,later", "row 2: the end 'later'"),
    ],
)
def test_panels_that_cannot_be_read(written, text, words):
    with pytest.raises(KnockonError, match=words):
        load_panel(written(text))
