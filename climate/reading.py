"""Read one or more files into an hourly record."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from climate.builtin import builtin_site, read_builtin
from climate.errors import InputError
from climate.errors import naming as naming
from climate.files.hourly import hour_span, to_hourly
from climate.files.options import ReadOptions, ask
from climate.files.text import read_bytes
from climate.record import VARIABLES, WAVE, WIND, Ints, Record

if TYPE_CHECKING:
    from climate.files.variables import Reading


@dataclass(frozen=True, eq=False)
class FileRows:
    """What one file held, before it is made hourly."""

    name: str
    seconds: Ints  # UTC, since 1970
    readings: dict[str, Reading]
    notes: list[str]


def read_rows(path: Path, options: ReadOptions, near_height_m: float) -> FileRows:
    # These need pandas, which the built-in records do not.
    from climate.files.formats import read_table
    from climate.files.times import read_times
    from climate.files.variables import read_variables

    with naming(path):
        table, seconds, _ = read_times(read_table(read_bytes(path), options.encoding), options)
        readings = read_variables(table, options, near_height_m)
        if not readings:
            names = ", ".join(f"'{column.name}'" for column in table.columns[:40])
            remedy = ask("columns", f"{{{WIND}: NAME, {WAVE}: NAME}}")
            raise InputError(f"no wind or wave column was recognised among {names}. {remedy}")
        empty = {name: r.column for name, r in readings.items() if np.isnan(r.values).all()}
        if len(empty) == len(readings):
            raise InputError(f"column(s) {', '.join(empty.values())} hold no values. Is the point on land?")
    notes = [*table.notes, *(f"column '{column}' holds no values." for column in empty.values())]
    return FileRows(path.name, seconds, {n: r for n, r in readings.items() if n not in empty}, notes)


def _wind_height_m(files: list[FileRows], stated_m: float | None) -> float | None:
    heights = {file.readings[WIND].height_m or stated_m for file in files if WIND in file.readings}
    if len(heights) > 1:
        found = " and ".join(f"{height:g} m" if height else "an unknown height" for height in heights)
        raise InputError(f"the files have wind at {found}. {ask('wind_height_m', '10')}")
    height_m = heights.pop() if heights else None
    if stated_m and height_m and height_m != stated_m:
        raise InputError(f"wind_height_m is {stated_m:g}, but the nearest wind column is for {height_m:g} m.")
    return height_m


def join(files: list[FileRows], options: ReadOptions) -> Record:
    """One record from files that follow each other in time, or hold different variables."""
    first_hour, hours = hour_span(np.concatenate([file.seconds for file in files]))
    notes = [f"{file.name}: {note}" for file in files for note in file.notes]
    values = {}
    for variable in VARIABLES:
        if holders := [file for file in files if variable in file.readings]:
            seconds = np.concatenate([file.seconds for file in holders])
            rows = np.concatenate([file.readings[variable].values for file in holders])
            values[variable], said = to_hourly(variable, seconds, rows, first_hour, hours)
            notes += said
    height_m = _wind_height_m(files, options.wind_height_m)
    return Record(np.datetime64(first_hour, "h"), values, height_m, tuple(notes))


def read_record(sources: Sequence[str | Path], options: ReadOptions, near_height_m: float = 10.0) -> Record:
    """Read files, or one `builtin:NAME`. Of several winds, take the one nearest to a height."""
    sites = [site for source in sources if (site := builtin_site(str(source)))]
    if not sources or (sites and len(sources) > 1):
        raise InputError("give one built-in record, or one or more files.")
    if sites:
        record = read_builtin(sites[0])
        return replace(record, wind_height_m=options.wind_height_m or record.wind_height_m)
    files, faults = [], []
    for source in sources:
        try:
            files.append(read_rows(Path(source), options, near_height_m))
        except InputError as error:
            faults += error.faults
    if faults:
        raise InputError(*faults)
    with naming(", ".join(map(str, sources))):
        return join(files, options)
