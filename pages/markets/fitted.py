"""The fit that a view of /markets asks for. A change of level does not repeat it."""

from typing import Any

from components import controls
from components.view import View, compute
from netcore.markets.fit import fit_markets
from netcore.markets.method import (
    END,
    EXCLUDE,
    FACTORS,
    LAG,
    REMOVE,
    START,
    MarketMethod,
)
from netcore.markets.network import LEVEL, MarketNetwork
from netcore.markets.notes import cautions
from netcore.markets.record import Fit
from netcore.markets.series import VALUES, Series
from netcore.parameters import SEED, Text
from netcore.store.series import named_series

SERIES = Text("series", "Shares", "synthetic-returns")


def series_of(view: View) -> Series:
    return view.stored(SERIES, named_series)


def fit_of(view: View) -> Fit:
    series = view.once(series_of)
    fit = compute(
        fit_markets,
        series,
        MarketMethod.from_values(view.values),
        slow=series.values.size > 500_000,
    )
    view.provenance = fit.provenance
    for caution in cautions(fit):
        view.notify(caution)
    return fit


def network_of(view: View) -> MarketNetwork:
    return MarketNetwork(view.once(fit_of), view[LEVEL])


def side(view: View) -> list[Any]:
    series = view.once(series_of)
    places = [
        *dict.fromkeys([*view[LAG], "none", *series.nodes["region"], *series.nodes["country"]])
    ]
    first, last = (f"{day:%Y-%m-%d}" for day in series.values.index[[0, -1]])
    return [
        controls.slider(view, LEVEL),
        controls.number(view, FACTORS, "Auto"),
        controls.text(view, START, first),
        controls.text(view, END, last),
        controls.select(view, EXCLUDE, series.nodes["name"].to_dict(), blank="None"),
        controls.select(
            view, VALUES, dict(VALUES.options) | {"auto": f"As imported: {series.unit}"}
        ),
        controls.folded(
            "More choices",
            controls.select(view, REMOVE),
            controls.select(view, LAG, filter(None, places)),
            controls.number(view, SEED),
        ),
    ]
