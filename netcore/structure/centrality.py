"""Centralities. In every matrix the row lends to the column."""

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph, linalg

from netcore.errors import ConvergenceError
from netcore.structure.graph import Undefined

_DENSE_NODES = 300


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
    labels, strength = csgraph.connected_components(weights, directed=False)[1], weights.sum(axis=1)
    bounds = np.zeros(labels.max() + 1)
    np.maximum.at(bounds, labels, strength)
    best, runner_up, scores = 0.0, 0.0, np.where(strength > 0, np.nan, 0)
    for component in np.argsort(-bounds):
        if bounds[component] < best * (1 - 1e-9):
            break  # no eigenvalue exceeds the largest row sum
        members = np.flatnonzero(labels == component)
        value, vector = _leading(weights[members][:, members])
        runner_up = max(runner_up, min(value, best))
        if value > best:
            best, leader = value, (members, vector)
    if runner_up > best * (1 - 1e-9):
        raise Undefined("The network falls into separate parts of equal weight.")
    scores[leader[0]] = leader[1]
    return scores


def hits(weights: sparse.csr_array) -> tuple[np.ndarray, np.ndarray]:
    """Hub scores lead XXᵀ and authority scores XᵀX; together they have unit length."""
    both = eigenvector(sparse.block_array([[None, weights], [weights.T, None]], format="csr"))
    # Only a node with no link at all to those that score is beyond ranking; the rest score zero.
    parts = np.tile(csgraph.connected_components(weights, directed=False)[1], 2)
    both[np.isnan(both) & (parts == parts[np.nanargmax(both)])] = 0
    return both[: weights.shape[0]], both[weights.shape[0] :]


def bonacich_beta(links: sparse.csr_array, share: float) -> np.ndarray:
    """(I − βA)⁻¹A·1, with β this share of the inverse spectral radius."""
    return _series(links * (share / spectral_radius(links)), links.sum(axis=1))


def bonacich_alpha(links: sparse.csr_array, share: float) -> np.ndarray:
    """(I − αAᵀ)⁻¹e, with e all ones and α this share of the inverse spectral radius."""
    return _series(links.T * (share / spectral_radius(links)), np.ones(links.shape[0]))


def pagerank(weights: sparse.csr_array, damping: float = 0.85) -> np.ndarray:
    """Rank follows the money, from lender to borrower."""
    shares = _scaled(weights)
    lent = shares.sum(axis=1)
    steps = sparse.diags_array(damping / np.where(lent > 0, lent, 1)) @ shares
    rank = _series(steps.T, np.ones(len(lent)))
    return rank / rank.sum()


def spectral_radius(links: sparse.csr_array) -> float:
    labels = csgraph.connected_components(links, connection="strong")[1]
    cyclic = np.flatnonzero(np.bincount(labels) > 1)
    if not len(cyclic):
        raise Undefined("No chain of loans returns to its start, so the spectral radius is zero.")
    parts = (np.flatnonzero(labels == component) for component in cyclic)
    return max(_radius(links[members][:, members]) for members in parts)


def _radius(part: sparse.csr_array) -> float:
    if part.shape[0] > _DENSE_NODES:
        try:
            return float(
                linalg.eigs(part, 1, which="LR", v0=part.sum(axis=1), maxiter=300)[0][0].real
            )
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
    if not (total := weights.sum()):
        raise Undefined("There are no links, or they cancel out.")
    scaled = sparse.csr_array(weights / total)
    scaled.eliminate_zeros()
    return scaled


def _series(step: sparse.sparray, term: np.ndarray) -> np.ndarray:
    """term + step·term + step²·term + …"""
    total = term.copy()
    for _ in range(20_000):
        total += (term := step @ term)
        if abs(term).max() <= 1e-16 * abs(total).max():
            return total
    raise ConvergenceError("The series did not converge.")
