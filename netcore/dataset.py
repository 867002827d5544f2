"""A dataset: its periods, layers and provenance."""

from collections.abc import Mapping
from dataclasses import dataclass, fields, replace
from functools import cached_property
from typing import Any, Literal, TypedDict, Unpack

import pandas as pd

from netcore import schema
from netcore.columns import CARRIED_FROM, FILED, FILED_LARGE
from netcore.errors import InputError, Way, listed, unknown
from netcore.hashing import content_hash
from netcore.network import Network
from netcore.notebook import html_summary
from netcore.one_period import descriptions, in_period, network_of
from netcore.periods import UNDATED, in_time_order, natural_key
from netcore.provenance import QUALITIES, Provenance
from netcore.short_names import labels_of


@dataclass(frozen=True)
class Finding:
    """One line of a quality report: what was found, and what was done about it.

    `weight` is "doubt" if the answer would change were the reading wrong, and she should look;
    "note" for a choice that the file settled; and "trivia" for the rest. `where` names the sheet
    and cell, and `ways` are the remedies. `periods` are those that it is about, if it is known
    not to be about all.
    """

    kind: str
    message: str
    action: str
    count: int = 0
    weight: Literal["doubt", "note", "trivia"] = "note"
    where: str = ""
    ways: tuple[Way, ...] = ()
    periods: tuple[str, ...] = ()


class About(TypedDict, total=False):
    """What `dataset.toml` says."""

    title: str
    description: str
    unit: str
    source: str
    quality: str
    findings: tuple[Finding, ...]


class _Parts(About, total=False):
    exposures: pd.DataFrame
    nodes: pd.DataFrame | None
    transfers: pd.DataFrame | None
    name: str


@dataclass(frozen=True, eq=False, kw_only=True)
class Described:
    """What `dataset.toml` says of the things that are stored beside datasets: series and panels."""

    name: str = ""
    title: str = ""
    description: str = ""
    unit: str = ""
    source: str = ""
    quality: str = "observed"
    findings: tuple[Finding, ...] = ()

    def _repr_html_(self) -> str:
        notes = _notes(self.description, self.findings)
        return html_summary(type(self).__name__, self.provenance, self._tables()[0], notes)

    def _tables(self) -> list[pd.DataFrame]:
        values = [getattr(self, part.name) for part in fields(self)]
        return [value for value in values if isinstance(value, pd.DataFrame)]

    @cached_property
    def _version(self) -> str:
        return content_hash(self._tables(), self.unit, self.quality)

    @property
    def content_hash(self) -> str:
        return content_hash(self.provenance)

    @property
    def provenance(self) -> Provenance:
        return Provenance(
            self.title or self.name, self.quality, self.unit, self.source, self._version
        )


