"""Links from totals: maximum entropy spreads them widest, minimum density narrowest."""

from netcore.reconstruct.density import minimum_density
from netcore.reconstruct.entropy import maximum_entropy, random_matrix
from netcore.reconstruct.periods import reconstructed

__all__ = ["maximum_entropy", "minimum_density", "random_matrix", "reconstructed"]
