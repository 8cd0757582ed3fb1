"""The tables on the sheets of an Excel workbook."""

import io
import warnings
from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from climate.errors import InputError, NoSeries, suggest
from climate.files.archives import ZIP_ERRORS, open_zip
from climate.files.layout import MAX_COLUMNS, SAMPLE_ROWS, find_layout, glossary
from climate.files.table import Column, Table, cell_text

MAX_UNPACKED_BYTES = 200_000_000
MAX_CELLS = 20_000_000

Rows = list[Sequence[Any]]


def _filled_rows(sheet: Any) -> Rows:
    sheet.reset_dimensions()  # the stated size is often wrong
    rows: Rows = []
    cells = 0
    for row in sheet.iter_rows(values_only=True):
        cells += max(len(row), 1)
        if cells > MAX_CELLS:
            raise InputError(f"sheet '{sheet.title}' is over the limit of {MAX_CELLS:,} cells.")
        rows.append(row[:MAX_COLUMNS])
    return rows


def read_sheets(content: bytes, name: str | None) -> dict[str, Rows]:
    """The cells of every sheet, or of the one that is named. A formula gives its stored result."""
    import openpyxl

    if "xl/workbook.xml" not in open_zip(content, MAX_UNPACKED_BYTES).namelist():
        raise InputError("this kind of document cannot be read. Save it as .xlsx or CSV.")
    try:
        with warnings.catch_warnings(action="ignore"):  # about styles and extensions
            sheets = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True).worksheets
            chosen = [sheet for sheet in sheets if not name or sheet.title.strip().casefold() == name.casefold()]
            if name and not chosen:
                raise InputError(f"there is no sheet '{name}'. {suggest(name, (sheet.title for sheet in sheets))}")
            return {sheet.title: _filled_rows(sheet) for sheet in chosen}
    except InputError:
        raise
    except (*ZIP_ERRORS, LookupError, SyntaxError, TypeError) as error:
        raise InputError(f"the workbook is damaged ({error}).") from None


def _texts(rows: Rows) -> list[list[str]]:
    width = max(map(len, rows), default=0)
    return [[cell_text(cell) for cell in row] + [""] * (width - len(row)) for row in rows]


def sheet_table(rows: Rows, key: str = "") -> Table:
    if not any(cell is not None for row in rows[:SAMPLE_ROWS] for cell in row):
        raise NoSeries("the sheet is empty.")
    head = _texts(rows[:SAMPLE_ROWS])
    layout = find_layout(head, key)
    width = len(layout.names)
    frame = pd.DataFrame([row[:width] for row in rows[layout.first_data_row :]], dtype=object)
    frame = frame.reindex(columns=range(width)).infer_objects()
    remarks = [": ".join(filter(None, row)) for row in (*layout.preamble, *_texts(rows[-SAMPLE_ROWS:]))]
    described = glossary(remarks)
    columns = [
        Column(name, frame[index], unit, layout.statistics.get(index) or described(name))
        for index, (name, unit) in enumerate(zip(layout.names, layout.units, strict=True))
    ]
    table = Table(columns, layout.first_data_row + 1 + np.arange(len(frame)), layout.preamble, row_word="row")
    return table.rows(frame.notna().any(axis=1).to_numpy())
