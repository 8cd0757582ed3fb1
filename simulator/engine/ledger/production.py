"""What one turbine could produce and earn, as prefix sums over the hours."""

from dataclasses import dataclass

import numpy as np

from climate.record import WIND, Floats, Weather
from simulator.engine.ledger.money import Accounts
from simulator.engine.model import Model


@dataclass(frozen=True, eq=False)
class Production:
    """Each array has a row for each level: what is lost while output is capped at that level.

    Level 0 is a stop, which loses everything.
    """

    caps: list[float]  # as fractions of rated power, rising from 0
    energy_mwh: Floats
    revenue: Floats
    discounted_revenue: Floats


def _prefix_sums(hourly: Floats) -> Floats:
    sums = np.zeros((len(hourly), hourly.shape[1] + 1))
    np.cumsum(hourly, axis=1, out=sums[:, 1:])
    return sums


def production(model: Model, weather: Weather, prices: Floats, accounts: Accounts) -> Production:
    spec, curve, calendar = model.spec, model.power_curve, model.calendar
    power_kw = np.interp(weather[WIND] * model.hub_wind_ratio, curve.wind_speed_ms, curve.power_kw, 0, 0)
    caps = sorted({0.0, *(mode.derate_to_fraction or 0.0 for mode in spec.failures.values())})
    lost_kw = np.maximum(power_kw - max(curve.power_kw) * np.array(caps)[:, None], 0)
    energy_mwh = lost_kw * ((1 - spec.farm.loss_fraction) / 1000)

    economics = spec.economics
    rate = economics.inflation_rate if economics.price_inflation_rate is None else economics.price_inflation_rate
    revenue = energy_mwh * (prices * np.repeat(accounts.growth(rate), np.diff(calendar.month_edges).astype(int)))
    revenue_sums = discounted_sums = _prefix_sums(revenue)
    if economics.discount_rate:
        discounted_sums = _prefix_sums(revenue * accounts.discount(np.arange(calendar.hours) + 0.5))
    return Production(caps, _prefix_sums(energy_mwh), revenue_sums, discounted_sums)
