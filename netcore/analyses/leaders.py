"""Who is first by a figure: one, several that tie, or nobody.

A sentence that says "most" asks here, so that no order of ids, and no difference in the last
digits, singles one out from its equals.
"""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from netcore.errors import listed

_TIE = 1e-9
_MOST_NAMED = 3


@dataclass(frozen=True)
class Leaders:
    """`ids` share the first place, with `value`, among the `of` whose figure is known.

    It is false if nobody is first.
    """

    ids: tuple[str, ...]
    value: float
    of: int

    def __bool__(self) -> bool:
        return bool(self.ids)

    @property
    def is_tie(self) -> bool:
        return len(self.ids) > 1

    @property
    def is_everyone(self) -> bool:
        """Whether all are equal, so that "most" would say nothing."""
        return self.is_tie and len(self.ids) == self.of

    def names(self, labels: Mapping[str, str] | None = None, most: int = _MOST_NAMED) -> str:
        return listed([labels[key] if labels else str(key) for key in self.ids], most)

    def verb(self, one: str, several: str) -> str:
        return several if self.is_tie else one


def highest(values: pd.Series, above: float = 0.0) -> Leaders:
    """Nobody is first unless a known figure is over `above`.

    >>> top = highest(pd.Series({"A": 0.1 + 0.2, "B": 0.3, "C": 0.1}))
    >>> f"{top.names()} {top.verb('leads', 'lead')}"
    'A and B lead'
    >>> bool(highest(pd.Series({"A": 0.0, "B": None})))
    False
    """
    figures = values.to_numpy(dtype=float, na_value=np.nan)
    known = figures[~np.isnan(figures)]
    if not (known > above + _TIE).any():
        return Leaders((), np.nan, len(known))
    top = known.max()
    tied = np.isclose(figures, top, rtol=_TIE, atol=0)
    return Leaders(tuple(values.index[tied]), float(top), len(known))


def lowest(values: pd.Series) -> Leaders:
    """Nobody is first only if no figure is known and under infinity."""
    top = highest(-values.astype(float), above=-np.inf)
    return Leaders(top.ids, -top.value, top.of)
