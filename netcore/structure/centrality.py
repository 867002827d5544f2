"""Centralities. In every matrix the row lends to the column."""

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph, linalg

from netcore.errors import ConvergenceError
from netcore.structure.graph import Undefined

_DENSE_NODES = 300
_TIE = 1 - 1e-9  # eigenvalues in this ratio, or closer, count as equal
_MOST_TERMS = 20_000


def downstream(claims: sparse.csr_array) -> np.ndarray:
    """100 Σ_j S[i,j] Σ_m S[j,m], with S the shares of all claims (Čihák, Muñoz and Scuzzarella).

    It is high for lenders to large lenders. On the transpose it is upstream centrality.
    """
    shares = _scaled(claims)
    return 100 * (shares @ shares.sum(axis=1))


def eigenvector(symmetric: sparse.csr_array) -> np.ndarray:
    """The leading eigenvector, of unit length.

    It ranks one component only, so the linked nodes of any other are NaN. An isolated node is 0.
    """
    weights = _scaled(symmetric)
    strength = weights.sum(axis=1)
    components, labels = csgraph.connected_components(weights, directed=False)
    # No eigenvalue exceeds its component's largest row sum, so most components need no solving.
    bounds = np.zeros(components)
    np.maximum.at(bounds, labels, strength)
    largest = runner_up = 0.0
    for component in np.argsort(-bounds):
        if bounds[component] < largest * _TIE:
            break
        members = np.flatnonzero(labels == component)
        value, vector = _leading(weights[members][:, members])
        runner_up = max(runner_up, min(value, largest))
        if value > largest:
            largest = value
            scores = np.where(strength > 0, np.nan, 0)
            scores[members] = vector
    if runner_up > largest * _TIE:
        raise Undefined("The network falls into separate parts of equal weight.")
    return scores


def hits(weights: sparse.csr_array) -> tuple[np.ndarray, np.ndarray]:
    """Hub scores lead XXᵀ and authority scores XᵀX; together they have unit length."""
    bipartite = sparse.block_array([[None, weights], [weights.T, None]], format="csr")
    scores = eigenvector(bipartite)
    # Only a node with no link at all to those that score is beyond ranking; the rest score zero.
    _, labels = csgraph.connected_components(weights, directed=False)
    component = np.tile(labels, 2)
    with_the_leader = component == component[np.nanargmax(scores)]
    scores[np.isnan(scores) & with_the_leader] = 0
    hubs, authorities = np.split(scores, 2)
    return hubs, authorities


def percent_of_all(claims: sparse.csr_array) -> sparse.csr_array:
    """Each claim as a percentage of all, so that no measure depends on the unit or on growth."""
    return 100 * _scaled(claims)


def bonacich_beta(links: sparse.csr_array, share: float) -> np.ndarray:
    """(I − βA)⁻¹A·1, with β this share of the inverse spectral radius."""
    beta = share / spectral_radius(links)
    return _series(beta * links, links.sum(axis=1))


def bonacich_alpha(links: sparse.csr_array, share: float) -> np.ndarray:
    """(I − αAᵀ)⁻¹e, with e all ones and α this share of the inverse spectral radius."""
    alpha = share / spectral_radius(links)
    return _series(alpha * links.T, np.ones(links.shape[0]))


def pagerank(weights: sparse.csr_array, damping: float = 0.85) -> np.ndarray:
    """Rank follows the money, from lender to borrower."""
    shares = _scaled(weights)
    lent = shares.sum(axis=1)
    steps = sparse.diags_array(damping / np.where(lent > 0, lent, 1)) @ shares
    rank = _series(steps.T, np.ones(len(lent)))
    return rank / rank.sum()


def spectral_radius(links: sparse.csr_array) -> float:
    """The largest eigenvalue, which belongs to one of the strong components."""
    _, labels = csgraph.connected_components(links, connection="strong")
    cyclic = np.flatnonzero(np.bincount(labels) > 1)
    if not len(cyclic):
        raise Undefined("No chain of loans returns to its start, so the spectral radius is zero.")
    parts = (np.flatnonzero(labels == component) for component in cyclic)
    return max(_radius(links[members][:, members]) for members in parts)


def _radius(part: sparse.csr_array) -> float:
    if part.shape[0] > _DENSE_NODES:
        try:
            values, _ = linalg.eigs(part, 1, which="LR", v0=part.sum(axis=1), maxiter=300)
            return float(values[0].real)
        except linalg.ArpackError:
            pass  # long rings defeat it, and the dense solver takes over
    return float(np.linalg.eigvals(part.toarray()).real.max())


def _leading(part: sparse.csr_array) -> tuple[float, np.ndarray]:
    if part.shape[0] <= _DENSE_NODES:
        values, vectors = np.linalg.eigh(part.toarray())
    else:
        try:
            values, vectors = linalg.eigsh(part, 1, which="LA", v0=part.sum(axis=1))
        except linalg.ArpackError as error:
            raise ConvergenceError("The eigenvector did not converge.") from error
    return values[-1], abs(vectors[:, -1])


def _scaled(weights: sparse.csr_array) -> sparse.csr_array:
    total = weights.sum()
    if not total:
        raise Undefined("There are no links, or they cancel out.")
    scaled = sparse.csr_array(weights / total)
    scaled.eliminate_zeros()
    return scaled


def _series(step: sparse.sparray, term: np.ndarray) -> np.ndarray:
    """term + step·term + step²·term + …"""
    total = term.copy()
    for _ in range(_MOST_TERMS):
        term = step @ term
        total += term
        if not np.isfinite(total).all():
            break
        if abs(term).max() <= 1e-16 * abs(total).max():
            return total
    raise ConvergenceError("The series did not converge.")
