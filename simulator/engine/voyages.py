"""Tables of voyages whose speed or limits change on the way, for departures every quarter of an hour."""

import numpy as np
from numba import njit

from climate.record import Bools, Floats, Ints

STEP_HOURS = 0.25
_TINY = 1e-9


@njit(cache=True)
def arrivals(allowed: Bools, speed_kmh: Floats, lengths_km: Floats) -> Floats:
    """When each departure arrives; infinite if it would be in a place that is not allowed at that hour.

    The first two have a row for each stretch, in the order sailed. The last hour's weather holds after the end.
    """
    last_hour = allowed.shape[1] - 1
    ends = np.empty(int((last_hour + 1) / STEP_HOURS))
    for step in range(len(ends)):
        now = step * STEP_HOURS
        for stretch in range(len(lengths_km)):
            left_km = lengths_km[stretch]
            while left_km > _TINY and now < np.inf:
                hour = int(now + _TINY)
                if allowed[stretch, min(hour, last_hour)]:
                    speed = speed_kmh[stretch, min(hour, last_hour)]
                    hours = min(left_km / speed, hour + 1 - now)
                    now, left_km = now + hours, left_km - hours * speed
                else:
                    now = np.inf
        ends[step] = now
    return ends


@njit(cache=True)
def next_possible(ends: Floats) -> Ints:
    """For each step, the first from it on whose voyage can be made; their number if there is none."""
    following = np.full(len(ends) + 1, len(ends))
    for step in range(len(ends) - 1, -1, -1):
        following[step] = step if ends[step] < np.inf else following[step + 1]
    return following


@njit(cache=True)
def last_way_home(homes: Floats, from_step: int, to_step: int, home_by: float) -> float:
    """The last time between two steps at which a vessel can leave the farm and be home in time."""
    for step in range(min(to_step, len(homes) - 1), from_step - 1, -1):
        if homes[step] <= home_by + _TINY:
            return step * STEP_HOURS
    return -np.inf


@njit(cache=True)
def leaving_times(
    outs: Floats, homes: Floats, calm_opens: Floats, calm_closes: Floats, shift_opens: Floats, shift_closes: Floats
) -> Floats:
    """For each departure, how long the vessel may stay: within one shift, one calm, and with a way home."""
    leave_by = np.full(len(outs), -np.inf)
    known_calm = known_shift = -1
    known = -np.inf
    for step in range(len(outs)):
        if outs[step] == np.inf:
            continue
        shift = int(np.searchsorted(shift_opens, step * STEP_HOURS + _TINY)) - 1
        calm = int(np.searchsorted(calm_opens, outs[step] + _TINY)) - 1
        if shift < 0 or calm < 0:
            continue
        closes = min(calm_closes[calm], shift_closes[shift], len(outs) * STEP_HOURS)
        if outs[step] <= closes:
            if calm != known_calm or shift != known_shift:
                known_calm, known_shift = calm, shift
                known = last_way_home(homes, step, int(closes / STEP_HOURS + _TINY), min(shift_closes[shift], 1e18))
            leave_by[step] = known
    return leave_by


@njit(cache=True)
def first_with(stays: Floats, longer: Ints, step: int, hours: float) -> int:
    """The first departure from a step on that can stay so long; their number if there is none."""
    while step < len(stays) and stays[step] < hours:
        step = longer[step]
    return step
