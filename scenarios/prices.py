"""Hourly electricity prices from a file."""

from pathlib import Path

import numpy as np

from climate.errors import InputError
from climate.files.hourly import hour_span, to_hourly
from climate.files.options import ReadOptions, ask
from climate.files.text import read_bytes
from climate.gaps import fill_short_gaps, refuse_gaps
from climate.reading import naming
from climate.record import Record
from climate.years import YearLoop
from scenarios.schema import PriceFile

PRICE = "price_per_mwh"
MAX_GAP_HOURS = 6


def read_prices(path: Path, source: PriceFile) -> Record:
    """A record of prices with no gaps, at least a year long."""
    from climate.files.formats import read_table
    from climate.files.times import read_times

    with naming(path):
        options = ReadOptions(time_zone=source.time_zone, date_order=source.date_order)
        table = read_table(read_bytes(path), source.encoding, as_text=True)
        table, seconds, time_columns = read_times(table, options)
        others = [column for column in table.columns if column.name and column.name not in time_columns]
        named = [column for column in others if "price" in column.name.casefold()] or others
        if not source.column and len(named) != 1:
            choices = ", ".join(f"'{column.name}'" for column in named) or "no column"
            raise InputError(f"{choices} could be the price. {ask(PRICE, '{file: FILE, column: NAME}')}")
        column = table.named(source.column) if source.column else named[0]
        if "kwh" in f"{column.name} {column.unit}".casefold():
            raise InputError(f"column '{column.name}' is for each kWh; expected prices for each MWh.")
        values = table.numbers(column, thousands=True)
        if not np.isfinite(values).any() or np.isinf(values).any():
            raise InputError(f"column '{column.name}' must hold finite prices.")

        first_hour, hours = hour_span(seconds)
        hourly, notes = to_hourly(PRICE, seconds, values, first_hour, hours)
        notes = [f"{path.name}: {note}" for note in (f"prices are from column '{column.name}'.", *table.notes, *notes)]
        record = fill_short_gaps(Record(np.datetime64(first_hour, "h"), {PRICE: hourly}).noting(*notes), MAX_GAP_HOURS)
        refuse_gaps(record, f"Only gaps of up to {MAX_GAP_HOURS} h are interpolated.")
        years = YearLoop.of(record.times, {PRICE: hourly}).years
    return record.noting(f"Outside its dates, the price file's {years} whole year(s) repeat.")
