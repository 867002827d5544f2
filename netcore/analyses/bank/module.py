"""Which module is it in, now and in each period?"""

import pandas as pd

from netcore.analyses.answer import Column, Table
from netcore.analyses.bank.choice import chosen, present
from netcore.analyses.chance import needs_job, verdict
from netcore.analyses.modules.runs import network_in
from netcore.analyses.modules.verdict import modules_against_chance
from netcore.analyses.question import Question, is_large
from netcore.errors import listed
from netcore.modules.checks import codelength_against_chance
from netcore.modules.map import module_map
from netcore.network import Network
from netcore.parameters import SEED
from netcore.progress import Progress, silent
from netcore.structure.chance import AgainstChance
from netcore.structure.graph import Graph

_MOST_NAMED = 6
_QUICK_EXPOSURES = 6000
_ARMS = {"credit": "As a lender", "funding": "As a borrower"}
_COLUMNS = {
    "period": Column("Period"),
    "role": Column("Its role"),
    "members": Column("Members"),
    "prestige_pct": Column("Share of all stress", "%"),
    "others": Column("With whom"),
}
_VERDICT = {"verdict": Column("The network then")}


def _arms(network: Network, seed: int, progress: Progress = silent) -> pd.DataFrame:
    progress(0, "Searching for the modules")
    return module_map(network, seed=seed).arms


def _arms_of_each(
    networks: tuple[Network, ...], seed: int, progress: Progress = silent
) -> list[pd.DataFrame]:
    found = []
    for done, network in enumerate(networks):
        progress(done / len(networks), f"Searching for the modules of {network.period}")
        found.append(_arms(network, seed))
    return found


def its_modules(question: Question) -> pd.DataFrame | None:
    """A row for each module that it is in, the main one first; None until a job is done."""
    return question.once(_its_modules)


def _its_modules(question: Question) -> pd.DataFrame | None:
    # Modules rest on the claims alone, so no setting of the cascade starts a new search.
    network = network_in(question, question.network.period)
    arms = question.if_ready(_arms, network, question[SEED], slow=is_large(network))
    return None if arms is None else _modules_of(arms, present(question).id, network.period)


def _modules_of(arms: pd.DataFrame, node: str, period: str) -> pd.DataFrame:
    """Its lending and its borrowing can fall in different modules. With no links, it is in none."""
    own = arms[(arms["id"] == node) & (arms["prestige_pct"] > 0)]
    own = own.sort_values("prestige_pct", ascending=False, kind="stable")
    is_split = own["module"].nunique() > 1
    rows = []
    for arm, module in own.drop_duplicates("module")[["arm", "module"]].itertuples(index=False):
        prestige = arms[arms["module"] == module].groupby("id")["prestige_pct"].sum()
        others = prestige.drop(node).sort_values(ascending=False, kind="stable").index
        role = _ARMS[arm] if is_split else ""
        rows.append((period, role, len(prestige), prestige.sum(), tuple(others)))
    return pd.DataFrame(rows, columns=list(_COLUMNS))


def modules_over_time(question: Question) -> Table | None:
    """None until a job is done."""
    dataset = question.dataset
    bank = chosen(question)
    networks = tuple(network_in(question, period) for period in dataset.periods[::-1])
    slow = len(dataset.exposures) > _QUICK_EXPOSURES or is_large(networks[0])
    found = question.if_ready(_arms_of_each, networks, question[SEED], slow=slow)
    if found is None:
        return None
    verdicts = _verdicts(question, networks)
    rows = []
    for network, arms, said in zip(networks, found, verdicts, strict=True):
        for *figures, others in _modules_of(arms, bank.id, network.period).itertuples(index=False):
            names = listed((network.labels[node] for node in others), _MOST_NAMED)
            rows.append((*figures, names or "Nobody", said))
    columns = _COLUMNS | _VERDICT
    table = pd.DataFrame(rows, columns=list(columns))
    return Table(
        "Its module in each period",
        table,
        {name: c for name, c in columns.items() if name != "role" or table["role"].any()},
        read="A module is a group in which stress, passing at random along claims, stays for long. "
        "Each period is searched on its own, so a small change in claims can move a member. A "
        "period in which it has no links is left out. Where the network is no more modular than "
        "chance, its module may be an accident.",
    )


def _verdicts(question: Question, networks: tuple[Network, ...]) -> list[str]:
    if len(networks) == 1:
        only = modules_against_chance(question, networks[0])
        found = None if only is None else [only]
    else:
        slow = any(map(needs_job, networks))
        found = question.if_ready(_each_against_chance, networks, question[SEED], slow=slow)
    if found is None:
        return ["Being checked"] * len(networks)
    return [verdict("codelength", one).capitalize() for one in found]


def _each_against_chance(
    networks: tuple[Network, ...], seed: int, progress: Progress = silent
) -> list[AgainstChance]:
    found = []
    for done, network in enumerate(networks):
        progress(done / len(networks), f"Comparing {network.period} with random networks")
        found.append(codelength_against_chance(Graph.of(network), seed))
    return found
