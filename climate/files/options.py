"""What a user can say about a file that the file does not say itself."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, fields


@dataclass(frozen=True)
class ReadOptions:
    columns: Mapping[str, str] = field(default_factory=dict)  # by variable, and for `time`
    units: Mapping[str, str] = field(default_factory=dict)  # by variable
    missing_values: Mapping[str, Sequence[float]] = field(default_factory=dict)  # by variable, in the file's unit
    wind_height_m: float | None = None
    time_zone: str | None = None
    date_order: str | None = None  # day_first, month_first or year_first
    encoding: str | None = None
    station: str | None = None
    sheet: str | None = None
    latitude: float | None = None
    longitude: float | None = None
    start: str | None = None  # of rows that have no times
    step_minutes: float | None = None

    @property
    def position(self) -> tuple[float, float] | None:
        return None if self.latitude is None or self.longitude is None else (self.latitude, self.longitude)


_WITH_FLAGS = {option.name for option in fields(ReadOptions)} | {"long_gaps", "max_gap_hours"}


def flag_name(option: str) -> str:
    repeated = option in ("columns", "units", "missing_values")
    return (option.removesuffix("s") if repeated else option).replace("_", "-")


def _as_flags(option: str, example: str) -> str:
    values = example.strip("{}").replace(": ", "=").split(", ") if example.startswith("{") else [example]
    return " ".join(f"--{flag_name(option)} " + (f'"{value}"' if " " in value else value) for value in values)


def ask(option: str, example: str, **more: str) -> str:
    """The sentence that names the options which settle a doubt, as flags and as keys."""
    options = {option: example, **more}
    keys = " and ".join(f"`{name}: {value}`" for name, value in options.items())
    if option not in _WITH_FLAGS:
        return f"Give {option}, as in {keys}."
    flags = " ".join(_as_flags(name, value) for name, value in options.items())
    return f"Give {' and '.join(options)}, as in `{flags}` for a weather command or {keys} in a scenario."
