"""Hourly electricity prices, and saleable fractions, from a file."""

import re
from pathlib import Path

import numpy as np

from climate.errors import InputError
from climate.files.hourly import hour_span, to_hourly
from climate.files.options import ReadOptions
from climate.files.text import read_bytes
from climate.gaps import fill_short_gaps, refuse_gaps
from climate.reading import naming
from climate.record import Record
from climate.years import YearLoop
from scenarios.schema import PriceFile

PRICE = "price_per_mwh"
MAX_GAP_HOURS = 6
SALEABLE = "saleable_fraction"
_HEADINGS = {PRICE: "price", SALEABLE: "saleable|salable"}


def read_series(path: Path, key: str, source: PriceFile, add: float = 0, shift_days: int = 0) -> Record:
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
        values = table.numbers(column, thousands=key == PRICE) + add
        low, high = (-1e13, 1e13) if key == PRICE else (0, 1)
        if (wrong := (values < low) | (values > high)).any():
            row = int(wrong.argmax())
            raise InputError(f"{table.place(row)}: found {values[row]:g}, expected {low:g} to {high:g}.")
        if np.isnan(values).all():
            raise InputError(f"column '{column.name}' holds no values.")
        span = hour_span(seconds)
        hourly, said = to_hourly(key, seconds, values, *span)
    record = Record(np.datetime64(span[0] + 24 * shift_days, "h"), {key: hourly})
    notes = [f"{key} is from column '{column.name}'.", *table.notes, *said]
    record = fill_short_gaps(record, MAX_GAP_HOURS)
    return Record(record.start, record.values, notes=tuple(f"{path.name}: {n}" for n in (*notes, *record.notes)))


def read_prices(path: Path, source: PriceFile) -> Record:
    """A record of prices with no gaps, at least a year long."""
    record = read_series(path, PRICE, source)
    with naming(path):
        refuse_gaps(record, f"Only gaps of up to {MAX_GAP_HOURS} h are interpolated.")
        years = YearLoop.of(record.times, dict(record.values)).years
    return record.noting(f"Outside its dates, the price file's {years} whole year(s) repeat.")
