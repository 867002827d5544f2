"""Estimate bilateral claims that give Garratt, Mahadeva and Svirydzenka's Table 1.

A gravity model, with the pair affinities of the end-2007 IMF matrix, is fitted to each module's
printed prestige and exit flow, so that no member of a printed module is better off alone.

Usage: python boe_1985_2009.py PUBLISHED_FOLDER IMF_DATASET_FOLDER OUTPUT_FOLDER
"""

import sys
from pathlib import Path

import numpy as np
import pandas as pd
from scipy.optimize import least_squares
from scipy.special import entr

published, imf, output = map(Path, sys.argv[1:])
table = pd.read_csv(published / "boe_modules.csv")
ids = sorted({member for members in table.members for member in members.split()})
n = len(ids)
NEVER_ALONE = {"US": 13.0, "KY": 8.5}  # assumed relative prestige

Modules = list[list[int]]


def module_flows(claims: np.ndarray, modules: Modules) -> np.ndarray:
    """Prestige and exit flow of each module, as shares of all flow."""
    share = claims / claims.sum()
    lent, owed = share.sum(1), share.sum(0)
    return np.array(
        [
            (
                (lent[m].sum() + 3 * owed[m].sum()) / 4,
                (lent[m].sum() + owed[m].sum() - 2 * share[np.ix_(m, m)].sum()) / 4,
            )
            for m in modules
        ]
    )


def codelength(claims: np.ndarray, modules: Modules) -> float:
    """The map equation, less the node term that every partition shares."""
    prestige, exits = module_flows(claims, modules).T
    return (2 * entr(exits).sum() - entr(exits.sum()) - entr(prestige + exits).sum()) / np.log(2)


def affinities() -> np.ndarray:
    seen = pd.read_csv(imf / "exposures.csv").pivot(
        index="lender", columns="borrower", values="amount"
    )
    claims, cells = seen.fillna(0).to_numpy(), 1 - np.eye(len(seen))
    lend, borrow = np.ones(len(seen)), np.ones(len(seen))
    for _ in range(500):
        lend = claims.sum(1) / (cells @ borrow)
        borrow = claims.sum(0) / (cells @ lend)
    ratio = np.clip(claims / np.outer(lend, borrow), 0.2, 5)
    damped = pd.DataFrame((ratio * ratio.T) ** 0.25, seen.index, seen.columns)
    return damped.reindex(index=ids, columns=ids).fillna(1).to_numpy()


def lone_prestige(node: str, period: str) -> float:
    """A node's prestige in the nearest quarter in which it is a module by itself."""
    if node in NEVER_ALONE:
        return NEVER_ALONE[node]
    alone = table[table.members == node]
    gaps = [abs(pd.Period(p).ordinal - pd.Period(period).ordinal) for p in alone.period]
    return alone.prestige_pct.iloc[np.argmin(gaps)]


def fit(period: str, rows: pd.DataFrame, affinity: np.ndarray) -> np.ndarray:
    modules = [[ids.index(member) for member in members.split()] for members in rows.members]
    shared = [m for m in modules if len(m) > 1]
    target = rows[["prestige_pct", "exit_pct"]].to_numpy() / rows.prestige_pct.sum()
    size = np.array([lone_prestige(node, period) for node in ids])
    for module, prestige in zip(modules, target[:, 0], strict=True):
        size[module] *= prestige / size[module].sum()
    rivals = [
        [other for other in modules if other is not m] + [[i], [j for j in m if j != i]]
        for m in shared
        for i in m
    ]

    def build(z: np.ndarray) -> np.ndarray:
        claims = affinity * np.outer(size * np.exp(z[:n]), size * np.exp(z[n : 2 * n]))
        for module, boost in zip(shared, z[2 * n :], strict=True):
            claims[np.ix_(module, module)] *= np.exp(boost)
        np.fill_diagonal(claims, 0)
        return claims / claims.sum()

    def residuals(z: np.ndarray) -> np.ndarray:
        claims = build(z)
        lent, owed, length = claims.sum(1), claims.sum(0), codelength(claims, modules)
        return np.r_[
            [2000 * max(0, length + 0.002 - codelength(claims, rival)) for rival in rivals],
            5000 * (module_flows(claims, modules) - target).ravel(),
            3 * np.log((lent + 3 * owed) / 4 / size),
            1.5 * np.log(lent / owed),
            0.05 * z,
        ]

    return 100 * build(least_squares(residuals, np.zeros(2 * n + len(shared))).x)


affinity = affinities()
records = [
    (period, ids[i], ids[j], amount, True)
    for period, rows in table.groupby("period")
    for (i, j), amount in np.ndenumerate(fit(period, rows, affinity))
    if i != j
]
output.mkdir(parents=True, exist_ok=True)
pd.DataFrame(records, columns=["period", "lender", "borrower", "amount", "estimated"]).to_csv(
    output / "exposures.csv", index=False, float_format="%.6f"
)
names = pd.read_csv(imf / "nodes.csv").set_index("id").name.to_dict()
names |= {"DK": "Denmark", "KY": "Cayman Islands", "LU": "Luxembourg"}
pd.DataFrame({"id": ids, "name": [names[i] for i in ids]}).to_csv(output / "nodes.csv", index=False)
