"""Why one bank fails or survives, in words."""

from typing import Any

import numpy as np
import pandas as pd

from netcore.analyses.amounts import brief
from netcore.analyses.cascade.steps import Steps
from netcore.analyses.scenario_words import with_no_trigger
from netcore.contagion.result import Contagion, outcome_columns
from netcore.words import number, percent


def fate_of(result: Contagion, node: str) -> dict[str, Any]:
    """Its row of the outcome."""
    position = result.network.position(node)
    return {name: values[position] for name, values in outcome_columns(result).items()}


def verdict(result: Contagion, node: str, loss: float, steps: Steps, liquidity: Steps) -> str:
    unit = result.provenance.unit
    fate = fate_of(result, node)
    cause = fate["cause"]
    if cause == "trigger":
        return "It is a trigger: it fails in round 0, by assumption."
    if not steps:
        lost = brief(loss, unit)
        return f"It loses {lost}. Its capital is unknown, so it is never counted as failed."
    if not (result.applied or fate["fails_anyway"]):
        return _in_the_plain_model(loss, fate["capital"], fate["failed_round"], unit)
    solvency = _solvency(loss, steps.rows, unit)
    if not cause:
        return f"It survives: {solvency}."
    when = f"in round {fate['failed_round']:.0f}"
    if fate["fails_anyway"]:
        when = with_no_trigger(result)
    if "illiquid" not in cause:
        return f"It fails {when}, and is insolvent: {solvency}."
    amounts = liquidity.rows["amount"]
    to_sell, saleable = (brief(amounts[key], unit) for key in ("to_sell", "saleable"))
    cash = f"It fails {when}, and is {cause}: it must sell assets of {to_sell}, and has {saleable}."
    link = "It is still solvent:" if cause == "illiquid" else "Besides,"
    return f"{cash} {link} {solvency}."


def _in_the_plain_model(loss: float, capital: float, failed_round: float, unit: str) -> str:
    against = f"{brief(loss, unit)} against capital of {brief(capital, unit)}"
    if capital > 0:
        against += f" ({percent(100 * loss / capital)})"
    if not np.isnan(failed_round):
        return f"It fails in round {failed_round:.0f}, having lost {against}."
    if not loss:
        return "It survives, and loses nothing."
    if loss < 0:
        return f"It survives, and gains {brief(-loss, unit)}, since its protection pays out more."
    return f"It survives, losing {against}."


def _solvency(loss: float, steps: pd.DataFrame, unit: str) -> str:
    left = steps.loc["left"]
    minimum = steps.loc["minimum"]
    capital = brief(left["amount"], unit)
    if minimum["amount"]:
        left_pct, minimum_pct = _told_apart(left["ratio_pct"], minimum["ratio_pct"])
        capital += (
            f" ({left_pct} of risk-weighted assets), against a minimum of "
            f"{brief(minimum['amount'], unit)} ({minimum_pct})"
        )
    if not loss:
        return f"with no loss at all, its capital is {capital}"
    change = f"{'loses' if loss > 0 else 'gains'} {brief(abs(loss), unit)}"
    return f"it {change}, which leaves capital of {capital}"


def _told_apart(first: float, second: float) -> tuple[str, str]:
    """Two ratios with enough decimals that a bank just under its minimum is not shown at it."""
    places = next((n for n in range(2, 7) if round(first, n) != round(second, n)), 2)

    def text(value: float) -> str:
        return f"{value:.{places}f}".rstrip("0").rstrip(".").replace("-", "−") + "%"

    return text(first), text(second)


def in_a_line(steps: Steps) -> str:
    """The steps as a sum, for a command whose table is another."""
    parts = []
    for _, name, kind, amount in steps.lines:
        sign = "+" if kind == "change" and amount > 0 else ""
        parts.append(f"{name}: {sign}{number(amount)}.")
    return " ".join(parts)
