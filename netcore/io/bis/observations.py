"""From the chunks of BIS files to the observations that might be wanted, and no others."""

from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from unicodedata import normalize

import numpy as np
import pandas as pd

from netcore import schema
from netcore.countries import country_code
from netcore.errors import InputError, listed
from netcore.io.bis.codes import (
    BALANCE_SHEET,
    BASES,
    CONSOLIDATED,
    FLAGS,
    INSTRUMENTS,
    LOCATIONAL,
    Statistics,
    is_country,
)
from netcore.io.bis.stream import Source, chunks, header_of
from netcore.io.cells.dates import is_period, read_periods
from netcore.io.cells.numbers import read_numbers
from netcore.io.cells.sheet import Sheet
from netcore.io.exposures.tables import refuser
from netcore.io.reading import Reading
from netcore.io.report import Report
from netcore.progress import Progress

_VARIANT = ("CBS_BASIS", "L_INSTR", "L_POSITION", "L_CP_SECTOR", "CBS_BANK_TYPE")
_KEYS = ["period", "reporter", "counterparty"]
_POWERS = {"UNITS": 0, "THOUSANDS": 3, "MILLIONS": 6, "BILLIONS": 9, "": 6}
_MOST_KEPT = 4 * schema.MOST_EXPOSURES
Variant = tuple[str, ...]
"""Basis, instrument, position, sector and bank type; empty where the statistics have none."""


@dataclass
class Observations:
    """Amounts in US$ millions, kept apart by series so that no two are ever added up."""

    statistics: Statistics
    parts: dict[Variant, list[pd.DataFrame]] = field(default_factory=dict)
    rejected: dict[str, set[str]] = field(default_factory=dict)
    counts: Counter[str] = field(default_factory=Counter)
    lacking: dict[str, str] = field(default_factory=dict)
    """The code that is assumed for each column that an extract lacks."""

    def table(self, variant: Variant) -> pd.DataFrame:
        """Amount and flags by period, reporter and counterparty. A gap has no amount.

        An observation that two files share counts once.
        """
        empty = pd.DataFrame(columns=[*_KEYS, "amount", "flags"])
        parts = self.parts.get(variant, [empty.astype({"amount": float, "flags": "int8"})])
        table = pd.concat([part.astype(dict.fromkeys(_KEYS, "str")) for part in parts])
        gap = table["amount"].isna()
        table = pd.concat([table[gap], table[~gap]]).drop_duplicates(_KEYS, keep="last")
        return table.set_index(_KEYS)[["amount", "flags"]]


def read_observations(
    sources: Sequence[Source], reading: Reading, report: Report, progress: Progress
) -> Observations:
    kinds = [_statistics(source, reading) for source in sources]
    if len({kind.flow for kind in kinds}) > 1:
        raise InputError(
            "These files mix the locational and the consolidated statistics. Import them apart."
        )
    found = Observations(kinds[0])
    for number, source in enumerate(sources):
        assumed = _assumed(source, found.statistics, reading)
        found.lacking |= assumed
        before = {variant: len(parts) for variant, parts in found.parts.items()}
        for chunk, done in chunks(source, reading, report):
            _add(found, _completed(chunk, assumed), reading, report)
            progress(0.85 * (number + done) / len(sources), f"Reading {chunk.file}")
            if found.counts["kept"] > _MOST_KEPT:
                raise InputError(
                    "The files hold over 5 million exposures, the limit. Choose a sector, a "
                    "basis or fewer countries."
                )
        if assumed:
            for variant, parts in found.parts.items():
                _check_apart(parts[before.get(variant, 0) :], source, assumed)
    return found


def _assumed(source: Source, statistics: Statistics, reading: Reading) -> dict[str, str]:
    """For each column that was removed: what the user chose, or else the broadest series."""
    codes = (header_of(source) or (0, []))[1]
    if "KEY" in codes:
        return {}
    usual = {dimension: allowed[0] for dimension, allowed in statistics.fixed.items()}
    usual["CBS_BASIS"] = BASES.get(reading.basis, "F")
    usual["L_INSTR"] = INSTRUMENTS.get(reading.instrument, "A")
    usual["L_CP_SECTOR"] = {"banks": "B", "non-banks": "N"}.get(reading.sector, "A")
    if statistics is CONSOLIDATED and reading.sector == "banks" and reading.basis != "guarantor":
        usual["L_POSITION"] = "I" if "CBS_BASIS" not in codes or reading.basis != "auto" else "C"
    return {d: usual[d] for d in statistics.fixed if d not in codes}


