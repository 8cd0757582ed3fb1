"""What each type of vessel did with its time on hire, and what it cost."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from climate.record import Floats
from scenarios.schema_vessels import Vessel
from simulator.engine.history import FleetHistory
from simulator.engine.ledger.kernels import hours_by_day, split_at_gates
from simulator.engine.ledger.money import Accounts, Cash
from simulator.engine.model import Model

VESSEL_COSTS = ("vessel_hire", "vessel_ownership", "mobilisation", "fuel")
VESSEL_USE = (
    *("charters", "sailings", "hire_hours", "transit_hours", "working_hours"),
    *("weather_hours", "off_shift_hours", "idle_hours", "fuel_litres", "co2_tonnes"),
)


@dataclass(frozen=True, eq=False)
class FleetAccount:
    use: dict[str, float]  # by VESSEL_USE
    costs: dict[str, Cash]  # by VESSEL_COSTS


def _day_rates(model: Model, vessel: Vessel) -> Floats:
    """Winter is December to February in the north, and June to August in the south."""
    calendar = model.calendar
    seasons = (calendar.month_of_year + (1 if model.spec.farm.hemisphere == "north" else 7)) % 12 // 3
    monthly = np.array(vessel.ratios)[seasons] * (0 if vessel.charter.strategy == "purchase" else vessel.day_rate)
    return np.repeat(monthly, np.diff(calendar.month_edges).astype(int) // 24)


def _ownership(model: Model, vessel: Vessel, accounts: Accounts) -> Cash:
    charter = vessel.charter
    owned = vessel.count if charter.strategy == "purchase" else 0
    bought_and_sold = np.array([charter.capital_cost or 0.0, -charter.resale_value]) * owned
    capital = accounts.pay(np.array([0.0, model.calendar.hours]), bought_and_sold)
    return capital + accounts.pay_monthly(owned * charter.annual_running_cost)


def fleet_account(model: Model, vessel: Vessel, fleet: FleetHistory, accounts: Accounts) -> FleetAccount:
    calendar, economics, legs = model.calendar, model.spec.economics, fleet.legs

    def daily_hours(starts: Floats, ends: Floats) -> Floats:
        return hours_by_day(calendar.clip(starts), calendar.clip(ends), calendar.days)

    hire = daily_hours(fleet.hires.start, fleet.hires.end)
    transit = daily_hours(legs.depart, legs.arrive) + daily_hours(legs.leave, legs.home)
    working = daily_hours(legs.arrive, legs.leave)
    needs = np.full(len(legs.depart), fleet.overhead_hours + vessel.min_work_hours)
    weather_hours, off_shift_hours, idle_hours = split_at_gates(
        calendar.clip(legs.idle_from),
        calendar.clip(legs.depart),
        needs,
        [fleet.calm, fleet.shifts],
        np.zeros((1, calendar.hours + 1)),
        np.zeros(len(needs), np.int64),
    )[0].sum(axis=0)

    fuel = vessel.fuel
    litres = (
        fuel.transit_litres_per_hour * transit
        + fuel.working_litres_per_hour * working
        + fuel.idle_litres_per_hour * (hire - transit - working)
    )
    use: tuple[Any, ...] = (
        *(
            len(fleet.hires.start),
            np.sum(legs.depart < legs.arrive),
            hire.sum(),
            transit.sum(),
            working.sum(),
        ),
        *(weather_hours, off_shift_hours, idle_hours),
        *(litres.sum(), litres.sum() * economics.co2_kg_per_litre / 1000),
    )
    costs = (
        accounts.pay_daily(hire / 24 * _day_rates(model, vessel)),
        _ownership(model, vessel, accounts),
        accounts.pay(fleet.hires.start, vessel.charter.mobilisation_cost),
        accounts.pay_daily(litres * economics.fuel_price_per_litre),
    )
    return FleetAccount(
        dict(zip(VESSEL_USE, map(float, use), strict=True)), dict(zip(VESSEL_COSTS, costs, strict=True))
    )
