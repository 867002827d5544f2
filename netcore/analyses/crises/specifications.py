"""The paper's specifications, as far as a panel's columns allow."""

import re

from netcore.analyses.crises.sample import ONSET, OUTCOME
from netcore.analyses.question import Question
from netcore.crises.design import YEARS, parse_term
from netcore.crises.names import label_of
from netcore.crises.panel import Panel
from netcore.errors import listed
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
POOLED = Flag("pooled", "Pooled", False, "Without random effects for countries.")
CONTROLS = (
    "m2_reserves",
    "depreciation",
    "credit_growth_lag",
    "gdp_growth",
    "real_rate",
    "inflation",
    "cost_income",
)
FEWER_CONTROLS = tuple(name for name in CONTROLS if name != "cost_income")
"""Those of specification 4, and of the search for thresholds."""
_POWERS = {"linear": (), "square": (2,), "cube": (3,), "both": (2, 3)}
_POWER_WORDS = {1: "", 2: ", squared", 3: ", cubed"}


def own_terms(question: Question) -> tuple[str, ...]:
    terms = (term.strip() for term in question[TERMS].split(","))
    return tuple(term for term in terms if term)


def centrality_of(question: Question) -> str:
    """The measure of interconnectedness in the chosen specification."""
    return "downstream" if question[SPECIFICATION] == "6" else "upstream"


def preset_terms(question: Question, panel: Panel) -> tuple[tuple[str, ...], list[str]]:
    """The terms of the specification that the panel allows, and a caveat on the others."""
    wanted = _wanted(question)
    variables = dict.fromkeys(name for term in wanted for name in parse_term(term))
    lacking = [name for name in variables if not panel.has(name)]
    terms = [term for term in wanted if parse_term(term).keys().isdisjoint(lacking)]
    if question[SPECIFICATION] == "4":
        terms.append(YEARS)
    if not lacking:
        return tuple(terms), []
    names = listed(label_of(name).lower() for name in lacking)
    return tuple(terms), [f"Left out of the specification, since the panel lacks them: {names}."]


def _wanted(question: Question) -> list[str]:
    name = question[SPECIFICATION]
    centrality = f"{centrality_of(question)}_lag"
    powers = [f"{centrality}^{power}" for power in _POWERS[question[CURVE]]]
    controls = FEWER_CONTROLS if name == "4" else CONTROLS
    # In onset years the lagged crisis is zero by construction.
    lagged_crisis = [] if question[ONSET] else [f"{question[OUTCOME]}_lag"]
    extras = {
        "2": lagged_crisis,
        "3": [*lagged_crisis, "stock_volatility"],
        "4": lagged_crisis,
        "5": [f"{centrality}*{control}" for control in CONTROLS],
        "capital": ["bank_capital", "bank_capital^2"],
        "advanced": ["advanced"],
    }
    return [centrality, *powers, *controls, *extras.get(name, [])]


def main_variable(variables: list[str]) -> str:
    """The one that stands for interconnectedness: a centrality, or else the first."""
    centralities = [name for name in variables if name.startswith(("upstream", "downstream"))]
    return (centralities or variables)[0]


def term_label(term: str) -> str:
    """A term in plain words.

    >>> term_label("upstream_lag^3*gdp")
    'Upstream centrality, lagged, cubed × GDP'
    """
    if re.fullmatch(r"year \d+", term):
        return term.capitalize()
    factors = parse_term(term).items()
    return " × ".join(
        label_of(name) + _POWER_WORDS.get(power, f" to the {power}") for name, power in factors
    )
