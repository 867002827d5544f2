"""Which files hold parents, and the parents that they give to a dataset's names."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING

from netcore.dataset import Dataset
from netcore.errors import InputError, KnockonError, listed
from netcore.groups.heads import Parents
from netcore.io.cells.files import File, files_in
from netcore.io.cells.grid import read_sheets
from netcore.io.cells.sheet import Sheet
from netcore.io.parents import gleif, lists
from netcore.io.reading import SAME, Reading, pairs_in
from netcore.io.report import Report
from netcore.progress import Progress, silent
from netcore.sectors import non_bank

if TYPE_CHECKING:
    import pyarrow

KIND = "parents"
_ENDINGS = (".csv", ".tsv", ".txt", ".zip", ".xlsx", ".xlsm", ".xls", ".ods")
_MOST_WORKBOOK_BYTES = 200_000
_MOST_WORKBOOKS = 30
"""Looking into a workbook means reading it, so among more than these only the name tells."""


def parent_files(paths: Sequence[Path]) -> list[File]:
    """Those among the files, or in the folders, that hold parents and nothing else."""
    found = [x for path in paths for x in (_under(path) if path.is_dir() else [path])]
    # A filing's own name says what it is, and there may be thousands.
    found = [path for path in found if "_corep" not in path.name.lower()]
    files = []
    for path in found:
        with suppress(KnockonError):  # the import itself will say what is wrong
            files += [file for file in files_in(path) if "reports/" not in file.member]
    workbooks = sum(not file.name.lower().endswith(".csv") for file in files)
    is_few = len(files) > 1 and workbooks <= _MOST_WORKBOOKS
    return [file for file in files if _holds_parents(file, is_few)]


def without(paths: Sequence[Path], parents: Sequence[File]) -> tuple[Path, ...]:
    """The paths that hold anything else."""
    holders = {file.path for file in parents}
    others = tuple(p for p in paths if p not in holders or set(files_in(p)) - set(parents))
    if not others:
        raise InputError(
            f"{listed(file.name for file in parents)} holds only parents. Give it together with "
            "the exposures or filings. To consolidate a stored dataset, export it, and import the "
            "two together."
        )
    return others


def _under(folder: Path) -> list[Path]:
    paths = (path for path in folder.rglob("*") if path.suffix.lower() in _ENDINGS)
    return sorted(p for p in paths if p.parent.name != "reports" and p.name[0] not in ".~")


def sheets_of_parents(sheets: Sequence[Sheet]) -> list[Sheet]:
    """Those that stand among a workbook's other tables."""
    found = [sheet for sheet in sheets if sheet.name and _has_headings(sheet.top)]
    return found if len(found) < len(sheets) else []


def _has_headings(rows: list[list[str]]) -> bool:
    """Above the headings there are only titles, so they are among the first of the widest rows."""
    widths = [sum(map(bool, cells)) for cells in rows[:20]]
    widest = [rows[i] for i, width in enumerate(widths) if width == max(widths) > 1]
    return any(gleif.is_header(cells) or lists.is_only_parents(cells) for cells in widest[:3])


def _holds_parents(file: File, may_read: bool) -> bool:
    with suppress(KnockonError):
        if file.kind == "text":
            return _has_headings(gleif.first_rows(file)[2])
        is_likely = any(word in file.name.lower() for word in ("parent", "group", "gleif"))
        is_cheap = may_read and file.size < _MOST_WORKBOOK_BYTES
        if file.kind == "workbook" and (is_likely or is_cheap):
            sheets = read_sheets(file, Reading(), Report())
            return bool(sheets) and all(_has_headings(sheet.top) for sheet in sheets)
    return False


def read_parents(
    files: Sequence[File | Sheet],
    dataset: Dataset,
    reading: Reading,
    report: Report,
    progress: Progress = silent,
) -> Parents:
    """Under the dataset's own ids. A loop anywhere in her own list is refused."""
    id_of = matcher_for([dataset], reading)
    pairs = []
    register: list[File | Sheet] = []
    for file in files:
        if isinstance(file, Sheet):
            sheets = [file]
        elif gleif.is_register(file):
            register.append(file)
            continue
        else:
            sheets = read_sheets(file, Reading(encoding=reading.encoding), report, False)
        from_gleif = [sheet for sheet in sheets if any(map(gleif.is_header, sheet.top))]
        found = [rows for sheet in sheets if (rows := lists.pairs_in(sheet)) is not None]
        if not (found or from_gleif):
            raise lists.not_understood(file.name, sheets)
        register += from_gleif
        pairs += [pair for rows in found for pair in rows]
    parents = Parents(lists.one_each(pairs, id_of))
    for child in parents.listed:
        parents.above(child)
    if not register:
        return parents
    return parents.over(_registered(register, dataset, report, progress).renamed(id_of))


def names_of(sources: Sequence[File | Sheet]) -> str:
    return listed(x.name if isinstance(x, File) else x.place for x in sources)


def matcher_for(datasets: Sequence[Dataset], reading: Reading) -> Callable[[str], str]:
    names: dict[str, str] = {}
    for dataset in datasets:
        named = dataset.nodes[dataset.nodes["name"] != ""]
        names = {node: node for node in dataset.labels} | names
        names |= dict(zip(named["id"], named["name"], strict=True))
    return lists.matcher(names, dict(pairs_in(reading, SAME)))


def _registered(
    sources: Sequence[File | Sheet], dataset: Dataset, report: Report, progress: Progress
) -> Parents:
    nodes = dataset.nodes
    others = set(nodes.loc[nodes["sector"].map(non_bank) != "", "id"])
    ids = {node.upper() for node in dataset.labels}
    banks = {node.upper() for node in dataset.labels if node not in others}
    batches = (batch for source in sources for batch in _batches(source, progress))
    parents, is_all_kept = gleif.parents_in(batches, ids, banks)
    if not is_all_kept:
        report.add(
            KIND,
            f"{names_of(sources)} gives the banks over {gleif.MOST_KEPT:,} links to subsidiaries.",
            "Only the parents of names in the data are kept. Give the file again with each update.",
        )
    return parents


def _batches(source: File | Sheet, progress: Progress) -> Iterator["pyarrow.RecordBatch"]:
    import pyarrow

    if isinstance(source, File):
        yield from gleif.batches_in(source, progress)
        return
    header = next(i for i, cells in enumerate(source.top) if gleif.is_header(cells))
    positions = gleif.checked_positions(source.top[header], source.place)
    cells = source.below(header).cells
    values = [pyarrow.array(cells.iloc[:, i].tolist(), pyarrow.string()) for i in positions]
    yield pyarrow.record_batch(values, names=gleif.HEADINGS)
