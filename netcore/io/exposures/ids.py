"""One id for each node, however the files spell it."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable

import pandas as pd

from netcore import schema
from netcore.countries import country_code, country_name
from netcore.errors import InputError, Way, listed
from netcore.io.reading import IDS, SAME, Reading, ask, pairs_in
from netcore.io.report import Report

ID_COLUMNS = {
    "exposures": ("lender", "borrower"),
    "nodes": ("id",),
    "transfers": ("buyer", "seller", "reference"),
}
_MARKUP = re.compile(r"</?(?:b|i|u|em|strong|span|br) ?/?>|&nbsp;")  # pasted from a web page
Tables = dict[str, pd.DataFrame]


def unify_ids(tables: Tables, reading: Reading, report: Report) -> Tables:
    if same := dict(pairs_in(reading, SAME)):
        written = _uses(tables)
        report.renamed = {b: a for a, b in same.items() if a in written and b not in written}
        tables = _renamed(tables, same)
    tables = tables | {"nodes": _with_own_ids(tables["nodes"])}
    uses = _uses(tables)
    if padded := _padded(tables, uses, reading, report):
        tables = _renamed(tables, padded)
        uses = _uses(tables)
    spelling = _one_spelling(uses, tables["nodes"], report)
    codes = _country_codes(sorted(set(spelling.values())), reading, report)
    final = {text: codes.get(node, node) for text, node in spelling.items()}
    outside = {final.get(node, node) for node in schema.outside_names(tables["nodes"])}
    schema.check_outside_names(outside)
    if (banks := len(set(final.values()) - outside)) > schema.MOST_NODES:
        raise InputError(f"There are {banks:,} nodes. The limit is {schema.MOST_NODES:,}.")
    if any(text != node for text, node in final.items()):
        tables = {
            name: tables[name].assign(
                **{c: tables[name][c].map(final | {"": ""}).astype("str") for c in columns}
            )
            for name, columns in ID_COLUMNS.items()
        }
    return tables | {
        "countries": pd.DataFrame(
            {"id": codes.values(), "name": map(country_name, codes.values())}, dtype="str"
        ).drop_duplicates()
    }


def _renamed(tables: Tables, names: dict[str, str]) -> Tables:
    def renamed(ids: pd.Series) -> pd.Series:
        return ids.map(names).fillna(ids).astype("str")

    return tables | {
        name: tables[name].assign(**{c: renamed(tables[name][c]) for c in columns})
        for name, columns in ID_COLUMNS.items()
    }


def _uses(tables: Tables) -> Counter[str]:
    uses: Counter[str] = Counter()
    for name, columns in ID_COLUMNS.items():
        for column in columns:
            uses.update(tables[name][column].value_counts().to_dict())
    del uses[""]
    return uses


def unpadded(text: str) -> str:
    """A code as Excel keeps it once it has taken it for a number."""
    return (text.lstrip("0") or "0") if text.isdecimal() else text


def _padded(tables: Tables, ids: Iterable[str], reading: Reading, report: Report) -> dict[str, str]:
    """12 is 0012 without its zeros, unless one table tells the two apart."""
    spellings: dict[str, list[str]] = {}
    for text in sorted(filter(str.isdecimal, ids), key=len, reverse=True):
        spellings.setdefault(unpadded(text), []).append(text)
    spellings = {code: texts for code, texts in spellings.items() if len(texts) > 1}
    if not spellings:
        return {}
    apart = _told_apart(tables, {text for texts in spellings.values() for text in texts})
    known = set(tables["nodes"]["id"].unique())
    padded: dict[str, str] = {}
    for code, (full, *shorter) in spellings.items():
        if {full, *shorter} & set(reading.keep):
            continue
        if code not in apart:
            padded |= dict.fromkeys(shorter, full)
        elif len(known & {full, *shorter}) == 1:
            short = shorter[0]
            report.doubt(
                "ids",
                f"{full} and {short} differ only in their zeros, and only one has figures.",
                "Kept apart, since one table has both.",
                ways=[
                    Way(f"{short} is {full}", "same", f"{short}={full}"),
                    Way(f"Keep {short} apart", "keep", short),
                ],
            )
    if padded:
        report.add(
            "ids",
            "Some codes are written both with and without leading zeros.",
            f"Read {listed((f'{short} as {full}' for short, full in padded.items()), 4)}.",
            len(padded),
        )
    return padded


def _told_apart(tables: Tables, texts: set[str]) -> set[str]:
    """The codes that one table writes in two ways."""

    def twice(ids: pd.DataFrame) -> set[str]:
        own = texts & set(ids.to_numpy().ravel())
        return {code for code, n in Counter(map(unpadded, own)).items() if n > 1}

    apart: set[str] = set()
    for name, columns in ID_COLUMNS.items():
        table = tables[name]
        for _, rows in table.groupby("place") if "place" in table else [("", table)]:
            mixed = twice(rows[list(columns)])
            within = any(twice(rows[[column]]) for column in columns)
            # A matrix may have all its codes padded along the top, and none down the side.
            if within or len(mixed) == 1:
                apart |= mixed
            elif mixed and "amount" in rows:
                first, second = (rows[column].map(unpadded) for column in columns[:2])
                apart |= mixed if ((first == second) & (rows["amount"] > 0)).any() else set()
    return apart


def _with_own_ids(nodes: pd.DataFrame) -> pd.DataFrame:
    """A country that several banks share is no id, so their names serve."""
    banks = nodes.drop_duplicates(["period", "place", "id", "name"])
    if (nodes["name"] == "").any() or not banks.duplicated(["period", "place", "id"]).any():
        return nodes
    if not all(map(country_code, nodes["id"].unique())):
        return nodes
    return nodes.assign(
        id=nodes["name"], country=nodes["country"].replace("", None).fillna(nodes["id"])
    )


def name_key(text: str) -> str:
    """A name without its case, Latin accents, spacing and stops. "1.1" is still not "11"."""
    text = _MARKUP.sub("", text) or text
    text = re.sub("[\\u0300-\\u036f]", "", unicodedata.normalize("NFKD", text.casefold()))
    return re.sub(r"(?<!\d)[\s.,'\u2019]+|[\s.,'\u2019]++(?!\d)", "", text) or text


def _one_spelling(uses: Counter[str], nodes: pd.DataFrame, report: Report) -> dict[str, str]:
    """The nodes table's spelling wins, then the commonest. A node's name stands for its id."""
    listed_ids = set(nodes["id"].unique())
    named = (
        nodes[nodes["name"] != ""]
        .drop_duplicates(["id", "name"])
        .drop_duplicates("name", keep=False)
    )
    best = dict(zip(named["name"].map(name_key), named["id"], strict=True))
    in_order = sorted(uses, key=lambda text: (text not in listed_ids, -uses[text], text))
    best |= {name_key(text): text for text in reversed(in_order) if text in listed_ids}
    spelling = {t: t if t in listed_ids else best.setdefault(name_key(t), t) for t in in_order}
    if changed := [f"{text} as {node}" for text, node in spelling.items() if text != node]:
        report.add(
            "ids",
            "Some ids differ only in letter case, spacing or accents, or name listed nodes.",
            f"Read {listed(changed, 4)}.",
            len(changed),
        )
    return spelling


def _country_codes(ids: list[str], reading: Reading, report: Report) -> dict[str, str]:
    """Bank codes can look like countries, so nearly all the ids must be ones."""
    if reading.ids == "text" or (reading.ids == "auto" and len(ids) > 1000):
        return {}
    codes = {node: code for node in ids if (code := country_code(node))}
    if not codes or (reading.ids == "auto" and len(codes) < 0.85 * len(ids)):
        return {}
    if reading.ids == "countries":
        return codes
    first = next(iter(codes))
    others = [node for node in ids if node not in codes]
    report.add(
        "ids",
        "The ids are countries" + (f", except {listed(others, 5)}." if others else "."),
        f"Stored under their two-letter codes, such as {codes[first]} for "
        f"{country_name(codes[first])}. If they are banks, set {ask(IDS, 'text')}.",
    )
    return codes
