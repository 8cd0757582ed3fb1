"""Pick the columns that hold met-ocean variables, and bring them to SI units."""

from contextlib import suppress
from dataclasses import dataclass
from math import log
from typing import NoReturn

import numpy as np

from climate.errors import InputError
from climate.files.headings import UNITS, Heading, describe, recognise, unit_factor
from climate.files.options import ReadOptions, ask
from climate.files.table import Table
from climate.record import CURRENT, HEIGHT_COLUMN, PERIOD, VARIABLES, WAVE, WIND, Floats

# Above any hourly value yet measured at sea.
_PLAUSIBLE = {WIND: 90.0, WAVE: 25.0, PERIOD: 40.0, CURRENT: 15.0}
_MAX_SPIKE_SHARE = 0.005  # more than this is a wrong unit or column
_MISSING_CODES = (99, 99.9, 99.99, 999, 999.9, 999.99, 9999, 9999.9, 99999, 32767)


@dataclass(frozen=True, eq=False)
class Reading:
    """One variable as it was found in a file."""

    values: Floats
    column: str
    unit: str
    height_m: float | None


def _values(table: Table, heading: Heading, options: ReadOptions) -> tuple[Floats, str]:
    variable, name = heading.variable, heading.column.name
    unit = options.units.get(variable) or heading.unit
    if unit is None:
        unit = next(iter(UNITS[variable]))
        table.notes.append(f"column '{name}' states no unit, so it is taken as {unit}.")
    factor = unit_factor(variable, unit)
    remedy = ask("units", f"{{{variable}: {list(UNITS[variable])[:2][-1]}}}")
    if factor is None:
        raise InputError(f"column '{name}' is in '{unit}', not one of {', '.join(UNITS[variable])}. {remedy}")

    raw = table.numbers(heading.column)
    size = np.abs(raw)
    coded = np.isin(size.round(2), _MISSING_CODES) & ((size > 900) | (factor > 0.3)) | (size > 1e9)
    if heading.component is None:
        coded |= raw < 0
    if coded.any():
        codes = ", ".join(f"{code:g}" for code in np.unique(raw[coded])[:4])
        table.notes.append(f"{coded.sum():,} value(s) in column '{name}' are taken as missing ({codes}).")
    values = np.where(coded, np.nan, raw) * factor
    if (wild := np.abs(values) > _PLAUSIBLE[variable]).any():
        row = int(wild.argmax())
        first = f"{table.place(row)}: {raw[row]:g} {unit} in column '{name}' is beyond any weather."
        if wild.sum() > _MAX_SPIKE_SHARE * np.isfinite(values).sum():
            raise InputError(f"{first} Leave the cell empty if it is missing; or is the unit wrong? {remedy}")
        table.notes.append(f"{first} {wild.sum():,} such value(s) are taken as missing.")
        values[wild] = np.nan
    if variable == WAVE and (zeros := int((values == 0).sum())):
        table.notes.append(f"{zeros:,} wave height(s) are exactly 0 and count as calm. Blank any that are gaps.")
    return values, unit


def _refuse_rivals(variable: str, headings: list[Heading]) -> NoReturn:
    names = list(dict.fromkeys(heading.column.name for heading in headings))
    choices = ", ".join(f"'{name}'" for name in names)
    raise InputError(f"{choices} could each be {variable}. {ask('columns', f'{{{variable}: {names[0]}}}')}")


def _at_best_height(table: Table, headings: list[Heading], stated_m: float | None, near_m: float) -> list[Heading]:
    """The wind columns nearest to a height, on a logarithmic scale."""
    if len({heading.source for heading in headings}) > 1:
        _refuse_rivals(WIND, headings)
    heights = sorted({heading.height_m for heading in headings if heading.height_m})
    unlabelled = [heading for heading in headings if not heading.height_m]
    if not heights or (unlabelled and stated_m and stated_m not in heights):
        return unlabelled
    best = min(heights, key=lambda height: abs(log(height / (stated_m or near_m))))
    if len(heights) > 1 or unlabelled:
        found = [*(f"{height:g} m" for height in heights), *["an unstated height"] * bool(unlabelled)]
        table.notes.append(f"there is wind at {', '.join(found)}; that at {best:g} m is read.")
    return [heading for heading in headings if heading.height_m == best]


def _choose(table: Table, variable: str, headings: list[Heading]) -> list[Heading]:
    """One column, or the two components of the wind."""
    best = [heading for heading in headings if heading.rank == min(h.rank for h in headings)]
    if best[0].component:
        pair = [next((h for h in best if h.component == part), None) for part in "uv"]
        return [heading for heading in pair if heading] if all(pair) else []
    if len({heading.column.name.casefold() for heading in best}) > 1 and variable in (WIND, WAVE):
        _refuse_rivals(variable, best)
    if len(best) > 1:
        table.notes.append(f"several columns could be {variable}; the first, '{best[0].column.name}', is used.")
    return best[:1]


def _is_rainfall(table: Table, heading: Heading) -> bool:
    """In ERA5, tp is precipitation in metres."""
    if heading.variable != PERIOD or heading.column.name.casefold() != "tp":
        return False
    if heading.unit:
        return unit_factor(PERIOD, heading.unit) is None
    with suppress(InputError):
        values = table.numbers(heading.column)
        return bool(np.sum(values < 0.5) > np.sum(values >= 0.5))
    return False


def _stated_height_m(table: Table) -> float | None:
    """From the column in which the product's own files keep it."""
    if not table.has(HEIGHT_COLUMN):
        return None
    heights = table.numbers(table.named(HEIGHT_COLUMN))
    heights = np.unique(heights[heights > 0])
    if len(heights) > 1:
        raise InputError(f"column '{HEIGHT_COLUMN}' holds several heights, and a record has one.")
    return float(heights[0]) if len(heights) else None


def _read(table: Table, variable: str, headings: list[Heading], options: ReadOptions) -> Reading | None:
    if not (chosen := headings and _choose(table, variable, headings)):
        return None
    parts, units = zip(*(_values(table, heading, options) for heading in chosen), strict=True)
    names = " and ".join(heading.column.name for heading in chosen)
    height_m = chosen[0].height_m or _stated_height_m(table) if variable == WIND else None
    return Reading(np.hypot(*parts) if len(parts) == 2 else parts[0], names, units[0], height_m)


def read_variables(table: Table, options: ReadOptions, near_height_m: float) -> dict[str, Reading]:
    """Every variable that the table holds. Of several winds, the one nearest to a height."""
    recognised = [h for column in table.columns if (h := recognise(column)) and not _is_rainfall(table, h)]
    readings, faults = {}, []
    for variable in VARIABLES:
        headings = [heading for heading in recognised if heading.variable == variable]
        try:
            if (name := options.columns.get(variable)) and table.has(name):
                column = table.named(name)
                headings = [Heading(column, variable, 0, *describe(column, variable)[1:])]
            elif name:  # another file may have it
                if headings:
                    table.notes.append(f"there is no column '{name}', so no {variable} is read from here.")
                continue
            elif variable == WIND:
                headings = _at_best_height(table, headings, options.wind_height_m, near_height_m)
            if reading := _read(table, variable, headings, options):
                readings[variable] = reading
        except InputError as error:
            if variable in (WIND, WAVE) or variable in options.columns:
                faults += error.faults
            else:
                table.notes.append(f"{variable} was left out: {error}")
    if faults:
        raise InputError(*faults)
    return readings
