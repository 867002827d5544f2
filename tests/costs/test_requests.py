import pytest

import netcore
from netcore.analyses import costs
from netcore.analyses.policy import add_ons
from pages import all_pages
from tests.contract.test_contract import QUICK, store_all
from tests.costs import data
from tests.costs.reader import Reader
from tests.tiers import slow

_AS_IF_LARGE = {
    "contagion.hits._DENSE_CELLS": 0,
    "contagion.runs._KEPT_CELLS": data.BANKS,
    "analyses.structure.core._MOST_SIDE": 30,
    "modules.search._LINK_BUDGET": 0,
    "modules.search._FEWEST_TRIALS": 1,
}
"""Limits that these banks are under, and 10,000 are over."""


@pytest.fixture
def reader(client, fill_home, monkeypatch):
    """As at 10,000 banks, one cascade is quick, and little more is."""
    fill_home("costs", lambda: (store_all(), data.store()))
    one_cascade = costs.cascades(costs.Size(data.BANKS, 5 * data.BANKS), triggers=1)
    monkeypatch.setattr(costs, "QUICK_SECONDS", 1.1 * one_cascade)
    for name, value in _AS_IF_LARGE.items():
        monkeypatch.setattr(f"netcore.{name}", value)
    return Reader(client, monkeypatch)


def plain_state(tab):
    state = dict(QUICK.get(tab.analysis, {}))
    if tab.analysis is None or tab.analysis.of == "exposures":
        return state | {"data": data.NAME, "pin_data": data.NAME}
    return state | {"draws": 30} if "draws" in state else state


def views():
    for page in all_pages():
        for key, tab in page.tabs.items():
            name = f"{page.name.lower()}-{key}"
            state = plain_state(tab) | {"tab": key}
            yield pytest.param(page.path, state, id=name)
            if state.get("data") != data.NAME or tab.analysis is None:
                continue
            taken = {parameter.name for parameter in tab.analysis.parameters}
            for values in data.OTHER_PATHS:
                if next(iter(values)) in taken:
                    yield slow(page.path, state | values, id="-".join([name, *values]))


def is_still_to_make(table):
    """Whether a file needs rows that the page did without."""
    if table.whole is None:
        return callable(table.source) and "rows" not in vars(table)
    return callable(table.whole)


def assert_bounded(reader):
    assert not reader.watch.faults, "\n".join(sorted(reader.watch.faults))


@pytest.mark.parametrize(("path", "state"), list(views()))
def test_a_view_and_its_tables_do_no_unbounded_work(reader, path, state):
    reader.open(path, **state)
    for name in [name for name, table in reader.tables.items() if is_still_to_make(table)]:
        file = reader.download("/download/table", _page=path, _table=name, **state)
        assert file.status_code == 200, file.text
    assert_bounded(reader)


def test_no_file_does_unbounded_work(reader, client):
    rules = [rule.rule for rule in client.http.application.url_map.iter_rules()]
    query = {"data": data.NAME, "_page": "/cascade", "_table": "hazard", "_format": "xlsx"}
    # A template is the same whatever the data.
    for address in {rule for rule in rules if "/download/" in rule} - {"/download/template"}:
        file = reader.download(address, **query)
        assert file.status_code == 200, (address, file.text)
    assert_bounded(reader)


@pytest.mark.parametrize(
    ("planted", "fault"),
    [
        ("netcore.cascade(network)", "cascade is not known to be linear"),
        ("netcore.margins(network)", "margins is not known to be linear"),
        ("[netcore.cascade(network, None, [x]) for x in network.ids]", "called for each bank"),
        ("network.claims.toarray().sum()", "holds a table of all pairs"),
        ("[a == b for a in network.ids for b in network.ids]", "loops over all pairs"),
    ],
)
def test_a_planted_fault_is_found(reader, monkeypatch, planted, fault):
    names = {"__name__": add_ons.__name__, "netcore": netcore, "real": add_ons._shortfall}
    exec(f"def shortfall(network):\n    {planted}\n    return real(network)", names)
    monkeypatch.setattr(add_ons, "_shortfall", names["shortfall"])
    reader.open("/policy", data=data.NAME, tab="add-ons")
    assert any(fault in found for found in reader.watch.faults)
