"""A table of banks joins the links on whichever of its codes and names they use."""

import re
from collections import defaultdict
from collections.abc import Sequence

import pandas as pd

from netcore import schema
from netcore.countries import country_code
from netcore.errors import listed
from netcore.io.exposures.ids import ID_COLUMNS, Tables, name_key, unpadded
from netcore.io.exposures.layout import Layout
from netcore.io.headings import candidates, plain
from netcore.io.reading import SAME, Reading, pairs_in
from netcore.io.report import Report

_NAMING = re.compile(
    r"name|naam|^nom|cod[ei]|^lei|lei$|^bic|swift|^blz|^id|id$|ticker|short|abbr|kurz|sigl|alias"
)
_OF_ANOTHER = re.compile(
    r"parent|group|grup|owner|holding|mutter|konzern|mere|matriz|moeder|guarant|counterpart|success"
)


def joined(
    parts: list[Tables], layouts: Sequence[Layout], reading: Reading, report: Report
) -> list[Tables]:
    """The rows, with each bank under the id that its table of figures gives it."""
    tables = [x for x in layouts if x.kind == "nodes"]
    if not tables:
        return parts
    parties = {
        text
        for part in parts
        if "exposures" in part
        for side in ID_COLUMNS["exposures"]
        for text in part["exposures"][side].unique()
    }
    parties -= {"", *reading.keep, *dict(pairs_in(reading, SAME))}
    ids = {text for x in tables for text in x.sheet.cells[x.columns["id"]].unique()}
    if parties <= ids:
        return parts
    keys = {text: _key(text) for text in parties}
    used, taken = set(keys.values()), set(map(_key, ids))
    meanings = defaultdict(set)
    for layout in tables:
        for key, bank in _aliases(layout, used, taken):
            meanings[key].add(bank)
    read_as = {text: min(meanings[key]) for text, key in keys.items() if len(meanings[key]) == 1}
    read_as = {text: bank for text, bank in sorted(read_as.items()) if text != bank}
    if not read_as:
        return parts
    report.add(
        "ids",
        "The links know some banks by another of their codes or names.",
        f"Read {listed([f'{text} as {bank}' for text, bank in read_as.items()], 4)}.",
        len(read_as),
    )
    return [_renamed(part, read_as, ids) for part in parts]


def _key(text: str) -> str:
    return unpadded(name_key(text))


def _aliases(layout: Layout, used: set[str], taken: set[str]) -> list[tuple[str, str]]:
    """Each code or name of the table that the links use, with the id that it stands for."""
    cells = layout.sheet.cells
    own = layout.columns["id"]
    if "name" in layout.columns:
        banks = cells[[own, layout.columns["name"]]].set_axis(["id", "name"], axis=1)
        shared = banks.drop_duplicates()["id"].duplicated().any()
        if shared and all(map(country_code, banks["id"].unique())):
            own = layout.columns["name"]  # a country that banks share is no id
    by_id = used & set(map(_key, cells[own].unique()))
    other_roles = (*schema.NUMBERS, "period", "country", "region")
    spoken_for = {own, *layout.across, *(layout.columns.get(role) for role in other_roles)}
    found: list[tuple[str, str]] = []
    for column in set(cells.columns) - spoken_for:
        heading = layout.sheet.headings[column]
        is_naming = bool(_NAMING.search(plain(heading)) or candidates("name", [heading]))
        sample = cells[column].head(50)
        is_figures = sample.str.fullmatch(r"[-\d.,%]*").all()
        if _OF_ANOTHER.search(plain(heading)) or (is_figures and not is_naming):
            continue
        pairs = pd.DataFrame({"key": cells[column], "id": cells[own]}).drop_duplicates()
        pairs = pairs[(pairs != "").all(axis=1)]
        matched = pairs.assign(key=pairs["key"].map(_key))
        matched = matched[matched["key"].isin(used)]
        if matched.empty or all(map(country_code, sample[sample != ""])):
            continue
        if not is_naming and (len(matched) < len(pairs) / 2 or pairs["key"].duplicated().any()):
            continue
        # Two sets of numeric codes can overlap. The one that explains more of the links is theirs.
        if not (is_figures and set(matched["key"]) > by_id):
            matched = matched[~matched["key"].isin(taken)]
        found += zip(matched["key"], matched["id"], strict=True)
    return found


def _renamed(part: Tables, read_as: dict[str, str], ids: set[str]) -> Tables:
    renamed = dict(part)
    for name, columns in (ID_COLUMNS | {"named": ("id",)}).items():
        if name not in part:
            continue
        table = part[name]
        new = {t: b for t, b in read_as.items() if name != "nodes" or t not in ids}
        renamed[name] = table.assign(
            **{c: table[c].map(new).fillna(table[c]).astype("str") for c in columns if c in table}
        )
    return renamed
