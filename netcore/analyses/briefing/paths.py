"""Who fails in which round: a picture of the path, and a table that names them in full."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd
from scipy import sparse

from netcore.analyses.answer import MONEY, Column, Table
from netcore.analyses.briefing.document import Listing
from netcore.analyses.briefing.drawings import Drawing, Link, Node, Role, Rounds, Stage
from netcore.analyses.briefing.listings import listing
from netcore.analyses.cascade.sentences import failure_of, joined
from netcore.analyses.scenario_words import with_no_trigger
from netcore.contagion.result import Contagion
from netcore.errors import listed
from netcore.words import percent

_MOST_STAGES = 6
_MOST_IN_A_STAGE = 12
_MOST_SURVIVORS = 5
_COLUMNS = {
    "name": Column("Name"),
    "when": Column("When it fails"),
    "cause": Column("Why"),
    "capital": Column("Capital", MONEY),
    "loss": Column("Loss in the end", MONEY),
}


@dataclass(frozen=True, eq=False)
class Group:
    """A column of the picture. `rows` are those of the outcome, the largest first."""

    title: str
    role: Role
    rows: pd.DataFrame


@dataclass(frozen=True, eq=False)
class Path:
    """`hits[h, j]` is roughly what `j` loses when `h` fails.

    `trigger` picks one scenario out of a result in which each is the trigger in turn.
    """

    result: Contagion
    hits: sparse.csr_array
    trigger: str | None = None

    @cached_property
    def outcome(self) -> pd.DataFrame:
        rows = self.result.outcome(self.trigger)
        return rows.sort_values("capital", ascending=False, kind="stable")

    @cached_property
    def failures(self) -> list[Group]:
        rows = self.outcome
        at_once = rows[rows["failed_round"] == 0]
        anyway = at_once["fails_anyway"]
        groups = [
            Group(with_no_trigger(self.result).capitalize(), "fails anyway", at_once[anyway]),
            Group("Trigger", "trigger", at_once[~anyway]),
        ]
        for number, fallen in rows[rows["failed_round"] > 0].groupby("failed_round"):
            groups.append(Group(f"Round {number:.0f}", "fails", fallen))
        return [group for group in groups if len(group.rows)]

    @cached_property
    def roles(self) -> dict[str, Role]:
        """Of all that fail, the triggers first."""
        groups = sorted(self.failures, key=lambda group: group.role != "trigger")
        return {node: group.role for group in groups for node in group.rows.index}

    @property
    def title(self) -> str:
        triggers = tuple(node for node, role in self.roles.items() if role == "trigger")
        if not triggers:
            return f"Who fails {with_no_trigger(self.result)}"
        return f"{failure_of(self.result.network, triggers)}, round by round"

    def source_of(self, node: str) -> tuple[str, float] | None:
        """Of those that failed before it, the one that cost it most."""
        rounds = self.outcome["failed_round"].fillna(np.inf)
        earlier = rounds.index[rounds < rounds[node]].tolist()
        if not earlier:
            return None
        network = self.result.network
        costs = self.hits[network.positions(earlier)][:, [network.position(node)]].toarray()
        return (earlier[int(costs.argmax())], float(costs.max())) if costs.max() > 0 else None

    def drawing(self, short_names: Mapping[str, str]) -> Drawing | None:
        groups = self._columns()
        if not self.failures or sum(len(group.rows) for group in groups) < 2:
            return None
        ids: list[str] = []
        nodes = []
        stages = []
        for group in groups:
            shown = group.rows.head(_MOST_IN_A_STAGE)
            rest = len(group.rows) - len(shown)
            members = tuple(range(len(ids), len(ids) + len(shown)))
            stages.append(Stage(group.title, members, f"and {rest:,} more" if rest else ""))
            ids += shown.index.tolist()
            nodes += [_node(short_names[str(x)], group.role, row) for x, row in shown.iterrows()]
        links = []
        for place, node in enumerate(ids):
            source = self.source_of(node)
            if source and source[0] in ids:
                links.append(Link(ids.index(source[0]), place, source[1], node in self.roles))
        labels = self.result.network.labels
        says = [f"{g.title}: {listed(g.rows.index.map(labels), _MOST_IN_A_STAGE)}." for g in groups]
        return Drawing(
            self.title,
            Rounds(tuple(nodes), tuple(links), tuple(stages)),
            says=joined(*says),
            note="An arrow comes from the earlier failure to which each is most exposed. A "
            "survivor's figure is the share of its capital that it has lost in the end.",
        )

    def listing(self, title: str) -> Listing | None:
        """None where only the triggers fail."""
        if all(role == "trigger" for role in self.roles.values()):
            return None
        rows = pd.concat([group.rows.assign(when=group.title) for group in self.failures])
        rows["cause"] = rows["cause"].replace("trigger", "by assumption")
        rows["loss"] = rows["loss"].mask(rows["when"] == "Trigger")
        note = ""
        if (rows["cause"].str.contains("insolvent") & (rows["loss"] < rows["capital"])).any():
            note = "One below its minimum counts as insolvent, though it has capital left."
        table = Table(title, rows[list(_COLUMNS)], _COLUMNS, note=note)
        return listing(table, self.result.provenance)

    def _columns(self) -> list[Group]:
        """The last rounds of a long path share a column."""
        rows = self.outcome
        survivors = rows[rows["failed_round"].isna() & (rows["loss_pct"] > 0)]
        hit = Group("Hardest-hit survivors", "hit", survivors.nlargest(_MOST_SURVIVORS, "loss_pct"))
        groups = self.failures
        if len(groups) > _MOST_STAGES:
            late = groups[_MOST_STAGES - 1 :]
            title = f"{late[0].title} to {late[-1].title.split()[-1]}".replace("Round", "Rounds")
            together = Group(title, "fails", pd.concat([group.rows for group in late]))
            return [*groups[: _MOST_STAGES - 1], together]
        return [*groups, hit] if len(hit.rows) and len(groups) < _MOST_STAGES else groups


def _node(name: str, role: Role, row: pd.Series) -> Node:
    remark = f"loses {percent(row['loss_pct'])}" if role == "hit" else ""
    if "illiquid" in row["cause"]:
        remark = "illiquid"
    return Node(name, max(float(np.nan_to_num(row["capital"])), 0), role, remark)
