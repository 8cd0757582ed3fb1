"""Pick the columns that hold met-ocean variables, and bring them to SI units."""

from dataclasses import dataclass
from math import log

import numpy as np

from climate.errors import InputError
from climate.files.headings import UNITS, Heading, describe, recognise, unit_factor
from climate.files.options import ReadOptions, ask
from climate.files.table import Table
from climate.record import CURRENT, PERIOD, VARIABLES, WAVE, WIND, Floats

# Above any hourly value yet measured at sea.
_PLAUSIBLE = {WIND: 90.0, WAVE: 25.0, PERIOD: 40.0, CURRENT: 15.0}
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
        raise InputError(
            f"{table.place(row)}: {raw[row]:g} {unit} in column '{name}' is beyond any weather. "
            f"Leave the cell empty if it is missing; or is the unit wrong? {remedy}"
        )
    if variable == WAVE and (zeros := int((values == 0).sum())):
        table.notes.append(f"{zeros:,} wave height(s) are exactly 0 and count as calm. Blank any that are gaps.")
    return values, unit


def _at_best_height(headings: list[Heading], height_m: float) -> list[Heading]:
    """The wind columns nearest to a height on a logarithmic scale, speeds before components."""
    heights = {heading.height_m for heading in headings if heading.height_m}
    if heights:
        best = min(sorted(heights), key=lambda height: abs(log(height / height_m)))
        headings = [heading for heading in headings if heading.height_m == best]
    return headings


def _choose(table: Table, variable: str, headings: list[Heading]) -> list[Heading]:
    """One column, or the two components of the wind."""
    best = [heading for heading in headings if heading.rank == min(h.rank for h in headings)]
    if best[0].component:
        pair = [next((h for h in best if h.component == part), None) for part in "uv"]
        return [heading for heading in pair if heading] if all(pair) else []
    names = list(dict.fromkeys(heading.column.name for heading in best))
    if len(names) > 1 and variable in (WIND, WAVE):
        choices = ", ".join(f"'{name}'" for name in names)
        raise InputError(f"{choices} could each be {variable}. {ask('columns', f'{{{variable}: {names[0]}}}')}")
    if len(best) > 1:
        table.notes.append(f"several columns could be {variable}; the first, '{names[0]}', is used.")
    return best[:1]


def read_variables(table: Table, options: ReadOptions, near_height_m: float) -> dict[str, Reading]:
    """Every variable that the table holds. Of several winds, the one nearest to a height."""
    recognised = [heading for column in table.columns if (heading := recognise(column))]
    readings, faults = {}, []
    for variable in VARIABLES:
        try:
            if variable in options.columns:
                column = table.named(options.columns[variable])
                headings = [Heading(column, variable, 0, *describe(column, variable)[1:])]
            else:
                headings = [heading for heading in recognised if heading.variable == variable]
                headings = _at_best_height(headings, options.wind_height_m or near_height_m)
            if not (chosen := headings and _choose(table, variable, headings)):
                continue
            parts, units = zip(*(_values(table, heading, options) for heading in chosen), strict=True)
            names = " and ".join(heading.column.name for heading in chosen)
            values = np.hypot(*parts) if len(parts) == 2 else parts[0]
            if variable == PERIOD and np.sum(values < 0.5) > np.sum(values >= 0.5):
                raise InputError(f"column '{names}' is too small for wave periods; in ERA5, tp is rainfall.")
            readings[variable] = Reading(values, names, units[0], chosen[0].height_m)
        except InputError as error:
            if variable in (WIND, WAVE) or variable in options.columns:
                faults += error.faults
            else:
                table.notes.append(f"{variable} was left out: {error}")
    if faults:
        raise InputError(*faults)
    return readings
