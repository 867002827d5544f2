"""From files to a dataset, with a record of how they were understood."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from pathlib import Path

import pandas as pd

from netcore.columns import TABLES
from netcore.dataset import About, Dataset
from netcore.errors import InputError, listed, unknown
from netcore.io.bis.read import is_bis, read_bis
from netcore.io.cells.dates import one_period, period_in
from netcore.io.cells.files import File, files_in
from netcore.io.cells.footnotes import without_marks
from netcore.io.cells.grid import chosen, read_sheets
from netcore.io.cells.sheet import Sheet, letter_of
from netcore.io.corep.beside import tables_among, with_tables
from netcore.io.corep.packages import is_corep
from netcore.io.corep.read import NoFilingError, read_filings, with_summary
from netcore.io.export import own_labels
from netcore.io.exposures import quality
from netcore.io.exposures.assembly import cleaned
from netcore.io.exposures.broken import with_sound_names
from netcore.io.exposures.checks import aliases, plausible
from netcore.io.exposures.group_column import tell_of_groups
from netcore.io.exposures.ids import Tables
from netcore.io.exposures.layout import EXPOSURE_KINDS, Layout
from netcore.io.exposures.likely_capital import with_likely_capital
from netcore.io.exposures.money.capital import with_capital
from netcore.io.exposures.money.shares import corner_owes
from netcore.io.exposures.money.units import in_one_unit
from netcore.io.exposures.reshape import across, beside, book, instruments
from netcore.io.exposures.reshape.edit import Turned
from netcore.io.exposures.reshape.find import by_names, layouts_in
from netcore.io.exposures.reshape.periods import named_period, on_one_calendar
from netcore.io.exposures.reshape.variables import headed_by_labels
from netcore.io.exposures.sums.carried import with_context
from netcore.io.exposures.sums.columns import settled
from netcore.io.exposures.sums.splits import check_listed_once
from netcore.io.exposures.sums.state import Settled
from netcore.io.exposures.supervisory.apart import Apart, table_apart, with_tables_apart
from netcore.io.exposures.supervisory.headings import columns_in
from netcore.io.exposures.tables import read_layout
from netcore.io.folder import about_beside
from netcore.io.parents.grouping import Groups, grouped
from netcore.io.parents.read import names_of, parent_files, read_parents, sheets_of_parents, without
from netcore.io.parts import as_plain_folder
from netcore.io.reading import COLUMN, RECONSTRUCT, SHAPE, Reading, ask
from netcore.io.report import TURNED, Mark, Report
from netcore.progress import Progress, silent
from netcore.reconstruct import reconstructed
from netcore.words import amount


@dataclass(frozen=True)
class Sources:
    """`files` may hold anything; `nodes`, `transfers` and `parents` are known to hold those.

    Files for an update are `partial`: they may hold the banks' figures and no exposures.
    """

    files: tuple[Path, ...]
    nodes: Path | None = None
    transfers: Path | None = None
    partial: bool = field(default=False, kw_only=True)
    parents: Path | None = field(default=None, kw_only=True)
    skipped: tuple[File, ...] = field(default=(), kw_only=True)  # read already, as parents


@dataclass(frozen=True)
class Understood:
    """One table: what it was taken for, and the heading that plays each role.

    `letters` gives the role of each of the file's columns, and `rows` the first and last row of
    figures. A column that is a borrower or a period of its own has the role "amount".
    """

    place: str
    kind: str
    headings: tuple[str, ...]
    roles: dict[str, str]
    letters: dict[str, str] = field(default_factory=dict)
    rows: tuple[int, int] = (0, 0)


@dataclass(frozen=True)
class Imported:
    """`origins` gives the sheet and cell of each claim and capital, and `renamed` the name that
    the files gave to an id which she chose. `filed` has a row for each return, if the files
    were COREP filings.
    """

    dataset: Dataset
    tables: list[Understood] = field(default_factory=list)
    marks: list[Mark] = field(default_factory=list)
    reading: Reading = field(default_factory=Reading)
    origins: Tables = field(default_factory=dict)
    renamed: dict[str, str] = field(default_factory=dict)
    filed: pd.DataFrame | None = field(default=None, kw_only=True)
    groups: Groups = field(default_factory=Groups, kw_only=True)

    @property
    def sentence(self) -> str:
        """The largest link of the latest period, by which to check the direction."""
        network = self.dataset.network()
        if not network.claims.nnz:
            return "There are no links in the latest period."
        link = network.links().nlargest(1, "amount").iloc[0]
        lender = network.labels[link["lender"]]
        borrower = network.labels[link["borrower"]]
        when = f" in {network.period}" if len(self.dataset.periods) > 1 else ""
        owed = amount(link["amount"], self.dataset.unit)
        return f"{lender} is owed {owed} by {borrower}{when}".removesuffix(".") + "."


def read_dataset(sources: Sources, reading: Reading, progress: Progress = silent) -> Imported:
    """An update's files are consolidated later, when the stored banks are known."""
    named = files_in(sources.parents) if sources.parents else []
    of_parents = tuple(dict.fromkeys([*named, *parent_files(sources.files)]))
    others = without(sources.files, of_parents)
    found = _read_files(replace(sources, files=others, skipped=of_parents), reading, progress)
    dataset = found.dataset
    groups = found.groups
    given: list[File | Sheet] = [*of_parents, *groups.sheets]
    if given:
        report = Report()
        parents = read_parents(given, dataset, reading, report, progress)
        groups = Groups(parents, sources=names_of(given))
        dataset = dataset.changed(findings=(*dataset.findings, *report.findings))
    if not sources.partial:
        dataset, groups = grouped(dataset, groups, reading)
    if found.filed is not None:
        dataset = with_summary(dataset, reading.keep)
    return replace(found, dataset=dataset, groups=groups)


