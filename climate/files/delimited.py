"""Tables in text, whatever separates their cells."""

import csv
import io
import re

import numpy as np
import pandas as pd

from climate.errors import InputError
from climate.files.layout import MAX_COLUMNS, SAMPLE_ROWS, Layout, find_layout, glossary, is_data, is_value
from climate.files.table import Column, Table, cell_text

_FOOTER_CHARACTERS = 20_000
_WHITESPACE = " "
_SEPARATORS = ("\t", ";", "|", ",", _WHITESPACE)  # a comma may be a decimal mark, so it comes late


def _split(line: str, separator: str) -> list[str]:
    if separator == _WHITESPACE:
        line = " ".join(line.split())
    try:
        cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True), [])
    except csv.Error:
        raise InputError("a line is too long for a table.") from None
    return [cell_text(cell) for cell in cells]


def _with_cells_joined(lines: list[str], separator: str) -> list[str]:
    """A spreadsheet quotes a heading that has a line break. Its row moves to its last line, to keep line numbers."""
    joined, unclosed = list(lines), re.compile(rf'(^|{re.escape(separator)})"[^"]*$')
    for index in range(len(lines) - 1):
        if joined[index].count('"') % 2 and unclosed.search(joined[index]) and '"' in "".join(lines[index + 1 :][:3]):
            joined[index : index + 2] = "", f"{joined[index]} {joined[index + 1]}"
    return joined


def _find_separator(lines: list[str]) -> str:
    numeric = [line for line in lines if re.search(r"\d", line) and not line.startswith("#")][-40:]
    counts = {
        separator: sum(len(cells := _split(line, separator)) > 1 and is_data(cells) for line in numeric)
        for separator in _SEPARATORS
    }
    return next(separator for separator, count in counts.items() if 2 * count >= max(counts.values()))


def _with_date_and_time_apart(layout: Layout, first_row: list[str]) -> Layout:
    """Where spaces separate cells, a timestamp under one name takes two of them."""
    clock = next((i for i, cell in enumerate(first_row) if re.match(r"\d\d?:\d\d", cell)), 0)
    if not clock or layout.names[-1] or not layout.names[-2]:
        return layout
    names, units = layout.names[:-1], layout.units[:-1]
    names[clock - 1 : clock] = ["date", "time"]
    units.insert(clock, "")
    return Layout(names, units, layout.preamble, layout.first_data_row)


def read_delimited(text: str, as_text: bool = False, key: str = "") -> Table:
    """With `as_text`, no column is taken for numbers before `Table.numbers` has seen its marks."""
    lines = text.split("\n", SAMPLE_ROWS)[:SAMPLE_ROWS]
    separator = _find_separator(lines)
    rows = [_split(line, separator) for line in _with_cells_joined(lines, separator)]
    if max(map(len, rows)) > MAX_COLUMNS:
        raise InputError(f"the table is over the limit of {MAX_COLUMNS:,} columns.")
    layout = find_layout(rows, key)
    if separator == _WHITESPACE:
        layout = _with_date_and_time_apart(layout, next(filter(is_data, rows[layout.first_data_row :]), []))

    # One spare column catches rows that are longer than the header.
    width = len(layout.names)
    body = text[sum(len(line) + 1 for line in lines[: layout.first_data_row]) :]
    try:
        frame = pd.read_csv(
            io.BytesIO((separator.join(map(str, range(width + 1))) + "\n" + body).encode()),
            sep=r"\s+" if separator == _WHITESPACE else separator,
            usecols=range(width + 1),
            index_col=False,
            skip_blank_lines=False,
            skipinitialspace=True,
            na_values=["MM"],
            dtype=str if as_text else None,
            low_memory=False,
        )
    except pd.errors.ParserError as error:
        raise InputError(f"the table cannot be read; look for an unclosed quote ({error}).") from None
    remarks = [*lines[: layout.first_data_row], *body[-_FOOTER_CHARACTERS:].split("\n")]
    described = glossary(line for line in remarks if _split(line, separator)[1:] != layout.names[1:])
    columns = [
        Column(name, frame.iloc[:, index], unit, layout.statistics.get(index) or described(name))
        for index, (name, unit) in enumerate(zip(layout.names, layout.units, strict=True))
    ]
    table = Table(columns, layout.first_data_row + 1 + np.arange(len(frame)), layout.preamble)
    _refuse_long_rows(table, frame, separator)
    keep = frame.notna().any(axis=1).to_numpy(copy=True)
    if separator == _WHITESPACE and (broken := _broken_rows(table, frame, body)):
        keep[broken] = False
        table.notes.append(f"{len(broken):,} incomplete row(s) were left out, from {table.place(broken[0])}.")
    return table.rows(keep)


def _broken_rows(table: Table, frame: pd.DataFrame, body: str) -> list[int]:
    """Remarks, and a last row that was cut off.

    Between spaces an empty cell leaves no trace, so any other short row must line up with a full one.
    """
    width = len(table.columns)
    suspect = np.flatnonzero(frame.iloc[:, width - 1].isna() & frame.iloc[:, 0].notna())
    if not len(suspect):
        return []
    broken = []
    lines = body.split("\n")
    full = next((line for line in lines if len(line.split()) == width and is_data(line.split())), "")
    cell_ends = [cell.end() for cell in re.finditer(r"\S+", full)]
    for row in suspect:
        cells = lines[row].split()
        if len(cells) < width and cell_ends[len(cells) - 1 : len(cells)] != [len(lines[row].rstrip())]:
            if cells[0][0].isdigit() and is_data(cells) and row < len(frame) - 1:
                raise InputError(
                    f"{table.place(row)} has {len(cells)} values for {width} names, and spaces do not show "
                    "which are missing. Write NaN for a missing value."
                )
            broken.append(int(row))
    return broken


def _refuse_long_rows(table: Table, frame: pd.DataFrame, separator: str) -> None:
    """A row of values with cells to spare has them under the wrong names."""
    named = max(index for index, column in enumerate(table.columns) if column.name) + 1
    suspect = frame.iloc[:, named:].notna().any(axis=1).to_numpy()
    for row in np.flatnonzero(suspect)[:SAMPLE_ROWS]:
        cells = [cell_text(cell) for cell in frame.iloc[row]]
        if is_data(cells) and any(map(is_value, cells[named:])):
            hint = " If commas are decimal marks, separate cells with semicolons." if separator == "," else ""
            raise InputError(f"{table.place(row)} has more values than the header's {named} names.{hint}")
