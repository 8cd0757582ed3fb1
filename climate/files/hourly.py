"""Rows at any step and in any order become one value an hour."""

import numpy as np

from climate.errors import InputError
from climate.gaps import interpolate_gaps
from climate.record import MAX_RECORD_YEARS, Floats, Ints

MAX_STEP_HOURS = 6


def hour_span(seconds: Ints) -> tuple[int, int]:
    """The first hour since 1970, and the number of hours."""
    first, last = int(seconds.min() // 3600), int(seconds.max() // 3600)
    if last - first > MAX_RECORD_YEARS * 8766:
        ends = " to ".join(str(np.datetime64(hour, "h").astype("M8[D]")) for hour in (first, last))
        raise InputError(f"the times run from {ends}, over the limit of {MAX_RECORD_YEARS} years.")
    return first, last - first + 1


def to_hourly(name: str, seconds: Ints, values: Floats, first_hour: int, hours: int) -> tuple[Floats, list[str]]:
    """The mean of the values in each hour. Rows that are regularly some hours apart are interpolated."""
    notes = []
    known = ~np.isnan(values)
    times, position, counts = np.unique(seconds[known], return_inverse=True, return_counts=True)
    means = np.bincount(position, values[known]) / counts
    if repeats := int((counts - 1).sum()):
        differing = len(np.unique(position[np.abs(values[known] - means[position]) > 1e-9]))
        notes.append(f"{repeats:,} repeated time(s) of {name} count once; {differing:,} differ and are averaged.")

    index = times // 3600 - first_hour
    rows = np.bincount(index, minlength=hours)
    hourly = np.divide(np.bincount(index, means, hours), rows, out=np.full(hours, np.nan), where=rows > 0)
    # The step of the rows, not of the values: blank cells are gaps even where they come regularly.
    step_hours = round(float(np.median(np.diff(np.unique(seconds)).astype(float))) / 3600) if len(times) > 1 else 1
    if step_hours > MAX_STEP_HOURS:
        raise InputError(f"the rows are {step_hours} h apart; they must be at most {MAX_STEP_HOURS} h apart.")
    if step_hours > 1:
        hourly = interpolate_gaps(hourly, step_hours - 1)
        notes.append(f"{name} comes every {step_hours} h and is interpolated to hours.")
    return hourly, notes