class Dataset:
    """Exposures, nodes and transfers, as tables with the columns of the dataset format.

    A row of nodes or transfers with no period holds in every period. A row for one period
    overrides it, cell by cell. Rows of exposures for the same pair are added up.

    Parameters
    ----------
    exposures : DataFrame
        `lender`, `borrower` and `amount`, which is what the lender is owed by the borrower.
        It may have `period`, `layer`, `lgd`, `collateral` and the other columns in docs/data.md.
    nodes : DataFrame, optional
        `id`, and columns such as `name` and `capital`. A missing value is unknown, not zero.
    transfers : DataFrame, optional
        `buyer`, `seller` and `amount` of protection, and perhaps its `reference`.
    name, title, description, unit, source : str, optional
        Carried into the provenance of every result.
    quality : {"observed", "recovered", "estimated", "synthetic"}
    findings : tuple of Finding, optional
        The quality report.

    Raises
    ------
    KnockonError
        If a required column or cell is missing, an amount is negative, a node lends to itself,
        or a node is listed twice for one period.

    Examples
    --------
    >>> links = {"period": ["2024Q4", "2024Q3"], "lender": "A", "borrower": "B", "amount": [7, 5]}
    >>> Dataset(pd.DataFrame(links)).periods
    ('2024Q3', '2024Q4')
    """

    def __init__(
        self,
        exposures: pd.DataFrame,
        nodes: pd.DataFrame | None = None,
        transfers: pd.DataFrame | None = None,
        *,
        name: str = "",
        title: str = "",
        description: str = "",
        unit: str = "",
        source: str = "",
        quality: str = "observed",
        findings: tuple[Finding, ...] = (),
    ) -> None:
        if quality not in QUALITIES:
            raise unknown("quality", str(quality), QUALITIES)
        usable_exposures, problems = schema.usable(exposures, "exposures")
        usable_nodes, more_problems = schema.usable(nodes, "nodes")
        self._exposures = schema.conform(usable_exposures, "exposures")
        self._nodes = schema.conform(usable_nodes, "nodes")
        self._transfers = schema.conform(transfers, "transfers")
        self.name = name
        self.title = title or name
        self.description = description
        self.unit = unit
        self.source = source
        self.quality = quality
        self.findings = (*findings, *map(_set_aside, problems + more_problems))
        self._networks: dict[tuple[str, str], Network] = {}
        self._check()

    def __repr__(self) -> str:
        return f"<Dataset '{self.name}': {len(self.periods)} periods, {self.quality}>"

    def _repr_html_(self) -> str:
        amounts = [in_period(self._exposures, period)["amount"] for period in self.periods]
        table = pd.DataFrame(
            {"exposures": map(len, amounts), "total": map(pd.Series.sum, amounts)},
            index=pd.Index(self.periods, name="period"),
        )
        return html_summary(
            "Dataset", self.provenance, table, _notes(self.description, self.findings)
        )

    @property
    def exposures(self) -> pd.DataFrame:
        return self._exposures.copy(deep=False)

    @property
    def nodes(self) -> pd.DataFrame:
        return self._nodes.copy(deep=False)

    @property
    def transfers(self) -> pd.DataFrame:
        return self._transfers.copy(deep=False)

    @property
    def tables(self) -> dict[str, pd.DataFrame]:
        return {"exposures": self.exposures, "nodes": self.nodes, "transfers": self.transfers}

    @cached_property
    def periods(self) -> tuple[str, ...]:
        """Oldest first. Node rows name the periods only where the exposures name none."""
        for table in (self._exposures, self._nodes):
            if labels := set(table["period"].unique()) - {""}:
                return in_time_order(labels)
        return (UNDATED,)

    @cached_property
    def layers(self) -> tuple[str, ...]:
        return tuple(sorted(set(self._exposures["layer"].unique()) - {""}, key=natural_key))

    @cached_property
    def labels(self) -> Mapping[str, str]:
        """What to call each id that occurs in any period: its latest name, made unique."""
        names = self._descriptions["name"].dropna().to_dict()
        parties = [self._nodes["id"], self._exposures["lender"], self._exposures["borrower"]]
        parties += [self._transfers[role] for role in ("buyer", "seller", "reference")]
        ids = sorted({node for party in parties for node in party.unique()} - {""})
        return labels_of(ids, [names.get(node, node) for node in ids])

    @cached_property
    def content_hash(self) -> str:
        """Changes with any cell, the unit or the quality; not with row order, name or title."""
        rows = [schema.row_hashes(table, what) for what, table in self.tables.items()]
        return content_hash(rows, self.unit, self.quality)

    @property
    def provenance(self) -> Provenance:
        whole = Provenance(self.title, self.quality, self.unit, self.source, self.content_hash)
        return replace(whole, large_only=self._is_large_only).assuming(*self._stale)

    def provenance_of(self, layer: str | None) -> Provenance:
        """For figures from all periods. It says if any among them is an estimate, or stale."""
        whole = replace(self.provenance, layer=self.network(None, layer).provenance.layer)
        if self.quality == "observed" and self._exposures["estimated"].any():
            return whole.assuming("estimates for some links")
        return whole

    def network(self, period: str | None = None, layer: str | None = None) -> Network:
        """Take one period.

        Parameters
        ----------
        period : str, optional
            One of `periods`, such as "2007Q4". By default the latest.
        layer : str, optional
            One of `layers`. By default all of them, added up.

        Returns
        -------
        Network
            Its nodes are sorted by id.

        Raises
        ------
        KnockonError
            If there is no such period or layer.

        Examples
        --------
        >>> links = {"lender": "A", "borrower": "B", "layer": ["repo", "term"], "amount": [7, 5]}
        >>> dataset = Dataset(pd.DataFrame(links))
        >>> dataset.network().lending.tolist(), dataset.network(layer="repo").lending.tolist()
        ([12.0, 0.0], [7.0, 0.0])
        """
        period = _choose("period", period, self.periods) if period else self.periods[-1]
        layer = _choose("layer", layer, self.layers) if layer else ""
        if (period, layer) not in self._networks:
            provenance = replace(self.provenance, period=period, layer=layer, assumptions=())
            self._networks[period, layer] = network_of(self.tables, self._descriptions, provenance)
        return self._networks[period, layer]

    def changed(self, **parts: Unpack[_Parts]) -> "Dataset":
        """A copy in which these arguments of the constructor are replaced."""
        present = {name: getattr(self, name) for name in _Parts.__annotations__}
        arguments: dict[str, Any] = present | parts
        return Dataset(**arguments)

    def dated(self) -> "Dataset":
        """The same networks, from rows that each name their period."""
        exposures, nodes, transfers = [], [], []
        for period in self.periods:
            exposures.append(in_period(self._exposures, period).assign(period=period))
            nodes.append(self.network(period).nodes_as_given.reset_index().assign(period=period))
            transfers.append(in_period(self._transfers, period).assign(period=period))
        rows = pd.concat(nodes, ignore_index=True)
        rows["name"] = rows["name"].mask(rows["name"] == rows["id"], "")
        return self.changed(
            exposures=pd.concat(exposures), nodes=rows, transfers=pd.concat(transfers)
        )

    def __getstate__(self) -> dict[str, object]:
        return vars(self) | {"_networks": {}}

    def _check(self) -> None:
        schema.check_pairs(self._exposures, "lender", "borrower")
        schema.check_pairs(self._transfers, "buyer", "seller")
        twice = self._nodes[self._nodes.duplicated(["period", "id"])]
        if len(twice):
            raise InputError(f"Node '{twice['id'].iloc[0]}' is listed twice for one period.")
        if self._exposures["period"].eq("").nunique() > 1:
            raise InputError("Some exposures have a period and others have none.")
        if self._exposures.empty and self._nodes.empty:
            raise InputError("The dataset holds no nodes and no exposures.")

    @cached_property
    def _is_large_only(self) -> bool:
        return bool((self._nodes[FILED] == FILED_LARGE).any())

    @cached_property
    def _stale(self) -> list[str]:
        said = []
        for what, rows in (("capital", self._nodes), ("claims", self._exposures)):
            if periods := in_time_order(rows.loc[rows[CARRIED_FROM] != "", "period"].unique()):
                said.append(f"{what} carried forward (stale) in {listed(periods, 4)}")
        return said

    @cached_property
    def _descriptions(self) -> pd.DataFrame:
        return descriptions(self._nodes)


def _set_aside(problem: str) -> Finding:
    action = "The whole column is set aside, and no result uses it. Correct it, and import again."
    return Finding("set aside", problem, action, weight="doubt")


def _notes(description: str, findings: tuple[Finding, ...]) -> list[str]:
    notes = [description, *(f"{finding.message} {finding.action}" for finding in findings)]
    return [note for note in notes if note]


def _choose(kind: str, wanted: str, allowed: tuple[str, ...]) -> str:
    """Exactly as written or else, like 2007-q4, apart from case, spaces and dashes."""

    def bare(label: str) -> str:
        return label.casefold().replace("-", "").replace(" ", "")

    if wanted in allowed:
        return wanted
    for label in allowed:
        if bare(label) == bare(str(wanted)):
            return label
    raise unknown(kind, str(wanted), allowed)
