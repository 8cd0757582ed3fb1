"""The reference year that suits a scenario's turbines and vessels."""

from math import ceil

import numpy as np

from climate.access import window_starts
from climate.record import WAVE, WIND, Bools, Floats, Record
from climate.reference_year import ReferenceYear, reference_years, select_reference_year
from scenarios.devices import Device
from scenarios.schema import Spec
from scenarios.site_weather import hub_wind_ratio

_STEPS = 20  # each weight is tried in twentieths
# Lost energy is a small part of all energy, and lost revenue only a part of all cost.
_WAIT_WEIGHT = 0.25


def window_hours(spec: Spec, name: str) -> int:
    """What a vessel needs for its longest unbroken job, or else for a day's work."""
    vessel, distance_km = spec.vessels[name], spec.distance_km(name)
    unbroken = [
        max(vessel.tow_hours(distance_km)) if work.tow_to_port else work.longest_hours
        for work in spec.work.values()
        if name in work.vessels and (work.tow_to_port or not work.interruptible)
    ]
    day_hours = min((vessel.shift or spec.technicians.shift).hours, 12)
    return max(ceil(max(unbroken) + vessel.overhead_hours(distance_km) if unbroken else day_hours), 1)


def _energy_awaited(power: Floats, opens: Bools) -> float:
    """The mean energy lost from a random hour until a window opens, in weather that goes round."""
    starts = np.flatnonzero(opens)
    if not len(starts):
        return np.inf
    hours, energy = np.arange(len(power)), np.concatenate([[0], np.cumsum(np.tile(power, 2))])
    return float(
        np.mean(energy[np.append(starts, starts[0] + len(power))[np.searchsorted(starts, hours)]] - energy[hours])
    )


def choose_reference_year(
    spec: Spec, record: Record, limits: dict[str, dict[str, float]], device: Device
) -> ReferenceYear:
    """Access is judged at the mean of the vessels' limits, as in the paper.

    `auto` takes the weights whose year is nearest to the record in mean power, and in the energy lost while each
    vessel waits for a window. It runs no simulation.
    """
    mean_limits = {
        variable: float(np.mean(values))
        for variable in (WIND, WAVE)
        if (values := [vessel[variable] for vessel in limits.values() if variable in vessel])
    }
    weights = spec.weather.selection_weights
    if weights != "auto":
        return select_reference_year(record, mean_limits, (weights.distribution, weights.extremes, weights.access))

    needs = [(limit, window_hours(spec, name)) for name, limit in limits.items() if limit]

    def traits(weather: Record) -> Floats:
        power = device.output_kw(weather.values, hub_wind_ratio(spec, record))
        power = np.nan_to_num(power, nan=float(np.nanmean(power)))
        return np.array([power.mean(), *(_energy_awaited(power, window_starts(weather.values, *n)[0]) for n in needs)])

    target, shares = traits(record), np.array([1, *[_WAIT_WEIGHT**2 / max(len(needs), 1)] * len(needs)])
    usable = np.isfinite(target) & (target > 0)
    grid = [
        (a / _STEPS, b / _STEPS, (_STEPS - a - b) / _STEPS) for a in range(_STEPS + 1) for b in range(_STEPS + 1 - a)
    ]
    return min(
        reference_years(record, mean_limits, grid),
        key=lambda year: float(shares[usable] @ (traits(year.record)[usable] / target[usable] - 1) ** 2),
    )
