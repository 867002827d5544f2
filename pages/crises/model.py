"""The probit, its curve, and where each country stands."""

from typing import Any

import numpy as np

from components import colours, controls
from components.figures.base import Figure, band, figure, line, points, rule
from components.grids import table
from components.notices import remarks
from components.panels import chart
from components.view import View, compute
from netcore.crises import specifications as chosen
from netcore.crises.design import term_label
from netcore.crises.names import label_of
from netcore.crises.probit import Probit, probit
from netcore.errors import InputError
from netcore.words import number
from pages.crises import joined


def _fit(view: View) -> Probit:
    panel = view.once(joined.panel_of)
    terms = chosen.chosen_terms(panel, view.values)[0]
    fit = compute(probit, panel, terms, chosen.outcome_of(view.values), view[chosen.POOLED])
    if not fit.variables:
        raise InputError("The model needs at least one variable.")
    return fit


def side(view: View) -> list[Any]:
    presets = (
        []
        if view[chosen.TERMS]
        else [controls.select(view, chosen.SPECIFICATION), controls.segments(view, chosen.CURVE)]
    )
    known = ", ".join(view.once(joined.stored_panel).variables[:40])
    return [
        *presets,
        controls.switch(view, chosen.POOLED),
        *joined.side(view),
        controls.text(view, chosen.TERMS),
        controls.folded("Variables", controls.words(f"{known}. Add _lag or _growth to any.")),
    ]


def lead(view: View) -> str:
    fit = view.once(_fit)
    variable = chosen.main_variable(fit.variables)
    return (
        f"The chance of a crisis {_course(fit, variable)}. "
        f"{fit.doubt(variable) or 'That is an association, not a cause.'}"
    )


def _course(fit: Probit, variable: str) -> str:
    turns, name = fit.turning_points(variable), label_of(variable.removesuffix("_lag")).lower()
    if turns.empty:
        curve = fit.curve(variable)["probability_pct"]
        return (
            f"{'rises' if curve.iloc[-1] > curve.iloc[0] else 'falls'} with {name}, with no "
            "turning point in the sample"
        )
    first, then = ("falls", "rises") if turns["kind"].iloc[0] == "minimum" else ("rises", "falls")
    again = f" up to {number(turns.index[1])}" if len(turns) > 1 else ""
    return (
        f"{first} with {name} up to {number(turns.index[0])} (percentile "
        f"{turns['percentile'].iloc[0]:.0f}), and then {then}{again}"
    )


def draw(view: View) -> list[Any]:
    fit, panel = view.once(_fit), view.once(joined.panel_of)
    variable = chosen.main_variable(fit.variables)
    standing, turns = fit.standing(variable), fit.turning_points(variable)
    terms = fit.coefficients.assign(label=fit.coefficients.index.map(term_label))
    note = " ".join(
        f"A {row.kind} at {number(at)}, percentile {row.percentile:.0f}."
        for at, row in turns.iterrows()
    )
    places = {
        "name": "Country",
        "year": "Year",
        "value": label_of(variable),
        "percentile": "Percentile",
        "on_curve_pct": "On the curve (%)",
        "probability_pct": "With its own controls (%)",
    }
    return [
        chart(
            "curve",
            "Predicted probability of a crisis",
            _curve(view, fit, variable),
            read="The other variables are held at their means, and the country effects are "
            "averaged out. Each dot is a country in its latest usable year.",
            note=note,
            height=400,
        ),
        remarks([*chosen.chosen_terms(panel, view.values)[1], *fit.notes]),
        table(
            view,
            "coefficients",
            "Coefficients",
            terms,
            {
                "label": "Term",
                "estimate": "Estimate",
                "std_error": "Standard error",
                "p_value": "p-value",
            },
            read="A positive estimate goes with more crises. A p-value under 0.05 is the usual "
            "mark of significance.",
            decimals=dict.fromkeys(terms, 4),
        ),
        table(
            view,
            "standing",
            "Where each country stands",
            standing.assign(year=standing["year"].astype("Int64").astype("str")),
            places,
            read="Each country in its latest year that has every variable.",
            decimals={"percentile": 0},
        ),
    ]


def _curve(view: View, fit: Probit, variable: str) -> Figure:
    panel, standing = view.once(joined.panel_of), fit.standing(variable)
    even = fit.curve(variable).index
    values = panel.column(variable).dropna()
    curve = fit.curve(
        variable,
        np.unique(np.r_[even, values.quantile(np.linspace(0, 1, 51)).clip(even[0], even[-1])]),
    )
    traces = [
        band("95% band", curve.index, curve["low_pct"], curve["high_pct"]),
        line("Fitted", curve.index, curve["probability_pct"]),
        points(
            "Countries now",
            standing["value"],
            standing["on_curve_pct"],
            standing["name"],
            colours.MUTED,
            size=6,
        ),
    ]
    if variable in panel.truth and chosen.outcome_of(view.values) == "crisis":
        traces.append(
            line(
                "The known curve (synthetic)",
                panel.truth[variable],
                100 * panel.truth["probability"],
                1,
            )
        )
    shapes = [rule(x=at) for at in fit.turning_points(variable).index]
    return figure(
        traces,
        joined.centrality_axis(values, label_of(variable)),
        {"title": "Probability (%)", "rangemode": "tozero"},
        shapes=shapes,
    )