def _read_files(sources: Sources, reading: Reading, progress: Progress) -> Imported:
    if any(map(is_corep, sources.files)):
        try:
            return _read_filings(sources, reading, progress)
        except NoFilingError as error:
            # A stray filing does not stop a folder of her own tables.
            if not (tables_among(error.others) and all(path.is_dir() for path in sources.files)):
                raise
            with suppress(InputError):
                return _read(sources, reading, progress)
            raise
    first, *others = sources.files
    with as_plain_folder(first) as path:
        return _read(replace(sources, files=(path, *others)), reading, progress)


def _read_filings(sources: Sources, reading: Reading, progress: Progress) -> Imported:
    def table_in(path: Path) -> Dataset:
        plain = Reading(ids="text", decimal=reading.decimal, encoding=reading.encoding)
        return _read(Sources((path,), partial=True), plain, silent).dataset

    if sources.transfers:
        raise InputError("COREP's claims are net of guarantees, so transfers would count twice.")
    report = Report()
    read = read_filings(sources.files, reading, sources.partial, report, progress)
    progress(0.9, "Checking the figures")
    parents = {file.name for file in sources.skipped} | {file.path.name for file in sources.skipped}
    others = [other for other in read.others if other.source not in parents]
    dataset = with_tables(read.dataset, others, sources.nodes, table_in, report)
    first = sources.files[0]
    name = first.resolve().name if first.is_dir() else "corep"
    dataset = dataset.changed(name=name, title="", findings=(*report.findings, *dataset.findings))
    return Imported(dataset, reading=reading, filed=read.filed)


