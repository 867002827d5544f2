"""A panel of countries and years, the variables derived from it, and its join to a network."""

from dataclasses import dataclass, field, replace
from functools import cache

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
_LOST = ["country", "years", "rows", "reason"]
_GROWTH_OF = {"depreciation": "exchange_rate", "credit_growth": "credit_gdp"}
# The IMF's advanced economies of 2011, the year of the paper.
_ADVANCED = (
    "AT AU BE CA CH CY CZ DE DK EE ES FI FR GB GR HK IE IL IS IT JP KR LU MT NL NO NZ PT SE SG "
    "SI SK TW US"
)


@dataclass(frozen=True, eq=False, kw_only=True)
class Panel(Described):
    """Observations of countries by year, from `load_panel`.

    Attributes
    ----------
    rows : pandas.DataFrame
        A `country` (or another group), a `year`, and a column of numbers for each variable.
    truth : pandas.DataFrame
        The curve that a synthetic panel was drawn from; otherwise empty.
    lost : pandas.DataFrame
        What a join to a network left out: the `country`, `years`, `rows` and `reason`.

    Examples
    --------
    >>> import netcore
    >>> panel = netcore.load_panel("synthetic-panel")
    >>> panel.rows["country"].nunique()
    90
    """

    rows: pd.DataFrame
    truth: pd.DataFrame = field(default_factory=pd.DataFrame)
    lost: pd.DataFrame = field(default_factory=lambda: pd.DataFrame(columns=_LOST))

    @property
    def variables(self) -> list[str]:
        """The columns, and the variables that can be derived from them other than by a suffix."""
        given = [name for name in self.rows if name not in KEYS]
        derivable = [name for name in (*_GROWTH_OF, "advanced") if name not in given]
        return given + [name for name in derivable if self.has(name)]

    def has(self, name: str) -> bool:
        """Whether `column` gives this variable a value in any row."""
        try:
            return bool(self.column(name).notna().any())
        except InputError:
            return False

    def column(self, name: str) -> pd.Series:
        """A variable, as given or as derived from another.

        Parameters
        ----------
        name : str
            A column x, or ``x_lag`` for x[t − 1], ``x_growth`` for 100 (x[t] / x[t − 1] − 1), or
            ``x_onset`` for x without the years in which a run of ones goes on.

        Returns
        -------
        pandas.Series
            A number or a gap for each of `rows`.

        Raises
        ------
        KnockonError
            If there is no such variable, or a lag is asked of rows that repeat a year.

        Examples
        --------
        >>> rows = pd.DataFrame({"country": "DE", "year": [2000, 2001], "gdp": [200, 250]})
        >>> Panel(rows=rows).column("gdp_growth").tolist()
        [nan, 25.0]
        """
        name = slug(name) if slug(name) in self.rows else variable_name(name)
        if name in self.rows and name != "country":
            return self.rows[name].astype(float)
        if _GROWTH_OF.get(name) in self.rows:
            return self.column(f"{_GROWTH_OF[name]}_growth")
        if name == "advanced":
            advanced = self.rows["country"].isin(_ADVANCED.split())
            if advanced.any():
                return advanced.astype(float)
        return self._derived(name)

    def _derived(self, name: str) -> pd.Series:
        stem, _, ending = name.rpartition("_")
        if ending not in ("lag", "growth", "onset") or not self.has(stem):
            raise unknown("variable", name, self.rows.columns.drop("country"))
        now = self.column(stem)
        before = self._lagged(now)
        if ending == "lag":
            return before
        if ending == "growth":
            base = before.where(before > 0)
            return 100 * (now / base - 1)
        # A crisis under way cannot start, so its later years are left out.
        return now.mask((now == 1) & (before == 1))

    def _lagged(self, values: pd.Series) -> pd.Series:
        if self.rows["year"].isna().any() or self.rows.duplicated(KEYS).any():
            raise InputError("Lags and growth rates need one row for each country and year.")
        this_year = pd.MultiIndex.from_frame(self.rows[KEYS])
        last_year = pd.MultiIndex.from_arrays([self.rows["country"], self.rows["year"] - 1])
        return values.set_axis(this_year).reindex(last_year).set_axis(values.index)


