"""One period's nodes, claims and risk transfers."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, fields, replace
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
from scipy import sparse

from netcore import schema
from netcore.errors import InputError, MissingDataError, unknown
from netcore.hashing import content_hash
from netcore.parameters import Number
from netcore.provenance import Provenance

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


@dataclass(frozen=True, eq=False, repr=False)
class Network:
    """`claims[i, j]` is what lender `i` is owed by borrower `j`, in the order of `ids`.

    Get one from `Dataset.network` or `Network.from_matrix`. It never changes: the `with_`
    methods return another. Three more matrices hold parts of `claims`: `estimated` the part
    that is an estimate, `maturity_known` the part whose maturity is reported, and `short_term`
    how much of that is short-term.
    """

    _nodes: pd.DataFrame
    claims: sparse.csr_array
    estimated: sparse.csr_array
    maturity_known: sparse.csr_array
    short_term: sparse.csr_array
    _transfers: pd.DataFrame
    provenance: Provenance = field(default_factory=Provenance)

    @classmethod
    def from_matrix(
        cls, claims: Any, ids: Sequence[str] | None = None, **columns: Any
    ) -> "Network":
        """From a square array whose rows lend, with node columns such as `capital=[…]`."""
        matrix = _checked(claims)
        size = matrix.shape[0]
        names = [str(i) for i in (range(size) if ids is None else ids)]
        if len(set(names)) != size or len(names) != size:
            raise InputError(f"A matrix of {size} rows needs {size} different ids.")
        nodes = schema.conform(pd.DataFrame({"id": names}), schema.NODES, "nodes")
        nodes = nodes.drop(columns="period").set_index("id").assign(name=names)
        nothing = sparse.csr_array(matrix.shape)
        transfers = schema.conform(None, schema.TRANSFERS, "transfers").drop(columns="period")
        return cls(nodes, matrix, nothing, nothing, nothing, transfers).with_nodes(**columns)

    def __post_init__(self) -> None:
        for matrix in (self.claims, self.estimated, self.maturity_known, self.short_term):
            matrix.sum_duplicates()
            matrix.data.flags.writeable = False

    def __reduce__(self) -> tuple[type, tuple[Any, ...]]:
        return Network, tuple(getattr(self, part.name) for part in fields(self))

    def __len__(self) -> int:
        return len(self._nodes)

    def __repr__(self) -> str:
        return f"<Network of {len(self)} nodes and {self.claims.nnz} links: {self.provenance.line}>"

    @property
    def nodes(self) -> pd.DataFrame:
        """Every node column, by id. An unknown amount is NaN, and unknown text is empty."""
        return self._nodes.copy(deep=False)

    @property
    def transfers(self) -> pd.DataFrame:
        """Buyer, seller, reference (empty if unknown) and amount."""
        return self._transfers.copy(deep=False)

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
        uses = Counter(self.names)
        return {
            node: f"{name} ({node})"
            if uses[name] > 1
            else f"Bank {name}"
            if name.isdigit()
            else name
            for node, name in zip(self.ids, self.names, strict=True)
        }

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
    def lending(self) -> np.ndarray:
        return _read_only(self.claims.sum(axis=1))

    @cached_property
    def borrowing(self) -> np.ndarray:
        return _read_only(self.claims.sum(axis=0))

    @cached_property
    def content_hash(self) -> str:
        parts = (self.claims, self.estimated, self.maturity_known, self.short_term)
        return content_hash(self._nodes, parts, self._transfers, self.provenance)

    @cached_property
    def _positions(self) -> dict[str, int]:
        return {node: position for position, node in enumerate(self.ids)}

    def column(self, name: str) -> np.ndarray:
        """One amount for each node, NaN where it is unknown."""
        if name not in schema.NODE_AMOUNTS:
            raise unknown("node column", name, schema.NODE_AMOUNTS)
        return _read_only(self._nodes[name].to_numpy(dtype=float, copy=True))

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
        """Lender, borrower, amount and whether it is estimated, for each link."""
        cells, ids = self.claims.tocoo(), self._nodes.index
        guessed = self.estimated[cells.row, cells.col] > 0 if cells.nnz else np.zeros(0, bool)
        columns = {"lender": ids[cells.row], "borrower": ids[cells.col], "amount": cells.data}
        return pd.DataFrame({**columns, "estimated": guessed})

    def with_nodes(self, **columns: Any) -> "Network":
        """The same network with these node columns replaced."""
        nodes = self.nodes
        for name, values in columns.items():
            if name not in nodes:
                raise unknown("node column", name, nodes.columns)
            if np.ndim(values) and len(values) != len(self):
                raise InputError(f"'{name}' needs {len(self)} values, not {len(values)}.")
            if isinstance(values, pd.Series) and set(values.index) == set(self.ids):
                values = values.reindex(self.ids)
            nodes[name] = np.asarray(values, dtype=float if name in schema.NUMBERS else object)
        return replace(self, _nodes=nodes)

    def with_claims(self, claims: Any) -> "Network":
        """The same nodes with other claims. A link keeps its shares of short-term and estimated."""
        matrix = _checked(claims)
        if matrix.shape != self.claims.shape:
            raise InputError(f"The claims must be {len(self)} by {len(self)}.")
        inverse = self.claims.copy()
        inverse.data = 1 / inverse.data
        scale = matrix * inverse
        return replace(
            self,
            claims=matrix,
            estimated=self.estimated * scale,
            maturity_known=self.maturity_known * scale,
            short_term=self.short_term * scale,
        )

    def assuming(self, *assumptions: str) -> "Network":
        """The same network, labelled with what was assumed in making it."""
        return replace(self, provenance=self.provenance.assuming(*assumptions))

    def assume_capital(self, percent: float | None) -> "Network":
        """Fill unknown capital with a percentage of the node's lending, where it has any."""
        percent = ASSUME_CAPITAL.parse(percent)
        gaps = np.isnan(self.capital) & (self.lending > 0)
        if percent is None or not gaps.any():
            return self
        capital = np.where(gaps, self.lending * percent / 100, self.capital)
        label = f"capital of {percent:g}% of lending for {gaps.sum():,} of {len(self):,} nodes"
        return self.with_nodes(capital=capital).assuming(label)


def _read_only(values: np.ndarray) -> np.ndarray:
    values.flags.writeable = False
    return values


def _checked(claims: Any) -> sparse.csr_array:
    matrix = sparse.csr_array(claims, dtype=float, copy=True)
    if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1]:
        raise InputError("The claims must be a square matrix.")
    matrix.eliminate_zeros()
    if not np.isfinite(matrix.data).all() or (matrix.data < 0).any():
        raise InputError("Claims must be finite and not negative.")
    if matrix.diagonal().any():
        raise InputError("A node cannot lend to itself: the diagonal must be zero.")
    return matrix
