"""The paper's specifications, as far as a panel's columns allow."""

from netcore.crises.design import YEARS, parse_term
from netcore.crises.names import label_of
from netcore.crises.panel import Panel
from netcore.errors import MissingDataError, listed
from netcore.parameters import Choice, Flag, Text

SPECIFICATION = Choice(
    "specification",
    "Specification",
    "1",
    options={
        "1": "1. Upstream and controls",
        "2": "2. With a lagged crisis",
        "3": "3. With stock volatility",
        "4": "4. With year dummies",
        "5": "5. With interactions",
        "6": "6. Downstream",
        "capital": "With bank capital",
        "advanced": "With an advanced-economy dummy",
    },
)
CURVE = Choice(
    "curve",
    "Terms in centrality",
    "cube",
    "Each has the linear term.",
    options={"linear": "Linear", "square": "Square", "cube": "Cube", "both": "Both"},
)
TERMS = Text(
    "terms",
    "Your own terms",
    help="Such as upstream_lag, upstream_lag^3, gdp_growth*inflation, years.",
    longest=1500,
)
OUTCOME = Text("outcome", "Outcome", "crisis")
POOLED = Flag("pooled", "Pooled", False, "Without random effects for countries.")
ONSET = Flag("onset", "Onset years only", False, "Leave out the later years of each crisis.")
CONTROLS = (
    "m2_reserves",
    "depreciation",
    "credit_growth_lag",
    "gdp_growth",
    "real_rate",
    "inflation",
    "cost_income",
)
_POWERS = {"linear": (), "square": (2,), "cube": (3,), "both": (2, 3)}


def chosen_terms(panel: Panel, values: dict) -> tuple[tuple[str, ...], list[str]]:
    """The user's own terms, or else the preset's, with a note on those that the panel lacks."""
    if own := tuple(term.strip() for term in values[TERMS.name].split(",") if term.strip()):
        return own, []
    name = values[SPECIFICATION.name]
    x = "downstream_lag" if name == "6" else "upstream_lag"
    need_centrality(panel, x)
    # In onset years the lagged crisis is zero by construction.
    lagged = [] if values[ONSET.name] else [f"{values[OUTCOME.name]}_lag"]
    extras = {
        "2": lagged,
        "3": [*lagged, "stock_volatility"],
        "4": lagged,
        "5": [f"{x}*{control}" for control in CONTROLS],
        "capital": ["bank_capital", "bank_capital^2"],
        "advanced": ["advanced"],
    }
    controls = CONTROLS[:-1] if name == "4" else CONTROLS
    wanted = [
        x,
        *(f"{x}^{power}" for power in _POWERS[values[CURVE.name]]),
        *controls,
        *extras.get(name, []),
    ]
    lacking = [
        v for v in dict.fromkeys(v for term in wanted for v in parse_term(term)) if not panel.has(v)
    ]
    kept = [term for term in wanted if not set(parse_term(term)) & set(lacking)] + [YEARS] * (
        name == "4"
    )
    return tuple(kept), [
        "Left out of the specification, since the panel lacks them: "
        f"{listed(label_of(v).lower() for v in lacking)}."
    ] * bool(lacking)


def usual_signals(panel: Panel) -> tuple[str, ...]:
    """Interconnectedness, then those of the paper's other variables that the panel has."""
    need_centrality(panel, "upstream_lag")
    return ("upstream_lag", *filter(panel.has, CONTROLS[:-1]))


def outcome_of(values: dict) -> str:
    return values[OUTCOME.name] + "_onset" * values[ONSET.name]


def need_centrality(panel: Panel, variable: str) -> None:
    if not panel.has(variable):
        raise MissingDataError(
            f"The panel has no {variable.removesuffix('_lag')} centrality. Join it to a dataset "
            "of exposures between countries (--network), or give your own terms."
        )


def main_variable(variables: list[str]) -> str:
    """The one that stands for interconnectedness: a centrality, or else the first."""
    return next(
        (v for v in variables if v.startswith(("upstream", "downstream"))),
        variables[0] if variables else "",
    )
