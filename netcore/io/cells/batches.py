"""A text file that is too large to hold, as batches of the few columns that matter."""

import re
from collections.abc import Callable, Iterator, Sequence
from typing import TYPE_CHECKING

from netcore.errors import InputError
from netcore.io.cells.files import File

if TYPE_CHECKING:
    import pyarrow


def text_batches(
    file: File,
    *,
    encoding: str,
    separator: str,
    skipped: int,
    width: int,
    kept: Sequence[int],
    block_bytes: int,
    is_harmless: Callable[[str, int], bool],
) -> Iterator[tuple["pyarrow.RecordBatch", float]]:
    """Each batch, as text, with the share of the file that has been read.

    A row without `width` cells is an error, unless `is_harmless(its text, its number of cells)`.
    """
    import pyarrow
    from pyarrow import csv

    def on_odd_row(row: csv.InvalidRow) -> str:
        return "skip" if is_harmless(row.text, row.actual_columns) else "error"

    names = [str(i) for i in range(width)]
    options = (
        csv.ReadOptions(
            use_threads=False,
            block_size=block_bytes,
            skip_rows=skipped,
            column_names=names,
            encoding=encoding,
        ),
        csv.ParseOptions(
            delimiter=separator, newlines_in_values=True, invalid_row_handler=on_odd_row
        ),
        csv.ConvertOptions(
            column_types=dict.fromkeys(names, pyarrow.string()),
            include_columns=[names[i] for i in kept],
        ),
    )
    with file.open() as stream:
        try:
            for batch in csv.open_csv(stream, *options):
                yield batch, min(stream.tell() / file.size, 1)
        except pyarrow.ArrowInvalid as error:
            if "Empty CSV" in str(error):
                return
            row = re.search(r"Row #(\d+)", str(error))
            where = f", row {int(row[1]):,}," if row else ""
            raise InputError(
                f"{file.name}{where} does not have the {width} cells of its heading: it is "
                "damaged or was cut short."
            ) from error
