"""Recover the end-2007 exposure matrix behind Espinosa-Vega and Solé's Tables 1 to 4.

Each printed impairment is a linear equation in the exposures. Together they fix 294 of the
306 cells; the other 12 are the values nearest a gravity model that give the printed failures.

Usage: python imf_2007.py PUBLISHED_FOLDER OUTPUT_FOLDER
"""

import sys
from pathlib import Path

import numpy as np
import pandas as pd
from scipy.linalg import null_space
from scipy.optimize import lsq_linear

published, output = Path(sys.argv[1]), Path(sys.argv[2])
summary = pd.read_csv(published / "imf_summary.csv").set_index(["scenario", "id"])
impairment = pd.read_csv(published / "imf_impairment.csv")
ids = list(summary.loc["credit"].index)
n = len(ids)
FUNDING_LOSS = {"credit": 0.0, "credit_funding": 0.35}  # delta * rho
ITALY_PATH = {"FR": 1, "BE": 2, "DE": 2, "CH": 2, "AT": 3, "SE": 3, "NL": 3}

failed = {
    (scenario, trigger): np.isin(ids, [trigger, *rows.id[rows.failed == 1]])
    for (scenario, trigger), rows in impairment.groupby(["scenario", "trigger"])
}
capital = np.linalg.solve(
    np.array([failed["credit", trigger] for trigger in ids], dtype=float),
    summary.loc["credit"].failed_capital_pct,
).round(2)


def equation(scenario: str, trigger: str, node: str) -> np.ndarray:
    """Coefficients of one survivor's loss, in percent of its capital, on every cell."""
    i, row = ids.index(node), np.zeros((n, n))
    row[i, :] += failed[scenario, trigger]
    row[:, i] += FUNDING_LOSS[scenario] * failed[scenario, trigger]
    return 100 * row / capital[i]


def failure_rounds(claims: np.ndarray, scenario: str, trigger: str) -> np.ndarray:
    hit = claims + FUNDING_LOSS[scenario] * claims.T
    rounds = np.where(np.array(ids) == trigger, 0, -1)
    while (new := (hit[:, rounds >= 0].sum(1) > capital) & (rounds < 0)).any():
        rounds[new] = rounds.max() + 1
    return rounds


def mismatches(claims: np.ndarray) -> int:
    count = 0
    for (scenario, trigger), expected in failed.items():
        if expected.sum() > 2:
            rounds = failure_rounds(claims, scenario, trigger)
            count += ((rounds >= 0) != expected).sum()
            count += abs(rounds.max() - summary.rounds[scenario, trigger])
    italy = failure_rounds(claims, "credit", "IT")
    return count + sum(italy[ids.index(node)] != at for node, at in ITALY_PATH.items())


cells = ~np.eye(n, dtype=bool)
printed = impairment.dropna()
system = np.array([equation(r.scenario, r.trigger, r.id)[cells] for r in printed.itertuples()])
claims, free = np.zeros((n, n)), np.zeros((n, n), dtype=bool)
claims[cells] = lsq_linear(system, printed.loss_pct, bounds=(0, np.inf), method="bvls").x.clip(0)
free[cells] = np.abs(null_space(system)).max(1) > 1e-8

known = cells & ~free
lend, borrow = np.ones(n), np.ones(n)
for _ in range(2000):
    lend = (claims * known).sum(1) / (known @ borrow)
    borrow = (claims * known).sum(0) / (lend @ known)
prior = np.outer(lend, borrow)[free]

# The tables fix the sum of the free claims on the US, though not its parts.
on_us = np.nonzero(free)[1] == ids.index("US")
total_on_us = claims[free][on_us].sum()


def filled(values: np.ndarray) -> np.ndarray:
    result = claims.copy()
    result[free] = values
    return result


def rescaled(values: np.ndarray) -> np.ndarray:
    return np.where(on_us, values * total_on_us / values[on_us].sum(), values)


def cost(values: np.ndarray) -> float:
    wrong = sum(mismatches(filled(values * margin)) for margin in (0.99, 1, 1.01))
    return 10 * wrong + float(np.sum(np.log(values / prior) ** 2))


rng = np.random.default_rng(0)
best = rescaled(prior)
best_cost = cost(best)
for step in range(12000):  # simulated annealing
    move = rng.normal(0, rng.choice([0.02, 0.1, 0.4]), len(prior)) * (rng.random(len(prior)) < 0.3)
    trial = rescaled(best * np.exp(move))
    if (trial_cost := cost(trial)) < best_cost + rng.exponential(max(0.001, 1 - step / 6000)):
        best, best_cost = trial, trial_cost
claims = filled(best).round(5)
assert mismatches(claims) == 0

output.mkdir(parents=True, exist_ok=True)
lender, borrower = np.nonzero(claims)
pd.DataFrame(
    {
        "period": "2007Q4",
        "lender": np.array(ids)[lender],
        "borrower": np.array(ids)[borrower],
        "amount": claims[lender, borrower],
        "estimated": free[lender, borrower],
    }
).to_csv(output / "exposures.csv", index=False, float_format="%.5f")
pd.DataFrame({"id": ids, "name": summary.loc["credit"].name.to_numpy(), "capital": capital}).to_csv(
    output / "nodes.csv", index=False
)
