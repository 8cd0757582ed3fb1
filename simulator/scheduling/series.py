"""Hourly prices and saleable fractions, cut to the hours that a case needs."""

import re
from pathlib import Path

import numpy as np

from climate.errors import InputError
from climate.files.hourly import hour_span, to_hourly
from climate.files.options import ReadOptions
from climate.files.text import read_bytes
from climate.gaps import fill_short_gaps
from climate.reading import naming
from climate.record import Floats, Record
from scenarios.prices import MAX_GAP_HOURS, PRICE
from simulator.scheduling.schema import HourlyFile

SALEABLE = "saleable_fraction"
_HEADINGS = {PRICE: "price", SALEABLE: "saleable|salable"}


def read_series(path: Path, key: str, source: HourlyFile) -> Record:
    """The column of a file that holds this key's values, with its times moved and its short gaps bridged."""
    from climate.files.formats import read_table
    from climate.files.times import read_times

    with naming(path):
        table, seconds, used = read_times(
            read_table(read_bytes(path), source.encoding, as_text=True),
            ReadOptions(time_zone=source.time_zone, date_order=source.date_order),
        )
        names = [column.name for column in table.columns if column.name not in ("", *used)]
        fitting = [name for name in names if re.search(_HEADINGS[key], name.casefold())]
        # A lone column of any name may be a price, but one of curtailment would be read the wrong way round.
        fitting = [source.column] if source.column else fitting or (names if key == PRICE else [])
        if len(fitting) != 1:
            found = ", ".join(f"'{name}'" for name in names[:40]) or "only times"
            raise InputError(f"found {found}. Say which column is meant: `{key}: {{file: FILE, column: NAME}}`.")
        column = table.named(fitting[0])
        if re.search("kwh", f"{column.name} {column.unit}", re.IGNORECASE):
            raise InputError(f"column '{column.name}' is for each kWh; expected each MWh.")
        values = table.numbers(column, thousands=key == PRICE) + source.add
        low, high = (-1e13, 1e13) if key == PRICE else (0, 1)
        if (wrong := (values < low) | (values > high)).any():
            row = int(wrong.argmax())
            raise InputError(f"{table.place(row)}: found {values[row]:g}, expected {low:g} to {high:g}.")
        if np.isnan(values).all():
            raise InputError(f"column '{column.name}' holds no values.")
        span = hour_span(seconds)
        hourly, said = to_hourly(key, seconds, values, *span)
    record = Record(np.datetime64(span[0] + 24 * source.shift_days, "h"), {key: hourly})
    notes = [f"{key} is from column '{column.name}'.", *table.notes, *said]
    record = fill_short_gaps(record, MAX_GAP_HOURS)
    return Record(record.start, record.values, notes=tuple(f"{path.name}: {n}" for n in (*notes, *record.notes)))


def cut(record: Record, start: np.datetime64, hours: int) -> Record:
    """These hours of a record, with gaps where it does not reach."""
    places = (start - record.times[0]).astype(int) + np.arange(hours)
    inside = (places >= 0) & (places < len(record))
    values = {name: np.where(inside, series[places * inside], np.nan) for name, series in record.values.items()}
    return Record(start, values, record.wind_height_m, record.notes)


def covering(record: Record, source: HourlyFile, start: np.datetime64, hours: int) -> tuple[Floats, list[str]]:
    """A value for each of these hours, and notes."""
    part = cut(record, start, hours)
    ((key, values),) = part.values.items()
    if not (missing := np.isnan(values)).any():
        return values, list(record.notes)
    lack = f"{missing.sum():,} of the {hours:,} hours needed, first at {part.stamp(int(missing.argmax()))} UTC"
    if source.otherwise is None or missing.all():
        moved = " once shifted" if source.shift_days else ""
        raise InputError(
            f"the file runs from {record.stamp(0)} to {record.stamp(len(record) - 1)} UTC{moved}, and lacks {lack}. "
            f"Move its dates with shift_days, or give a value for the rest: `{key}: {{file: FILE, otherwise: VALUE}}`."
        )
    if key == SALEABLE and not 0 <= source.otherwise <= 1:
        raise InputError(f"otherwise is {source.otherwise:g}, expected a fraction from 0 to 1.")
    return np.where(missing, source.otherwise, values), [*record.notes, f"{key} is {source.otherwise:g} in {lack}."]
