"""The timed rows of wind and waves in a file, whatever its format."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

from climate.errors import Faults, InputError, NoSeries, naming
from climate.files.archives import is_workbook, is_zip, unzipped
from climate.files.formats import read_table
from climate.files.headings import recognise
from climate.files.hourly import check_step, hour_span
from climate.files.netcdf import is_netcdf, read_netcdf
from climate.files.options import ReadOptions, ask
from climate.files.places import row_positions, station_columns, station_rows
from climate.files.table import Table
from climate.files.text import read_bytes
from climate.files.times import read_times
from climate.files.variables import Reading, read_variables
from climate.files.workbook import read_sheets, sheet_table
from climate.record import WAVE, WIND, Floats, Ints, Position

_QUALITY = re.compile(r"(?i)(.*[ _])?(qc|quality)[ _]?(flags?)?([ _].*)?")


@dataclass(frozen=True, eq=False)
class FileRows:
    """What one table held, before it is made hourly."""

    name: str
    seconds: Ints  # UTC, since 1970
    positions: Floats | None  # the latitude and longitude of each row
    readings: dict[str, Reading]  # some may hold no values
    column_names: list[str]
    notes: list[str]
    moved_to_sea: Position | None


def _one_station(table: Table, seconds: Ints, options: ReadOptions) -> tuple[Table, Ints]:
    columns = station_columns(table)
    if not columns or (options.position and not options.station and row_positions(table) is not None):
        return table, seconds
    keep = station_rows(columns, options.station)
    notes = [] if keep.all() else [f"{(~keep).sum():,} row(s) of other stations were left out."]
    return table.rows(keep, *notes), seconds[keep]


def _timed_rows(name: str, table: Table, options: ReadOptions, near_height_m: float) -> FileRows:
    names = [column.name for column in table.columns if column.name]
    named = {column.casefold() for variable, column in options.columns.items() if variable != "time"}
    if not any(recognise(column) or column.name.casefold() in named for column in table.columns):
        remedy = ask("columns", f"{{{WIND}: NAME, {WAVE}: NAME}}")
        raise NoSeries(f"no wind or wave column was recognised among {', '.join(map(repr, names[:40]))}. {remedy}")
    table, seconds, _ = read_times(table, options)
    table, seconds = _one_station(table, seconds, options)
    hour_span(seconds)
    check_step(seconds)
    readings = read_variables(table, options, near_height_m)
    if flags := list(filter(_QUALITY.fullmatch, names)):
        table.notes.append(f"the quality flags in '{flags[0]}' are not applied. Blank any values that they reject.")
    return FileRows(name, seconds, row_positions(table), readings, names, table.notes, table.moved_to_sea)


def _tables(content: bytes, options: ReadOptions, interpolate: bool) -> Iterator[tuple[str, Callable[[], Table]]]:
    """Each table in a file, with what its name adds to the file's."""
    if is_workbook(content):
        for title, rows in read_sheets(content, options.sheet).items():
            yield f", sheet '{title}'", partial(sheet_table, rows)
    elif is_zip(content):
        for member, inner in unzipped(content).items():
            with naming(member):
                if is_zip(inner) and not is_workbook(inner):
                    raise InputError("this is an archive within an archive. Unpack it first.")
                parts = list(_tables(inner, options, interpolate))
            yield from ((f", {member}{part}", opener) for part, opener in parts)
    elif is_netcdf(content):
        yield "", partial(read_netcdf, content, options, interpolate)
    else:
        yield "", partial(read_table, content, options.encoding)


def _read_file(path: Path, options: ReadOptions, near_height_m: float, interpolate: bool) -> list[FileRows]:
    """Of a workbook or an archive, every part that holds a series; the others are named in a note."""
    with naming(path):
        tables = list(_tables(read_bytes(path), options, interpolate))
    found, faults, passed_over = [], Faults(), {}
    for part, opener in tables:
        with faults.of(f"{path}{part}"):
            try:
                found.append(_timed_rows(path.name + part, opener(), options, near_height_m))
            except NoSeries as reason:
                passed_over[part] = str(reason)
    faults.refuse()
    if not found:
        raise InputError(*(f"{path}{part}: {reason}" for part, reason in passed_over.items()))
    notes = [f"{part[2:]} was left out: {why.partition(' Give ')[0]}" for part, why in passed_over.items()]
    return [replace(found[0], notes=[*found[0].notes, *notes]), *found[1:]]


def read_rows(names: Sequence[str], options: ReadOptions, near_height_m: float, interpolate: bool) -> list[FileRows]:
    """The tables of all the files. Where one grid shows the place to be land, the others follow it to sea."""

    def read(options: ReadOptions) -> list[FileRows]:
        files, faults = [], Faults()
        for name in names:
            with faults.of():
                files += _read_file(Path(name), options, near_height_m, interpolate)
        faults.refuse()
        return files

    files = read(options)
    moves = [file.moved_to_sea for file in files]
    if None in moves and (sea := next(filter(None, moves), None)):
        return read(replace(options, latitude=sea[0], longitude=sea[1]))
    return files
