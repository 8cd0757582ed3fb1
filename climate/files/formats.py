"""Open a table by what the file holds, whatever its name ends in."""

import io

import numpy as np
import pandas as pd

from climate.errors import InputError
from climate.files.delimited import read_delimited
from climate.files.table import Column, Table
from climate.files.text import decode

MAX_PARQUET_CELLS = 200_000_000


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


def read_table(content: bytes, encoding: str | None = None, as_text: bool = False) -> Table:
    if content.startswith(b"PAR1"):
        return _read_parquet(content)
    text, notes = decode(content, encoding)
    if not text or text.isspace():
        raise InputError("the file is empty.")
    table = read_delimited(text, as_text)
    table.notes.extend(notes)
    return table
