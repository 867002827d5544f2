"""A dataset: its periods, layers and provenance."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
from scipy import sparse

from netcore import schema
from netcore.errors import InputError, unknown
from netcore.hashing import content_hash
from netcore.network import Network
from netcore.periods import UNDATED, in_time_order, natural_key
from netcore.provenance import QUALITIES, Provenance


@dataclass(frozen=True)
class Finding:
    """One line of a quality report: what was found, and what was done about it."""

    kind: str
    message: str
    action: str
    count: int = 0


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

    @cached_property
    def _version(self) -> str:
        tables = [value for value in vars(self).values() if isinstance(value, pd.DataFrame)]
        return content_hash(tables, self.unit, self.quality)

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
        self._exposures = schema.conform(exposures, schema.EXPOSURES, "exposures")
        self._nodes = schema.conform(nodes, schema.NODES, "nodes")
        self._transfers = schema.conform(transfers, schema.TRANSFERS, "transfers")
        self.name, self.title, self.description = name, title or name, description
        self.unit, self.source, self.quality, self.findings = unit, source, quality, findings
        self._networks: dict[tuple[str, str], Network] = {}
        self._check()

    def __repr__(self) -> str:
        return f"<Dataset '{self.name}': {len(self.periods)} periods, {self.quality}>"

    @property
    def exposures(self) -> pd.DataFrame:
        return self._exposures.copy(deep=False)

    @property
    def nodes(self) -> pd.DataFrame:
        return self._nodes.copy(deep=False)

    @property
    def transfers(self) -> pd.DataFrame:
        return self._transfers.copy(deep=False)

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
    def content_hash(self) -> str:
        """Changes with any cell, the unit or the quality; not with row order, name or title."""
        rows = [
            np.sort(pd.util.hash_pandas_object(table, index=False).to_numpy())
            for table in (self._exposures, self._nodes, self._transfers)
        ]
        return content_hash(rows, self.unit, self.quality)

    @property
    def provenance(self) -> Provenance:
        return Provenance(self.title, self.quality, self.unit, self.source, self.content_hash)

    def provenance_of(self, layer: str | None) -> Provenance:
        """For figures from all periods. It says if any link among them is an estimate."""
        whole = replace(self.provenance, layer=self.network(None, layer).provenance.layer)
        if self.quality == "observed" and self._exposures["estimated"].any():
            return whole.assuming("estimates for some links")
        return whole

    def network(self, period: str | None = None, layer: str | None = None) -> Network:
        """One period, by default the latest; one layer, by default all of them added up."""
        key = (
            _choose("period", period, self.periods) if period else self.periods[-1],
            _choose("layer", layer, self.layers) if layer else "",
        )
        if key not in self._networks:
            self._networks[key] = self._build(*key)
        return self._networks[key]

    def changed(self, **parts: Any) -> "Dataset":
        """A copy in which these arguments of the constructor are replaced."""
        names = (
            "exposures",
            "nodes",
            "transfers",
            "name",
            "title",
            "description",
            "unit",
            "source",
            "quality",
            "findings",
        )
        return Dataset(**{name: getattr(self, name) for name in names} | parts)

    def dated(self) -> "Dataset":
        """The same networks, from rows that each name their period."""
        tables = {
            name: pd.concat(
                [_in_period(table, period).assign(period=period) for period in self.periods]
            )
            for name, table in (("exposures", self._exposures), ("transfers", self._transfers))
        }
        nodes = [
            self.network(period).nodes.reset_index().assign(period=period)
            for period in self.periods
        ]
        rows = pd.concat(nodes, ignore_index=True)
        return self.changed(
            **tables, nodes=rows.assign(name=rows["name"].mask(rows["name"] == rows["id"], ""))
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

    def _build(self, period: str, layer: str) -> Network:
        links, transfers = (_in_period(t, period) for t in (self._exposures, self._transfers))
        parties = [links["lender"], links["borrower"], transfers["buyer"], transfers["seller"]]
        nodes = self._nodes_in(period, pd.concat([*parties, transfers["reference"]]))
        if layer:
            links = links[links["layer"] == layer]
        cells = tuple(nodes.index.get_indexer(links[side]) for side in ("lender", "borrower"))

        def matrix(amounts: pd.Series) -> sparse.csr_array:
            result = sparse.csr_array((amounts.to_numpy(), cells), shape=(len(nodes),) * 2)
            result.eliminate_zeros()
            return result

        amount, short_term = links["amount"], links["short_term"]
        transfers = transfers.drop(columns="period")
        claims, estimated = matrix(amount), matrix(amount * links["estimated"])
        provenance = replace(self.provenance, period=period, layer=layer)
        if estimated.nnz and self.quality == "observed":
            provenance = provenance.assuming(
                f"estimates for {estimated.nnz:,} of {claims.nnz:,} links"
            )
        return Network(
            nodes,
            claims,
            estimated,
            matrix(amount * short_term.notna()),
            matrix(short_term.fillna(0)),
            transfers.sort_values(list(transfers.columns), ignore_index=True),
            provenance,
        )

    def _nodes_in(self, period: str, mentioned: pd.Series) -> pd.DataFrame:
        """Sorted by id, so that no result can depend on the order of a file's rows."""
        rows = _in_period(self._nodes, period).sort_values("period")
        ids = sorted({*rows["id"], *mentioned.unique()} - {""}, key=natural_key)
        text = list(schema.NODE_TEXT)
        nodes = rows.replace(dict.fromkeys(text, ""), np.nan).groupby("id").last()
        nodes = nodes.drop(columns="period").reindex(pd.Index(ids, name="id", dtype="str"))
        nodes[text] = nodes[text].fillna(self._descriptions).fillna("").astype("str")
        nodes["name"] = nodes["name"].where(nodes["name"] != "", nodes.index.to_series())
        return nodes

    @cached_property
    def _descriptions(self) -> pd.DataFrame:
        """Names and places carry over to the periods that omit them; amounts never do."""
        rows = self._nodes.sort_values("period")[["id", *schema.NODE_TEXT]]
        return rows.replace("", np.nan).groupby("id").last()


def _in_period(table: pd.DataFrame, period: str) -> pd.DataFrame:
    return table[table["period"].isin(["", period])]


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
