"""The richer models, and the λ-by-ρ map."""

from collections.abc import Iterator

from benchmarks.measure import Row, in_turns, seconds
from benchmarks.networks import random_banks, with_books
from netcore.contagion.balance_sheet import BalanceSheet
from netcore.contagion.cascade import cascade
from netcore.contagion.clearing import Clearing
from netcore.contagion.debtrank import DebtRank
from netcore.contagion.shock import Shock
from netcore.contagion.stress import stress
from netcore.network import Network
from netcore.policy.margins import failure_map
from netcore.store.load import load


def against_cascade(case: str, network: Network, model: BalanceSheet, shock: Shock) -> Row:
    """Both run on the same banks. The row says how many fail in each, as that decides the work."""
    failures = {}

    def sheets() -> None:
        failures["sheets"] = stress(network, model).summary["induced_failures"].sum()

    def cascades() -> None:
        failures["cascade"] = cascade(network, shock).summary["induced_failures"].sum()

    took, baseline = in_turns(sheets, cascades, 2)
    work = (
        f"Balance sheets against the cascade, 3,000 banks, {case}: {failures['sheets']:,} failures "
        f"against {failures['cascade']:,}"
    )
    return Row.within(work, took, baseline, 10)


def run() -> Iterator[Row]:
    sparse_banks = random_banks(3000, 20 / 2999)
    sound = with_books(sparse_banks, 4)
    thin = with_books(sparse_banks, 1)
    no_common_shock = BalanceSheet(fair_value_loss=0)
    yield against_cascade("few fail", sound, BalanceSheet(), Shock())
    yield against_cascade("many fail in both", thin, no_common_shock, Shock(funding_shortfall=1))
    yield against_cascade("most fail only in the first", thin, no_common_shock, Shock())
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
