"""Limits that Windows puts on threads and processes."""

import sys
from concurrent.futures import ThreadPoolExecutor

from netcore import disk
from netcore.crises import simulation
from server import threads


def test_a_thread_that_waits_for_its_turn_does_not_spin(monkeypatch):
    asked = []
    monkeypatch.setattr(disk, "ON_WINDOWS", True)
    monkeypatch.setattr(sys, "setswitchinterval", asked.append)
    threads.share_the_interpreter()
    microseconds = int(1e6 * asked[0])
    assert microseconds // 1000 == 1  # as CPython's condvar.h has it


def test_a_simulation_asks_for_no_more_processes_than_windows_allows(monkeypatch):
    def pool(workers, context):
        assert workers <= 61
        return ThreadPoolExecutor(1)

    monkeypatch.setattr(simulation, "ProcessPoolExecutor", pool)
    table = simulation.simulate(simulation.Simulation(nodes=10, draws=1), workers=64)
    assert len(table) == len(simulation.LINK_PROBABILITIES)