def _read(sources: Sources, reading: Reading, progress: Progress) -> Imported:
    report = Report()
    about = about_beside(sources.files[0])
    if about and reading.ids == "auto":
        reading = replace(reading, ids="text")  # a dataset folder has settled its ids
    report.findings += about.pop("findings", ())
    parts, layouts, apart, from_bis, of_parents = _gather(sources, reading, report, about, progress)
    is_own = "quality" in about and len(sources.files) == 1 and not (sources.nodes or from_bis)
    progress(0.9, "Checking the figures")
    tables = cleaned(parts, replace(reading, ids="countries") if from_bis else reading, report)
    if not is_own:  # our own files have settled what capital is
        tables = with_capital(tables, layouts, reading, report)
    name = sources.files[0].resolve().name if sources.files[0].is_dir() else sources.files[0].stem
    about.setdefault("source", listed([p.name for p in sources.files], 3))
    dataset = Dataset(
        *(tables[table] for table in TABLES),
        name=name,
        **about,
    )
    report.findings += dataset.findings
    dataset = with_tables_apart(dataset, apart, reading, report)
    if reading.reconstruct != "none":
        dataset = quality.balanced(dataset, report)
        dataset = reconstructed(dataset, reading.reconstruct, reading.reconstruct_seed, progress)
        report.add(
            "estimated",
            "Links were not all known.",
            "Estimated from each node's totals by "
            f"{RECONSTRUCT.options[reading.reconstruct].lower()}.",
        )
    if not is_own:
        tell_of_groups(dataset.nodes, report)
    quality.check_dataset(dataset, report)
    if sources.nodes or not about_beside(sources.files[0]):
        plausible.check(tables, layouts, reading, report)
    return Imported(
        dataset.changed(findings=tuple(report.findings)),
        [_understood(layout, reading, report) for layout in layouts],
        report.marks,
        reading,
        _origins(tables, layouts),
        report.renamed,
        groups=Groups(sheets=tuple(of_parents)),
    )


def _origins(tables: Tables, layouts: Sequence[Layout]) -> Tables:
    cell = ["place", "row", "letter"]
    links = tables["exposures"].reindex(
        columns=["period", "lender", "borrower", "layer", "amount", *cell]
    )
    nodes = plausible.with_letters(tables["nodes"], layouts)
    return {"exposures": links, "nodes": nodes[["period", "id", "capital", *cell]]}


def _gather(
    sources: Sources, reading: Reading, report: Report, about: About, progress: Progress
) -> tuple[list[Tables], list[Layout], list[Apart], bool, list[Sheet]]:
    files = [f for path in sources.files for f in files_in(path) if f not in sources.skipped]
    streamed = [file for file in files if file.kind == "text" and is_bis(file)]
    sheets = chosen(
        [s for f in files if f not in streamed for s in read_sheets(f, reading, report)], reading
    )
    of_parents = sheets_of_parents(sheets)
    sheets = [s for s in sheets if not any(s is other for other in of_parents)]
    about.update(own_labels(sheets) | about)
    bis: list[File | Sheet] = [*streamed, *(sheet for sheet in sheets if is_bis(sheet))]
    parts = []
    if bis:
        tables, described = read_bis(bis, reading, report, progress)
        parts = [tables]
        sheets = [s for s in sheets if not any(s is other for other in bis)]
        about.update(described)
    by_role = _by_role(sheets, sources, reading, report)
    apart = _taken_apart(by_role, reading)
    if sources.partial and apart and not bis and not any(by_role.values()):
        raise InputError(
            "The files hold only minimum ratios or liquidity. Give them together with the "
            "period's capital or exposures."
        )
    layouts = _layouts(by_role.pop(""), reading, report, "", needed=not bis)
    for role, own in by_role.items():
        if not own:
            continue
        layouts = [x for x in layouts if x.kind != role]
        layouts += _layouts(own, reading, report, role, beside=layouts)
    _check_mapping([*layouts, *(x.layout for x in apart)], reading)
    layouts = beside.with_own_figures(layouts, reading)
    beside.check_columns_used([*layouts, *(x.layout for x in apart)], reading)
    layouts = [with_sound_names(layout, reading, report) for layout in layouts]
    if not own_labels(sheets):
        layouts = across.dated_by_cover(layouts, sheets, report)
        layouts = across.without_group_names(layouts, report)
        layouts = with_likely_capital(layouts, reading, report)
    layouts = [part for layout in layouts for part in settled(layout, reading, report)]
    layouts, names = book.by_known_names(layouts, reading)
    layouts = across.through_keys(layouts, report)
    for layout in layouts:
        check_listed_once(layout)
    if (
        not bis
        and not sources.partial
        and reading.reconstruct == "none"
        and not any(x.kind in EXPOSURE_KINDS for x in layouts)
    ):
        raise InputError(
            f"{listed({x.sheet.file for x in layouts})} holds no exposures, only figures for each "
            "node. Add a file of exposures or, if only totals are known, choose "
            f"{ask(RECONSTRUCT, 'max-entropy')}."
        )
    layouts, unit = in_one_unit(
        layouts, reading, report, [s for s in sheets if not own_labels([s])]
    )
    if unit and not about.get("unit"):
        about["unit"] = unit
    read = [_labelled(layout, layouts, reading, report, sources.partial) for layout in layouts]
    if not reading.layer_sheets:
        layouts, read = across.without_summaries(layouts, read, report)
        layouts, read = instruments.as_layers(layouts, read, report)
    parts = aliases.joined(parts + read + names, layouts, reading, report)
    return on_one_calendar(parts), layouts, apart, bool(bis), of_parents


