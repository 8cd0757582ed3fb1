"""Power curves from the library or from a file."""

import re
from pathlib import Path

import numpy as np
from pydantic import ValidationError

from climate.errors import InputError, suggest
from climate.files.text import read_bytes
from climate.reading import naming
from scenarios.document import Document
from scenarios.schema import PowerCurve, Turbine
from scenarios.yaml_text import MAX_YAML_BYTES, parse_yaml

_LIBRARY = Path(__file__).parent / "library" / "power_curves.yaml"
_KW_IN = {"kw": 1.0, "mw": 1000.0, "w": 0.001}


def _read_file(path: Path, rated_power_kw: float | None) -> tuple[PowerCurve, list[str]]:
    from climate.files.formats import read_table
    from climate.files.headings import describe, unit_factor

    table = read_table(read_bytes(path, MAX_YAML_BYTES), as_text=True)
    powers = [c for c in table.columns if re.search(r"(?i)power(?!.?coef)|^p\b|output|[km]w\b", c.name)]
    speeds = [c for c in table.columns if re.search(r"(?i)wind|speed|^(v|ws)\b", c.name) and c not in powers]
    if len(powers) != 1 or not speeds:
        found = ", ".join(f"'{column.name}'" for column in table.columns)
        raise InputError(f"expected one column wind_speed_ms and one power_kw; found {found}.")
    speed, power = speeds[0], powers[0]
    speed_unit = describe(speed, "wind_speed_ms")[1] or "m/s"
    if (to_ms := unit_factor("wind_speed_ms", speed_unit)) is None:
        raise InputError(f"column '{speed.name}' is in '{speed_unit}'; expected m/s.")
    unit = re.search(r"(?<![a-z])[km]?w(?![a-z])", f"{power.name} {power.unit}".casefold())
    if not unit and not rated_power_kw:
        raise InputError(f"column '{power.name}' states no unit. Name it power_kw, or give rated_power_kw.")

    points = np.column_stack([table.numbers(speed) * to_ms, table.numbers(power, thousands=True)])
    blank = np.isnan(points)
    if (bad := (blank.any(axis=1) & ~blank.all(axis=1)) | (points < 0).any(axis=1)).any():
        raise InputError(f"{table.place(int(bad.argmax()))} needs a wind speed and a power of 0 or more.")
    points = np.unique(points[~blank.any(axis=1)], axis=0) * [1, _KW_IN[unit[0]] if unit else 1]
    try:
        return PowerCurve(wind_speed_ms=points[:, 0].tolist(), power_kw=points[:, 1].tolist()), table.notes
    except ValidationError:
        raise InputError("expected two or more wind speeds, each with one power, and some above 0.") from None


def read_power_curve(document: Document, turbine: Turbine) -> tuple[PowerCurve, list[Path], list[str]]:
    """The curve at its rated power, the file that it came from if any, and notes on that file."""
    curve, files, notes = turbine.power_curve, [], []
    if isinstance(curve, str):
        library = parse_yaml(_LIBRARY.read_text(encoding="utf-8"))[0]
        path = document.locate(("farm", "turbine", "power_curve"), curve)
        if curve.casefold() in library:
            curve = PowerCurve.model_validate(library[curve.casefold()])
        elif re.fullmatch(r"\w{1,80}", curve) and not path.exists():
            raise InputError(f"'{curve}' is neither a file nor in the library. {suggest(curve, library)}")
        else:
            with naming(path):
                curve, said = _read_file(path, turbine.rated_power_kw)
            files, notes = [path], [f"{path.name}: {note}" for note in said]
    if turbine.rated_power_kw:
        peak_kw = max(curve.power_kw)
        scaled = [power / peak_kw * turbine.rated_power_kw for power in curve.power_kw]
        curve = PowerCurve(wind_speed_ms=curve.wind_speed_ms, power_kw=scaled)
    if curve.power_kw[-1] and curve.wind_speed_ms[-1] < 20:
        notes.append(f"The power curve ends at {curve.wind_speed_ms[-1]:g} m/s, and gives no power above that.")
    return curve, files, notes