def _completed(chunk: Sheet, assumed: dict[str, str]) -> Sheet:
    if not assumed:
        return chunk
    cells = chunk.cells.copy()
    for code in assumed.values():
        cells[cells.shape[1]] = code
    return replace(chunk, cells=cells, headings=(*chunk.headings, *assumed))


def _check_apart(parts: list[pd.DataFrame], source: Source, assumed: dict[str, str]) -> None:
    if not parts:
        return
    rows = pd.concat(parts).dropna(subset="amount").drop_duplicates([*_KEYS, "amount"])
    twice = rows[rows.duplicated(_KEYS)]
    if len(twice):
        period, reporter, counterparty = twice[_KEYS].iloc[0]
        name = source.place if isinstance(source, Sheet) else source.name
        raise InputError(
            f"{name} lacks the BIS columns {listed(assumed)}, so its series cannot be told apart: "
            f"it has several figures for {reporter} on {counterparty} in {period}. Export it "
            "again with those columns."
        )


def chosen_countries(reading: Reading) -> set[str]:
    if reading.countries.strip().lower() in ("", "reporters"):
        return set()
    words = reading.countries.replace(";", ",").replace("+", ",").split(",")
    names = [name for word in words for name in ([word] if country_code(word) else word.split())]
    if strangers := [name for name in names if not country_code(name)]:
        raise InputError(
            f"Not a country: {listed(strangers)}. Give codes or names, such as DE,FR,IT."
        )
    return set(map(country_code, names))


def _statistics(source: Source, reading: Reading) -> Statistics:
    codes = (header_of(source) or (0, []))[1]
    name = source.place if isinstance(source, Sheet) else source.name
    only_consolidated = set(codes) & set(CONSOLIDATED.fixed) - set(LOCATIONAL.fixed)
    only_locational = set(codes) & set(LOCATIONAL.fixed) - set(CONSOLIDATED.fixed)
    chosen = reading.basis != "auto" and not only_locational and "KEY" not in codes
    statistics = CONSOLIDATED if only_consolidated or chosen else LOCATIONAL
    if "L_REP_CTY" not in codes or "L_CP_COUNTRY" not in codes:
        dimensions = [code for code in codes[:10] if "_" in code]
        raise InputError(
            f"{name} looks like a BIS file, but not of the locational or consolidated banking "
            f"statistics: it has {listed(dimensions, 4) or 'other dimensions'}, and no reporting "
            "and counterparty countries."
        )
    return statistics


def _add(found: Observations, whole: Sheet, reading: Reading, report: Report) -> None:
    found.counts["rows"] += len(whole.cells)
    # Rows are chosen on their codes alone, since a wide file has hundreds of other columns.
    coded = [i for i, name in enumerate(whole.headings) if not is_period(name)]
    chunk = replace(whole, cells=whole.cells[coded])
    sides = [_codes(chunk, found.statistics, side) for side in ("L_REP_CTY", "L_CP_COUNTRY")]
    for side, dimension in zip(sides, ("L_REP_CTY", "L_CP_COUNTRY"), strict=True):
        for code in (
            code for code in side.unique() if len(code) > 2 and code not in ("NAN", "#N/A", "TOTAL")
        ):
            raise chunk.error(
                side.index[side == code][0],
                chunk.headings.index(dimension),
                f"'{code[:40]}' is not a BIS country code.",
            )
    countries = {code for side in sides for code in side.unique() if is_country(code)}
    countries &= chosen_countries(reading) or countries
    pair = sides[1].isin(countries) & (sides[0] != sides[1])
    chunk = chunk.rows(sides[0].isin(countries) & (pair | (sides[1] == "5J")))
    found.counts["pairs"] += int((pair & sides[0].isin(countries)).sum())
    for dimension, allowed in _wanted(found.statistics, reading).items():
        codes = _codes(chunk, found.statistics, dimension)
        if len(codes) and not codes.isin(allowed).all():
            found.rejected.setdefault(dimension, set()).update(set(codes.unique()) - set(allowed))
            chunk = chunk.rows(codes.isin(allowed))
    own = _codes(chunk, found.statistics, "L_POSITION").isin(list(BALANCE_SHEET))
    chunk = chunk.rows(own == (sides[1].loc[chunk.cells.index] == "5J"))
    if not len(chunk.cells):
        return
    rows = _amounts(found, whole.rows(whole.cells.index.isin(chunk.cells.index)), reading, report)
    rows = rows.assign(
        reporter=sides[0].astype("category"), counterparty=sides[1].astype("category")
    )
    variants = pd.DataFrame({d: _codes(chunk, found.statistics, d) for d in _VARIANT}).loc[
        rows.index
    ]
    rows = rows.reset_index(drop=True)
    for variant, part in rows.groupby([variants[d].to_numpy() for d in _VARIANT]):
        found.parts.setdefault(variant, []).append(part.reset_index(drop=True))
    found.counts["kept"] += int(rows["amount"].count())