def with_centrality(panel: Panel, dataset: Dataset, progress: Progress = silent) -> Panel:
    """The panel with each country's year-end centrality, and a list of what found no match."""
    centrality = _year_end_centrality(dataset, progress)
    centrality["country"] = _countries_of(centrality, panel)
    matched = centrality[centrality["country"] != ""]
    if matched.empty:
        examples = listed(centrality["name"].unique()[:3])
        raise InputError(
            f"No node of {dataset.name}, such as {examples}, is a country of the panel."
        )
    repeated = matched.loc[matched.duplicated(KEYS), "country"]
    if len(repeated):
        raise InputError(f"{dataset.name} has two nodes for {country_name(repeated.iloc[0])}.")

    others = panel.rows.drop(columns=["upstream", "downstream"], errors="ignore")
    rows = others.merge(matched.drop(columns=["id", "name"]), on=KEYS, how="outer")
    return replace(
        panel,
        rows=rows,
        truth=pd.DataFrame(),
        lost=_lost(rows, centrality),
        quality=least_sure(panel.quality, dataset.quality),
        title=f"{panel.provenance.title}, with centrality from {dataset.title}",
    )


def _countries_of(nodes: pd.DataFrame, panel: Panel) -> list[str]:
    """Each node's country in the panel, by its id or its name; empty if there is none."""
    countries = {slug(country): country for country in panel.rows["country"].unique()}

    @cache
    def country_of(node: str, name: str) -> str:
        for spelling in (node, name, country_code(node), country_code(name)):
            if slug(spelling) in countries:
                return countries[slug(spelling)]
        return ""

    return list(map(country_of, nodes["id"], nodes["name"]))


def _year_end_centrality(dataset: Dataset, progress: Progress) -> pd.DataFrame:
    years = []
    for done, period in enumerate(dataset.periods):
        progress(done / len(dataset.periods), "Measuring centrality")
        end = period_end(period)
        if not end or (end.month, end.day) != (12, 31):
            continue
        network = dataset.network(period)
        if not network.claims.nnz:
            continue
        # A country that reports no claims has no downstream centrality, which is not a zero.
        reports = network.lending > 0
        columns = {
            "id": network.ids,
            "name": network.names,
            "year": end.year,
            "upstream": downstream(network.claims.T),
            "downstream": np.where(reports, downstream(network.claims), np.nan),
        }
        years.append(pd.DataFrame(columns))
    if not years:
        raise MissingDataError(
            f"{dataset.name} has no period that ends a year, so it gives no year-end centrality."
        )
    return pd.concat(years, ignore_index=True)


def _lost(rows: pd.DataFrame, centrality: pd.DataFrame) -> pd.DataFrame:
    """The country-years that only one side of the join has."""
    has_outcome = rows["crisis" if "crisis" in rows else "year"].notna()
    in_network = rows["upstream"].notna()
    year_is_covered = rows["year"].isin(centrality["year"])

    unmatched = centrality[centrality["country"] == ""]
    no_country = unmatched.assign(country=unmatched["name"])
    no_outcome = rows[in_network & ~has_outcome]
    no_node = rows[has_outcome & ~in_network & year_is_covered]
    no_year = rows[has_outcome & ~year_is_covered].assign(country="All countries")
    reasons = {
        "In the network, but not a country of the panel": no_country,
        "In the network, but the panel does not say whether there was a crisis": no_outcome,
        "In the panel, but not in the network of that year": no_node,
        "The network has no end of these years": no_year,
    }
    lost = [
        (country_name(country), year_ranges(own["year"]), len(own), reason)
        for reason, table in reasons.items()
        for country, own in table.groupby("country")
    ]
    return pd.DataFrame(lost, columns=_LOST)


def year_ranges(years: pd.Series) -> str:
    """Years, with each run of them written as a range.

    >>> year_ranges(pd.Series([2001, 1999, 2000, 2005]))
    '1999–2001, 2005'
    """
    ordered = np.unique(years.dropna()).astype(int)
    starts = np.flatnonzero(np.diff(ordered) > 1) + 1
    ranges = []
    for run in np.split(ordered, starts):
        if len(run) > 1:
            ranges.append(f"{run[0]}–{run[-1]}")
        elif len(run) == 1:
            ranges.append(str(run[0]))
    return ", ".join(ranges)
