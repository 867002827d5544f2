"""From terms such as `upstream_lag^3` to a matrix that a probit can be fitted to, or why not."""

import re
from collections import Counter
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import optimize

from netcore.crises.names import label_of, slug
from netcore.crises.panel import Panel, year_ranges
from netcore.errors import InputError, listed

YEARS = "years"
"""The term that stands for a dummy for each year."""
Term = dict[str, int]
_MOST_TERMS = 60


def parse_term(text: str) -> Term:
    """Each variable's power, from a product such as `a^2*b`."""
    powers: Counter[str] = Counter()
    for part in re.split(r"[*:]", text.replace("**", "^")):
        name, _, power = part.partition("^")
        if not slug(name) or power.strip() not in ("", "1", "2", "3"):
            raise InputError(
                f"The term '{text[:60]}' must be a variable, its square or cube (x^2, x^3), or a "
                "product (x*y)."
            )
        powers[slug(name)] += int(power.strip() or 1)
    return dict(powers)


def term_label(text: str) -> str:
    if re.fullmatch(r"year \d+", text):
        return text.capitalize()
    powers = {1: "", 2: ", squared", 3: ", cubed"}
    return " × ".join(
        label_of(name) + powers.get(power, f" to the {power}")
        for name, power in parse_term(text).items()
    )


@dataclass(frozen=True, eq=False)
class Design:
    """`data` has the variables of the rows used, and `keys` their countries and years."""

    terms: dict[str, Term]
    data: pd.DataFrame
    keys: pd.DataFrame
    outcome: np.ndarray
    notes: list[str]

    def matrix(self, data: pd.DataFrame) -> np.ndarray:
        columns = [
            np.prod([data[name].to_numpy() ** power for name, power in term.items()], axis=0)
            for term in self.terms.values()
        ]
        return np.column_stack([np.ones(len(data)), *columns])


def design_of(panel: Panel, outcome: str, terms: tuple[str, ...]) -> Design:
    if len(terms) > _MOST_TERMS:
        raise InputError(f"A model takes at most {_MOST_TERMS} terms.")
    parsed = {text.strip(): parse_term(text) for text in terms if slug(text) != YEARS}
    data = pd.DataFrame(
        {name: panel.column(name) for term in parsed.values() for name in term}, panel.rows.index
    )
    y = binary(panel, outcome)
    used = y.notna() & data.notna().all(axis=1)
    gaps = data[y.notna()].isna().sum().sort_values(ascending=False)
    lacking = listed((f"{label_of(name).lower()} ({n:,})" for name, n in gaps.items() if n), 4)
    notes = [
        f"Of {y.count():,} rows with an outcome, {(y.notna() & ~used).sum():,} were left out for "
        f"lack of {lacking}."
    ] * bool(lacking)
    _check_outcome(y[used], notes)
    if YEARS in map(slug, terms):
        years = panel.column("year")
        flat = used & (y.where(used).groupby(years).transform("nunique") < 2)
        notes += [
            "Left out, since their dummies would predict the outcome perfectly: the years "
            f"{year_ranges(years[flat])}."
        ] * bool(flat.any())
        used &= ~flat & years.notna()
        _check_outcome(y[used], notes)
        for year in np.unique(years[used])[1:]:
            data[f"year {year:.0f}"], parsed[f"year {year:.0f}"] = (
                (years == year) * 1.0,
                {f"year {year:.0f}": 1},
            )
    order = panel.rows[used].sort_values(["country", "year"], kind="stable").index
    design = Design(
        parsed,
        data.loc[order],
        panel.rows.loc[order, ["country", "year"]],
        y[order].to_numpy(),
        notes,
    )
    _check_terms(design)
    return design


def binary(panel: Panel, outcome: str) -> pd.Series:
    values = panel.column(outcome)
    if len(odd := values[values.notna() & ~values.isin([0, 1])]):
        raise InputError(f"The outcome '{outcome}' must be 0 or 1, but holds {odd.iloc[0]:g}.")
    return values


def _check_outcome(y: pd.Series, notes: list[str]) -> None:
    if y.nunique() < 2:
        what = (
            "No row has every variable"
            if y.empty
            else "Every usable row is a crisis"
            if y.all()
            else "The usable rows hold no crises"
        )
        raise InputError(" ".join([f"{what}, so nothing can be estimated.", *notes]))


def _check_terms(design: Design) -> None:
    names, x = ["the constant", *design.terms], design.matrix(design.data)
    if len(x) <= len(names) + 1:
        raise InputError(f"{len(x)} usable rows are too few for {len(names)} coefficients.")
    x = x / np.maximum(np.linalg.norm(x, axis=0), 1e-300)
    triangle = np.linalg.qr(x).R
    for i in np.flatnonzero(abs(triangle.diagonal()) < 1e-9):
        weights = np.linalg.solve(triangle[:i, :i], triangle[:i, i])
        others = listed(
            name for name, weight in zip(names, weights, strict=False) if abs(weight) > 1e-6
        )
        raise InputError(
            f"The term {names[i]} is collinear with {others or 'the constant'}. Leave one out."
        )
    if separating := _separating(x * (2 * design.outcome[:, None] - 1) * len(x) ** 0.5):
        who = listed(names[i] for i in separating if i)
        raise InputError(
            f"Perfect separation: {who} predicts the outcome without error in some rows, so no "
            "finite estimate exists. Leave it out."
        )


def _separating(signed: np.ndarray) -> list[int]:
    """The columns of the shortest direction that misplaces no row, if there is one."""
    both = np.hstack([signed, -signed])
    found = optimize.linprog(
        np.ones(both.shape[1]),
        -np.vstack([both, both.mean(axis=0)]),
        np.r_[np.zeros(len(both)), -1],
    )
    if found.status != 0:
        return []
    direction = np.subtract(*found.x.reshape(2, -1))
    return np.flatnonzero(abs(direction) > 1e-7 * abs(direction).max()).tolist()
