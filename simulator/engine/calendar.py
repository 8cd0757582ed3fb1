"""The run's calendar. The clock counts hours of site time from midnight on the start date."""

from collections.abc import Collection
from datetime import date
from math import inf

import numpy as np
from numpy.typing import ArrayLike

from climate.record import Floats, Ints, runs
from climate.windows import Windows
from climate.years import calendar_slots, month_of_year
from scenarios.schema_vessels import Shift

HOURS_PER_YEAR = 8766.0  # of age


class Calendar:
    def __init__(self, start: date, years: int, utc_offset_hours: int) -> None:
        self.years = years
        self.start = np.datetime64(start, "h")
        months = np.datetime64(start, "M") + np.arange(12 * years + 1)
        self.month_edges = (months - self.start).astype(float)
        self.month_of_year = month_of_year(months[:-1])
        self.hours = int(self.month_edges[-1])
        self.days = self.hours // 24
        self.slots = calendar_slots(self.start - utc_offset_hours + np.arange(self.hours))

    @property
    def months(self) -> int:
        return 12 * self.years

    def month_at(self, hours: Floats) -> Ints:
        """Months since the start. The very end belongs to the last."""
        return np.minimum(np.searchsorted(self.month_edges, hours, "right") - 1, self.months - 1)

    def years_at(self, hours: ArrayLike) -> Floats:
        """Project time, in which every month is a twelfth of a year."""
        return np.interp(np.asarray(hours), self.month_edges, np.arange(self.months + 1) / 12)

    def hours_at(self, years: ArrayLike) -> Floats:
        return np.interp(np.asarray(years), np.arange(self.months + 1) / 12, self.month_edges)

    def clip(self, hours: Floats) -> Floats:
        return np.minimum(hours, self.hours)

    def seasons(self, months: Collection[int]) -> Windows:
        """The spans of some months of each year (1 to 12). One that reaches the end stays open."""
        first, last = runs(np.isin(self.month_of_year + 1, list(months)))
        return Windows(self.month_edges[first], np.where(last < self.months, self.month_edges[last], inf))

    def shifts(self, shift: Shift) -> Windows:
        if shift.hours == 24:
            return Windows(np.array([0.0]), np.array([inf]))
        starts = 24.0 * np.arange(-1, self.days + 1) + shift.start_hour
        return Windows(starts, starts + shift.hours)
