"""A small system with every kind of input, and the settings that open other paths through it."""

import numpy as np
import pandas as pd

from netcore import Dataset
from netcore.analyses.question import Question
from netcore.analyses.scenarios import SavedScenario, keeping
from netcore.contagion.losses import Losses
from netcore.store import losses, writing

NAME = "large"
BANKS = 120
IDS = [f"B{number:03}" for number in range(BANKS)]
PERIODS = ("2025Q4", "2026Q1")
_LINKS_EACH = 4
_OUTSIDE = pd.DataFrame({"id": ["State"], "sector": ["General governments"]})
_SCENARIOS = {
    "Each": {"rho": "0.4"},
    "One": {"trigger": ["B001"], "rho": "0.35"},
    "Capped": {"cap": "30"},
    "Topped up": {"trigger": ["B002"], "add_ons": "on"},
}

HERS = {"losses": "adverse", "fails_below": 2, "rho": 0.5, "theta": 0.5, "hedged": 0.1}
OTHER_PATHS = [
    HERS,
    {"trigger": ["B001", "B002"]},
    {"add_ons": "on", "cap": 40, "losses": "adverse"},
    {"add_ons": "on", "trigger": "B001"},
    {"pin_data": NAME, "pin_rho": 0.2, "pin_trigger": "B001"},
    {"beside": "simulations"},
    {"fair_value_loss": 0},
    {"model": "debtrank"},
    {"model": "clearing", "trigger": "B001"},
    {"over_time": "on"},
    {"pseudonyms": "on", "banks": "B001", "scenarios": "One"},
    {"since": PERIODS[0], "period": PERIODS[1], "peers": "all"},
    {"layout": "force", "size": "betweenness", "colour": "community"},
    {"measure": "betweenness", "columns": "position", "forgive": "country"},
]
"""Each is put to every tab that takes its first parameter."""


def _period(period, draw):
    """Capital is near each bank's largest claim, so that failures spread."""
    lenders = np.repeat(np.arange(BANKS), _LINKS_EACH)
    steps = np.concatenate([draw.choice(BANKS - 1, _LINKS_EACH, replace=False) for _ in IDS])
    amounts = draw.lognormal(3, 1, len(lenders)).round(1)
    ids = np.array(IDS)
    between = {"lender": ids[lenders], "borrower": ids[(lenders + 1 + steps) % BANKS]}
    links = pd.concat(
        [
            pd.DataFrame(between).assign(amount=amounts),
            pd.DataFrame({"lender": IDS[::4], "borrower": "State", "amount": 30.0}),
        ]
    )
    capital = amounts.reshape(BANKS, -1).max(axis=1) * draw.uniform(0.7, 2, BANKS)
    figures = {"capital": 1, "tier1": 0.8, "rwa": 7, "total_assets": 16, "liquidity_buffer": 0.1}
    nodes = pd.DataFrame({name: times * capital for name, times in figures.items()})
    nodes = nodes.assign(id=IDS, country=np.resize(["DE", "FR", "IT"], BANKS))
    return links.assign(period=period), pd.concat([nodes, _OUTSIDE]).assign(period=period)


def store():
    draw = np.random.default_rng(20)
    links, nodes = map(pd.concat, zip(*(_period(period, draw) for period in PERIODS), strict=True))
    dataset = Dataset(links, nodes, name=NAME, unit="EUR m", quality="synthetic")
    writing.save_dataset(dataset.changed(exposures=links.assign(amount=links["amount"] + 1)))
    writing.save_dataset(dataset, replace=True)
    losses.save(NAME, Losses("adverse", dict.fromkeys(IDS, 2.0) | {IDS[-1]: 1e4}))
    question = Question({"data": NAME})
    for name, values in _SCENARIOS.items():
        keeping.keep(question, SavedScenario(name, values=values))
    keeping.keep(question, SavedScenario("Sheets", model="balance-sheet"))
    return question.network
