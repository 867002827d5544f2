import pytest

from benchmarks.processes import walk
from server.cache import cached
from tests.replies import words
from tests.shares import store_shares


@pytest.fixture(autouse=True)
def shares(home, monkeypatch):
    store_shares()
    monkeypatch.setattr("components.view.result_of", cached)


def test_a_change_of_level_fits_no_window_again(client, monkeypatch):
    state = {"series": "shares", "tab": "rolling", "window": 60}
    before = words(client.ask("/markets", level=0.001, **state))
    monkeypatch.setattr("netcore.markets.fit.prepared", None)
    after = words(client.ask("/markets", level=0.5, **state))
    assert "Every window" in after and after != before


def test_a_caution_stands_above_the_tabs_and_no_caveat_is_repeated(client):
    reply = client.ask("/markets", series="shares", test="paper")
    alerts = [node["props"] for node in walk(reply["tree"]) if node["props"].get("role") == "alert"]
    assert [alert["children"][:18] for alert in alerts] == ["This is the paper'"]
    for caveat in ("which can report links", "Lagged by a day", "Factors removed: "):
        assert words(reply).count(caveat) == 1


def test_returns_is_short_for_values_returns(knockon, tmp_path):
    days = [f"2024-{month:02}-{day + 12}" for month in range(1, 5) for day in range(1, 12)]
    rows = [f"{day},{1 + i % 7},{1 + i % 5}" for i, day in enumerate(days)]
    (tmp_path / "odd.csv").write_text("\n".join(["date,A,B", *rows]))
    assert "Read as returns" in knockon("markets", tmp_path / "odd.csv", "--returns").stderr
