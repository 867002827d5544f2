"""The parameters of the balance-sheet model."""

from netcore.parameters import Choice, Number

MINIMUM = Number(
    "minimum",
    "Regulatory minimum",
    7.0,
    "Of capital over risk-weighted assets.",
    low=0,
    high=30,
    step=0.25,
    unit="%",
)
BUFFER = Number(
    "buffer", "Buffer", 0.0, "Raises the minimum by this share of itself.", low=0, high=1
)
CAPITAL_KIND = Choice(
    "capital_kind", "Capital counted", "total", options={"total": "Total", "tier1": "Tier 1"}
)
NORMAL_CAP = Number(
    "normal_cap",
    "Highest normal ratio",
    14.62,
    "Funding is normal at the starting ratio, or at this if lower.",
    low=0,
    high=100,
    step=0.25,
    unit="%",
)
COST = Number(
    "funding_cost",
    "Funding-cost constant",
    0.0006495,
    "0.0006495 for Chile, 0.04 for Korea.",
    low=0,
    high=1,
    step=0.0001,
    symbol="a",
)
LIQUID_DISCOUNT = Number(
    "liquid_discount",
    "Liquid haircut",
    0.2,
    "Lost in a fire sale of liquid assets.",
    low=0,
    high=0.99,
    symbol="q",
)
ILLIQUID_DISCOUNT = Number(
    "illiquid_discount",
    "Illiquid haircut",
    0.7,
    "Lost on the rest, once those run out.",
    low=0,
    high=0.99,
    symbol="z",
)
FAIR_VALUE_LOSS = Number(
    "fair_value_loss",
    "Fair-value loss",
    0.2,
    "On assets at fair value, once, for every bank.",
    low=0,
    high=1,
)
LIQUID_SHARE = Number(
    "liquid_share", "Liquid assets", 0.2, "As a share of total assets.", low=0, high=1
)
FAIR_VALUE_SHARE = Number(
    "fair_value_share", "Assets at fair value", 0.1, "As a share of total assets.", low=0, high=1
)
SHORT_TERM_SHARE = Number(
    "short_term_share", "Short-term funding", 0.5, "As a share of interbank funding.", low=0, high=1
)
ASSUME_RATIO = Number(
    "assume_ratio",
    "Capital ratio",
    None,
    "Gives risk-weighted assets where they are unknown.",
    low=0.1,
    high=100,
    step=0.5,
    unit="%",
)
OF_LOSSES = (
    MINIMUM,
    BUFFER,
    CAPITAL_KIND,
    NORMAL_CAP,
    COST,
    LIQUID_DISCOUNT,
    ILLIQUID_DISCOUNT,
    FAIR_VALUE_LOSS,
)
FOR_GAPS = (LIQUID_SHARE, FAIR_VALUE_SHARE, SHORT_TERM_SHARE, ASSUME_RATIO)
