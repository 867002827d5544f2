"""A page goes on with a notice. A file or a command, which would lose the notice, refuses."""

import io

import pandas as pd
import pytest

from tests.replies import words


def test_a_cascade_with_no_capital_is_refused_with_a_way_on(knockon, client):
    refused = knockon("cascade", "boe-1985-2009")
    assert (refused.exit_code, refused.stdout) == (2, "")
    assert "Capital is not known" in refused.stderr and "--assume-capital 10" in refused.stderr
    text = words(client.ask("/cascade", data="boe-1985-2009"))
    assert "Assume capital is 10% of lending" in text and "Open imf-2007, which has it" in text
    assert "--assume" not in text


@pytest.mark.parametrize(
    ("query", "cause"),
    [
        ("table?_page=/cascade&_table=hazard&data=gone", "Unknown dataset 'gone'"),
        ("table?_page=/cascade&_table=hazard&period=1900Q1", "Unknown period"),
        ("table?_page=/cascade&_table=hazard&layer=repo", "Unknown layer"),
        ("table?_page=/cascade&_table=hazard&lambda=2", "from 0 to 1"),
        ("table?_page=/cascade&_table=hazard&trigger=XX", "Unknown id 'XX'"),
        ("table?_page=/markets&_table=factors&tab=factors&series=gone", "Unknown series"),
        ("table?_page=/crises&_table=coefficients&tab=model&panel=gone", "Unknown"),
        ("briefing?data=gone", "Unknown dataset 'gone'"),
    ],
)
def test_a_download_never_stands_other_figures_in(client, query, cause):
    refused = client.http.get(f"/download/{query}")
    assert refused.status_code == 400 and cause in refused.text


def test_a_page_falls_back_and_says_so(client):
    reply = client.ask("/cascade", data="gone", period="2020Q1", version="abc")
    assert "Showing imf-2007 instead" in words(reply) and "has changed" not in words(reply)
    assert (reply["state"]["data"], reply["state"]["period"]) == ("imf-2007", "2007Q4")


def test_a_page_reads_a_period_as_a_command_does(client):
    reply = client.ask("/network", data="boe-1985-2009", period="1989-q3")
    assert reply["state"]["period"] == "1989Q3" and "Unknown" not in words(reply)


def test_a_download_with_no_caveat_has_no_column_for_one(client):
    file = client.http.get("/download/table?_page=/cascade&_table=hazard")
    assert list(pd.read_csv(io.BytesIO(file.data)))[-2:] == ["mean_loss_pct", "basis"]
