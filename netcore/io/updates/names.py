"""The files' banks under their stored ids, so that each keeps its history."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

import pandas as pd

from netcore.countries import country_code, country_name
from netcore.errors import InputError, listed
from netcore.io.exposures.ids import ID_COLUMNS, name_key, unpadded
from netcore.io.exposures.importer import Imported
from netcore.io.reading import SAME, ask, pairs_in
from netcore.io.report import Report
from netcore.io.updates.period import Period

_CODE = re.compile(r"[A-Z\d._-]+")


class Names:
    """`ids` reads the files' ids as stored ones; `shown` has the new name of each renamed bank."""

    def __init__(
        self,
        given: Sequence[Period],
        stored: Sequence[Period],
        files: Imported,
        report: Report,
    ) -> None:
        self.ids: dict[str, str] = {}
        self.shown: dict[str, str] = {}
        self._accepted: dict[str, str] = {}
        self._written = _names_in(given)
        self._stored = _names_in(stored)
        labels = {period.label for period in given}
        elsewhere = _names_in([period for period in stored if period.label not in labels])
        self._accept(files, set(elsewhere), report)
        self._join_spellings(files.reading.keep, report)
        if renames := [f"{node} is now {name}" for node, name in self.shown.items()]:
            action = "It keeps its id and its history, and shows its new name."
            report.add("ids", listed(renames, 4).removesuffix(".") + ".", action, len(renames))

    def of_files(self, period: Period) -> Period:
        # Among a few banks, codes such as BRA or DE pass for countries. The stored names hold.
        guessed = [
            node
            for node, name in self._written.items()
            if _is_taken_for_country(node, name) and self.ids.get(node, node) in self._stored
        ]
        written = period.nodes["name"].mask(period.nodes.index.isin(guessed), "")
        period = _renamed(replace(period, nodes=period.nodes.assign(name=written)), self.ids)
        shown = period.nodes.index.to_series().map(lambda node: self.shown.get(node, ""))
        names = period.nodes["name"].mask(period.nodes["name"] == "", shown)
        nodes = period.nodes.assign(name=names.mask(names == names.index, ""))
        return Period(period.label, period.links, nodes, period.transfers)

    def of_stored(self, period: Period) -> Period:
        """A period that was stored under the new name, before she accepted it."""
        ids = period.ids
        return _renamed(period, {new: old for new, old in self._accepted.items() if old not in ids})

    def _accept(self, files: Imported, elsewhere: set[str], report: Report) -> None:
        """The reader has read the first of each pair as the second, whichever is the stored id."""
        by_name = {name: node for node, name in self._stored.items() if name}
        for first, second in pairs_in(files.reading, SAME):
            known = elsewhere if {first, second} & elsewhere else set(self._stored)
            if second in known:
                old, new = second, files.renamed.get(second, "")
                self._accepted[first] = second
            elif first in known:
                old, new = first, "" if files.renamed.get(second) == first else second
                self._accepted[second] = first
            elif second in by_name:
                old, new = by_name[second], files.renamed.get(second, "")
            elif first in by_name:
                old, new = by_name[first], second
            else:
                continue
            if second not in self._written:
                continue
            if second != old:
                self.ids[second] = old
            if old == first == files.renamed.get(second):
                report.add(
                    "ids",
                    f"{first} is stored in the neighbouring period, and {second} is not.",
                    f"Kept as {first}. To join it to an earlier {second}, first update again the "
                    "period in which its name changed.",
                )
            # A new code is no better a name than the one that the bank has.
            if (
                new
                and new != self._stored[old]
                and not (self._stored[old] and _CODE.fullmatch(new))
            ):
                self.shown[old] = new

    def _join_spellings(self, keep: tuple[str, ...], report: Report) -> None:
        taken = {*self._written, *self.ids.values()}
        meanings = defaultdict(set)
        for node, name in self._stored.items():
            for text in filter(None, (node, name)):
                meanings[_key(text)].add(node)
        claims = defaultdict(list)
        for node, name in self._written.items():
            if node in self._stored or node in self.ids or node in keep:
                continue
            meant = meanings[_key(node)] or (meanings[_key(name)] if name else set())
            if not meant and _is_taken_for_country(node, name):
                meant = {old for old in self._stored if country_code(old) == node}
            if len(meant) == 1 and not meant & taken:
                claims[min(meant)].append(node)
        joined = {nodes[0]: old for old, nodes in claims.items() if len(nodes) == 1}
        self.ids |= joined
        if joined:
            report.add(
                "ids",
                "Some banks are stored under another spelling, code or name.",
                f"Read {listed([f'{new} as {old}' for new, old in joined.items()], 4)}.",
                len(joined),
            )


def with_ids(rows: pd.DataFrame, what: str, ids: dict[str, str]) -> pd.DataFrame:
    if not ids:
        return rows
    return rows.assign(
        **{c: rows[c].map(ids).fillna(rows[c]).astype("str") for c in ID_COLUMNS[what]}
    )


def _renamed(period: Period, ids: dict[str, str]) -> Period:
    nodes = with_ids(period.nodes.reset_index(), "nodes", ids).set_index("id")
    if nodes.index.has_duplicates:
        twice = nodes.index[nodes.index.duplicated()][0]
        raise InputError(f"Two banks of {period.label} would both be {twice}. Check {ask(SAME)}.")
    links = with_ids(period.links, "exposures", ids)
    return Period(period.label, links, nodes, with_ids(period.transfers, "transfers", ids))


def _names_in(periods: Sequence[Period]) -> dict[str, str]:
    """The latest name of each id, which is empty where the id serves."""
    names: dict[str, str] = {}
    for period in periods:
        for node, name in period.nodes["name"].to_dict().items():
            names[str(node)] = name or names.get(str(node), "")
    return names


def _is_taken_for_country(node: str, name: str) -> bool:
    return (
        bool(name) and len(node) == 2 and country_code(node) == node and name == country_name(node)
    )


def _key(text: str) -> str:
    return unpadded(name_key(text))
