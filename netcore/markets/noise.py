"""What correlations among independent series would look like."""

from dataclasses import dataclass

import numpy as np

_DRAWS = 10


@dataclass(frozen=True, eq=False)
class Noise:
    """`part` is the correlation matrix rebuilt from only the eigenvalues under the `simulated`
    edge.
    """

    eigenvalues: np.ndarray
    edge: float
    simulated: float
    part: np.ndarray


def marchenko_pastur_edge(size: int, days: int) -> float:
    return (1 + (size / days) ** 0.5) ** 2


def noise_of(left: np.ndarray, seen: np.ndarray, correlations: np.ndarray, seed: int) -> Noise:
    """The simulated edge is the mean largest eigenvalue of normal draws that have the same gaps."""
    rng, largest = np.random.default_rng(seed), []
    for _ in range(_DRAWS):
        draw = rng.standard_normal(left.shape, dtype=np.float32) * seen
        draw /= np.linalg.norm(draw, axis=0)
        largest.append(np.linalg.eigvalsh(draw.T @ draw)[-1])
    values, vectors = np.linalg.eigh(correlations)
    simulated = float(np.mean(largest))
    part = (vectors * np.where(values <= simulated, values, 0)) @ vectors.T
    return Noise(values[::-1], marchenko_pastur_edge(*left.shape[::-1]), simulated, part)
