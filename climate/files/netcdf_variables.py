"""One variable of a NetCDF file: what its attributes say, and its levels."""

import re
from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from climate.files.headings import describe, recognise
from climate.files.table import Column
from climate.files.units import unit_factor
from climate.record import CURRENT, WAVE, WIND, Floats

_HEIGHT = re.compile(r"(?i)height\w*|altitude|z")
_SCREEN_HEIGHT_M = 2  # of the air's temperature, which lends its height to every variable beside it
_MAX_SEARCHED_VALUES = 20_000_000  # for the levels that hold anything


def as_column(name: str, variable: Any, cells: Any = ()) -> Column:
    words = [str(variable.attrs.get(key, "")) for key in ("standard_name", "long_name")]
    words += re.findall(r"(?i)time: *(?:\w+: *)*(\w+)", str(variable.attrs.get("cell_methods", "")))
    return Column(name, pd.Series(cells), str(variable.attrs.get("units", "")), ";".join(words))


def within_valid_range(name: str, variable: Any, cells: Floats, notes: list[str]) -> Floats:
    """With NaN where a value is outside the range that the variable states for itself."""
    stated = np.ravel(variable.attrs.get("valid_range", (None, None)))
    limits = []
    for key, limit, open_end in zip(("valid_min", "valid_max"), stated, (-np.inf, np.inf), strict=False):
        limit = np.asarray(variable.attrs.get(key, limit))
        if limit.dtype.kind in "iu":  # a whole number is a limit on the values as they are packed
            limit = limit * variable.encoding.get("scale_factor", 1) + variable.encoding.get("add_offset", 0)
        limits.append(float(limit.flat[0]) if limit.dtype.kind in "fiu" else open_end)
    outside = (cells < min(limits) - 1e-4) | (cells > max(limits) + 1e-4)
    if not outside.any():
        return cells
    notes.append(f"{outside.sum():,} value(s) of '{name}' are outside its valid range, and are taken as missing.")
    return np.where(outside, np.nan, cells)


def _heights_m(coordinate: Any) -> Floats | None:
    unit = str(coordinate.attrs.get("units", "m"))
    factor = 1000 if unit == "km" else unit_factor(WAVE, unit.partition(" ")[0])
    if not factor or coordinate.dtype.kind not in "fiu":
        return None
    heights = np.ravel(coordinate.values) * factor
    return heights if heights.min() > 0 else None


def _only_level(dataset: Any, name: str, variable: Any, dim: str, notes: list[str]) -> int | None:
    """The one level that holds values, or the shallowest of a current."""
    if variable.sizes[dim] == 1:
        if re.search("(?i)pressure|isobaric|plev", dim):
            notes.append(f"'{name}' is on a pressure level, whose height above the sea varies.")
        return 0
    held = np.arange(variable.sizes[dim])
    if variable.size <= _MAX_SEARCHED_VALUES:
        held = held[variable.notnull().any([other for other in variable.dims if other != dim]).values]
    if len(held) <= 1:
        return int(held.sum())
    heading = recognise(as_column(name, variable))
    if heading and heading.variable == CURRENT and dim.casefold() == "depth" and dim in dataset.variables:
        level = int(held[np.abs(dataset[dim].values[held]).argmin()])
        notes.append(f"'{name}' is read at its least depth, {dataset[dim].values[level]:g}.")
        return level
    notes.append(f"'{name}' is not read: it has {len(held)} series along '{dim}'. Save the file with one of them.")
    return None


def _at_single_height(dataset: Any, name: str, variable: Any) -> Any:
    """With the height in its description, where a coordinate gives one and the variable itself does not."""
    axes = [axis for axis in dataset[name].coords if _HEIGHT.fullmatch(axis) and dataset[axis].size == 1]
    heights_m = _heights_m(dataset[axes[0]]) if len(axes) == 1 else None
    if heights_m is None or describe(as_column(name, variable), WIND).height_m:
        return variable
    if heights_m[0] == _SCREEN_HEIGHT_M and not dataset[axes[0]].ndim:
        return variable
    variable = variable.copy(deep=False)
    variable.attrs["long_name"] = f"{variable.attrs.get('long_name', '')};at {heights_m[0]:g} m"
    return variable


def levels(dataset: Any, name: str, own_dims: set[str], notes: list[str]) -> Iterator[tuple[str, Any]]:
    """A variable at each of its heights, with no other axis than time and place left."""
    variable = _at_single_height(dataset, name, dataset.variables[name])
    dims = [dim for dim in variable.dims if dim not in {*own_dims, "expver"}]
    axis = next((dim for dim in dims if _HEIGHT.fullmatch(dim) and dim in dataset and variable.sizes[dim] > 1), None)
    heights_m = _heights_m(dataset[axis]) if axis else None
    for dim in (dim for dim in dims if dim != axis or heights_m is None):
        if (level := _only_level(dataset, name, variable, dim, notes)) is None:
            return
        variable = variable.isel({dim: level})
    if heights_m is None:
        yield name, variable
    else:
        yield from ((f"{name}_{height_m:g}m", variable.isel({axis: at})) for at, height_m in enumerate(heights_m))
