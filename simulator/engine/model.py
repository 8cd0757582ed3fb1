"""A scenario worked up once into all that its replicates share."""

from __future__ import annotations

import hashlib
from dataclasses import dataclass

import numpy as np

from climate.mar.fit import fit_weather_model
from climate.mar.model import WeatherModel
from climate.record import Floats, Weather
from climate.years import YearLoop
from reliability.intensity import Intensity
from scenarios.prices import PRICE
from scenarios.scenario import Scenario
from scenarios.schema import PowerCurve, Spec
from scenarios.site_weather import hub_wind_ratio
from simulator.engine.calendar import Calendar


@dataclass(frozen=True)
class Streams:
    """Random numbers that depend only on the seed, the replicate and the name of what draws them."""

    seed: int
    replicate: int
    part: str = ""  # tells the single years of one replicate apart

    def named(self, *name: str) -> np.random.Generator:
        digest = hashlib.sha256("\n".join((self.part, *name)).encode()).digest()
        key = (self.replicate, int.from_bytes(digest[:16]))
        return np.random.default_rng(np.random.SeedSequence(self.seed, spawn_key=key))


@dataclass(frozen=True, eq=False)
class Model:
    spec: Spec
    calendar: Calendar
    climate: WeatherModel | YearLoop
    limits: dict[str, dict[str, float]]  # by vessel
    hub_wind_ratio: float
    power_curve: PowerCurve
    intensities: dict[str, Intensity]  # by failure mode
    hourly_prices: YearLoop | None
    prices_follow_weather: bool

    def weather(self, streams: Streams) -> Weather:
        if isinstance(self.climate, YearLoop):
            return self.climate.take(self.calendar.slots, years_later=streams.replicate)
        return self.climate.generate(self.calendar.slots, streams.named("weather"))

    def prices(self, replicate: int) -> Floats:
        """For each hour, in the money of the first year."""
        calendar = self.calendar
        if self.hourly_prices:
            return self.hourly_prices.take(calendar.slots, replicate if self.prices_follow_weather else 0)[PRICE]
        yearly = np.resize(np.array(self.spec.economics.price_per_mwh, dtype=float), calendar.life_years)
        yearly = yearly[calendar.first_year : calendar.first_year + calendar.years]
        return np.repeat(yearly, np.diff(calendar.month_edges[::12]).astype(int))


def build_climate(scenario: Scenario) -> WeatherModel | YearLoop:
    record, weather = scenario.record, scenario.spec.weather
    if weather.source == "synthetic":
        return fit_weather_model(record, weather.method)
    if scenario.reference_year:
        return scenario.reference_year.loop
    return YearLoop.of(record.times, dict(record.values))


def build_model(scenario: Scenario, climate: WeatherModel | YearLoop) -> Model:
    spec, prices = scenario.spec, scenario.prices
    price_loop = YearLoop.of(prices.times, dict(prices.values)) if prices else None
    # Prices for the very years of a hindcast stay with their weather.
    paired = (
        spec.weather.source == "hindcast"
        and isinstance(climate, YearLoop)
        and price_loop is not None
        and price_loop.years == climate.years
        and abs(price_loop.first_slot - climate.first_slot) <= 24
    )
    return Model(
        spec=spec,
        calendar=Calendar(scenario.start_date, spec.lifetime_years, scenario.utc_offset_hours),
        climate=climate,
        limits=scenario.limits,
        hub_wind_ratio=hub_wind_ratio(spec, scenario.record),
        power_curve=scenario.power_curve,
        intensities={name: mode.intensity(spec.failure_rate_factor) for name, mode in spec.failures.items()},
        hourly_prices=price_loop,
        prices_follow_weather=paired,
    )
