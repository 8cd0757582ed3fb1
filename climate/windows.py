"""Weather windows: tables built once by Numba, so that a search is a look-up."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Mapping
from functools import cached_property
from math import inf
from typing import NamedTuple

import numpy as np
from numba import njit

from climate.record import Bools, Floats, Ints, Weather, workable

# Times are sums of floats; a job that fits exactly must not miss by rounding.
TOLERANCE_HOURS = 1e-8


@njit(cache=True)
def _spells(mask: Bools) -> tuple[Floats, Floats]:
    starts = np.empty(len(mask) // 2 + 1)
    ends = np.empty(len(mask) // 2 + 1)
    count = 0
    for hour in range(len(mask)):
        if mask[hour]:
            if hour == 0 or not mask[hour - 1]:
                starts[count] = hour
                count += 1
            ends[count - 1] = hour + 1
    return starts[:count], ends[:count]


@njit(cache=True)
def _intersect(a_starts: Floats, a_ends: Floats, b_starts: Floats, b_ends: Floats) -> tuple[Floats, Floats]:
    starts = np.empty(len(a_starts) + len(b_starts))
    ends = np.empty(len(starts))
    a = b = count = 0
    while a < len(a_starts) and b < len(b_starts):
        start, end = max(a_starts[a], b_starts[b]), min(a_ends[a], b_ends[b])
        if start < end:
            starts[count], ends[count] = start, end
            count += 1
        if a_ends[a] < b_ends[b]:
            a += 1
        else:
            b += 1
    return starts[:count], ends[:count]


@njit(cache=True)
def next_longer(lengths: Floats) -> Ints:
    """For each window, the first later one that is longer; their number if there is none."""
    longer = np.empty(len(lengths), np.int64)
    for index in range(len(lengths) - 1, -1, -1):
        later = index + 1
        while later < len(lengths) and lengths[later] <= lengths[index]:
            later = longer[later]
        longer[index] = later
    return longer


class Gate(NamedTuple):
    """Windows as bare arrays, for the ledger. Nothing can start in one after its `last_starts`."""

    starts: Floats
    ends: Floats
    last_starts: Floats


class Windows:
    """Sorted, separate spans of time in which something is allowed, in hours."""

    def __init__(self, starts: Floats, ends: Floats) -> None:
        self.starts, self.ends = starts, ends

    @cached_property
    def _tables(self) -> tuple[list[float], list[float], list[float], list[int]]:
        """Lists index faster than arrays. The endless last entry stops every search."""
        starts, ends, lengths = (
            [*values.tolist(), inf] for values in (self.starts, self.ends, self.ends - self.starts)
        )
        return starts, ends, lengths, next_longer(self.ends - self.starts).tolist()

    @property
    def gate(self) -> Gate:
        return Gate(self.starts, self.ends, self.ends)

    @classmethod
    def always(cls) -> Windows:
        return cls(np.array([0.0]), np.array([inf]))

    @classmethod
    def calm(cls, weather: Weather, limits: Mapping[str, float], open_ended: bool = False) -> Windows:
        """The spells within all limits. With `open_ended`, one that reaches the last hour never closes."""
        mask = workable(weather, limits)
        starts, ends = _spells(mask)
        if open_ended and mask[-1]:
            ends[-1] = inf
        return cls(starts, ends)

    @classmethod
    def covering(cls, starts: Floats, ends: Floats) -> Windows:
        """The union of spans that may overlap or touch, in any order."""
        order = np.argsort(starts)
        starts, reach = starts[order], np.maximum.accumulate(ends[order])
        opens = np.ones(len(starts), dtype=bool)
        opens[1:] = starts[1:] > reach[:-1]
        return cls(starts[opens], reach[np.roll(opens, -1)])

    def __and__(self, other: Windows) -> Windows:
        return Windows(*_intersect(self.starts, self.ends, other.starts, other.ends))

    def find(self, now: float, hours: float) -> tuple[float, float]:
        """The first time from `now` that has `hours` unbroken ahead, and when that window closes.

        Both are infinite if no such time comes.
        """
        hours = hours - TOLERANCE_HOURS if hours > 2 * TOLERANCE_HOURS else TOLERANCE_HOURS
        starts, ends, lengths, longer = self._tables
        index = bisect_left(ends, now + hours)
        while lengths[index] < hours:
            index = longer[index]
        start = starts[index]
        return (start if start > now else now), ends[index]
