"""What a user can say about a file that the file does not say itself."""

from collections.abc import Mapping
from dataclasses import dataclass, field


@dataclass(frozen=True)
class ReadOptions:
    columns: Mapping[str, str] = field(default_factory=dict)  # by variable, and for `time`
    units: Mapping[str, str] = field(default_factory=dict)  # by variable
    wind_height_m: float | None = None
    time_zone: str | None = None
    date_order: str | None = None  # day_first, month_first or year_first
    encoding: str | None = None


def ask(option: str, example: str) -> str:
    """The sentence that names the option which settles a doubt."""
    return f"Give {option}, as in `{option}: {example}`."
