"""A change, split exactly between exposures, capital, and entries and exits."""

from dataclasses import dataclass

import pandas as pd

from netcore.changes.measures import TIPPING, Measuring, Standing
from netcore.changes.mixing import among, in_common, with_banks_of
from netcore.network import Network
from netcore.progress import Progress, silent

PARTS = ("from_exposures", "from_capital", "from_entries_and_exits")


@dataclass(frozen=True, eq=False)
class Split:
    """`rows` are by measure. `corners` are of the banks in both periods, if there are any.

    They come in the order: all as before, new exposures only, new capital only, and all new.
    """

    rows: pd.DataFrame
    before: Standing
    after: Standing
    corners: tuple[Standing, ...]

    @property
    def lacks_a_tipping_point(self) -> bool:
        """Whether the convention for a missing tipping point entered a figure."""
        has_one = {TIPPING in each.who for each in (self.before, self.after, *self.corners)}
        return False in has_one


def split(
    before: Network,
    after: Network,
    measure: Measuring,
    progress: Progress = silent,
    *,
    uses_capital: bool = True,
) -> Split:
    """Each measure before and after, and the parts of its change.

    With `f(X, K)` for a measure of the banks that are in both, on exposures X and own figures K::

        from_exposures = ½ [f(X₁,K₀) − f(X₀,K₀)] + ½ [f(X₁,K₁) − f(X₀,K₁)]
        from_capital   = ½ [f(X₀,K₁) − f(X₀,K₀)] + ½ [f(X₁,K₁) − f(X₁,K₀)]

    These are the Shapley values of the two. The rest of the change is from entries and exits.
    A measure of the claims alone is spared the two mixed networks by `uses_capital=False`.
    """
    progress(0, "Measuring both periods")
    first = measure(before)
    last = measure(after)
    start = pd.Series(first.values)
    end = pd.Series(last.values)
    rows = pd.DataFrame({"before": start, "after": end, "change": end - start})
    rows = rows.rename_axis("measure")
    common = in_common(before, after)
    if not common:
        rows = rows.assign(from_exposures=0.0, from_capital=0.0, from_entries_and_exits=end - start)
        return Split(rows, first, last, ())

    progress(0.4, "Changing exposures and capital in turn")
    earlier = among(before, common)
    later = among(after, common)
    all_old = first if earlier is before else measure(earlier)
    all_new = last if later is after else measure(later)
    if uses_capital:
        mixed = (measure(with_banks_of(later, earlier)), measure(with_banks_of(earlier, later)))
    else:
        mixed = (all_new, all_old)
    corners = (all_old, *mixed, all_new)
    old, new_exposures, new_capital, new = (pd.Series(corner.values) for corner in corners)
    rows["from_exposures"] = ((new_exposures - old) + (new - new_capital)) / 2
    rows["from_capital"] = ((new_capital - old) + (new - new_exposures)) / 2
    rows["from_entries_and_exits"] = (end - new) - (start - old)
    return Split(rows, first, last, corners)
