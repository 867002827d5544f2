"""DebtRank, clearing and the λ-by-ρ map."""

from collections.abc import Iterator

from benchmarks.measure import Row, seconds
from benchmarks.networks import random_banks
from netcore.contagion.clearing import Clearing
from netcore.contagion.debtrank import DebtRank
from netcore.contagion.shock import Shock
from netcore.contagion.stress import stress
from netcore.policy.margins import failure_map
from netcore.store.load import load


def run() -> Iterator[Row]:
    banks = random_banks()
    systems = load("imf-2007").network()
    yield Row.under(
        "DebtRank, all triggers, 1,000 banks", seconds(lambda: stress(banks, DebtRank()).summary), 1
    )
    yield Row.under(
        "Clearing, all triggers, 1,000 banks", seconds(lambda: stress(banks, Clearing()).summary), 1
    )
    yield Row.under(
        "λ-by-ρ map of `imf-2007`, all triggers",
        seconds(lambda: failure_map(systems, Shock(), None)),
        0.5,
    )
