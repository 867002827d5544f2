"""What correlations among independent series would look like."""

from dataclasses import dataclass

import numpy as np

_DRAWS = 10


@dataclass(frozen=True, eq=False)
class Noise:
    """The spectrum of a correlation matrix, against that of independent series.

    Attributes
    ----------
    eigenvalues
        Of the correlation matrix, largest first.
    simulated_edge
        The largest eigenvalue to expect of independent series that have the same gaps.
    correlations
        The matrix rebuilt from only the eigenvalues under that edge.
    """

    eigenvalues: np.ndarray
    simulated_edge: float
    correlations: np.ndarray


def marchenko_pastur_edge(size: int, days: int) -> float:
    """(1 + √(N/T))², the largest eigenvalue to expect of independent series with no gaps."""
    return (1 + (size / days) ** 0.5) ** 2


def simulated_edge(seen: np.ndarray, seed: int) -> float:
    """The mean largest eigenvalue of normal draws that have a figure only where `seen`."""
    rng = np.random.default_rng(seed)
    largest = []
    for _ in range(_DRAWS):
        draw = rng.standard_normal(seen.shape, dtype=np.float32) * seen
        draw /= np.linalg.norm(draw, axis=0)
        eigenvalues = np.linalg.eigvalsh(draw.T @ draw)
        largest.append(eigenvalues.max())
    return float(np.mean(largest))


def noise_in(correlations: np.ndarray, edge: float) -> Noise:
    """Split off the part of a correlation matrix that its eigenvalues up to `edge` give."""
    eigenvalues, eigenvectors = np.linalg.eigh(correlations)
    in_band = np.where(eigenvalues <= edge, eigenvalues, 0)
    rebuilt = (eigenvectors * in_band) @ eigenvectors.T
    return Noise(eigenvalues[::-1], edge, rebuilt)