def _by_role(
    sheets: list[Sheet], sources: Sources, reading: Reading, report: Report
) -> dict[str, list[Sheet]]:
    """These sheets and those of the nodes' and transfers' files, without footnote marks."""
    by_role = {"": sheets}
    for role, path in (("nodes", sources.nodes), ("transfers", sources.transfers)):
        if path:
            by_role[role] = [s for f in files_in(path) for s in read_sheets(f, reading, report)]
    if about_beside(sources.files[0]) or "quality" in own_labels(sheets):
        return by_role  # Knockon's own files have settled their ids
    bare = iter(without_marks([s for own in by_role.values() for s in own], reading, report))
    return {role: [next(bare) for _ in own] for role, own in by_role.items()}


def _taken_apart(by_role: dict[str, list[Sheet]], reading: Reading) -> list[Apart]:
    """Takes out of `by_role` the sheets that hold only minimum ratios or liquidity."""
    apart: list[Apart] = []
    for role, sheets in by_role.items():
        found = [table_apart(sheet, reading) for sheet in sheets]
        apart += filter(None, found)
        by_role[role] = [sheet for sheet, table in zip(sheets, found, strict=True) if not table]
    return apart


def _layouts(
    sheets: Sequence[Sheet],
    reading: Reading,
    report: Report,
    role: str,
    needed: bool = True,
    beside: Sequence[Layout] = (),
) -> list[Layout]:
    found = [
        x for s in sheets for x in layouts_in(headed_by_labels(s, reading), reading, report, role)
    ]
    found = book.worth_reading(found if role else across.as_returns(found))
    if role != "transfers":
        unread = [s for s in sheets if all(s.place != x.sheet.place for x in found)]
        found += by_names(unread, [*beside, *found], reading, report)
    files = {layout.sheet.file for layout in found}
    places = {layout.sheet.place for layout in found}
    for sheet in (sheet for sheet in sheets if sheet.place not in places):
        if needed and sheet.file not in files and not sheet.file.lower().startswith("readme"):
            raise _not_understood(sheet, role)
        book.report_skipped(sheet, found, report)
    if needed and not files:
        raise InputError("There is no table to read.")
    return found


def _not_understood(sheet: Sheet, role: str) -> InputError:
    row = max(sheet.top[:20], key=lambda cells: sum(map(bool, cells)))
    needs = {
        "nodes": f"an id column and a capital column. Choose the {ask(COLUMN, 'capital=HEADING')}",
        "transfers": "columns for buyer, seller and amount",
    }.get(
        role,
        "columns for lender, borrower and amount, or a matrix with the same names along the top "
        f"and down the side. Choose the {ask(COLUMN, 'lender=HEADING')} or the "
        f"{ask(SHAPE, 'matrix')}",
    )
    return InputError(
        f"{sheet.place} has the headings {listed(filter(None, row), 8)}, but needs {needs}."
    )


