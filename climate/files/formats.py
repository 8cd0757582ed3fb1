"""Open a table by what the file holds, whatever its name ends in."""

import io
from contextlib import suppress

import numpy as np
import pandas as pd

from climate.errors import InputError, NoSeries
from climate.files.archives import is_workbook
from climate.files.delimited import read_delimited
from climate.files.json_tables import is_json, read_json
from climate.files.table import Column, Table
from climate.files.text import decode
from climate.files.workbook import read_sheets, sheet_table

MAX_PARQUET_CELLS = 200_000_000
_UNREAD = {
    b"\xd0\xcf\x11\xe0": "an .xls or password-protected workbook cannot be read. Save it as .xlsx or CSV.",
    b"GRIB": "GRIB cannot be read. Download the data as NetCDF or CSV.",
}


def _read_parquet(content: bytes) -> Table:
    import pyarrow
    import pyarrow.parquet

    try:
        stored = pyarrow.parquet.ParquetFile(io.BytesIO(content))
        if stored.metadata.num_rows * stored.metadata.num_columns > MAX_PARQUET_CELLS:
            raise InputError(f"the table is over the limit of {MAX_PARQUET_CELLS:,} cells.")
        frame = stored.read().to_pandas()
    except (pyarrow.ArrowException, OSError) as error:
        raise InputError(f"the Parquet file is damaged ({error}).") from None
    if not isinstance(frame.index, pd.RangeIndex):
        frame = frame.reset_index(allow_duplicates=True)
    columns = [Column(str(name), cells) for name, cells in frame.items()]
    return Table(columns, 1 + np.arange(len(frame)), row_word="row")


def _only_table(workbook: bytes, key: str) -> Table:
    tables = {}
    for title, rows in read_sheets(workbook, None).items():
        with suppress(NoSeries):
            tables[title] = sheet_table(rows, key)
    if len(tables) != 1:
        raise InputError(f"expected one sheet with a table, and found {', '.join(map(repr, tables)) or 'none'}.")
    return tables.popitem()[1]


def read_table(content: bytes, encoding: str | None = None, as_text: bool = False, key: str = "") -> Table:
    if content.startswith(b"PAR1"):
        return _read_parquet(content)
    if is_workbook(content):
        return _only_table(content, key)
    for mark, remedy in _UNREAD.items():
        if content.startswith(mark):
            raise InputError(remedy)
    text, notes = decode(content, encoding)
    if not text or text.isspace():
        raise InputError("the file is empty.")
    table = read_json(text) if is_json(text) else read_delimited(text, as_text, key)
    table.notes.extend(notes)
    return table
