"""One period's nodes, claims and risk transfers."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, fields, replace
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
from scipy import sparse

from netcore import aligning, schema
from netcore.aligning import Ids, Matrix, Values
from netcore.columns import BY_NAME, FILED, FILED_LARGE, FILED_NOTHING
from netcore.errors import InputError, MissingDataError, unknown
from netcore.hashing import content_hash
from netcore.notebook import html_summary
from netcore.parameters import Number
from netcore.provenance import Provenance
from netcore.sectors import non_bank
from netcore.short_names import labels_of

ASSUME_CAPITAL = Number(
    "assume_capital",
    "Assumed capital",
    None,
    "Where capital is unknown, take this percentage of the node's lending.",
    low=0.01,
    high=1000,
    step=0.5,
    unit="%",
)

FAILS_BELOW = Number(
    "fails_below",
    "Minimum capital ratio",
    None,
    "A bank with no minimum of its own fails below this share of its risk-weighted assets.",
    low=0,
    high=100,
    step=0.25,
    unit="%",
)
_SUPERVISORY_COLUMNS = ("minimum_ratio_pct", "liquidity_buffer", "saleable_assets")
_ONLY_OF_BANKS = ("capital", "tier1", "rwa", *_SUPERVISORY_COLUMNS)

OUTSIDE = "Outside the sample"
"""The node that balances reported totals. No capital is assumed for it, so it cannot fail."""


@dataclass(frozen=True, eq=False, repr=False)
class Network:
    """One period of a dataset. It never changes: the `with_` methods return another.

    Get one from `Dataset.network` or `Network.from_matrix`.

    Attributes
    ----------
    claims : scipy.sparse.csr_array
        `claims[i, j]` is what lender `i` is owed by borrower `j`, in the order of `ids`.
    estimated, maturity_known, short_term : scipy.sparse.csr_array
        The parts of `claims` that are an estimate, that have a reported maturity, and that are
        reported as short-term.
    provenance : Provenance
        The source, quality and unit, and whatever was assumed.
    unsecured : scipy.sparse.csr_array or None
        The part of `claims` that a default puts at risk, if any link has an `lgd` or `collateral`.
    scenario_losses : numpy.ndarray or None
        What each node loses before any trigger fails. See `with_losses`.
    exempt : scipy.sparse.csr_array or None
        The part of `claims` that no large-exposure limit applies to. It can still be lost.
    has_more_names : bool
        Whether it was cut from a network with outside names, as `interbank` is.
    collateral, counted : scipy.sparse.csr_array or None
        The part of `claims` that collateral covers, and the part that counts towards a limit,
        being neither covered nor exempt. `counted` is None where the data give neither.

    Examples
    --------
    >>> import netcore
    >>> network = netcore.load("imf-2007").network("2007Q4")
    >>> network.ids[:3]
    ('AT', 'AU', 'BE')
    """

    _nodes: pd.DataFrame
    claims: sparse.csr_array
    estimated: sparse.csr_array
    maturity_known: sparse.csr_array
    short_term: sparse.csr_array
    _transfers: pd.DataFrame
    provenance: Provenance = field(default_factory=Provenance)
    unsecured: sparse.csr_array | None = None
    scenario_losses: np.ndarray | None = None
    exempt: sparse.csr_array | None = None
    has_more_names: bool = False
    collateral: sparse.csr_array | None = None
    counted: sparse.csr_array | None = None

    @classmethod
    def from_matrix(cls, claims: Matrix, ids: Ids | None = None, **columns: Values) -> "Network":
        """Make a network from a square matrix whose rows lend to its columns.

        Parameters
        ----------
        claims : array, sparse matrix or DataFrame
            A DataFrame's columns are matched to its rows by label.
        ids : sequence of str, optional
            By default a DataFrame's labels, or else "0", "1" and so on. The same labels in
            another order reorder a DataFrame, and wholly different ones rename its rows.
        **columns
            Node columns, such as `capital`, as in `with_nodes`.

        Returns
        -------
        Network

        Raises
        ------
        KnockonError
            If the labels do not match, or a claim is negative, missing or on the diagonal.

        Examples
        --------
        >>> claims = pd.DataFrame({"B": [10, 0], "A": [0, 3]}, index=["A", "B"])
        >>> Network.from_matrix(claims).claims.toarray().tolist()
        [[0.0, 10.0], [3.0, 0.0]]
        """
        size = aligning.side_of(claims, "The claims")
        names, labels = aligning.node_order(size, ids, claims)
        matrix = aligning.checked_claims(aligning.matrix(claims, labels, "the claims"))
        nodes = schema.conform(pd.DataFrame({"id": names, "name": names}), "nodes")
        nodes = nodes.drop(columns="period").set_index("id")
        transfers = schema.conform(None, "transfers").drop(columns="period")
        nothing = sparse.csr_array(matrix.shape)
        network = cls(nodes, matrix, nothing, nothing, nothing, transfers)
        return network.with_nodes(**aligning.beside(claims, ids, labels, columns))

    def __post_init__(self) -> None:
        for matrix in (self.claims, self.estimated, self.maturity_known, self.short_term):
            matrix.sum_duplicates()
            matrix.data.flags.writeable = False

    def __reduce__(self) -> tuple[type, tuple[object, ...]]:
        return Network, tuple(getattr(self, part.name) for part in fields(self))

    def __len__(self) -> int:
        return len(self._nodes)

    def __repr__(self) -> str:
        return f"<Network of {len(self)} nodes and {self.claims.nnz} links: {self.provenance.line}>"

    def _repr_html_(self) -> str:
        table = self._nodes.assign(lending=self.lending, borrowing=self.borrowing)
        title = f"Network (nodes: {len(self):,}, links: {self.claims.nnz:,})"
        return html_summary(
            title, self.provenance, table.replace("", None).dropna(axis=1, how="all")
        )

    @property
    def nodes(self) -> pd.DataFrame:
        """Every node column, by id. An unknown amount is NaN, and unknown text is empty.

        An outside name has no capital here, whatever was given for it.
        """
        return self._modelled.copy(deep=False)

    @property
    def index(self) -> pd.Index:
        """`ids`, as the index of a table by node."""
        return self._nodes.index.view()

    @property
    def nodes_as_given(self) -> pd.DataFrame:
        """`nodes`, with any capital that was given for an outside name."""
        return self._nodes.copy(deep=False)

    @cached_property
    def _modelled(self) -> pd.DataFrame:
        if not self.is_outside.any():
            return self._nodes
        masked = {name: self._nodes[name].mask(self.is_outside) for name in _ONLY_OF_BANKS}
        return self._nodes.assign(**masked)

    @cached_property
    def is_outside(self) -> np.ndarray:
        """Which nodes are outside names: non-banks by `sector`, and banks that filed nothing.

        They can be triggers, but never fail otherwise. A bank whose capital is merely unknown is
        not one, and nor is any that files a return, whatever sector its lenders give it.
        """
        nodes = self._nodes
        sectors = [sector for sector in nodes["sector"].unique() if non_bank(sector)]
        is_non_bank = nodes["sector"].isin(sectors) & (nodes[FILED] != FILED_LARGE)
        is_absent = (nodes[FILED] == FILED_NOTHING) & nodes["capital"].isna()
        return _read_only((is_non_bank | is_absent).to_numpy(dtype=bool, copy=True))

    @cached_property
    def is_bank(self) -> np.ndarray:
        """Every node but the outside names and the node that balances reported totals."""
        return _read_only(~self.is_outside & (self._nodes.index != OUTSIDE))

    @cached_property
    def interbank(self) -> "Network":
        """The same network without its outside names, and so without the claims on them."""
        return self.banks_and(())

    @property
    def bank_count(self) -> int:
        """How many nodes are not outside names."""
        return len(self) - int(self.is_outside.sum())

    def banks_and(self, names: Iterable[str]) -> "Network":
        """Without the outside names but these, and those that buy or sell protection.

        The rest never fail, so no cascade from these names or from a bank misses them.
        """
        if not self.is_outside.any():
            return self
        needed = [*names, *self._transfers["buyer"], *self._transfers["seller"]]
        kept = np.flatnonzero(~self.is_outside | self._nodes.index.isin(needed))
        return replace(self.among(kept), has_more_names=True)

    def among(self, positions: np.ndarray) -> "Network":
        """Only these nodes, in this order, with the claims and transfers wholly among them."""
        parts: dict[str, Any] = {
            name: sparse.csr_array(matrix[positions][:, positions])
            for name, matrix in self._matrices().items()
        }
        if self.scenario_losses is not None:
            parts["scenario_losses"] = _read_only(self.scenario_losses[positions])
        nodes = self._nodes.iloc[positions]
        parties = self._transfers[["buyer", "seller", "reference"]]
        transfers = self._transfers[parties.isin(["", *nodes.index]).all(axis=1)]
        return replace(self, _nodes=nodes, _transfers=transfers.reset_index(drop=True), **parts)

    def _matrices(self) -> dict[str, sparse.csr_array]:
        values = {part.name: getattr(self, part.name) for part in fields(self)}
        return {name: value for name, value in values.items() if sparse.issparse(value)}

    @property
    def transfers(self) -> pd.DataFrame:
        """Buyer, seller, reference (empty if unknown) and amount."""
        return self._transfers.copy(deep=False)

    @property
    def has_transfers(self) -> bool:
        return len(self._transfers) > 0

    @property
    def period(self) -> str:
        return self.provenance.period

    @cached_property
    def ids(self) -> tuple[str, ...]:
        return tuple(self._nodes.index.tolist())

    @cached_property
    def names(self) -> tuple[str, ...]:
        return tuple(self._nodes["name"].tolist())

    @cached_property
    def labels(self) -> Mapping[str, str]:
        """What to call each id: its name, made unique, and never a bare number."""
        return labels_of(self.ids, self.names)

    @cached_property
    def capital(self) -> np.ndarray:
        return self.column("capital")

    @cached_property
    def debts(self) -> sparse.csr_array:
        """`claims`, transposed: row `i` is what `i` owes."""
        matrix = sparse.csr_array(self.claims.T)
        _read_only(matrix.data)
        return matrix

    @cached_property
    def debts_at_risk(self) -> sparse.csr_array:
        """`debts`, less what collateral or a claim's own loss given default would save."""
        if self.unsecured is None:
            return self.debts
        return sparse.csr_array(self.unsecured.T)

    @cached_property
    def lending(self) -> np.ndarray:
        return _read_only(self.claims.sum(axis=1))

    @cached_property
    def borrowing(self) -> np.ndarray:
        return _read_only(self.claims.sum(axis=0))

    @cached_property
    def content_hash(self) -> str:
        parts = (self.claims, self.estimated, self.maturity_known, self.short_term)
        scenario = (
            self.unsecured,
            self.scenario_losses,
            self.exempt,
            self.collateral,
            self.counted,
        )
        return content_hash(
            self._nodes, parts, self._transfers, self.provenance, scenario, self.has_more_names
        )

    @cached_property
    def _positions(self) -> dict[str, int]:
        return {node: position for position, node in enumerate(self.ids)}

    @cached_property
    def _columns(self) -> dict[str, np.ndarray]:
        return {}

    def column(self, name: str) -> np.ndarray:
        """One amount for each node, NaN where it is unknown."""
        if name not in schema.NODE_AMOUNTS:
            raise unknown("node column", name, schema.NODE_AMOUNTS)
        if name not in self._columns:
            values = self._modelled[name].to_numpy(dtype=float, copy=True)
            self._columns[name] = _read_only(values)
        return self._columns[name]

    def require(self, name: str) -> np.ndarray:
        """`column`, or an error if it is unknown for every node."""
        values = self.column(name)
        if np.isnan(values).all():
            label = schema.NODE_AMOUNTS[name]
            when = f" in {self.period}" if self.period[:1].isdigit() else ""
            raise MissingDataError(f"{label} is not known for any node{when}.", name)
        return values

    def position(self, node: str) -> int:
        """The row of a node, given its id or, failing that, its id or name in any letter case."""
        node = str(node)
        if node in self._positions:
            return self._positions[node]
        word = node.strip().casefold()
        for labels in (self.ids, self.names):
            matches = [i for i, label in enumerate(labels) if label.casefold() == word]
            if len(matches) == 1:
                return matches[0]
        raise unknown("id", node, self.ids)

    def positions(self, nodes: Iterable[str]) -> np.ndarray:
        return np.array([self.position(node) for node in nodes], dtype=np.intp)

    def links(self) -> pd.DataFrame:
        """List the claims that are not zero.

        Returns
        -------
        DataFrame
            `lender`, `borrower`, `amount`, and whether any of it is `estimated`.

        Examples
        --------
        >>> Network.from_matrix([[0, 10], [0, 0]], ["A", "B"]).links().to_numpy().tolist()
        [['A', 'B', 10.0, False]]
        """
        cells = self.claims.tocoo()
        ids = self._nodes.index
        guessed = self.estimated[cells.row, cells.col] > 0 if cells.nnz else np.zeros(0, bool)
        columns = {"lender": ids[cells.row], "borrower": ids[cells.col], "amount": cells.data}
        return pd.DataFrame({**columns, "estimated": guessed})

    def with_nodes(self, **columns: Values) -> "Network":
        """Replace columns of `nodes`.

        Parameters
        ----------
        **columns
            One value for all, a sequence in the order of `ids`, or a Series or dict by id.

        Returns
        -------
        Network

        Raises
        ------
        KnockonError
            If a column is unknown, or its length or labels do not match the nodes.

        Examples
        --------
        >>> network = Network.from_matrix([[0, 10], [0, 0]], ["A", "B"])
        >>> network.with_nodes(capital={"B": 5, "A": 4}).capital.tolist()
        [4.0, 5.0]
        """
        nodes = self.nodes_as_given
        for name, given in columns.items():
            if name not in nodes:
                raise unknown("node column", name, nodes.columns)
            values = pd.Series(aligning.vector(given, self.ids, name), nodes.index, copy=True)
            column = BY_NAME[name]
            nodes[name] = schema.typed(values, column, "nodes", finite=False)
            if column.bounds and (wrong := schema.out_of_bounds(nodes[name], column)).any():
                whose = self.labels[wrong.idxmax()]
                raise InputError(
                    f"The '{name}' of {whose} must be {schema.bounds_in_words(column)}."
                )
        return replace(self, _nodes=nodes)

    def with_claims(self, claims: Matrix) -> "Network":
        """Replace the claims. A link keeps its shares of short-term, estimated and unsecured.

        Parameters
        ----------
        claims : array, sparse matrix or DataFrame
            In the order of `ids`, or labelled with them.

        Returns
        -------
        Network

        Raises
        ------
        KnockonError
            As `from_matrix` does, or if the size differs.

        Examples
        --------
        >>> network = Network.from_matrix([[0, 10], [0, 0]])
        >>> network.with_claims(network.claims / 2).lending.tolist()
        [5.0, 0.0]
        """
        if aligning.side_of(claims, "The claims") != len(self):
            raise InputError(f"The claims must be {len(self)} by {len(self)}.")
        matrix = aligning.checked_claims(aligning.matrix(claims, self.ids, "the claims"))
        inverse = self.claims.copy()
        inverse.data = 1 / inverse.data
        scale = matrix * inverse
        return replace(
            self,
            claims=matrix,
            estimated=self.estimated * scale,
            maturity_known=self.maturity_known * scale,
            short_term=self.short_term * scale,
            unsecured=self._scaled_with_new(self.unsecured, matrix, scale),
            exempt=None if self.exempt is None else self.exempt * scale,
            collateral=None if self.collateral is None else self.collateral * scale,
            counted=self._scaled_with_new(self.counted, matrix, scale),
        )

    def _scaled_with_new(
        self, part: sparse.csr_array | None, claims: sparse.csr_array, scale: sparse.csr_array
    ) -> sparse.csr_array | None:
        """A new link has no collateral, and is not exempt."""
        if part is None:
            return None
        new_links = claims - claims * (self.claims > 0)
        return part * scale + new_links

    def with_losses(self, losses: Values, name: str = "scenario losses") -> "Network":
        """Give each node a loss that it takes before any trigger fails, in every model.

        Results then count only what a trigger adds to the run with these losses alone.

        Parameters
        ----------
        losses : sequence, Series or dict
            Amounts in the network's unit, as in `with_nodes`. A gain is a negative loss.
        name : str, optional
            What the provenance calls them.

        Returns
        -------
        Network

        Raises
        ------
        KnockonError
            If the losses do not match the nodes, or one is not a number.

        Examples
        --------
        >>> network = Network.from_matrix([[0, 10], [0, 0]], "AB", capital=12)
        >>> network.with_losses({"B": 0, "A": 3}).scenario_losses.tolist()
        [3.0, 0.0]
        """
        given = pd.Series(aligning.vector(losses, self.ids, "losses"))
        amounts = pd.to_numeric(given, errors="coerce").to_numpy(float, copy=True)
        if not np.isfinite(amounts).all():
            node = self.ids[int(np.isfinite(amounts).argmin())]
            raise InputError(f"The loss of {self.labels[node]} is not a number. Give 0 for none.")
        return replace(self, scenario_losses=_read_only(amounts)).assuming(name)

    def with_minimum(self, percent: float | None) -> "Network":
        """Give a minimum capital ratio to the nodes that have no `minimum_ratio_pct` of their own.

        A node then fails once its capital is under `rwa * percent / 100`.

        Parameters
        ----------
        percent : float or None
            From 0 to 100. None changes nothing.

        Returns
        -------
        Network
            Its provenance names the assumption.

        Raises
        ------
        KnockonError
            If `percent` is out of range.

        Examples
        --------
        >>> network = Network.from_matrix([[0, 10], [0, 0]], minimum_ratio_pct=[10.5, None])
        >>> network.with_minimum(8).column("minimum_ratio_pct").tolist()
        [10.5, 8.0]
        """
        percent = FAILS_BELOW.parse(percent)
        own = self.column("minimum_ratio_pct")
        gaps = np.isnan(own) & ~self.is_outside
        if percent is None or not gaps.any():
            return self
        label = f"a minimum capital ratio of {percent:g}%"
        if gaps.sum() < self.bank_count:
            label += f" for {gaps.sum():,} of {self.bank_count:,} nodes"
        return self.with_nodes(minimum_ratio_pct=np.where(gaps, percent, own)).assuming(label)

    def plain(self) -> "Network":
        """Leave out minimum ratios, liquidity and collateral, as the papers' models do.

        Returns
        -------
        Network
            With any scenario losses as they were.

        Examples
        --------
        >>> network = Network.from_matrix([[0, 10], [0, 0]], liquidity_buffer=5)
        >>> network.plain().column("liquidity_buffer").tolist()
        [nan, nan]
        """
        has_capital = self.is_outside & self._nodes["capital"].notna()
        if has_capital.any():
            as_banks = self.with_nodes(sector=self._nodes["sector"].mask(has_capital, ""))
            return as_banks.assuming("that non-banks with a capital figure can fail").plain()
        if self.unsecured is None and self._nodes[list(_SUPERVISORY_COLUMNS)].isna().all(axis=None):
            return self
        bare = self.with_nodes(**dict.fromkeys(_SUPERVISORY_COLUMNS, np.nan))
        label = "the plain model, without minimum ratios, liquidity or collateral"
        return replace(bare, unsecured=None).assuming(label)

    def assuming(self, *assumptions: str) -> "Network":
        """The same network, labelled with what was assumed in making it."""
        return replace(self, provenance=self.provenance.assuming(*assumptions))

    def assume_capital(self, percent: float | None) -> "Network":
        """Fill unknown capital with `lending * percent / 100`, where the node lends.

        Parameters
        ----------
        percent : float or None
            From 0.01 to 1000. None assumes nothing.

        Returns
        -------
        Network
            Its provenance names the assumption.

        Raises
        ------
        KnockonError
            If `percent` is out of range.

        Examples
        --------
        >>> Network.from_matrix([[0, 50], [0, 0]]).assume_capital(10).capital.tolist()
        [5.0, nan]
        """
        percent = ASSUME_CAPITAL.parse(percent)
        gaps = np.isnan(self.capital) & (self.lending > 0) & self.is_bank
        if percent is None or not gaps.any():
            return self
        capital = np.where(gaps, self.lending * percent / 100, self._nodes["capital"])
        whose = f"{gaps.sum():,} of {self.bank_count:,} nodes"
        label = f"capital of {percent:g}% of lending for {whose}"
        return self.with_nodes(capital=capital).assuming(label)


def _read_only(values: np.ndarray) -> np.ndarray:
    values.flags.writeable = False
    return values
