"""Which module is it in, now and in each period?"""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from netcore.analyses.answer import Column, Table
from netcore.analyses.bank.choice import chosen, present
from netcore.analyses.chance import each_compared, verdict
from netcore.analyses.modules.runs import Filling, every_network, from_every_period, network_in
from netcore.analyses.modules.searches import searched_if_ready
from netcore.analyses.question import Question
from netcore.errors import listed
from netcore.modules.map import partitioned
from netcore.modules.search import has_infomap
from netcore.network import Network

_MOST_NAMED = 6
_ARMS = {"credit": "As a lender", "funding": "As a borrower"}
_COLUMNS = {
    "period": Column("Period"),
    "role": Column("Its role"),
    "members": Column("Members"),
    "prestige_pct": Column("Share of all stress", "%"),
    "others": Column("With whom"),
}
_VERDICT = {"verdict": Column("The network then")}


def its_modules(question: Question) -> pd.DataFrame | None:
    """A row for each module that it is in, the main one first; None until a job is done."""
    return question.once(_its_modules)


def _its_modules(question: Question) -> pd.DataFrame | None:
    # Modules rest on the claims alone, so no setting of the cascade starts a new search.
    network = network_in(question, question.network.period)
    found = searched_if_ready(question, network)
    return None if found is None else _modules_of(found.arms, present(question).id, network.period)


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
    """None until every period has been searched."""
    title = "Its module in each period"
    columns = _COLUMNS | _VERDICT
    if not has_infomap():
        return Table(
            title, pd.DataFrame(columns=list(columns)), columns, note="Infomap is not installed."
        )
    rows = from_every_period(question, _in_each_period, chosen(question).id, wait=False)
    if isinstance(rows, Filling):
        return None
    table = rows.assign(verdict=rows["period"].map(_verdicts(question)))
    return Table(
        title,
        table,
        {name: c for name, c in columns.items() if name != "role" or table["role"].any()},
        read="A module is a group in which stress, passing at random along claims, stays for long. "
        "Each period is searched on its own, so a small change in claims can move a member. A "
        "period in which it has no links is left out. Where the network is no more modular than "
        "chance, its module may be an accident.",
    )


def _in_each_period(
    networks: Sequence[Network], partitions: Sequence[np.ndarray], node: str
) -> pd.DataFrame:
    """The latest first."""
    rows = []
    for network, modules in zip(networks[::-1], partitions[::-1], strict=True):
        arms = partitioned(network, modules).arms
        for *figures, others in _modules_of(arms, node, network.period).itertuples(index=False):
            names = listed((network.labels[other] for other in others), _MOST_NAMED)
            rows.append((*figures, names or "Nobody"))
    return pd.DataFrame(rows, columns=list(_COLUMNS))


def _verdicts(question: Question) -> dict[str, str]:
    periods = question.dataset.periods
    networks = every_network(question, wait=False)
    found = each_compared(question, "codelength", networks) if networks else None
    if found is None:
        return dict.fromkeys(periods, "Being checked")
    verdicts = (verdict("codelength", one).capitalize() for one in found)
    return dict(zip(periods, verdicts, strict=True))
