"""The ledger's loops over spans of time."""

import numpy as np
from numba import njit

from climate.record import Floats, Ints
from climate.windows import Gate

_NEVER = 1e18


@njit(cache=True)
def integral_to(cumulative: Floats, hour: float) -> float:
    """The integral of an hourly series up to any time, from its prefix sums."""
    whole = min(int(hour), len(cumulative) - 2)
    return cumulative[whole] + (hour - whole) * (cumulative[whole + 1] - cumulative[whole])


@njit(cache=True)
def integrals(cumulative: Floats, levels: Ints, starts: Floats, ends: Floats) -> Floats:
    """Over each span, the integral of the series of its level."""
    totals = np.empty(len(starts))
    for span in range(len(starts)):
        series = cumulative[levels[span]]
        totals[span] = integral_to(series, ends[span]) - integral_to(series, starts[span])
    return totals


@njit(cache=True)
def resolve_overlaps(
    asset: Ints, starts: Floats, ends: Floats, levels: Ints, since: Floats, month_edges: Floats
) -> tuple[Ints, Floats, Floats, Ints]:
    """Cut outages into pieces that neither overlap on an asset nor cross a month's end.

    Each moment goes to the outage of the lowest level, and among those to the oldest. The outages are
    sorted by asset and start. Returns each piece's outage, start, end and month.
    """
    size = 2 * len(starts) + (len(month_edges) + 1) * (asset[-1] + 1 if len(asset) else 0)
    owners, months = np.empty(size, np.int64), np.empty(size, np.int64)
    firsts, lasts = np.empty(size), np.empty(size)
    active = np.empty(len(starts), np.int64)
    pieces = open_count = coming = month = 0
    now, here = 0.0, -1
    while coming < len(starts) or open_count:
        if not open_count:
            month = month if asset[coming] == here else 0
            now, here = starts[coming], asset[coming]
        while coming < len(starts) and asset[coming] == here and starts[coming] <= now:
            active[open_count] = coming
            open_count += 1
            coming += 1
        owner = active[0]
        for other in active[1:open_count]:
            if levels[other] < levels[owner] or (levels[other] == levels[owner] and since[other] < since[owner]):
                owner = other
        while month_edges[month + 1] <= now:
            month += 1
        until = min(ends[owner], month_edges[month + 1])
        if coming < len(starts) and asset[coming] == here:
            until = min(until, starts[coming])
        owners[pieces], firsts[pieces], lasts[pieces], months[pieces] = owner, now, until, month
        pieces += 1
        now, kept = until, 0
        for place in range(open_count):
            if ends[active[place]] > now:
                active[kept] = active[place]
                kept += 1
        open_count = kept
    return owners[:pieces], firsts[:pieces], lasts[:pieces], months[:pieces]


@njit(cache=True)
def _split_at_gates(
    starts: Floats,
    ends: Floats,
    needs: Floats,
    opens: Floats,
    closes: Floats,
    lasts: Floats,
    cumulative: Floats,
    levels: Ints,
) -> tuple[Floats, Floats]:
    gates, width = opens.shape
    hours, amounts = np.zeros((len(starts), gates + 1)), np.zeros((len(starts), gates + 1))
    window = np.zeros(gates, np.int64)
    for span in range(len(starts)):
        now, end, need, series = starts[span], ends[span], needs[span], cumulative[levels[span]]
        for gate in range(gates):
            # Spans mostly come in order of time, so the window is seldom far from that of the last span.
            at = window[gate]
            if (at and lasts[gate, at - 1] > now) or opens[gate, min(at + 64, width - 1)] < now:
                window[gate] = max(np.searchsorted(opens[gate], now) - 1, 0)
        before = integral_to(series, now)
        while now < end:
            shut, until = gates, end
            for gate in range(gates):
                at = window[gate]
                while opens[gate, at] < end and min(closes[gate, at] - need, lasts[gate, at]) <= max(
                    now, opens[gate, at]
                ):
                    at += 1
                window[gate] = at
                if opens[gate, at] > now:
                    shut, until = gate, min(until, opens[gate, at])
                    break
                until = min(until, closes[gate, at] - need, lasts[gate, at])
            after = integral_to(series, until)
            hours[span, shut] += until - now
            amounts[span, shut] += after - before
            now, before = until, after
    return hours, amounts


def split_at_gates(
    starts: Floats, ends: Floats, needs: Floats, gates: list[Gate], cumulative: Floats, levels: Ints
) -> tuple[Floats, Floats]:
    """Share out spans of waiting among the reasons for it.

    A moment belongs to the first gate that has no window with the span's needed hours ahead, or else to a
    last column. Returns the hours, and the integral of the series of the span's level, by span and gate.
    """
    width = max(len(gate.starts) for gate in gates) + 1
    table = np.full((3, len(gates), width), np.inf)
    table[0] = _NEVER
    for row, gate in enumerate(gates):
        table[:, row, : len(gate.starts)] = gate
    return _split_at_gates(starts, ends, needs, table[0], table[1], table[2], cumulative, levels)


@njit(cache=True)
def hours_by_day(starts: Floats, ends: Floats, days: int) -> Floats:
    """How many hours of the spans fall in each day."""
    hours = np.zeros(days)
    for span in range(len(starts)):
        day = int(starts[span] // 24)
        while day < days and 24 * day < ends[span]:
            hours[day] += min(ends[span], 24 * day + 24) - max(starts[span], 24 * day)
            day += 1
    return hours
