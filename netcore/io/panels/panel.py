"""Files of crisis dates and macro data, joined into one panel; and that panel as a folder."""

from collections.abc import Sequence
from itertools import groupby
from pathlib import Path

import pandas as pd

from netcore.countries import country_code
from netcore.crises.panel import KEYS, Panel
from netcore.dataset import About
from netcore.errors import InputError, listed
from netcore.io.cells.grid import sheets_in
from netcore.io.folder import Files, about_beside, as_files, read_about, read_table
from netcore.io.panels.macro import are_countries, macro_table
from netcore.io.panels.spells import crisis_dates
from netcore.io.reading import Reading
from netcore.io.report import Report
from netcore.words import count


def panel_files(panel: Panel) -> Files:
    return as_files(
        panel, {"panel": panel.rows} | ({"truth": panel.truth} if len(panel.truth) else {})
    )


def read_panel(paths: Sequence[Path], reading: Reading, group: str = "") -> Panel:
    report = Report()
    parts: dict[str, pd.DataFrame] = {}
    spells = {}
    for file, own in groupby(sheets_in(paths, reading, report), key=lambda sheet: sheet.file):
        sheets = list(own)
        dates = crisis_dates(sheets, Report())
        found: dict[str, pd.DataFrame | None] = {file: dates}
        if dates is None:
            found = {sheet.place: macro_table(sheet, reading, report, group) for sheet in sheets}
        else:
            spells[file] = sheets
        found = {
            place: table
            for place, table in found.items()
            if table is not None and table.shape[1] > 2 and len(table)
        }
        if not found and not (
            file == "truth.csv" or file.lower().startswith(("metadata_", "readme"))
        ):
            needs = (
                f"a column '{group}'"
                if group
                else "a country column, with a year column or a column for each year. If the "
                "rows are grouped by something else, name it with --group"
            )
            raise InputError(f"{file} needs {needs}.")
        parts |= {
            place: _only_countries(table, place, report) if are_countries(group) else table
            for place, table in found.items()
        }
    if not parts:
        raise InputError("There is no table to read.")
    # Where an ongoing crisis ends is known only once the other files have been read.
    years = [t["year"].max() for place, t in parts.items() if place not in spells]
    until = int(max((year for year in years if pd.notna(year)), default=0))
    for file, sheets in spells.items():
        dates = crisis_dates(sheets, report, until)
        if dates is not None:
            parts[file] = dates[dates["country"].isin(parts[file]["country"])]
    about: About = {"title": paths[0].stem, "source": listed([p.name for p in paths], 3)}
    about.update(about_beside(paths[0]))
    rows = _joined(parts, report, unique=are_countries(group) or len(parts) > 1)
    about["findings"] = tuple(report.findings)
    return Panel(rows=rows, name=paths[0].stem, **about)


def panel_in_folder(folder: Path) -> Panel:
    rows, truth = (
        read_table(folder / f"{name}.csv", texts=("country",)) for name in ("panel", "truth")
    )
    return Panel(
        rows=rows,
        truth=pd.DataFrame() if truth is None else truth,
        name=folder.name,
        **read_about(folder),
    )


def _only_countries(table: pd.DataFrame, place: str, report: Report) -> pd.DataFrame:
    """Among countries, what is none is a regional or an income group."""
    labels = table["country"].unique()
    others = [label for label in labels if country_code(label) != label]
    if not others or 2 * len(others) >= len(labels):
        return table
    report.add(
        "not countries",
        f"{place} has {count(len(others), 'name')} matching no country: {listed(others, 5)}.",
        "Left out.",
        len(others),
    )
    return table[~table["country"].isin(others)]


def _joined(parts: dict[str, pd.DataFrame], report: Report, unique: bool) -> pd.DataFrame:
    """Where two files give one variable for the same rows, the narrower file keeps the name."""
    for place, table in parts.items():
        twice = table[table.duplicated(KEYS) & (table["year"].notna() | (len(parts) > 1))]
        if unique and len(twice):
            raise InputError(
                f"{place} has two rows for {twice['country'].iloc[0]} in "
                f"{twice['year'].iloc[0]:.0f}."
            )
    if len(parts) == 1:
        return (
            next(iter(parts.values()))
            .sort_values(KEYS, kind="stable", ignore_index=True)
            .astype({"year": float})
        )
    columns: dict[str, pd.Series] = {}
    for place, table in sorted(parts.items(), key=lambda part: (part[1].shape[1], part[0])):
        for name, values in table.astype({"year": float}).set_index(KEYS).items():
            values = values.dropna()
            if name in columns and values.index.isin(columns[name].index).any():
                other = next(
                    f"{name}_{i}" for i in range(2, len(parts) + 2) if f"{name}_{i}" not in columns
                )
                report.add("variables", f"{place} also gives {name}.", f"Kept as {other}.")
                name = other
            columns[name] = pd.concat([columns[name], values]) if name in columns else values
    return pd.DataFrame(columns).sort_index().reset_index()
