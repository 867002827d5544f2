"""GLEIF's relationship file, of which only the lines above and below the data's names are kept."""

import re
import tempfile
from collections.abc import Collection, Iterator
from typing import IO, TYPE_CHECKING

from netcore.errors import InputError
from netcore.groups.heads import MOST_LEVELS, Parents
from netcore.io.cells import text
from netcore.io.cells.batches import text_batches
from netcore.io.cells.files import File
from netcore.io.report import Report
from netcore.progress import Progress, silent

if TYPE_CHECKING:
    import pyarrow

HEADINGS = (
    "Relationship.StartNode.NodeID",
    "Relationship.EndNode.NodeID",
    "Relationship.RelationshipType",
    "Relationship.RelationshipStatus",
)
MOST_KEPT = 20_000
"""Subsidiaries that are not in the data yet, but may be a counterparty next quarter."""
_ULTIMATE = "IS_ULTIMATELY_CONSOLIDATED_BY"
_KINDS = (_ULTIMATE, "IS_DIRECTLY_CONSOLIDATED_BY", "IS_INTERNATIONAL_BRANCH_OF")
_BLOCK_BYTES = 2**20
Row = tuple[str, str, str]


def positions_in(cells: list[str]) -> list[int | None]:
    """Of each of the `HEADINGS`. R and databases write them with other marks than stops."""
    bare = [re.sub("[^a-z]", "", cell.lower()) for cell in cells]
    wanted = [heading.lower().replace(".", "") for heading in HEADINGS]
    return [bare.index(heading) if heading in bare else None for heading in wanted]


def is_header(cells: list[str]) -> bool:
    return None not in positions_in(cells)[:2]


def checked_positions(cells: list[str], place: str) -> list[int]:
    positions = positions_in(cells)
    for heading, position in zip(HEADINGS, positions, strict=True):
        if position is None:
            raise InputError(f"{place} looks like GLEIF's file, but has no column {heading}.")
    return [position for position in positions if position is not None]


def first_rows(file: File) -> tuple[str, str, list[list[str]]]:
    head = file.head(2**15)
    encoding = text.encoding_of(head, file.name, "", Report())
    start = head.decode(encoding, "ignore")
    separator = text.separator_of(start)
    return encoding, separator, text.first_rows(start, separator, 20)


def is_register(file: File) -> bool:
    return file.kind == "text" and any(map(is_header, first_rows(file)[2]))


def batches_in(file: File, progress: Progress = silent) -> Iterator["pyarrow.RecordBatch"]:
    """The four columns that matter, a megabyte of the file at a time."""
    encoding, separator, rows = first_rows(file)
    header = next(i for i, cells in enumerate(rows) if is_header(cells))
    # Only codes are kept, so any one-byte code page can pass for UTF-8.
    is_wide = "16" in encoding or "32" in encoding
    batches = text_batches(
        file,
        encoding=encoding if is_wide else "utf8",
        separator=separator,
        skipped=header + 1,
        width=len(rows[header]),
        kept=checked_positions(rows[header], file.name),
        block_bytes=_BLOCK_BYTES,
        is_harmless=lambda row, cells: not row.strip(" \t,;\x1a"),
    )
    for batch, done in batches:
        progress(0.9 + 0.08 * done, f"Reading {file.name}")
        yield batch


def parents_in(
    batches: Iterator["pyarrow.RecordBatch"], ids: Collection[str], banks: Collection[str]
) -> tuple[Parents, bool]:
    """Those above the `ids` and below the `banks`, and whether all those below could be kept.

    A line of parents may run through rows in any order. So the active rows wait on disk, and are
    searched once for each level.
    """
    with tempfile.TemporaryFile() as spool:
        _spool(batches, spool)
        above = _followed(spool, ids, "child", None)
        below = _followed(spool, banks, "parent", MOST_KEPT)
    # A name with no row has no parent now, whatever an earlier file said.
    asked = {*ids, *(parent for _, parent, _ in above or ())}
    direct = dict.fromkeys(asked, "")
    ultimate = dict.fromkeys(asked, "")
    # Sorted, so that the order of rows decides nothing, and a branch follows its head office.
    for child, parent, kind in sorted({*(above or ()), *(below or ())}, key=lambda row: row[::-1]):
        (ultimate if kind == _ULTIMATE else direct)[child] = parent
    return Parents(direct=direct, ultimate=ultimate), below is not None


def _spool(batches: Iterator["pyarrow.RecordBatch"], spool: IO[bytes]) -> None:
    import pyarrow
    from pyarrow import compute

    schema = pyarrow.schema(dict.fromkeys(("child", "parent", "kind"), pyarrow.string()))
    with pyarrow.ipc.new_stream(spool, schema) as writer:
        for batch in batches:
            child, parent, kind, status = (
                compute.ascii_upper(compute.utf8_trim_whitespace(column.cast(pyarrow.string())))
                for column in batch.columns
            )
            is_active = compute.equal(status, "ACTIVE")
            is_wanted = compute.and_(is_active, compute.is_in(kind, pyarrow.array(_KINDS)))
            rows = pyarrow.record_batch([child, parent, kind], schema=schema)
            writer.write_batch(rows.filter(is_wanted))


def _followed(
    spool: IO[bytes], start: Collection[str], side: str, most: int | None
) -> set[Row] | None:
    """The rows reached from these names, level by level. None if there are over `most`."""
    import pyarrow
    from pyarrow import compute

    rows: set[Row] = set()
    seen = set(start)
    level = set(start)
    for _ in range(MOST_LEVELS + 2):
        if not level:
            break
        wanted = pyarrow.array(sorted(level), pyarrow.string())
        spool.seek(0)
        for batch in pyarrow.ipc.open_stream(spool):
            found = batch.filter(compute.is_in(batch[side], wanted))
            rows.update(zip(*found.to_pydict().values(), strict=True))
            if most is not None and len(rows) > most:
                return None
        level = {name for row in rows for name in row[:2]} - seen
        seen |= level
    return rows