def _check_mapping(layouts: Sequence[Layout], reading: Reading) -> None:
    headings = [heading for layout in layouts for heading in layout.sheet.headings if heading]
    for heading in reading.mapping.values():
        if heading.casefold() not in ("none", *map(str.casefold, headings)):
            raise unknown("column", heading, dict.fromkeys(headings))


def _labelled(
    layout: Layout, layouts: Sequence[Layout], reading: Reading, report: Report, is_update: bool
) -> Tables:
    """The sheet's rows, with the period or the layer that its name gives them."""
    tables = read_layout(layout, reading, report)
    sheet = layout.sheet
    exposures = layout.kind in EXPOSURE_KINDS
    alike = [
        x for x in layouts if (x.kind in EXPOSURE_KINDS if exposures else x.kind == layout.kind)
    ]
    alone = is_update and not any(x.kind in EXPOSURE_KINDS for x in layouts)
    if (period := _named_period(layout, reading)) and (exposures or len(alike) > 1 or alone):
        tables = {name: table.assign(period=period) for name, table in tables.items()}
    if exposures and reading.layer_sheets and "layer" not in layout.columns:
        layer = sheet.label.replace(period_in(sheet.label), "").strip(" _-")
        tables["exposures"] = tables["exposures"].assign(layer=layer or sheet.label)
    tables = with_context(tables, layout, reading, report)
    if exposures and reading.swap:
        tables["exposures"] = tables["exposures"].rename(
            columns={"lender": "borrower", "borrower": "lender"}
        )
    return tables


def _named_period(layout: Layout, reading: Reading) -> str:
    sheet = layout.sheet
    written = named_period(sheet)
    if not written or "period" in layout.columns or (layout.across and layout.kind != "matrix"):
        return ""
    return one_period(written, reading, f"{sheet.place}:")


def _is_turned(layout: Layout, reading: Reading, report: Report) -> bool:
    """Whether the column that the layout calls the lender's turned out to hold the borrowers."""
    turns = [
        reading.swap,
        isinstance(layout, Settled) and layout.transposed,
        layout.kind == "matrix" and corner_owes(layout),
        *(mark.meaning == TURNED for mark in report.marks),
    ]
    return sum(turns) % 2 == 1


def _understood(layout: Layout, reading: Reading, report: Report) -> Understood:
    read = {
        role: i for role, i in columns_in(layout, reading).items() if role in layout.supervisory
    }
    is_turned = _is_turned(layout, reading, report)
    layout = replace(layout, columns=layout.columns | read)
    names = layout.sheet.headings
    roles = {role: names[i] or f"column {i + 1}" for role, i in layout.columns.items()}
    sheet = layout.sheet
    letters = {sheet.letter(i): "amount" for i in layout.across}
    letters |= {sheet.letter(i): role for role, i in layout.columns.items()}
    if is_turned:
        opposite = {"lender": "borrower", "borrower": "lender"}
        letters = {letter: opposite.get(role, role) for letter, role in letters.items()}
    letters.pop("", None)  # a column that was made from a title is not in the file
    rows = (
        (int(sheet.cells.index.min()), int(sheet.cells.index.max())) if len(sheet.cells) else (0, 0)
    )
    if isinstance(sheet, Turned):
        letters = {letter_of(i - 1): "amount" for i in sheet.cells.index}
        used = [i for role, i in layout.columns.items() if role != "id"] + layout.across
        numbers = [int(sheet.letters[i]) for i in used if sheet.letters[i]]
        rows = (min(numbers, default=0), max(numbers, default=0))
    headings = tuple(filter(None, names))[:300]
    return Understood(sheet.place, layout.kind, headings, roles, letters, rows)
