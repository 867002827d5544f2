"""A panel of countries and years, the variables derived from it, and its join to a network."""

from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd

from netcore.countries import country_code, country_name
from netcore.crises.names import slug, variable_name
from netcore.dataset import Dataset, Described
from netcore.errors import InputError, MissingDataError, listed, unknown
from netcore.periods import period_end
from netcore.progress import Progress, silent
from netcore.provenance import least_sure
from netcore.structure.centrality import downstream

KEYS = ["country", "year"]
_GROWTH_OF = {"depreciation": "exchange_rate", "credit_growth": "credit_gdp"}
# The IMF's advanced economies of 2011, the year of the paper.
_ADVANCED = (
    "AT AU BE CA CH CY CZ DE DK EE ES FI FR GB GR HK IE IL IS IT JP KR LU MT NL NO NZ PT SE SG "
    "SI SK TW US"
)


@dataclass(frozen=True, eq=False, kw_only=True)
class Panel(Described):
    """`rows` has a country (or another group), a year, and numbers. `truth` is the known curve of
    a synthetic panel, and `lost` what a join left out.
    """

    rows: pd.DataFrame
    truth: pd.DataFrame = field(default_factory=pd.DataFrame)
    lost: pd.DataFrame = field(
        default_factory=lambda: pd.DataFrame(columns=["country", "years", "rows", "reason"])
    )

    @property
    def variables(self) -> list[str]:
        """The columns, and the variables that can be derived from them other than by a suffix."""
        given = [name for name in self.rows if name not in KEYS]
        return given + [
            name for name in (*_GROWTH_OF, "advanced") if name not in given and self.has(name)
        ]

    def has(self, name: str) -> bool:
        try:
            return bool(self.column(name).notna().any())
        except InputError:
            return False

    def column(self, name: str) -> pd.Series:
        """A column or, with the ending _lag, _growth or _onset, what is derived from one."""
        name = slug(name) if slug(name) in self.rows else variable_name(name)
        if name in self.rows and name != "country":
            return self.rows[name].astype(float)
        if _GROWTH_OF.get(name) in self.rows:
            return self.column(f"{_GROWTH_OF[name]}_growth")
        if name == "advanced" and (advanced := self.rows["country"].isin(_ADVANCED.split())).any():
            return advanced.astype(float)
        stem, _, ending = name.rpartition("_")
        if ending not in ("lag", "growth", "onset") or not self.has(stem):
            raise unknown("variable", name, [c for c in self.rows if c != "country"])
        now = self.column(stem)
        before = self._last_year(now)
        derived = {
            "lag": before,
            "growth": 100 * (now / before.where(before > 0) - 1),
            # A crisis under way cannot start, so its later years are left out.
            "onset": now.mask((now == 1) & (before == 1)),
        }
        return derived[ending]

    def _last_year(self, values: pd.Series) -> pd.Series:
        if self.rows["year"].isna().any() or self.rows.duplicated(KEYS).any():
            raise InputError("Lags and growth rates need one row for each country and year.")
        known = values.set_axis(pd.MultiIndex.from_frame(self.rows[KEYS]))
        return known.reindex(
            pd.MultiIndex.from_arrays([self.rows["country"], self.rows["year"] - 1])
        ).set_axis(values.index)


def with_centrality(panel: Panel, dataset: Dataset, progress: Progress = silent) -> Panel:
    """The panel with each country's year-end centrality, and a list of what found no match."""
    found = _year_ends(dataset, progress)
    own = {slug(name): name for name in panel.rows["country"].unique()}
    matched = {
        (node, name): next(
            (
                own[key]
                for key in map(slug, (node, name, country_code(node), country_code(name)))
                if key in own
            ),
            "",
        )
        for node, name in found[["id", "name"]].drop_duplicates().to_numpy()
    }
    found["country"] = [matched[pair] for pair in zip(found["id"], found["name"], strict=True)]
    if not found["country"].any():
        raise InputError(
            f"No node of {dataset.name}, such as {listed(found['name'].unique()[:3])}, is a "
            "country of the panel."
        )
    usable = found[found["country"] != ""]
    if (twice := usable[usable.duplicated(KEYS)]).size:
        raise InputError(
            f"{dataset.name} has two nodes for {country_name(twice['country'].iloc[0])}."
        )
    rows = panel.rows.drop(columns=["upstream", "downstream"], errors="ignore").merge(
        usable.drop(columns=["id", "name"]), on=KEYS, how="outer"
    )
    worst = least_sure(panel.quality, dataset.quality)
    return replace(
        panel,
        rows=rows,
        truth=pd.DataFrame(),
        lost=_lost(rows, found),
        quality=worst,
        title=f"{panel.provenance.title}, with centrality from {dataset.title}",
    )


def _year_ends(dataset: Dataset, progress: Progress) -> pd.DataFrame:
    """A country that reports no claims has no downstream centrality, which is not a zero."""
    parts = []
    for done, period in enumerate(dataset.periods):
        progress(done / len(dataset.periods), "Measuring centrality")
        if (
            (end := period_end(period))
            and (end.month, end.day) == (12, 31)
            and (network := dataset.network(period)).claims.nnz
        ):
            columns = {
                "id": network.ids,
                "name": network.names,
                "year": end.year,
                "upstream": downstream(network.claims.T),
            }
            parts.append(
                pd.DataFrame(columns).assign(
                    downstream=np.where(network.lending > 0, downstream(network.claims), np.nan)
                )
            )
    if not parts:
        raise MissingDataError(
            f"{dataset.name} has no period that ends a year, so it gives no year-end centrality."
        )
    return pd.concat(parts, ignore_index=True)


def _lost(rows: pd.DataFrame, found: pd.DataFrame) -> pd.DataFrame:
    known = rows["crisis"].notna() if "crisis" in rows else rows["year"].notna()
    absent, in_years = known & rows["upstream"].isna(), rows["year"].isin(found["year"])
    causes = {
        "In the network, but not a country of the panel": found[found["country"] == ""].assign(
            country=lambda t: t["name"]
        ),
        "In the network, but the panel does not say whether there was a crisis": rows[
            ~known & rows["upstream"].notna()
        ],
        "In the panel, but not in the network of that year": rows[absent & in_years],
        "The network has no end of these years": rows[absent & ~in_years].assign(
            country="All countries"
        ),
    }
    lost = [
        (country_name(country), year_ranges(part["year"]), len(part), reason)
        for reason, table in causes.items()
        for country, part in table.groupby("country")
    ]
    return pd.DataFrame(lost, columns=["country", "years", "rows", "reason"])


def year_ranges(years: pd.Series) -> str:
    ordered = np.unique(years.dropna()).astype(int)
    runs = np.split(ordered, np.flatnonzero(np.diff(ordered) > 1) + 1)
    return ", ".join(
        f"{run[0]}–{run[-1]}" if len(run) > 1 else f"{run[0]}" for run in runs if len(run)
    )
