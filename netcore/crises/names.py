"""What a panel's variables are called: in the files, in terms, and on the page."""

import re

LABELS = {
    "crisis": "Banking crisis",
    "upstream": "Upstream centrality",
    "downstream": "Downstream centrality",
    "m2_reserves": "M2 to reserves",
    "depreciation": "Depreciation",
    "credit_gdp": "Private credit to GDP",
    "credit_growth": "Growth of credit to GDP",
    "gdp_growth": "GDP growth",
    "gdp": "GDP",
    "real_rate": "Real interest rate",
    "cost_income": "Cost to income",
    "stock_volatility": "Stock volatility",
    "advanced": "Advanced economy",
    "const": "Constant",
    "sigma_u": "Spread of country effects",
}
_INDICATORS = {
    "crisis": "GFDD.OI.19|banking crisis",
    "m2_reserves": "FM.LBL.MQMY.IR.ZS|FM.LBL.BMNY.IR.ZS|Broad money to total reserves ratio",
    "exchange_rate": "PA.NUS.FCRF|Official exchange rate (LCU per US$, period average)",
    "credit_gdp": (
        "FS.AST.PRVT.GD.ZS|GFDD.DI.12|Domestic credit to private sector (% of GDP)|Credit to "
        "private sector"
    ),
    "gdp": "NY.GDP.MKTP.CD",
    "gdp_growth": "NY.GDP.MKTP.KD.ZG|GDP growth (annual %)",
    "real_rate": "FR.INR.RINR|Real interest rate (%)",
    "inflation": "FP.CPI.TOTL.ZG|Inflation, consumer prices (annual %)",
    "cost_income": "GFDD.EI.07|Bank cost to income ratio (%)",
    "stock_volatility": "GFDD.SM.01|Stock price volatility",
    "bank_capital": "FB.BNK.CAPA.ZS|GFDD.SI.03|Bank capital to assets ratio (%)",
}


def slug(heading: str) -> str:
    """A heading in lower case, with an underscore for each run of other signs."""
    return re.sub(r"[\W_]+", "_", heading.casefold()).strip("_")


def label_of(name: str) -> str:
    """A variable's name in plain words."""
    if name.endswith("_lag"):
        return f"{label_of(name.removesuffix('_lag'))}, lagged"
    return LABELS.get(name, name.replace("_", " ").capitalize())


_KNOWN = {
    slug(word).replace("_", ""): name
    for name, words in _INDICATORS.items()
    for word in words.split("|")
}


def variable_name(heading: str) -> str:
    """Our name for an indicator that the presets use; otherwise the heading, made plain."""
    # The World Bank's DataBank ends a heading with the indicator's code, in square brackets.
    code = re.search(r"\[([\w.]+)\]$", heading)
    indicator = code[1] if code else heading
    return _KNOWN.get(slug(indicator).replace("_", ""), slug(heading))