def _wanted(statistics: Statistics, reading: Reading) -> dict[str, tuple[str, ...]]:
    wanted = dict(statistics.fixed)
    if statistics is CONSOLIDATED:
        # Equity is published on the immediate basis only.
        return wanted | (
            {"CBS_BASIS": ("F", BASES[reading.basis])} if reading.basis != "auto" else {}
        )
    if reading.instrument != "auto":
        wanted["L_INSTR"] = (INSTRUMENTS[reading.instrument],)
    sectors = {"all": ("A",), "non-banks": ("N",)}.get(reading.sector, wanted["L_CP_SECTOR"])
    return wanted | {
        "L_CP_SECTOR": sectors,
        "L_POSITION": ("C", "L") if reading.fill_non_reporters else ("C",),
    }


def _codes(chunk: Sheet, statistics: Statistics, dimension: str) -> pd.Series:
    """`AT: Austria` is `AT`. A lost code, as Namibia's often is, comes from the key."""
    codes = pd.Series("", chunk.cells.index, dtype="str")
    if dimension in chunk.headings:
        positions, cells = pd.factorize(chunk.cells[chunk.headings.index(dimension)])
        codes = pd.Series(
            pd.array(
                [normalize("NFKC", cell).split(":")[0].strip().upper() for cell in cells],
                "str",
            ).take(positions),
            codes.index,
        )
    lost = codes.isin(["", "NAN", "#N/A"])
    if lost.any() and "KEY" in chunk.headings and dimension in statistics.dimensions:
        keys = (
            chunk.cells.loc[lost, chunk.headings.index("KEY")]
            .str.strip()
            .str.split(r"[.:]", regex=True)
        )
        codes[lost] = keys.str[statistics.dimensions.index(dimension)].fillna("").astype("str")
    return codes


def _amounts(found: Observations, chunk: Sheet, reading: Reading, report: Report) -> pd.DataFrame:
    """Period, amount and flags, indexed by the row that each came from."""
    names = chunk.headings
    if "OBS_VALUE" in names:
        when = names.index("TIME_PERIOD")
        chunk = chunk.rows(chunk.cells[when].str.strip() != "")
        columns = [names.index("OBS_VALUE")]
        labels = chunk.cells[when].str.strip().to_numpy()[:, None]
    else:
        columns = [i for i, name in enumerate(names) if is_period(name)]
        when = columns[0]
        labels = np.array([names[i] for i in columns], dtype=object)
    values = read_numbers(chunk, columns, reading, report) * _scale(chunk)[:, None]
    flags = np.zeros(len(values), dtype="int8")
    for bit, (dimension, codes, _) in enumerate(FLAGS):
        if dimension in names:
            flags[_codes(chunk, found.statistics, dimension).isin(codes).to_numpy()] |= 1 << bit
    known = ~np.isnan(values)
    # In a wide file, the blanks before a series starts and after it ends are not gaps.
    inside = (known.cumsum(axis=1) > 0) & (known[:, ::-1].cumsum(axis=1)[:, ::-1] > 0)
    row, column = np.nonzero(inside | ("OBS_VALUE" in names))
    positions, written = pd.factorize(labels[row, 0] if labels.ndim == 2 else labels[column])
    periods = read_periods(written, reading, refuser(chunk, when))
    period = pd.Categorical([periods[label] for label in written]).take(positions)
    rows = {"period": period, "amount": values[row, column], "flags": flags[row]}
    return pd.DataFrame(rows, chunk.cells.index[row])


def _scale(chunk: Sheet) -> np.ndarray:
    if "UNIT_MULT" not in chunk.headings:
        return np.ones(len(chunk.cells))
    column = chunk.headings.index("UNIT_MULT")
    scales = {}
    for cell in chunk.cells[column].unique():
        code = cell.split(":")[0].strip().upper()
        with suppress(ValueError):
            code = f"{float(code):g}" if code[:1].isdigit() else code
        if code not in _POWERS and code not in map(str, range(13)):
            raise refuser(chunk, column)(cell, "is not a unit multiplier.")
        scales[cell] = 10.0 ** ((_POWERS[code] if code in _POWERS else int(code)) - 6)
    return chunk.cells[column].map(scales).to_numpy(dtype=float)
