"""A command shares its work among the cores, and gets what one core would."""

import os
from concurrent.futures import process

import pytest

from netcore import cores
from netcore.analyses import costs
from netcore.store import writing
from tests.netcore.test_module_answers import YEARS

PIECES = [()] * 4


@pytest.fixture(autouse=True)
def two_cores(monkeypatch):
    monkeypatch.setattr(cores, "count", lambda: 2)


def test_no_process_is_started_unasked_or_for_little_work():
    assert set(cores.each(os.getpid, PIECES, 100)) == {os.getpid()}
    with cores.all_cores():
        assert set(cores.each(os.getpid, PIECES, 1)) == {os.getpid()}


def test_the_work_is_done_here_where_no_process_can_be_started(monkeypatch):
    def refuse(*_):
        raise PermissionError

    monkeypatch.setattr(process, "ProcessPoolExecutor", refuse)
    with cores.all_cores():
        assert list(cores.each(abs, [(-1,), (-2,), (3,)], 100)) == [1, 2, 3]


def test_a_command_prints_the_same_from_other_processes(knockon, monkeypatch):
    writing.save_dataset(YEARS.changed(name="mine"))
    words = ("modules", "mine", "--format", "csv")
    monkeypatch.setattr(costs, "module_search", lambda *_: 0)
    here = knockon(*words)
    monkeypatch.setattr(costs, "module_search", lambda *_: 10)
    monkeypatch.setattr("netcore.modules.search.search", None)  # so that no map is searched here
    assert here.exit_code == 0 and knockon(*words).stdout == here.stdout
