"""Sheets or files that are each named for an instrument, and so are layers of one network."""

import re
from itertools import permutations

import pandas as pd

from netcore.errors import listed
from netcore.io.cells.dates import period_in
from netcore.io.cells.sheet import Sheet
from netcore.io.exposures.ids import Tables
from netcore.io.exposures.layout import EXPOSURE_KINDS, Layout
from netcore.io.exposures.reshape.across import repeats_claims
from netcore.io.exposures.sums import words
from netcore.io.report import Report
from netcore.units import without_unit

_NEUTRAL = words.any_of(
    "interban* exposures? claims? matrix list and und et y e en de forderungen expositions? "
    "held placed given granted"
)
_QUALIFIES = words.any_of("fx debt reverse term lending lines? credit sheet otc covered irs cds")


def as_layers(
    layouts: list[Layout], parts: list[Tables], report: Report
) -> tuple[list[Layout], list[Tables]]:
    """Only if every name is an instrument's and no more: "Loans v2" may repeat "Loans"."""
    sheets = {x.sheet.place: x.sheet for x in layouts if x.kind in EXPOSURE_KINDS}
    links = [part["exposures"] for part in parts if len(part.get("exposures", ()))]
    if len(sheets) < 2 or len({"mirror" in rows for rows in links}) != 1:
        return layouts, parts  # claims and liabilities are two sides, whatever their names
    totals = [place for place, sheet in sheets.items() if words.kind_of(_name(sheet)) == "total"]
    kinds = {place: _kind(_name(sheet)) for place, sheet in sheets.items() if place not in totals}
    distinct = set(kinds.values())
    # "Secured loans" may be among the "Loans".
    if len(distinct) < 2 or any(one < other for one, other in permutations(distinct, 2)):
        return layouts, parts
    if totals and not _add_up(pd.concat(links), totals):
        return layouts, parts
    names = {kind: _name(sheets[place]) for place, kind in reversed(kinds.items())}
    layers = {place: names[kind] for place, kind in kinds.items()}
    action = "Read as layers, which add up."
    for place in totals:
        report.mark(place, "left out")
        action += f" '{sheets[place].label}' is their total, and is left out."
    report.add(
        "layers",
        f"There is a table each for {listed(dict.fromkeys(layers.values()))}.",
        action,
        len(names),
    )
    layouts = [x for x in layouts if x.sheet.place not in totals]
    return layouts, [_layered(part, layers) for part in parts]


def _name(sheet: Sheet) -> str:
    name = sheet.label.replace(period_in(sheet.label), "")
    return re.sub(r"^\d\d?[ ._)-]+", "", name).strip(" _-")


def _kind(name: str) -> frozenset[str]:
    """The words that name the instrument. There are none if the name says anything else."""
    text = _NEUTRAL.sub("", words.folded(" ".join(without_unit(name))))
    rest = words.OTHER.sub("", words.INSTRUMENT.sub("", text))
    if rest == text or _QUALIFIES.sub("", rest).strip():
        return frozenset()
    return frozenset(word.removesuffix("s") for word in text.split())


def _add_up(links: pd.DataFrame, totals: list[str]) -> bool:
    is_total = links["place"].isin(totals)
    whole, parts = links[is_total], links[~is_total]
    return repeats_claims(whole, parts) and repeats_claims(parts, whole)


def _layered(part: Tables, layers: dict[str, str]) -> Tables:
    if "exposures" not in part:
        return part
    links = part["exposures"]
    links = links[links["place"].isin(list(layers))]
    layer = links["place"].map(layers).astype("str")
    if "layer" in links:
        is_same = (links["layer"] == "") | (links["layer"] == layer)
        layer = layer.where(is_same, layer + ": " + links["layer"])
    return part | {"exposures": links.assign(layer=layer)}
